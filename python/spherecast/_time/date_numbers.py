"""Dates that look like numbers: 2001, 200101, 2001.25, spreadsheet serials and Unix time."""

import numpy as np
import pandas as pd

from spherecast._base.arguments import Floats
from spherecast._base.cells import Column, text_of

_SERIAL_OF_1970 = 25569
_CALENDAR_STEPS = ((7, 7), (28, 31), (89, 92), (365, 366))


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
    low, high = distinct.min(), distinct.max()
    whole = bool((distinct % 1 == 0).all())
    steps = np.diff(np.sort(distinct))
    step = float(np.median(steps)) if len(steps) else 1.0
    if (1000 if named else 1700) <= low and high < 2200 and step <= 10:
        if whole:
            return _rewritten(column, numbers, [f"{number:.0f}" for number in numbers])
        return _fractional_years(column, numbers, distinct)
    if whole and _is_packed(distinct, 53) and (distinct % 100).max() > 13:
        return _rewritten(column, numbers, [f"{n // 100:.0f} W{n % 100:.0f}" for n in numbers])
    if whole and _is_packed(distinct, 13):
        return _rewritten(column, numbers, [f"{n // 100:.0f} M{n % 100:02.0f}" for n in numbers])
    if whole and _is_packed(distinct // 100, 12):
        return _rewritten(column, numbers, [f"{number:.0f}" for number in numbers])
    if whole and low > 19e8 and _is_packed(distinct // 10 ** (len(f"{low:.0f}") - 6), 12):
        return _rewritten(column, numbers, [_packed_time(number) for number in numbers])
    by_calendar = any(least <= step <= most for least, most in _CALENDAR_STEPS)
    recent = low >= 10_000 if named else low >= 20_000 and step <= 1
    if low >= 0 and 3000 < high < 80_000 and (recent or by_calendar):
        return _timestamps(column, numbers, (numbers - _SERIAL_OF_1970) * 86400)
    for per_second in (1, 1e3, 1e6, 1e9):
        if (
            1e8 <= high / per_second < 5e9
            and low > -high
            and (named or step / per_second % 60 == 0)
        ):
            return _timestamps(column, numbers, numbers / per_second)
    return None


def _steps_evenly(distinct: Floats) -> bool:
    steps = np.diff(distinct)
    if len(steps) < 2 or not ((steps > 0).all() or (steps < 0).all()):
        return False
    return bool(np.mean(np.abs(steps / np.median(steps) - 1) < 0.11) >= 0.7)


def _is_packed(numbers: Floats, most: int) -> bool:
    """Whether each number is a year followed by a two-digit count from 1 to `most`."""
    year, count = np.divmod(numbers, 100)
    return bool(((year >= 1700) & (year < 2200) & (count >= 1) & (count <= most)).all())


def _packed_time(number: float) -> str:
    digits = f"{number:.0f}".ljust(14, "0")
    return f"{digits[:8]} {digits[8:10]}:{digits[10:12]}:{digits[12:]}"


def _fractional_years(column: Column, numbers: Floats, distinct: Floats) -> Column | None:
    """2001.01 to 2001.12, 2001.1 to 2001.4, or a year and its fraction as R's `time` writes it."""
    fraction = distinct % 1
    readings = (
        (100, 0.0, 12, "M", 1e-6),
        (10, 0.0, 4, "Q", 1e-6),
        (12, 1.0, 12, "M", 0.07),
        (12, 0.5, 12, "M", 0.07),  # the middle of each month
    )
    for scale, shift, most, letter, tolerance in readings:
        exact = fraction * scale + shift
        period = np.rint(exact)
        if (np.abs(exact - period) < tolerance).all() and 1 <= period.min() <= period.max() <= most:
            texts = [f"{n // 1:.0f} {letter}{n % 1 * scale + shift:.0f}" for n in numbers]
            return _rewritten(column, numbers, texts)
    return None


def _timestamps(column: Column, numbers: Floats, seconds: Floats) -> Column:
    stamps = np.rint(np.nan_to_num(seconds)).astype("int64").astype("datetime64[s]")
    return _rewritten(column, numbers, np.datetime_as_string(stamps).tolist())


def _rewritten(column: Column, numbers: Floats, texts: list[str]) -> Column:
    cells = np.where(np.isnan(numbers), column.cells.astype(object), np.array(texts, dtype=object))
    return Column(column.name, cells)
