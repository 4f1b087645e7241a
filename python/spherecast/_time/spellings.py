"""Writing dates as a user's labels spell them, so that a forecast continues in that spelling.

A spelling is a template in the manner of `strftime`, such as "%b %Y" or "%G-W%V".
"""

import re
from collections.abc import Callable
from datetime import datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from spherecast._time.date_text import US_WEEKS
from spherecast._time.names import ENGLISH_MONTHS

_Fields = dict[str, Callable[[datetime], str]]
_SAMPLED_LABELS = 64  # Only a cost: the spelling found from them is checked on every label.


def _us_week(day: datetime) -> tuple[int, int]:
    """The year and number of an MMWR week, which belongs to the year of its Wednesday."""
    wednesday = day + timedelta(3 - day.isoweekday() % 7)
    return wednesday.year, (wednesday.timetuple().tm_yday + 6) // 7


_CALENDAR: _Fields = {
    "%Y": lambda day: f"{day.year:04}",
    "%m": lambda day: f"{day.month:02}",
    "%d": lambda day: f"{day.day:02}",
    "%-m": lambda day: str(day.month),
    "%-d": lambda day: str(day.day),
    "%q": lambda day: str((day.month + 2) // 3),
    "%y": lambda day: f"{day.year % 100:02}",
    "%n": lambda day: f"{(day.year + 1) % 100:02}",  # the second half of 2019/20
    "%b": lambda day: ENGLISH_MONTHS[day.month - 1][:3],
    "%B": lambda day: ENGLISH_MONTHS[day.month - 1],
    "%H": lambda day: f"{day.hour:02}",
    "%M": lambda day: f"{day.minute:02}",
    "%S": lambda day: f"{day.second:02}",
}
_ISO_WEEKS: _Fields = {
    "%G": lambda day: f"{day.isocalendar().year:04}",
    "%V": lambda day: f"{day.isocalendar().week:02}",
    "%-V": lambda day: str(day.isocalendar().week),
}
_US_WEEKS: _Fields = {
    "%E": lambda day: f"{_us_week(day)[0]:04}",
    "%U": lambda day: f"{_us_week(day)[1]:02}",
    "%-U": lambda day: str(_us_week(day)[1]),
}
_FIELDS = _CALENDAR | _ISO_WEEKS | _US_WEEKS
_FIELD = re.compile(f"({'|'.join(_FIELDS)})")

# Saved format 1 names a spelling as "YYYY-MM" or "YYYY-Www".
_SAVED_NAMES = {"YYYY-Www": "%G-W%V", "YYYYww": "%G%V", "YYYY": "%Y", "MM": "%m", "DD": "%d"} | {
    "hh:mm": "%H:%M",
    "ss": "%S",
    "q": "%q",
}


def spell(spelling: str, dates: NDArray[np.datetime64]) -> list[str]:
    pieces = [_FIELDS.get(piece, piece) for piece in _FIELD.split(spelling) if piece]
    return [
        "".join([piece if isinstance(piece, str) else piece(day) for piece in pieces])
        for day in dates.astype("M8[s]").tolist()
    ]


def find_spelling(texts: list[str], dates: NDArray[np.datetime64], *, weeks: bool) -> str | None:
    """The spelling that gives exactly `texts` for `dates`, if there is one."""
    rows = np.unique(np.linspace(0, len(texts) - 1, _SAMPLED_LABELS).astype(int))
    days = dates[rows].astype("M8[s]").tolist()
    fields = (_ISO_WEEKS if days[0].weekday() == 0 else _US_WEEKS) if weeks else _CALENDAR
    unused = {code: [write(day) for day in days] for code, write in fields.items()}
    spelling, rests = "", [texts[row] for row in rows]
    while any(rests):
        fitting = [code for code, shown in unused.items() if all(map(str.startswith, rests, shown))]
        if fitting:
            piece = max(fitting, key=lambda code: sum(map(len, unused[code])))
            shown = unused.pop(piece)
            unused.pop(piece.replace("%", "%-"), None)
        else:  # A digit that is no part of the date, as in an offset from UTC, has no spelling.
            piece = rests[0][:1]
            shown = [piece] * len(rests)
            if piece in "%0123456789":
                return None
        spelling += piece
        rests = [rest[len(text) :] for rest, text in zip(rests, shown, strict=True)]
    plain = not re.search("[A-Za-z]{2}", re.sub("(?i)week|wk|fy", "", _FIELD.sub(" ", spelling)))
    return spelling if plain and spell(spelling, dates) == texts else None


def order_of(spelling: str) -> str:
    """The `date_order` that reads this spelling back."""
    if "%E" in spelling:
        return US_WEEKS
    order = "".join(re.findall("%-?([dmy])", spelling.replace("%Y", "%y")))
    return order if order in ("mdy", "ymd") else "dmy"


def saved_spelling(name: str) -> str:
    """The spelling that a saved fit names."""
    if name.startswith("YYYY"):
        name = re.sub("|".join(_SAVED_NAMES), lambda match: _SAVED_NAMES[match[0]], name)
    if not _FIELD.search(name):
        raise ValueError("unknown spelling of dates")
    return name
