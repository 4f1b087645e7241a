"""Dates written as ISO 8601 text, or as integers such as 200101."""

import re
from collections.abc import Callable
from datetime import date
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Spelling(NamedTuple):
    """One way to write a date. `parse` gives text that NumPy reads, and `write` undoes it."""

    pattern: re.Pattern[str]
    parse: Callable[[str], str]
    write: Callable[[str], str]

    def read(self, texts: list[str]) -> NDArray[np.datetime64]:
        return np.array([self.parse(text) for text in texts], dtype="M8[s]")

    def spell(self, dates: NDArray[np.datetime64]) -> list[str]:
        return [self.write(text) for text in np.datetime_as_string(dates).tolist()]


def _cut(pattern: str, width: int, separator: str = "T") -> Spelling:
    return Spelling(re.compile(pattern), str, lambda text: text[:width].replace("T", separator))


def _quarter(separator: str) -> Spelling:
    return Spelling(
        re.compile(f"[0-9]{{4}}{separator}Q[1-4]"),
        lambda text: f"{text[:4]}-{3 * int(text[-1]) - 2:02}",
        lambda text: f"{text[:4]}{separator}Q{(int(text[5:7]) + 2) // 3}",
    )


def _week(text: str) -> str:
    year, week, _ = date.fromisoformat(text[:10]).isocalendar()
    return f"{year:04}-W{week:02}"


_YEAR = "(1[5-9]|2[01])[0-9]{2}"  # Without a separator, only its size shows that it is a year.
_MONTH = "(0[1-9]|1[0-2])"
_DAY = "[0-9]{4}-[0-9]{2}-[0-9]{2}"
_MINUTE = "[0-9]{2}:[0-9]{2}"

SPELLINGS = {
    "YYYY-MM-DD": _cut(_DAY, 10),
    "YYYY-MM": _cut("[0-9]{4}-[0-9]{2}", 7),
    "YYYY": _cut(_YEAR, 4),
    "YYYY-MM-DDThh:mm": _cut(f"{_DAY}T{_MINUTE}", 16),
    "YYYY-MM-DD hh:mm": _cut(f"{_DAY} {_MINUTE}", 16, " "),
    "YYYY-MM-DDThh:mm:ss": _cut(f"{_DAY}T{_MINUTE}:[0-9]{{2}}", 19),
    "YYYY-MM-DD hh:mm:ss": _cut(f"{_DAY} {_MINUTE}:[0-9]{{2}}", 19, " "),
    "YYYYQq": _quarter(""),
    "YYYY-Qq": _quarter("-"),
    "YYYY Qq": _quarter(" "),
    "YYYY-Www": Spelling(
        re.compile("[0-9]{4}-W[0-9]{2}"), lambda text: date.fromisoformat(text).isoformat(), _week
    ),
    "YYYYMM": Spelling(
        re.compile(_YEAR + _MONTH),
        lambda text: f"{text[:4]}-{text[4:]}",
        lambda text: text[:7].replace("-", ""),
    ),
    "YYYYww": Spelling(
        re.compile(f"{_YEAR}(0[1-9]|[1-4][0-9]|5[0-3])"),
        lambda text: date.fromisoformat(f"{text[:4]}-W{text[4:]}").isoformat(),
        lambda text: _week(text).replace("-W", ""),
    ),
    "YYYYMMDD": Spelling(
        re.compile(f"{_YEAR}{_MONTH}(0[1-9]|[12][0-9]|3[01])"),
        lambda text: f"{text[:4]}-{text[4:6]}-{text[6:]}",
        lambda text: text[:10].replace("-", ""),
    ),
}

# Any ISO date, with or without a time, a fraction of a second and an offset from UTC.
ISO_DATE = re.compile(f"{_DAY}([T ]{_MINUTE}[0-9:.]*(?P<offset>Z|[+-][0-9:]{{2,5}})?)?")
