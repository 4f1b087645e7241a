"""Dates that look like numbers: 2001, 200101, 2001.25, spreadsheet serials and Unix time."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from spherecast._base.arguments import Floats
from spherecast._base.cells import Column, text_of


class Epoch(NamedTuple):
    """A count of time: what it shows at the start of 1970, and the seconds in its unit."""

    at_1970: float
    seconds: float


_SERIAL = Epoch(25_569, 86_400)
_JULIAN = Epoch(2_440_587.5, 86_400)
_MODIFIED_JULIAN = Epoch(40_587, 86_400)
_CALENDAR_STEPS = ((7, 7), (28, 31), (89, 92), (365, 366))  # days in a week, month, quarter, year

# The ranges in which a number may be a date. They are judgements, narrower where no name helps.
FIRST_YEAR, _END_YEAR = 1500, 2200
_FIRST_NAMED_YEAR, _FIRST_UNNAMED_YEAR = 1000, 1700
_LONGEST_STEP_IN_YEARS = 10  # a census
_FIRST_NAMED_SERIAL, _FIRST_UNNAMED_SERIAL = 10_000, 20_000  # 1927 and 1954
_LAST_SERIALS = (3000, 80_000)  # 1908 to 2119
_JULIAN_DAYS = (2_340_000, 2_525_000)  # 1694 to 2201
_LAST_UNIX_SECONDS = (1e8, 5e9)  # 1973 to 2128
_FIRST_PACKED_TIME = 19e8  # 1900010100; smaller numbers of ten digits are Unix time

# Steps are even if this share of them are this near the median. February is 0.097 short of 31 days.
_EVEN_SHARE, _EVEN_TOLERANCE = 0.7, 0.11
_PERIOD_TOLERANCE = 0.07  # A year with two decimals is up to 0.06 of a month off.


def are_years(first: float, last: float) -> bool:
    """Whether numbers from `first` to `last` are better read as years than as row numbers."""
    return first >= FIRST_YEAR and last < _END_YEAR


def as_floats(column: Column) -> Floats | None:
    """The column as floats, NaN where it has text; None unless most filled cells are numbers."""
    if column.cells.dtype != object:
        return column.cells if column.cells.dtype.kind == "f" else None
    if 2 * np.isfinite(_coerced(column.sample)).sum() <= len(column.sample):
        return None
    codes, cells = column.distinct
    return _coerced([text_of(cell) for cell in cells])[codes]


def _coerced(texts: list[str]) -> Floats:
    cells = pd.Series([text.replace(",", ".").rstrip("*pre") for text in texts], dtype=object)
    numbers = pd.to_numeric(cells, errors="coerce").to_numpy(dtype=float)
    return np.where(np.abs(numbers) < 1e19, numbers, np.nan)


def spell_dates(column: Column, *, named: bool) -> Column | None:
    """A column of numbers rewritten as plain dates, or None if its numbers are not dates.

    Amounts fall in the same ranges, so without a name such as "date" they must also step evenly.
    """
    numbers = as_floats(column)
    if numbers is None:
        return None
    distinct = pd.unique(numbers[np.isfinite(numbers)])
    if not len(distinct) or not (named or _steps_evenly(distinct)):
        return None
    first_year = _FIRST_NAMED_YEAR if named else _FIRST_UNNAMED_YEAR
    in_years = first_year <= distinct.min() and distinct.max() < _END_YEAR
    if in_years and _usual_step(distinct) <= _LONGEST_STEP_IN_YEARS:
        if (distinct % 1 == 0).all():
            return _rewritten(column, numbers, [f"{number:.0f}" for number in numbers])
        return _fractional_years(column, numbers, distinct, named)
    if (named or _is_recent(distinct)) and (packed := spell_packed(column, numbers)):
        return packed
    if (epoch := find_epoch(distinct, column.name, named=named)) is None:
        return None
    return _timestamps(column, numbers, (numbers - epoch.at_1970) * epoch.seconds)


def spell_packed(column: Column, numbers: Floats) -> Column | None:
    """200101, 200153, 20010131 or 2001013108 as plain dates; None for other `numbers`."""
    distinct = pd.unique(numbers[np.isfinite(numbers)])
    if (distinct % 1).any():
        return None
    if _is_packed(distinct, 53):
        # Some publishers follow each December with the year's average, as month 13.
        months = 13 if np.ptp(distinct // 100) else 12
        letter = "W" if (distinct % 100).max() > months else "M"
        texts = [f"{n // 100:.0f} {letter}{n % 100:02.0f}" for n in numbers]
        return _rewritten(column, numbers, texts)
    if (
        _is_packed(distinct // 100, 12)
        and 1 <= (distinct % 100).min() <= (distinct % 100).max() <= 31
    ):
        return _rewritten(column, numbers, [f"{number:.0f}" for number in numbers])
    low = distinct.min()
    if low > _FIRST_PACKED_TIME and _is_packed(distinct // 10 ** (len(f"{low:.0f}") - 6), 12):
        return _rewritten(column, numbers, [_packed_time(number) for number in numbers])
    return None


def find_epoch(distinct: Floats, name: str, *, named: bool) -> Epoch | None:
    """The count of days or seconds that numbers of this size and step would be."""
    low, high, step = distinct.min(), distinct.max(), _usual_step(distinct)
    by_calendar = any(least <= step <= most for least, most in _CALENDAR_STEPS)
    recent = low >= _FIRST_NAMED_SERIAL if named else low >= _FIRST_UNNAMED_SERIAL and step <= 1
    if low >= 0 and _LAST_SERIALS[0] < high < _LAST_SERIALS[1] and (recent or by_calendar):
        return _MODIFIED_JULIAN if "mjd" in name.lower() or "julian" in name.lower() else _SERIAL
    if _JULIAN_DAYS[0] < low and high < _JULIAN_DAYS[1] and (named or step <= 1 or by_calendar):
        return _JULIAN
    for per_second in (1, 1e3, 1e6, 1e9):
        if (
            _LAST_UNIX_SECONDS[0] <= high / per_second < _LAST_UNIX_SECONDS[1]
            and low > -high
            and (named or step / per_second % 60 == 0)
        ):
            return Epoch(0, 1 / per_second)
    return None


def _usual_step(distinct: Floats) -> float:
    return float(np.median(np.diff(np.sort(distinct)))) if len(distinct) > 1 else 1.0


def _is_recent(distinct: Floats) -> bool:
    return f"{distinct.min():.0f}"[:4] >= str(_FIRST_UNNAMED_YEAR)


def _steps_evenly(distinct: Floats) -> bool:
    steps = np.diff(distinct)
    if len(steps) < 2 or not ((steps > 0).all() or (steps < 0).all()):
        return False
    return bool(np.mean(np.abs(steps / np.median(steps) - 1) < _EVEN_TOLERANCE) >= _EVEN_SHARE)


def _is_packed(numbers: Floats, most: int) -> bool:
    """Whether each number is a year followed by a two-digit count from 1 to `most`."""
    year, count = np.divmod(numbers, 100)
    return bool(((year >= FIRST_YEAR) & (year < _END_YEAR) & (count >= 1) & (count <= most)).all())


def _packed_time(number: float) -> str:
    digits = f"{number:.0f}".ljust(14, "0")
    return f"{digits[:8]} {digits[8:10]}:{digits[10:12]}:{digits[12:]}"


def _fractional_years(
    column: Column, numbers: Floats, distinct: Floats, named: bool
) -> Column | None:
    """2001.01 to 2001.12, 2001.1 to 2001.4, or a year and its fraction as R's `time` writes it."""
    fraction = distinct % 1
    readings = (
        (100, 0.0, 12, "M", 1e-6),
        (10, 0.0, 4, "Q", 1e-6),
        (12, 1.0, 12, "M", _PERIOD_TOLERANCE),
        (12, 0.5, 12, "M", _PERIOD_TOLERANCE),  # the middle of each month
        (52, 1.0, 52, "W", _PERIOD_TOLERANCE),
    )
    for scale, shift, most, letter, tolerance in readings:
        exact = fraction * scale + shift
        period = np.rint(exact)
        if (np.abs(exact - period) < tolerance).all() and 1 <= period.min() <= period.max() <= most:
            texts = [f"{n // 1:.0f} {letter}{n % 1 * scale + shift:.0f}" for n in numbers]
            return _rewritten(column, numbers, texts)
    if not named and _usual_step(distinct) > 1 / 12:
        return None
    years = (np.nan_to_num(numbers, nan=1970) // 1 - 1970).astype("int64").astype("M8[Y]")
    first, following = (year.astype("M8[D]").astype(float) for year in (years, years + 1))
    # A quarter of a day's grace finds the day from its start or from its noon, however rounded.
    days = first + np.floor(numbers % 1 * (following - first) + 0.25)
    return _timestamps(column, numbers, days * 86_400)


def _timestamps(column: Column, numbers: Floats, seconds: Floats) -> Column:
    stamps = np.rint(np.nan_to_num(seconds)).astype("int64").astype("datetime64[s]")
    return _rewritten(column, numbers, np.datetime_as_string(stamps).tolist())


def _rewritten(column: Column, numbers: Floats, texts: list[str]) -> Column:
    cells = np.where(np.isnan(numbers), column.cells.astype(object), np.array(texts, dtype=object))
    return Column(column.name, cells)
