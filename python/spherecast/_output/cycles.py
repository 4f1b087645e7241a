"""One cycle of a season, laid out by the calendar."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from spherecast._base.arguments import Floats
from spherecast._output.dates import Dates, month_name, weekday_name

_THURSDAY = 3  # 1 January 1970


@dataclass(frozen=True)
class Cycle:
    """The latest rows, in order of their `places` in the cycle. `when` says "in May" of a place."""

    rows: NDArray[np.intp]
    places: Floats
    ticks: list[tuple[float, str]]
    when: Callable[[float], str]


def cycle_of(period: float, length: int, dates: Dates) -> Cycle:
    """For a series of `length` rows."""
    first = max(0, length - math.ceil(period - 0.5))
    spans = None if dates.timeline is None else dates.timeline.spans(first, length)
    layout = None if spans is None else _LAYOUTS.get(dates.season(period))
    if spans is None or layout is None:
        count = length - first
        ticks = [(float(at), str(at + 1)) for at in range(0, count, math.ceil(count / 12))]
        rows, places = np.arange(first, length), np.arange(count, dtype=float)
        return Cycle(rows, places, ticks, lambda at: f"at step {at + 1:.0f}")
    places, ticks, when = layout(spans.starts)
    order = np.argsort(places, kind="stable")
    ticks = [(at, text) for at, text in ticks if math.floor(places.min()) <= at <= places.max()]
    return Cycle(first + order, places[order], ticks, when)


_Layout = tuple[Floats, list[tuple[float, str]], Callable[[float], str]]


def _year(days: Floats) -> _Layout:
    months = np.floor(days).astype("datetime64[D]").astype("datetime64[M]")
    starts, ends = ((months + later).astype("datetime64[D]").astype(float) for later in (0, 1))
    places = months.astype(int) % 12 + (days - starts) / (ends - starts)
    ticks = [(float(month), month_name(month)[:3]) for month in range(12)]
    if len(days) <= 4:
        ticks = [ticks[int(at)] for at in np.sort(places)]
    start = "the quarter from " if len(days) == 4 else ""
    return places, ticks, lambda at: f"in {start}{month_name(int(at))}"


def _week(days: Floats) -> _Layout:
    ticks = [(float(day), weekday_name(day)[:3]) for day in range(7)]
    return (days + _THURSDAY) % 7, ticks, lambda at: f"on {weekday_name(int(at))}s"


def _day(days: Floats) -> _Layout:
    def clock(hours: float) -> str:
        return "{:02}:{:02}".format(*divmod(round(60 * hours), 60))

    ticks = [(float(hour), clock(hour)) for hour in range(0, 24, 3)]
    return np.round(24 * days, 6) % 24, ticks, lambda at: f"at {clock(at)}"


_LAYOUTS = {"yearly": _year, "weekly": _week, "daily": _day}
