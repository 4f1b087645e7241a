import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import spherecast as sc
from spherecast.sphere import distance, rotate
from validation import real_series, reference


@given(
    st.integers(0, 1000),
    st.integers(2, 12),
    st.sampled_from([1, 5, 12, 12.5, (4, 12.5), "auto", "ic"]),
    st.sampled_from(list(reference.KERNELS)),
)
def test_components_recombine(seed, dimension, period, kernel):
    points = sc.simulate(90, dimension, seed=seed).observed
    parts = sc.decompose(points, period=period, kernel=kernel)
    detrended = rotate(sc.frechet_mean(parts.detrended), parts.seasonal, parts.resid)
    assert_allclose(rotate(sc.frechet_mean(points), parts.trend, detrended), points, 0, 1e-12)


def test_the_season_is_the_phase_means_and_rss_their_error():
    parts = sc.decompose(sc.simulate(100), bandwidth=0.2, period=7)
    means = np.array([reference.mean(parts.detrended[phase::7]) for phase in range(7)])
    assert_allclose(parts.seasonal, means[np.arange(100) % 7], atol=1e-12)
    assert parts.rss[6] == pytest.approx((distance(parts.detrended, parts.seasonal) ** 2).sum())


def test_period_one_removes_nothing():
    parts = sc.decompose(sc.simulate(60), period=1)
    assert (parts.period, parts.periods) == (1, ())
    assert_allclose(parts.resid, parts.detrended, atol=1e-14)


def test_the_criterion_equals_a_search_over_lambda():
    for seed in range(10):
        parts = sc.decompose(sc.simulate(amplitude=0.15, seed=seed), bandwidth=0.3, period="ic")
        periods = np.arange(1, len(parts.rss) + 1)
        reached = {(parts.rss + size * periods).argmin() for size in np.geomspace(1e-6, 9, 5000)}
        rate = 0.1 * np.log(1 / 0.3) * max(0.3**2, (120 * 0.3) ** -0.5)
        assert parts.period == 1 + min(reached, key=lambda k: np.log(parts.rss[k]) + rate * k)


def test_several_and_fractional_seasons_are_recovered():
    t = np.arange(700)
    season = 9 * np.sin(2 * np.pi * t / 7) + 5 * np.cos(2 * np.pi * t / 52.18)
    noise = np.random.default_rng(0).normal(0, 1, 700)
    parts = sc.decompose(90 + season + noise, "angle", period=(52.18, 7))
    assert parts.periods == (7, 52.18)
    assert np.abs(parts.seasonal - 90 - season).mean() < 0.25


def test_the_automatic_bandwidth_follows_the_trends_curvature():
    u = np.linspace(0, 1, 400)
    noises = np.random.default_rng(1).normal(0, 2, (21, 400))
    straight = [sc.decompose(40 * u + noise, "angle", period=1).bandwidth for noise in noises]
    winding = [sc.decompose(40 * np.sin(7 * u) + e, "angle", period=1).bandwidth for e in noises]
    assert np.median(straight) == 0.5
    assert max(winding) < 0.1


@pytest.mark.parametrize("period", ["auto", "ic", 1])
def test_the_automatic_bandwidth_leaves_the_influenza_year(shared_data, period):
    flu = real_series.load("us_flu_types")
    assert sc.decompose(flu, bandwidth="cv", period=1).bandwidth * len(flu) < 4
    assert sc.decompose(flu, period=period).bandwidth * len(flu) >= 26


@given(st.integers(0, 1000), st.integers(4, 50))
def test_the_automatic_bandwidth_spans_the_season(seed, period):
    points = sc.simulate(200, 3, period=period, concentration=1e5, seed=seed)
    assert sc.decompose(points, period=period).bandwidth * 200 >= period - 1e-9


def test_the_pole_keeps_its_precision(shared_data):
    pole = real_series.load("earth_pole_sphere")
    parts = sc.decompose(pole, "latlon")
    assert_allclose(parts.observed["lat"], pole["lat"], 0, 1e-13)
    assert_allclose(parts.observed["lon"], pole["lon"], 0, 1e-9)
    # So near the pole the sphere is flat, and the trend is ordinary local linear regression.
    flat = parts.on_sphere().observed.to_numpy()[:, :2]
    times = np.arange(1, len(pole) + 1) / len(pole)
    expected = [reference.local_weights(times, at, parts.bandwidth) @ flat for at in times[::97]]
    assert_allclose(parts.on_sphere().trend.to_numpy()[::97, :2], expected, 0, 1e-14)


def test_a_decomposition_pickles_and_describes_itself(energy):
    parts = sc.decompose(energy)
    assert_array_equal(pickle.loads(pickle.dumps(parts)).resid, parts.resid)
    assert "348 x 9 composition, monthly: yearly season (period 12)" in repr(parts)
    assert "season strength" in parts.summary()


def test_each_season_is_the_one_that_was_planted():
    rows = np.arange(1500)
    week, year = 8 * np.sin(2 * np.pi * rows / 7), 15 * np.cos(2 * np.pi * rows / 365.25)
    parts = sc.decompose(100 + week + year, "angle", period=(365.25, 7), bandwidth=5)
    assert list(parts.seasons) == [7, 365.25]
    assert_allclose(parts.seasons[7] - parts.seasons[7].mean(), week, atol=0.1)
    assert_allclose(parts.seasons[365.25] - 100, year, atol=1.5)
    with pytest.raises(KeyError, match=r"The periods are \[7, 365.25\]"):
        parts.seasons[12]


@pytest.mark.parametrize("period", [12, (4, 12), (5, 12.5, 30)])
def test_the_seasons_add_up_to_the_seasonal_component(energy, period):
    parts = sc.decompose(energy, period=period).on_sphere()
    tangents = [sc.sphere.log(parts.detrended_mean, each) for each in parts.seasons.values()]
    assert_allclose(sum(tangents), sc.sphere.log(parts.detrended_mean, parts.seasonal), atol=1e-9)
