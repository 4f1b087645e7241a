"""The forms in which predictors are given: a frame, an array, or names of the data's columns."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from spherecast._base.arguments import floats_of
from spherecast._base.cells import Mask, RawTable
from spherecast._base.errors import InputError
from spherecast._base.frames import as_frame, is_pandas, is_polars
from spherecast._base.notes import Notes
from spherecast._files.frame_cells import name_of, names_of
from spherecast._files.options import Options, frame_options
from spherecast._tables.matching import in_order, matched
from spherecast._tables.predictor_table import (
    categorical_names,
    cells_of,
    future_rows,
    in_pandas,
    predictor_table,
)
from spherecast._tables.predictors import Predictors
from spherecast._tables.selection import key_names, resolve
from spherecast._time.timeline import Timeline


@dataclass(frozen=True, eq=False)
class GivenPredictors:
    """A `table` of floats and categories. Unless `indexed`, its rows are only in order.

    An array beside dated data shares their `dates`, and any further rows follow the series.
    """

    table: pd.DataFrame
    indexed: bool
    named: bool = False
    is_array: bool = False
    dates: "pd.Index[Any] | None" = None
    notes: Sequence[str] = ()
    ids: Sequence[str] = ()  # The columns of `table` that tell several series apart.

    def by_series(self) -> dict[tuple[str, ...], "GivenPredictors"]:
        """For each combination of `ids`, its own rows."""
        if not self.ids:
            return {(): replace(self, notes=())}
        groups: Any = self.table.groupby(list(self.ids), sort=False)
        return {
            key: replace(
                self, table=rows.drop(columns=self.ids).dropna(axis=1, how="all"), ids=(), notes=()
            )
            for key, rows in groups
        }

    def placed(
        self,
        timeline: Timeline | None,
        rows: int,
        notes: Notes,
        first: int = 0,
        levels: Mapping[str, Sequence[str]] | None = None,
    ) -> Predictors:
        """On a series of `rows` rows. Rows without dates start at its row `first`.

        With `levels`, each category is spread over the columns that it names, or else over its own.
        """
        if levels is not None:
            table, sources = _spread_categories(self.table, levels)
            found = replace(self, table=table).placed(timeline, rows, notes, first)
            columns = (replace(c, level_of=sources.get(c.name, "")) for c in found.columns)
            return replace(found, columns=tuple(columns))
        for note in self.notes:
            notes.warn(note)
        if self.table.shape[1] == 0:
            raise InputError("The predictors have no column of values. Give one or more, or None.")
        dated = timeline is not None and timeline.has_dates
        if timeline is not None and self.indexed:
            return replace(matched(self.table, timeline, notes), named=self.named)
        if self.indexed and self.table.index.dtype.kind not in "iu":
            raise InputError(
                "The predictors have dates, and the series has none to match them to. Give it its "
                "dates, or give the predictors as an array."
            )
        if dated and not self.is_array:
            raise InputError(
                "The series has dates, and the predictors have none. Rows are matched by date: "
                "give each its date, as the index or in a column."
            )
        given = in_order(self.table)
        if timeline is not None and self.dates is not None:
            count = len(self.dates)
            _require_rows(len(self.table), count)
            past = matched(self.table[:count].set_axis(self.dates), timeline, notes).rows(0, rows)
            return replace(given, values=np.vstack([past, given.values[count:]]))
        _require_rows(len(self.table), rows - first)
        before = np.full((first, self.table.shape[1]), np.nan)
        return replace(given, values=np.vstack([before, given.values]), named=self.named)


def apart(
    data: Any, predictors: Any, keywords: Mapping[str, Any], categories: Collection[str] = ()
) -> tuple[Any, GivenPredictors]:
    """The data without any predictors and future rows, and the predictors."""
    data = as_frame(data)
    is_frame = is_pandas(data) or is_polars(data)
    options = frame_options(keywords)
    if (patterns := names_in(predictors)) is not None:
        if not is_frame or len(data.shape) == 1:
            raise InputError(
                "The predictors are names, and the data has no named columns to find them among. "
                "Give a frame as the data, or the predictors' values."
            )
        return split_frame(data, patterns, options, categories)
    given = given_apart(predictors, options, categories)
    if is_frame and not given.indexed:
        frame = in_pandas(data)
        given = replace(given, dates=cells_of(frame, options)[1])
    return data, given


def names_in(predictors: Any) -> list[str] | None:
    if isinstance(predictors, str):
        return [predictors]
    is_list = isinstance(predictors, list | tuple | pd.Index) and len(predictors) > 0
    return list(predictors) if is_list and all(isinstance(n, str) for n in predictors) else None


def names_among(data: Any, names: Sequence[str]) -> list[str]:
    """The columns of `data` that gave the predictors `names`; in a long table, one gave several."""
    columns = map(name_of, getattr(as_frame(data), "columns", ()))
    return [c for c in columns if any(n == c or n.startswith(f"{c} ") for n in names)]


def given_apart(
    predictors: Any, options: Options, categories: Collection[str] = ()
) -> GivenPredictors:
    """Predictors that have a table of their own."""
    predictors = as_frame(predictors)
    if isinstance(predictors, GivenPredictors):
        return predictors
    if isinstance(predictors, Predictors):
        return GivenPredictors(predictors.to_frame(), indexed=False, is_array=True)
    if isinstance(predictors, Mapping):
        predictors = pd.DataFrame(predictors)
    if not (is_pandas(predictors) or is_polars(predictors)):
        values = floats_of(predictors, "the predictors", [1, 2])
        table = pd.DataFrame(values).rename(columns=lambda place: f"x{place + 1}")
        return replace(given_apart(table, Options(time=[])), is_array=True)
    frame = in_pandas(predictors)
    options = own_options(options, [*names_of(frame), *map(str, frame.index.names)])
    raw, time = cells_of(frame, options)
    return given_in(raw, time, None, options, [*categories, *categorical_names(frame)])


def own_options(options: Options, names: Collection[str]) -> Options:
    """Those of the data's `options` that hold for another table too, which has these columns."""
    return Options(
        where={name: label for name, label in options.where.items() if name in names},
        id=[name for name in options.id if name in names],
        time=options.time if set(options.time or ()) <= {*names, "none"} else None,
        date_order=options.date_order,
        na=options.na,
        freq=options.freq,
    )


def given_in(
    raw: RawTable,
    time: "pd.Index[Any] | None",
    names: Sequence[str] | None,
    options: Options,
    categories: Collection[str] = (),
) -> GivenPredictors:
    """The columns `names` of `raw`; by default, all."""
    keys, notes = key_names(raw.names, options), Notes()
    every = [c.name for c in raw.columns if c.name not in keys and not c.from_index]
    table = predictor_table(raw, time, names or every, options, notes, categories)
    ids = resolve(options.id, raw.names, "id")
    return GivenPredictors(
        table, time is not None, names is not None, notes=notes.warnings, ids=ids
    )


def split_frame(
    data: Any, patterns: Sequence[str], options: Options, categories: Collection[str] = ()
) -> tuple[Any, GivenPredictors]:
    frame = in_pandas(data)
    labels = names_of(frame)
    names = resolve(patterns, labels, "predictors")
    chosen = np.isin(labels, names)
    rest, time = cells_of(frame.loc[:, ~chosen], options)
    own = cells_of(frame.loc[:, chosen].reset_index(drop=True), Options(time=[]))[0]
    categories = [*categories, *categorical_names(frame)]
    past, given = split_cells(rest, own, time, options, categories)
    return (data.drop(names).filter(past) if is_polars(data) else frame.loc[past, ~chosen]), given


def split_cells(
    rest: RawTable,
    own: RawTable,
    time: "pd.Index[Any] | None",
    options: Options,
    categories: Collection[str] = (),
) -> tuple[Mask, GivenPredictors]:
    """Which rows are the past, and the predictors `own` that stood beside the columns `rest`."""
    both = replace(rest, columns=[*rest.columns, *own.columns])
    return ~future_rows(rest, time, options), given_in(both, time, own.names, options, categories)


def _spread_categories(
    table: pd.DataFrame, levels: Mapping[str, Sequence[str]]
) -> tuple[pd.DataFrame, dict[str, str]]:
    """With a flag for each level in place of each category, and the category of each flag."""
    parts = [table.iloc[:, :0]]
    sources: dict[str, str] = {}
    for name, cells in table.items():
        part = cells.to_frame()
        if isinstance(cells.dtype, pd.CategoricalDtype):
            part = pd.get_dummies(cells, str(name), " = ", dtype=float)
            part = part.reindex(columns=list(levels.get(str(name), part.columns)), fill_value=0.0)
            part.loc[cells.isna().to_numpy()] = np.nan
            sources |= dict.fromkeys(part.columns, str(name))
        parts.append(part)
    return pd.concat(parts, axis=1), sources


def _require_rows(given: int, needed: int) -> None:
    if given < needed:
        raise InputError(
            f"The predictors have {given:,} rows and no dates, and the data has {needed:,}. Give "
            "a row for each row of the data, and then one for each step ahead."
        )
