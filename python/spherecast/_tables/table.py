"""From an array or a frame to numbers, and their places in time."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from spherecast._base.arguments import Floats, floats_of
from spherecast._base.errors import InputError
from spherecast._base.frames import as_frame, date_columns, is_pandas, is_polars, polars_to_pandas
from spherecast._base.messages import use
from spherecast._base.notes import Notes
from spherecast._base.wording import listed
from spherecast._base.words import plain
from spherecast._files.options import UNNAMED_SIZES, frame_options
from spherecast._tables.labels import Labels
from spherecast._tables.vocabulary import SAMPLE_SIZE_NAME, TOTAL

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import NDArray

    from spherecast._time.uneven import Placement

MOST_CELLS_WITH_GAPS = 100_000_000
# What an update does again to new rows that have just the fitted columns.
_VALUE_KEYWORDS = ("na", "missing", "zero_rows", "negative", "cumulative", "freq")


@dataclass(frozen=True, eq=False)
class Table:
    """`values`, which may be the caller's array, has a row for each step; NaN if it was skipped.

    `kind` is the one that was given, or that the table showed as it was read. Rows at uneven
    times are as they came: `places` has the step of each, and `offsets` how far after it it lies.
    """

    values: Floats
    labels: Labels
    kind: str | None = None
    notes: tuple[str, ...] = ()
    sample_sizes: Floats | None = None
    places: NDArray[np.intp] | None = None
    offsets: Floats | None = None

    def label_of(self, row: int, first: int = 0) -> Hashable:
        """The label of one of these rows, which follow `first` others."""
        return self.labels.row_label(first + row if self.places is None else self.places[row])

    def placed(self, placement: Placement, first: int = 0) -> Table:
        """On the timeline of `placement`, from its position `first` on."""
        labels, snapped = self.labels, self.labels.snapped or placement.snapped
        if labels.timeline is not placement.timeline or labels.snapped != snapped:
            labels = replace(labels, timeline=placement.timeline, snapped=snapped)
        positions = placement.positions - first if first else placement.positions
        length = len(placement.timeline) - first
        if placement.offsets is not None:
            _require_room(length, self.values.shape)
            return replace(
                self, labels=labels, places=placement.positions, offsets=placement.offsets
            )
        sizes = self.sample_sizes
        sizes = None if sizes is None else spread(sizes[:, None], positions, length)[:, 0]
        values = spread(self.values, positions, length)
        if values is self.values and labels is self.labels:
            return self
        return replace(self, values=values, labels=labels, sample_sizes=sizes)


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
    again = dict(earlier.keywords)
    columns: Any = getattr(data, "columns", earlier.columns)
    given = set(columns.tolist() if hasattr(columns, "tolist") else columns)
    if "sample_size" in again and again["sample_size"] not in set(map(str, given)):
        again.pop("sample_size", None)
    if given - {earlier.time_column} <= set(earlier.columns):
        again = {name: again[name] for name in _VALUE_KEYWORDS if name in again}
    table, index = _unpack(data, kind, {**again, **keywords}, earlier.left_out)
    uneven = "freq" in earlier.keywords
    if "freq" in keywords and table.labels.keywords.get("freq") != earlier.keywords.get("freq"):
        raise InputError("An update keeps the calendar of the fit. Leave out freq, or fit again.")
    table = _with_columns_of(earlier, table, kind)
    if earlier.timeline is None:
        return replace(_placed(table, index), labels=table.labels)
    from spherecast._time.uneven import placement_after

    if index is None:
        index = earlier.timeline.future(len(table.values))
    placement = placement_after(earlier.timeline, index, uneven=uneven, snapped=earlier.snapped)
    return table.placed(placement, rows)


def spread(values: Floats, positions: NDArray[np.intp], length: int) -> Floats:
    """`length` rows, with row i of `values` at `positions[i]` and NaN elsewhere."""
    if length == len(values) and not np.count_nonzero(positions[1:] <= positions[:-1]):
        return values
    _require_room(length, values.shape)
    placed = np.full((length, values.shape[1]), np.nan)
    placed[positions] = values
    return placed


def _require_room(length: int, shape: tuple[int, ...]) -> None:
    if length > 2 * shape[0] and length * shape[1] > MOST_CELLS_WITH_GAPS:
        raise InputError(
            f"Too many gaps: the dates span {length:,} steps, and only {shape[0]:,} have a row. "
            "Check the first and last dates, or aggregate to a coarser step.",
            use("to choose a stretch", start=..., end=...),
        )


def _placed(table: Table, index: pd.Index | None) -> Table:
    freq = table.labels.keywords.get("freq")
    if index is None and freq is None:
        return table
    import pandas as pd

    from spherecast._time.uneven import placement_of

    notes = Notes()
    table = table.placed(placement_of(pd.RangeIndex(1) if index is None else index, freq, notes))
    return replace(table, notes=(*table.notes, *notes.warnings)) if notes.warnings else table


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
    from spherecast._files.frame_cells import names_of
    from spherecast._tables.frame_reader import own_labels, read_frame
    from spherecast._tables.sample_sizes import with_size_column, without_sizes
    from spherecast._tables.wide import Known

    flat = len(data.shape) == 1
    given = data.to_frame() if flat else data
    frame = polars_to_pandas(given) if is_polars(data) else given
    _require_cells(frame.shape)
    known = Known.of(frame, left_out)
    frame, keywords = with_size_column(frame, keywords)
    options, notes = frame_options(keywords, kind or known.kind, frame.columns), Notes()
    wide = read_frame(frame, options, notes, known)
    if wide.question:
        raise InputError(wide.question)
    parts, sizes = without_sizes(wide.frame, options)
    _require_cells(parts.shape)

    names, index = parts.columns.tolist(), parts.index
    own = own_labels(names, frame)
    others = () if own and len(own) == frame.shape[1] else names_of(frame)
    labels = Labels(
        "polars" if is_polars(data) else "pandas",
        (data.name,) if flat and own else tuple(own or names),
        flat and own is not None,
        column_names=tuple(frame.columns.names) if own else (None,),
        keywords=options.for_new_rows(),
        left_out=tuple({*wide.left_out, *others} - {*names, UNNAMED_SIZES}),
        pivoted=own is None,
    )
    if is_polars(data) and index.name is not None:
        time = str(index.name)
        labels = replace(labels, time_column=time, whole_days=time in date_columns(given))
    values = np.ascontiguousarray(parts.to_numpy())
    return Table(values, labels, wide.kind, tuple(notes.warnings), sizes), index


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


def _with_columns_of(fitted: Labels, table: Table, kind: str) -> Table:
    """`table` with the fitted labels and columns, and after those any new parts."""
    given = table.labels
    named = "numpy" not in (given.library, fitted.library) and not (given.flat or fitted.flat)
    known = set(fitted.columns)
    new = [name for name in given.columns if name not in known] if named else []
    has_all = given.pivoted or known <= set(given.columns)
    if has_all and (given.pivoted or new) and (not new or _may_be_parts(new, kind)):
        columns = (*fitted.columns, *new)
        values = np.full((len(table.values), len(columns)), np.nan)
        values[:, [columns.index(name) for name in given.columns]] = table.values
        zero = fitted.keywords.get("missing") == "zero"
        note = f"Added {listed(new)} as new, with a share of 0 in all earlier rows."
        return replace(
            table,
            values=np.nan_to_num(values) if zero else values,
            labels=replace(fitted, columns=columns),
            notes=(*table.notes, *[note] * bool(new)),
        )
    if len(given.columns) != len(fitted.columns) or (named and given.columns != fitted.columns):
        raise InputError(
            f"The new rows have the columns {list(given.columns)}, and the model was fitted to "
            f"{list(fitted.columns)}. Give the same columns in the same order, or fit again."
        )
    return replace(table, labels=fitted)


def _may_be_parts(names: list[Hashable], kind: str) -> bool:
    patterns = (TOTAL.search, SAMPLE_SIZE_NAME.fullmatch)
    is_other = any(matches(plain(str(name))) for name in names for matches in patterns)
    return kind == "composition" and not is_other
