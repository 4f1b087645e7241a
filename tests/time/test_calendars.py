"""Calendars are inferred from bare dates; pandas' own offsets give the expected labels."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_index_equal

from spherecast._time.timeline import Timeline


def dates(start, freq, periods=140, **options):
    index = pd.date_range(start, periods=periods, freq=freq, name="when", **options)
    return pd.DatetimeIndex(index, freq=None)


FREQUENCIES = (
    *("MS", "ME", "BMS", "BME", "2MS", "6ME", "SMS", "SME", "WOM-3FRI"),
    *("QS", "QE", "QS-FEB", "QE-NOV", "BQE", "BQS-MAR", "YS", "YE", "YS-JUL", "YE-FEB", "BYE-JUN"),
    *("W-MON", "W-SAT", "2W", "4W", "D", "10D", "30D", "B", "h", "6h", "5min", "7min", "s", "20ms"),
)
MONTHS = dates("2001-01-01", "MS")
DAYS = dates("2020-02-01", "D")
SERIES = {
    **{freq: dates("1999-11-01", freq) for freq in FREQUENCIES},
    **{
        f"period {freq}": pd.period_range("2015-11-02", periods=140, freq=freq, name="p")
        for freq in ("M", "2M", "Q", "Q-MAR", "Y", "Y-JUN", "W", "W-WED", "D", "h", "5min", "ms")
    },
    **{f"unit {unit}": MONTHS.as_unit(unit) for unit in ("s", "ms", "us", "ns")},
    "last Thursday": dates("2001-01-01", pd.offsets.LastWeekOfMonth(weekday=3)),
    "before 1970": dates("1901-01-01", "QE"),
    "four centuries in nanoseconds": dates("1700-01-01", "3YS").as_unit("ns"),
    "the 15th": MONTHS + pd.Timedelta(days=14),
    "the 30th": pd.DatetimeIndex([m.replace(day=min(30, m.days_in_month)) for m in MONTHS]),
    "exact mid-month": MONTHS + (MONTHS.shift(1, "MS") - MONTHS) / 2,
    "month's last second": MONTHS - pd.Timedelta(seconds=1),
    "Sunday to Thursday": dates("2020-01-05", pd.offsets.CDay(weekmask="Sun Mon Tue Wed Thu")),
    "twice a week": dates("2020-01-06", pd.offsets.CDay(weekmask="Mon Thu")),
    "business hours": dates("2020-01-06 09:00", "bh"),
    "local midnight": dates("2021-01-01", "D", tz="Europe/Berlin"),
    "local midnight, no change seen": dates("2021-07-10", "D", tz="Europe/Berlin"),
    "local business days": dates("2021-01-01", "B", tz="America/New_York"),
    "local month ends": dates("2001-01-01", "ME", tz="Australia/Sydney"),
    "dateutil zone": dates("2021-01-01", "D", tz="dateutil/Europe/London"),
    "fixed offset": dates("2021-01-01 00:00+05:30", "D"),
    "UTC midnight shown locally": dates("2021-02-01", "D", tz="UTC").tz_convert("Europe/Berlin"),
    "hours over a short day": dates("2021-03-26", "h", tz="Europe/Berlin"),
    "hours over a long day": dates("2021-10-29", "h", tz="Europe/Berlin"),
    "hours up to a long day": dates("2021-10-26", "h", tz="Europe/Berlin"),
    "six local hours": dates("2021-03-20", "6h").tz_localize("Europe/Berlin"),
    "no midnight": dates("2018-09-01", "D").tz_localize(
        "America/Sao_Paulo", nonexistent="shift_forward"
    ),
    "durations": pd.TimedeltaIndex(pd.timedelta_range(0, periods=140, freq="90s"), freq=None),
    "years": pd.Index(np.arange(1900, 2040), name="year"),
    "row numbers": pd.Index(np.arange(5, 425, 3), name="n"),
    "date objects": pd.Index(MONTHS.date),
    "YYYYMM": pd.Index(MONTHS.year * 100 + MONTHS.month, dtype="int64"),
    "YYYYww": dates("2019-03-18", "W-MON").strftime("%G%V").astype("int64"),
    "YYYYww as text": dates("2019-03-18", "W-MON").strftime("%G%V"),
    "ISO days": DAYS.strftime("%Y-%m-%d"),
    "ISO months": MONTHS.strftime("%Y-%m"),
    "ISO weeks": dates("2019-01-07", "W-MON").strftime("%G-W%V"),
    "ISO times": dates("2020-01-01", "5min").strftime("%Y-%m-%d %H:%M:%S"),
    "quarter names": pd.period_range("1990Q2", periods=140, freq="Q").astype(str),
}


@pytest.mark.parametrize("name", SERIES)
@pytest.mark.parametrize("skipped", [[], [3, 17, 18, 19, 60, 98]], ids=["whole", "gaps"])
def test_labels_are_recovered_and_continued(name, skipped):
    full = SERIES[name]
    rows = np.delete(np.arange(100), skipped)
    if full.name is not None or full.dtype.kind != "i":
        rows = np.random.default_rng(1).permutation(rows)
    inferred, positions = Timeline.infer(full[rows])
    np.testing.assert_array_equal(positions, rows)

    saved = Timeline.from_dict(json.loads(json.dumps(inferred.to_dict(), allow_nan=False)))
    for timeline in (inferred, saved, pickle.loads(pickle.dumps(inferred))):
        assert len(timeline) == 100
        assert_index_equal(timeline.index, full[:100])
        assert_index_equal(timeline.future(40), full[100:])
        assert_index_equal(timeline.head(50).future(5), full[50:55])

    longer, positions = inferred.extend(full[[102]])
    assert positions.tolist() == [102]
    assert_index_equal(longer.index, full[:103])


@pytest.mark.parametrize(
    ("name", "words", "hints"),
    [
        ("MS", "monthly", (12,)),
        ("BQE", "quarterly", (4,)),
        ("YE", "yearly", ()),
        ("SME", "2 times a month", (24,)),
        ("W-SAT", "weekly", (52.1775,)),
        ("period W", "weekly", (52.1775,)),
        ("D", "daily", (7, 365.25)),
        ("10D", "every 10 days", (36.525,)),
        ("B", "business days", (5, 260.89)),
        ("business hours", "8 times a day, business days", (8, 40, 2087.1)),
        ("h", "hourly", (24, 168, 8766)),
        ("5min", "every 5 minutes", (288, 2016, 105192)),
        ("local midnight", "daily", (7, 365.25)),
        ("years", "yearly", ()),
        ("row numbers", "undated", ()),
    ],
)
def test_frequency_and_hints(name, words, hints):
    timeline, _ = Timeline.infer(SERIES[name])
    assert timeline.frequency == words
    assert timeline.season_hints == pytest.approx(hints)


@pytest.mark.parametrize("freq", FREQUENCIES)
@pytest.mark.parametrize("rows", [1, 3, 30])
def test_a_known_frequency_is_kept_and_settles_short_series(freq, rows):
    full = pd.date_range("2021-03-01", periods=rows + 20, freq=freq)
    timeline, _ = Timeline.infer(full[:rows])
    assert_index_equal(timeline.future(20), full[rows:])
    assert timeline.index.freq == Timeline.from_dict(timeline.to_dict()).index.freq == full.freq


@pytest.mark.parametrize("freq", ["MS", "ME", "QE", "W", "D", "B", "h"])
def test_random_gaps_never_change_the_calendar(freq):
    full, rng = dates("2003-01-01", freq, 90), np.random.default_rng(2)
    for _ in range(40):
        rows = np.flatnonzero(rng.random(80) > rng.uniform(0, 0.4))
        timeline, positions = Timeline.infer(full[rows])
        np.testing.assert_array_equal(positions, rows - rows[0])
        assert_index_equal(timeline.future(10), full[rows[-1] + 1 :][:10])


def test_a_month_end_moved_by_a_holiday_keeps_its_label():
    index = dates("2017-01-01", "BME", 24)
    index = index.where(index != "2018-03-30", pd.Timestamp("2018-03-29"))  # Good Friday
    timeline = Timeline.from_dict(Timeline.infer(index)[0].to_dict())
    assert_index_equal(timeline.index, index)
    assert timeline.future(3)[-1] == pd.Timestamp("2019-03-29")
    assert_index_equal(timeline.head(5).index, index[:5])


def test_mid_months_may_wander_by_a_day():
    index = (MONTHS + (MONTHS.shift(1, "MS") - MONTHS) / 2).floor("D")
    timeline, _ = Timeline.infer(index)
    assert_index_equal(timeline.index, index)
    assert timeline.frequency == "monthly"


@pytest.mark.parametrize(
    "convert",
    [
        lambda index: index.astype(object),
        pd.CategoricalIndex,
        lambda index: pd.Index(list(index.to_numpy()), dtype=object),
        lambda index: index.astype("timestamp[us][pyarrow]"),
        lambda index: pd.Index(index.date, dtype="date32[pyarrow]"),
        lambda index: index.strftime("%Y-%m-%dT%H:%M:%S.000"),
    ],
)
def test_dates_in_other_containers_are_dates(convert):
    timeline, _ = Timeline.infer(convert(DAYS[:-1]))
    assert pd.Timestamp(timeline.future(1)[0]) == DAYS[-1]


def test_years_held_as_floats_are_years():
    timeline, positions = Timeline.infer(pd.Index([1993.0, 1991.0, 1990.0]))
    assert (positions.tolist(), timeline.future(1)[0]) == ([3, 1, 0], 1994)


def test_text_with_changing_offsets_is_read_as_instants():
    full = SERIES["hours over a long day"]
    timeline, _ = Timeline.infer(pd.Index([label.isoformat() for label in full[:-1]]))
    assert timeline.frequency == "hourly"
    assert timeline.future(1)[0] == full[-1]
