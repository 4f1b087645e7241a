"""Matching the rows of a table of predictors to those of a series, by date."""

from typing import Any

import numpy as np
import pandas as pd

from spherecast import _core
from spherecast._base.arguments import Floats
from spherecast._base.cells import Integers
from spherecast._base.errors import InputError
from spherecast._base.notes import Notes
from spherecast._files.frame_cells import holds_floats
from spherecast._tables.predictors import Predictor, Predictors
from spherecast._time.calendars import first_pass, since_1970
from spherecast._time.spans import Spans
from spherecast._time.timeline import Timeline

# Judgements. Months differ in length by a tenth, and no two usual steps by less than a half.
_SAME_LENGTH = 0.75
_FEWEST_DATES = 4  # Fewer show no step of their own.
_INSTANT = 1e-9  # days: more than the rounding of a date


def matched(table: pd.DataFrame, timeline: Timeline, notes: Notes) -> Predictors:
    """`table` on the rows of `timeline`, and on those after it as far as `table` goes."""
    unplaced = in_order(table)
    if not len(table):
        return unplaced
    index, values = table.index, unplaced.values
    if not timeline.has_dates:
        return Predictors(unplaced.columns, _taken(values, _by_label(index, timeline)))
    zoned = isinstance(index, pd.DatetimeIndex) and index.tz is not None and timeline.zone
    universal = bool(zoned) and timeline.is_within_days
    if zoned:
        index = pd.DatetimeIndex(index).tz_convert(timeline.zone)
    own, frequency = _spans_of(index, universal)
    order = np.argsort(own.starts, kind="stable")
    own, values = Spans(own.starts[order], own.ends[order]), values[order]
    rows = _reaching(timeline, own.ends[-1], universal)

    own_length, length = own.length, rows.length
    if own_length < _SAME_LENGTH * length:
        placed = _aggregated(values, unplaced.columns, own, rows)
        if own_length > 0 or len(table) > (~np.isnan(placed)).any(axis=1).sum():
            weeks = " Each week starts on its date." if length == 7 else ""
            notes.warn(
                f"The predictors are {frequency}, and the series is {timeline.frequency}, so each "
                f"row has their mean, or their commonest category.{weeks}"
            )
        return Predictors(unplaced.columns, placed)
    middles = rows.middles + _INSTANT
    found = own.starts.searchsorted(middles) - 1
    found[middles >= own.ends[found]] = -1
    if length < _SAME_LENGTH * own_length:
        notes.warn(
            f"The predictors are {frequency}, and the series is {timeline.frequency}, so each "
            "value holds for all of its rows."
        )
    elif (np.abs(own.starts[found] - rows.starts)[found >= 0] > _INSTANT).any():
        notes.warn(
            "The predictors have other dates than the series. Each date was taken as the start of "
            "its step, and each row has the step that it overlaps most."
        )
    return Predictors(unplaced.columns, _taken(values, found))


def in_order(table: pd.DataFrame) -> Predictors:
    """The rows of `table` as they stand."""
    if holds_floats(table):
        names = table.columns.tolist()
        return Predictors(tuple(Predictor(str(n)) for n in names), table.to_numpy(float).copy())
    columns, values = [], np.empty(table.shape)
    for place, (name, cells) in enumerate(table.items()):
        is_category = isinstance(cells.dtype, pd.CategoricalDtype)
        columns.append(Predictor(str(name), tuple(cells.cat.categories) if is_category else None))
        values[:, place] = cells.cat.codes.where(cells.notna()) if is_category else cells
    return Predictors(tuple(columns), values)


def _taken(values: Floats, rows: Integers) -> Floats:
    return np.where(rows[:, None] < 0, np.nan, values[rows])


def _by_label(index: "pd.Index[Any]", timeline: Timeline) -> Integers:
    if not index.is_unique:
        raise InputError("The rows of the predictors have labels that repeat. Give one row each.")
    labels = timeline.index.append(timeline.future(min(len(index), _core.MAX_HORIZON)))
    return np.asarray(index.get_indexer(labels))


def _spans_of(index: "pd.Index[Any]", universal: bool) -> tuple[Spans, str]:
    """What each row covers, and their frequency. Dates that show no step are instants."""
    are_instants = isinstance(index, pd.DatetimeIndex)
    try:
        timeline, positions = Timeline.infer(index)
    except InputError:
        if not are_instants:
            raise
    else:
        spans = timeline.spans(0, len(timeline), universal and timeline.is_within_days)
        if spans is None:
            raise InputError(
                "The series has dates, and the predictors have none. Give each of their rows its "
                "date, as the index or in a column."
            )
        usable = timeline.is_within_days or not universal
        if usable and (len(index) >= _FEWEST_DATES or not are_instants):
            return Spans(spans.starts[positions], spans.ends[positions]), timeline.frequency
        if len(index) >= _FEWEST_DATES:  # Local days, beside rows in UTC.
            starts, ends = (_in_utc(days[positions], timeline) for days in spans)
            return Spans(starts, ends), timeline.frequency
    dates = pd.DatetimeIndex(index)
    days = since_1970(dates if universal else dates.tz_localize(None), "D")
    return Spans(days, days), "uneven"


def _in_utc(days: Floats, timeline: Timeline) -> Floats:
    dates = pd.DatetimeIndex(days.astype(np.int64).view("M8[D]"))
    return since_1970(first_pass(dates, timeline.zone), "D")


def _reaching(timeline: Timeline, day: float, universal: bool) -> Spans:
    """The rows of `timeline`, and those after it up to `day`."""
    rows = timeline.spans(0, len(timeline), universal)
    assert rows is not None
    more = (day - rows.ends[-1]) / float((rows.ends - rows.starts).min()) + 1
    rows = timeline.spans(0, len(timeline) + int(min(max(more, 0), _core.MAX_HORIZON)), universal)
    assert rows is not None
    return rows


def _aggregated(values: Floats, columns: tuple[Predictor, ...], own: Spans, rows: Spans) -> Floats:
    """A row that the predictors only begin or end in is unknown: a morning is not a day."""
    first, last = ((own.middles + _INSTANT).searchsorted(days) for days in rows)
    covered = np.minimum(rows.ends, own.ends[-1]) - np.maximum(rows.starts, own.starts[0])
    whole = covered > (rows.ends - rows.starts) - own.length - _INSTANT
    counts = np.where(whole | (own.length == 0), last - first, 0)
    targets = np.repeat(np.arange(len(counts)), counts)
    sources = np.arange(counts.sum()) + np.repeat(first - (counts.cumsum() - counts), counts)
    placed = np.full((len(counts), len(columns)), np.nan)
    for place, column in enumerate(columns):
        grouped = pd.Series(values[sources, place], name="value").groupby(targets)
        if column.categories is None:
            each = grouped.mean()
        else:
            commonest = grouped.value_counts().groupby(level=0).head(1)
            each = commonest.reset_index(level=1)["value"]
        placed[each.index, place] = each
    return placed
