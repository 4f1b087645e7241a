"""Putting a user's rows on a calendar, and saying which row is at fault when that fails."""

from contextlib import suppress
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from spherecast._base.cells import Mask
from spherecast._base.errors import InputError
from spherecast._base.messages import Advice, Place, Remedy
from spherecast._base.wording import label_text
from spherecast._time.calendars import COUNTING, PER_DAY, Calendar, Integers, all_of
from spherecast._time.frequencies import describe
from spherecast._time.inference import find_calendar, stated_calendar
from spherecast._time.labels import IN_ORDER, Style, read_labels

# Limits on a calendar with gaps, whose skipped dates take memory as rows do. Both are judgements:
# they stop a mistyped century, and let a real series through.
MAX_SPAN = 10_000_000
MAX_SPAN_PER_ROW = 100

# Fewer dates than two years of months may fit several calendars, so their `freq` settles it.
_TELLING_ROWS = 24


class UnevenDatesError(InputError):
    """Labels that repeat, or that lie on no calendar."""


class Rows:
    """The labels of some rows, as ascending and distinct values."""

    def __init__(self, index: pd.Index, style: Style, values: Integers) -> None:
        self.style = style
        self.values = values
        self.index = index
        self._order: NDArray[np.intp] | None = None
        if not all_of(values[1:] > values[:-1]):
            self._order = values.argsort(kind="stable")
            self.values = values[self._order]
            self._refuse_repeats(self.values)

    @classmethod
    def in_style(cls, index: pd.Index, style: Style) -> Self:
        """Rows that are to continue a series whose labels have `style`."""
        read = read_labels(index, style)
        if read is None or read[0].family != style.family:
            raise InputError(
                f"The series is labelled with {style.family}, but the new rows with "
                f"{read[0].family if read else 'other labels'}, such as {index[0]}. "
                "Label the new rows in the same way."
            )
        given, values = read
        if given.unit != style.unit:
            dates = values.view(f"M8[{given.unit}]")
            converted = dates.astype(f"M8[{style.unit}]")
            if (lost := converted.astype(dates.dtype) != dates).any():
                raise InputError(
                    f"does not fit the series' dates, whose unit is {style.unit!r}. "
                    "Correct or round it.",
                    place=Place(index[int(lost.argmax())]),
                )
            values = converted.view(np.int64)
        return cls(index, style, values)

    def name(self, rank: int) -> str:
        """The label of the row that comes `rank`-th in time."""
        row = int(rank if self._order is None else self._order[rank])
        return label_text(self.index[row])

    def in_given_order(self, positions: NDArray[Any]) -> NDArray[Any]:
        if self._order is None:
            return positions
        given = np.empty_like(positions)
        given[self._order] = positions
        return given

    def find_calendar(self) -> tuple[Calendar, Integers]:
        """The calendar that the rows lie on, and their ticks."""
        if isinstance(self.index, pd.DatetimeIndex) and (stated := stated_calendar(self.index)):
            with suppress(InputError):  # Every second business day loses its phase at a holiday.
                return stated, self.place_on(stated, "")
        style, evidence = self.style, self._evidence()
        if len(evidence) == 1:
            if style.form == "number":
                return COUNTING, self.values
            raise InputError(
                f"There is only {self.name(0)}, which is too few rows to show how far apart "
                "the dates are. Give a longer series."
            )
        unit = None if style.form in ("number", "duration") else style.unit
        try:
            style.check_range(int(evidence[0]), int(evidence[-1]))
            calendar, ticks, on_calendar = find_calendar(evidence, unit, style.zone)
        except (OverflowError, pd.errors.OutOfBoundsDatetime):
            raise self._out_of_range() from None
        ticks, on_calendar = ticks[: len(self.values)], on_calendar[: len(self.values)]
        if not all_of(on_calendar):
            raise self._off_calendar(on_calendar, describe(calendar, PER_DAY[style.unit]))
        self._refuse_repeats(ticks)
        return calendar, ticks

    def place_on(self, calendar: Calendar, frequency: str) -> Integers:
        """The rows' ticks on a known `calendar`."""
        try:
            self.style.check_range(int(self.values[0]), int(self.values[-1]))
            ticks, on_calendar = calendar.place(self.values)
        except (OverflowError, pd.errors.OutOfBoundsDatetime):
            raise self._out_of_range() from None
        if not all_of(on_calendar):
            raise self._off_calendar(on_calendar, frequency)
        self._refuse_repeats(ticks)
        return ticks

    def check_span(self, ticks: Integers, first_tick: int, earlier_rows: int) -> None:
        """Refuse `ticks` that, after `earlier_rows` from `first_tick`, skip too many dates."""
        span, rows = int(ticks[-1]) - first_tick + 1, earlier_rows + len(ticks)
        if span > rows and span > min(MAX_SPAN, MAX_SPAN_PER_ROW * rows):
            skips = np.diff(ticks, prepend=first_tick + earlier_rows - 1) - 1
            widest = int(skips.argmax())
            before = self.name(widest - 1) if widest else "the end of the series"
            raise InputError(
                f"There are too many gaps: {rows:,} rows span {span:,} steps, and the limit is "
                f"{MAX_SPAN_PER_ROW} a row, up to {MAX_SPAN:,}. The widest gap is between {before} "
                f"and {self.name(widest)}. Correct a mistyped date, or keep one side of the gap.",
                *self._either_side(widest),
            )

    def _either_side(self, rank: int) -> list[Remedy]:
        """The flag that keeps the longer side of the gap before the `rank`-th row."""
        if not rank or self.style.form != "timestamp":
            return []
        if 2 * rank > len(self.values):
            return [Remedy("to keep the rows before it", {}, {"end": self.name(rank - 1)})]
        return [Remedy("to keep the rows after it", {}, {"start": self.name(rank)})]

    def _evidence(self) -> Integers:
        """The values, continued by their pandas frequency if they are few."""
        index: Any = self.index
        count = len(self.values)
        if count >= _TELLING_ROWS or getattr(index, "freq", None) is None:
            return self.values
        if isinstance(index, pd.PeriodIndex) and count > 1:
            return self.values  # Periods have a frequency even when they skip most of its steps.
        try:
            step = index.freq * (1 if index.freq.n > 0 else -1)
            later = [index.max() + step * ahead for ahead in range(1, _TELLING_ROWS)]
            more = Rows.in_style(pd.Index(later), self.style)
        except (OverflowError, ValueError):
            return self.values
        return np.concatenate([self.values, more.values])

    def _refuse_repeats(self, ascending: Integers) -> None:
        repeats = ascending[1:] <= ascending[:-1]
        if np.count_nonzero(repeats):
            rank = int(repeats.argmax())
            labels = " and ".join(dict.fromkeys([self.name(rank), self.name(rank + 1)]))
            raise UnevenDatesError(
                f"A date is repeated: {labels}. Keep one row for each date.",
                Advice(
                    python="Or add them up with data.groupby(level=0).sum(). If the clocks went "
                    "back, give the dates a time zone; for several series, use forecast_many."
                ),
            )

    def _off_calendar(self, on_calendar: Mask, frequency: str) -> InputError:
        row = self.name(int(on_calendar.argmin()))
        if self.style.form == "number":
            return InputError(
                f"The labels have no regular step: {row} is off the step of the others. "
                "Correct it.",
                *IN_ORDER,
            )
        return UnevenDatesError(
            f"The dates are not on a regular calendar: {row} is off the nearest one "
            f"({frequency}). Correct that date.",
            *IN_ORDER,
        )

    def _out_of_range(self) -> InputError:
        return InputError(
            f"The dates from {self.name(0)} to {self.name(len(self.values) - 1)} reach the limit "
            "of what their type can hold. Drop any row whose date is a placeholder."
        )
