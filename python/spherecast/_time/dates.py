"""A column as dates, with one convention for all its cells."""

import re
from dataclasses import dataclass
from datetime import UTC, timedelta, timezone

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from spherecast._base.arguments import Floats
from spherecast._base.cells import Column, Mask, text_of
from spherecast._base.errors import InputError
from spherecast._base.notes import Notes
from spherecast._base.wording import counted, quoted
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

_ISO = re.compile(r"[12]\d{3}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|\+00:00)?)?")


@dataclass(frozen=True)
class Dates:
    """A date for each row, NaT where there is none. `coarser` marks years among months and such."""

    index: pd.DatetimeIndex
    coarser: Mask


def holds_dates(column: Column) -> bool:
    """Whether most filled cells are dates, and not merely numbers."""
    if column.cells.dtype != object:
        return bool(column.cells.dtype.kind == "M")
    texts = [text for text in column.sample if any(map(str.isdigit, text))]
    spelled = [text for text in texts if is_spelled_date(text)]
    if 8 * len(spelled) <= len(texts):
        return _are_fiscal_years(texts)
    return 2 * sum(map(is_date, texts)) > len(texts) or _are_fiscal_years(texts)


def holds_clocks(column: Column) -> bool:
    return column.cells.dtype == object and 2 * sum(map(is_clock, column.sample)) > len(
        column.sample
    )


def to_dates(column: Column, date_order: str | None, notes: Notes) -> Dates:
    """Read every cell of `column`, or ask which of day and month comes first."""
    index = _typed_or_iso(column)
    if index is not None:
        return Dates(index.as_unit("us"), np.zeros(len(index), dtype=bool))
    codes, cells = column.distinct
    texts, clocks = zip(*(split_clock(text_of(cell)) for cell in cells), strict=True)
    day_codes, distinct = pd.factorize(np.array(texts, dtype=object))
    days = _days(distinct.tolist(), date_order, notes)
    starts = _starts(days)[day_codes]
    grains = np.array([day.grain if day else -1 for day in days])[day_codes]
    coarser = _coarser(grains[codes], notes)
    index = _with_clocks(starts, clocks)[codes]
    return Dates(pd.DatetimeIndex(index.where(~coarser)), coarser)


def _typed_or_iso(column: Column) -> pd.DatetimeIndex | None:
    """The fast way, for columns that need no judgement."""
    if column.cells.dtype.kind == "M":
        index = pd.DatetimeIndex(column.cells)
        return index.tz_localize(UTC).tz_convert(column.zone) if column.zone else index
    if len(column.cells) < 1000 or not all(map(_ISO.fullmatch, column.sample)):
        return None
    try:
        lengths = set(map(len, column.cells))
        index = pd.DatetimeIndex(pd.to_datetime(column.cells, format="ISO8601"))
    except (ValueError, TypeError, FutureWarning):
        return None
    return index if len(lengths - {0}) == 1 else None


def _are_fiscal_years(texts: list[str]) -> bool:
    """2001/02, 2002/03 and so on, which singly would pass for months."""
    spans = [
        m for text in set(texts) if (m := re.fullmatch(r"(?:fy ?)?(\d{4})[-/](\d\d)", text, re.I))
    ]
    return len(spans) > 1 and all((int(m[1]) + 1) % 100 == int(m[2]) for m in spans)


def _days(texts: list[str], date_order: str | None, notes: Notes) -> list[Day | None]:
    if _are_fiscal_years(texts):
        notes.tell("Dated each split year, such as 2001/02, by 1 January of its first year.")
        texts = [re.sub(r"(?<=\d{4})[-/]\d\d$", "", text) for text in texts]
    orders = [date_order] if date_order else ORDERS
    readings = {order: [parse_day(text, order) for text in texts] for order in orders}
    fewest = min(days.count(None) for days in readings.values())
    rivals: dict[str, list[Day | None]] = {}
    for order, days in readings.items():
        if days.count(None) == fewest and days not in rivals.values():
            rivals[order] = days
    order = next(iter(rivals))
    if any(day and day.grain is Grain.WEEK for day in rivals[order]):
        order = max(rivals, key=lambda order: _evenness(rivals[order]))
        calendar = (
            "US (MMWR) weeks, by their Sunday"
            if order == US_WEEKS
            else "ISO weeks, by their Monday"
        )
        notes.tell(f"Dated the weeks as {calendar}.")
    elif len(rivals) > 1:
        order = _settled(texts, rivals, notes)
    _check_years_given(texts, rivals[order])
    return rivals[order]


def _starts(days: list[Day | None]) -> NDArray[np.datetime64]:
    return np.array([day.start if day else None for day in days], dtype="datetime64[D]")


def _evenness(days: list[Day | None]) -> float:
    """The part of its span that a reading fills at its usual step; less where dates collide."""
    found = [day for day in days if day]
    starts = np.unique([day.start.toordinal() for day in found])
    if len(starts) < 2:
        return 1.0
    steps = np.diff(starts)
    return min(1.0, float(np.median(steps) / steps.mean())) - (len(found) - len(starts)) / len(
        found
    )


def _settled(texts: list[str], rivals: dict[str, list[Day | None]], notes: Notes) -> str:
    """The only order that gives an evenly spaced series, or the order that the spelling implies."""
    first, second = list(rivals.values())[:2]
    position = next(
        i for i, pair in enumerate(zip(first, second, strict=True)) if len(set(pair)) > 1
    )
    example = texts[position]
    meanings = {order: day.start for order, days in rivals.items() if (day := days[position])}
    evenness = {order: _evenness(days) for order, days in rivals.items()}
    likely = [order for order in meanings if evenness[order] > 0.5 * max(evenness.values())]
    if "dmy" in likely and re.search(r"[a-z]|\.", example):
        likely = ["dmy"]
    elif len(likely) != 1 or evenness[likely[0]] < 0.6:
        choices = ", or ".join(f"--date-order {order} for {day}" for order, day in meanings.items())
        raise InputError(
            f"The date {quoted(example)} could have its day or its month first. Use {choices}."
        )
    notes.tell(
        f"Read the date {quoted(example)} as {meanings[likely[0]]}; --date-order changes that."
    )
    return likely[0]


def _check_years_given(texts: list[str], days: list[Day | None]) -> None:
    """21-Apr, 21-May are months of 2021, but 21-Apr, 22-Apr, ..., 1-May are days with no year."""
    short = [
        (text, day.start)
        for text, day in zip(texts, days, strict=True)
        if day and day.grain is Grain.MONTH and not re.search(r"\d{4}", text)
    ]
    months = np.array([start.month for _, start in short])
    could_be_days = len(short) > 2 and all(1 <= start.year % 100 <= 31 for _, start in short)
    if could_be_days and np.mean(np.diff(months) == 0) > 0.5:
        raise InputError(
            f"Dates such as {quoted(short[0][0])} seem to be days without a year. "
            "Save them with four-digit years, or read the rows in order with --time none."
        )


def _coarser(grains: NDArray[np.int_], notes: Notes) -> Mask:
    """Rows for years or quarters that stand among a majority of finer ones."""
    dated = grains[grains >= 0]
    if not len(dated):
        return grains >= 0
    usual = Grain(int(np.bincount(dated).argmax()))
    coarser: Mask = grains > max(usual, Grain.MONTH)
    if coarser.any():
        notes.warn(
            f"Left out {counted(coarser.sum(), 'total')} for longer periods than the "
            f"{usual.name.lower()}."
        )
    return coarser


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
        raise InputError("Some times have a UTC offset and some have none. Write them all alike.")
    if np.ptp(offsets[dated]) == 0:
        return local.tz_localize(timezone(timedelta(seconds=offsets[dated][0])))
    if np.ptp(seconds[dated]) == 0:  # one row a day: the offset only follows summer time
        return local
    return pd.DatetimeIndex(local - _durations(np.nan_to_num(offsets))).tz_localize(UTC)


def _durations(seconds: Floats) -> NDArray[np.timedelta64]:
    return np.rint(seconds * 1e6).astype("int64").astype("timedelta64[us]")
