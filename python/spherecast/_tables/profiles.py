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
from spherecast._base.messages import Place, Remedy, use
from spherecast._base.notes import Notes, warn
from spherecast._base.number_text import is_missing
from spherecast._base.wording import counted, quoted
from spherecast._tables.readings import COARSER, marked_end, to_readings
from spherecast._tables.timestamps import column_of, read_timestamps
from spherecast._time.day_grid import DayGrid

_DEFAULT_STEPS = (30, 60, 120, 180, 240, 360, 480, 720)  # minutes
_READINGS = ("start", "end", "cumulative")
# These are set by judgement; none came from a search.
_TIME_COVERED = 0.9  # the least share of the time that the default bins are wide enough for
_CLOCK_DRIFT = 0.01  # of an interval, by which a logger's readings may overrun a bin
_LEAST_MISSED = 0.02  # of a usual day's events, before a silence at its edge matters
_CHANCE = 1e-3  # below which that silence is taken to be unrecorded time
_DAYS_NAMED = 5


class _Assumed(str):
    """A default that the data may overrule, unlike the same word from the caller."""


_START: Any = _Assumed("start")


def profiles(
    data: Any,
    *,
    time: Hashable = None,
    value: Hashable = None,
    weight: Hashable = None,
    step: str | timedelta | None = None,
    tz: str | tzinfo | None = None,
    reading: Literal["start", "end", "cumulative"] = _START,
    negative: Literal["zero"] | None = None,
    amounts: bool = False,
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
        the readings are further apart for more than a tenth of the time.
    tz : str or tzinfo, optional
        The time zone whose days and clock to use. Timestamps without a zone are taken to be in it.
    reading : {"start", "end", "cumulative"}, default "start"
        Whether a reading is for the interval that starts or that ends at its timestamp, or is a
        running total. If it is not given, and times named like "End time" run from one step past
        midnight to midnight, they are taken as ends, with a warning.
    negative : {"zero"}, optional
        Count negative amounts, such as a net meter's exports, as 0. By default they are an error.
    amounts : bool, default False
        Make each day add up to its total, and not to 1, so that amounts can be forecast too. That
        is the sum of its events or readings, or the rise of a running total.

    Returns
    -------
    DataFrame of shape (days, bins)
        Shares that sum to 1, with columns named by the clock: "00:00", "00:30". An hour that the
        clocks repeat is averaged, and one that they skip is interpolated. A day that is empty or
        lacks readings is NaN, and is left out at either end; a warning names such days.
        In pandas the index holds the dates, and ``attrs["kind"]`` is ``"density"``. Polars data
        gives a polars frame with a ``date`` column.

    Raises
    ------
    InputError
        If a timestamp or an amount cannot be used, or no day is complete.

    Warns
    -----
    SpherecastWarning
        For days that have no distribution, and for what was assumed about the readings.

    See Also
    --------
    forecast : Forecast the days that follow.
    read : Read the events or readings from a file.

    Examples
    --------
    >>> times = pd.date_range("2024-05-01", periods=8, freq="6h")
    >>> sc.profiles(pd.Series([1, 4, 2, 3, 2, 8, 6, 4], times))
                00:00  06:00  12:00  18:00
    date
    2024-05-01    0.1    0.4    0.2    0.3
    2024-05-02    0.1    0.4    0.3    0.2
    """
    one_of(reading, "reading", _READINGS)
    if negative is not None:
        one_of(negative, "negative", ["zero"])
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

    notes = Notes()
    if value is None:
        grid = DayGrid(stamps, _DEFAULT_STEPS[0] if step is None else _minutes(step))
        weights = None if weight is None else _amounts(table, weight, stamps, negative, notes)
        rates, partial = _event_rates(grid, weights)
        totals = grid.add_up(weights).sum(axis=1)
    else:
        values = _amounts(table, value, stamps, negative, notes, gaps=True)
        if isinstance(reading, _Assumed):
            reading = marked_end(stamps, _time_name(table, stamps, value, time), notes)
        readings = to_readings(stamps, values, reading, str(value), notes)
        grid = DayGrid(readings.stamps, _bin_minutes(step, readings.intervals, notes))
        rates, partial = _reading_rates(grid, readings.rates, notes)
        totals = _reading_totals(grid, readings.per_second)
    days = _distributions(grid, rates, partial, notes, totals if amounts else None)
    warn(notes.warnings)
    days.attrs["kind"] = "density"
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


def _time_name(
    table: pd.DataFrame, stamps: pd.DatetimeIndex, value: Hashable, time: Hashable
) -> str:
    """What the timestamps are called. Those parsed from text may come back without a name."""
    others = [name for name in (*table.index.names, *table.columns) if name not in (None, value)]
    return str(time or stamps.name or (others[0] if len(others) == 1 else ""))


def _amounts(
    table: pd.DataFrame,
    name: Hashable,
    stamps: pd.DatetimeIndex,
    negative: str | None,
    notes: Notes,
    gaps: bool = False,
) -> Floats:
    given = column_of(table, name)
    amounts = pd.to_numeric(given, errors="coerce").to_numpy(dtype=np.float64, na_value=np.nan)
    bad = ~np.isfinite(amounts) | (given.dtype.kind == "M")
    if gaps:
        bad &= given.notna().to_numpy()
        bad[bad] = [not is_missing(str(cell).strip()) for cell in given[bad]]
    if bad.any():
        row = int(bad.argmax())
        raise InputError(
            f"is {quoted(given.iloc[row])}, which is not a finite number. Correct it.",
            place=Place(row=stamps[row], column=name),
        )
    below = amounts < 0
    if below.any() and negative is None:
        row = int(below.argmax())
        raise InputError(
            f"is {amounts[row]:g}, but a distribution has no negative amounts. The column has "
            f"{below.sum():,}, down to {amounts[below].min():g}.",
            use("to count them as 0, as for what a net meter exports", negative="zero"),
            place=Place(row=stamps[row], column=name),
        )
    if below.any():
        notes.warn(f"Set {counted(below.sum(), 'negative amount')} of {quoted(name)} to 0.")
    return np.where(below, 0.0, amounts)


def _minutes(step: Any) -> int:
    try:
        minutes = pd.Timedelta(step).total_seconds() / 60
    except (OverflowError, TypeError, ValueError):
        minutes = 0
    if not (1 <= minutes <= 720 and minutes % 1 == 0 and 1440 % minutes == 0):
        raise InputError(
            f"The step {step!r} does not divide the day into bins of whole minutes.",
            use("or the like", step="1h"),
        )
    return int(minutes)


def _bin_minutes(step: Any, intervals: Floats, notes: Notes) -> int:
    """The width of a bin, for readings that cover `intervals` seconds each."""
    finest = timedelta(seconds=intervals.min())
    least = np.sort((1 - _CLOCK_DRIFT) * intervals / 60)
    least = least[least <= _DEFAULT_STEPS[-1]]
    if not len(least):
        raise InputError(
            f"The readings are {finest} apart, so they do not show the shape of a day. "
            "Give at least two a day."
        )
    # A short spell of coarse readings is not worth the detail of all the other days.
    usual = least[np.searchsorted(least.cumsum(), _TIME_COVERED * least.sum())]
    default, widest = (next(m for m in _DEFAULT_STEPS if m >= each) for each in (usual, least[-1]))
    minutes = default if step is None else _minutes(step)
    if minutes < least[0]:
        raise InputError(
            f"The step {step!r} is finer than the readings, which are {finest} apart.",
            use(step=f"{default}min"),
        )
    if minutes < least[-1]:
        notes.warn(
            f"Some readings are further apart than the bins of {minutes} minutes.",
            use("to keep their days", step=f"{widest}min"),
        )
    elif step is None and minutes > _DEFAULT_STEPS[0] and least[-1] > COARSER * least[0]:
        notes.warn(
            f"The readings change resolution, so every day has bins of {minutes} minutes. "
            f"The finest are {finest} apart."
        )
    return minutes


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
    return bool(missed > _LEAST_MISSED and (1 - missed) ** counts.sum() < _CHANCE)


def _reading_rates(
    grid: DayGrid, amounts: Floats, notes: Notes
) -> tuple[Floats, NDArray[np.bool_]]:
    """The mean reading in each bin, and the days on which a bin has none."""
    known = ~np.isnan(amounts)
    counts, totals = grid.add_up(known), grid.add_up(np.where(known, amounts, 0))
    unread = counts == 0
    never = unread.all(axis=0)
    if never.any() and not never.all():  # A logger that sleeps at night, or a shop's hours.
        notes.warn(f"{never.sum()} times of day have no reading on any day, and count as zero.")
        unread[:, never] = False
    for day, passes in grid.passes.items():
        unread[day, passes == 0] = False
    return totals / np.maximum(counts, 1), unread.any(axis=1)


def _reading_totals(grid: DayGrid, per_second: Floats) -> Floats:
    """Each day's sum, with a missed reading taken to be like the others in its bin."""
    by_bin = _reading_rates(grid, per_second, Notes())[0] * 60 * grid.minutes
    for day, passes in grid.passes.items():
        by_bin[day] *= passes
    return np.asarray(by_bin.sum(axis=1))


def _distributions(
    grid: DayGrid, rates: Floats, partial: NDArray[np.bool_], notes: Notes, sums: Floats | None
) -> pd.DataFrame:
    """Each day adds up to its entry in `sums`, or else to 1."""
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
        days = np.datetime_as_string(grid.dates[unknown][:_DAYS_NAMED].to_numpy(), unit="D")
        notes.warn(
            f"{unknown.sum()} of {grid.days} days are empty or only partly recorded, and have no "
            f"distribution: {', '.join(days)}{', ...' if unknown.sum() > _DAYS_NAMED else '.'}"
        )
    rates /= np.where(unknown, np.nan, totals)[:, np.newaxis]
    if sums is not None:
        rates *= sums[:, np.newaxis]
    first, last = np.flatnonzero(~unknown)[[0, -1]]
    clock = [f"{minute // 60:02}:{minute % 60:02}" for minute in range(0, 1440, grid.minutes)]
    return pd.DataFrame(rates, grid.dates.rename("date"), clock).iloc[first : last + 1]
