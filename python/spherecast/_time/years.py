"""Years that a cell alone cannot settle: 2019/20, FY20, and the century of 01/02/55."""

import re

import numpy as np

from spherecast._base.cells import Integers
from spherecast._base.errors import InputError
from spherecast._base.notes import Notes
from spherecast._base.wording import quoted
from spherecast._time.date_text import Day, Grain, full_year, parse_day

_SPLIT_YEAR = re.compile(r"(?<![\d/.:-])(\d{4}|\d\d) ?[-/\u2013] ?(\d{4}|\d\d)(?!\d|[-/.:]\d)")
_SHORT_FISCAL_YEAR = re.compile(r"(?<![a-z])fy[ ']?(\d\d)(?!\d)")
_YEAR = re.compile(r"(?<!\d)\d{4}(?!\d)")
_YEAR_LENGTH = 12 * 31  # Places in a year, so that a date has the same one in every year.
# The share of steps that must run one way for the rows' order to be evidence. A judgement:
# shuffled or alphabetical months give about a half, and rows in time order all but a few.
_IN_ORDER = 0.9


def with_whole_years(texts: list[str], *, named: bool) -> tuple[list[str], bool]:
    """Lower-case `texts` with 2019/20 as 2019 and FY20 as FY2020, and whether years were split.

    2001/02 is a month, and 19/20 anything, unless the other labels or a name show otherwise.
    """
    spans = [match for text in texts if (match := _SPLIT_YEAR.search(text))]
    split = (
        bool(spans)
        and all((int(m[2]) - int(m[1])) % 10 ** len(m[2]) == 1 for m in spans)
        and all(named or len(m[1]) == 4 or re.search("fy|q", m.string) for m in spans)
        and (len({m.string for m in spans}) > 1 or not 1 <= int(spans[0][2]) <= 12)
    )
    if split:
        texts = [_SPLIT_YEAR.sub(lambda m: _in_full(m[1]), text) for text in texts]
    return [_SHORT_FISCAL_YEAR.sub(lambda m: f"fy{_in_full(m[1])}", text) for text in texts], split


def _in_full(digits: str) -> str:
    return digits if len(digits) == 4 else str(full_year(digits))


def read_days(texts: list[str], order: str) -> list[Day | None]:
    """Each text's date. Two-digit years form one unbroken run, which ends by 2049."""
    days = [parse_day(text, order) for text in texts]
    short = [day.start.year for day in days if day and day.short_year]
    if len(set(short)) < 2:
        return days
    years = np.unique(short)
    gaps = np.diff(years, append=years[0] + 100)
    # The run ends before the widest gap; of equal gaps, at the one between the last and first rows.
    at_an_end = np.isin(years, (short[0], short[-1])) & np.isin(
        np.roll(years, -1), short[:1] + short[-1:]
    )
    last = int(years[np.lexsort((at_an_end, gaps))[-1]])
    if last == years[-1]:
        return days
    return [parse_day(text, order, last) for text in texts]


def in_calendar_years(texts: list[str], rows: Integers, split: bool, notes: Notes) -> list[str]:
    """`texts` with each fiscal year replaced by the calendar year that its month falls in.

    `rows` holds each row's position in `texts`. Only their order shows where a year starts.
    """
    years = np.array([int(m[0]) if (m := _YEAR.search(text)) else 0 for text in texts])
    places = np.array([_place_in_year(text) for text in texts])
    rows = rows[(years[rows] > 0) & (places[rows] >= 0)]
    start = _start_of_year(years, places, rows)
    if start is None:
        if split and len(rows) and re.search(r"[a-z]{3}", _first_month(texts, places)):
            raise InputError(
                "The years are split, as in 2019/20, and the order of the rows does not show in "
                "which month they start. Put the rows in time order, or give calendar years."
            )
        if split:
            notes.tell("Dated each split year, such as 2001/02, from 1 January of its first year.")
        return texts

    def shifted(named_by_end: bool) -> list[str]:
        moved = years + (places < start) - named_by_end
        return [
            _YEAR.sub(str(year), text, 1) if place >= 0 else text
            for text, year, place in zip(texts, moved, places, strict=True)
        ]

    # Most governments and firms name a year by its end. A 29 February may show otherwise.
    readings = [shifted(False)] if split else [shifted(True), shifted(False)]
    dated = min(readings, key=lambda reading: read_days(reading, "ymd").count(None))
    first = int(np.argmax(places == start))
    notes.tell(
        f"The years are fiscal: kept the order of the rows, and read {quoted(texts[first])} as "
        f"{quoted(dated[first])}, the start of its year."
    )
    return dated


def _first_month(texts: list[str], places: Integers) -> str:
    """A label of January, if there is one."""
    months = (t for t, place in zip(texts, places, strict=True) if place == 0)
    return next((t for t in months if not re.search("q|w|month|trim", t)), "")


def _place_in_year(text: str) -> int:
    """How far into its year a month, week or day starts; -1 for anything else."""
    day = parse_day(_YEAR.sub("2004", text, 1), "ymd")  # It has a 29 February and a week 53.
    if day is None or day.grain is Grain.YEAR:
        return -1
    return 31 * (day.start.month - 1) + day.start.day - 1 if day.start.year == 2004 else 0


def _start_of_year(years: Integers, places: Integers, rows: Integers) -> int | None:
    """The start under which the rows turn back least often; None if that is January."""
    pairs, counts = np.unique(rows[:-1] * len(years) + rows[1:], return_counts=True)
    before, after = np.divmod(pairs, len(years))
    year_steps, steps = years[after] - years[before], places[after] - places[before]
    within = (year_steps == 0) & (steps != 0)
    if not within.any():
        return None
    for direction in (1, -1) if years[rows[-1]] >= years[rows[0]] else (-1, 1):
        onward = direction * steps[within] % _YEAR_LENGTH <= _YEAR_LENGTH // 2
        if np.average(onward, weights=counts[within]) >= _IN_ORDER:
            starts, turns = np.unique(places[rows]), []
            for start in starts:
                since = (places - start) % _YEAR_LENGTH
                moves = year_steps * _YEAR_LENGTH + since[after] - since[before]
                turns.append(counts[direction * moves < 0].sum())
            return int(starts[best]) if (best := np.argmin(turns)) else None
    return None
