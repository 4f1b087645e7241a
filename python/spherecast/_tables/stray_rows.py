"""Rows that are not observations: totals, footnotes, headings and repeated headers."""

from typing import Any

import numpy as np
import pandas as pd

from spherecast._base.cells import Column, Integers, Mask, RawTable, last_filled, matching, text_of
from spherecast._base.errors import InputError
from spherecast._base.messages import use
from spherecast._base.notes import Notes
from spherecast._base.wording import counted, quoted
from spherecast._base.words import plain
from spherecast._files.header import Sort, sort_of
from spherecast._files.numbers import holds_compass_points, holds_numbers
from spherecast._files.options import Options
from spherecast._tables.time_columns import TimeColumn
from spherecast._tables.vocabulary import SUMMARY, TOTAL
from spherecast._time.date_numbers import as_floats
from spherecast._time.stretch import side_of


def data_rows(
    raw: RawTable,
    time: TimeColumn | None,
    index: "pd.Index[Any] | None",
    options: Options,
    notes: Notes,
) -> tuple[RawTable, "pd.Index[Any] | None"]:
    """The rows that hold observations, and their times."""
    if time is None or index is None:
        return raw.take(_undated_rows(raw, options, notes)), None
    dated = np.asarray(index.notna())
    if dated.all():
        return raw, index
    if not dated.any():
        raise _not_a_date(time.column, 0, raw, index)
    body = raw.take(dated)
    others = [
        (a, b) for a, b in zip(raw.columns, body.columns, strict=True) if a.name not in time.sources
    ]
    values = [whole for whole, part in others if part.sample and holds_numbers(part, options)]
    labels = [whole for whole, _ in others if whole not in values]
    strays = np.flatnonzero(~dated)
    numbers, words = _census(values, strays)
    texts = time.column.take(strays).texts
    captions = [
        " ".join(row) for row in zip(texts, *(c.take(strays).texts for c in labels), strict=True)
    ]
    summary = np.array([bool(SUMMARY.search(plain(caption))) for caption in captions])

    # In a long table the date may be written once for its whole group.
    grouped = (texts == "") & (numbers > 0) & (strays > dated.argmax())
    if labels and grouped.sum() >= dated.sum():
        index = index[last_filled(dated)]
        dated[strays[grouped]] = True
    last = np.flatnonzero(dated)[-1]
    unasked = ~dated & _unasked(raw, time.column, index, options)
    for row, text, count, wordy, is_summary in zip(
        strays.tolist(), texts, numbers, words, summary, strict=True
    ):
        if row < last and values and wordy == len(values):
            _check_same_header(values, row, raw)
        if dated[row] or is_summary or unasked[row]:
            continue
        footer = row > last and (
            not any(map(str.isdigit, text)) or len(text) > 25 or 2 * count < len(values)
        )
        if count and not footer:
            raise _not_a_date(time.column, row, raw, index)
    if not values and (lost := [row for row in strays if row < last and not unasked[row]]):
        raise _not_a_date(time.column, int(lost[0]), raw, index)
    skipped = unasked[strays] & ~summary & ((numbers > 0) | (not values))
    if skipped.any():
        notes.warn(
            f"Left out {counted(skipped.sum(), 'undated row')}, from "
            f"{raw.row_name(strays[skipped][0])}."
        )
    left = ~dated[strays] & ~skipped
    _report(raw, strays[left & (numbers > 0)], strays[left & (numbers == 0)], notes)
    return raw.take(dated), index[dated]


def _census(values: list[Column], rows: Integers) -> tuple[Integers, Integers]:
    """How many numbers, and how many cells of text, each of `rows` has under `values`."""
    numbers, words = np.zeros((2, len(rows)), dtype=np.intp)
    for column in values:
        if column.cells.dtype != object:
            numbers += ~np.isnan(column.cells[rows])
            continue
        codes, cells = column.take(rows).distinct
        sorts = [sort_of(cell) for cell in cells]
        numbers += np.array([s in (Sort.NUMBER, Sort.BEARING) for s in sorts], dtype=bool)[codes]
        words += np.array([s in (Sort.TEXT, Sort.DATE) for s in sorts], dtype=bool)[codes]
    return numbers, words


def _unasked(raw: RawTable, dates: Column, index: "pd.Index[Any]", options: Options) -> Mask:
    """The rows that would be left out whatever their date was meant to be."""
    rows = np.zeros(len(index), dtype=bool)
    for pattern, value in options.where.items():
        for label in (column for column in raw.columns if matching(pattern, [column.name])):
            rows |= ~np.isin(label.texts, ["", *matching(value, list(set(label.texts)))])
    if isinstance(index, pd.DatetimeIndex) and (options.start or options.end):
        # No date at all is in no stretch. A mistyped one is taken to lie between its neighbours.
        rows |= [not any(map(str.isdigit, text)) for text in dates.texts]
        times = index.to_series()
        above, below = (
            side_of(pd.DatetimeIndex(near), options.start, options.end, options.date_order)
            for near in (times.ffill().bfill(), times.bfill().ffill())
        )
        rows |= (above[0] & below[0]) | (above[1] & below[1])
    return rows


def _not_a_date(dates: Column, row: int, raw: RawTable, index: "pd.Index[Any]") -> InputError:
    text = dates.texts[row]
    found = f"{quoted(text)}, which is not a date in the form of the others" if text else "no date"
    remedies = [use(f"if {quoted(dates.name)} is the wrong column", time=...)]
    if any(map(str.isdigit, text)):
        remedies.append(use("if day and month were confused", date_order=...))
    elif isinstance(first := index.min(), pd.Timestamp):
        remedies.insert(0, use("to keep only the dated rows", start=str(first.date())))
    return InputError(f"has {found}. Correct or delete it.", *remedies, place=raw.place(row))


def _check_same_header(values: list[Column], row: int, raw: RawTable) -> None:
    if any(text_of(column.cells[row]).casefold() != column.name.casefold() for column in values):
        raise InputError(
            f"Line {raw.lines[row]} starts another table, with other column names. "
            "Save each table as a file of its own."
        )


def _undated_rows(raw: RawTable, options: Options, notes: Notes) -> Mask:
    values = [c for c in raw.columns if c.sample and holds_numbers(c, options)] or [
        c for c in raw.columns if holds_compass_points(c)
    ]
    labels = [column for column in raw.columns if column not in values]
    keep = np.ones(len(raw.lines), dtype=bool)
    tail = np.arange(len(keep))[-200:]
    numbers, words = _census(values, tail)
    said = words + sum(label.take(tail).texts != "" for label in labels)
    observed = tail[(2 * numbers > len(values)) | (said == 0)]
    if not len(observed):
        return keep
    keep[observed[-1] + 1 :] = False
    footnotes = np.flatnonzero(~keep)
    last = observed[-1]
    caption = " ".join(text_of(c.cells[last]) for c in raw.columns if c.cells.dtype == object)
    totals = [last] if TOTAL.search(plain(caption)) or _sums_rows_above(values, last) else []
    keep[totals] = False
    _report(raw, np.array(totals, dtype=np.intp), footnotes, notes)
    return keep


def _sums_rows_above(values: list[Column], row: int) -> bool:
    columns = [numbers for numbers in map(as_floats, values) if numbers is not None]
    if row < 3 or len(columns) < 2:
        return False
    sums = np.array([np.nansum(numbers[:row]) for numbers in columns])
    return bool(sums.any() and np.allclose(sums, [numbers[row] for numbers in columns], rtol=1e-3))


def _report(raw: RawTable, totals: Integers, remarks: Integers, notes: Notes) -> None:
    for rows, what, say in (
        (totals, "total or summary row", notes.warn),
        (remarks, "line", notes.tell),
    ):
        if len(rows):
            first = next(filter(None, (c.take(rows[:1]).texts[0] for c in raw.columns)), "")
            why = "" if rows is totals else " without figures"
            say(
                f"Left out {counted(len(rows), what)}{why}, from line {raw.lines[rows[0]]} "
                f"({quoted(first)})."
            )
