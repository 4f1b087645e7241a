"""A frame, read as its file would be. One that is already indexed by time keeps its own labels."""

from collections.abc import Hashable
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from spherecast._base.errors import InputError
from spherecast._base.notes import Notes
from spherecast._base.words import plain
from spherecast._files.column_names import with_unique_names
from spherecast._files.frame_cells import floats_in, name_of, names_of, numbers_of, raw_table_of
from spherecast._files.options import Options
from spherecast._tables.blanks import without_blank_ends
from spherecast._tables.labels import column_index
from spherecast._tables.records import records_of
from spherecast._tables.selection import Selection
from spherecast._tables.spreading import tell_unused
from spherecast._tables.time_columns import find_time
from spherecast._tables.vocabulary import CODE_NAME, COUNTER_NAME, PLACE_NAME
from spherecast._tables.wide import Known, Wide, settled, wide_table
from spherecast._time.names import calendar_part, names_time, surely_names_time

SMALLEST_DATE = 1000  # as a number: a year


def read_frame(frame: pd.DataFrame, options: Options, notes: Notes, known: Known) -> Wide:
    """The table in `frame`. Its columns are named as text: see `own_labels`."""
    indexed = time_as_index(frame)
    with np.errstate(over="ignore", invalid="ignore"):
        if options.concern_rows or not _has_own_rows(indexed, options):
            return read_as_file(frame, options, notes, known)
        wide = read_columns(_in_time_order(indexed), options, notes, known)
    if indexed is not frame and indexed.index.dtype.kind != "M":
        wide = replace(wide, frame=without_blank_ends(wide.frame, notes))
    return wide


def read_as_file(frame: pd.DataFrame, options: Options, notes: Notes, known: Known) -> Wide:
    """Find the dates and the layout from the cells."""
    wide = wide_table(with_unique_names(raw_table_of(frame), options), options, notes, known)
    index = wide.frame.index
    if not isinstance(index, pd.DatetimeIndex):
        return wide
    name = wide.time_names[0] if len(wide.time_names) == 1 else "date"
    given = frame.reset_index(allow_duplicates=True).dtypes.get(name)
    if isinstance(given, pd.PeriodDtype):
        index = index.to_period(pd.PeriodIndex([], dtype=given).freqstr)
    return replace(wide, frame=wide.frame.set_axis(index.rename(name)))


def read_columns(
    frame: pd.DataFrame, options: Options, notes: Notes, known: Known, identity: Any = None
) -> Wide:
    """Take the rows as they are, and find what each column is."""
    selection = Selection(options)
    names = names_of(frame)
    compass: Any = ()
    one_is_chosen = len(names) > 1 and (options.columns or options.exclude)
    if _is_numeric(frame) and not (one_is_chosen or options.na or any(map(_is_telling, names))):
        columns = column_index(tuple(names), dtype=object)
        values = pd.DataFrame(floats_in(frame), frame.index, columns, copy=False)
        if len(set(names)) < len(names):
            return Wide(values)
        selection.apply(names)
    else:
        cells = replace(raw_table_of(frame, with_index=False), lines=frame.index)  # type: ignore[arg-type]
        index = frame.index if frame.index.is_unique else None
        records = records_of(
            with_unique_names(cells, options), index, [], selection, options, notes
        )
        tell_unused(records.labels, [], options, notes)
        values, compass = records.values.set_axis(frame.index), records.compass
    selection.check_all_used()
    return settled(Wide(values, identity), selection, options, notes, known, compass)


def own_labels(names: list[str], frame: pd.DataFrame) -> list[Hashable] | None:
    """The columns of `frame` that have these `names`; None if they came from its cells."""
    labels: list[Any] = frame.columns.tolist()
    texts = list(map(name_of, labels))
    if texts == names:
        return labels
    by_name = dict(zip(texts, labels, strict=True))
    return [by_name[name] for name in names] if by_name.keys() >= set(names) else None


def time_as_index(frame: pd.DataFrame) -> pd.DataFrame:
    """Move a column of dates to the index, if that holds only row numbers."""
    if not _is_numbered(frame) or frame.shape[1] < 2:
        return frame
    dated = [
        name
        for name, dtype in frame.dtypes.items()
        if dtype.kind == "M" or isinstance(dtype, pd.PeriodDtype)
    ]
    if not dated and surely_names_time(str(frame.columns[0])):
        dated = [frame.columns[0]]
    return frame.set_index(dated[0]) if len(dated) == 1 else frame


def hides_dates(frame: pd.DataFrame, options: Options) -> bool:
    """Whether rows that are only numbered may have their dates in the cells or in the header."""
    if not _is_numbered(frame) or frame.shape[1] < 2:
        return False
    if not _is_numeric(frame):
        return True
    first = numbers_of(frame.iloc[:3, :1])
    stamped = ((first >= SMALLEST_DATE) & (first % 1 == 0)).all()
    if not stamped and not any(map(_is_telling, names_of(frame))):
        return False
    found = find_time(with_unique_names(raw_table_of(frame), options), options, guess=True)
    return found is not None and not found.counts_steps


def _has_own_rows(frame: pd.DataFrame, options: Options) -> bool:
    """Whether each row is one step, which the index names."""
    index = frame.index
    if _is_numbered(frame):
        return not hides_dates(frame, options)
    if _is_text(index) and index.name is not None and not _is_dated(index):
        return not surely_names_time(str(index.name)) or (
            _is_numeric(frame) and not _has_strays(frame, options)
        )
    return (frame.shape[1] == 1 and index.nlevels == 1) or (index.is_unique and not _is_long(index))


def _is_long(index: "pd.Index[Any]") -> bool:
    """Whether one level of an index has dates and another has labels."""
    levels = (index.get_level_values(level) for level in range(index.nlevels))
    return index.nlevels > 1 and any(
        level.dtype.kind == "M" or isinstance(level, pd.PeriodIndex) for level in levels
    )


def _has_strays(frame: pd.DataFrame, options: Options) -> bool:
    """Whether the labels are dates but for such as a total or a footnote."""
    found = find_time(raw_table_of(frame.iloc[:, :0]), options, guess=True)
    return found is not None


def _is_dated(index: "pd.Index[Any]") -> bool:
    from spherecast._time.timeline import Timeline

    try:
        return Timeline.infer(index)[0].unread_label is None
    except InputError:
        return False


def _in_time_order(frame: pd.DataFrame) -> pd.DataFrame:
    from spherecast._time.uneven import placement_of

    index = frame.index
    if not _is_text(index) and index.is_monotonic_increasing:
        return frame
    order = np.argsort(placement_of(index, None, Notes()).positions, kind="stable")
    return frame if (np.diff(order) > 0).all() else frame.iloc[order]


def _is_text(index: "pd.Index[Any]") -> bool:
    return index.inferred_type in ("string", "mixed", "categorical") and index.nlevels == 1


def _is_numbered(frame: pd.DataFrame) -> bool:
    return frame.index.name is None and frame.index.dtype.kind == "i"


def _is_numeric(frame: pd.DataFrame) -> bool:
    return all(dtype.kind in "fiu" for dtype in frame.dtypes.tolist())


@lru_cache(maxsize=4096)
def _is_telling(name: str) -> bool:
    """Whether a column of numbers with this name may be a date, a counter or a code."""
    patterns = (COUNTER_NAME, CODE_NAME, PLACE_NAME)
    return bool(
        calendar_part(name) or names_time(name) or any(p.fullmatch(plain(name)) for p in patterns)
    )
