"""Meter readings: the interval that each covers, and its rate of use."""

import re
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from spherecast._base.arguments import Floats
from spherecast._base.errors import InputError
from spherecast._base.messages import use
from spherecast._base.notes import Notes
from spherecast._base.words import plain
from spherecast._time.day_grid import DAY_SECONDS
from spherecast._time.names import END_NAME

# These are set by judgement; none came from a search. A resolution holds for so many readings and
# seconds, with such a share of its gaps regular. Anything less is an outage.
_STRETCH_READINGS = 6
_STRETCH_SECONDS = 6 * 3600
_STRETCH_REGULAR = 0.75
TOLERANCE = 0.1  # between intervals that count as equal
COARSER = 1 + 2 * TOLERANCE  # the least ratio of two resolutions
_MISSED = 1.5  # intervals: halfway from the next reading to the one after
_EXPONENT_TOLERANCE = 1 / 3  # splits 0 to 1 evenly into power, doubt and energy
_ENERGY_UNIT = re.compile(r"\b[kmg]? ?wh\b")
_POWER_UNIT = re.compile(r"\b[kmg]? ?w\b")


class Readings(NamedTuple):
    """In order of time. A rate is NaN if it is unknown, and comparable with the rest of its day."""

    stamps: pd.DatetimeIndex  # a time within each interval
    rates: Floats
    intervals: Floats  # seconds
    per_second: Floats  # each reading over its interval


def marked_end(stamps: pd.DatetimeIndex, name: str, notes: Notes) -> Literal["start", "end"]:
    """Which end of its interval a timestamp marks, by the span of the data and the time's name."""
    first, last = stamps.min(), stamps.max()
    later = stamps[stamps > first]
    # Whole days that are stamped by their ends run from one step past midnight, to midnight.
    by_span = last == last.normalize() and first - first.normalize() == later.min() - first
    words = plain(name)
    by_name = bool(END_NAME.search(words) or re.search(r"\bend(ing|time)\b", words))
    if by_span and by_name:
        notes.warn(
            "Took each time as the end of its interval, as its column's name suggests.",
            use("if it is the start", reading="start"),
        )
        return "end"
    # Hours that are numbered 1 to 24 by their ends have been dated by their starts already.
    if by_span or (by_name and not re.search(r"\b(hour|hr)\b", words)):
        hint = "the last falls on midnight" if by_span else "its column's name suggests the end"
        notes.warn(
            f"Took each time as the start of its interval, but {hint}.",
            use("if it is the end", reading="end"),
        )
    return "start"


def to_readings(
    stamps: pd.DatetimeIndex, amounts: Floats, reading: str, name: str, notes: Notes
) -> Readings:
    """`amounts` are NaN where blank, and `name` is that of their column."""
    order = stamps.argsort(kind="stable")
    stamps, amounts = stamps[order], amounts[order]
    seconds = (stamps - stamps[0]).total_seconds().to_numpy()
    if not seconds[-1]:
        raise InputError(
            "Every reading has the same timestamp.", use("to name another column", time=...)
        )
    if reading == "end":
        halves = pd.to_timedelta(np.round(500 * _intervals(seconds, ending=True)), unit="ms")
        stamps = stamps - halves
    # Blank rows say nothing of the resolution: hourly readings may sit in quarter-hourly rows.
    known = ~np.isnan(amounts)
    if known.any() and np.ptp(seconds[known]):
        stamps, amounts, seconds = stamps[known], amounts[known], seconds[known]
    intervals = _intervals(seconds, ending=reading == "end")
    elapsed, growth = np.diff(seconds), np.diff(amounts)
    if reading == "cumulative":
        # Over a missed reading or a reset of the meter, what was used when is unknown.
        known = (elapsed > 0) & (elapsed < _MISSED * intervals[:-1]) & (growth >= 0)
        rates = np.divide(growth, elapsed, out=np.full(len(growth), np.nan), where=known)
        return Readings(stamps[:-1], rates, intervals[:-1], rates)
    if elapsed.sum() > DAY_SECONDS and (growth > 0).mean() > 0.5 and not (growth < 0).any():
        notes.warn("The readings only ever rise.", use("for a running total", reading="cumulative"))
    return Readings(
        stamps, _rates(stamps, amounts, intervals, name), intervals, amounts / intervals
    )


def _intervals(seconds: Floats, *, ending: bool) -> Floats:
    """The resolution in force at each of the sorted times."""
    distinct, positions = np.unique(seconds, return_inverse=True)
    gaps = np.diff(distinct)
    usual = np.quantile(gaps, 0.5, method="lower")
    if (~np.isclose(gaps, usual, rtol=TOLERANCE)).sum() >= _STRETCH_READINGS:
        local = _resolutions(pd.Series(gaps))
        if local.max() > COARSER * local.min():
            return local[np.clip(positions - ending, 0, len(local) - 1)]
    return np.full(len(seconds), usual)


def _resolutions(gaps: "pd.Series[float]") -> Floats:
    """The usual gap of the regular stretch that each gap is in or follows; NaN if there is none."""
    # A running median drops missed readings, and keeps a change where it is.
    window = gaps.rolling(2 * _STRETCH_READINGS - 1, min_periods=1, center=True)
    smooth = window.quantile(0.5, interpolation="lower")
    stretch = (smooth.pct_change().abs() > TOLERANCE).cumsum()
    usual = gaps.groupby(stretch).transform("median")
    regular = ((gaps / usual - 1).abs() <= TOLERANCE).groupby(stretch)
    count = regular.transform("sum")
    lasts = (count >= _STRETCH_READINGS) & (count * usual >= _STRETCH_SECONDS)
    return (
        usual.where(lasts & (regular.transform("mean") > _STRETCH_REGULAR))
        .ffill()
        .bfill()
        .to_numpy()
    )


def _rates(stamps: pd.DatetimeIndex, amounts: Floats, intervals: Floats, name: str) -> Floats:
    """Energy grows with the interval and power does not, which matters on the day of a change."""
    changes = np.flatnonzero(np.abs(intervals[1:] / intervals[:-1] - 1) > TOLERANCE) + 1
    if not len(changes):
        return amounts
    clock = stamps.tz_localize(None)
    exponent = _growth_exponent(clock, amounts, intervals, changes)
    if min(abs(exponent - 1), abs(exponent)) < _EXPONENT_TOLERANCE:
        return amounts / intervals if exponent > 0.5 else amounts
    if _ENERGY_UNIT.search(plain(name.lower())):
        return amounts / intervals
    if _POWER_UNIT.search(plain(name.lower())):
        return amounts
    days = clock.normalize()
    mixed = days[changes][days[changes] == days[changes - 1]]
    return np.where(days.isin(mixed), np.nan, amounts)


def _growth_exponent(
    clock: pd.DatetimeIndex, amounts: Floats, intervals: Floats, changes: NDArray[np.intp]
) -> float:
    """The p in reading ~ interval^p, from the same hours of the weeks either side of a change."""
    readings, hours, exponents = pd.Series(amounts), clock.hour, []
    edges, week = [0, *changes, len(clock)], pd.Timedelta(days=7)
    for start, change, stop in zip(edges, edges[1:], edges[2:], strict=False):
        first, last = clock.searchsorted([clock[change] - week, clock[change] + week])
        sides = slice(max(start, first), change), slice(change, min(stop, last))
        means = [readings.iloc[side].groupby(hours[side]).mean() for side in sides]
        before, after = pd.concat(means, axis=1).dropna().sum()
        if before > 0 and after > 0:
            ratio = intervals[change] / intervals[change - 1]
            exponents.append(np.log(after / before) / np.log(ratio))
    return float(np.median(exponents)) if exponents else np.nan
