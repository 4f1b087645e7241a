"""Workbooks with hidden sheets, and with times as a spreadsheet stores them."""

import io
from datetime import date, datetime, time, timedelta

import openpyxl
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import spherecast as sc


def workbook(sheets, **states):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = states.get(name, "visible")
        for row in rows:
            sheet.append(row)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def table(*names):
    return [["date", *names], *([date(2020, month, 1), month, 20 - month] for month in range(1, 9))]


@pytest.mark.parametrize("name", ["hidden_big.xlsx", "hidden_small.xlsx"])
def test_the_visible_sheet_is_read_unless_another_is_named(load, cases, name):
    frame = load(cases / name)
    assert_array_equal(frame, pd.read_excel(cases / name, "Data", index_col=0, engine="openpyxl"))
    assert "'Lookup' hidden" in " ".join(frame.attrs["notes"])
    assert load(cases / name, sheet="Lookup").columns[0] == "k0"


def test_a_hidden_table_behind_a_cover_is_read(load):
    data = workbook({"Cover": [["Edition", 3]], "Data": table("a", "b")}, Data="veryHidden")
    assert list(load(data)) == ["a", "b"]


def test_the_choice_is_among_visible_sheets(load):
    sheets = {"North": table("a", "b"), "Old": table("x", "y"), "South": table("c", "d")}
    data = workbook(sheets, Old="hidden")
    with pytest.raises(sc.InputError, match=r"sheets: 'North', 'South'\.") as caught:
        load(data)
    assert list(load(data, **caught.value.remedies[0])) == ["a", "b"]
    assert list(load(data, sheet=2)) == ["x", "y"]


@pytest.mark.parametrize(
    ("name", "start", "rows", "step"),
    [
        ("filled_down_times.xlsx", "2023-03-15", 4000, "5min"),
        ("time24.xlsx", "2023-01-01 01:00", 96, "h"),
    ],
)
def test_times_are_read_as_they_are_shown(load, cases, name, start, rows, step):
    assert list(load(cases / name).index) == list(pd.date_range(start, periods=rows, freq=step))


def test_times_of_day_that_fall_short_of_the_second(load):
    clocks = [time(5, 59, 59, 998_000), time(12), time(18, 0, 0, 2000), time(23, 59, 59, 997_000)]
    rows = [[date(2023, 1, day), clock, day, 9] for day in (1, 2, 3) for clock in clocks]
    frame = load(workbook({"Data": [["date", "time", "a", "b"], *rows]}))
    assert list(frame.index) == list(pd.date_range("2023-01-01 06:00", periods=12, freq="6h"))


def test_a_fast_logger_keeps_its_fractions_of_a_second(load):
    times = [datetime(2023, 1, 1) + n * timedelta(seconds=0.25) for n in range(20)]
    rows = [[moment, 1.5 + n % 3, 9] for n, moment in enumerate(times)]
    assert list(load(workbook({"Data": [["time", "a", "b"], *rows]})).index) == times


def test_the_first_day_of_1900_is_a_date_among_dates(load):
    rows = [[date(1900 + n, 1, 1), 1.5 + n % 3, 9] for n in range(8)]
    frame = load(workbook({"Data": [["Printed at", time(9, 30)], ["date", "a", "b"], *rows]}))
    assert list(frame.index.year) == list(range(1900, 1908))
