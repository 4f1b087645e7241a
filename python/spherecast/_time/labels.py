"""Row labels of every type, as integers and back."""

from dataclasses import dataclass
from datetime import date, tzinfo
from typing import Any

import numpy as np
import pandas as pd

from spherecast._base.errors import InputError
from spherecast._time.calendars import PER_DAY, Integers
from spherecast._time.spellings import ISO_DATE, SPELLINGS

FORMS = ("number", "timestamp", "duration", "period", "date", "text", "digits")
_RUN_TOGETHER = ("YYYYMM", "YYYYww", "YYYYMMDD")
_NOT_A_TIME = np.iinfo(np.int64).min
_FIRST_DAY, _LAST_DAY = -719_162, 2_932_896  # Python's dates run from the year 1 to 9999.


@dataclass(frozen=True)
class Style:
    """How values are shown as labels.

    `detail` is the pandas frequency of timestamps, durations or periods, the name of a spelling,
    or "range" for numbers that came as a RangeIndex.
    """

    form: str
    unit: str = "s"
    zone: tzinfo | None = None
    detail: str | None = None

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
            texts = SPELLINGS[str(self.detail)].spell(dates)
            return pd.Index(texts if self.form == "text" else [int(text) for text in texts])
        if self.zone is None:
            return pd.DatetimeIndex(dates)
        return pd.DatetimeIndex(dates, tz="UTC").tz_convert(self.zone)

    def with_frequency(self, index: pd.Index) -> pd.Index:
        """`index` with the pandas frequency that the given labels had."""
        if self.detail is None or not isinstance(index, pd.DatetimeIndex | pd.TimedeltaIndex):
            return index
        try:
            if isinstance(index, pd.TimedeltaIndex) or len(index) > 32:
                return type(index)(index, freq=self.detail)
            # For a few dates, making them is faster than pandas' own check.
            made = pd.date_range(index[0], periods=len(index), freq=self.detail, unit=index.unit)
            return made if np.array_equal(made.values, index.values) else index
        except Exception:  # The type varies: pandas 2 lets those of pytz through.
            return index  # Such as business days with holidays, which have a place here.


def are_years(first: float, last: float) -> bool:
    """Whether integers from `first` to `last` are better read as years than as row numbers."""
    return first >= 1500 and last < 2200


def read_labels(index: pd.Index) -> tuple[Style, Integers] | None:
    """The style and values of labels that place rows in time; None for any others."""
    if isinstance(index, pd.DatetimeIndex | pd.TimedeltaIndex | pd.PeriodIndex):
        return _read_times(index)
    if isinstance(index, pd.MultiIndex):
        return None
    if isinstance(index, pd.CategoricalIndex) or isinstance(index.dtype, pd.ArrowDtype):
        index = pd.Index(index.tolist(), name=index.name)
        return read_labels(index)
    if index.dtype.kind == "f":  # A column of years turns to floats if it ever had a blank.
        years = index.to_numpy(dtype=np.float64, na_value=np.nan)
        whole = are_years(years.min(), years.max()) and not (years % 1).any()
        return (Style("number"), years.astype(np.int64)) if whole else None

    content = pd.api.types.infer_dtype(index, skipna=True)
    if content == "string":
        return _read_text(index)
    if content in ("period", "datetime64", "timedelta"):
        typed = pd.Index(index.tolist())
        return None if typed.dtype == object else _read_times(typed)
    if content not in ("integer", "date", "datetime"):
        return None
    _refuse_missing(index.isna())
    if content == "integer":
        return _read_integers(index)
    if content == "date":
        return Style("date"), np.array(index, dtype="M8[s]").view(np.int64)
    return _read_instants(index, [label.utcoffset() for label in index])


def read_as(spelling: str, index: pd.Index) -> Integers | None:
    """The values of labels that all have this spelling; None if one does not."""
    if not all(SPELLINGS[spelling].pattern.fullmatch(str(label)) for label in index):
        return None
    return _read_spelled(spelling, [str(label) for label in index])


def _refuse_missing(missing: Any) -> None:
    if missing.any():
        raise InputError(
            f"Row {missing.argmax()} has no date. Give it one, or drop such rows with "
            "data[data.index.notna()]."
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


def _read_integers(index: pd.Index) -> tuple[Style, Integers] | None:
    low, high = int(index.min()), int(index.max())
    if max(-low, high) >= 2**61:
        return None
    if low >= 150_001 and (index.name is not None or not isinstance(index, pd.RangeIndex)):
        for name in _RUN_TOGETHER:
            if (values := read_as(name, index)) is not None:
                return Style("digits", detail=name), values
    detail = "range" if isinstance(index, pd.RangeIndex) else None
    return Style("number", detail=detail), index.to_numpy(dtype=np.int64)


def _read_text(index: pd.Index) -> tuple[Style, Integers] | None:
    texts = [label if isinstance(label, str) else "" for label in index.tolist()]
    sample = texts[:: len(texts) // 16 + 1]
    for name, spelling in SPELLINGS.items():
        matches = spelling.pattern.fullmatch
        if 2 * sum(matches(text) is not None for text in sample) <= len(sample):
            continue
        _refuse_missing(index.isna())
        odd = next((row for row, text in enumerate(texts) if not matches(text)), None)
        if odd is None:
            return Style("text", detail=name), _read_spelled(name, texts)
        if name == "YYYY" or name in _RUN_TOGETHER:  # Mere digits, which may be any code.
            continue
        if not ISO_DATE.fullmatch(texts[odd]):
            raise _not_a_date(odd, texts[odd])

    if not all(ISO_DATE.fullmatch(text) for text in sample):
        return None
    offsets = []
    for row, text in enumerate(texts):
        if (found := ISO_DATE.fullmatch(text)) is None:
            raise _not_a_date(row, text)
        offsets.append(found["offset"])
    return _read_instants(index, offsets)


def _read_spelled(name: str, texts: list[str]) -> Integers:
    spelling = SPELLINGS[name]
    try:
        return spelling.read(texts).view(np.int64)
    except ValueError:
        for row, text in enumerate(texts):
            try:
                spelling.read([text])
            except ValueError:
                raise _not_a_date(row, text) from None
        raise


def _read_instants(index: pd.Index, offsets: list[Any]) -> tuple[Style, Integers]:
    """Date-times as timestamps, in UTC if they do not share a zone."""
    zoned = np.array([offset is not None for offset in offsets])
    if zoned.any() and not zoned.all():
        raise InputError(
            f"Row {zoned.argmax()} has a time zone and row {zoned.argmin()} has none. "
            "Give every date a time zone, or none."
        )
    zones = {getattr(label, "tzinfo", offset) for label, offset in zip(index, offsets, strict=True)}
    dates = pd.to_datetime(index, format="ISO8601", utc=len(zones) > 1, errors="coerce")
    if dates.hasnans:
        row = int(dates.isna().argmax())
        raise _not_a_date(row, str(index[row]))
    return _read_times(dates)


def _not_a_date(row: int, text: str) -> InputError:
    return InputError(
        f"Row {row} is labelled {text!r}, which is not a date like the other labels. "
        "Correct the label, or drop the row."
    )
