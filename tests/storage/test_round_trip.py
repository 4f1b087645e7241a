import datetime
import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from pandas.testing import assert_frame_equal

import spherecast as sc

MODELS = [
    sc.Auto(),
    sc.TPSAR(),
    sc.TPSAR("cv", "ic", "cv", estimator="extrinsic", kernel="epan"),
    sc.TPSAR(period=[12, 30.5]),
    sc.SAR(),
    sc.DSAR(),
    sc.SeasonalNaive(),
]


@pytest.fixture
def reloaded(tmp_path):
    def reload(fit):
        fit.save(tmp_path / "fit")
        return sc.load(tmp_path / "fit")

    return reload


def assert_same_forecasts(first, second):
    first, second = (fit.forecast(15, [80, 95], paths=2, seed=1) for fit in (first, second))
    assert type(first.mean) is type(second.mean)
    assert_frame_equal(first.to_frame(), second.to_frame(), check_exact=True)
    assert_array_equal(first.paths, second.paths)


@pytest.mark.filterwarnings("ignore::spherecast.SpherecastWarning")
@pytest.mark.parametrize("model", MODELS, ids=repr)
@pytest.mark.parametrize("gaps", [[], [7, 50, 51]], ids=["whole", "gaps"])
def test_a_loaded_fit_is_the_same_fit(energy, reloaded, model, gaps):
    fit = model.fit(energy[:120].drop(energy.index[gaps]))
    for copy in (reloaded(fit), pickle.loads(pickle.dumps(fit))):
        assert (copy.model, copy.notes, copy.summary()) == (model, fit.notes, fit.summary())
        assert_frame_equal(copy.observed, fit.observed, check_exact=True)
        assert_same_forecasts(copy, fit)
        assert_same_forecasts(copy.update(energy[120:125]), fit.update(energy[120:125]))


def test_every_kind_and_container_is_kept(energy, reloaded):
    pl = pytest.importorskip("polars")
    shares, turn = energy.iloc[:40, :3], 340 + 20 * np.sin(np.arange(40))
    cases = [
        (shares.to_numpy(), {}),
        (shares.tz_localize("Europe/Berlin"), {}),
        (shares.to_period("M"), {"kind": "density", "grid": [0, 1, 2.5]}),
        (pl.DataFrame({"day": list(shares.index.date), **shares.to_dict("list")}), {}),
        (pd.Series(turn, name="wind"), {"kind": "angle"}),
        (np.radians(turn), {"kind": "angle", "radians": True}),
        (pd.DataFrame({"lon": turn - 10, "lat": turn[::-1] / 9}), {"kind": "latlon"}),
    ]
    for data, options in cases:
        fit = sc.SAR(order=1).fit(data, **options)
        assert_same_forecasts(reloaded(fit), fit)
        assert_same_forecasts(reloaded(fit.on_sphere()), fit.on_sphere())


@pytest.mark.parametrize(
    "columns",
    [
        ["Öl", "=1+1", "風"],
        [0.5, 1, np.inf],
        [datetime.time(hour) for hour in (0, 8, 16)],
        [datetime.date(2020, 1, day) for day in (1, 2, 3)],
        pd.to_timedelta([0, 8, 16], unit="h"),
        pd.interval_range(0, 3),
        pd.period_range("2020Q1", periods=3, freq="Q"),
        pd.date_range("2020", periods=3),
        pd.MultiIndex.from_product([["fuel"], [1, 2, 3]], names=["group", None]),
    ],
)
def test_column_labels_keep_their_type(energy, reloaded, columns):
    data = energy.iloc[:, :3].set_axis(columns, axis=1)
    updated = reloaded(sc.SAR(order=1).fit(data[:30])).update(data[30:33])
    assert updated.forecast(1).mean.columns.tolist() == data.columns.tolist()


def test_saving_is_repeatable(energy, tmp_path):
    sc.Auto().fit(energy[:60]).save(tmp_path / "first")
    sc.load(tmp_path / "first").save(tmp_path / "second")
    assert (tmp_path / "first").read_bytes() == (tmp_path / "second").read_bytes()
