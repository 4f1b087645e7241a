"""Recognising pandas and polars objects, and converting between them.

Neither library is imported until a caller has passed one of its objects.
"""

from __future__ import annotations

import sys
from collections.abc import Collection, Hashable, Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    import pandas as pd


def is_pandas(data: object) -> bool:
    return _is_from("pandas", data)


def is_polars(data: object) -> bool:
    return _is_from("polars", data)


def as_frame(data: Any) -> Any:
    """An Arrow table as a pandas frame, and anything else as it is."""
    arrow = sys.modules.get("pyarrow")
    is_arrow = arrow is not None and isinstance(data, arrow.Table | arrow.RecordBatch)
    return data.to_pandas() if is_arrow else data


def _is_from(library: str, data: object) -> bool:
    module = sys.modules.get(library)
    return module is not None and isinstance(data, module.DataFrame | module.Series)


def polars_to_pandas(frame: Any) -> pd.DataFrame:
    """A polars frame as a pandas one, without pyarrow. Dates become datetime64."""
    import pandas as pd

    columns = {}
    for column in frame.get_columns():
        has_no_array = str(column.dtype).endswith("Int128")
        values = pd.Series(column.to_list() if has_no_array else column.to_numpy())
        if zone := getattr(column.dtype, "time_zone", None):
            values = values.dt.tz_localize("UTC").dt.tz_convert(zone)
        columns[column.name] = values
    return pd.DataFrame(columns)


def pandas_to_polars(frame: pd.DataFrame, dates: Collection[Hashable] = ()) -> Any:
    """A pandas frame, less its index, as a polars one. The columns in `dates` hold whole days."""
    import polars as pl

    columns = []
    for name, values in frame.items():
        zone = getattr(values.dtype, "tz", None)
        array = (values.dt.tz_convert(None) if zone else values).to_numpy()
        if array.dtype.kind in "mM" and np.datetime_data(array.dtype)[0] == "s":
            array = array.astype(f"{array.dtype.kind}8[ms]")  # polars has no seconds.
        if array.dtype.kind == "O":
            cells = values.astype(object).where(values.notna(), None)
            column = pl.Series(str(name), cells.tolist(), strict=False)
        else:
            column = pl.Series(str(name), array)
        if zone:
            column = column.dt.replace_time_zone("UTC").dt.convert_time_zone(str(zone))
        columns.append(column.cast(pl.Date) if name in dates else column)
    return pl.DataFrame(columns)


def date_columns(frame: Any) -> tuple[str, ...]:
    """The columns of a polars frame that hold whole days."""
    import polars as pl

    return tuple(name for name, dtype in frame.schema.items() if dtype == pl.Date)


def labelled_like(result: Any, sources: Iterable[Any]) -> Any:
    """A row-by-row `result` with the labels of the first source frame that has its rows."""
    for source in sources:
        if not (is_pandas(source) or is_polars(source)) or len(source.shape) != 2:
            continue
        if result.shape == source.shape:
            return with_columns_of(source, result, getattr(source, "index", None))
        if result.shape == source.shape[:1] and is_pandas(source):
            return sys.modules["pandas"].Series(result, index=source.index)
    return result


def with_columns_of(source: Any, values: Any, index: Any = None) -> Any:
    """`values` (k x d) as a frame with the columns of `source`, if that is a frame."""
    if is_pandas(source):
        return sys.modules["pandas"].DataFrame(values, index=index, columns=source.columns)
    if is_polars(source):
        return sys.modules["polars"].DataFrame(values, schema=source.columns, orient="row")
    return values


def in_column_order(data: Any, columns: Collection[Hashable]) -> Any:
    """A frame that has all the distinct `columns`, as just those in that order; else `data`."""
    names = list(getattr(data, "columns", ()))
    wanted = list(columns)
    return data[wanted] if wanted and all(names.count(name) == 1 for name in wanted) else data
