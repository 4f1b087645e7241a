import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import spherecast as sc


def test_new_rows_move_the_forecast_and_keep_the_tuning(model, energy):
    fit = model.fit(energy[:-12])
    updated = fit.update(energy[-12:])
    assert updated._tuning | {"bandwidth": None} == fit._tuning | {"bandwidth": None}
    assert len(fit.observed) == 336
    assert updated.forecast(1).mean.index[0] == pd.Timestamp("2019-01-01")
    stepwise = fit.update(energy[-12:-1]).update(energy.iloc[-1])
    # A bandwidth that is rescaled twice may differ in its last bit.
    rounding = 0 if fit.bandwidth is None else 1e-11
    assert_allclose(stepwise.forecast(6).mean, updated.forecast(6).mean, rtol=0, atol=rounding)


@pytest.mark.parametrize("bandwidth", ["auto", "cv", 0.2])
def test_an_update_is_a_fit_with_the_same_bandwidth_in_rows(energy, bandwidth):
    amounts = energy.to_numpy()
    fit = sc.TPSAR(bandwidth).fit(amounts[:174])
    updated = fit.update(amounts[174:])
    assert updated.bandwidth == fit.bandwidth / 2
    whole = sc.TPSAR(fit.bandwidth / 2, fit.period, fit.order).fit(amounts)
    assert_allclose(updated.forecast(12).mean, whole.forecast(12).mean, rtol=0, atol=0)


def test_an_updated_trend_is_the_regression_on_row_numbers_with_gaps_counted(energy):
    fit = sc.TPSAR(bandwidth=0.1).fit(energy[:200])
    with pytest.warns(sc.SpherecastWarning, match="missing"):
        parts = fit.update(energy[210:]).decomposition.on_sphere()
    rows, present = np.arange(348), np.r_[:200, 210:348]
    trend = sc.local_frechet(present, parts.observed.to_numpy()[present], rows, bandwidth=20)
    assert_allclose(parts.trend, trend, rtol=0, atol=1e-10)


def test_an_updated_fit_is_saved_with_its_own_bandwidth(energy, tmp_path):
    updated = sc.TPSAR(bandwidth=0.2).fit(energy[:174]).update(energy[174:])
    updated.save(tmp_path / "fit")
    loaded = sc.load(tmp_path / "fit")
    assert loaded.bandwidth == 0.1
    assert loaded.forecast(12).mean.equals(updated.forecast(12).mean)


def test_skipped_dates_before_the_new_rows_are_gaps(energy):
    with pytest.warns(sc.SpherecastWarning, match="first at 2018-01-01"):
        assert sc.SAR(1).fit(energy[:-12]).update(energy[-10:]).gaps == 2


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda rows: rows[-13:], "overlap"),
        (lambda rows: rows[-12:].drop(columns="wind"), "same columns"),
        (lambda rows: rows[-12:].rename(columns={"wind": "tide"}), "same columns"),
        (lambda rows: np.ones((2, 4)), "same columns"),
        (lambda rows: -rows[-12:], "Row 2018-01-01, column 'coal'"),
    ],
)
def test_rows_that_do_not_follow_are_refused(energy, change, message):
    with pytest.raises(sc.InputError, match=message):
        sc.SAR(1).fit(energy[:-12]).update(change(energy))


def test_earlier_gaps_stay_in_the_notes(energy):
    with pytest.warns(sc.SpherecastWarning, match="1 of 3.. rows"):
        notes = sc.SAR(1).fit(energy.drop(energy.index[5])[:-1]).update(energy[-1:]).notes
    assert notes[0].startswith("1 of 348 rows is missing (first at 1990-06-01)")


@pytest.mark.parametrize("blank", [None, 150, 395], ids=["complete", "old blank", "late blank"])
@pytest.mark.filterwarnings("ignore::spherecast.SpherecastWarning")
def test_auto_goes_on_from_its_state_to_what_a_saved_copy_gives(blank, tmp_path):
    days = pd.date_range("2021-01-01", periods=402)
    sales = pd.DataFrame(np.random.default_rng(0).normal(100, 2, (402, 3)), days, list("abc"))
    sales.loc[(days.day_of_week == 6) | days.isin(days[::30]), "a"] += 30
    if blank:
        sales.iloc[blank, 1] = np.nan
    fit = sc.Auto().fit(sales[:400], holidays=list(days[::30]))
    fit.forecast(7, 90)
    later = fit.update(sales[400:401]).update(sales[401:])
    assert later._fitted.keeps_errors
    later.save(tmp_path / "fit")
    ours, copy = later.forecast(7, 90), sc.load(tmp_path / "fit").forecast(7, 90)
    assert_allclose(ours.mean, copy.mean, atol=1e-12)
    assert_allclose(ours.upper[90], copy.upper[90], atol=1e-12)
