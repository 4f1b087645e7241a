"""A sheet's typed values as cells: numbers stay numbers, and dates and times become text."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from itertools import pairwise

from spherecast._base.cells import Cell
from spherecast._files.header import Row

# A time of 24:00 is stored as day 1, in the 1900 date system or the 1904 one.
_DAY_ONE = (datetime(1900, 1, 1), datetime(1904, 1, 2))
# Of a second, or of the step between times if that is longer. It is half of the least fraction
# that a logger of ten readings a second writes.
_MOST_DRIFT = 0.05


def rows_of(sheet: Sequence[Sequence[object]]) -> list[Row]:
    """The rows that are not blank, each with its number."""
    texts = _time_texts({value for row in sheet for value in row if isinstance(value, date | time)})
    rows = (
        (line, [texts[value] if isinstance(value, date | time) else _cell(value) for value in row])
        for line, row in enumerate(sheet, start=1)
    )
    return [row for row in rows if any(not isinstance(c, str) or c.strip() for c in row[1])]


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return _clock(value) if isinstance(value, timedelta) else str(value)


def _clock(elapsed: timedelta) -> str:
    minutes, seconds = divmod(round(elapsed.total_seconds()), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"


def _time_texts(values: set[date | time]) -> dict[date | time, str]:
    moments = {value: _moment(value) for value in values}
    rounded = {value: _to_the_second(moment) for value, moment in moments.items()}
    # Times that were filled down by adding a step drift off the second. A fast logger's are meant.
    drift = max((abs(moments[v] - rounded[v]).total_seconds() for v in values), default=0)
    steps = ((b - a).total_seconds() for a, b in pairwise(sorted(set(moments.values()))))
    texts = {value: value.isoformat() for value in values}
    if drift and drift <= _MOST_DRIFT * max(1, min(steps, default=60)):
        texts |= {v: rounded[v].isoformat() for v in values if isinstance(v, datetime)}
        texts |= {v: _clock(rounded[v] - datetime.min) for v in values if isinstance(v, time)}
    early = [v for v in values if isinstance(v, date) and v.year <= _DAY_ONE[-1].year]
    if any(isinstance(v, time) for v in values) and all(rounded[v] in _DAY_ONE for v in early):
        texts |= dict.fromkeys(early, "24:00:00")
    return texts


def _moment(value: date | time) -> datetime:
    if isinstance(value, time):
        return datetime.combine(date.min, value)
    return value if isinstance(value, datetime) else datetime.combine(value, time())


def _to_the_second(moment: datetime) -> datetime:
    half = timedelta(seconds=0.5)
    return (min(moment, datetime.max - half) + half).replace(microsecond=0)
