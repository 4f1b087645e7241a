"""The parts of a timeline as plain JSON values, checked on the way back."""

import math
import re
from datetime import date, datetime, time, timedelta, timezone, tzinfo
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from spherecast._base.errors import InputError
from spherecast._base.messages import Advice
from spherecast._time.calendars import MONTH_RULES, PER_DAY, Calendar, Cycle, Local, Monthly
from spherecast._time.float_labels import Scale
from spherecast._time.labels import FORMS, Style
from spherecast._time.spellings import saved_spelling

# A name from the time zone database, never a path that leads elsewhere.
_ZONE_NAME = re.compile(r"[A-Za-z][\w+-]*(/[A-Za-z][\w+-]*){0,3}", re.ASCII)
_LARGEST = 2**63 - 1


def whole(value: Any, low: int = -_LARGEST, high: int = _LARGEST) -> int:
    """`value`, which must be an integer from `low` to `high`."""
    if type(value) is not int or not low <= value <= high:
        raise ValueError(f"expected an integer from {low} to {high}")
    return value


def finite(value: Any) -> float:
    """`value`, which must be a finite number."""
    if type(value) not in (int, float) or not math.isfinite(value):
        raise ValueError("expected a finite number")
    return float(value)


def write_label(label: Any) -> Any:
    """A label as JSON. One of a type that is not listed here becomes its text."""
    match label:
        case np.integer() | np.floating() | np.bool_():
            return write_label(label.item())
        case tuple():
            return [write_label(part) for part in label]
        case float() if not math.isfinite(label):
            return {"float": str(label)}
        case None | str() | int() | float():
            return label
        case datetime() if label is not pd.NaT:
            return {"timestamp": label.isoformat()}
        case date() | time() if label is not pd.NaT:
            return {"date" if isinstance(label, date) else "time": label.isoformat()}
        case timedelta():
            return {"duration": str(pd.Timedelta(label))}
        case pd.Period():
            return {"period": [label.ordinal, label.freqstr]}
        case pd.Interval():
            return {"interval": write_label((label.left, label.right, label.closed))}
        case _:
            return str(label)


def read_label(saved: Any) -> Any:
    match saved:
        case list():
            return tuple(read_label(part) for part in saved)
        case {"float": str(text)}:
            return float(text)
        case {"timestamp": str(text)}:
            return pd.Timestamp(text)
        case {"date": str(text)}:
            return date.fromisoformat(text)
        case {"time": str(text)}:
            return time.fromisoformat(text)
        case {"duration": str(text)}:
            return pd.Timedelta(text)
        case {"period": [int(ordinal), str(frequency)]}:
            return pd.Period(ordinal=ordinal, freq=frequency)
        case {"interval": list(parts)}:
            return pd.Interval(*read_label(parts))
        case dict():
            raise ValueError("unknown type of label")
        case _:
            return saved


def write_style(style: Style) -> dict[str, Any]:
    zone = None if style.zone is None else _write_zone(style.zone)
    saved = {"form": style.form, "unit": style.unit, "zone": zone, "detail": style.detail}
    return saved if style.scale is None else {**saved, "scale": list(style.scale)}


def read_style(saved: Any) -> Style:
    form, unit, zone, detail = (saved[key] for key in ("form", "unit", "zone", "detail"))
    if form not in FORMS or unit not in PER_DAY or not isinstance(detail, str | None):
        raise ValueError("unknown type of label")
    if form in ("text", "digits"):
        detail = saved_spelling(detail or "")
    scale = Scale(*map(finite, saved["scale"])) if form == "epoch" or "scale" in saved else None
    if scale is not None and (scale.step <= 0 or form not in ("number", "epoch")):
        raise ValueError("unknown scale of labels")
    if form == "period":
        detail = pd.Period(ordinal=0, freq=detail or "none").freqstr
    if zone is not None and form != "timestamp":
        raise ValueError("only timestamps have a time zone")
    return Style(form, unit, None if zone is None else _read_zone(zone), detail, scale)


def write_calendar(calendar: Calendar) -> dict[str, Any]:
    if isinstance(calendar, Local):
        return {**write_calendar(calendar.wall), "local": True}
    if isinstance(calendar, Cycle):
        return {"rule": "cycle", "length": calendar.length, "offsets": list(calendar.offsets)}
    return {
        "rule": calendar.rule,
        "step": calendar.step,
        "phase": calendar.phase,
        "days": list(calendar.days),
        "time": calendar.time,
    }


def read_calendar(saved: Any, style: Style) -> Calendar:
    rule, per_day = saved["rule"], PER_DAY[style.unit]
    calendar: Cycle | Monthly
    if rule == "cycle":
        length = whole(saved["length"], 1)
        calendar = Cycle(length, _ascending(saved["offsets"], 0, length - 1))
    elif rule in MONTH_RULES:
        step = whole(saved["step"], 1, 10**7)
        phase, clock = whole(saved["phase"], 0, step - 1), whole(saved["time"], 0, per_day - 1)
        calendar = Monthly(per_day, step, phase, rule, _ascending(saved["days"], 0, 34), clock)
    else:
        raise ValueError("unknown calendar")
    if style.form == "number" and not (isinstance(calendar, Cycle) and len(calendar.offsets) == 1):
        raise ValueError("numbers need a fixed step")
    if not saved.get("local"):
        return calendar
    if style.zone is None:
        raise ValueError("a local calendar needs a time zone")
    return Local(calendar, style.zone, style.unit)


def _ascending(saved: Any, low: int, high: int) -> tuple[int, ...]:
    numbers = tuple(whole(number, low, high) for number in saved)
    if not numbers or any(a >= b for a, b in pairwise(numbers)):
        raise ValueError("expected ascending integers")
    return numbers


def _write_zone(zone: tzinfo) -> str | int:
    """The zone's name, from zoneinfo, pytz or dateutil, or else its seconds east of UTC."""
    name = getattr(zone, "key", None) or getattr(zone, "zone", None)
    if hasattr(zone, "_filename"):
        name = "dateutil/" + (name or zone._filename.rpartition("zoneinfo/")[2])
    if name is not None and _ZONE_NAME.fullmatch(name):
        return str(name)
    offset = zone.utcoffset(None)
    if offset is None:
        raise InputError(
            f"The time zone {zone!r} has no name to save it under.",
            Advice(python="Give the dates a named zone, as in data.tz_convert('Europe/Berlin')."),
        )
    return int(offset.total_seconds())


def _read_zone(saved: Any) -> tzinfo:
    if not isinstance(saved, str):
        return timezone(timedelta(seconds=whole(saved, -86_399, 86_399)))
    if not _ZONE_NAME.fullmatch(saved):
        raise ValueError("unknown time zone")
    return pd.DatetimeTZDtype(tz=saved).tz
