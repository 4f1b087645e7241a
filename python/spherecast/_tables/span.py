"""The stretch of dates that `start` and `end` ask for."""

import pandas as pd

from spherecast._base.errors import InputError
from spherecast._base.messages import use
from spherecast._base.notes import Notes
from spherecast._base.wording import moment
from spherecast._files.options import Options
from spherecast._tables.records import Records
from spherecast._time.stretch import side_of


def within_span(records: Records, options: Options, notes: Notes) -> Records:
    """The records from the start to the end, by the clock that the table shows."""
    if options.start is None and options.end is None:
        return records
    if not isinstance(records.time, pd.DatetimeIndex):
        raise InputError(
            "A start or an end needs dates, and none were found.",
            use("to name their column", time=...),
        )
    early, late = side_of(records.time, options.start, options.end, options.date_order)
    rows, clock = ~early & ~late, records.time.tz_localize(None)
    if not rows.any():
        asked = {name: ... for name in ("start", "end") if getattr(options, name) is not None}
        raise InputError(
            f"No row is in the stretch asked for: the table runs from {moment(clock.min())} to "
            f"{moment(clock.max())}.",
            use("to ask for some of those dates", **asked),
        )
    notes.tell(
        f"Kept the dates from {moment(clock[rows].min())} to {moment(clock[rows].max())}, as asked."
    )
    return records.take(rows)
