import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import spherecast as sc
from spherecast.sphere import distance


def test_regions_nest_and_widen(model, energy):
    forecast = model.fit(energy).forecast(24, [95, 80])
    assert forecast.levels == (80, 95)
    assert (np.diff(forecast.radius[80]) > 0).all()
    assert (forecast.radius[80] < forecast.radius[95]).all()
    ladder = [forecast.lower[95], forecast.lower[80], forecast.mean]
    assert (np.diff([*ladder, forecast.upper[80], forecast.upper[95]], axis=0) > 0).all()
    assert forecast.lower[95].index.equals(forecast.mean.index)


def test_a_step_does_not_depend_on_the_horizon_asked_for(model, energy):
    fit = model.fit(energy)
    assert_allclose(fit.forecast(200, 90).to_frame()[:5], fit.forecast(5, 90).to_frame(), 0, 1e-10)


def test_a_random_walks_radius_is_its_closed_form():
    radii = [
        sc.SeasonalNaive(1).fit(np.cumsum(steps), "angle").forecast(16, 90).radius[90]
        for steps in np.random.default_rng(0).normal(0, 1, (40, 1500))
    ]
    expected = np.radians(1.6449 * np.sqrt(np.arange(1, 17)))
    assert_allclose(np.mean(radii, axis=0), expected, rtol=0.1)


@pytest.mark.parametrize("model", [sc.Auto(), sc.TPSAR()], ids=["Auto", "TPSAR"])
def test_the_90_percent_region_and_bounds_cover_the_simulation(model):
    joint, marginal = [], []
    for seed in range(200):
        points = sc.simulate(132, seed=seed).observed
        forecast = model.fit(points[:120]).forecast(12, 90)
        joint.append(distance(forecast.mean, points[120:]) <= forecast.radius[90])
        marginal.append((forecast.lower[90] <= points[120:]) & (points[120:] <= forecast.upper[90]))
    assert 0.87 <= np.mean(joint) <= 0.93
    assert 0.87 <= np.mean(marginal) <= 0.93


def test_paths_are_seeded_persistent_and_agree_with_the_radius(energy):
    fit = sc.TPSAR().fit(energy)
    forecast = fit.forecast(6, 80, paths=1000, seed=4)
    assert forecast.paths.shape == (1000, 6, 9)
    assert_allclose(forecast.paths.sum(axis=2), 1)
    assert_array_equal(fit.forecast(6, paths=1000, seed=4).paths, forecast.paths)
    assert not np.array_equal(fit.forecast(6, paths=1000, seed=5).paths, forecast.paths)
    assert np.corrcoef(forecast.paths[:, 4, 0], forecast.paths[:, 5, 0])[0, 1] > 0.5
    unit = forecast.on_sphere()
    inside = distance(unit.paths, unit.mean.to_numpy()) <= unit.radius[80]
    assert_allclose(inside.mean(axis=0), 0.8, atol=0.002)
    assert fit.forecast(6).paths is None


@pytest.mark.filterwarnings("ignore::spherecast.SpherecastWarning")
@pytest.mark.parametrize("rows", [6, 7, 10, 25])
def test_intervals_are_finite_and_open_on_short_series(model, rows):
    forecast = model.fit(sc.simulate(rows, 3)).forecast(50, [50, 99.9])
    assert np.isfinite(forecast.to_frame().to_numpy()).all()
    assert 0 < forecast.radius[50][0] < forecast.radius[99.9][-1] <= np.pi


@pytest.mark.parametrize("asked", [{"level": 90}, {"paths": 5}], ids=["level", "paths"])
def test_intervals_from_the_naive_forecasts_errors_say_so(asked):
    points = sc.simulate(13, 3).observed
    fit = sc.SeasonalNaive(12).fit(points)
    with pytest.warns(sc.SpherecastWarning, match="naive forecast") as caught:
        forecast = fit.forecast(3, **asked)
    assert forecast.notes == tuple(str(warning.message) for warning in caught)
    assert fit.notes == fit.forecast(3).notes == ()
    assert sc.SeasonalNaive(2).fit(points).forecast(3, **asked).notes == ()


def test_gaps_at_the_end_lengthen_the_lead():
    walks = np.cumsum(np.random.default_rng(0).normal(0, 1, (30, 600)), axis=1)
    walks[:, -15:] = np.nan
    with pytest.warns(sc.SpherecastWarning, match="missing"):
        forecasts = [sc.SeasonalNaive(1).fit(walk, "angle").forecast(1, 90) for walk in walks]
    widths = [(forecast.upper[90] - forecast.lower[90]) % 360 for forecast in forecasts]
    radii = [np.degrees(forecast.radius[90]) for forecast in forecasts]
    assert_allclose([np.mean(radii), np.mean(widths) / 2], 1.6449 * np.sqrt(16), rtol=0.15)


def test_an_interval_round_the_whole_circle_reads_so():
    walk = np.cumsum(np.random.default_rng(0).normal(0, 15, 300)) % 360
    forecast = sc.SeasonalNaive(1).fit(walk, "angle").forecast(3000, 95)
    assert (forecast.lower[95][-1], forecast.upper[95][-1]) == (0, pytest.approx(359.9999))


def test_a_level_that_was_not_asked_for_says_so(energy):
    with pytest.raises(KeyError, match="level=95"):
        sc.SAR(1).fit(energy).forecast(1, 80).lower[95]


def test_solar_power_has_narrow_bounds_at_midnight_and_wide_ones_at_noon():
    hours = pd.date_range("2024-05-01", periods=24 * 40, freq="h")
    sun = np.cos(2 * np.pi * (hours.hour.to_numpy() - 12) / 24).clip(0)
    solar = 0.3 * sun * np.random.default_rng(0).uniform(0.5, 1, len(hours))
    mix = pd.DataFrame({"solar": solar, "gas": 0.6 * (1 - solar), "wind": 0.4 * (1 - solar)}, hours)
    forecast = sc.forecast(mix, 24, level=90)
    lower, upper = forecast.lower[90]["solar"], forecast.upper[90]["solar"]
    assert upper.iloc[0] < 0.001
    assert_allclose([lower.iloc[12], upper.iloc[12]], [0.3 * 0.525, 0.3 * 0.975], atol=0.04)


def test_an_angles_interval_leans_the_way_that_the_wind_swings():
    rng = np.random.default_rng(0)
    wind = rng.normal(200, 5, 600) + 70 * (rng.random(600) < 0.2)
    forecast = sc.forecast(wind, 1, "angle", level=90)
    assert forecast.lower[90].item() == pytest.approx(200, abs=25)
    assert forecast.upper[90].item() == pytest.approx(270, abs=25)


def test_a_rough_spell_widens_the_region():
    noise = np.random.default_rng(0).normal(0, 0.01, (200, 6))
    rough, calmed = noise.copy(), noise.copy()
    rough[-12:] *= 3
    calmed[-50:-38] *= 3
    now, then = (sc.forecast(0.2 + each, 1, level=50).radius[50][0] for each in (rough, calmed))
    assert now > 1.3 * then
