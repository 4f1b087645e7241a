"""From what a user gives as `holidays` to named days."""

import sys
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from spherecast._base.cells import RawTable
from spherecast._base.errors import InputError
from spherecast._base.frames import as_frame, is_pandas, is_polars
from spherecast._base.messages import use
from spherecast._base.notes import Notes
from spherecast._base.wording import listed
from spherecast._base.words import plain
from spherecast._files.frame_cells import raw_table_of
from spherecast._files.numbers import holds_numbers
from spherecast._files.options import Options
from spherecast._tables.predictor_table import in_pandas
from spherecast._tables.time_columns import find_time
from spherecast._time.dates import holds_dates, to_dates
from spherecast._time.holidays import Event, Holidays, day_number, region_of

_UNNAMED = "Event"
_NAME_COLUMNS = ("name", "holiday", "event", "holiday name", "event name")


def holidays_of(given: Any, date_order: str | None = None) -> Holidays:
    """A region, a table, a mapping or a list of dates; or a list of regions and tables."""
    given, package = as_frame(given), sys.modules.get("holidays")
    if isinstance(given, Holidays):
        return given
    if isinstance(given, str):
        return Holidays((region_of(given),))
    if package and isinstance(given, package.HolidayBase) and not given:
        code = getattr(given, "country", None) or getattr(given, "market", "")
        return holidays_of(f"{code}-{given.subdiv}" if given.subdiv else code)
    if isinstance(given, Mapping):
        given = pd.DataFrame({"date": list(given), "name": list(given.values())})
    elif not (is_pandas(given) or is_polars(given)):
        if not isinstance(given, Iterable):
            raise InputError(
                f"The holidays are a {type(given).__name__}. Give a table of dates and names.",
                use("for a country", holidays="US"),
            )
        items = list(given)
        if not all(map(_is_date, items)):
            all_of_them = Holidays()
            for item in items:
                own = holidays_of([item] if _is_date(item) else item, date_order)
                all_of_them = all_of_them.joined(own)
            return all_of_them
        given = pd.DataFrame({"date": items})
    frame = in_pandas(given)
    return (
        events_in(raw_table_of(frame), Options(date_order=date_order)) if len(frame) else Holidays()
    )


def events_in(raw: RawTable, options: Options) -> Holidays:
    """An event for each row: a date, and a name if there is a column of text."""
    time = find_time(raw, options, guess=True)
    if time is None or time.counts_steps:
        raise InputError(
            f"The holidays have no dates among {listed(raw.names)}. Give a column of dates and one "
            "of names."
        )
    dates = to_dates(time.column, options.date_order, Notes()).index
    if dates.hasnans:
        raise InputError(
            "of the holidays has no date. Correct it, or drop the row.",
            place=raw.place(int(dates.isna().argmax())),
        )
    others = [column for column in raw.columns if column.name not in time.sources]
    texts = [c for c in others if not holds_numbers(c, options) and not holds_dates(c)]
    texts.sort(key=lambda column: plain(column.name) not in _NAME_COLUMNS)
    if unused := [c.name for c in others if c not in texts and set(c.texts) - {"", "0"}]:
        raise InputError(
            f"The holidays have more than dates and names: {listed(unused)}. Give a row for each "
            "day of an event; the days around it are learnt. Give flags and numbers as predictors."
        )
    names = texts[0].texts if texts else [_UNNAMED] * len(dates)
    events = (
        Event(day_number(d), name or _UNNAMED) for d, name in zip(dates.date, names, strict=True)
    )
    return Holidays(own=tuple(sorted(set(events))))


def _is_date(item: Any) -> bool:
    return isinstance(item, date | np.datetime64) or (isinstance(item, str) and item[:1].isdigit())
