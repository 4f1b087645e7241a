"""The dates from a start to an end, each of which may name a year, a month, a day or a time."""

import re
from contextlib import suppress

import numpy as np
import pandas as pd

from spherecast._base.cells import Column, Mask
from spherecast._base.errors import InputError
from spherecast._base.messages import use
from spherecast._base.notes import Notes
from spherecast._base.wording import quoted
from spherecast._time.date_numbers import are_years
from spherecast._time.date_text import Grain
from spherecast._time.dates import to_dates

# A week is left out: its number does not say whether it starts on Sunday or on Monday.
_MONTHS = {Grain.MONTH: 1, Grain.QUARTER: 3, Grain.HALF: 6, Grain.YEAR: 12}
_LAST_UNIT = ("h", "min", "s")  # by the number of colons


def side_of(
    dates: pd.DatetimeIndex, start: str | None, end: str | None, date_order: str | None
) -> tuple[Mask, Mask]:
    """Which `dates` are before `start`, and which after all of `end`, by the clock they show."""
    early, late = np.zeros((2, len(dates)), dtype=bool)
    clock = dates.tz_localize(None)
    if start is not None:
        early = clock < _period(start, "start", dates, date_order)[0]
    if end is not None:
        late = clock >= _period(end, "end", dates, date_order)[1]
    return early, late


def _period(
    text: str, keyword: str, like: pd.DatetimeIndex, date_order: str | None
) -> tuple[pd.Timestamp, pd.Timestamp]:
    """The start of the period that `text` names, and of the next."""
    spelled = re.sub(r"(?<=-\d\d[ T]\d\d)$", ":00", text)
    with suppress(InputError):  # It has two readings.
        read = to_dates(Column(keyword, np.array([spelled], dtype=object)), date_order, Notes())
        first = read.index[0]
        if (
            not read.index.hasnans
            and are_years(first.year, first.year)
            and read.grain != Grain.WEEK
        ):
            zone = like.tz if first.tz else None
            first = (first.tz_convert(zone) if zone else first).tz_localize(None)
            if read.grain in _MONTHS:
                return first, first + pd.DateOffset(months=_MONTHS[read.grain])
            unit = _LAST_UNIT[min(text.count(":"), 2)] if ":" in spelled else "D"
            return first, first + pd.Timedelta(f"1{unit}")
    raise InputError(
        f"The {keyword} must be a date such as 2014, 2014-03 or 2014-03-01, not {quoted(text)}.",
        use("with such a date", **{keyword: ...}),
    )
