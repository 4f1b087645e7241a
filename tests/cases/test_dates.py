"""Dates as publishers write them, in files and as an index."""

import numpy as np
import pandas as pd
import pytest
from dateutil import tz
from numpy.testing import assert_allclose

import spherecast as sc

NAIVE = sc.SeasonalNaive(1)


def mix(index):
    share = np.linspace(0.2, 0.4, len(index))
    return pd.DataFrame({"a": share, "b": 1 - share}, index)


@pytest.mark.parametrize("name", ["fiscal_year_month_int.csv", "fiscal_year_month.csv"])
def test_fiscal_years_keep_their_order(load, cases, name):
    frame = load(cases / name)
    assert_allclose(frame, pd.read_csv(cases / name).iloc[:, 2:])
    assert list(frame.index) == list(pd.date_range(frame.index[0], periods=len(frame), freq="MS"))


def test_a_trend_through_fiscal_years_has_no_season(run, cases):
    table = run("forecast", cases / "fiscal_year_month_int.csv", "--horizon", 4).table
    assert_allclose(table.iloc[:, 0], [0.68, 0.69, 0.70, 0.71], atol=0.006)


def test_a_53rd_week_in_every_year(run, cases):
    table = run("forecast", cases / "week53_every_year.csv").table
    assert set(pd.DatetimeIndex(table.index).diff().days[1:]) == {7}
    assert_allclose(table["a"], 0.6, atol=0.015)


def test_a_range_is_dated_by_its_start(load, cases):
    path = cases / "billing_ranges.csv"
    starts = pd.read_csv(path, sep=";").iloc[:, 0].str.split(" ").str[1]
    assert list(load(path).index) == list(pd.to_datetime(starts, format="%d/%m/%y"))


def test_numbered_periods_of_the_day(run, cases):
    path = cases / "settlement_period.csv"
    demand = pd.read_csv(path)["DEMAND"].to_numpy().reshape(14, 48)
    days = run("read", path, "--profiles", "--columns", "DEMAND").table
    assert_allclose(days, demand / demand.sum(axis=1, keepdims=True))


def test_an_undated_row_outside_the_stretch_asked_for(run, cases):
    ran = run("forecast", cases / "polls_na_date.csv", "--start", "2023-09")
    assert_allclose(ran.table["Red"], 0.4, atol=0.015)
    assert "9 undated rows" in ran.err


@pytest.mark.parametrize(("first", "last"), [(1935, 1990), (1960, 2035), (2001, 2049)])
def test_two_digit_years_are_one_run(load, first, last):
    dates = pd.date_range(f"{first}-03-15", f"{last}-03-15", freq=pd.DateOffset(years=1))
    assert list(load(mix(dates.strftime("%d-%b-%y")).to_csv()).index) == list(dates)


def test_us_weeks_as_an_index():
    # 2014 has 53 MMWR weeks and 52 ISO weeks; in 2015 it is the other way round.
    weeks = [f"2014-W{n:02}" for n in range(30, 54)] + [f"2015-W{n:02}" for n in range(1, 52)]
    fit = NAIVE.fit(mix(pd.Index(weeks)))
    assert (fit.gaps, list(fit.forecast(2).mean.index)) == (0, ["2015-W52", "2016-W01"])


def test_floats_that_are_times_keep_their_gaps_and_their_step():
    years = np.round(2020 + np.arange(30) / 12, 3)
    with pytest.warns(sc.SpherecastWarning, match="2 of 30 rows"):
        fit = NAIVE.fit(mix(np.delete(years, [7, 8])))
    assert_allclose(fit.forecast(2).mean.index, [2022.5, 2022 + 7 / 12])


def test_uneven_floats_are_refused():
    with pytest.raises(sc.InputError, match="not evenly spaced"):
        NAIVE.fit(mix([0.0, 0.5, 1.0, 1.5, 1.7, 2.5, 3.0, 3.5]))


@pytest.mark.parametrize("rows", [8, 32, 40])
def test_a_given_frequency_is_followed(rows):
    hours = pd.date_range(end="2024-03-08 16:00", periods=rows, freq="bh")
    assert NAIVE.fit(mix(hours)).forecast(1).mean.index[0] == pd.Timestamp("2024-03-11 09:00")


def test_a_dateutil_zone():
    days = pd.date_range("2024-03-01", periods=30, tz=tz.gettz("Europe/Berlin"))
    assert str(NAIVE.fit(mix(days)).forecast(2).mean.index[1]) == "2024-04-01 00:00:00+02:00"
