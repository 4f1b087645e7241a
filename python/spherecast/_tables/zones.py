"""Wall-clock times placed in the zone that --timezone names."""

from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from spherecast._base.cells import Integers
from spherecast._base.errors import InputError
from spherecast._base.wording import moment, quoted
from spherecast._files.options import Options


def localized(time: "pd.Index[Any]", series: Integers, options: Options) -> "pd.Index[Any]":
    """`time` in the zone. A series' first pass through a repeated hour is summer time."""
    if options.timezone is None or not isinstance(time, pd.DatetimeIndex):
        return time
    try:
        zone = ZoneInfo(options.timezone)
    except (KeyError, ValueError, OSError):
        raise InputError(
            f"--timezone {quoted(options.timezone)} is unknown. Use a name such as Europe/Berlin."
        ) from None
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
            f"{zone.key}, whose clocks skipped it. Check --timezone, or leave it out."
        )
    return placed
