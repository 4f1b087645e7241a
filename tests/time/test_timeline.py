"""Undated labels, later rows, refusals and saved timelines."""

import copy
import json
import random

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_index_equal

from spherecast import InputError
from spherecast._time.timeline import Timeline

MONTHS = pd.date_range("2001-01-01", periods=36, freq="MS")
HOURS = pd.date_range("2021-03-01", periods=100, freq="h")
UNDATED = [
    pd.Index(list("abcab"), name="batch"),
    pd.Index([0.5, np.nan, 2.25, np.inf, 3.0]),
    pd.Index([4, 3, 2, 1, 0]),
    pd.Index([0, 1, 2, 0, 1]),
    pd.MultiIndex.from_product([["x"], range(5)], names=["site", "run"]),
]


def timeline_of(index):
    return Timeline.infer(index)[0]


@pytest.mark.parametrize("index", UNDATED)
def test_other_labels_are_kept_and_continue_with_row_numbers(index):
    inferred, positions = Timeline.infer(index)
    assert positions.tolist() == [0, 1, 2, 3, 4]
    saved = Timeline.from_dict(json.loads(json.dumps(inferred.to_dict(), allow_nan=False)))
    for timeline in (inferred, saved):
        assert (timeline.frequency, timeline.season_hints) == ("undated", ())
        assert_index_equal(timeline.index, index)
        assert_index_equal(timeline.head(2).index, index[:2])
        assert timeline.future(2).tolist() == [5, 6]
        assert timeline.extend(pd.RangeIndex(2))[0].index[-2:].tolist() == [5, 6]


def test_a_fresh_default_index_follows_on():
    timeline, positions = timeline_of(pd.RangeIndex(10)).extend(pd.RangeIndex(3))
    assert positions.tolist() == [10, 11, 12]
    assert_index_equal(timeline.index, pd.RangeIndex(13), exact=True)


def test_renaming_the_index_leaves_the_timeline_alone():
    timeline = timeline_of(MONTHS)
    timeline.index.name = "changed"
    assert timeline.index.name is None


@pytest.mark.parametrize(
    "later",
    [
        pd.DatetimeIndex(["2004-03-01", "2004-01-01"]).as_unit("s"),
        pd.Index(["2004-03", "2004-01"]),
        pd.Index(pd.DatetimeIndex(["2004-03-01", "2004-01-01"]).date),
    ],
)
def test_new_rows_may_write_their_dates_another_way(later):
    timeline, positions = timeline_of(MONTHS).extend(later)
    assert positions.tolist() == [38, 36]
    assert_index_equal(timeline.index, pd.date_range("2001-01-01", periods=39, freq="MS"))


@pytest.mark.parametrize(
    ("index", "later", "message"),
    [
        (MONTHS, MONTHS[-2:], r"overlap.*2003-11-01.*2003-12-01"),
        (MONTHS, pd.DatetimeIndex(["2004-01-01", "2004-02-02"]), "2004-02-02 is off"),
        (MONTHS, pd.DatetimeIndex(["2004-01-01"] * 2), "repeated"),
        (MONTHS, pd.DatetimeIndex(["2004-01-01"], tz="UTC"), "with a time zone"),
        (MONTHS, pd.RangeIndex(1), "new rows with numbers"),
        (MONTHS, MONTHS[:0], "no new rows"),
        (HOURS, pd.DatetimeIndex(["2201-01-01"]), "too many gaps.*end of the series"),
        (HOURS.as_unit("s"), pd.DatetimeIndex(["2021-03-06 00:00:00.5"]), "round it"),
        (MONTHS.to_period("M"), pd.PeriodIndex(["2004Q1"], freq="Q"), "frequency Q"),
        (pd.Index([1990, 1991]), pd.RangeIndex(1), "overlap"),
        (pd.RangeIndex(9), pd.RangeIndex(7, 12), "overlap"),
        (pd.Index(["a", "b"]), pd.Index(["c", "b"]), "overlap.*'b'"),
    ],
)
def test_new_rows_that_do_not_follow_are_refused(index, later, message):
    with pytest.raises(InputError, match=message):
        timeline_of(index).extend(later)


@pytest.mark.parametrize(
    ("index", "message"),
    [
        (MONTHS.insert(9, MONTHS[4]), "repeated: 2001-05-01"),
        (MONTHS.insert(7, pd.NaT), "position 7 has no date"),
        (MONTHS.to_period("M").insert(7, pd.NaT), "position 7 has no date"),
        (pd.Index([1990, None, 1992], dtype="Int64"), "position 1 has no date"),
        (MONTHS.insert(3, pd.Timestamp("2001-03-20")), r"2001-03-20.*monthly"),
        (HOURS.insert(1, pd.Timestamp("2021-03-01 00:30")), r"00:30.*hourly"),
        (HOURS.insert(0, pd.Timestamp("2021-02-28 23:59:59")), r"23:59:59.*hourly"),
        (HOURS + pd.to_timedelta(np.arange(100) ** 3 % 997, "s"), "not on a regular calendar"),
        (HOURS.insert(0, pd.Timestamp("1921-03-01")), r"too many gaps.*1921-03-01"),
        (pd.Index([0, 1, 2, 10**15]), "too many gaps"),
        (pd.Index([0, 10, 20, 30, 40, 50, 57]), "57 is off.*reset_index"),
        (pd.Index(["2021-02-27", "2021-02-28", "2021-02-29"]), "Row '2021-02-29'"),
        (pd.Index(["2021-01", "2021-02", "Total"]), "Row 'Total'"),
        (pd.Index(["2021-01-01T00:00Z", "2021-01-02T00:00"]), "2021-01-02 has no"),
        (pd.DatetimeIndex(["2021-01-01"]), "too few rows"),
        (MONTHS[:0], "no rows"),
    ],
)
def test_bad_dates_are_refused_by_row(index, message):
    with pytest.raises(InputError, match=message):
        Timeline.infer(index)


@pytest.mark.parametrize("index", [MONTHS.as_unit("ns"), pd.Index(MONTHS.date)])
def test_a_future_beyond_the_last_possible_date_is_refused(index):
    with pytest.raises(InputError, match="shorter horizon"):
        timeline_of(index).future(100_000)


@pytest.mark.filterwarnings("ignore::FutureWarning")  # pandas 2 on junk for a frequency
def test_a_damaged_record_gives_a_working_timeline_or_an_input_error():
    sources = [MONTHS, MONTHS.to_period("Q").unique(), MONTHS.strftime("%Y-%m"), *UNDATED]
    sources += [pd.bdate_range("2021-01-01", periods=30, tz="Europe/Berlin"), HOURS - HOURS[0]]
    records = [timeline_of(index).to_dict() for index in sources]
    junk = [None, True, -1, 0, 3, 2**62, 10**30, 0.5, "", "ns", "text", "period", "middle"]
    junk += ["../zone", "Mars/Base", [], [[1, 2]], [0, 0], {}, {"float": "x"}]
    rng, refused = random.Random(3), 0
    for _ in range(1500):
        record = copy.deepcopy(rng.choice(records))
        part = rng.choice([record, record["labels"], record["calendar"]])
        part[rng.choice(list(part))] = rng.choice(junk)
        try:
            timeline = Timeline.from_dict(record)
            assert len(timeline.index) == len(timeline)
            assert len(timeline.future(2)) == 2
            assert timeline.frequency
            assert all(hint >= 2 for hint in timeline.season_hints)
        except InputError:
            refused += 1
    assert 750 < refused < 1500


@pytest.mark.parametrize("zone", [None, "Europe/Berlin"])
def test_one_label_is_the_date_that_was_given(zone):
    # Good Friday moved the last business day of March 2024.
    ends = pd.bdate_range("2023-01-01", periods=30, freq="BME").tz_localize(zone)
    dates = ends.where(ends.strftime("%F") != "2024-03-29", ends - pd.Timedelta(days=1))
    timeline = timeline_of(dates)
    assert [timeline.label(row) for row in range(-1, 30)] == [dates[-1], *dates]
    assert list(timeline.index) == list(dates)
