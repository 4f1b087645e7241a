"""Finding the named columns of a long table, and its timestamps."""

from collections.abc import Hashable
from typing import Any

import pandas as pd

from spherecast._base.cells import Column
from spherecast._base.errors import InputError
from spherecast._base.messages import Place, use
from spherecast._base.notes import Notes
from spherecast._files.frame_cells import typed_column
from spherecast._tables.zones import name_a_zone, zone_of
from spherecast._time.calendars import first_pass
from spherecast._time.dates import AmbiguousDatesError, holds_dates, to_dates

_CONVERT = "Write it like 2024-01-31 08:15, or convert the column with pandas.to_datetime."


def column_of(table: pd.DataFrame, name: Hashable) -> "pd.Series[Any]":
    """The one column, or level of the index, called `name`."""
    columns: list[Hashable] = list(table.columns)
    levels = [level for level in table.index.names if level is not None]
    if columns.count(name) == 1:
        return next(column for label, column in table.items() if label == name)
    if name in columns:
        raise InputError(f"Several columns are called {name!r}. Rename all but one.")
    if name in levels:
        return pd.Series(table.index.get_level_values(list(table.index.names).index(name)))
    shown = ", ".join(map(repr, (levels + columns)[:20]))
    raise InputError(f"There is no column {name!r}. Choose from {shown}.")


def read_timestamps(table: pd.DataFrame, time: Hashable, tz: Any) -> pd.DatetimeIndex:
    """The timestamps in the column `time`, or wherever they are if it is None, in the zone `tz`."""
    labels = _only_dates(table) if time is None else pd.Index(column_of(table, time))
    stamps = labels if isinstance(labels, pd.DatetimeIndex) else _parse(labels, tz is not None)
    if stamps.hasnans:
        row = int(stamps.isna().argmax())
        raise InputError(
            f"has {labels[row]!r} for a timestamp. {_CONVERT}",
            use("to name another column", time=...),
            place=Place(row if labels is table.index else table.index[row]),
        )
    if tz is None:
        return stamps
    zone = zone_of(tz, "tz")
    if stamps.tz is not None:
        return stamps.tz_convert(zone)
    # The clock shows the same on either pass of a repeated hour, so either will do.
    return first_pass(stamps, zone)


def _cells(labels: pd.Index) -> Column:
    return typed_column(str(labels.name), pd.Series(labels))


def _only_dates(table: pd.DataFrame) -> pd.Index:
    if holds_dates(_cells(table.index[:1])):
        return table.index
    found = [name for name, cells in table.items() if holds_dates(_cells(pd.Index(cells.iloc[:1])))]
    if len(found) == 1 or table.shape[1] == 1:
        labels: pd.Index = pd.Index(column_of(table, found[0] if found else table.columns[0]))
        return labels
    raise InputError(
        "Which column has the timestamps?",
        *(use(time=name) for name in (found or list(table.columns))[:20]),
    )


def _parse(labels: pd.Index, zone_given: bool) -> pd.DatetimeIndex:
    """Text or date-time objects as timestamps, and anything else as NaT."""
    try:
        dates = to_dates(_cells(labels), None, Notes())
    except AmbiguousDatesError as error:
        raise InputError(f"{error.args[0].cause} {_CONVERT}") from None
    if dates.offsets_differ and not zone_given:
        raise InputError(
            "The timestamps have several offsets from UTC, so their days depend on the time zone.",
            name_a_zone("tz"),
        )
    return dates.index
