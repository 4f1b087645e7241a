"""Seasons that follow the calendar and the clock, and not the count of rows."""

import pandas as pd
import pytest
from numpy.testing import assert_allclose


def test_a_daily_season_follows_the_local_clock_across_its_change(run, cases):
    words = ("--horizon", 48, "--timezone", "Europe/Berlin")
    office = run("forecast", cases / "clock_change_season.csv", *words).table["office"]
    office.index = office.index.str[:16].str.replace("T", " ")
    assert_allclose(office[["2024-04-01 08:00", "2024-04-01 18:00"]], [0.7, 0.3], atol=0.02)


def test_the_end_of_the_month_needs_no_flag(run, cases):
    share = run("forecast", cases / "month_end.csv", "--horizon", 31).table.iloc[:, 0]
    is_last = pd.DatetimeIndex(share.index).is_month_end
    assert is_last.sum() == 1
    assert_allclose(share, 0.3 + 0.3 * is_last, atol=0.02)


def test_easter_moves_between_months(run, cases):
    share = run("forecast", cases / "easter.csv", "--holidays", "DE").table.iloc[:, 0]
    assert share["2024-03-01"] == pytest.approx(0.35, abs=0.04)
    assert share["2024-04-01"] == pytest.approx(0.20, abs=0.04)
