"""The stretch of dates that --start and --end ask for."""

import re
from contextlib import suppress

import numpy as np
import pandas as pd

from spherecast._base.errors import InputError
from spherecast._base.notes import Notes
from spherecast._base.wording import moment, quoted
from spherecast._files.options import Options
from spherecast._tables.records import Records


def within_span(records: Records, options: Options, notes: Notes) -> Records:
    """The records from --start to --end, by the clock that the file shows."""
    if options.start is None and options.end is None:
        return records
    if not isinstance(records.time, pd.DatetimeIndex):
        raise InputError("--start and --end need dates. Name their column with --time.")
    clock = records.time.tz_localize(None)
    rows = np.ones(len(clock), dtype=bool)
    if options.start is not None:
        rows &= clock >= _period(options.start, "--start").start_time
    if options.end is not None:
        rows &= clock <= _period(options.end, "--end").end_time
    if not rows.any():
        raise InputError(
            f"--start and --end leave no rows: the file runs from {moment(clock.min())} to "
            f"{moment(clock.max())}."
        )
    notes.tell(
        f"Kept the dates from {moment(clock[rows].min())} to {moment(clock[rows].max())}, as asked."
    )
    return records.take(rows)


def _period(text: str, flag: str) -> pd.Period:
    if re.fullmatch(r"(1[7-9]|2[01])\d\d(-\d\d(-\d\d([ T][\d:]+)?)?)?", text):
        with suppress(ValueError):
            return pd.Period(text)
    raise InputError(
        f"{flag} must be a date such as 2014, 2014-03 or 2014-03-01, not {quoted(text)}."
    )
