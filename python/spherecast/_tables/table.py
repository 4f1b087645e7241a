"""From an array or a frame to numbers on an even time grid."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from spherecast._base.arguments import Floats, floats_of
from spherecast._base.errors import InputError
from spherecast._base.frames import as_frame, date_columns, is_pandas, is_polars, polars_to_pandas
from spherecast._base.messages import use
from spherecast._base.notes import Notes
from spherecast._files.options import frame_options
from spherecast._tables.labels import Labels

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import NDArray

MOST_CELLS_WITH_GAPS = 100_000_000
# What an update does again to new rows that have just the fitted columns.
_VALUE_KEYWORDS = ("na", "missing", "zero_rows", "negative", "cumulative")


@dataclass(frozen=True, eq=False)
class Table:
    """`values`, which may be the caller's array, has a row for each step; NaN if it was skipped.

    `kind` is the one that was given, or that the table showed as it was read.
    """

    values: Floats
    labels: Labels
    kind: str | None = None
    notes: tuple[str, ...] = ()


def table_of(
    data: Any, kind: str | None = None, keywords: Mapping[str, Any] = {}, width: int | None = None
) -> Table:
    """The rows of `data`, in time order. A table that has `width` columns keeps them all."""
    data = as_frame(data)
    whole = width is not None and np.shape(data)[1:] == (width,)
    return _placed(*_unpack(data, kind, keywords, () if whole else None))


def table_after(
    earlier: Labels, rows: int, data: Any, kind: str, keywords: Mapping[str, Any]
) -> Table:
    """`data` as the rows that follow the `rows` that `earlier` describes; its labels cover both."""
    data = _as_rows(as_frame(data), earlier)
    again = earlier.keywords
    given = getattr(data, "columns", earlier.columns)
    if set(given) - {earlier.time_column} <= set(earlier.columns):
        again = {name: again[name] for name in _VALUE_KEYWORDS if name in again}
    table, index = _unpack(data, kind, {**again, **keywords}, earlier.left_out)
    table = _with_columns_of(earlier, table)
    if earlier.timeline is None:
        return replace(_placed(table, index), labels=earlier)
    if index is None:
        index = earlier.timeline.future(len(table.values))
    timeline, positions = earlier.timeline.extend(index)
    values = spread(table.values, positions - rows, len(timeline) - rows)
    return replace(table, values=values, labels=replace(earlier, timeline=timeline))


def spread(values: Floats, positions: NDArray[np.intp], length: int) -> Floats:
    """`length` rows, with row i of `values` at `positions[i]` and NaN elsewhere."""
    if length == len(values) and (positions[1:] > positions[:-1]).all():
        return values
    if length > 2 * len(values) and length * values.shape[1] > MOST_CELLS_WITH_GAPS:
        raise InputError(
            f"Too many gaps: the dates span {length:,} steps, and only {len(values):,} have a row. "
            "Check the first and last dates, or aggregate to a coarser step.",
            use("to choose a stretch", start=..., end=...),
        )
    placed = np.full((length, values.shape[1]), np.nan)
    placed[positions] = values
    return placed


def _placed(table: Table, index: pd.Index | None) -> Table:
    if index is None:
        return table
    from spherecast._time.timeline import Timeline

    timeline, positions = Timeline.infer(index)
    values = spread(table.values, positions, len(timeline))
    return replace(table, values=values, labels=replace(table.labels, timeline=timeline))


def _unpack(
    data: Any, kind: str | None, keywords: Mapping[str, Any], left_out: tuple[str, ...] | None
) -> tuple[Table, pd.Index | None]:
    """The rows as given. Unless it is known what to leave out, the columns' roles are found."""
    if is_pandas(data) or is_polars(data):
        return _unpack_frame(data, kind, keywords, left_out)
    values = floats_of(data, "the data", [1, 2])
    flat = values.ndim == 1
    values = values[:, None] if flat else values
    _require_cells(values.shape)
    labels = Labels("numpy", tuple(range(values.shape[1])), flat)
    if not keywords:
        return Table(values, labels, kind), None
    import pandas as pd

    table = _unpack_frame(pd.DataFrame(values), kind, keywords, left_out or ())[0]
    return replace(table, labels=replace(table.labels, library="numpy", flat=flat)), None


def _unpack_frame(
    data: Any, kind: str | None, keywords: Mapping[str, Any], left_out: tuple[str, ...] | None
) -> tuple[Table, pd.Index]:
    from spherecast._files.frame_cells import name_of
    from spherecast._tables.frame_reader import own_labels, read_frame
    from spherecast._tables.wide import Known

    flat = len(data.shape) == 1
    given = data.to_frame() if flat else data
    frame = polars_to_pandas(given) if is_polars(data) else given
    _require_cells(frame.shape)
    known = Known.of(frame, left_out)
    options, notes = frame_options(keywords, kind or known.kind, frame.columns), Notes()
    wide = read_frame(frame, options, notes, known)
    if wide.question:
        raise InputError(wide.question)
    _require_cells(wide.frame.shape)

    names, index = wide.frame.columns.tolist(), wide.frame.index
    own = own_labels(names, frame)
    labels = Labels(
        "polars" if is_polars(data) else "pandas",
        (data.name,) if flat and own else tuple(own or names),
        flat and own is not None,
        column_names=tuple(frame.columns.names) if own else (None,),
        keywords=options.for_new_rows(),
        left_out=tuple({*wide.left_out, *map(name_of, frame.columns)} - set(names)),
        pivoted=own is None,
    )
    if is_polars(data) and index.name is not None:
        time = str(index.name)
        labels = replace(labels, time_column=time, whole_days=time in date_columns(given))
    values = np.ascontiguousarray(wide.frame.to_numpy())
    return Table(values, labels, wide.kind, tuple(notes.warnings)), index


def _require_cells(shape: tuple[int, ...]) -> None:
    if 0 in shape:
        raise InputError(
            f"Too few rows or columns: the data has shape {shape}. Give a row for each time step."
        )


def _as_rows(data: Any, labels: Labels) -> Any:
    """A one-dimensional `data` for a table of several columns is a single row."""
    if len(labels.columns) == 1:
        return data
    if is_pandas(data):
        return (
            data.to_frame().T
            if data.ndim == 1 and data.index.nlevels == len(labels.column_names)
            else data
        )
    return data if is_polars(data) else np.atleast_2d(floats_of(data, "the new rows", [1, 2]))


def _with_columns_of(fitted: Labels, table: Table) -> Table:
    given = table.labels
    if given.pivoted and set(given.columns) <= set(fitted.columns):
        values = np.full((len(table.values), len(fitted.columns)), np.nan)
        values[:, [fitted.columns.index(name) for name in given.columns]] = table.values
        zero = fitted.keywords.get("missing") == "zero"
        return replace(table, values=np.nan_to_num(values) if zero else values)
    named = "numpy" not in (given.library, fitted.library) and not (given.flat or fitted.flat)
    if len(given.columns) != len(fitted.columns) or (named and given.columns != fitted.columns):
        raise InputError(
            f"The new rows have the columns {list(given.columns)}, and the model was fitted to "
            f"{list(fitted.columns)}. Give the same columns in the same order, or fit again."
        )
    return table
