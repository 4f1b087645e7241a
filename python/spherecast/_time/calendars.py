"""Calendars: rules that number the dates of a regular series.

A *value* is a label as an integer: a count of time units since 1970, or a plain number. A *tick*
is a value's number on a calendar, so neighbouring rows are one tick apart.
"""

from dataclasses import dataclass, field
from datetime import tzinfo
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from spherecast._base.arguments import Floats
from spherecast._base.cells import Mask

Integers: TypeAlias = NDArray[np.int64]

PER_DAY = {"s": 86_400, "ms": 86_400 * 10**3, "us": 86_400 * 10**6, "ns": 86_400 * 10**9}
BUSINESS_DAYS = (0, 1, 4, 5, 6)  # Day 0, 1 January 1970, was a Thursday.
MONTH_RULES = ("day", "first business day", "last business day", "middle", "about", "weekday")
_WANDER_DAYS = 2  # The middle of a month, however it is rounded, is the 14th to the 16th.
_HOLIDAY_DAYS = 4  # A holiday moves a business day at most over Easter's long weekend.


def all_of(mask: Mask) -> bool:
    """Several times faster than `mask.all()` on a series of ordinary length."""
    return bool(np.count_nonzero(mask) == len(mask))


def months_of(days: Integers) -> Integers:
    """The month, counted from January 1970, of each day."""
    return days.view("M8[D]").astype("M8[M]").view(np.int64)


def first_days(months: Integers) -> Integers:
    """The day on which each month starts."""
    return months.view("M8[M]").astype("M8[D]").view(np.int64)


def wall_clock(instants: Integers, zone: tzinfo, unit: str) -> Integers:
    """What the clocks of `zone` show at each instant."""
    dates = pd.DatetimeIndex(instants.view(f"M8[{unit}]"), tz="UTC").tz_convert(zone)
    return dates.tz_localize(None).to_numpy().view(np.int64)


def first_pass(clock: pd.DatetimeIndex, zone: tzinfo | None) -> pd.DatetimeIndex:
    """When the clocks of `zone` first show each time, or else have just skipped it."""
    return clock.tz_localize(zone, np.ones(len(clock), dtype=bool), "shift_forward")


def since_1970(dates: "pd.Index[Any]", unit: Literal["D", "s"]) -> Floats:
    """The days or seconds to each date: in UTC, if they have a time zone."""
    if getattr(dates, "tz", None) is not None:
        dates = pd.DatetimeIndex(dates).tz_convert(None)
    return np.asarray((dates.to_numpy() - np.datetime64(0, "s")) / np.timedelta64(1, unit))


def _multiply_add(counts: Integers, size: int, rest: Integers | int) -> Integers:
    """`counts * size + rest` for `rest` below `size`, raising where NumPy would wrap around."""
    if len(counts) and (max(int(counts.max()), -int(counts.min())) + 1) * size >= 2**63:
        raise OverflowError
    return counts * size + rest


@dataclass(frozen=True)
class Cycle:
    """The same ascending `offsets` in every stretch of `length`.

    One offset makes a fixed step; five in a week make business days.
    """

    length: int
    offsets: tuple[int, ...]
    strict = True  # Whether a value on the calendar must equal that of its tick.

    def values(self, ticks: Integers) -> Integers:
        if len(self.offsets) == 1:
            return _multiply_add(ticks, self.length, self.offsets[0])
        cycles, slots = np.divmod(ticks, len(self.offsets))
        return _multiply_add(cycles, self.length, np.array(self.offsets)[slots])

    def place(self, values: Integers) -> tuple[Integers, Mask]:
        """The tick at or before each value, and whether the value lies on it."""
        cycles, rest = np.divmod(values, self.length)
        if len(self.offsets) == 1:
            return cycles - (rest < self.offsets[0]), rest == self.offsets[0]
        offsets = np.array(self.offsets)
        slots = offsets.searchsorted(rest, side="right") - 1
        return cycles * len(offsets) + slots, offsets[slots] == rest


@dataclass(frozen=True)
class Monthly:
    """Dates chosen by `rule` in every `step`-th month, at one `time` of day.

    Under the rules "day" and "about", `days` are days of the month, and 31 is always the last.
    Under "weekday" it holds 7 * (whole weeks into the month) + (the day's number modulo 7).
    """

    per_day: int
    step: int
    phase: int
    rule: str
    days: tuple[int, ...]
    time: int

    @property
    def strict(self) -> bool:
        return self.rule in ("day", "middle", "weekday")

    def values(self, ticks: Integers) -> Integers:
        count = len(self.days)
        months = ticks // count * self.step + self.phase
        if self.days == (1,) and self.rule == "day":
            return _multiply_add(first_days(months), self.per_day, self.time)
        first, following = first_days(months), first_days(months + 1)
        if self.rule == "middle":
            return _multiply_add(first + following, self.per_day // 2, 0)
        if self.rule == "first business day":
            days = np.busday_offset(first.view("M8[D]"), 0, "forward").view(np.int64)
        elif self.rule == "last business day":
            days = np.busday_offset((following - 1).view("M8[D]"), 0, "backward").view(np.int64)
        elif self.rule == "weekday":
            weeks, weekday = divmod(self.days[0], 7)
            days = first + (weekday - first) % 7 + 7 * weeks
            days = np.where(days < following, days, days - 7)
        else:
            days = np.minimum(first + np.array(self.days)[ticks % count], following) - 1
        return _multiply_add(days, self.per_day, self.time)

    def place(self, values: Integers) -> tuple[Integers, Mask]:
        """The tick of each value's month, and whether the value counts as lying on it."""
        days = values // self.per_day
        months = months_of(days)
        ticks = (months - self.phase) // self.step * len(self.days)
        if len(self.days) > 1:
            earlier = np.array(self.days[:-1]).searchsorted(days - first_days(months) + 1)
            ticks = ticks + earlier
        if self.strict:
            return ticks, values == self.values(ticks)
        distance = np.abs(values - self.values(ticks))
        if self.rule == "about":
            return ticks, distance <= _WANDER_DAYS * self.per_day
        return ticks, (distance <= _HOLIDAY_DAYS * self.per_day) & np.is_busday(days.view("M8[D]"))


@dataclass(frozen=True)
class Local:
    """A calendar kept by the clocks of a time zone, so that a day may last 23 or 25 hours."""

    wall: Cycle | Monthly
    zone: tzinfo = field(hash=False)  # dateutil's zones have no hash.
    unit: str
    strict = False

    def values(self, ticks: Integers) -> Integers:
        dates = pd.DatetimeIndex(self.wall.values(ticks).view(f"M8[{self.unit}]"))
        return first_pass(dates, self.zone).tz_convert(None).to_numpy().view(np.int64)

    def place(self, values: Integers) -> tuple[Integers, Mask]:
        """The tick of each instant, and whether it lies on it."""
        ticks, on_calendar = self.wall.place(wall_clock(values, self.zone, self.unit))
        off = ~on_calendar
        if off.any():  # Where the clocks skip midnight, that day starts at one.
            on_calendar[off] = self.values(ticks[off]) == values[off]
        return ticks, on_calendar


Calendar: TypeAlias = Cycle | Monthly | Local
COUNTING = Cycle(1, (0,))
