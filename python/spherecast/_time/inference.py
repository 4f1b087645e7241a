"""Finding the calendar that ascending, distinct values lie on."""

from collections.abc import Iterator
from datetime import tzinfo
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from spherecast._base.cells import Mask
from spherecast._time.calendars import (
    BUSINESS_DAYS,
    PER_DAY,
    Calendar,
    Cycle,
    Integers,
    Local,
    Monthly,
    all_of,
    first_days,
    months_of,
    wall_clock,
)

# These three are judgements, not fitted values; tests/time tries them on random gaps.

# Any dates lie on a fine enough grid. It is their calendar only if this share of them are
# neighbours on it, so one stray date cannot turn hours into half hours with every other missing.
_NEIGHBOUR_SHARE = 0.25

# Opening days or hours are a habit once they have held this long, and this fully.
_HABIT_CYCLES = 4
_HABIT_FILL = 0.8

# Two rows a month fall in half as many months, and one in as many: this is halfway.
_MONTHS_PER_ROW = 0.75
_MINUTES_A_DAY = 1440  # A week of finer steps would list too many offsets.


class Match(NamedTuple):
    """A calendar, each value's tick on it, and which values lie on it."""

    calendar: Calendar
    ticks: Integers
    on_calendar: Mask

    @property
    def span(self) -> int:
        return int(self.ticks[-1]) - int(self.ticks[0]) + 1

    @property
    def plausible(self) -> bool:
        steps = self.ticks[1:] - self.ticks[:-1]
        return bool(np.count_nonzero(steps == 1) >= _NEIGHBOUR_SHARE * len(steps))

    @property
    def holds(self) -> bool:
        distinct = self.ticks[1:] > self.ticks[:-1]
        return all_of(self.on_calendar) and all_of(distinct) and self.plausible


def find_calendar(values: Integers, unit: str | None, zone: tzinfo | None) -> Match:
    """The calendar of two or more `values`; if none holds, the one that most of them lie on.

    `unit` is None for values that are not dates, which can only have a fixed step.
    """
    if unit is None:
        return _match(_fixed_step(values), values)
    if zone is None:
        return _first_to_hold(_candidates(values, PER_DAY[unit]), values)

    elapsed = _match(_fixed_step(values), values)
    gapless = elapsed.holds and elapsed.span == len(values)
    if gapless and int(values[1]) - int(values[0]) < PER_DAY[unit]:
        return elapsed
    shown = np.unique(wall_clock(values, zone, unit))
    if len(shown) < len(values):  # Both passes of a repeated hour are there.
        return elapsed
    candidates = (Local(wall, zone, unit) for wall in _candidates(shown, PER_DAY[unit]))
    local = _first_to_hold(candidates, values)
    if not elapsed.holds:
        return local if local.holds else max(local, elapsed, key=_rows_explained)
    return local if local.holds and _follows_the_clock(local, elapsed, unit) else elapsed


def stated_calendar(index: pd.DatetimeIndex) -> Calendar | None:
    """The calendar of a `freq` that dates alone may not show: business days and hours, or 24h."""
    freq: Any = index.freq
    per_day = PER_DAY[index.unit]
    if isinstance(freq, pd.offsets.Hour) and freq.n % 24 == 0:
        step = abs(freq.n) // 24 * per_day
        return Cycle(step, (int(index.asi8[0]) % step,))
    if not isinstance(freq, pd.offsets.BusinessDay | pd.offsets.BusinessHour):
        return None
    # Holidays are gaps in the week, so that its days stay in phase.
    settings = {
        key: value for key, value in freq.kwds.items() if key not in ("holidays", "calendar")
    }
    if calendar := freq.kwds.get("calendar"):
        settings["weekmask"] = calendar.weekmask.tolist()
    weeks, start = abs(freq.n), index.min().tz_localize(None)
    every, dates = type(freq)(weeks, **settings), [start]
    while (following := dates[-1] + every) < start + pd.Timedelta(weeks=weeks):
        dates.append(following)
    values = pd.DatetimeIndex(dates).as_unit(index.unit).asi8
    cycle = _fixed_step(np.append(values, values[0] + 7 * weeks * per_day))
    if cycle.length * len(values) != 7 * weeks * per_day:
        cycle = Cycle(7 * weeks * per_day, tuple(np.sort(values % (7 * weeks * per_day)).tolist()))
    return cycle if index.tz is None else Local(cycle, index.tz, index.unit)


def _follows_the_clock(local: Match, elapsed: Match, unit: str) -> bool:
    """Whether to prefer local time where elapsed time fits as well."""
    assert isinstance(local.calendar, Local)
    wall = local.calendar.wall
    if isinstance(wall, Monthly) or wall.length >= PER_DAY[unit]:
        return True
    return wall.length > PER_DAY[unit] // 24 and local.span < elapsed.span


def _match(calendar: Calendar, values: Integers) -> Match:
    return Match(calendar, *calendar.place(values))


def _rows_explained(match: Match) -> tuple[bool, int]:
    return match.plausible, int(np.count_nonzero(match.on_calendar))


def _first_to_hold(candidates: Iterator[Calendar], values: Integers) -> Match:
    failures = []
    for calendar in candidates:
        match = _match(calendar, values)
        if match.holds:
            return match
        failures.append(match)
    return max(failures, key=_rows_explained)


def _candidates(values: Integers, per_day: int) -> Iterator[Cycle | Monthly]:
    """Calendars worth trying, the likeliest reading first."""
    days, times = np.divmod(values, per_day)
    if days[-1] - days[0] < 7 * len(days):
        yield from _cycles(values, days, times, per_day)
        return

    months = months_of(days)
    day_numbers = days - first_days(months) + 1
    time = _commonest(times)
    distinct = months if all_of(months[1:] > months[:-1]) else np.unique(months)
    step, phase = _stride(distinct) if len(distinct) > 1 else (1, 0)

    def monthly(rule: str, *chosen: int) -> Monthly:
        return Monthly(per_day, step, phase, rule, chosen or (1,), time)

    usual_day = _commonest(day_numbers)
    if usual_day >= 28:
        yield monthly("day", 31)
        yield monthly("day", int(day_numbers.max()))
    yield monthly("day", usual_day)
    yield from _cycles(values, days, times, per_day)
    yield monthly("last business day")
    yield monthly("first business day")
    yield monthly("middle")
    if 14 <= usual_day <= 16:
        yield monthly("about", usual_day)
    for weeks in (_commonest((day_numbers - 1) // 7), 4):
        yield monthly("weekday", 7 * weeks + _commonest(days % 7))
    if step == 1 and len(distinct) < _MONTHS_PER_ROW * len(values):
        for chosen in ((1, 15), (1, 16), (15, 31), (1, 11, 21), (10, 20, 31)):
            yield monthly("day", *chosen)


def _cycles(values: Integers, days: Integers, times: Integers, per_day: int) -> Iterator[Cycle]:
    """A fixed step, after the opening days and hours that would explain its gaps."""
    fixed = _fixed_step(values)
    whole = int(values[-1]) - int(values[0]) == fixed.length * (len(values) - 1)
    if not whole and fixed.length < 7 * per_day:
        open_days = np.unique(days)
        weekdays = _open_weekdays(open_days)
        hours = _habit(times, len(open_days))
        if (
            hours is None
            and per_day % fixed.length == 0
            and per_day // fixed.length <= _MINUTES_A_DAY
        ):
            hours = np.arange(fixed.offsets[0], per_day, fixed.length)
        if hours is not None and weekdays is not None:
            offsets = weekdays[:, np.newaxis] * per_day + hours
            yield Cycle(7 * per_day, tuple(offsets.ravel().tolist()))
        elif hours is not None and len(hours) > 1 and len(hours) * fixed.length != per_day:
            yield Cycle(per_day, tuple(hours.tolist()))
    yield fixed


def _open_weekdays(days: Integers) -> Integers | None:
    """The days of the week that the series keeps to, or None if it uses them all."""
    weekdays = days % 7
    mondays = (days + 3) // 7
    habit = _habit(weekdays, len(np.unique(mondays)))
    if habit is not None:
        return habit if len(habit) < 7 else None
    spans_a_weekend = mondays[-1] > mondays[0]
    if spans_a_weekend and np.isin(weekdays, BUSINESS_DAYS).all():
        return np.array(BUSINESS_DAYS)
    return None


def _habit(slots: Integers, cycles: int) -> Integers | None:
    """The distinct `slots`, if nearly every one of the `cycles` has them all."""
    used, counts = np.unique(slots, return_counts=True)
    full = counts.mean() >= _HABIT_FILL * cycles and 2 * counts.min() > cycles
    return used if cycles >= _HABIT_CYCLES and full else None


def _fixed_step(values: Integers) -> Cycle:
    step, phase = _stride(values)
    return Cycle(step, (phase,))


def _stride(values: Integers) -> tuple[int, int]:
    """The step between values, and their usual remainder on division by it."""
    steps = values[1:] - values[:-1]
    if all_of(steps == steps[0]) and steps[0] > 0:
        return int(steps[0]), int(values[0] % steps[0])
    steps[steps < 0] = np.iinfo(np.int64).max  # Nanoseconds wrap around after 292 years.
    step = int(steps.min())
    if np.count_nonzero(steps == step) < _NEIGHBOUR_SHARE * len(steps):
        step = _commonest(steps)
    return step, _commonest(values % step)


def _commonest(values: Integers) -> int:
    if all_of(values == values[0]):
        return int(values[0])
    distinct, counts = np.unique(values, return_counts=True)
    return int(distinct[counts.argmax()])
