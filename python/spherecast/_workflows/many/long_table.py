"""Splitting a long table into its series, and joining their forecasts into one."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from spherecast._base.arguments import Floats
from spherecast._base.errors import InputError
from spherecast._base.frames import (
    as_frame,
    is_pandas,
    is_polars,
    pandas_to_polars,
    polars_to_pandas,
)
from spherecast._base.notes import Notes
from spherecast._files.frame_cells import numbers_of
from spherecast._files.options import frame_options
from spherecast._tables.frame_reader import SMALLEST_DATE, time_as_index
from spherecast._tables.labels import Labels
from spherecast._tables.sample_sizes import with_size_column
from spherecast._tables.timestamps import column_of
from spherecast._time.timeline import Timeline
from spherecast._time.uneven import Placement, placement_of
from spherecast._workflows.many.predictors import SeriesPredictors
from spherecast._workflows.many.reading import read_series
from spherecast._workflows.many.task import OneSeries, Outcome, failure


class LongTable:
    """A frame of many series, which are numbered in the order of their first rows."""

    def __init__(
        self,
        data: Any,
        id: Hashable | list[Hashable],
        time: Hashable,
        kind: str | None,
        keywords: Mapping[str, Any],
    ) -> None:
        data = as_frame(data)
        if not (is_pandas(data) or is_polars(data)) or len(data.shape) != 2:
            raise InputError(
                f"Expected a pandas or polars frame, not {type(data).__name__}. Give a table "
                "with a column of ids, a column of dates, and the values."
            )
        self._schema = data.schema if is_polars(data) else None
        frame = polars_to_pandas(data) if is_polars(data) else data
        names = id if isinstance(id, list) else [id]
        if not names or time in names:
            raise InputError("Name one or more columns with id=, and a different one with time=.")
        keys = pd.DataFrame({name: column_of(frame, name).array for name in names})
        values = _indexed_by_time(frame, names, time)
        if values.size == 0:
            raise InputError(
                "The table has no values. Give a row for each id and date, and a column for each "
                "share or coordinate."
            )
        series = _numbered(keys)
        self._ids = keys.take(np.unique(series, return_index=True)[1]).reset_index(drop=True)
        values, keywords = with_size_column(values, keywords)
        self._frame, series, self.kind, self.notes = read_series(values, series, kind, keywords)
        self._keywords, self._sizes = frame_options(keywords).for_new_rows(), None
        if keywords.get("sample_size") is not None:
            self._frame, self._sizes = self._frame.iloc[:, :-1], self._frame.iloc[:, -1].to_numpy()
        order, ends = series.argsort(kind="stable"), np.bincount(series).cumsum().tolist()
        spans = list(zip([0, *ends], ends, strict=False))
        self._rows = [order[start:end] for start, end in spans if end > start]
        self._ids = self._ids.take([series[rows[0]] for rows in self._rows])
        self._timelines: dict[int, Timeline] = {}

    def __len__(self) -> int:
        return len(self._rows)

    @property
    def columns(self) -> list[object]:
        return list(self._frame.columns)

    def ids(self, numbers: list[int]) -> list[Hashable]:
        """The ids of these series; tuples, if several columns make an id."""
        rows = self._ids.take(numbers).itertuples(index=False, name=None)
        return [row[0] if len(row) == 1 else row for row in rows]

    def split(
        self, predictors: SeriesPredictors | None = None
    ) -> tuple[list[OneSeries], list[Outcome]]:
        """The series whose dates and numbers can be read, and the failures of the others."""
        try:
            values: Floats | None = numbers_of(self._frame)
        except InputError:
            values = None  # Each series is then read alone, to find those at fault.
        times, columns = self._frame.index, tuple(self._frame.columns)
        codes = None if times.name is None else pd.factorize(times)[0]
        known: dict[bytes | int, tuple[Labels, Placement, tuple[str, ...]]] = {}
        ids = self.ids(list(range(len(self)))) if predictors else []
        members, failures = [], []
        for number, rows in enumerate(self._rows):
            try:
                dates = len(rows) if codes is None else codes[rows].tobytes()
                if dates not in known:
                    index = pd.RangeIndex(len(rows)) if codes is None else times.take(rows)
                    known[dates] = self._placed(index, columns)
                labels, placement, notes = known[dates]
                self._timelines[number] = placement.timeline
                own = numbers_of(self._frame.take(rows)) if values is None else _take(values, rows)
                given = predictors.of(ids[number]) if predictors else None
                sizes = None if self._sizes is None else self._sizes[rows]
                members.append(OneSeries(number, own, labels, placement, given, sizes, notes))
            except InputError as error:
                failures.append(failure(number, error))
        return members, failures

    def join(self, outcomes: list[Outcome], names: list[object], horizon: int) -> Any:
        """The blocks of `outcomes` under `names`, after their ids and future dates."""
        blocks = {each.number: each.block for each in outcomes if each.block is not None}
        for each in outcomes:
            if each.closed:
                self._timelines[each.number] = self._timelines[each.number].closing(each.closed)
        numbers = sorted(blocks)
        labels = self._ids.take(np.repeat(numbers, horizon)).reset_index(drop=True)
        time = "row" if self._frame.index.name is None else self._frame.index.name
        labels.insert(labels.shape[1], time, self._futures(numbers, horizon), allow_duplicates=True)
        values = pd.DataFrame(np.concatenate([blocks[n] for n in numbers]), columns=pd.Index(names))
        table = pd.concat([labels, values], axis=1)
        if self._schema is None:
            return table
        result = pandas_to_polars(table)
        given = (name for name in labels.columns if name in self._schema)
        return result.cast({name: self._schema[name] for name in given}, strict=False)

    def _placed(
        self, index: pd.Index, columns: tuple[Hashable, ...]
    ) -> tuple[Labels, Placement, tuple[str, ...]]:
        notes = Notes()
        placement = placement_of(index, self._keywords.get("freq"), notes)
        labels = Labels("pandas", columns, timeline=placement.timeline, keywords=self._keywords)
        return labels, placement, tuple(notes.warnings)

    def _futures(self, numbers: list[int], horizon: int) -> pd.Index:
        slots: dict[Timeline, int] = {}
        chosen = np.array([slots.setdefault(self._timelines[n], len(slots)) for n in numbers])
        first, *others = (timeline.future(horizon) for timeline in slots)
        distinct: pd.Index = first.append(others)
        return distinct.take((chosen[:, np.newaxis] * horizon + np.arange(horizon)).ravel())


def _indexed_by_time(frame: pd.DataFrame, ids: list[Hashable], time: Hashable) -> pd.DataFrame:
    """The value columns, under an index that has a name only if it places rows in time."""
    if time is not None:
        times = pd.Index(column_of(frame, time), name=time)
        return frame.drop(columns=[*ids, time], errors="ignore").set_axis(times)
    frame = frame.drop(columns=ids, errors="ignore")
    levels = [level for level, name in enumerate(frame.index.names) if name not in ids]
    if len(levels) > 1:
        raise InputError("Which level of the index has the dates? Name it with time=.")
    index = frame.index.get_level_values(levels[0]) if levels else pd.RangeIndex(len(frame))
    # Whole numbers count the rows, unless they could be years and recur in each series.
    counts = index.dtype.kind in "iu" and (index.is_unique or index.min() < SMALLEST_DATE)
    if index.name is None and not counts:
        index = index.rename("date")
    return time_as_index(frame.set_axis(index))


def _numbered(keys: pd.DataFrame) -> NDArray[np.intp]:
    codes = np.zeros(len(keys), dtype=np.intp)
    for position, (name, column) in enumerate(keys.items()):
        own, distinct = pd.factorize(column)
        if own.min() < 0:
            raise InputError(
                f"Row {own.argmin()} has no {name!r}. Say which series it belongs to, or drop it."
            )
        codes = pd.factorize(codes * len(distinct) + own)[0] if position else own
    return codes


def _take(values: Floats, rows: NDArray[np.intp]) -> Floats:
    """The ascending `rows`, without a copy if they are together."""
    together = rows[-1] - rows[0] == len(rows) - 1
    return values[rows[0] : rows[-1] + 1] if together else values[rows]
