"""The date parser: a column as dates, with one convention for all its cells.

Files, frames, row labels and the ends of a stretch of dates are all read here.
"""

import re
from dataclasses import dataclass, replace
from datetime import UTC, timedelta, timezone

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from spherecast._base.arguments import Floats
from spherecast._base.cells import Column, Integers, Mask, text_of
from spherecast._base.errors import InputError
from spherecast._base.messages import use
from spherecast._base.notes import Notes
from spherecast._base.wording import counted, label_text, quoted
from spherecast._time.date_text import (
    ORDERS,
    US_WEEKS,
    Clock,
    Day,
    Grain,
    is_clock,
    is_date,
    is_spelled_date,
    parse_day,
    split_clock,
)
from spherecast._time.names import calendar_part
from spherecast._time.years import in_calendar_years, read_days, with_whole_years

_ISO = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|\+00:00)?)?")
_MAYBE_FISCAL = re.compile(r"fy|^\d{4}\W*[a-z]{3,}$|^[a-z]{3,}\W*\d{4}$")  # or such as 2020 Apr

# These are judgements, not fitted values.
# Years may outnumber the dates spelled out among them: one in this many marks a column of dates.
_SPELLED_ONE_IN = 8
# An order of day and month is taken unasked if it fills this much of its span, and its rival
# less than half as much. Business days fill 0.7; months misread as days fill 0.03.
_EVEN_ENOUGH = 0.6
_RIVAL_EVENNESS = 0.5


class AmbiguousDatesError(InputError):
    """Labels that read as dates in more than one way."""


@dataclass(frozen=True)
class Dates:
    """A date for each row, NaT where there is none.

    `coarser` marks the rows that a note has left out: years among months, and parts of a week.
    `grain` is the period that most rows name.
    """

    index: pd.DatetimeIndex
    coarser: Mask
    grain: Grain = Grain.DAY
    offsets_differ: bool = False


@dataclass(frozen=True, eq=False)
class Joined(Column):
    """Dates put together from several columns.

    A year that stood apart may be a fiscal one. `warning` accounts for the rows `left_out`.
    """

    year_apart: bool = False
    warning: str = ""
    left_out: Mask | None = None

    def take(self, rows: Mask | Integers) -> "Joined":
        left_out = None if self.left_out is None else self.left_out[rows]
        return replace(self, cells=self.cells[rows], left_out=left_out)


def holds_dates(column: Column) -> bool:
    """Whether most filled cells are dates, and not merely numbers."""
    if column.cells.dtype != object:
        return bool(column.cells.dtype.kind == "M")
    given = [text.lower() for text in column.sample if any(map(str.isdigit, text))]
    texts, split = with_whole_years(given, named=_names_years(column))
    spelled = split or _SPELLED_ONE_IN * sum(map(is_spelled_date, texts)) > len(texts)
    return spelled and 2 * sum(map(is_date, texts)) > len(texts)


def holds_years(column: Column) -> bool:
    """Whether most filled cells are years: 2019, 2019/20 or FY20."""
    texts, _ = with_whole_years([t.lower() for t in column.sample], named=_names_years(column))
    days = [parse_day(re.sub(r"\.0+$", "", text), "ymd") for text in texts]
    return 2 * sum(day is not None and day.grain is Grain.YEAR for day in days) > len(days)


def holds_iso_dates(column: Column) -> bool:
    """Whether the cells are such as 2001-01-31 08:00, in any year from 1 to 9999."""
    return bool(column.sample) and all(map(_ISO.fullmatch, column.sample))


def _names_years(column: Column) -> bool:
    return _has_year_apart(column) or calendar_part(column.name) == "year"


def _has_year_apart(column: Column) -> bool:
    return isinstance(column, Joined) and column.year_apart


def holds_clocks(column: Column) -> bool:
    is_text = column.cells.dtype == object
    return is_text and 2 * sum(map(is_clock, column.sample)) > len(column.sample)


def to_dates(column: Column, date_order: str | None, notes: Notes) -> Dates:
    """Read every cell of `column`, or ask which of day and month comes first."""
    index = _typed_or_iso(column)
    if index is not None:
        dates = Dates(index.as_unit("us"), np.zeros(len(index), dtype=bool))
    else:
        dates = _read_cells(column, date_order, notes)
    if isinstance(column, Joined) and column.left_out is not None:
        notes.warn(column.warning)
        left_out = dates.coarser | column.left_out
        return replace(
            dates, index=pd.DatetimeIndex(dates.index.where(~left_out)), coarser=left_out
        )
    return dates


def _typed_or_iso(column: Column) -> pd.DatetimeIndex | None:
    """The fast way, for columns that need no judgement."""
    if column.cells.dtype.kind == "M":
        index = pd.DatetimeIndex(column.cells)
        return index.tz_localize(UTC).tz_convert(column.zone) if column.zone else index
    if not holds_iso_dates(column):
        return None
    try:
        if len(set(map(len, column.cells)) - {0}) == 1:
            return pd.DatetimeIndex(pd.to_datetime(column.cells, format="ISO8601"))
    except (ValueError, TypeError, FutureWarning):
        pass
    return None


def _read_cells(column: Column, date_order: str | None, notes: Notes) -> Dates:
    codes, cells = column.distinct
    day_texts, clocks = zip(*(split_clock(text_of(cell)) for cell in cells), strict=True)
    day_codes, distinct = pd.factorize(np.array(day_texts, dtype=object))
    rows = day_codes[codes]
    texts, split = with_whole_years(distinct.tolist(), named=_names_years(column))
    if split or _has_year_apart(column) or any(map(_MAYBE_FISCAL.search, texts)):
        texts = in_calendar_years(texts, rows, split, notes)
    days = _days(texts, date_order, "mmwr" in column.name.lower(), notes)

    grains = np.array([day.grain if day else -1 for day in days])[rows]
    usual = Grain(int(np.bincount(grains[grains >= 0], minlength=1).argmax()))
    totals = grains > max(usual, Grain.MONTH)
    if totals.any():
        notes.warn(
            f"Left out {counted(totals.sum(), 'total')} for longer periods than the "
            f"{usual.name.lower()}."
        )
    part_weeks = np.array([bool(day and day.part_week) for day in days])[rows]
    if part_weeks.any():
        notes.warn(
            f"Left out {counted(part_weeks.sum(), 'row')} for the odd days at the turn of a year, "
            f"such as {quoted(column.texts[part_weeks.argmax()])}: that year has no such week."
        )
    left_out = totals | part_weeks
    index = _with_clocks(_starts(days)[day_codes], clocks)[codes]
    offsets = {clock.offset for clock in clocks if clock}
    return Dates(pd.DatetimeIndex(index.where(~left_out)), left_out, usual, len(offsets) > 1)


def _days(
    texts: list[str], date_order: str | None, us_weeks: bool, notes: Notes
) -> list[Day | None]:
    orders = [date_order] if date_order else ORDERS
    readings = {order: read_days(texts, order) for order in orders}
    fewest = min(days.count(None) for days in readings.values())
    rivals: dict[str, list[Day | None]] = {}
    for order, days in readings.items():
        if days.count(None) == fewest and days not in rivals.values():
            rivals[order] = days
    order = next(iter(rivals))
    if any(day and day.grain is Grain.WEEK for day in rivals[order]):
        order = max(rivals, key=lambda o: (*_fit_of_weeks(rivals[o]), us_weeks and o == US_WEEKS))
        calendar = (
            "US (MMWR) weeks, by their Sunday"
            if order == US_WEEKS
            else "ISO weeks, by their Monday"
        )
        notes.tell(f"Dated the weeks as {calendar}.")
    elif len(rivals) > 1:
        order = _settled(texts, rivals, notes)
    _check_years_given(texts, rivals[order])
    if years := [day.start.year for day in rivals[order] if day and day.short_year]:
        span = " to ".join(map(str, sorted({min(years), max(years)})))
        notes.tell(f"Read the two-digit years as {span}.")
    return rivals[order]


def _fit_of_weeks(days: list[Day | None]) -> tuple[int, float]:
    """Larger for the calendar that has every week named, and then for the one without gaps."""
    return -sum(day.part_week for day in days if day), _evenness(days)


def _starts(days: list[Day | None]) -> NDArray[np.datetime64]:
    return np.array([day.start if day else None for day in days], dtype="datetime64[D]")


def _evenness(days: list[Day | None]) -> float:
    """The part of its span that a reading fills at its usual step; less where dates collide."""
    found = [day for day in days if day]
    starts = np.unique([day.start.toordinal() for day in found])
    if len(starts) < 2:
        return 1.0
    steps = np.diff(starts)
    collisions = (len(found) - len(starts)) / len(found)
    return min(1.0, float(np.median(steps) / steps.mean())) - collisions


def _settled(texts: list[str], rivals: dict[str, list[Day | None]], notes: Notes) -> str:
    """The only order that gives an evenly spaced series, or the order that the spelling implies."""
    first, second = list(rivals.values())[:2]
    position = next(
        i for i, pair in enumerate(zip(first, second, strict=True)) if len(set(pair)) > 1
    )
    example = texts[position]
    meanings = {order: day.start for order, days in rivals.items() if (day := days[position])}
    evenness = {order: _evenness(days) for order, days in rivals.items()}
    likely = [
        order for order in meanings if evenness[order] > _RIVAL_EVENNESS * max(evenness.values())
    ]
    if "dmy" in likely and re.search(r"[a-z]|\.", example):
        likely = ["dmy"]
    elif len(likely) != 1 or evenness[likely[0]] < _EVEN_ENOUGH:
        raise AmbiguousDatesError(
            f"The date {quoted(example)} could have its day or its month first.",
            *(use(f"for {day}", date_order=order) for order, day in meanings.items()),
        )
    notes.tell(
        f"Read the date {quoted(example)} as {meanings[likely[0]]}.",
        *(use(f"for {d}", date_order=order) for order, d in meanings.items() if order != likely[0]),
    )
    return likely[0]


def _check_years_given(texts: list[str], days: list[Day | None]) -> None:
    """21-Apr, 21-May are months of 2021, but 21-Apr, 22-Apr, ..., 1-May are days with no year."""
    short = [
        (text, day.start)
        for text, day in zip(texts, days, strict=True)
        if day and day.grain is Grain.MONTH and day.short_year
    ]
    months = np.array([start.month for _, start in short])
    could_be_days = len(short) > 2 and all(1 <= start.year % 100 <= 31 for _, start in short)
    if could_be_days and np.mean(np.diff(months) == 0) > 0.5:
        raise AmbiguousDatesError(
            f"Dates such as {quoted(short[0][0])} seem to be days without a year. "
            "Write them with four-digit years.",
            use("to take the rows in order", time="none"),
        )


def _with_clocks(
    starts: NDArray[np.datetime64], clocks: tuple[Clock | None, ...]
) -> pd.DatetimeIndex:
    seconds = np.array([clock.seconds if clock else 0.0 for clock in clocks])
    local = pd.DatetimeIndex(starts.astype("datetime64[us]") + _durations(seconds))
    dated = ~np.isnat(starts)
    offsets = np.array([clock.offset if clock else None for clock in clocks], dtype=float)
    if np.isnan(offsets[dated]).all():
        return local
    if np.isnan(offsets[dated]).any():
        bare = label_text(local[int(np.argmax(dated & np.isnan(offsets)))])
        raise InputError(f"{bare} has no UTC offset, and other times have. Write them all alike.")
    if np.ptp(offsets[dated]) == 0:
        return local.tz_localize(timezone(timedelta(seconds=offsets[dated][0])))
    if np.ptp(seconds[dated]) == 0:  # one row a day: the offset only follows summer time
        return local
    return pd.DatetimeIndex(local - _durations(np.nan_to_num(offsets))).tz_localize(UTC)


def _durations(seconds: Floats) -> NDArray[np.timedelta64]:
    return np.rint(seconds * 1e6).astype("int64").astype("timedelta64[us]")
