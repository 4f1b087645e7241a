"""Timestamped events or meter readings, as one distribution a day."""

from collections.abc import Hashable
from datetime import timedelta, tzinfo
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from spherecast._base.arguments import Floats, one_of
from spherecast._base.errors import InputError
from spherecast._base.frames import is_polars, pandas_to_polars, polars_to_pandas
from spherecast._base.messages import Message, Place, Remedy, use
from spherecast._base.notes import warn
from spherecast._tables.timestamps import column_of, read_timestamps
from spherecast._time.day_grid import DAY_SECONDS, DayGrid

_DEFAULT_STEPS = (30, 60, 120, 180, 240, 360, 480, 720)  # minutes
_READINGS = ("start", "end", "cumulative")


def profiles(
    data: Any,
    *,
    time: Hashable = None,
    value: Hashable = None,
    weight: Hashable = None,
    step: str | timedelta | None = None,
    tz: str | tzinfo | None = None,
    reading: Literal["start", "end", "cumulative"] = "start",
) -> Any:
    """Turn timestamped events or meter readings into one distribution a day.

    Parameters
    ----------
    data : DataFrame, Series or sequence of timestamps
        A row for each event or reading, in any order. A numeric Series indexed by time is readings.
    time : column name, optional
        The timestamps. By default the index if it has dates, or else the only column that does.
    value : column name, optional
        Meter readings. A time of day with no reading is unknown; one with no event is zero.
    weight : column name, optional
        The size of each event, such as a trip's passengers. By default each counts once.
    step : str or timedelta, optional
        The width of a bin: whole minutes that divide the day. By default 30 minutes, or wider if
        the readings are further apart.
    tz : str or tzinfo, optional
        The time zone whose days and clock to use. Timestamps without a zone are taken to be in it.
    reading : {"start", "end", "cumulative"}
        Whether a reading is for the interval that starts or that ends at its timestamp, or is a
        running total.

    Returns
    -------
    DataFrame of shape (days, bins)
        Shares that sum to 1, with columns named by the clock: "00:00", "00:30". An hour that the
        clocks repeat is averaged, and one that they skip is interpolated. A day that is empty or
        lacks readings is NaN, and is left out at either end; a warning names such days.
    """
    one_of(reading, "reading", _READINGS)
    if value is not None and weight is not None:
        raise InputError("Pass value= for meter readings or weight= for events, not both.")
    table = _as_table(data)
    if isinstance(data, pd.Series) and data.dtype.kind in "iuf" and weight is None:
        value = table.columns[0]
    if value is None and reading != "start":
        raise InputError(
            "Only meter readings end an interval or are a running total, and events are neither.",
            Remedy("to name the column of readings", {"value": ...}, {}),
            use("for events", reading="start"),
        )
    stamps = read_timestamps(table, time, tz)

    if value is None:
        grid = DayGrid(stamps, _minutes(step, 0))
        rates, partial = _event_rates(
            grid, None if weight is None else _amounts(table, weight, stamps)
        )
    else:
        stamps, amounts, interval = _intervals(
            stamps, _amounts(table, value, stamps, gaps=True), reading
        )
        grid = DayGrid(stamps, _minutes(step, interval))
        rates, partial = _reading_rates(grid, amounts)
    days = _distributions(grid, rates, partial)
    return pandas_to_polars(days.reset_index(), ["date"]) if is_polars(data) else days


def _as_table(data: Any) -> pd.DataFrame:
    if is_polars(data):
        data = polars_to_pandas(data.to_frame() if len(data.shape) == 1 else data)
    try:
        table = data if isinstance(data, pd.DataFrame) else pd.DataFrame(data)
    except (TypeError, ValueError):
        raise InputError(
            f"Cannot read a {type(data).__name__} as events. Pass a frame, or a list of timestamps."
        ) from None
    if len(table) == 0:
        raise InputError("The data has no rows. Pass a row for each event or reading.")
    return table


def _amounts(
    table: pd.DataFrame, name: Hashable, stamps: pd.DatetimeIndex, gaps: bool = False
) -> Floats:
    given = column_of(table, name)
    amounts = pd.to_numeric(given, errors="coerce").to_numpy(dtype=np.float64, na_value=np.nan)
    bad = ~(np.isfinite(amounts) & (amounts >= 0)) | (given.dtype.kind == "M")
    if gaps:
        bad &= given.notna().to_numpy()
    if bad.any():
        row = int(bad.argmax())
        raise InputError(
            f"is {given.iloc[row]}, but a distribution is made of numbers that are at least 0. "
            "Correct it.",
            place=Place(row=stamps[row], column=name),
        )
    return amounts


def _minutes(step: Any, interval: float) -> int:
    """The width of a bin, for readings `interval` seconds apart."""
    least = 0.99 * interval / 60  # A logger's clock may drift a little.
    if least > _DEFAULT_STEPS[-1]:
        raise InputError(
            f"The readings are {timedelta(seconds=interval)} apart, so they do not show the shape "
            "of a day. Pass at least two a day."
        )
    if step is None:
        return next(minutes for minutes in _DEFAULT_STEPS if minutes >= least)
    try:
        minutes = pd.Timedelta(step).total_seconds() / 60
    except (OverflowError, TypeError, ValueError):
        minutes = 0
    if not (1 <= minutes <= 720 and minutes % 1 == 0 and 1440 % minutes == 0):
        raise InputError(
            f"The step {step!r} does not divide the day into bins of whole minutes.",
            use("or the like", step="1h"),
        )
    if minutes < least:
        raise InputError(
            f"The step {step!r} is finer than the readings, which are "
            f"{timedelta(seconds=interval)} apart.",
            use(step=f"{next(m for m in _DEFAULT_STEPS if m >= least)}min"),
        )
    return int(minutes)


def _intervals(
    stamps: pd.DatetimeIndex, amounts: Floats, reading: str
) -> tuple[pd.DatetimeIndex, Floats, float]:
    """A time within each reading's interval, its amount, and the usual seconds between them."""
    order = stamps.argsort(kind="stable")
    stamps, amounts = stamps[order], amounts[order]
    elapsed = (stamps[1:] - stamps[:-1]).total_seconds().to_numpy()
    if not elapsed.any():
        raise InputError(
            "Every reading has the same timestamp.", use("to name another column", time=...)
        )
    interval = float(np.quantile(elapsed[elapsed > 0], 0.5, method="lower"))
    growth = np.diff(amounts)
    if reading == "cumulative":
        # Over a missed reading or a reset of the meter, what was used when is unknown.
        known = (elapsed > 0) & (elapsed < 1.5 * interval) & (growth >= 0)
        rates = np.divide(growth, elapsed, out=np.full(len(growth), np.nan), where=known)
        return stamps[:-1], rates, interval
    if elapsed.sum() > DAY_SECONDS and (growth > 0).mean() > 0.5 and not (growth < 0).any():
        warn(
            [
                Message(
                    "The readings only ever rise.", use("for a running total", reading="cumulative")
                )
            ]
        )
    return stamps - timedelta(seconds=interval / 2 if reading == "end" else 0), amounts, interval


def _event_rates(grid: DayGrid, weights: Floats | None) -> tuple[Floats, NDArray[np.bool_]]:
    """The events in each bin for one pass of the clock, and the days that are cut short."""
    counts = grid.add_up(None)
    rates = counts.copy() if weights is None else grid.add_up(weights)
    for day, passes in grid.passes.items():
        np.divide(rates[day], passes, out=rates[day], where=passes > 0)

    partial = np.zeros(grid.days, dtype=bool)
    usual = counts[1:-1].sum(axis=0)
    if usual.any():
        partial[0] = _starts_late(counts[0], usual)
        partial[-1] = _starts_late(counts[-1, ::-1], usual[::-1])
    return rates, partial


def _starts_late(counts: Floats, usual: Floats) -> bool:
    """Whether a day's silence before its first event is too long to be chance."""
    missed = usual[: np.flatnonzero(counts)[0]].sum() / usual.sum()
    return bool(missed > 0.02 and (1 - missed) ** counts.sum() < 1e-3)


def _reading_rates(grid: DayGrid, amounts: Floats) -> tuple[Floats, NDArray[np.bool_]]:
    """The mean reading in each bin, and the days on which a bin has none."""
    known = ~np.isnan(amounts)
    counts, totals = grid.add_up(known), grid.add_up(np.where(known, amounts, 0))
    unread = counts == 0
    never = unread.all(axis=0)
    if never.any() and not never.all():  # A logger that sleeps at night, or a shop's hours.
        warn([f"{never.sum()} times of day have no reading on any day, and count as zero."])
        unread[:, never] = False
    for day, passes in grid.passes.items():
        unread[day, passes == 0] = False
    return totals / np.maximum(counts, 1), unread.any(axis=1)


def _distributions(grid: DayGrid, rates: Floats, partial: NDArray[np.bool_]) -> pd.DataFrame:
    for day, passes in grid.passes.items():
        if passes.any():
            skipped, passed = np.flatnonzero(passes == 0), np.flatnonzero(passes)
            rates[day, skipped] = np.interp(skipped, passed, rates[day, passed])
    totals = rates.sum(axis=1)
    unknown = partial | (totals == 0)
    if unknown.all():
        raise InputError(
            "No day is complete and above zero.",
            use("for wider bins", step=...),
            Remedy("if the rows are events", {"value": None, "weight": ...}, {"events": True}),
        )
    if unknown.any():
        days = np.datetime_as_string(grid.dates[unknown][:5].to_numpy(), unit="D")
        note = (
            f"{unknown.sum()} of {grid.days} days are empty or only partly recorded, and have no "
            f"distribution: {', '.join(days)}{', ...' if unknown.sum() > 5 else '.'}"
        )
        warn([note])
    rates /= np.where(unknown, np.nan, totals)[:, np.newaxis]
    first, last = np.flatnonzero(~unknown)[[0, -1]]
    clock = [f"{minute // 60:02}:{minute % 60:02}" for minute in range(0, 1440, grid.minutes)]
    return pd.DataFrame(rates, grid.dates.rename("date"), clock).iloc[first : last + 1]
