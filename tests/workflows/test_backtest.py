import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import spherecast as sc
from validation.real_series import root_shares


def last_row(train, horizon):
    return np.tile(np.asarray(train)[-1], (horizon, 1))


def test_errors_are_those_of_fitting_at_each_origin(energy):
    scores = sc.backtest({"tpsar": sc.TPSAR()}, energy, horizon=6, origins=3, level=80)
    first = ["model", "origin", "step", "date", "error", "coverage_80", "width_80"]
    by_part = [f"{name}_error" for name in energy]
    assert list(scores) == [*first, "error_points", "parts_coverage_80", *by_part]
    assert list(scores["origin"].unique()) == list(energy.index[[333, 337, 341]])
    forecast = sc.TPSAR().fit(energy[:338]).forecast(6, 80)
    errors = np.arccos((root_shares(forecast.mean) * root_shares(energy[338:344])).sum(axis=1))
    middle = scores[6:12]
    assert_allclose(middle["error"], errors, atol=1e-12)
    assert_allclose(middle["width_80"], 2 * forecast.radius[80])
    assert_allclose(middle["coverage_80"], errors <= forecast.radius[80])
    assert list(middle["date"]) == list(forecast.mean.index)

    outcomes = root_shares(energy[338:344]) ** 2
    points = 100 * np.abs(forecast.mean.to_numpy() - outcomes)
    assert_allclose(middle[by_part], points, atol=1e-10)
    assert_allclose(middle["error_points"], points.mean(axis=1))
    held = (forecast.lower[80] <= outcomes) & (outcomes <= forecast.upper[80])
    assert_allclose(middle["parts_coverage_80"], held.mean(axis=1))


def test_errors_of_directions_are_in_degrees_unless_the_data_are_in_radians():
    turning = (7.0 * np.arange(53)) % 360  # It crosses north at the first step.
    scores = sc.backtest(last_row, np.r_[turning, 11], 2, "angle", origins=1)
    assert_allclose(scores["error_degrees"], [7, 14])
    scores = sc.backtest(last_row, np.radians(turning), 2, "angle", radians=True)
    assert list(scores)[-1] == "error"

    track = pd.DataFrame({"lat": 10.0 + np.arange(12), "lon": (170.0 + np.arange(12) + 180) % 360})
    track["lon"] -= 180
    scores = sc.backtest(last_row, track, 3, "latlon", origins=1)
    assert_allclose(scores[["lat_error", "lon_error"]], [[1, 1], [2, 2], [3, 3]])


def test_a_part_s_name_takes_no_other_column(energy):
    named = energy.iloc[-40:, :2].set_axis(["amounts", "step"], axis=1)
    scores = sc.backtest(last_row, named, 2, amounts=True)
    assert scores.columns.is_unique
    assert_allclose(scores["amounts_error (part)"], scores["error_points"])


def test_the_default_protocol_reproduces_separately_computed_errors(energy):
    scores = sc.backtest({"naive": sc.SeasonalNaive(12), "sar": sc.SAR("cv")}, energy, 12)
    assert_allclose(scores.groupby("model")["error"].mean(), [0.03145, 0.03368], atol=1e-5)


def test_a_callable_is_a_model(energy):
    models = {
        "mine": last_row,
        "reordered": lambda train, horizon: train.iloc[[-1] * horizon, ::-1],
        "wrapped": lambda train, horizon: sc.SeasonalNaive(1).fit(train).forecast(horizon, 90),
        "naive": sc.SeasonalNaive(1),
    }
    scores = sc.backtest(models, energy, 3, level=90).set_index("model")
    for name in models:
        assert_allclose(scores.loc[name, "error"], scores.loc["naive", "error"])
    assert scores.loc["mine", "coverage_90"].isna().all()
    assert_allclose(scores.loc["wrapped", "width_90"], scores.loc["naive", "width_90"])


@pytest.mark.parametrize(
    ("window", "spans"),
    [
        ("expanding", [(0, 34), (0, 38)]),
        ("sliding", [(0, 34), (4, 38)]),
        (10, [(24, 34), (28, 38)]),
    ],
)
def test_the_training_window(window, spans):
    seen = []

    def spy(train, horizon):
        seen.append((train[0], train[-1] + 1))
        train[:] = 0  # A careless model must not spoil the data.
        return np.zeros(horizon)

    scores = sc.backtest(spy, np.arange(40.0), 2, "angle", origins=2, step=4, window=window)
    assert seen == spans
    assert_allclose(scores["error"], np.radians([34, 35, 38, 39]))


def test_missing_outcomes_are_not_scored(energy):
    energy.iloc[-2] = np.nan
    with pytest.warns(sc.SpherecastWarning, match="missing"):
        scores = sc.backtest(sc.SAR(1), energy, 3, origins=1)
    assert list(scores["step"]) == [1, 3]
    assert scores["date"].iloc[-1] == pd.Timestamp("2018-12-01")


@pytest.mark.parametrize(
    ("models", "options", "message"),
    [
        ({}, {}, "no models"),
        ({"a": sc.SAR}, {}, "Model 'a'"),
        (sc.SAR(), {"horizon": 400}, "too short"),
        (sc.SAR(), {"origins": 99}, "too short"),
        (sc.SAR(), {"window": "rolling"}, "sliding"),
        ({"a": sc.TPSAR(period=170)}, {"origins": 8}, "'a', trained up to row 2013-11-01.*period"),
        ({"a": lambda train, horizon: np.ones((2, 2))}, {}, "'a'.*shape"),
        ({"a": lambda train, horizon: last_row(train, horizon) * np.nan}, {}, "NaN at step 1"),
    ],
)
def test_bad_input_names_its_cause(energy, models, options, message):
    with pytest.raises(sc.InputError, match=message):
        sc.backtest(models, energy, **options)


def test_default_origins_leave_two_cycles_of_a_given_period(energy):
    scores = sc.backtest(sc.TPSAR(period=12, order=1), energy[:60])
    assert scores["origin"].iloc[0] == energy.index[26]
