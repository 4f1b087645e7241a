"""Dates in every spelling, down the rows and across the columns."""

import numpy as np
import pandas as pd
import pytest

from spherecast import InputError

GERMAN = "Januar Februar März April Mai Juni Juli August September Oktober November Dezember"


def table(labels, name="when", across=False):
    values = np.random.default_rng(0).integers(1, 99, (len(labels), 2))
    frame = pd.DataFrame(values, pd.Index(labels, name=name), ["a", "b"])
    return (frame.T if across else frame).to_csv()


def serial(date):
    return (date - pd.Timestamp("1899-12-30")) / pd.Timedelta(days=1)


FORMS = [
    *[("MS", f) for f in ("%Y-%m", "%b %Y", "%B %Y", "%YM%m", "%Y %b", "%m/%Y", "%Y%m", "%m.%Y")],
    *[("MS", f) for f in ("%b-%y", "%y-%b", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%Y年%m月")],
    *[("D", f) for f in ("%d.%m.%Y", "%m/%d/%y", "%d/%m/%Y", "%Y/%m/%d", "%Y%m%d", "%d-%b-%y")],
    *[("D", f) for f in ("%b %d, %Y", "%A, %d %B %Y", "%d%b%Y", "%Y-%m-%d 00:00:00")],
    *[("h", f) for f in ("%Y-%m-%dT%H:%M", "%b %d, %Y %I:%M %p", "%Y%m%d%H")],
    ("h", "%d.%m.%Y %H:%M - %d.%m.%Y %H:59"),
    ("W-MON", "%G-W%V"),
    ("YS", "%Y"),
    ("YS", "FY%Y"),
    ("YS", lambda d: f"{d.year}/{(d.year + 1) % 100:02}"),
    ("QS", lambda d: f"{d.year} Q{d.quarter}"),
    ("QS", lambda d: f"Q{d.quarter}-{d:%y}"),
    ("QS", lambda d: f"{d.quarter}Q{d.year}"),
    ("QS", lambda d: f"{d.year + (d.quarter - 1) / 4}"),
    ("MS", lambda d: f"{d.year + (d.month - 1) / 12:.3f}"),
    ("MS", lambda d: f"{d.year + d.month / 100:g}"),
    ("MS", lambda d: f"{GERMAN.split()[d.month - 1]} {d.year}"),
    ("MS", lambda d: f"{serial(d):.0f}"),
    ("D", lambda d: f"{serial(d):.0f}"),
    ("h", lambda d: f"{serial(d):.8f}"),
    ("h", lambda d: f"{d.timestamp():.0f}"),
]


@pytest.mark.parametrize("across", [False, True])
@pytest.mark.parametrize(("step", "form"), FORMS)
def test_spellings(load, step, form, across):
    dates = pd.date_range("1998-12-25", periods=27, freq=step)
    labels = [form(date) if callable(form) else date.strftime(form) for date in dates]
    frame = load(table(labels, across=across))
    assert list(frame.index) == list(dates)
    assert list(frame.columns) == ["a", "b"]


@pytest.mark.parametrize(
    ("step", "parts"),
    [
        ("MS", {"Year": "%Y", "Month": "%m"}),
        ("MS", {"Monat": "%B", "Jahr": "%Y"}),
        ("MS", {"Year": "%Y", "Period": "M%m"}),
        ("D", {"year": "%Y", "month": "%m", "day": "%d"}),
        ("D", {"YEAR": "%Y", "DOY": "%j"}),
        ("MS", {"year": "%Y.0", "month": "%m.0"}),
        ("30min", {"#YY": "%Y", "MM": "%m", "DD": "%d", "hh": "%H", "mm": "%M"}),
        ("h", {"End": "%H:59", "Start": "%H:%M", "Date": "%d.%m.%Y"}),
        ("W-MON", {"ISO_YEAR": "%G", "ISO_WEEK": "%V"}),
        ("h", {"Date": "%d.%m.%Y", "Time": "%H:%M"}),
        ("h", {"date": "%Y-%m-%d", "hour": "%H"}),
        ("30min", {"year": "%Y", "month": "%m", "day": "%d", "hour": "%H", "minute": "%M"}),
        ("D", {"year": "%Y", "month": "%m", "date": "%Y-%m-%d", "weekday": "%w"}),
    ],
)
def test_dates_in_parts(load, step, parts):
    dates = pd.date_range("2015-11-01", periods=80, freq=step)
    values = np.random.default_rng(0).integers(1, 99, (80, 2))
    columns = {name: dates.strftime(form) for name, form in parts.items()}
    frame = load(pd.DataFrame(columns | {"a": values[:, 0], "b": values[:, 1]}).to_csv(index=False))
    assert list(frame.index) == list(dates)
    assert frame.to_numpy().tolist() == values.tolist()


def test_a_year_written_once(load):
    down = "Year,Quarter,a,b\n2001,Q3,1,9\n,Q4,2,7\n2002,Q1,3,8\n,Q2,4,5\n"
    across = ",2001,,2002,\n,Q3,Q4,Q1,Q2\na,1,2,3,4\nb,9,7,8,5\n"
    inline = "Period,a,b\n2001 Q3,1,9\nQ4,2,7\n2002 Q1,3,8\nQ2,4,5\n"
    headed = "Period,a,b\n2001,,\nQ3,1,9\nQ4,2,7\n2002,,\nQ1,3,8\nQ2,4,5\n"
    for text in (down, across, inline, headed):
        frame = load(text)
        assert list(frame.index) == list(pd.date_range("2001-07", periods=4, freq="QS"))
        assert frame.b.tolist() == [9, 7, 8, 5]


def test_a_week_53_that_only_the_us_calendar_has(load):
    frame = load("YEAR,WEEK,a,b\n2014,52,1,2\n2014,53,3,4\n2015,1,5,7\n2015,2,5,6\n")
    assert list(frame.index) == list(pd.date_range("2014-12-21", periods=4, freq="7D"))


def test_day_or_month_first_is_a_question(load):
    text = table([f"01/{n:02}/2001" for n in range(1, 13)])
    with pytest.raises(InputError, match=r'"dmy" for 2001-02-01; or .*"mdy" for 2001-01-02'):
        load(text)
    assert load(text, date_order="dmy").index[-1] == pd.Timestamp("2001-12-01")
    assert load(text, date_order="mdy").index[-1] == pd.Timestamp("2001-01-12")


def test_days_without_a_year_are_not_months(load):
    with pytest.raises(InputError, match="without a year"):
        load(table(pd.date_range("2021-04-20", periods=20).strftime("%d-%b")))


@pytest.mark.parametrize("row", [0, 9, 29])
@pytest.mark.parametrize("text", ["2001-02-30", "20O1-01-01"])
def test_a_bad_date_is_named(load, clean, row, text):
    labels = list(clean.index.strftime("%Y-%m-%d"))
    labels[row] = text
    with pytest.raises(InputError, match=f"Line {row + 2} has '{text}'"):
        load(table(labels))


def test_unreadable_dates_are_not_dropped(load):
    text = table(["spring 01", "summer 01", "autumn 01"], name="date")
    with pytest.raises(InputError, match='time="none"'):
        load(text)
    assert list(load(text, time="none").index) == [0, 1, 2]


@pytest.mark.parametrize("step", [1, -1])
def test_the_hour_that_comes_twice(load, step):
    times = pd.date_range("2023-10-28", periods=72, freq="h", tz="Europe/Berlin")
    expected = pd.DataFrame({"a": np.arange(72.0) ** 2, "b": 5.0}, times)
    text = expected.tz_localize(None)[::step].to_csv()
    with pytest.raises(InputError, match=r"2023-10-29 02:00.*timezone="):
        load(text)
    for frame in (load(text, timezone="Europe/Berlin"), load(expected[::step].to_csv())):
        assert list(frame.index) == list(times)
        assert frame.a.tolist() == expected.a.tolist()


def test_offsets_on_daily_rows_keep_the_day(load):
    days = pd.date_range("2023-03-24", periods=5, tz="Europe/Berlin")
    assert list(load(table(days)).index) == list(days.tz_localize(None))


def test_a_stretch_of_dates(load, clean):
    frame = load(clean.to_csv(), start="2001-11", end=2002)
    assert list(frame.index) == list(pd.date_range("2001-11", "2002-12", freq="MS"))
    with pytest.raises(InputError, match="runs from 2001-01-01 to 2003-06-01"):
        load(clean.to_csv(), start="2004")


def test_amounts_that_look_like_dates_stay_amounts(load):
    frame = load("a,b\n2001,36900\n1987,36911\n2050,36902\n1999,36950\n")
    assert frame.to_dict("list") == {
        "a": [2001, 1987, 2050, 1999],
        "b": [36900, 36911, 36902, 36950],
    }
