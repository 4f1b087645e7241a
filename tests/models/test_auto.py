import numpy as np
import pandas as pd
import pytest
from scipy.stats import ortho_group

import spherecast as sc
from validation import accuracy, real_series
from validation.targets import Target, misses

pytestmark = pytest.mark.filterwarnings("ignore:.*Gaps keep their place")


def unit(rows):
    return rows / np.linalg.norm(rows, axis=-1, keepdims=True)


def forecast(points, horizon=12, **settings):
    return sc.Auto(**settings).fit(points, "sphere").forecast(horizon).mean


def error(points, horizon=12, **settings):
    """The distances from the last rows to their forecasts."""
    return sc.sphere.distance(forecast(points[:-horizon], horizon, **settings), points[-horizon:])


def circling(length, *periods, radius=0.2, noise=0.0):
    """A point that runs round one circle for each period."""
    phases = 2 * np.pi * np.arange(length)[:, None] / np.array(periods)
    offsets = radius * np.hstack([np.cos(phases), np.sin(phases)])
    offsets += radius * noise * np.random.default_rng(0).normal(size=offsets.shape)
    return unit(np.column_stack([offsets, np.ones(length)]))


def with_gaps(points, share=0.4):
    gappy = points.copy()
    gappy[np.random.default_rng(1).random(len(points)) < share] = np.nan
    gappy[[0, -2, -1]] = np.nan
    return gappy


def angle_gap(a, b):
    return np.abs((np.ravel(a) - np.ravel(b) + 180) % 360 - 180)


SERIES = {
    "simulated": lambda: sc.simulate(120).observed,
    "wide": lambda: sc.simulate(30, 80).observed,
    "two columns": lambda: unit(sc.simulate(90).observed[:, 2:4]),
    "energy": lambda: real_series.root_shares(sc.datasets.us_energy()),
    "gaps": lambda: with_gaps(sc.simulate(150).observed),
    "noise-free circle": lambda: circling(72, 12),
    "zero column": lambda: np.column_stack([sc.simulate(60, 3).observed, np.zeros(60)]),
    "six rows": lambda: sc.simulate(60).observed[:6],
}


@pytest.mark.parametrize("name", SERIES)
def test_rotating_or_reordering_the_data_does_the_same_to_the_forecast(name):
    points = SERIES[name]()
    expected = forecast(points, 30)
    rotation = ortho_group.rvs(points.shape[1], random_state=2)
    assert np.abs(forecast(points @ rotation, 30) - expected @ rotation).max() < 1e-8
    assert np.abs(forecast(points[:, ::-1], 30) - expected[:, ::-1]).max() < 1e-8


@pytest.mark.parametrize("name", SERIES)
def test_a_far_forecast_extends_a_near_one_and_stays_by_the_data(name):
    points = SERIES[name]()
    far = forecast(points, 20_000)
    np.testing.assert_array_equal(far[:10], forecast(points, 10))
    np.testing.assert_allclose(np.linalg.norm(far, axis=1), 1, atol=1e-14)
    rows = points[~np.isnan(points[:, 0])]
    centre = unit(rows.mean(axis=0))
    assert sc.sphere.distance(far, centre).max() < 3 * sc.sphere.distance(rows, centre).max()


def test_a_constant_series_stays_put():
    point = unit(np.array([1.0, 2.0, 0.0, 3.0]))
    assert np.abs(forecast(np.tile(point, (40, 1)), 50) - point).max() < 1e-14


def test_a_source_that_was_always_zero_stays_zero(energy):
    assert (sc.forecast(energy.assign(fusion=0.0), 24).mean["fusion"] == 0).all()


@pytest.mark.parametrize("periods", [(4,), (12,), (52,), (7, 30.5)])
def test_a_noise_free_season_is_continued(periods):
    assert error(circling(400, *periods), 60, period=periods).max() < 1e-4


def test_a_year_that_was_seen_only_once_and_a_half_still_helps():
    months = pd.date_range("2020-01-01", periods=24, freq="MS")
    share = 0.5 + 0.1 * np.cos(2 * np.pi * np.arange(24) / 12)
    share += np.random.default_rng(0).normal(0, 0.005, 24)
    data = pd.DataFrame({"a": share, "b": 1 - share}, months)
    fit = sc.Auto().fit(data[:18])
    assert fit.periods == ()
    dated, bare = fit.forecast(6).mean, sc.forecast(data[:18].to_numpy(), 6).mean
    assert np.abs(dated - data[18:]).mean(axis=None) < np.abs(bare - data[18:]).mean(axis=None) / 2


def test_a_season_stays_in_phase_across_gaps():
    points = circling(252, 12, noise=0.05)
    truth = circling(252, 12)[-12:]
    assert sc.sphere.distance(forecast(with_gaps(points[:-12])), truth).max() < 0.015


def test_a_season_that_changed_shape_is_forecast_as_it_is_now():
    old, new = circling(252, 12, noise=0.05), circling(252, 12, noise=0.05)[:, [1, 0, 2]]
    assert error(np.vstack([old[:156], new[156:]]), period=12).mean() < 0.03


def test_a_holiday_just_before_the_end_barely_moves_the_forecast():
    points = circling(141, 7, noise=0.05)
    spoiled = points.copy()
    spoiled[-3] = unit(points[-3] + np.array([0.5, 0, 0]))
    assert sc.sphere.distance(forecast(spoiled), forecast(points)).max() < 0.015


def test_a_break_after_a_stretch_without_noise_is_followed():
    before, after = unit(np.array([1.0, 0, 0])), unit(np.array([1.0, 1, 0]))
    points = np.vstack([np.tile(before, (80, 1)), np.tile(after, (15, 1))])
    assert sc.sphere.distance(forecast(points), after).max() < 0.05


def test_the_scale_of_the_movement_does_not_matter():
    offsets = sc.simulate(150, 3).observed[:, :2]

    def forecast_at(scale):
        return forecast(unit(np.column_stack([scale * offsets, np.ones(150)])))[:, :2] / scale

    np.testing.assert_allclose(forecast_at(1e-7), forecast_at(1e-4), atol=1e-4)


def test_a_steady_turn_is_continued_through_north():
    angles = 330 + 0.4 * np.arange(82.0)
    mean = sc.forecast(angles[:70] % 360, 12, kind="angle").mean
    assert angle_gap(mean, angles[70:]).max() < 0.2


def test_spread_angles_fade_from_the_last_direction_to_the_prevailing_one():
    shocks = np.random.default_rng(3).normal(scale=0.45, size=(1500, 2))
    gusts = np.zeros_like(shocks)
    for t in range(1, len(gusts)):
        gusts[t] = 0.85 * gusts[t - 1] + shocks[t]
    wind = gusts + np.array([0.6, 0])
    angles = np.degrees(np.arctan2(wind[:, 1], wind[:, 0])) % 360
    with pytest.warns(sc.SpherecastWarning, match="widely spread"):
        mean = sc.forecast(np.append(angles, [110, 120, 120]), 60, kind="angle").mean
    assert angle_gap(mean[0], 120) < 25
    assert angle_gap(mean[-1], 0) < 30


def test_a_long_series_is_forecast_from_its_recent_rows():
    points = circling(30_012, 12, noise=0.05)
    points[:20_000] = points[:20_000, ::-1]
    assert error(points, period=12).mean() < 0.02


def test_the_summary_says_what_was_chosen(energy):
    summary = " ".join(sc.Auto().fit(energy).summary().split())
    assert "It found the yearly season." in summary
    assert "The next step rests most on" in summary
    assert "No season, as asked." in sc.Auto(period=1).fit(energy).summary()


@pytest.mark.parametrize("period", [0, 1.5, 200])
def test_an_impossible_period_is_refused(energy, period):
    with pytest.raises(sc.InputError, match="period"):
        sc.Auto(period=period).fit(energy)


@pytest.mark.parametrize("coefficients", [(0.5,), (0.3, -0.1, 0.4)])
def test_it_keeps_up_with_tpsar_on_the_papers_simulation(coefficients):
    _, overall = accuracy.simulation_ratios(120, 7, coefficients, replicates=30)
    assert overall <= accuracy.SIMULATION_TARGET


def test_it_beats_the_recorded_autoets_on_real_series(shared_data):
    recorded = pd.read_csv(shared_data / "peer_errors.csv", index_col="series")["ets_sqrt"]
    ratios = pd.Series({name: accuracy.mean_error(sc.Auto(), name) for name in recorded.index})
    ratios /= recorded
    assert accuracy.geometric_mean(ratios) <= accuracy.MEAN_TARGET
    assert ratios.max() <= accuracy.WORST_TARGET


def test_it_follows_the_wobble_of_the_pole(shared_data):
    pole = real_series.load("earth_pole_sphere")
    models = {"auto": sc.Auto(), "naive": sc.SeasonalNaive(period=43)}
    errors = sc.backtest(models, pole, 18, "latlon").groupby("model")["error"].mean()
    assert errors["auto"] < 0.6 * errors["naive"]


def test_the_accuracy_run_names_each_missed_target():
    met = [Target("a", 0.97, most=0.97), Target("b", 0.9, 0.85, 0.95)]
    missed = [Target("c", 0.98, most=0.97), Target("d", 0.8, 0.85, 0.95), Target("e", np.nan)]
    assert misses(met) is None
    assert misses(met + missed).startswith(
        "Missed: c is 0.9800, above 0.97; d is 0.8000, below 0.85; e is nan"
    )
