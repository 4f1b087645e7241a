"""From an array or a frame to numbers on an even time grid."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from spherecast._base.arguments import Floats, floats_of, is_number
from spherecast._base.errors import InputError
from spherecast._base.frames import date_columns, is_pandas, is_polars, polars_to_pandas
from spherecast._base.wording import label_text
from spherecast._tables.labels import Labels
from spherecast._time.names import surely_names_time

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import NDArray

MOST_CELLS_WITH_GAPS = 100_000_000


@dataclass(frozen=True, eq=False)
class Table:
    """`values`, which may be the caller's array, has a row for each step; NaN if it was skipped."""

    values: Floats
    labels: Labels


def table_of(data: Any) -> Table:
    """The rows of `data`, in time order."""
    values, labels, index = _unpack(data)
    if index is None:
        return Table(values, labels)
    from spherecast._time.timeline import Timeline

    timeline, positions = Timeline.infer(index)
    return Table(spread(values, positions, len(timeline)), replace(labels, timeline=timeline))


def table_after(labels: Labels, rows: int, data: Any) -> Table:
    """`data` as the rows that follow the `rows` that `labels` describe; its labels cover both."""
    data = _as_rows(data, labels)
    values, given, index = _unpack(data)
    _require_same_columns(given, labels)
    if labels.timeline is None:
        return Table(values if index is None else table_of(data).values, labels)
    if index is None:
        index = labels.timeline.future(len(values))
    timeline, positions = labels.timeline.extend(index)
    placed = spread(values, positions - rows, len(timeline) - rows)
    return Table(placed, replace(labels, timeline=timeline))


def spread(values: Floats, positions: NDArray[np.intp], length: int) -> Floats:
    """`length` rows, with row i of `values` at `positions[i]` and NaN elsewhere."""
    if length == len(values) and (positions[1:] > positions[:-1]).all():
        return values
    if length > 2 * len(values) and length * values.shape[1] > MOST_CELLS_WITH_GAPS:
        raise InputError(
            f"Too many gaps: the dates span {length:,} steps, and only {len(values):,} have a row. "
            "Check the first and last dates, or aggregate to a coarser step."
        )
    placed = np.full((length, values.shape[1]), np.nan)
    placed[positions] = values
    return placed


def _unpack(data: Any) -> tuple[Floats, Labels, pd.Index | None]:
    if not (is_pandas(data) or is_polars(data)):
        values = floats_of(data, "the data", [1, 2])
        flat = values.ndim == 1
        values = values[:, None] if flat else values
        return _filled(values), Labels("numpy", tuple(range(values.shape[1])), flat), None

    flat = len(data.shape) == 1
    frame = data.to_frame() if flat else data
    if is_polars(data):
        days = date_columns(frame)
        frame = polars_to_pandas(frame)
        frame = frame if flat else time_as_index(frame)
        time = None if frame.index.name is None else str(frame.index.name)
        labels = Labels("polars", tuple(frame), flat, time_column=time, whole_days=time in days)
    else:
        frame = frame if flat else time_as_index(frame)
        columns = (data.name,) if flat else tuple(frame.columns.tolist())
        labels = Labels("pandas", columns, flat, column_names=tuple(frame.columns.names))
    return _filled(numbers_of(frame)), labels, frame.index


def _filled(values: Floats) -> Floats:
    if values.size == 0:
        raise InputError(
            f"Too few rows or columns: the data has shape {values.shape}. "
            "Give a row for each time step."
        )
    return values


def time_as_index(frame: pd.DataFrame) -> pd.DataFrame:
    """Move a column of dates to the index, if that holds only row numbers."""
    import pandas as pd

    if frame.index.name is not None or frame.index.dtype.kind != "i" or frame.shape[1] < 2:
        return frame
    dated = [
        name
        for name, dtype in frame.dtypes.items()
        if dtype.kind == "M" or isinstance(dtype, pd.PeriodDtype)
    ]
    if not dated and surely_names_time(str(frame.columns[0])):
        dated = [frame.columns[0]]
    return frame.set_index(dated[0]) if len(dated) == 1 else frame


def numbers_of(frame: pd.DataFrame) -> Floats:
    """The cells of `frame` as floats. Text is an error, even if it spells a number."""
    for position, dtype in enumerate(frame.dtypes):
        if dtype.kind in "fiub":
            continue
        for row, cell in frame.iloc[:, position].dropna().items():
            if not is_number(cell):
                raise InputError(
                    f"Row {label_text(row)}, column {frame.columns[position]!r} holds {cell!r}, "
                    "which is not a real number. Convert text to numbers, make a column of dates "
                    "the index, or leave the column out."
                )
        frame = frame.copy(deep=False)
        column = frame.iloc[:, position].astype(object)
        frame.isetitem(position, column.where(column.notna(), np.nan).to_numpy(np.float64))
    return np.ascontiguousarray(frame.to_numpy(np.float64, na_value=np.nan))


def _as_rows(data: Any, labels: Labels) -> Any:
    """A one-dimensional `data` for a table of several columns is a single row."""
    if len(labels.columns) == 1:
        return data
    if is_pandas(data):
        return data.to_frame().T if data.ndim == 1 else data
    return data if is_polars(data) else np.atleast_2d(floats_of(data, "the new rows", [1, 2]))


def _require_same_columns(given: Labels, fitted: Labels) -> None:
    named = "numpy" not in (given.library, fitted.library) and not (given.flat or fitted.flat)
    if len(given.columns) != len(fitted.columns) or (named and given.columns != fitted.columns):
        raise InputError(
            f"The new rows have the columns {list(given.columns)}, and the model was fitted to "
            f"{list(fitted.columns)}. Give the same columns in the same order, or fit again."
        )
