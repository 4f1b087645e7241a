"""Meter files as suppliers write them, through the command line and as frames."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import spherecast as sc

USE = 2 + np.sin(np.arange(24) / 3)  # in each hour of the day
SHAPE = USE / USE.sum()


def shares(amounts, bins):
    days = np.reshape(np.asarray(amounts, dtype=float), (-1, bins))
    return days / days.sum(axis=1, keepdims=True)


def meter(*stretches, energy=True, name="use"):
    """Readings of USE from their starts, for each (hours, minutes apart) in turn."""
    widths = np.concatenate([np.full(hours * 60 // width, width) for hours, width in stretches])
    times = pd.Timestamp("2024-04-01") + pd.to_timedelta(widths.cumsum() - widths, unit="min")
    return pd.Series(USE[times.hour] * (widths / 60 if energy else 1), times, name=name)


def test_end_times_in_a_file(run, cases):
    path = cases / "end_time_header.csv"
    first = run("read", path, "--profiles")
    assert first.table.mean().idxmax() == "18:00" or "--reading end" in first.err
    days = run("read", path, "--profiles", "--reading", "end").table
    assert_allclose(days, shares(pd.read_csv(path)["kW"], 48))
    assert days.mean().idxmax() == "18:00"


@pytest.mark.parametrize("name", ["Read Date and End Time", "interval_end", "PeriodEnding"])
@pytest.mark.parametrize("form", [pd.Timestamp, str])
def test_whole_days_of_times_named_as_ends_are_ends(name, form):
    ending = meter((72, 60)).shift(1, "h")
    table = pd.DataFrame({name: ending.index.map(form), "kWh": ending.to_numpy()})
    with pytest.warns(sc.SpherecastWarning, match='as the end.*reading="start"'):
        assert_allclose(sc.profiles(table, value="kWh"), [SHAPE] * 3)
    with pytest.warns(sc.SpherecastWarning, match="2 of 4 days"):
        days = sc.profiles(table, value="kWh", reading="start")
    assert_allclose(days, [np.roll(SHAPE, 1)] * 2)


@pytest.mark.parametrize(("name", "rows"), [("time", slice(None)), ("end", slice(5, None))])
def test_one_sign_of_end_times_gives_a_warning(name, rows):
    ending = meter((96, 60)).shift(1, "h").rename_axis(name)[rows]
    with pytest.warns(sc.SpherecastWarning) as caught:
        sc.profiles(ending)
    assert 'reading="end"' in str(caught[0].message)


def test_hourly_readings_in_quarter_hourly_rows(run, cases):
    path = cases / "hourly_in_quarter_rows.csv"
    table = pd.read_csv(path)
    expected = shares(table["hourly kWh"][::4], 24)
    assert_allclose(run("read", path, "--profiles", "--columns", "hourly kWh").table, expected)
    days = sc.profiles(table, value="hourly kWh")
    assert_allclose(days, expected)
    assert days.attrs["kind"] == "density"


@pytest.mark.parametrize("row", range(4))
@pytest.mark.parametrize("reading", ["start", "end"])
def test_an_hour_s_reading_may_be_in_any_of_its_rows(row, reading):
    quarters = meter((72, 15)).shift(15 * (reading == "end"), "min")
    sparse = quarters.where(np.arange(len(quarters)) % 4 == row)
    assert_allclose(sc.profiles(sparse, reading=reading), [SHAPE] * 3)


def test_a_change_of_resolution_in_a_file(run, cases):
    path = cases / "resolution_change.csv"
    table = pd.read_csv(path, parse_dates=["time"])
    expected = shares(table.resample("h", on="time").sum(), 24)
    assert len(expected) == 30
    assert_allclose(run("read", path, "--profiles").table, expected)
    with pytest.warns(sc.SpherecastWarning, match="change resolution"):
        assert_allclose(sc.profiles(table, value="kWh"), expected)


@pytest.mark.parametrize("energy", [True, False], ids=["energy", "power"])
@pytest.mark.parametrize("reading", ["start", "end"])
@pytest.mark.parametrize(
    "stretches",
    [[(81, 60), (63, 15)], [(110, 5), (34, 60)], [(50, 60), (50, 30), (44, 10)]],
    ids=str,
)
def test_a_change_of_resolution_within_a_day(stretches, reading, energy):
    readings = meter(*stretches, energy=energy)
    if reading == "end":
        readings.index = [*readings.index[1:], pd.Timestamp("2024-04-07")]
    with pytest.warns(sc.SpherecastWarning, match="change resolution"):
        assert_allclose(sc.profiles(readings, reading=reading), [SHAPE] * 6)


def test_a_running_total_that_changes_resolution():
    used = meter((81, 60), (63, 15))
    total = pd.Series([0, *used.cumsum()], [*used.index, pd.Timestamp("2024-04-07")])
    with pytest.warns(sc.SpherecastWarning, match="change resolution"):
        assert_allclose(sc.profiles(total, reading="cumulative"), [SHAPE] * 6)


@pytest.mark.filterwarnings("ignore::spherecast.SpherecastWarning")
@pytest.mark.parametrize(("name", "energy"), [("kWh", True), ("Load (MW)", False), ("use", True)])
def test_the_unit_decides_where_the_level_moves_too(name, energy):
    readings = meter((81, 60), (63, 15), energy=energy, name=name)
    readings["2024-04-05":] *= 2.5 if energy else 0.3
    change = SHAPE * np.nan if name == "use" else SHAPE
    assert_allclose(sc.profiles(readings), [SHAPE] * 3 + [change] + [SHAPE] * 2)


def test_one_coarse_day_does_not_coarsen_the_rest():
    readings = meter((240, 30), (24, 60), (240, 30))
    with pytest.warns(sc.SpherecastWarning) as caught:
        days = sc.profiles(readings)
    assert days.dropna().shape == (20, 48)
    assert 'step="60min"' in str(caught[0].message)
    assert_allclose(sc.profiles(readings, step="60min"), [SHAPE] * 21)


@pytest.mark.filterwarnings("ignore:.*partly recorded")
@pytest.mark.parametrize("seed", range(5))
def test_missed_readings_are_no_change_of_resolution(seed):
    readings = meter((24 * 30, 10))
    days = sc.profiles(readings[np.random.default_rng(seed).random(len(readings)) > 0.1]).dropna()
    assert len(days) > 24
    assert_allclose(days, [SHAPE.repeat(2) / 2] * len(days))


def test_a_step_finer_than_the_readings_names_one_that_fits():
    with pytest.raises(sc.InputError, match="finer") as caught:
        sc.profiles(meter((48, 60)), step="15min")
    assert_allclose(sc.profiles(meter((48, 60)), **caught.value.remedies[0]), [SHAPE] * 2)


def test_a_net_meter(run, cases):
    path = cases / "net_meter.csv"
    used = pd.read_csv(path)["Consumed"]
    expected = shares(used.clip(lower=0), 24)
    words = ("read", path, "--profiles", "--columns", "Consumed")
    refusal = run(*words).refusal
    assert refusal.startswith("Line 10 (2024-04-01 08:00")
    assert "--negative zero" in refusal
    assert_allclose(run(*words, "--negative", "zero").table, expected)

    used.index = pd.date_range("2024-04-01", periods=len(used), freq="h")
    with pytest.raises(sc.InputError, match=r"Row 2024-04-01 08:00.*-0\.139") as caught:
        sc.profiles(used)
    with pytest.warns(sc.SpherecastWarning, match=f"Set {(used < 0).sum()} negative"):
        assert_allclose(sc.profiles(used, **caught.value.remedies[0]), expected)


def test_negative_sizes_of_events(run, tmp_path):
    times = [f"2024-01-0{day} {hour}" for day in "123" for hour in ("08:10", "09:00", "17:55")]
    pd.DataFrame({"time": times, "paid": [1, -4, 3] * 3}).to_csv(tmp_path / "t.csv", index=False)
    words = ("read", "t.csv", "--events", "--columns", "paid", "--step", "12h")
    assert "--negative zero" in run(*words).refusal
    assert_allclose(run(*words, "--negative", "zero").table, [[0.25, 0.75]] * 3)
