"""A table with time down its rows, as records: when, labels and values."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from spherecast._base.arguments import Floats
from spherecast._base.cells import Column, Integers, Mask, RawTable, last_filled, matching
from spherecast._base.errors import InputError
from spherecast._base.messages import use
from spherecast._base.notes import Notes
from spherecast._base.wording import listed, quoted
from spherecast._base.words import plain
from spherecast._files.numbers import holds_compass_points, holds_numbers, to_numbers
from spherecast._files.options import Options
from spherecast._tables.directions import calms
from spherecast._tables.selection import Selection, key_names
from spherecast._tables.stray_rows import data_rows
from spherecast._tables.time_columns import TimeColumn
from spherecast._tables.vocabulary import (
    CODE_NAME,
    COUNTER_NAME,
    DIRECTION_NAME,
    PLACE_NAME,
    VALUE_NAME,
)
from spherecast._time.date_numbers import as_floats
from spherecast._time.dates import holds_clocks, holds_dates, to_dates
from spherecast._time.names import calendar_part, names_time


@dataclass(frozen=True)
class Records:
    """Rows in the file's order. `time` is None without dates; it may repeat in a long table."""

    time: "pd.Index[Any] | None"
    labels: Sequence[Column]
    values: pd.DataFrame
    lines: Integers
    compass: Sequence[str] = ()
    time_names: tuple[str, ...] = ()
    in_file: bool = True

    def take(self, rows: Mask) -> "Records":
        if rows.all():
            return self
        return replace(
            self,
            time=None if self.time is None else self.time[rows],
            labels=[label.take(rows) for label in self.labels],
            values=self.values[rows],
            lines=self.lines[rows],
        )


def read_down(
    raw: RawTable, time: TimeColumn | None, selection: Selection, options: Options, notes: Notes
) -> Records:
    sources = time.sources if time else []
    index: pd.Index[Any] | None = None
    if time and time.counts_steps:
        index = pd.Index(time.column.cells, name=time.column.name)
    elif time:
        dates = to_dates(time.column, options.date_order, notes)
        raw, index = raw.take(~dates.coarser), dates.index[~dates.coarser]
        time = (
            replace(time, column=time.column.take(~dates.coarser)) if dates.coarser.any() else time
        )
    raw, index = data_rows(raw, time, index, options, notes)
    if not len(raw.lines):
        raise InputError("The file has a total and no rows of data. Export it again.")
    if time and index is not None and time.counts_steps:
        index = index.astype("int64")
    return records_of(raw, index, sources, selection, options, notes)


def records_of(
    raw: RawTable,
    index: "pd.Index[Any] | None",
    sources: list[str],
    selection: Selection,
    options: Options,
    notes: Notes,
) -> Records:
    """The labels and values among the columns that are not the `sources` of the time."""
    repeats = index is not None and index.has_duplicates
    keys = key_names(raw.names, options)
    others = [c for c in raw.columns if c.name not in sources and c.name not in keys]
    chosen = selection.apply([column.name for column in others], ignoring=sources + keys)
    by_name = {column.name: column for column in raw.columns}
    values, labels, compass = _split(
        [by_name[n] for n in chosen], index, selection.explicit, options, notes
    )
    if selection.explicit:
        labels = _split(others, index, False, options, Notes())[1] if repeats else []
        labels = [label for label in labels if label.name not in chosen + selection.excluded]
    labels = [unmerged(column) if repeats or index is None else column for column in labels]
    labels += [unmerged(by_name[name]) for name in keys]

    rows = rows_where(labels, options, len(raw.lines))
    unused = replace(raw, columns=[c for c in others if c not in values]).take(rows)
    values = [] if options.events and not selection.explicit else values
    raw = replace(raw, columns=values).take(rows)
    numbers = to_numbers(raw, options, notes, compass=compass)
    frame = pd.DataFrame(numbers, columns=raw.names, copy=False)
    if len(raw.columns) > 1:
        # Excluded columns stay until the totals are found: a total still counts them.
        for name, cells in _witnesses(unused, selection.excluded, options).items():
            frame[name] = cells
    elif raw.names and (
        options.kind == "angle" or compass or DIRECTION_NAME.search(plain(raw.names[0]))
    ):
        frame = frame.mask(
            calms(numbers[:, 0], _witnesses(unused, unused.names, options), notes)[:, None]
        )
    return Records(
        None if index is None else index[rows],
        labels if rows.all() else [label.take(rows) for label in labels],
        frame,
        raw.lines,
        compass,
        tuple(sources),
        raw.in_file,
    )


def _witnesses(raw: RawTable, names: Sequence[str], options: Options) -> dict[str, Floats]:
    """Those of the columns in `names` that hold numbers."""
    found = {}
    for column in (column for column in raw.columns if column.name in names):
        with suppress(InputError):
            alone = replace(raw, columns=[column])
            found[column.name] = to_numbers(alone, options, Notes(), compass=())[:, 0]
    return found


def unmerged(label: Column) -> Column:
    """A label that is written only where it changes, repeated on every row."""
    filled = label.texts != ""
    if not filled[0] or filled.mean() > 0.5:
        return label
    return label.take(last_filled(filled))


def rows_where(labels: Sequence[Column], options: Options, length: int) -> Mask:
    """The rows that `where` keeps."""
    rows = np.ones(length, dtype=bool)
    for pattern, value in options.where.items():
        label = next(column for column in labels if matching(pattern, [column.name]))
        present = list(dict.fromkeys(label.texts[rows]))
        wanted = matching(value, present)
        if not wanted:
            raise InputError(
                f"There is no {quoted(value)}: column {quoted(label.name)} has "
                f"{listed(present, 30)}.",
                use("with one of these", where=...),
            )
        rows &= pd.Series(label.texts, dtype=object).isin(wanted).to_numpy()
    return rows


def _split(
    columns: list[Column],
    index: "pd.Index[Any] | None",
    asked_for: bool,
    options: Options,
    notes: Notes,
) -> tuple[list[Column], list[Column], list[str]]:
    """Split columns into values and labels, and name the values that are compass points."""
    repeats = index is not None and index.has_duplicates and not options.freq
    compass = [c for c in columns if c.cells.dtype == object and _is_compass(c, repeats, columns)]
    if asked_for:
        return (
            columns,
            [],
            [c.name for c in columns if c.cells.dtype == object and holds_compass_points(c)],
        )
    clerical = [column for column in columns if _is_clerical(column, columns)]
    if clerical and not options.events:
        notes.warn(f"Left out {listed(c.name for c in clerical)}: dates, times or row numbers.")
    columns = [column for column in columns if column not in clerical]
    values = [c for c in columns if c in compass or holds_numbers(c, options)]
    codes = [
        c for c in values if _is_code(c, index, len(values)) or (repeats and _is_category(c, index))
    ]
    values = [column for column in values if column not in codes] or values
    named = [column for column in values if VALUE_NAME.fullmatch(plain(column.name))]
    labels = [column for column in columns if column not in values]
    if repeats and len(named) == 1:  # the other numbers of such a long table are codes
        values, labels = named, [column for column in columns if column not in named]
    return values, labels, [column.name for column in compass]


def _is_code(column: Column, index: "pd.Index[Any] | None", among: int) -> bool:
    """An identifier, or the fixed position of the place where the values were measured."""
    name = plain(column.name)
    if PLACE_NAME.fullmatch(name):
        return among > 2 and len(column.distinct[1]) == 1
    if not CODE_NAME.fullmatch(name):
        return False
    # "ID" may be Idaho: a code takes no more values than there are rows for a date.
    return index is None or len(column.distinct[1]) <= index.value_counts().max()


def _is_category(column: Column, index: "pd.Index[Any] | None") -> bool:
    """Whether the same few numbers, such as ages, come round equally often on every date."""
    codes, cells = column.distinct
    counts = np.bincount(codes)
    if index is None or len(cells) < 2 or counts.min() < max(3, 0.9 * counts.max()):
        return False
    pairs = pd.unique(index.factorize()[0] * len(cells) + codes)
    return len(pairs) >= 0.9 * len(cells) * index.nunique()


def _is_compass(column: Column, repeats: bool, columns: list[Column]) -> bool:
    """North and South are regions where dates repeat, and a lone E is a remark."""
    if not holds_compass_points(column):
        return False
    if DIRECTION_NAME.search(plain(column.name)) or len(columns) == 1:
        return True
    return not repeats and len(set(column.sample)) > 2


def _is_clerical(column: Column, columns: list[Column]) -> bool:
    """A further date or time, a part of the date, or a row number."""
    if holds_dates(column) or holds_clocks(column):
        return True
    part = calendar_part(column.name)
    if not (part or names_time(column.name) or COUNTER_NAME.fullmatch(plain(column.name))):
        return False
    numbers = as_floats(column)
    if numbers is None or len(numbers) < 2 or len(columns) == 1:
        return False
    steps = np.abs(np.diff(numbers))
    if part:  # mostly still or up by one, which amounts named "day" or "mon" are not
        return bool(np.mean(steps <= 1) >= 0.7 and not (numbers % 1 > 0).any())
    return len(steps) > 2 and bool(np.mean(steps == 1) >= 0.9)
