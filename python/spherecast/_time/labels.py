"""Row labels of every type, as integers and back."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, tzinfo
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from spherecast._base.arguments import Floats
from spherecast._base.cells import Column
from spherecast._base.errors import InputError
from spherecast._base.messages import Advice, Place, Remedy
from spherecast._base.notes import Notes
from spherecast._time.calendars import PER_DAY, Integers
from spherecast._time.date_numbers import (
    FIRST_YEAR,
    are_years,
    as_floats,
    find_epoch,
    spell_dates,
    spell_packed,
)
from spherecast._time.date_text import Grain
from spherecast._time.dates import AmbiguousDatesError, holds_dates, holds_iso_dates, to_dates
from spherecast._time.float_labels import Scale, find_scale
from spherecast._time.inference import find_calendar
from spherecast._time.spellings import find_spelling, order_of, spell

FORMS = ("number", "timestamp", "duration", "period", "date", "text", "digits", "epoch")
_NOT_A_TIME = np.iinfo(np.int64).min
_FIRST_DAY, _LAST_DAY = -719_162, 2_932_896  # Python's dates run from the year 1 to 9999.
_FEW_DATES = 32  # Making these is faster than pandas' own check of their frequency.
IN_ORDER = (
    Advice(python="Or take the rows as evenly spaced with data.reset_index(drop=True)."),
    Remedy("to take the rows as evenly spaced", {}, {"time": "none"}),
)


@dataclass(frozen=True)
class Style:
    """How values are shown as labels.

    `detail` is the pandas frequency of timestamps, durations or periods, a spelling, or "range"
    for numbers that came as a RangeIndex. Floats have a `scale`: their values are plain numbers,
    or dates if they count from an epoch.
    """

    form: str
    unit: str = "s"
    zone: tzinfo | None = field(default=None, hash=False)  # dateutil's zones have no hash.
    detail: str | None = None
    scale: Scale | None = None

    @property
    def family(self) -> str:
        """What the labels are, in words. Styles of one family can share a calendar."""
        if self.form in ("number", "duration"):
            return f"{self.form}s"
        if self.form == "period":
            return f"periods of frequency {self.detail}"
        return "dates without a time zone" if self.zone is None else "dates with a time zone"

    def check_range(self, first: int, last: int) -> None:
        """Raise OverflowError unless labels can show the values from `first` to `last`."""
        if self.form in ("date", "text", "digits") or self.zone is not None:
            per_day = PER_DAY[self.unit]
            if first // per_day < _FIRST_DAY or last // per_day >= _LAST_DAY:
                raise OverflowError

    def labels(self, values: Integers) -> pd.Index:
        """The labels of evenly ticking `values`."""
        if self.scale is not None:
            return pd.Index(self.scale.labels(values))
        if self.form == "number":
            if self.detail is None:
                return pd.Index(values)
            step = int(values[1] - values[0]) if len(values) > 1 else 1
            return pd.RangeIndex(int(values[0]), int(values[-1]) + 1, step)
        if self.form == "period":
            return pd.PeriodIndex.from_ordinals(values, freq=self.unit).asfreq(self.detail)
        if self.form == "duration":
            return pd.TimedeltaIndex(values.view(f"m8[{self.unit}]"))
        dates = values.view(f"M8[{self.unit}]")
        if self.form == "date":
            days: list[date] = dates.astype("M8[D]").tolist()
            return pd.Index(days)
        if self.form in ("text", "digits"):
            texts = spell(str(self.detail), dates)
            return pd.Index(texts if self.form == "text" else [int(text) for text in texts])
        if self.zone is None:
            return pd.DatetimeIndex(dates)
        return pd.DatetimeIndex(dates, tz="UTC").tz_convert(self.zone)

    def index(self, values: Integers) -> pd.Index:
        """The `labels`, with the pandas frequency that the given ones had, if they keep to it."""
        if self.detail is None or self.form not in ("timestamp", "duration"):
            return self.labels(values)
        # The type of error varies: pandas 2 lets those of pytz through. Business days that skip
        # holidays are one cause, and have a place here.
        with suppress(Exception):
            if self.form == "duration" or len(values) > _FEW_DATES:
                labels: Any = self.labels(values)
                checked: pd.Index = type(labels)(labels, freq=self.detail)
                return checked
            if self.zone is None:
                made = _naive_dates(int(values[0]), len(values), self.detail, self.unit)
            else:
                made = _dates_from(self.labels(values)[0], len(values), self.detail, self.unit)
            if made.asi8.tolist() == values.tolist():
                own: pd.Index = made.copy(deep=True)
                return own
        return self.labels(values)


def _dates_from(first: Any, count: int, frequency: str, unit: Any) -> Any:
    return pd.date_range(first, periods=count, freq=frequency, unit=unit)


@lru_cache(maxsize=64)
def _naive_dates(first: int, count: int, frequency: str, unit: Any) -> Any:
    """Remembered, since series that are forecast one after another mostly end together."""
    return _dates_from(np.datetime64(first, unit), count, frequency, unit)


def read_labels(index: pd.Index, like: Style | None = None) -> tuple[Style, Integers] | None:
    """The style and values of labels that place rows in time; None for any others.

    Labels that continue a series are read `like` its own: 202105 may be a month or a week.
    """
    if isinstance(index, pd.DatetimeIndex | pd.TimedeltaIndex | pd.PeriodIndex):
        return _read_times(index)
    if isinstance(index, pd.MultiIndex):
        return None
    if isinstance(index, pd.CategoricalIndex) or isinstance(index.dtype, pd.ArrowDtype):
        index = pd.Index(index.tolist(), name=index.name)
        return read_labels(index, like)
    if like is not None and like.scale is not None and index.dtype.kind in "fiu":
        return _on_scale(index, like)
    if index.dtype.kind == "f":
        return _read_floats(index, like)

    content = pd.api.types.infer_dtype(index, skipna=True)
    if content == "string":
        return _read_text(index, like)
    if content in ("period", "datetime64", "timedelta"):
        typed = pd.Index(index.tolist())
        return None if typed.dtype == object else _read_times(typed)
    if content not in ("integer", "date", "datetime"):
        return None
    _refuse_missing(index.isna())
    if content == "integer":
        return _read_integers(index, like)
    if content == "date":
        return Style("date"), np.array(index, dtype="M8[s]").view(np.int64)
    return _read_instants(index)


def _refuse_missing(missing: Any) -> None:
    if np.count_nonzero(missing):
        raise InputError(
            f"The row at position {missing.argmax()} has no date. Give it one.",
            Advice(python="Or drop such rows with data[data.index.notna()]."),
        )


def _read_times(index: Any) -> tuple[Style, Integers]:
    _refuse_missing(index.asi8 == _NOT_A_TIME)
    if isinstance(index, pd.PeriodIndex):
        base = index.freqstr.lstrip("0123456789")
        unit = base if base in PER_DAY else "s"
        starts: Any = index.asfreq(unit, how="S")
        return Style("period", unit, detail=index.freqstr), starts.asi8
    frequency = index.freqstr if index.freq is not None and index.freq.n > 0 else None
    if isinstance(index, pd.TimedeltaIndex):
        return Style("duration", index.unit, detail=frequency), index.to_numpy().view(np.int64)
    return Style("timestamp", index.unit, index.tz, frequency), index.asi8


def _read_integers(index: pd.Index, like: Style | None) -> tuple[Style, Integers] | None:
    low, high = int(index.min()), int(index.max())
    if max(-low, high) >= 2**61:
        return None
    counts_rows = index.name is None and isinstance(index, pd.RangeIndex)
    if like.form != "number" if like else low > 100 * FIRST_YEAR and not counts_rows:
        read = _read_text(index.astype(str), like)
        if read is not None and read[0].form == "text":
            return Style("digits", detail=read[0].detail), read[1]
    detail = "range" if isinstance(index, pd.RangeIndex) else None
    return Style("number", detail=detail), index.to_numpy(dtype=np.int64)


def _read_text(index: pd.Index, like: Style | None) -> tuple[Style, Integers] | None:
    """Dates in their own spelling, or as timestamps if that cannot be continued."""
    texts = [label if isinstance(label, str) else "" for label in index.tolist()]
    spelling = str(like.detail) if like and like.form in ("text", "digits") else None
    column = _as_column(index, texts, spelling)
    if column is None:
        return None
    _refuse_missing(index.isna())
    try:
        dates = to_dates(column, spelling and order_of(spelling), Notes())
    except AmbiguousDatesError:
        return None  # They are taken in the order given, with a warning.
    if dates.index.hasnans:
        raise InputError(
            "is not a date like the other labels. Correct the label, or drop the row.",
            place=Place(repr(texts[dates.index.isna().argmax()])),
        )
    if dates.index.tz is None:
        values = dates.index.to_numpy().astype("M8[s]")
        if found := find_spelling(texts, values, weeks=dates.grain is Grain.WEEK):
            return Style("text", detail=found), values.view(np.int64)
    return _read_times(dates.index)


def _as_column(index: pd.Index, texts: list[str], spelling: str | None) -> Column | None:
    """The labels as the parser takes them, or None if they are no dates."""
    if spelling in ("%G%V", "%E%U"):
        texts = [re.sub(r"^(\d{4})(\d\d)$", r"\1 W\2", text) for text in texts]
    column = Column(str(index.name), np.array(texts, dtype=object))
    if not all(map(str.isdecimal, texts)):
        return column if holds_iso_dates(column) or holds_dates(column) else None
    numbers = as_floats(column)
    if numbers is None or np.isnan(numbers).any():
        return None
    return column if are_years(numbers.min(), numbers.max()) else spell_packed(column, numbers)


def _read_floats(index: pd.Index, like: Style | None) -> tuple[Style, Integers] | None:
    """Floats are times if they run in order, or have the size of dates."""
    labels = index.to_numpy(dtype=np.float64, na_value=np.nan)
    known = labels[np.isfinite(labels)]
    if not len(known) or np.abs(known).max() >= 2**63:
        return None
    distinct, name = np.unique(known), str(index.name)
    column = Column(name, labels)
    years = are_years(distinct[0], distinct[-1])
    packed = spell_packed(column, labels)
    epoch = find_epoch(distinct, name, named=True)
    if years or packed or epoch:
        _refuse_missing(~np.isfinite(labels))
    elif (
        len(known) < len(labels)
        or not index.is_unique
        or not (index.is_monotonic_increasing or index.is_monotonic_decreasing)
    ):
        return None
    if (years or packed or like) and not (distinct % 1).any():
        # A column of integers turns to floats if it ever had a blank.
        return _read_integers(index.astype(np.int64), like)
    if len(distinct) == 1 and like is None:
        return None
    if years and (spelled := spell_dates(column, named=True)):
        dates = to_dates(spelled, None, Notes()).index
        # 2001.12 is December, and no fraction of a year.
        if like or (np.abs(_decimal_years(dates) - labels) > 2 / 12).any():
            return _read_times(dates)
    if like is not None:
        return None
    if epoch is not None:
        style = Style("epoch", scale=Scale(epoch.at_1970, 1 / epoch.seconds))
        assert style.scale is not None
        values = style.scale.place(distinct)[0]
        whole = len(np.unique(values)) == len(values)
        if whole and find_calendar(values, style.unit, None).holds:
            return style, style.scale.place(labels)[0]
    return _on_scale(index, Style("number", scale=find_scale(distinct)))


def _decimal_years(dates: pd.DatetimeIndex) -> Floats:
    return np.asarray(dates.year + (dates.month - 1) / 12, dtype=np.float64)


def _on_scale(index: pd.Index, style: Style) -> tuple[Style, Integers]:
    assert style.scale is not None
    labels = index.to_numpy(dtype=np.float64, na_value=np.nan)
    _refuse_missing(np.isnan(labels))
    values, near = style.scale.place(labels)
    if style.form == "number" and not near.all():
        raise InputError(
            f"is off the step of the other labels, {style.scale.step:.6g}, so they are not evenly "
            "spaced. Correct it.",
            *IN_ORDER,
            place=Place(labels[near.argmin()]),
        )
    return style, values


def _read_instants(index: pd.Index) -> tuple[Style, Integers]:
    """Date-time objects as timestamps, in UTC if they do not share a zone."""
    zones = [label.tzinfo for label in index]
    if None in zones and any(zones):
        raise InputError(
            "has no time zone, and other rows have one. Give every date a time zone, or none.",
            place=Place(index[zones.index(None)]),
        )
    return _read_times(pd.to_datetime(index, utc=zones.count(zones[0]) < len(zones)))
