"""Days by times of day on a local clock, which may skip or repeat an hour."""

from datetime import tzinfo
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from spherecast._base.arguments import Floats
from spherecast._base.errors import InputError
from spherecast._base.messages import use
from spherecast._time.calendars import PER_DAY

MAX_CELLS = 50_000_000
DAY_SECONDS = PER_DAY["s"]


class DayGrid:
    """Days by times of day, and the cell of each timestamp."""

    def __init__(self, stamps: pd.DatetimeIndex, minutes: int) -> None:
        self.minutes = minutes
        self.bins = 1440 // minutes
        cells = _clock_seconds(stamps) // (60 * minutes)
        self.first_day = int(cells.min()) // self.bins
        self.days = int(cells.max()) // self.bins - self.first_day + 1
        if self.days * self.bins > MAX_CELLS:
            raise InputError(
                f"{stamps.min().date()} and {stamps.max().date()} are {self.days:,} days apart, "
                f"which passes the limit of {MAX_CELLS:,} bins. Correct a date that is mistyped.",
                use("for wider bins", step=...),
            )
        self.cells = cells - self.first_day * self.bins
        self.dates = pd.DatetimeIndex((self.first_day + np.arange(self.days)).astype("M8[D]"))
        self.passes = self._passes(stamps.tz)

    def add_up(self, amounts: Any) -> Floats:
        totals = np.bincount(self.cells, amounts, self.days * self.bins)
        return totals.astype(np.float64, copy=False).reshape(self.days, self.bins)

    def _passes(self, zone: tzinfo | None) -> dict[int, Floats]:
        """On days when the clocks change, how many times they pass through each bin."""
        if zone is None:
            return {}
        midnights = (self.first_day + np.arange(-1, self.days + 2)) * DAY_SECONDS
        offsets = _clock_seconds(_instants(midnights, zone)) - midnights
        passes = {}
        for day in np.flatnonzero(offsets[:-3] != offsets[3:]).tolist():
            midnight = int(midnights[day + 1])
            minutes = np.arange(midnight - DAY_SECONDS, midnight + 2 * DAY_SECONDS, 60)
            bins = (_clock_seconds(_instants(minutes, zone)) - midnight) // (60 * self.minutes)
            within = bins[(bins >= 0) & (bins < self.bins)]
            passes[day] = np.bincount(within, minlength=self.bins) / self.minutes
        return passes


def _instants(seconds: NDArray[np.int64], zone: tzinfo) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(seconds.astype("M8[s]"), tz="UTC").tz_convert(zone)


def _clock_seconds(stamps: pd.DatetimeIndex) -> NDArray[np.int64]:
    return stamps.tz_localize(None).to_numpy().astype("M8[s]").view(np.int64)
