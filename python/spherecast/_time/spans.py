"""The stretch of time that each row covers, in days since 1970."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spherecast._base.arguments import Floats
from spherecast._time.calendars import (
    PER_DAY,
    Calendar,
    Cycle,
    Integers,
    Local,
    Monthly,
    first_days,
    months_of,
    wall_clock,
)
from spherecast._time.labels import Style

_SHORTEST_MONTH = 28


class Spans(NamedTuple):
    starts: Floats
    ends: Floats

    @property
    def middles(self) -> Floats:
        return (self.starts + self.ends) / 2

    @property
    def length(self) -> float:
        """Of a usual row."""
        lengths = np.sort(self.ends - self.starts)  # np.median takes several times as long.
        return float(lengths[len(lengths) // 2] + lengths[(len(lengths) - 1) // 2]) / 2


def spans_of(style: Style, calendar: Calendar, ticks: Integers, universal: bool) -> Spans:
    """On the local clock, or with `universal` in UTC. A date starts its row, or names its month."""
    per_day = PER_DAY[style.unit]
    rule = calendar.wall if isinstance(calendar, Local) else calendar
    values = (calendar if universal else rule).values(ticks)
    if style.zone is not None and rule is calendar and not universal:
        values = wall_clock(values, style.zone, style.unit)
    if isinstance(rule, Cycle):
        step = min(b - a for a, b in pairwise([*rule.offsets, rule.offsets[0] + rule.length]))
        starts = values // per_day if step % per_day == 0 and not universal else values / per_day
        return Spans(starts.astype(float), (starts + step / per_day).astype(float))
    if len(rule.days) > 1:
        following = rule.values(ticks + 1)
        return Spans((values // per_day).astype(float), (following // per_day).astype(float))
    return spans_of_months(_first_months(rule, values // per_day), rule.step)


def spans_of_months(first: Integers, count: int) -> Spans:
    """`count` months from each of the months `first`, counted from January 1970."""
    return Spans(first_days(first).astype(float), first_days(first + count).astype(float))


def _first_months(rule: Monthly, days: Integers) -> Integers:
    """A quarter or a year that is dated at the end of a month ends there."""
    at_end = rule.rule == "last business day" or (
        rule.rule in ("day", "about") and rule.days[0] >= _SHORTEST_MONTH
    )
    return months_of(days) - (rule.step - 1) * at_end
