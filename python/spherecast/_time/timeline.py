"""The timeline of a series: its rows' labels, the skipped ones, and those to come."""

from collections.abc import Hashable
from dataclasses import dataclass, fields, replace
from datetime import tzinfo
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from spherecast._base.errors import InputError
from spherecast._base.messages import Advice
from spherecast._base.wording import label_text
from spherecast._time import serialization
from spherecast._time.calendars import COUNTING, PER_DAY, Calendar, Cycle, Integers
from spherecast._time.date_numbers import are_years
from spherecast._time.frequencies import (
    describe,
    describe_years,
    suggest_seasons,
    suggest_seasons_of_years,
)
from spherecast._time.labels import Style, read_labels
from spherecast._time.placing import Rows
from spherecast._time.spans import Spans, spans_of, spans_of_months

Positions: TypeAlias = NDArray[np.intp]

_MOST_REMEMBERED = 8
_NUMBERS = Style("number", detail="range")


@dataclass(frozen=True)
class Timeline:
    """Consecutive dates of a regular calendar. Make one with `infer`."""

    _style: Style
    _calendar: Calendar
    _first_tick: int
    _length: int
    _name: Hashable = None
    # (position, value) of rows a little off their tick, such as a month end moved by a holiday.
    _moved: tuple[tuple[int, int], ...] = ()
    # Labels that say nothing about time. The calendar then counts rows.
    _kept: tuple[Hashable, ...] | None = None
    # (position, label) of floats that were rounded, such as 2020.083 for 2020 + 1/12.
    _rounded: tuple[tuple[int, float], ...] = ()
    # The steps after the last row that have no label in `future`: holidays among business days.
    _closed: tuple[int, ...] = ()

    @classmethod
    def infer(cls, index: pd.Index) -> tuple["Timeline", Positions]:
        """The timeline that `index` lies on, and the position on it of each of its rows."""
        if len(index) == 0:
            raise InputError("The data has no rows. Pass a series with one row for each date.")
        read = read_labels(index)
        if read is None or _are_leftover_row_numbers(index, *read):
            name = tuple(index.names) if isinstance(index, pd.MultiIndex) else index.name
            timeline = cls(_NUMBERS, COUNTING, 0, len(index), name, _kept=tuple(index.tolist()))
            return timeline, np.arange(len(index))
        rows = Rows(index, *read)
        calendar, ticks = rows.find_calendar()
        empty = cls(rows.style, calendar, int(ticks[0]), 0, index.name)
        timeline, positions = empty._including(rows, ticks)
        if rows.style.form == "timestamp" and rows.style.detail and len(timeline) == len(index):
            # pandas is slow to check a frequency.
            vars(timeline)["_index"] = index.copy(index.name, deep=True)
        return timeline, positions

    def __len__(self) -> int:
        return self._length

    def __repr__(self) -> str:
        return f"Timeline({self._length} rows, {self.frequency})"

    def __getstate__(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    @property
    def index(self) -> pd.Index:
        """Every label, those of skipped dates included."""
        return self._index.view()  # Shares the values, but not the name, which can be set.

    @property
    def frequency(self) -> str:
        """The step in words, such as "monthly", "every 5 minutes" or "undated"."""
        if self._style.form != "number":
            return describe(self._calendar, PER_DAY[self._style.unit])
        assert isinstance(self._calendar, Cycle)
        step = self._step_in_years
        return "undated" if step is None else describe_years(step)

    @property
    def unread_label(self) -> Hashable:
        """The first label if the labels lie on no calendar and are only kept; otherwise None."""
        return self._kept[0] if self._kept else None

    @property
    def season_hints(self) -> tuple[float, ...]:
        """Periods, in rows, that the calendar suggests; shortest first."""
        if self._style.form == "number":
            return () if (step := self._step_in_years) is None else suggest_seasons_of_years(step)
        return suggest_seasons(self._calendar, PER_DAY[self._style.unit])

    @property
    def zone(self) -> tzinfo | None:
        return self._style.zone

    @property
    def has_dates(self) -> bool:
        return self._style.form not in ("number", "duration") or self.spans(0, 1) is not None

    @property
    def is_within_days(self) -> bool:
        """Whether the rows have dates, and are shorter than a day."""
        spans = self.spans(0, 1)
        return spans is not None and spans.length < 1

    @property
    def is_business_days(self) -> bool:
        return self.frequency == "business days"

    def spans(self, start: int, stop: int, universal: bool = False) -> Spans | None:
        """The time that these positions cover, which may lie ahead; None if they have no dates."""
        # One fit asks several times, and many series may share one timeline.
        known: dict[object, Spans | None] = vars(self).get("_known_spans", {})
        if (key := (start, stop, universal)) not in known:
            known = dict(known) if len(known) < _MOST_REMEMBERED else {}
            known[key] = self._spans(*key)
            vars(self)["_known_spans"] = known
        return known[key]

    def _spans(self, start: int, stop: int, universal: bool) -> Spans | None:
        ticks = np.arange(start, stop, dtype=np.int64) + self._first_tick
        if self._style.form not in ("number", "duration"):
            return spans_of(self._style, self._calendar, ticks, universal)
        if self._style.form == "duration" or self._style.scale or self._kept is not None:
            return None
        if (step := self._step_in_years) is None:
            return None
        return spans_of_months(12 * (self._calendar.values(ticks) - 1970), 12 * round(step))

    def label(self, position: int) -> Hashable:
        """One label of `index`, without making the others."""
        if self._kept is None and not self._rounded and "_index" not in vars(self):
            position = range(self._length)[position]
            labels = self._style.labels(self._given_values(position, position + 1))
        else:
            labels = self._index[position : position + 1 or None]
        label: Hashable = labels[0]
        return label

    def closing(self, steps: tuple[int, ...]) -> "Timeline":
        """The same timeline, whose future skips these steps."""
        return replace(self, _closed=steps) if steps else self

    def future(self, horizon: int) -> pd.Index:
        """The `horizon` labels after the last."""
        # A forecast asks once for each of its tables, and many series may share one timeline.
        labels: pd.Index | None = vars(self).get("_future")
        if labels is None or len(labels) != horizon:
            labels = vars(self)["_future"] = self._following(horizon) if horizon else self.index[:0]
        return labels.view()

    def head(self, rows: int) -> "Timeline":
        """The timeline of the first `rows` positions."""
        if not 1 <= rows <= self._length:
            raise InputError(f"Cannot take {rows} of {self._length} rows. Take from 1 to all.")
        moved = tuple(pair for pair in self._moved if pair[0] < rows)
        rounded = tuple(pair for pair in self._rounded if pair[0] < rows)
        kept = self._kept and self._kept[:rows]
        return replace(self, _length=rows, _moved=moved, _kept=kept, _rounded=rounded)

    def tail(self, first: int) -> "Timeline":
        """The timeline of the positions from `first` on."""
        return replace(
            self,
            _first_tick=self._first_tick + first,
            _length=self._length - first,
            _moved=tuple((at - first, value) for at, value in self._moved if at >= first),
            _kept=self._kept and self._kept[first:],
            _rounded=tuple((at - first, label) for at, label in self._rounded if at >= first),
        )

    def extend(self, index: pd.Index) -> tuple["Timeline", Positions]:
        """The timeline that also holds the later rows `index`, and their positions on it."""
        if len(index) == 0:
            raise InputError("There are no new rows. Pass at least one.")
        fresh = isinstance(index, pd.RangeIndex) and (index.start, index.step) == (0, 1)
        if fresh and index.name is None and self.frequency == "undated":
            index = self.future(len(index))
        if self._kept is not None:
            return self._keeping(tuple(index.tolist()))

        rows = Rows.in_style(index, self._style)
        ticks = rows.place_on(self._calendar, self.frequency)
        if ticks[0] < self._first_tick + self._length:
            raise InputError(
                f"The new rows overlap the series: {rows.name(0)} is not after its last row, "
                f"{label_text(self.label(-1))}. Pass only later rows, or fit again to revise "
                "earlier ones."
            )
        return self._including(rows, ticks)

    def to_dict(self) -> dict[str, Any]:
        """The timeline as plain JSON values."""
        return {
            "labels": serialization.write_style(self._style),
            "calendar": serialization.write_calendar(self._calendar),
            "first": self._first_tick,
            "length": self._length,
            "name": serialization.write_label(self._name),
            "moved": [list(pair) for pair in self._moved],
            "kept": serialization.write_label(self._kept),
            **({"rounded": [list(pair) for pair in self._rounded]} if self._rounded else {}),
        }

    @classmethod
    def from_dict(cls, saved: Any) -> "Timeline":
        """The timeline that `to_dict` described. Nothing of its length is allocated."""
        try:
            style = serialization.read_style(saved["labels"])
            length = serialization.whole(saved["length"], 1, 2**31)
            kept = serialization.read_label(saved["kept"])
            if kept is not None and not (isinstance(kept, tuple) and len(kept) == length):
                raise ValueError("expected one label for each row")
            timeline = cls(
                style,
                serialization.read_calendar(saved["calendar"], style),
                serialization.whole(saved["first"], -(2**62), 2**62),
                length,
                serialization.read_label(saved["name"]),
                tuple(
                    (serialization.whole(position, 0, length - 1), serialization.whole(value))
                    for position, value in saved["moved"]
                ),
                kept,
                tuple(
                    (serialization.whole(position, 0, length - 1), serialization.finite(label))
                    for position, label in (saved.get("rounded", ()) if style.scale else ())
                ),
            )
            timeline._check()
        except (
            ArithmeticError,
            LookupError,
            OSError,
            RuntimeError,
            TypeError,
            ValueError,
        ) as error:
            raise InputError(
                f"The saved dates are malformed ({type(error).__name__}: {error}). "
                "Fit and save the model again."
            ) from None
        return timeline

    def _check(self) -> None:
        """Raise unless every label can be made."""
        for position in (0, self._length - 1):
            self._style.labels(self._values(position, position + 1))
        if self._moved:
            positions, values = np.array(self._moved).T
            ticks, on_calendar = self._calendar.place(values.copy())
            if not on_calendar.all() or (ticks != self._first_tick + positions).any():
                raise ValueError("a date is off its calendar")

    @property
    def _step_in_years(self) -> float | None:
        """The step of labels that are numbers, if they are years."""
        assert isinstance(self._calendar, Cycle)
        origin, step = self._style.scale or (0, 1)
        first = origin + step * int(self._values(0, 1)[0])
        return step * self._calendar.length if are_years(first, first) else None

    @property
    def _has_levels(self) -> bool:
        return self._kept is not None and isinstance(self._name, tuple)

    @cached_property
    def _index(self) -> pd.Index:
        if self._kept is None:
            index = self._style.index(self._given_values(0, self._length))
            if self._rounded:
                labels = index.to_numpy(copy=True)
                for position, label in self._rounded:
                    labels[position] = label
                index = pd.Index(labels)
            index.name = self._name
            return index
        if not self._has_levels:
            return pd.Index(list(self._kept), name=self._name, tupleize_cols=False)
        names: Any = self._name
        if all(isinstance(label, tuple) and len(label) == len(names) > 0 for label in self._kept):
            return pd.MultiIndex.from_tuples(list(self._kept), names=names)  # type: ignore[arg-type]
        return pd.Index(list(self._kept), tupleize_cols=False)

    def _following(self, horizon: int) -> pd.Index:
        try:
            values = self._values(self._length, self._length + horizon + len(self._closed))
            values = np.delete(values, self._closed) if self._closed else values
            labels = self._style.index(values)
        except (OverflowError, pd.errors.OutOfBoundsDatetime):
            coarser = Advice(python="Coarser dates reach further: data.index.as_unit('s').")
            raise InputError(
                f"A horizon of {horizon:,} runs past the last date that these labels can hold. "
                "Use a shorter horizon.",
                *([coarser] if self._style.unit == "ns" else []),
            ) from None
        labels.name = None if self._has_levels else self._name
        return labels

    def _values(self, start: int, stop: int) -> Integers:
        values = self._calendar.values(np.arange(start, stop, dtype=np.int64) + self._first_tick)
        self._style.check_range(int(values[0]), int(values[-1]))
        return values

    def _given_values(self, start: int, stop: int) -> Integers:
        """As `_values`, with rows that lie off their tick where they were given."""
        values = self._values(start, stop).copy()  # Those of a time zone are read-only.
        for position, value in self._moved:
            if start <= position < stop:
                values[position - start] = value
        return values

    def _including(self, rows: Rows, ticks: Integers) -> tuple["Timeline", Positions]:
        rows.check_span(ticks, self._first_tick, self._length)
        positions = (ticks - self._first_tick).astype(np.intp, copy=False)
        moved = self._moved
        if not self._calendar.strict:
            off = self._calendar.values(ticks) != rows.values
            moved += tuple(zip(positions[off].tolist(), rows.values[off].tolist(), strict=True))
        length, positions = int(positions[-1]) + 1, rows.in_given_order(positions)
        rounded = self._rounded
        if self._style.scale is not None and rows.index.dtype.kind == "f":
            given = rows.index.to_numpy(dtype=np.float64)
            off = given != self._style.scale.labels(rows.in_given_order(rows.values))
            rounded += tuple(zip(positions[off].tolist(), given[off].tolist(), strict=True))
        return replace(self, _length=length, _moved=moved, _rounded=rounded), positions

    def _keeping(self, labels: tuple[Hashable, ...]) -> tuple["Timeline", Positions]:
        assert self._kept is not None
        known = set(self._kept)
        if len(known) == self._length:  # Labels that already repeat cannot show an overlap.
            for label in labels:
                if label in known:
                    raise InputError(
                        f"The new rows overlap the series: it already has {label!r}. "
                        "Pass only later rows, or fit again to revise earlier ones."
                    )
        length = self._length + len(labels)
        timeline = replace(self, _length=length, _kept=self._kept + labels)
        return timeline, np.arange(self._length, length)


def _are_leftover_row_numbers(index: pd.Index, style: Style, values: Integers) -> bool:
    """Whether these are the numbers that sorting, reversing or joining frames leaves behind."""
    if style.form != "number" or style.scale or index.name is not None:
        return False
    if (values[1:] > values[:-1]).all():
        return False
    return not are_years(int(values.min()), int(values.max()))
