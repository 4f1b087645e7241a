"""Finding the named columns of a long table, and its timestamps."""

from collections.abc import Hashable
from datetime import tzinfo
from typing import Any

import numpy as np
import pandas as pd

from spherecast._base.errors import InputError
from spherecast._time.spellings import ISO_DATE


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
            f"Row {row} has {labels[row]!r} for a timestamp. Write it like 2024-01-31 08:15, "
            "convert the column with pandas.to_datetime, or drop the row."
        )
    if tz is None:
        return stamps
    zone = _zone(tz)
    if stamps.tz is not None:
        return stamps.tz_convert(zone)
    # The clock shows the same on either pass of a repeated hour, so either will do.
    first_pass = np.ones(len(stamps), dtype=bool)
    return stamps.tz_localize(zone, ambiguous=first_pass, nonexistent="shift_forward")


def _zone(tz: Any) -> tzinfo:
    try:
        return pd.DatetimeTZDtype(tz=tz).tz
    except (LookupError, OSError, TypeError, ValueError):
        raise InputError(
            f"tz={tz!r} is not a known time zone. Use a name such as 'America/New_York'."
        ) from None


def _has_dates(labels: pd.Index) -> bool:
    first = labels[0]
    if isinstance(first, str):
        return ISO_DATE.fullmatch(first) is not None
    return labels.dtype.kind == "M" or hasattr(first, "hour")


def _only_dates(table: pd.DataFrame) -> pd.Index:
    if _has_dates(table.index):
        return table.index
    found = [name for name, column in table.items() if _has_dates(pd.Index(column.iloc[:1]))]
    if len(found) == 1 or table.shape[1] == 1:
        labels: pd.Index = pd.Index(column_of(table, found[0] if found else table.columns[0]))
        return labels
    shown = ", ".join(map(repr, (found or list(table.columns))[:20]))
    raise InputError(f"Which column has the timestamps? Name it with time=, from {shown}.")


def _parse(labels: pd.Index, zone_given: bool) -> pd.DatetimeIndex:
    """ISO text or date-time objects as timestamps, and anything else as NaT."""
    if labels.dtype.kind == "M":
        return pd.DatetimeIndex(labels)
    texts = [str(label) for label in labels]
    matches = [ISO_DATE.fullmatch(text) for text in texts]
    offsets = {match["offset"] for match in matches if match}
    if len(offsets) > 1 and None in offsets:
        raise InputError("Only some timestamps have a time zone. Give all of them one, or none.")
    if len(offsets) > 1 and not zone_given:
        raise InputError(
            "The timestamps have several offsets from UTC. Name the time zone whose days to use, "
            "as in tz='America/New_York'."
        )
    valid = pd.Index([match and match.string for match in matches], dtype=object)
    return pd.to_datetime(valid, format="ISO8601", utc=len(offsets) > 1, errors="coerce")
