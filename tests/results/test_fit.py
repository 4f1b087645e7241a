"""What a fit shows of itself."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose

import spherecast as sc

pytestmark = pytest.mark.filterwarnings("ignore::spherecast.SpherecastWarning")


def test_seasonal_naive_fits_each_row_by_the_one_a_cycle_before(energy):
    fit, shares = sc.SeasonalNaive(12).fit(energy), energy.div(energy.sum(axis=1), axis=0)
    pd.testing.assert_frame_equal(fit.fitted, shares.shift(12), check_freq=False)
    pd.testing.assert_frame_equal(fit.residuals, shares.diff(12), check_freq=False, atol=1e-14)


def test_auto_fits_a_row_as_it_would_have_forecast_it():
    fit = sc.Auto().fit(sc.simulate(200, 3).observed ** 2)
    later = fit.update([[0.2, 0.3, 0.5]])
    assert_allclose(later.fitted[-1], fit.forecast(1).mean[0], atol=1e-3)
    assert_allclose(later.residuals[-1], [0.2, 0.3, 0.5] - later.fitted[-1])


@pytest.mark.parametrize("model", [sc.Auto(), sc.TPSAR(), sc.SAR(), sc.DSAR()])
def test_residuals_are_small_and_missing_at_gaps(energy, model):
    fit = model.fit(energy.drop("2010-06-01"))
    assert fit.residuals.loc["2010-06-01"].isna().all()
    assert_allclose(fit.fitted.dropna().sum(axis=1), 1)
    assert fit.residuals["coal"].std() < fit.observed["coal"].std() / 3


def test_residuals_of_angles_go_the_short_way_round():
    fit = sc.SeasonalNaive(1).fit([350, 10, 340], "angle")
    assert_allclose(fit.residuals, [np.nan, 20, -30])


def test_weights_add_up_and_belong_to_auto(energy):
    fit = sc.Auto().fit(energy)
    weights = fit.weights
    assert list(weights) == ["member", "weight", "error", "relative_error"]
    assert weights["weight"].sum() == pytest.approx(1)
    assert weights["weight"].is_monotonic_decreasing
    assert weights["relative_error"].min() == 1
    assert weights["member"][0] in fit.summary()
    assert isinstance(sc.Auto().fit(pl.from_pandas(energy)).weights, pl.DataFrame)
    assert sc.SAR().fit(energy).weights is None


def test_weights_include_logistic_growth(cases):
    fit = sc.Auto().fit(sc.read(cases / "s_curve.csv"))
    weights = fit.weights.set_index("member")["weight"]
    assert weights.sum() == pytest.approx(1)
    assert f"growth has {weights['logistic growth']:.0%}" in " ".join(fit.summary().split())


def test_the_decomposition_of_an_auto_fit_keeps_its_seasons():
    # The season starts after the tuning, so only a new search would find it.
    rows = np.arange(300)
    first = 0.5 + 0.2 * np.sin(rows) * (rows >= 60) + np.random.default_rng(0).normal(0, 0.01, 300)
    shares = np.c_[first, 1 - first]
    fit = sc.Auto().fit(shares[:60]).update(shares[60:])
    assert sc.decompose(shares).periods
    assert fit.decomposition.periods == fit.periods == ()
