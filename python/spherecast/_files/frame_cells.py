"""A pandas frame as cells. Numbers and dates stay typed, and anything else becomes text."""

from collections.abc import Hashable
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import infer_dtype

from spherecast._base.arguments import Floats, is_number
from spherecast._base.cells import EXACT_INTEGERS, Cell, Column, RawTable, text_of
from spherecast._base.errors import InputError
from spherecast._base.messages import Place, use
from spherecast._base.wording import label_text
from spherecast._time.date_numbers import spell_dates


def raw_table_of(
    frame: pd.DataFrame, *, in_file: bool = False, with_index: bool = True
) -> RawTable:
    """The levels of the index, then the columns of `frame` in their order.

    An unnamed index of whole numbers only counts rows, and is left out unless it spells dates.
    With `in_file`, rows are known by their numbers from 1; otherwise by their labels. Without
    `with_index`, they are numbered from 0.
    """
    if holds_floats(frame):  # pandas is slow to hand out columns.
        columns = list(map(Column, names_of(frame), frame.to_numpy().T))
    else:
        columns = _typed_columns(frame)
    # An index is subscripted as an array is, and need not box every date.
    labels: Any = frame.index if with_index else pd.RangeIndex(len(frame))
    lines = np.arange(1, len(frame) + 1) if in_file else labels
    leading = _index_columns(labels) if with_index else []
    return RawTable([*leading, *columns], lines, in_file=in_file)


def holds_floats(frame: pd.DataFrame) -> bool:
    return all(dtype == np.float64 for dtype in frame.dtypes.tolist())


def _typed_columns(frame: pd.DataFrame) -> list[Column]:
    columns = [typed_column(name_of(name), cells) for name, cells in frame.items()]
    if not any(column.cells.dtype.kind == "f" for column in columns):
        # Beside amounts, true and false are flags. Alone, they say which part a row belongs to.
        columns = [
            typed_column(column.name, cells.astype("Float64"))
            if cells.dtype.kind == "b"
            else column
            for column, (_, cells) in zip(columns, frame.items(), strict=True)
        ]
    return columns


def numbers_of(frame: pd.DataFrame) -> Floats:
    """The cells of `frame` as floats. Text is an error, even if it spells a number."""
    for position, dtype in enumerate(frame.dtypes.tolist()):
        if dtype.kind in "fiub":
            continue
        for row, cell in frame.iloc[:, position].dropna().items():
            if not is_number(cell):
                raise InputError(
                    f"holds {cell!r}, which is not a real number. Convert text to numbers.",
                    use("to leave the column out", exclude=name_of(frame.columns[position])),
                    place=Place(row, frame.columns[position]),
                )
        frame = frame.copy(deep=False)
        column = frame.iloc[:, position].astype(object)
        frame.isetitem(position, column.where(column.notna(), np.nan).to_numpy(np.float64))
    return floats_in(frame)


def floats_in(frame: pd.DataFrame) -> Floats:
    """The cells of a `frame` whose columns are known to be numeric."""
    return np.ascontiguousarray(frame.to_numpy(np.float64, na_value=np.nan))


def typed_column(name: str, cells: "pd.Series[Any]") -> Column:
    """Floats or datetimes if every cell is one. Integers too long for a float become text."""
    cells = _natively_typed(cells)
    if isinstance(cells.dtype, pd.CategoricalDtype):
        # Each label is converted once. The code -1, for no value, takes the blank at the end.
        labels = pd.Series(cells.cat.categories)
        column = typed_column(name, labels)
        blank = {"f": np.nan, "M": "NaT"}.get(column.cells.dtype.kind, "")
        padded = np.append(column.cells, np.array([blank], column.cells.dtype))
        return replace(column, cells=padded[cells.cat.codes.to_numpy()])
    if isinstance(cells.dtype, pd.DatetimeTZDtype):
        return Column(name, cells.dt.tz_convert(None).to_numpy(), cells.dtype.tz)
    if cells.dtype.kind == "M":
        return Column(name, cells.to_numpy())
    if cells.dtype.kind in "iuf":
        numbers = cells.to_numpy(dtype=float, na_value=np.nan)
        if cells.dtype.kind == "f" or not (np.abs(numbers) >= EXACT_INTEGERS).any():
            return Column(name, numbers)
    objects = np.where(cells.isna(), "", cells.astype(object).to_numpy())
    if infer_dtype(objects) == "string":
        return Column(name, objects)
    objects = np.array([_cell(cell) for cell in objects], dtype=object)
    filled = objects != ""
    if infer_dtype(objects[filled]) == "floating":
        return Column(name, np.where(filled, objects, np.nan).astype(float))
    return Column(name, objects)


def _natively_typed(cells: "pd.Series[Any]") -> "pd.Series[Any]":
    """Arrow's types as pandas' own, and periods and date objects as datetimes."""
    if isinstance(cells.dtype, pd.ArrowDtype) and cells.dtype.kind not in "iuf":
        cells = cells.array.__arrow_array__().to_pandas()
    if cells.dtype == object and infer_dtype(cells) in ("date", "datetime", "datetime64", "period"):
        with suppress(TypeError, ValueError):  # Several zones or frequencies are read as text.
            cells = cells.infer_objects()
            if cells.dtype == object and infer_dtype(cells) == "date":
                cells = pd.to_datetime(cells)
    return cells.dt.to_timestamp() if isinstance(cells.dtype, pd.PeriodDtype) else cells


def _cell(value: Any) -> Cell:
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        return str(value)
    number: Any = value
    is_long = not isinstance(value, float) and abs(number) >= EXACT_INTEGERS
    return str(value) if is_long else float(value)


def _index_columns(index: "pd.Index[Any]") -> list[Column]:
    columns = []
    for level, name in enumerate(index.names):
        labels = index.get_level_values(level)
        default = "index" if index.nlevels == 1 else f"level_{level}"
        column = typed_column(default if name is None else name_of(name), pd.Series(labels))
        if name is not None or labels.dtype.kind not in "iu" or spell_dates(column, named=False):
            columns.append(replace(column, from_index=True))
    return columns


def name_of(label: Hashable) -> str:
    """A column's label as the text that keywords and messages know it by."""
    return _name_of_text(label) if type(label) is str else _name(label)


def names_of(frame: pd.DataFrame) -> list[str]:
    return list(map(name_of, frame.columns.tolist()))


def _name(label: Hashable) -> str:
    return text_of(" ".join(map(label_text, label if isinstance(label, tuple) else [label])))


# Other labels may be equal and yet differ as text, as 1 and True do.
_name_of_text = lru_cache(maxsize=4096)(_name)
