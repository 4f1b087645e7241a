"""Which columns say when: one of dates, several of their parts, or a count of steps."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from spherecast._base.arguments import Floats
from spherecast._base.cells import Column, RawTable, last_filled
from spherecast._base.errors import InputError
from spherecast._base.messages import use
from spherecast._base.wording import listed, quoted
from spherecast._base.words import plain
from spherecast._files.options import Options
from spherecast._tables.selection import key_names, resolve
from spherecast._tables.vocabulary import COUNTER_NAME
from spherecast._time.date_numbers import as_floats, spell_dates
from spherecast._time.date_text import is_period_of_year
from spherecast._time.dates import Joined, holds_clocks, holds_dates, holds_years
from spherecast._time.names import END_NAME, PERIOD_OF_DAY_NAME, calendar_part, names_time

_PREFIXES = {"month": "M", "week": "W", "quarter": "Q", "doy": "D"}
_MOST = {"month": 13, "week": 53, "quarter": 4, "day": 31, "doy": 366}
_LETTERED_PARTS = (("mm", "month"), ("dd", "day"), ("hh", "hour"), ("mm", "minute"))
_PERIODS_A_DAY = (24, 48, 72, 96, 144, 288)  # from an hour down to five minutes

# These are judgements, not fitted values.
_AS_FINE = 0.6  # A column with this share of the finest one's distinct dates is as fine as it.
_NO_REPEATS = 0.9  # Dates that are distinct on this share of the rows need no time of day.


@dataclass(frozen=True)
class TimeColumn:
    """The dates (or step numbers) gathered into one column, and the columns they came from."""

    column: Column
    sources: list[str]
    counts_steps: bool = False


def find_time(raw: RawTable, options: Options, *, guess: bool) -> TimeColumn | None:
    """The table's time, or None if it has none. Only with `guess` may bare numbers be the time."""
    if options.time is not None and [name.lower() for name in options.time] in ([], ["none"]):
        return None
    taken = key_names(raw.names, options)
    columns = [column for column in raw.columns if column.name not in taken]
    if not guess:
        columns = [
            c for c in columns if holds_dates(c) or names_time(c.name) or calendar_part(c.name)
        ]
    if options.time:
        by_name = dict(zip(raw.names, raw.columns, strict=True))
        columns = [by_name[name] for name in resolve(options.time, raw.names, "time")]
    else:  # an interval is dated by its start
        columns.sort(
            key=lambda column: (
                bool(END_NAME.search(plain(column.name)))
                and (holds_dates(column) or holds_clocks(column))
            )
        )
    found = _dates(columns, named=bool(options.time))
    if found:
        return _with_time_of_day(found, columns, named=bool(options.time))
    return _steps(columns, named=bool(options.time)) if guess else None


def _dates(columns: list[Column], *, named: bool) -> TimeColumn | None:
    whole = [column for column in map(_with_years_carried, columns) if holds_dates(column)]
    for position, column in enumerate(columns):
        timely = named or names_time(column.name) or calendar_part(column.name) is not None
        if (timely or position == 0) and column.name not in (c.name for c in whole):
            spelled = spell_dates(column, named=timely)
            whole += [spelled] if spelled and (timely or not whole) else []
    parts = _from_parts(columns, whole)
    candidates = [
        TimeColumn(c, [c.name]) for c in whole if not parts or c.name not in parts.sources
    ]
    candidates += [parts] if parts else []
    if not candidates:
        return None
    if len(candidates) == 1:
        return candidates[0]
    # The first of the finest: a start before an end, a date before its year or a release date.
    sizes = [len(candidate.column.distinct[1]) for candidate in candidates]
    return next(
        c for c, size in zip(candidates, sizes, strict=True) if size > _AS_FINE * max(sizes)
    )


def _calendar_parts(columns: list[Column]) -> dict[str | None, Column]:
    """The first column named as each part of a date. MM and DD count only straight after a year."""
    parts = {calendar_part(column.name): column for column in reversed(columns)}
    parts = {part: column for part, column in parts.items() if _could_be(part, column)}
    following = columns[columns.index(parts["year"]) + 1 :] if "year" in parts else []
    for column, (letters, part) in zip(following, _LETTERED_PARTS, strict=False):
        if plain(column.name) != letters:
            break
        parts[part] = column
    return parts


def _could_be(part: str | None, column: Column) -> bool:
    """Amounts for Mondays, or by day and by night, have such names too."""
    numbers = as_floats(column) if part in _MOST else None
    if part is None or numbers is None:
        return True
    return bool(
        2 * np.sum((numbers % 1 == 0) & (numbers <= _MOST[part])) > np.isfinite(numbers).sum()
    )


def _from_parts(columns: list[Column], whole: list[Column]) -> TimeColumn | None:
    """A year column with a month, week or quarter column, and perhaps a day."""
    parts = _calendar_parts(columns)
    years = [column for column in whole if holds_years(column)]
    year = next((c for c in years if calendar_part(c.name) == "year"), next(iter(years), None))
    if year is None:
        return None
    others = [column for column in columns if column.name not in (c.name for c in whole)]
    named = [parts[part] for part in _PREFIXES if part in parts and parts[part] in others]
    spelled = [column for column in others if _holds_periods(column)]
    day = parts.get("day")
    if day and "month" in parts and as_floats(day) is not None:
        pieces, prefix = [year, parts["month"], day], ""
    elif named or spelled:
        period = max(named + spelled, key=lambda column: len(column.distinct[1]))
        pieces, prefix = (
            [year, period],
            next((p for part, p in _PREFIXES.items() if parts.get(part) is period), ""),
        )
    else:
        return None
    # A year, or a month of days, is often written only where it changes.
    pieces = [_without_decimals(piece) for piece in pieces]
    texts = [piece.texts[last_filled(piece.texts != "")] for piece in pieces[:-1]]
    last = pieces[-1].texts
    marked = np.array([prefix + text if text.isdecimal() else text for text in last], dtype=object)
    joined = [" ".join(row) for row in zip(*texts, marked, strict=True)]
    cells = np.where(last == "", year.texts, np.array(joined, dtype=object))
    return TimeColumn(Joined("date", cells, year_apart=True), [piece.name for piece in pieces])


def _with_years_carried(column: Column) -> Column:
    """Months or quarters whose year is given only in a heading, or beside the first of them."""
    if not _holds_periods(column):
        return column
    year, cells = "", []
    for text in column.texts:
        if given := re.search(r"\b[12]\d{3}([-/]\d\d(\d\d)?)?\b", text):
            year = given[0]
        cells.append(f"{year} {text}" if year and text and not given else text)
    return Column(column.name, np.array(cells, dtype=object))


def _without_decimals(column: Column) -> Column:
    """2015.0 as 2015."""
    numbers = as_floats(column)
    if numbers is None:
        return column
    return Column(column.name, np.where(np.isnan(numbers), column.cells, numbers.astype(object)))


def _holds_periods(column: Column) -> bool:
    if column.cells.dtype != object:
        return False
    texts = column.sample
    return 2 * sum(map(is_period_of_year, texts)) >= len(texts) > 0


def _with_time_of_day(found: TimeColumn, columns: list[Column], *, named: bool) -> TimeColumn:
    """Join a separate clock, hour or numbered period of the day, if the dates alone repeat."""
    dates = found.column
    if len(dates.distinct[1]) > _NO_REPEATS * len(dates.cells):
        return found
    clock = _clock(columns, found.sources) or _numbered_periods(found, columns, named=named)
    if clock is None:
        return found
    days = [re.sub(r"[T ]00:00(:00(\.0+)?)?$", "", text) for text in dates.texts]
    if any(":" in day for day in days[:100]):
        return found
    filled = np.array(days, dtype=object)[last_filled(dates.texts != "")]
    times = clock.column.texts
    cells = np.where(times == "", dates.texts, filled + " " + times)
    joined = clock.column if isinstance(clock.column, Joined) else Joined("", cells)
    year_apart = isinstance(dates, Joined) and dates.year_apart
    joined = replace(joined, name=dates.name, cells=cells, year_apart=year_apart)
    return TimeColumn(joined, found.sources + clock.sources)


def _numbered_periods(
    found: TimeColumn, columns: list[Column], *, named: bool
) -> TimeColumn | None:
    """A column that counts equal parts of each day, as a power market's 1 to 48 does."""
    days = found.column.distinct[0][last_filled(found.column.texts != "")]
    for column in columns:
        fits = named or PERIOD_OF_DAY_NAME.fullmatch(plain(column.name))
        numbers = as_floats(column) if fits and column.name not in found.sources else None
        if numbers is None or (numbers % 1 > 0).any() or np.fmin.reduce(numbers) not in (0, 1):
            continue
        earlier = numbers - np.fmin.reduce(numbers)
        counts = pd.Series(earlier + 1).groupby(days).transform("max").to_numpy()
        usual = pd.Series(counts).mode().max()
        if usual not in _PERIODS_A_DAY:
            continue
        # The count runs on through a change of the clocks, whose hour the table does not give.
        # A short day at either end may only be unfinished.
        inner = (days != days[0]) & (days != days[-1])
        changed = (counts > usual) | (inner & (counts == usual * 23 / 24))
        clock = _clock_texts(np.where(changed, 0, earlier) * 1440 / usual)
        warning = (
            f"Left out {listed(dict.fromkeys(found.column.texts[changed]), 4)}: "
            f"{quoted(column.name)} does not count {usual:.0f} periods there, as when "
            "the clocks change."
        )
        left_out = changed if changed.any() else None
        return TimeColumn(
            Joined(column.name, clock, warning=warning, left_out=left_out), [column.name]
        )
    return None


def _clock_texts(minutes: Floats) -> NDArray[np.object_]:
    return np.array(
        [f"{m // 60:.0f}:{m % 60:02.0f}" if m == m else "" for m in minutes], dtype=object
    )


def _clock(columns: list[Column], taken: list[str]) -> TimeColumn | None:
    for column in columns:
        if holds_clocks(column):
            return TimeColumn(column, [column.name])
    parts = _calendar_parts(columns)
    hour = parts.get("hour") or next((c for c in columns if plain(c.name) == "time"), None)
    hours = None if hour is None else as_floats(hour)
    if hour is None or hours is None or hour.name in taken:
        return None
    sources, highest = [hour.name], np.fmax.reduce(hours)
    if highest > 25:  # 0930
        minutes = hours // 100 * 60 + hours % 100
    elif highest < 1:  # a spreadsheet's fraction of a day
        minutes = np.rint(hours * 1440)
    else:  # hours 1 to 24 are named by their end
        minutes = 60 * (hours - (highest >= 24 and np.fmin.reduce(hours) >= 1))
    if "minute" in parts and (extra := as_floats(parts["minute"])) is not None:
        minutes, sources = minutes + extra, [*sources, parts["minute"].name]
    return TimeColumn(Column(hour.name, _clock_texts(minutes)), sources)


def _steps(columns: list[Column], *, named: bool) -> TimeColumn | None:
    """A column that counts the rows. One that is named as time must be understood."""
    for position, column in enumerate(columns):
        timely = named or names_time(column.name)
        counter = COUNTER_NAME.fullmatch(plain(column.name)) or calendar_part(column.name)
        numbers = as_floats(column) if timely or counter or position == 0 else None
        if numbers is not None:
            present = numbers[np.isfinite(numbers)]
            steps = np.diff(pd.unique(present))
            steps = -steps if (steps < 0).all() else steps
            in_order = (np.diff(present) >= 0).all() or (np.diff(present) <= 0).all()
            by_one = (
                len(steps) > 1 and (present % 1 == 0).all() and np.median(steps) == 1 <= steps.min()
            )
            from_start = (
                by_one and (steps == 1).all() and present.min() in (0, 1) and len(steps) > 4
            )
            if by_one and (timely or (counter and in_order) or (from_start and in_order)):
                return TimeColumn(Column(column.name, numbers), [column.name], counts_steps=True)
        if timely and column.sample and (named or position == 0 or numbers is None):
            raise InputError(
                f"Cannot read {listed(column.sample[:3])} in column {quoted(column.name)} as "
                "dates. Write them as 2001-01-31.",
                use("to take the rows in order", time="none"),
                use("to name other columns", time=...),
            )
    return None
