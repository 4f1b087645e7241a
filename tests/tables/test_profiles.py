import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from spherecast import InputError, SpherecastWarning, profiles

HOURS = pd.date_range("2021-06-01", periods=24 * 5, freq="h")
SHAPE = np.arange(1.0, 25) / 300


def meter(stamps=HOURS):
    """Uses 1 in the first hour on the clock, 2 in the second, and so on."""
    return pd.Series(stamps.hour + 1.0, index=stamps)


def test_events_give_each_days_histogram():
    rng = np.random.default_rng(0)
    seconds = rng.integers(0, 6 * 86_400, 20_000)
    trips = pd.DataFrame(
        {
            "riders": rng.integers(1, 4, len(seconds)),
            "start": np.datetime64("2019-03-01") + seconds.astype("m8[s]"),
        }
    )
    for weight, weights in ((None, None), ("riders", trips["riders"])):
        counts = np.histogram(seconds, np.arange(6 * 48 + 1) * 1800, weights=weights)[0]
        counts = counts.reshape(6, 48)
        result = profiles(trips, weight=weight)
        assert_allclose(result, counts / counts.sum(axis=1, keepdims=True))
    assert list(result.columns[[0, 1, -1]]) == ["00:00", "00:30", "23:30"]
    assert list(result.index) == list(pd.date_range("2019-03-01", periods=6))


@pytest.mark.parametrize("form", [list, np.array, pd.Series, lambda stamps: stamps.astype(str)])
def test_bare_timestamps_are_events(form):
    assert_allclose(profiles(form(HOURS.repeat(HOURS.hour + 1)), step="1h"), [SHAPE] * 5)


def test_readings_may_start_or_end_their_interval_or_be_a_running_total():
    used = meter()
    ending = used.shift(1, "h")
    total = pd.concat([0 * used[:1], ending.cumsum()])
    for readings, reading in ((used, "start"), (ending, "end"), (total[::-1], "cumulative")):
        assert_allclose(profiles(readings, reading=reading), [SHAPE] * 5)
    with pytest.warns(SpherecastWarning, match='reading="cumulative"'):
        profiles(ending.cumsum(), reading="end")


@pytest.mark.parametrize("start", ["2021-03-26", "2021-10-29"])
@pytest.mark.parametrize("written", ["zoned", "UTC", "clock", "text"])
def test_a_clock_change_does_not_distort_the_day(start, written):
    end = pd.Timestamp(start) + pd.Timedelta(days=5)
    local = pd.date_range(start, end, freq="h", tz="Europe/Berlin", inclusive="left")
    assert len(local) in (119, 121)
    stamps = {
        "zoned": local,
        "UTC": local.tz_convert("UTC"),
        "clock": local.tz_localize(None),
        "text": local.astype(str),
    }[written]
    tz = None if written == "zoned" else "Europe/Berlin"
    table = pd.DataFrame({"at": stamps, "kWh": local.hour + 1})
    assert_allclose(profiles(table, value="kWh", tz=tz), [SHAPE] * 5)
    assert_allclose(profiles(table, weight="kWh", tz=tz, step="1h"), [SHAPE] * 5)


def test_a_day_with_a_missing_reading_is_a_gap_and_a_cut_day_is_left_out():
    used = meter()
    used.iloc[60] = np.nan
    with pytest.warns(SpherecastWarning, match=r"2 of 5 days.*2021-06-01, 2021-06-03\.") as caught:
        result = profiles(used[7:])
    assert caught[0].filename == __file__
    assert_allclose(result, [SHAPE, SHAPE * np.nan, SHAPE, SHAPE])


def test_days_without_events_are_gaps_and_a_cut_day_is_left_out():
    events = HOURS[:-12].repeat(5)
    with pytest.warns(SpherecastWarning, match="2021-06-02, 2021-06-05"):
        result = profiles(events[events.day != 2], step="12h")
    assert_allclose(result, [[0.5, 0.5], [np.nan, np.nan], [0.5, 0.5], [0.5, 0.5]])


def test_polars_in_gives_polars_out():
    pl = pytest.importorskip("polars")
    table = pl.DataFrame({"at": HOURS.as_unit("us").to_numpy(), "kWh": meter().to_numpy()})
    table = table.with_columns(pl.col("at").dt.replace_time_zone("Asia/Tokyo"))
    result = profiles(table, value="kWh")
    assert result["date"].to_list() == list(HOURS[::24].date)
    assert_allclose(result.drop("date").to_numpy(), [SHAPE] * 5)
    assert profiles(table["at"], step="12h").row(0)[1:] == (0.5, 0.5)


def test_quiet_nights_are_not_cut_days():
    opening = HOURS[(HOURS.hour >= 8) & (HOURS.hour < 16)]
    assert_allclose(profiles(opening.repeat(50), step="8h"), [[0, 1, 0]] * 5)
    with pytest.warns(SpherecastWarning, match="2 times of day"):
        assert_allclose(profiles(meter(opening), step="8h"), [[0, 1, 0]] * 5)


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (HOURS, {"step": "7min"}, "does not divide"),
        (HOURS, {"step": 30}, "does not divide"),
        (HOURS, {"tz": "Mars/Base"}, "time zone"),
        (HOURS, {"time": "when"}, "no column 'when'"),
        (HOURS, {"reading": "end"}, "value="),
        (HOURS, {"value": 0, "weight": 0}, "not both"),
        (HOURS[:0], {}, "no rows"),
        (3, {}, "Pass a frame"),
        (HOURS.insert(4, pd.NaT), {}, "Row 4"),
        (["2021-01-01 10:00", "01/02/2021 10:00"], {}, "01/02/2021.*day or its month"),
        (["2021-01-01 10:00+01:00", "2021-07-01 10:00+02:00"], {}, "tz="),
        (["1700-01-01 10:00", "2021-01-01 10:00"], {"step": "1min"}, "limit"),
        (pd.DataFrame({"start": HOURS, "stop": HOURS}), {}, 'time="start"; or time="stop"'),
        (meter(), {"step": "30min"}, "finer than the readings"),
        (meter()[::24], {}, "at least two a day"),
        (meter() - 2, {}, "Row 2021-06-01, .* is -1, "),
        (meter() * 0, {}, "No day is complete"),
    ],
)
def test_bad_input_names_the_remedy(data, options, message):
    with pytest.raises(InputError, match=message):
        profiles(data, **options)
