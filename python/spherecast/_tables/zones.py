"""Wall-clock times placed in a time zone."""

from contextlib import suppress
from datetime import tzinfo
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from spherecast._base.cells import Integers
from spherecast._base.errors import InputError
from spherecast._base.messages import Remedy, use
from spherecast._base.wording import moment, quoted
from spherecast._files.options import Options

_UNKNOWN = (LookupError, OSError, TypeError, ValueError)


def zone_of(given: Any, keyword: str) -> tzinfo:
    """The zone `given` for `keyword`: a name, an offset, or a zoneinfo, pytz or dateutil zone."""
    with suppress(*_UNKNOWN):
        return ZoneInfo(given)
    with suppress(*_UNKNOWN):
        return pd.DatetimeTZDtype(tz=given).tz
    raise InputError(f"{quoted(given)} is not a known time zone.", name_a_zone(keyword))


def name_a_zone(keyword: str) -> Remedy:
    return Remedy("with a name such as Europe/Berlin", {keyword: ...}, {"timezone": ...})


def localized(time: "pd.Index[Any]", series: Integers, options: Options) -> "pd.Index[Any]":
    """`time` in the zone. A series' first pass through a repeated hour is summer time."""
    if options.timezone is None or not isinstance(time, pd.DatetimeIndex):
        return time
    zone = zone_of(options.timezone, "timezone")
    if time.tz is not None:
        return time.tz_convert(zone)
    slots = pd.DataFrame({"time": time, "series": series})
    second_pass = slots.duplicated(keep="last" if time[0] > time[-1] else "first").to_numpy()
    daily = bool((time == time.normalize()).all())  # some zones skip midnight itself
    placed = time.tz_localize(
        zone, ambiguous=~second_pass, nonexistent="shift_forward" if daily else "NaT"
    )
    if placed.hasnans:
        raise InputError(
            f"The time {moment(time[int(np.argmax(placed.isna()))])} does not exist in "
            f"{options.timezone}, whose clocks skipped it.",
            use("if the table's clock never changes", timezone="UTC"),
            use("to name another zone", timezone=...),
        )
    return placed
