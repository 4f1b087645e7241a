"""Axes with round numbers, dates or names on them."""

import math
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from spherecast._base.arguments import Floats
from spherecast._output.dates import YEAR, month_name
from spherecast._output.pictures.chart import Axis, short
from spherecast._time.calendars import since_1970
from spherecast._time.day_grid import DAY_SECONDS

_PADDING = 0.05
_PREFIXES = ((1e12, "T"), (1e9, "B"), (1e6, "M"), (1e3, "k"))
_CLOCK_STEPS = (1, 5, 15, 60, 300, 900, 1800, 3600, 10_800, 21_600, 43_200)  # seconds
_DAY_STEPS = (1, 2, 7, 14)
_MONTH_STEPS = (1, 2, 3, 6)
_NAME_LENGTHS = (18, 28, 40)  # The first that tells the names apart is used.
_FIRST_MONDAY = 4  # days since 1970


def round_step(least: float) -> float:
    """The first of 1, 2, 5, 10, 20 and so on that is at least this."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * times for times in (1, 2, 5, 10) if power * times >= least)


def multiples(step: float, low: float, high: float) -> Floats:
    return step * np.arange(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1.0)


def padded(*values: Any) -> tuple[float, float]:
    """Limits that hold all these numbers. Values that never go below 0 get no room there."""
    known = np.concatenate([np.ravel(each) for each in values])
    known = known[np.isfinite(known)]
    low, high = (float(known.min()), float(known.max())) if len(known) else (0.0, 1.0)
    size = max(abs(low), abs(high))
    room = _PADDING * (high - low if high - low > 1e-11 * size else size or 1)
    return (max(0, low - room) if low >= 0 else low - room), high + room


def number_axis(
    low: float,
    high: float,
    sign: str = "",
    *,
    step: float | None = None,
    shown: Callable[[float], float] = float,
    title: str = "",
) -> Axis:
    """`shown` turns a place into the number that is written there."""
    step = step or round_step((high - low) / 5.5)
    decimals = max(0, -math.floor(math.log10(step) + 1e-9))
    scale, prefix = next(((s, p) for s, p in _PREFIXES if min(high / 10, 10 * step) >= s), (1, ""))
    decimals += step < scale > 1

    def label(at: float) -> str:
        value = round(shown(at) / scale, decimals) + 0.0
        return f"{value:,.{decimals}f}{prefix * bool(at)}{sign}"

    return Axis(low, high, [(at, label(at)) for at in multiples(step, low, high)], title)


def count_axis(low: float, high: float, title: str = "", most: int = 12) -> Axis:
    """Whole numbers, without separators, since they may be years."""
    step = round_step(max(1, (high - low) / most))
    return Axis(low, high, [(at, f"{at:.0f}") for at in multiples(step, low, high)], title)


def name_axis(names: Sequence[Hashable], most: int, room: float = 0.5) -> Axis:
    """Whole numbers are positions in `names`, of which up to `most` are written."""
    count = len(names)
    least = math.ceil(count / most)
    step = next((s for s in range(least, 2 * least) if count % s == 0), least)
    for letters in _NAME_LENGTHS:
        ticks = [(float(at), short(names[at], letters)) for at in range(0, count, step)]
        if len({text for _, text in ticks}) == len(ticks):
            break
    return Axis(-room, count - 1 + room, ticks)


def time_axis(index: pd.Index, most: int = 8) -> tuple[Floats, Axis]:
    """The place of each row, and an axis from the first to the last with up to `most` ticks."""
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp()
    elif index.inferred_type == "date":
        index = pd.DatetimeIndex(index)
    if isinstance(index, pd.DatetimeIndex):
        x = since_1970(index.tz_localize(None), "D")
        if x[-1] - x[0] >= 2 / DAY_SECONDS:
            ticks = _date_ticks(
                x[0], x[-1], max((x[-1] - x[0]) / most, 0.9 * np.median(np.diff(x)))
            )
            return x, Axis(x[0], x[-1], ticks, is_dates=True)
    elif index.dtype.kind in "iuf" and index.is_monotonic_increasing and index[-1] - index[0] >= 2:
        x = index.to_numpy(float)
        return x, count_axis(x[0], x[-1], most=most)
    return np.arange(len(index), dtype=float), name_axis(list(index), most // 2 + 1)


def _date_ticks(low: float, high: float, least: float) -> list[tuple[float, str]]:
    """At round times that are at least `least` days apart."""
    if seconds := next((s for s in _CLOCK_STEPS if s >= least * DAY_SECONDS), None):
        places = multiples(seconds, low * DAY_SECONDS, high * DAY_SECONDS)
        clocks = [
            str(np.datetime64(int(at), "s"))[-8:][: 8 if seconds < 60 else 5] for at in places
        ]
        return [
            (at, _day(at) if at % 1 == 0 else clock)
            for at, clock in zip(places / DAY_SECONDS, clocks, strict=True)
        ]
    if days := next((d for d in _DAY_STEPS if d >= least), None):
        places = _FIRST_MONDAY + multiples(days, low - _FIRST_MONDAY, high - _FIRST_MONDAY)
        return [(at, _day(at)) for at in places]
    step = next((m for m in _MONTH_STEPS if m * YEAR / 12 >= least), None)
    step = step or 12 * round(round_step(max(1, least / YEAR)))
    months = multiples(step, 12 * (1970 + low / YEAR) - 1, 12 * (1970 + high / YEAR) + 1).astype(
        int
    )
    starts = (months - 12 * 1970).astype("datetime64[M]").astype("datetime64[D]").astype(float)
    inside = (low <= starts) & (starts <= high)
    starts, months = starts[inside], months[inside]
    # Within one year, the first tick's is enough, and the others have more room.
    is_brief = high - low < YEAR
    texts = [
        month_name(month)[:3] + f" {month // 12}" * bool(not is_brief or i == 0 or month % 12 == 0)
        if step < 12
        else str(month // 12)
        for i, month in enumerate(months)
    ]
    return list(zip(starts, texts, strict=True))


def _day(days: float) -> str:
    month, day = str(np.datetime64(int(days), "D"))[-5:].split("-")
    return f"{int(day)} {month_name(int(month) - 1)[:3]}"
