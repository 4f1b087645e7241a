"""Rows whose dates lie on no calendar: nearly on one, or anywhere within the steps of a `freq`."""

from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from pandas.tseries.frequencies import to_offset

from spherecast._base.arguments import Floats
from spherecast._base.errors import InputError
from spherecast._base.messages import use
from spherecast._base.notes import Notes
from spherecast._base.wording import counted, label_text, quoted
from spherecast._time.calendars import first_pass, since_1970
from spherecast._time.labels import read_labels
from spherecast._time.placing import MAX_SPAN, UnevenDatesError
from spherecast._time.timeline import Positions, Timeline

# The steps that clocks are set to keep, and those that are suggested, in seconds.
_MINUTE, _HOUR, _DAY = 60, 3600, 86_400
_CLOCK_STEPS = np.concatenate(
    [
        [1, 2, 5, 10, 15, 20, 30],
        _MINUTE * np.array([1, 2, 3, 5, 6, 10, 12, 15, 20, 30]),
        _HOUR * np.array([1, 2, 3, 4, 6, 8, 12, 24, 168]),
    ]
)
_SUGGESTED = {"s": 1, "min": _MINUTE, "15min": 900, "h": _HOUR, "D": _DAY, "W": 7 * _DAY} | {
    "MS": 30.4 * _DAY,
    "QS": 91.3 * _DAY,
    "YS": 365.25 * _DAY,
}
_MONTHS = {1: "month", 3: "quarter", 12: "year"}
# pandas no longer takes these.
_ALIASES = {"M": "MS", "Q": "QS", "Y": "YS", "A": "YS", "H": "h", "T": "min"}

# Judgements: how far off its step a stamp may be, and how many rows must be in consecutive months.
_JITTER = 0.1
_CONSECUTIVE = 0.75


class Placement(NamedTuple):
    """Each row's position on `timeline`; with a `freq`, also by how many steps it lies after that.

    `snapped` says that the dates were moved onto the calendar.
    """

    timeline: Timeline
    positions: Positions
    offsets: Floats | None = None
    snapped: bool = False


def placement_of(index: "pd.Index[Any]", freq: str | None, notes: Notes) -> Placement:
    if freq is not None:
        dates, step = _dates_for_freq(index), _offset_of(freq)
        first = dates.min()
        if isinstance(step, pd.offsets.Tick | pd.offsets.Day):
            first -= first.tz_localize(None) - first.tz_localize(None).floor(step.freqstr)
        else:
            first = step.rollback(first.normalize())
        start = Timeline.infer(pd.date_range(first, periods=3, freq=step, name=index.name))[0]
        timeline, positions, offsets, _ = _within_steps(start, dates)
        skipped = int(positions.min())
        return Placement(timeline.tail(skipped), positions - skipped, offsets)
    try:
        return Placement(*Timeline.infer(index))
    except UnevenDatesError as error:
        if (given := _as_dates(index)) is None:
            raise
        for snap in (_on_a_clock_step, _on_first_days):
            if given.is_unique and (snapped := snap(given)) is not None:
                with suppress(InputError):
                    placement = Placement(*Timeline.infer(snapped), snapped=True)
                    _mention_moves(given, snapped, placement.timeline, notes)
                    return placement
        remedy = use("if the rows may come at any time", freq=_suggestion(given))
        raise InputError(error._message, remedy) from None


def placement_after(
    earlier: Timeline, index: "pd.Index[Any]", *, uneven: bool, snapped: bool
) -> Placement:
    """Of later rows, as the earlier ones were placed. Uneven ones may share the last step."""
    if not uneven:
        dates = _as_dates(index) if snapped else None
        return Placement(*earlier.extend(index if dates is None else _nearest(earlier, dates)))
    dates, last = _dates_for_freq(index), earlier.index[-1]
    if (dates.tz is None) != (last.tz is None):
        raise InputError("Of the series and the new rows, just one has a time zone. Give it both.")
    found = _within_steps(earlier, dates if last.tz is None else dates.tz_convert(last.tz))
    if found.positions.min() < len(earlier) - 1:
        raise InputError(
            f"The new rows overlap the series: {label_text(dates.min())} is before its last step, "
            f"{label_text(last)}. Pass only later rows, or fit again to revise earlier ones."
        )
    return found


def _offset_of(freq: str) -> Any:
    with suppress(TypeError, ValueError):
        if (step := to_offset(_ALIASES.get(freq, freq))).n > 0:
            return step
    raise InputError(
        f"{quoted(freq)} is no frequency that pandas knows.",
        *(use(f"for {name}", freq=code) for code, name in (("D", "days"), ("MS", "months"))),
    )


def _as_dates(index: "pd.Index[Any]") -> pd.DatetimeIndex | None:
    read = read_labels(index)
    if read is None or read[0].form in ("number", "duration"):
        return None
    style, values = read
    dates = pd.DatetimeIndex(values.view(f"M8[{style.unit}]"), name=index.name)
    return dates if style.zone is None else dates.tz_localize("UTC").tz_convert(style.zone)


def _dates_for_freq(index: "pd.Index[Any]") -> pd.DatetimeIndex:
    if (dates := _as_dates(index)) is None:
        raise InputError("A freq needs dates, and the rows have none. Give them, or leave it out.")
    return dates


def _seconds(dates: "pd.Index[Any]") -> Floats:
    return since_1970(dates, "s")


def _labels_around(timeline: Timeline, dates: pd.DatetimeIndex) -> "pd.Index[Any]":
    """Those of `timeline`, and then enough to pass the last of `dates`."""
    steps = np.diff(_seconds(timeline.future(32)))
    ahead = (_seconds(dates).max() - _seconds(timeline.index[-1:])[0]) / steps.mean()
    if ahead > MAX_SPAN:
        raise InputError(
            f"The dates span {ahead:,.0f} steps, past the limit of {MAX_SPAN:,}. Check the first "
            "and last dates.",
            use("for longer steps", freq=_suggestion(dates)),
        )
    labels: pd.Index[Any] = timeline.index.append(timeline.future(int(1.1 * max(ahead, 0)) + 32))
    return labels


def _within_steps(timeline: Timeline, dates: pd.DatetimeIndex) -> Placement:
    """A label starts its step, unless it is the last day of a month."""
    labels = _labels_around(timeline, dates)
    ticks, times, spans = _seconds(labels), _seconds(dates), timeline.spans(0, 1)
    first_day = _seconds(pd.DatetimeIndex(labels[:1]).tz_localize(None))[0] / _DAY
    if spans is not None and spans.starts[0] + 1 < first_day:
        positions = ticks.searchsorted(_seconds(dates.normalize()))
    else:
        positions = ticks.searchsorted(times, "right") - 1
    offsets = (np.interp(times, ticks, np.arange(len(ticks))) - positions).clip(-1, 1)
    length = max(int(positions.max()) + 1, 1)
    if length > len(timeline):
        timeline = timeline.extend(labels[len(timeline) : length])[0]
    return Placement(timeline.head(length), positions, offsets)


def _on_a_clock_step(dates: pd.DatetimeIndex) -> pd.DatetimeIndex | None:
    step = _CLOCK_STEPS[_closest(_CLOCK_STEPS, np.median(np.diff(np.sort(_seconds(dates)))))]
    clock = dates.tz_localize(None) if step >= _DAY else dates  # A day follows the local clock.
    times = _seconds(clock)
    phase = times[0] + np.median(_around_zero(times - times[0], step))
    # The roundest time that the stamps keep to.
    for unit in _CLOCK_STEPS[step >= _CLOCK_STEPS][::-1]:
        off = _around_zero(times - unit * np.round(phase / unit), step)
        if np.abs(off).max() <= _JITTER * step and abs(np.median(off)) <= np.ptp(off):
            return (dates - pd.to_timedelta(off, "s")).round("s").as_unit(dates.unit)
    return None


def _on_first_days(dates: pd.DatetimeIndex) -> pd.DatetimeIndex | None:
    months = np.asarray(12 * dates.year + dates.month - 1)
    for step in _MONTHS:
        steps = np.diff(np.sort(months // step))
        if steps.min() > 0 and np.mean(steps == 1) >= _CONSECUTIVE:
            return _first_days(dates, step)
    return None


def _first_days(dates: pd.DatetimeIndex, step: int) -> pd.DatetimeIndex:
    months = dates.tz_localize(None).to_numpy().astype("M8[M]").view(np.int64) // step * step
    days = pd.DatetimeIndex(months.view("M8[M]").astype(f"M8[{dates.unit}]"), name=dates.name)
    return first_pass(days, dates.tz)


def _nearest(timeline: Timeline, dates: pd.DatetimeIndex) -> "pd.Index[Any]":
    """`dates` moved as those of `timeline` were. One that is too far off stays, to be refused."""
    labels = _labels_around(timeline, dates)
    ticks, times = _seconds(labels), _seconds(dates)
    if (months := round((ticks[1] - ticks[0]) / _SUGGESTED["MS"])) in _MONTHS:
        return _first_days(dates, months)
    steps = np.interp(times, ticks, np.arange(len(ticks)))
    nearest = np.round(steps).astype(np.intp)
    is_near = (np.abs(steps - nearest) <= _JITTER).all() and times.min() >= ticks[0]
    return labels[nearest] if is_near else dates


def _mention_moves(
    dates: pd.DatetimeIndex, snapped: pd.DatetimeIndex, timeline: Timeline, notes: Notes
) -> None:
    moves = np.abs(dates - snapped)
    row, count = int(moves.argmax()), int((dates != snapped).sum())
    notes.warn(
        f"Took the rows as {timeline.frequency}, which moves {counted(count, 'date')}: "
        f"at most, {label_text(dates[row])} to {label_text(snapped[row])}."
    )


def _suggestion(dates: pd.DatetimeIndex) -> str:
    gaps = np.diff(np.unique(_seconds(dates)))
    return list(_SUGGESTED)[
        _closest(list(_SUGGESTED.values()), np.median(gaps) if len(gaps) else _DAY)
    ]


def _closest(steps: Any, step: Any) -> int:
    return int(np.abs(np.log(np.divide(steps, step))).argmin())


def _around_zero(times: Floats, step: float) -> Floats:
    return (times + step / 2) % step - step / 2
