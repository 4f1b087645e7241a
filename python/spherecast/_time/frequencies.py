"""What a calendar means to a reader: its name, and the seasons it suggests."""

from spherecast._time.calendars import BUSINESS_DAYS, Calendar, Cycle, Local, Monthly

_DAYS_A_YEAR = 365.25
_WEEKS_A_YEAR = 52.1775
_LEAP_YEAR_SLACK = 0.003  # A day is 1/365 or 1/366 of its year.
_NANOSECONDS = {
    "week": 604_800 * 10**9,
    "day": 86_400 * 10**9,
    "hour": 3_600 * 10**9,
    "minute": 60 * 10**9,
    "second": 10**9,
    "millisecond": 10**6,
    "microsecond": 10**3,
    "nanosecond": 1,
}
_ADVERBS = {
    "year": "yearly",
    "month": "monthly",
    "week": "weekly",
    "day": "daily",
    "hour": "hourly",
}


def every(count: int, unit: str) -> str:
    """Words such as "hourly" or "every 5 minutes"."""
    return f"every {count} {unit}s" if count > 1 else _ADVERBS.get(unit, f"every {unit}")


def describe_years(step: float) -> str:
    """The frequency of labels that are years, `step` apart."""
    if step == round(step):
        return every(round(step), "year")
    per_year = _rows_a_year(step)
    words = {4: "quarterly", 12: "monthly", _WEEKS_A_YEAR: "weekly", _DAYS_A_YEAR: "daily"}
    return words.get(per_year, f"{per_year:.6g} times a year")


def suggest_seasons_of_years(step: float) -> tuple[float, ...]:
    per_year = _rows_a_year(step)
    return (7.0,) * (per_year == _DAYS_A_YEAR) + (per_year,) * (per_year >= 2)


def _rows_a_year(step: float) -> float:
    for rows in (12, _WEEKS_A_YEAR, _DAYS_A_YEAR):
        if abs(step * rows - 1) < _LEAP_YEAR_SLACK:
            return float(rows)
    return round(1 / step, 6)


def describe(calendar: Calendar, per_day: int) -> str:
    """The frequency in words."""
    rule = calendar.wall if isinstance(calendar, Local) else calendar
    if isinstance(rule, Monthly):
        if len(rule.days) > 1:
            return f"{len(rule.days)} times a month"
        if rule.step % 12 == 0:
            return every(rule.step // 12, "year")
        return "quarterly" if rule.step == 3 else every(rule.step, "month")
    if len(rule.offsets) == 1:
        step = rule.length * (_NANOSECONDS["day"] // per_day)
        unit = next(unit for unit, size in _NANOSECONDS.items() if step % size == 0)
        return every(step // _NANOSECONDS[unit], unit)

    if rule.length > 7 * per_day:
        return f"{len(rule.offsets)} times in {rule.length // (7 * per_day)} weeks"
    days = _open_days(rule, per_day)
    week = "business days" if days == BUSINESS_DAYS else f"{len(days)} days a week"
    if len(rule.offsets) == len(days):
        return week
    day = f"{len(rule.offsets) // len(days)} times a day"
    return day if rule.length == per_day else f"{day}, {week}"


def suggest_seasons(calendar: Calendar, per_day: int) -> tuple[float, ...]:
    """The rows in a day, a week and a year, where there are at least two."""
    rule = calendar.wall if isinstance(calendar, Local) else calendar
    if isinstance(rule, Monthly):
        periods = [12 * len(rule.days) / rule.step]
    elif len(rule.offsets) > 1 and rule.length > 7 * per_day:
        rows = len(rule.offsets)
        periods = [rows, round(rows * _WEEKS_A_YEAR * 7 * per_day / rule.length, 2)]
    elif len(rule.offsets) > 1 and rule.length > per_day:
        week = len(rule.offsets)
        periods = [week / len(_open_days(rule, per_day)), week, round(week * _WEEKS_A_YEAR, 2)]
    elif rule.length % (7 * per_day) == 0:
        periods = [_WEEKS_A_YEAR / (rule.length // (7 * per_day))]
    else:
        rows = len(rule.offsets) * per_day
        periods = [days * rows / rule.length for days in (1, 7, _DAYS_A_YEAR)]
        if rule.length <= per_day // 1440:  # Rows a minute apart or less may follow the hour.
            periods.insert(0, periods[0] / 24)
    return tuple(float(period) for period in periods if period >= 2)


def _open_days(cycle: Cycle, per_day: int) -> tuple[int, ...]:
    return tuple(sorted({offset // per_day for offset in cycle.offsets}))
