import numpy as np
import pandas as pd
import pytest
from scipy.stats import chi2

import spherecast as sc


def test_strengths_are_the_components_shares_of_variance():
    t = np.arange(2400)
    noise = np.random.default_rng(0).normal(0, 2, 2400)
    degrees = 12 * t / 2400 + 2 * np.sqrt(2) * np.sin(2 * np.pi * t / 12) + noise
    found = sc.decompose(degrees, "angle").diagnostics
    assert found.trend_strength == pytest.approx(12 / 16, abs=0.02)
    assert found.season_strength == pytest.approx(4 / 8, abs=0.03)


def test_the_autocorrelation_is_the_residuals_own():
    found = sc.decompose(sc.simulate(3000, coefficients=[0.6])).diagnostics
    np.testing.assert_allclose(found.autocorrelation[:3], [0.6, 0.36, 0.216], atol=0.03)
    assert found.p_value < 1e-10


def test_the_whiteness_test_passes_the_right_order_and_fails_a_wrong_one():
    right, wrong = [], []
    for seed in range(60):
        points = sc.simulate(400, coefficients=(0.3, -0.1, 0.4), seed=seed)
        right.append(sc.TPSAR(0.5, 12, 3).fit(points).diagnostics.p_value)
        wrong.append(sc.TPSAR(0.5, 12, 1).fit(points).diagnostics.p_value)
    assert np.mean(np.array(right) < 0.05) <= 0.15
    assert max(wrong) < 0.01


@pytest.mark.parametrize("order", [1, 2])
def test_the_p_value_is_the_chi_squared_tail(order):
    found = sc.TPSAR(order=order).fit(sc.simulate(200)).diagnostics
    assert found.p_value == pytest.approx(chi2.sf(found.statistic, found.freedom), rel=1e-10)


def test_a_planted_outlier_is_the_most_unusual_row(energy):
    energy.loc["2003-06-01", "hydro"] *= 4
    fit = sc.TPSAR().fit(energy)
    assert fit.diagnostics.unusual[0][0] == pd.Timestamp("2003-06-01")
    assert "most unusual rows  Jun 2003 (hydro +" in fit.summary()
