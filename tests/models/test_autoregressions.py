import numpy as np
import pytest
from numpy.testing import assert_allclose

import spherecast as sc
from validation import reference


@pytest.mark.parametrize(("rows", "dimension"), [(60, 2), (60, 7), (20, 30)])
@pytest.mark.parametrize("order", [1, 3])
@pytest.mark.parametrize("kind", [sc.SAR, sc.DSAR])
def test_forecasts_match_dense_matrices(kind, order, rows, dimension):
    points = sc.simulate(rows, dimension, seed=3).observed
    centre = reference.mean(points) if kind is sc.SAR else None
    fit = kind(order).fit(points)
    generators = reference.generators_of(points, centre)
    assert_allclose(fit.coefficients, reference.yule_walker(generators, order), atol=1e-11)
    assert_allclose(fit.forecast(9).mean, reference.autoregress(points, order, 9, centre), 0, 1e-11)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("kind", [sc.SAR, sc.DSAR])
def test_the_order_is_that_of_refitting_each_window(kind, seed):
    points = sc.simulate(70, 4, coefficients=(0.3, -0.1, 0.4), period=1, seed=seed).observed
    losses = np.zeros(6)
    for target in range(49, 70):
        window = points[target - 49 : target]
        centre = reference.mean(points) if kind is sc.SAR else None
        forecasts = [reference.autoregress(window, p, 1, centre)[0] for p in range(1, 7)]
        losses += sc.sphere.distance(forecasts, points[target])
    assert kind("cv", max_order=6).fit(points).order == losses.argmin() + 1


def test_an_explosive_fit_is_detected_and_mended():
    angles = 20 * np.sin(np.arange(1, 15) * np.pi / 7.5)
    centred = angles - angles.mean()
    assert np.abs(np.roots([1, *-reference.yule_walker(centred, 3)])).max() > 1
    with pytest.warns(sc.SpherecastWarning, match="explosive"):
        fit = sc.SAR(3).fit(angles, "angle")
    assert np.abs(np.roots([1, *-fit.coefficients])).max() < 1


def test_tpsar_recovers_the_simulated_coefficients():
    points = sc.simulate(3000, coefficients=(0.6, -0.3))
    assert_allclose(sc.TPSAR(order=2).fit(points).coefficients, [0.6, -0.3], atol=0.02)


def test_tpsar_forecasts_past_a_compact_kernels_reach(energy):
    fit = sc.TPSAR(0.05, 12, 1, kernel="epan").fit(energy)
    with pytest.warns(sc.SpherecastWarning, match="widened"):
        assert_allclose(fit.forecast(40).mean.sum(axis=1), 1)


@pytest.mark.parametrize(
    ("period", "expected"), [(1, [9] * 5), (3, [7, 8, 9, 7, 8]), (2.4, [8, 9, 7, 8, 9])]
)
def test_seasonal_naive_repeats_the_last_cycle(period, expected):
    forecast = sc.SeasonalNaive(period).fit(np.arange(10.0), "angle").forecast(5)
    assert_allclose(forecast.mean, expected)
