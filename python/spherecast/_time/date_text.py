"""One cell as a date. A month, quarter or year is dated by its first day."""

import re
from calendar import isleap
from contextlib import suppress
from datetime import date, timedelta
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from spherecast._base.number_text import spelling
from spherecast._base.words import unaccented
from spherecast._time.names import MONTHS

ORDERS = ("dmy", "mdy", "ymd")
US_WEEKS = "mdy"  # the US convention also starts weeks on Sunday, as the CDC's MMWR weeks do


class Grain(IntEnum):
    """The length of the period that a date names. The finest is the least."""

    DAY = 0
    WEEK = 1
    MONTH = 2
    QUARTER = 3
    HALF = 4
    YEAR = 5


class Day(NamedTuple):
    start: date
    grain: Grain
    short_year: bool = False  # written with two digits
    part_week: bool = False  # a week 0, 53 or 54 that its year does not have


class Clock(NamedTuple):
    seconds: float
    offset: int | None  # seconds east of UTC


_CLOCK = re.compile(
    r"(?:^|(?<=\d)t|[ _,]+)(\d{1,2})(?:[:h](\d\d)(?::(\d\d(?:[.,]\d+)?))?|(?= ?[ap]\.?m\b))"
    r" ?(?:([ap])\.?m\.?|uhr)? ?(z|utc|gmt)? ?(?:([-+])(\d\d):?(\d\d)?)?"
    r"(?: ?\(?[a-z]{1,3}t\)?)?$"
)
_MONTH_DOT_YEAR = re.compile(r"(0[1-9]|1[0-2])\.(19|20)\d\d")
_NUMERIC_DAY = r"\d{1,4}[-/.]\d\d?[-/.]\d{2,4}"
_FROM = re.compile(r"^(?:from|du|vom|von|del|desde|dal|de|van) (?=.*\d)")
_RANGE = re.compile(
    r" (?:[-\u2013\u2014~]|to|until|till|through|bis|au|al?|hasta|tot|t/m) (?=.*\d)"
    r"|^(\d\d?:\d\d)-(?=\d\d?:\d\d$)"
    rf"|^({_NUMERIC_DAY})[-/_\u2013~](?={_NUMERIC_DAY}$)"
)
_REMARK = re.compile(r"(?: ?(?:\[[^]]*\]|\([^)]*\)|\*+)| [pre]|(?<=\d)[pre])$")
_FILLER = re.compile(
    r"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?|st|nd|rd|th|of|de|del|er|fy|cy|yr|年|月|日"
)
_PERIOD_WORDS = {
    word: grain
    for grain, words in {
        Grain.DAY: "d",
        Grain.WEEK: "w wk week kw",
        Grain.MONTH: "m mm month",
        Grain.QUARTER: "q qtr quarter quartal t trimestre k kwartaal",
        Grain.HALF: "h s half",
    }.items()
    for word in words.split()
}
_MONTHS_IN = {Grain.MONTH: 1, Grain.QUARTER: 3, Grain.HALF: 6}
LATEST_SHORT_YEAR = 2049  # as in RFC 5280: 50 to 99 are 1950 to 1999


def split_clock(text: str) -> tuple[str, Clock | None]:
    """The date part of `text` and its time of day. Of a range, the start."""
    text = _start_of_range(unaccented(text[:100]))
    match = _CLOCK.search(text)
    if not match:
        return text, None
    hours, minutes, seconds, half, utc, sign, offset_hours, offset_minutes = match.groups()
    hour, minute = int(hours), int(minutes or 0)
    second = float((seconds or "0").replace(",", "."))
    if hour > (12 if half else 24) or minute > 59 or second >= 61 or int(offset_hours or 0) > 14:
        return text, None
    if half:
        hour = hour % 12 + 12 * (half == "p")
    offset = 0 if utc else None
    if sign:
        offset = int(sign + "60") * (60 * int(offset_hours) + int(offset_minutes or 0))
    return text[: match.start()], Clock(3600 * hour + 60 * minute + second, offset)


def _start_of_range(text: str) -> str:
    span = _RANGE.search(text)
    if span is None:
        return text
    start = _FROM.sub("", span[1] or span[2] or text[: span.start()])
    if ":" in start or re.search(r"\d{4}|\d+\D+\w+\W+\d\d|[a-z]\W+\d+\W+\d\d", start):
        return start
    # In "22 Dec - 21 Jan 2023", only the end has a year.
    end = parse_day(text[span.end() :], "dmy")
    if end and re.search("[a-z]{3}", start) and re.search(r"\d", start):
        for year in (end.start.year, end.start.year - 1):
            if (day := parse_day(f"{start} {year}", "dmy")) and day.start <= end.start:
                return f"{start} {year}"
    return text


def is_clock(text: str) -> bool:
    """Whether `text` is a time of day and nothing else."""
    if text.replace(".", "").isdecimal():
        return False
    rest, clock = split_clock(text)
    return clock is not None and not rest


def is_date(text: str) -> bool:
    rest, _ = split_clock(text)
    return any(parse_day(rest, order) for order in ORDERS)


def is_period_of_year(text: str) -> bool:
    """Whether `text` is such as Jan, M01 or Q1."""
    day = parse_day(f"2001 {unaccented(text[:100])}", "dmy") if text[:1].isalpha() else None
    return day is not None and day.grain < Grain.YEAR


def is_spelled_date(text: str) -> bool:
    """Whether `text` is a date and could not be an amount, as 2001 could."""
    number = None if _MONTH_DOT_YEAR.fullmatch(text) else spelling(text)
    return (number is None or number.has_unit) and is_date(text)


@lru_cache(maxsize=4096)
def parse_day(text: str, order: str, latest: int = LATEST_SHORT_YEAR) -> Day | None:
    """The date in lower-case `text`. `order` settles 01/02/03 and nothing that is already clear.

    A two-digit year is the last such up to `latest`.
    """
    text = _REMARK.sub("", text)
    if not re.fullmatch(r"\w[\w ./,'-]*", text):
        return None
    tokens = [t for t in re.findall(r"[0-9]+|[^\W0-9_]+", text) if not _FILLER.fullmatch(t)]
    numbers = [token for token in tokens if token.isdecimal()]
    words = [token for token in tokens if not token.isdecimal()]
    day = None
    with suppress(ValueError, OverflowError):  # no such day
        if not words:
            day = _from_numbers(numbers, order)
        elif len(words) == 1 and words[0] in _PERIOD_WORDS:
            day = _from_period(tokens, numbers, _PERIOD_WORDS[words[0]], order)
        elif all(word in MONTHS for word in words):
            day = _from_month_names([MONTHS[word] for word in words], numbers, order)
    if day is None or any(len(digits) > 2 for digits in numbers):
        return day
    year = day.start.year - 100 * (day.start.year > latest)
    # 29 February 2000 has no twin in 1900.
    exists = isleap(year) or (day.start.month, day.start.day) != (2, 29)
    return Day(day.start.replace(year), day.grain, short_year=True) if exists else None


def full_year(digits: str) -> int:
    year = int(digits)
    if len(digits) <= 2:
        return LATEST_SHORT_YEAR - (LATEST_SHORT_YEAR - year) % 100
    if len(digits) != 4 or not 1000 <= year < 3000:
        raise ValueError(digits)
    return year


def _from_numbers(numbers: list[str], order: str) -> Day | None:
    match numbers, [len(digits) for digits in numbers]:
        case [year], [4]:
            return Day(date(full_year(year), 1, 1), Grain.YEAR)
        case [digits], [6 | 8]:
            return _from_numbers(
                [part for part in (digits[:4], digits[4:6], digits[6:]) if part], ""
            )
        case [year, following], [4, 4] if int(following) == int(year) + 1:
            return Day(date(full_year(year), 1, 1), Grain.YEAR)
        case ([year, month], [4, 1 | 2]) | ([month, year], [1 | 2, 4]):
            return Day(date(full_year(year), int(month), 1), Grain.MONTH)
        case [year, month, day], [4, 1 | 2, 1 | 2]:
            return Day(date(full_year(year), int(month), int(day)), Grain.DAY)
        case _, [1 | 2, 1 | 2, 2 | 4] if order != "ymd" or len(numbers[2]) == 2:
            part = dict(zip(order, numbers, strict=True))
            return Day(date(full_year(part["y"]), int(part["m"]), int(part["d"])), Grain.DAY)
    return None


def _from_period(tokens: list[str], numbers: list[str], grain: Grain, order: str) -> Day | None:
    """2001M01, 2001 Q1, Q1 2001, 1Q01, 2001-W05, 2001-W05-3 and 2001 D365."""
    if grain is Grain.WEEK and len(numbers) == 3:
        return Day(date.fromisocalendar(full_year(numbers[0]), *map(int, numbers[1:])), Grain.DAY)
    if len(numbers) != 2:
        return None
    year_first = len(numbers[0]) == 4 or (
        tokens[0] == numbers[0] and len(numbers[0]) > len(numbers[1])
    )
    year, period = numbers if year_first else numbers[::-1]
    if len(year) < (2 if grain is Grain.QUARTER else 4):
        return None
    if grain is Grain.DAY:
        day = date(full_year(year), 1, 1) + timedelta(int(period) - 1)
        return Day(day, grain) if day.year == int(year) else None
    if grain is not Grain.WEEK:
        return Day(date(full_year(year), (int(period) - 1) * _MONTHS_IN[grain] + 1, 1), grain)
    if int(period) > 54:  # A spreadsheet's WEEKNUM reaches 54.
        return None
    first, following = (_first_week(full_year(year) + later, order) for later in (0, 1))
    start = first + timedelta(weeks=int(period) - 1)
    return Day(start, grain, part_week=not first <= start < following)


def _first_week(year: int, order: str) -> date:
    """The start of the week that holds 4 January: a Monday, or a Sunday for US weeks."""
    fourth = date(year, 1, 4)
    return fourth - timedelta(fourth.isoweekday() % 7 if order == US_WEEKS else fourth.weekday())


def _from_month_names(months: list[int], numbers: list[str], order: str) -> Day | None:
    """Jan 2001, Jan-01, 01-Jan, 31 Jan 2001, Jan 31, 2001 and Jan-Mar 2001."""
    if len(numbers) == 1 and len(months) == 1:
        return Day(date(full_year(numbers[0]), months[0], 1), Grain.MONTH)
    if len(numbers) == 1 and len(months) == 2 and months[0] < months[1]:
        return Day(date(full_year(numbers[0]), months[0], 1), Grain.QUARTER)
    if len(numbers) != 2 or len(months) != 1:
        return None
    year_first = len(numbers[0]) == 4 or (order == "ymd" and len(numbers[1]) < 4)
    year, day = numbers if year_first else numbers[::-1]
    return Day(date(full_year(year), months[0], int(day)), Grain.DAY)
