"""From cells or a frame to a table of predictors: floats and categories, indexed by time."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from spherecast._base.cells import Column, Mask, RawTable
from spherecast._base.errors import InputError
from spherecast._base.frames import is_polars, polars_to_pandas
from spherecast._base.notes import Notes
from spherecast._base.number_text import is_missing
from spherecast._base.wording import counted, listed
from spherecast._files.column_names import with_unique_names
from spherecast._files.frame_cells import names_of, raw_table_of
from spherecast._files.numbers import holds_numbers, to_numbers
from spherecast._files.options import Options
from spherecast._tables.frame_reader import time_as_index
from spherecast._tables.labels import column_index
from spherecast._tables.records import rows_where, unmerged
from spherecast._tables.selection import key_names, resolve
from spherecast._tables.time_columns import find_time
from spherecast._time.dates import to_dates

_FLAGS = {"true": 1.0, "false": 0.0, "yes": 1.0, "no": 0.0, "": np.nan}


def in_pandas(table: Any) -> pd.DataFrame:
    """A pandas or polars frame or series as a pandas frame."""
    if len(table.shape) == 1:
        table = table.to_frame(table.name if table.name not in (None, "") else "predictor")
    return polars_to_pandas(table) if is_polars(table) else table


def cells_of(frame: pd.DataFrame, options: Options) -> tuple[RawTable, "pd.Index[Any] | None"]:
    """The cells of `frame` but for its time, and that time if it has one."""
    indexed = time_as_index(frame) if options.time is None else frame
    index = indexed.index
    numbered = index.name is None and index.dtype.kind == "i"
    if options.time is None and not numbered and index.nlevels == 1 and index.dtype.kind != "O":
        return _cells(indexed, options, with_index=False), index
    raw, time = without_time(_cells(frame, options), options)
    return raw, frame.index if time is None and index.nlevels == 1 and not numbered else time


def without_time(raw: RawTable, options: Options) -> tuple[RawTable, "pd.Index[Any] | None"]:
    time = find_time(raw, options, guess=True)
    if time is None:
        return raw, None
    rest = replace(raw, columns=[c for c in raw.columns if c.name not in time.sources])
    if time.counts_steps:
        return rest, pd.Index(time.column.cells, name=time.column.name)
    return rest, to_dates(time.column, options.date_order, Notes()).index


def predictor_table(
    raw: RawTable,
    time: "pd.Index[Any] | None",
    names: Sequence[str],
    options: Options,
    notes: Notes,
    categories: Collection[str] = (),
) -> pd.DataFrame:
    """The columns `names`, after those of any ids, with one row for each time and series."""
    by_name = {column.name: column for column in raw.columns}
    keys = [unmerged(by_name[name]) for name in key_names(raw.names, options)]
    rows = rows_where(keys, options, len(raw.lines))
    rows &= True if time is None else np.asarray(time.notna())
    raw, ids = raw.take(rows), resolve(options.id, raw.names, "id")
    columns = {name: unmerged(by_name[name]).texts[rows] for name in ids}
    taken = {column.name: column for column in raw.columns}
    for name in names:
        own = replace(raw, columns=[taken[name]])
        columns[name] = _typed(own, options, notes, name in categories)
    time = time if time is None or rows.all() else time[rows]
    if columns and all(cells.dtype.kind == "f" for cells in columns.values()):
        # pandas takes one array several times faster than it gathers columns.
        values = np.array(list(columns.values())).T
        table = pd.DataFrame(values, time, column_index(tuple(columns)), copy=False)
    else:
        table = pd.DataFrame(columns) if time is None else pd.DataFrame(columns).set_axis(time)
    if time is None or options.freq or (not ids and time.is_unique):
        return table
    labels = [c for c in raw.columns if c.name not in ids and not holds_numbers(c, options)]
    return _one_row_each(table, ids, labels, notes)


def future_rows(raw: RawTable, time: "pd.Index[Any] | None", options: Options) -> Mask:
    """The rows of `raw`, which has no predictors, that come after their series' last value."""
    keys = key_names(raw.names, options)
    filled = np.zeros(len(raw.lines), dtype=bool)
    for column in raw.columns:
        if column.name not in keys and holds_numbers(column, options):
            filled |= ~_are_missing(column, options)
    ranks = pd.Series(np.arange(len(filled)) if time is None else pd.factorize(time, sort=True)[0])
    chosen = resolve([*options.id, *options.where], raw.names, "id")
    series: list[Any] = [np.zeros(len(ranks))]
    series += [unmerged(column).texts for column in raw.columns if column.name in chosen]
    return np.asarray(ranks > ranks.where(filled).groupby(series).transform("max"))


def categorical_names(frame: pd.DataFrame) -> list[str]:
    types = zip(names_of(frame), frame.dtypes.tolist(), strict=True)
    return [name for name, dtype in types if isinstance(dtype, pd.CategoricalDtype)]


def _cells(frame: pd.DataFrame, options: Options, *, with_index: bool = True) -> RawTable:
    return with_unique_names(raw_table_of(frame, with_index=with_index), options)


def _are_missing(column: Column, options: Options) -> Mask:
    if column.cells.dtype.kind == "f":
        return np.asarray(np.isnan(column.cells))
    codes, texts = pd.factorize(column.texts)
    return np.array([is_missing(text) or text in options.na for text in texts], dtype=bool)[codes]


def _typed(raw: RawTable, options: Options, notes: Notes, is_category: bool) -> Any:
    (column,) = raw.columns
    if column.cells.dtype.kind == "M":
        raise InputError(f"The predictor {listed(raw.names)} holds dates. Leave it out.")
    if not is_category and (column.cells.dtype.kind == "f" or holds_numbers(column, options)):
        return to_numbers(raw, options, notes, compass=())[:, 0]
    # "None" is a fine name for a category, so only a blank is a gap.
    texts = pd.Series(column.texts, dtype=object).replace(dict.fromkeys(["NA", *options.na], ""))
    if not is_category and texts.str.lower().isin(list(_FLAGS)).all():
        return texts.str.lower().map(_FLAGS).to_numpy(float)
    return pd.Categorical(texts, categories=[text for text in texts.unique() if text])


def _one_row_each(
    table: pd.DataFrame, ids: list[str], labels: list[Column], notes: Notes
) -> pd.DataFrame:
    """In a long table, a predictor that differs between the parts becomes one for each part."""
    slots = pd.MultiIndex.from_arrays([table.index, *(table[name] for name in ids)]).factorize()[0]
    firsts = ~pd.Series(slots).duplicated().to_numpy()
    if firsts.all():
        return table
    unique = (c for c in labels if not pd.MultiIndex.from_arrays([slots, c.texts]).has_duplicates)
    key = next(unique, None)
    columns: dict[str, Any] = {}
    for name, cells in table.reset_index(drop=True).items():
        grouped = cells.groupby(slots)
        if key is not None and name == key.name:
            continue
        if grouped.nunique().max() <= 1:
            columns[str(name)] = grouped.first()
        elif key is not None:
            for label, own in cells.set_axis(slots).groupby(key.texts, sort=False):
                columns[f"{name} {label}"] = own
        else:
            is_number = cells.dtype.kind == "f"
            columns[str(name)] = grouped.mean() if is_number else grouped.first()
            notes.warn(
                f"Took the {'mean' if is_number else 'first'} of the predictor {listed([name])} "
                f"where its dates repeat, in {counted(int((~firsts).sum()), 'row')}."
            )
    return pd.DataFrame(columns, index=range(firsts.sum())).set_axis(table.index[firsts])
