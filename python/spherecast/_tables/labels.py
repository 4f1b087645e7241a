"""The labels of a table, and the kind of container that results return in."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from spherecast._base.arguments import Floats
from spherecast._base.frames import pandas_to_polars
from spherecast._base.wording import label_text

if TYPE_CHECKING:
    import pandas as pd

    from spherecast._time.timeline import Timeline

Library = Literal["numpy", "pandas", "polars"]


@dataclass(frozen=True)
class Labels:
    """Everything about a caller's table except its numbers.

    Attributes
    ----------
    flat
        The table was one-dimensional: a vector or a Series.
    timeline
        None for an array, whose rows are only numbered.
    column_names
        The names of a pandas column index's levels.
    time_column, whole_days
        Where a polars frame kept its dates, and whether as ``Date``.
    keywords, left_out
        How the table was read, and the columns that are no parts: new rows are read alike.
    pivoted
        The columns were the categories of a long table.
    snapped
        The dates were a little off their calendar, so those of new rows may be too.
    """

    library: Library
    columns: tuple[Hashable, ...]
    flat: bool = False
    timeline: Timeline | None = None
    column_names: tuple[Hashable, ...] = (None,)
    time_column: str | None = None
    whole_days: bool = False
    keywords: Mapping[str, Any] = field(default_factory=dict)
    left_out: tuple[str, ...] = ()
    pivoted: bool = False
    snapped: bool = False

    def past(self, values: Floats, first: int = 0) -> Any:
        """`values`, the rows from `first` on, in the caller's container."""
        if self.timeline is None:
            return self._array(values)
        return self._frame(values, self.timeline.index[first : first + len(values)])

    def future(self, values: Floats) -> Any:
        """`values`, the rows after the last, in the caller's container."""
        if self.timeline is None:
            return self._array(values)
        return self._frame(values, self.timeline.future(len(values)))

    def with_columns(self, columns: tuple[Hashable, ...]) -> Labels:
        return replace(self, columns=columns, flat=False, column_names=(None,))

    def as_pandas(self, rows: int) -> Labels:
        """The labels that give pandas frames, as plots and printed tables want."""
        import pandas as pd

        from spherecast._time.timeline import Timeline

        timeline = self.timeline or Timeline.infer(pd.RangeIndex(rows))[0]
        return replace(self, library="pandas", flat=False, timeline=timeline)

    def row_label(self, row: int) -> Hashable:
        return int(row) if self.timeline is None else self.timeline.label(row)

    def row_name(self, row: int) -> str:
        return label_text(self.row_label(row))

    def _array(self, values: Floats) -> Floats:
        return read_only(values[:, 0] if self.flat else values)

    def _frame(self, values: Floats, index: pd.Index) -> Any:
        import pandas as pd

        # Each frame owns a copy, so that changing it changes no result.
        if self.flat and self.library == "pandas":
            return pd.Series(values[:, 0], index=index, name=self.columns[0], copy=True)
        frame = pd.DataFrame(values, index=index, columns=self._column_index(), copy=True)
        if self.library == "pandas":
            return frame
        if self.time_column is not None:
            frame = frame.rename_axis(self.time_column).reset_index()
        table = pandas_to_polars(frame, [str(self.time_column)] if self.whole_days else [])
        return table.to_series() if self.flat else table

    def _column_index(self) -> pd.Index:
        import pandas as pd

        if len(self.column_names) > 1:
            levels: list[Any] = list(self.columns)
            return pd.MultiIndex.from_tuples(levels, names=self.column_names)
        return column_index(self.columns, self.column_names[0])


def column_index(
    labels: tuple[Hashable, ...], name: Hashable = None, dtype: type | None = None
) -> pd.Index:
    """An index of the caller's own. pandas copies one much faster than it makes one."""
    if all(type(label) is str for label in labels):
        index = _remembered_index(labels, dtype).take(np.arange(len(labels)))
    else:
        index = _new_index(labels, dtype)
    if name is not None:
        index.name = name
    return index


def _new_index(labels: tuple[Any, ...], dtype: Any) -> pd.Index:
    import pandas as pd

    index: pd.Index = pd.Index(list(labels), dtype=dtype, tupleize_cols=False)
    return index


_remembered_index = lru_cache(maxsize=32)(_new_index)


def read_only(array: Floats) -> Floats:
    view = array.view()
    view.flags.writeable = False
    return view
