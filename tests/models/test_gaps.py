import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import spherecast as sc
from spherecast.sphere import distance

pytestmark = pytest.mark.filterwarnings("ignore:.*missing:spherecast.SpherecastWarning")

GAPS = [3, 100, 101, 102, 200, 330]


def test_skipped_dates_are_missing_rows(model, energy):
    blanked = energy.copy()
    blanked.iloc[GAPS] = np.nan
    with pytest.warns(sc.SpherecastWarning, match="6 of 348 rows are missing .first at 1990-04-01"):
        fit = model.fit(energy.drop(energy.index[GAPS]))
    assert fit.gaps == 6
    assert "6 gaps" in fit.summary()
    assert_allclose(fit.forecast(12).mean, model.fit(blanked).forecast(12).mean, 0, 0)


def test_one_blank_cell_makes_a_gap_and_not_a_zero(energy):
    energy.loc["1995-03-01", "wind"] = np.nan
    with pytest.warns(sc.SpherecastWarning) as caught:
        parts = sc.decompose(energy)
    assert "row 1995-03-01, column 'wind'" in str(caught[-1].message)
    assert caught[-1].filename == __file__
    assert parts.observed.loc["1995-03-01"].isna().all()


def test_trend_and_season_cover_the_gaps_and_stay_in_phase():
    truth = sc.simulate(240, concentration=5000, seed=2)
    points = np.array(truth)
    missing = np.random.default_rng(0).random(240) < 0.3
    points[missing] = np.nan
    parts = sc.decompose(points)
    assert parts.period == 12
    assert distance(parts.trend[missing], truth.trend[missing]).mean() < 0.04
    assert distance(parts.seasonal[missing], truth.seasonal[missing]).mean() < 0.04
    assert (np.isnan(parts.resid).all(axis=1) == missing).all()


@pytest.mark.parametrize("model", [sc.SAR(2), sc.DSAR(2), sc.SeasonalNaive(12)], ids=str)
def test_gaps_at_the_end_are_forecast_through(model):
    points = sc.simulate(90).observed
    padded = np.vstack([points, np.full((4, 7), np.nan)])
    assert_allclose(model.fit(padded).forecast(3).mean, model.fit(points).forecast(7).mean[4:])


def test_the_autoregression_uses_only_the_pairs_that_are_there():
    points = np.array(sc.simulate(6000, coefficients=[0.7], period=1, drift=0))
    points[np.random.default_rng(1).random(6000) < 0.4] = np.nan
    assert sc.SAR(1).fit(points).coefficients[0] == pytest.approx(0.7, abs=0.03)


def test_seasonal_naive_says_when_a_phase_is_never_seen():
    points = np.array(sc.simulate(48))
    points[2::12] = np.nan
    with pytest.warns(sc.SpherecastWarning, match="never observed"):
        mean = sc.SeasonalNaive(12).fit(points).forecast(4).mean
    assert_allclose(mean, points[[36, 37, 47, 39]])


def test_a_phase_that_is_never_seen_takes_the_mean():
    points = np.array(sc.simulate(120))
    points[5::12] = np.nan
    with pytest.warns(sc.SpherecastWarning, match="never observed"):
        parts = sc.decompose(points, period=12)
    assert_allclose(parts.seasonal[5], parts.detrended_mean)


def test_too_many_gaps_is_an_error(model, energy):
    energy.iloc[10:200] = np.nan
    with pytest.raises(sc.InputError, match="many gaps: 190 of 348"):
        model.fit(energy)


def test_masked_and_nullable_cells_are_gaps(energy):
    masked = np.ma.masked_array(energy.to_numpy(), np.arange(348 * 9).reshape(348, 9) == 20)
    nullable = energy.astype("Float64")
    nullable.iloc[2, 2] = pd.NA
    assert sc.decompose(masked).gaps == sc.decompose(nullable).gaps == 1
