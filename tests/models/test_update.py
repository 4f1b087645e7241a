import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import spherecast as sc


def test_new_rows_move_the_forecast_and_keep_the_tuning(model, energy):
    fit = model.fit(energy[:-12])
    updated = fit.update(energy[-12:])
    assert updated._tuning == fit._tuning
    assert len(fit.observed) == 336
    assert updated.forecast(1).mean.index[0] == pd.Timestamp("2019-01-01")
    stepwise = fit.update(energy[-12:-1]).update(energy.iloc[-1])
    assert_array_equal(stepwise.forecast(6).mean, updated.forecast(6).mean)


def test_an_update_is_a_fit_with_the_same_settings(energy):
    amounts = energy.to_numpy()
    fit = sc.TPSAR().fit(amounts[:300])
    whole = sc.TPSAR(fit.bandwidth, fit.period, fit.order).fit(amounts)
    assert_array_equal(fit.update(amounts[300:]).forecast(12).mean, whole.forecast(12).mean)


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
