import pickle

import numpy as np
import pandas as pd
import polars as pl
import pytest

import spherecast as sc
from spherecast import _core
from spherecast._base.threads import execution
from validation import breaks as simulations
from validation import corpus

ROW = 70
CHANGE = np.array([0.06, -0.04, -0.02, 0, 0])


def components(rows=120, row=ROW):
    t = np.arange(rows)[:, None]
    trend = np.array([0.3, 0.25, 0.2, 0.15, 0.1]) + t / rows * np.array([0, 0.02, 0, -0.02, 0])
    season = 0.01 * np.sin(2 * np.pi * t / 12) * np.array([1, 0, -1, 1, -1])
    return trend + (t >= row) * CHANGE, season


def mix(rows=120, row=ROW):
    noise = np.random.default_rng(0).normal(0, 0.002, (rows, 5))
    dates = pd.date_range("2010-01-01", periods=rows, freq="MS", name="date")
    values = sum(components(rows, row)) + noise - noise.mean(axis=1, keepdims=True)
    return pd.DataFrame(values, dates, list("abcde"))


@pytest.mark.parametrize(
    "model", [sc.Auto(), sc.TPSAR(), sc.TPSAR("cv", "ic"), sc.SAR(), sc.SeasonalNaive()], ids=repr
)
def test_a_break_has_its_date_size_and_parts(model):
    found = model.fit(mix()).breaks
    assert list(found.index) == [mix().index[ROW]]
    size, parts, changes = found.iloc[0]
    assert size == pytest.approx(0.06, abs=0.004)
    assert parts == ("a", "b", "c")
    assert changes == pytest.approx(CHANGE[:3], abs=0.004)


def test_other_containers_and_series_without_a_break():
    assert list(sc.Auto().fit(mix().to_numpy()).breaks.index) == [ROW]
    table = pl.DataFrame({"date": mix().index.to_numpy(), **mix().to_dict("list")})
    found = sc.Auto().fit(table).breaks
    assert found["date"].to_list() == [mix().index[ROW]]
    assert found["parts"].to_list() == [["a", "b", "c"]]
    for rows in (4, 10, 60):
        assert sc.Auto().fit(table[:rows]).breaks.columns == found.columns
        none = sc.Auto().fit(mix()[:rows]).breaks
        assert none.empty
        assert list(none.columns) == ["size", "parts", "changes"]


def test_an_angle_turns_the_short_way_in_degrees():
    degrees = np.random.default_rng(1).normal(345, 3, 100) + 40 * (np.arange(100) >= 30)
    found = sc.Auto().fit(degrees % 360, "angle").breaks
    assert list(found.index) == [30]
    assert found["changes"].iloc[0] == pytest.approx([40], abs=3)
    assert found["size"].iloc[0] == pytest.approx(40, abs=3)


@pytest.mark.parametrize(
    "shape",
    [
        lambda t: 0 * t,
        lambda t: 6.0 * t,
        lambda t: 30 * (t == 50),
        lambda t: 30 * ((t >= 50) & (t < 58)),
        lambda t: np.maximum(t - 60, 0),
        lambda t: 60 / (1 + np.exp((60 - t) / 6)),
        lambda t: 3 * (t % 12),
    ],
    ids=["constant", "full turns", "outlier", "excursion", "bend", "s-curve", "sawtooth"],
)
@pytest.mark.parametrize("noise", [0, 1])
@pytest.mark.filterwarnings("ignore:The data are spread too widely")
def test_what_is_no_break(shape, noise):
    degrees = shape(np.arange(120)) + np.random.default_rng(2).normal(0, noise, 120)
    assert sc.decompose(degrees % 360, "angle")._parts.breaks == []


def test_a_gap_dates_a_break_at_the_next_observation():
    data = mix()
    data.iloc[ROW - 2 : ROW + 3] = np.nan
    with pytest.warns(sc.SpherecastWarning):
        assert list(sc.Auto().fit(data).breaks.index) == [data.index[ROW + 3]]


@pytest.mark.parametrize("changes", [[30], [17, 41, 52, 98]])
def test_a_predictor_takes_its_own_steps_and_leaves_another(changes):
    is_high = np.searchsorted(changes, np.arange(120), "right") % 2
    price = pd.DataFrame({"price": is_high * 1.0}, mix().index)
    data = mix() + price.to_numpy() * np.array([0, 0, 0, 0.03, -0.03])
    assert list(sc.TPSAR().fit(data, predictors=price).breaks.index) == [data.index[ROW]]


def test_a_break_stays_out_of_the_season_and_the_trend():
    trend, season = components()
    dec = sc.decompose(mix())
    assert dec.periods == (12,)
    assert np.abs(dec.trend - trend).to_numpy().max() < 0.005
    assert np.abs(dec.seasonal - dec.seasonal.mean() - season).to_numpy().max() < 0.003
    unit = dec.on_sphere()
    detrended = sc.sphere.rotate(unit.detrended_mean, unit.seasonal, unit.resid)
    np.testing.assert_allclose(
        sc.sphere.rotate(unit.observed_mean, unit.trend, detrended), unit.observed, atol=1e-12
    )


@pytest.mark.parametrize("settings", [{"bandwidth": "cv"}, {"period": "ic"}, {"bandwidth": 0.1}])
def test_the_papers_trend_stays_smooth(settings):
    assert sc.decompose(mix(), **settings).trend["a"].diff().abs().max() < 0.02


def test_tpsar_forecasts_from_the_new_level_and_keeps_it(tmp_path):
    data, truth = mix(132, 112), sum(components(132, 112))
    fit = sc.TPSAR().fit(data[:120])
    forecast = fit.forecast(12).mean
    assert np.abs(forecast - truth[120:]).to_numpy().max() < 0.006
    fit.save(tmp_path / "fit")
    for copy in (sc.load(tmp_path / "fit"), pickle.loads(pickle.dumps(fit))):
        pd.testing.assert_frame_equal(copy.forecast(12).mean, forecast, atol=1e-12)
        assert copy.breaks.index.equals(fit.breaks.index)
    with pytest.warns(sc.SpherecastWarning):
        later = fit.update(data[120:126].assign(f=1e-9))
    assert np.abs(later.forecast(6).mean.iloc[:, :5] - truth[126:]).to_numpy().max() < 0.006


def test_turning_the_sphere_turns_the_breaks():
    points, _ = simulations.Case(rows=240, steps=2).draw(0, stepped=True)
    turn = np.linalg.qr(np.random.default_rng(3).normal(size=(7, 7)))[0]
    plain, turned = (_core.find_breaks(each, [], execution()) for each in (points, points @ turn))
    assert len(plain) == 2
    for one, other in zip(plain, turned, strict=True):
        assert one.row == other.row
        np.testing.assert_allclose(one.after @ turn, other.after, atol=1e-7)


@pytest.mark.parametrize(
    "name", ["white noise, 120 x 7", "season of 12", "AR (0.9)", "curved trend", "30% gaps"]
)
def test_steps_of_three_deviations_are_dated(name):
    assert simulations.dated_rate(simulations.CASES[name], 30) >= 0.9


def test_few_series_without_a_break_get_one():
    names = ["d = 2", "AR (0.9)", "random walk", "random walk, d = 2", "random walk and a season"]
    assert np.mean([simulations.false_rate(simulations.CASES[name], 40) for name in names]) <= 0.05


@pytest.mark.skipif(corpus.folder() is None, reason=corpus.ABSENT)
@pytest.mark.filterwarnings("ignore::spherecast.SpherecastWarning")
def test_commuters_left_the_fremont_bridge_in_march_2020():
    table = corpus.tables()["fremont_bike_profile"]
    assert table.fit(table.data()).breaks["size"].idxmax().strftime("%Y-%m") == "2020-03"
