"""Dates, stretches of time and seasons, in words."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from spherecast._base.wording import counted
from spherecast._time.names import ENGLISH_MONTHS

if TYPE_CHECKING:
    from spherecast._time.timeline import Timeline

YEAR = 365.25  # days
WEEKDAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday"

_UNITS = {"year": YEAR, "month": YEAR / 12, "week": 7, "day": 1, "hour": 1 / 24, "minute": 1 / 1440}
_CYCLES = {
    "hourly": 1 / 24,
    "daily": 1,
    "weekly": 7,
    "fortnightly": 14,
    "monthly": YEAR / 12,
    "quarterly": YEAR / 4,
    "half-yearly": YEAR / 2,
    "yearly": YEAR,
}
_STEPS = {"daily": "day", "business days": "business day", "undated": "row"}
_NAME_TOLERANCE = 0.01  # 52 weeks are a year, and the 24.8 hours of a tide are no day.


def month_name(month: int) -> str:
    """January is 0."""
    return ENGLISH_MONTHS[month % 12]


def weekday_name(day: int) -> str:
    """Monday is 0."""
    return WEEKDAYS.split()[day % 7]


def joined(words: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


@dataclass(frozen=True)
class Dates:
    """The words for one timeline. Without one, rows are only numbered."""

    timeline: Timeline | None

    @cached_property
    def frequency(self) -> str:
        return "undated" if self.timeline is None else self.timeline.frequency

    @cached_property
    def row_days(self) -> float | None:
        """The length of a row; None if it is unknown."""
        spans = None if self.timeline is None else self.timeline.spans(0, 3)
        return _CYCLES.get(self.frequency) if spans is None else spans.length

    def date(self, label: Hashable) -> str:
        """No finer than the rows: "2019", "Mar 2019", "5 Mar 2019" or "5 Mar 2019, 14:00"."""
        if not isinstance(label, date):
            numbered = self.frequency == "undated" and isinstance(label, int | np.integer)
            return f"row {label}" if numbered else str(label)
        days, month = self.row_days or 1, f"{month_name(label.month - 1)[:3]} {label.year}"
        if days >= 365 and (label.month, label.day) in ((1, 1), (12, 31)):
            return str(label.year)
        if days >= 28 and "week" not in self.frequency and "day" not in self.frequency:
            return month
        if days >= 1 or not isinstance(label, datetime):
            return f"{label.day} {month}"
        clock = label.time().isoformat("minutes" if days > 0.99 * _UNITS["minute"] else "auto")
        return f"{label.day} {month}, {clock}"

    def day(self, label: Hashable) -> str:
        """As `date`, with the weekday if the rows are days."""
        if isinstance(label, date) and self.row_days == 1:
            return f"{weekday_name(label.weekday())[:3]} {self.date(label)}"
        return self.date(label)

    @property
    def step(self) -> str:
        """What one row is called."""
        plain = self.frequency.removesuffix("ly") if self.frequency in _CYCLES else "step"
        return _STEPS.get(self.frequency, plain)

    def steps(self, count: int) -> str:
        """Such as "12 months"."""
        return counted(count, self.step)

    def cycle_days(self, period: float) -> float | None:
        """The time from a row to the one `period` later, across any closed days."""
        rows = np.arange(math.ceil(2 * period) + 1)
        spans = None if self.timeline is None else self.timeline.spans(0, len(rows))
        if spans is None:
            return self.row_days and self.row_days * period
        first = rows[: math.ceil(period)]
        return float(np.median(np.interp(first + period, rows, spans.starts) - spans.starts[first]))

    def season(self, period: float) -> str:
        """An adjective: "weekly", "12.4-hour" or "12-row"."""
        days = self.cycle_days(period)
        if days is None:
            return f"{period:.6g}-row"
        for name, length in _CYCLES.items():
            if abs(days / length - 1) < _NAME_TOLERANCE:
                return name
        # The row's own unit if the cycle is a few of them, and otherwise the largest that fits.
        units = [unit for unit, length in _UNITS.items() if days > 1.99 * length]
        unit = self.step if self.step in units[:3] and period < 100 else next(iter(units), None)
        return f"{days / _UNITS[unit]:.3g}-{unit}" if unit else f"{days * 86400:.3g}-second"

    def seasons(self, periods: Sequence[float]) -> str:
        """Such as "weekly and yearly seasons"."""
        if not periods:
            return "no season"
        return f"{joined([self.season(p) for p in periods])} season{'s' * (len(periods) > 1)}"
