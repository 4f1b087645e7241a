"""A table with time across its columns, as the records of a long table."""

from dataclasses import replace

import numpy as np
import pandas as pd

from spherecast._base.cells import Column, Mask, RawTable
from spherecast._base.errors import InputError
from spherecast._base.notes import Notes
from spherecast._base.wording import counted, listed, quoted
from spherecast._base.words import plain
from spherecast._files.header import Sort, sort_of
from spherecast._files.numbers import holds_compass_points, holds_numbers, to_numbers
from spherecast._files.options import Options
from spherecast._tables.records import Records, rows_where, unmerged
from spherecast._tables.selection import key_names
from spherecast._tables.vocabulary import SUMMARY
from spherecast._time.date_numbers import spell_dates
from spherecast._time.date_text import is_date
from spherecast._time.dates import holds_dates, to_dates


def dates_in_header(raw: RawTable) -> Column | None:
    """The column names as a column of dates, if that is what most of them are."""
    names = Column("header", np.array(raw.names, dtype=object))
    if holds_dates(names) and sum(map(is_date, names.sample)) >= 3:
        return names
    # World Bank files write 2001 [YR2001], and R writes X2001.
    years = [name.split(" [")[0].lstrip("XYF") for name in raw.names]
    numbers = np.array([year if year[:1].isdigit() else "" for year in years], dtype=object)
    if all(numbers):  # with nothing to name the rows, these are the points of a grid
        return None
    return spell_dates(Column("header", numbers), named=False)


def read_across(raw: RawTable, header: Column, options: Options, notes: Notes) -> Records:
    dates = to_dates(header, options.date_order, notes)
    dated = np.asarray(dates.index.notna())
    keys = key_names(raw.names, options)
    periods = [column for column, is_period in zip(raw.columns, dated, strict=True) if is_period]
    labels, extras = [], []
    for position in np.flatnonzero(~dated & ~dates.coarser).tolist():
        column = raw.columns[position]
        is_extra = position > dated.argmax() and holds_numbers(column, options)
        if column.name in keys or not is_extra:
            labels.append(column)
        elif dated[position:].any() and column.sample and not SUMMARY.search(plain(column.name)):
            raise InputError(
                f"The column name {quoted(column.name)} is not a date like those beside it. "
                "Correct it."
            )
        else:
            extras.append(column.name)
    if extras:
        notes.warn(
            f"Left out {counted(len(extras), 'column')} that name no date: {listed(extras)}."
        )

    filled = _rows_with_figures(periods)
    if not filled.any():
        raise InputError("The file has dates across its header and no figures under them.")
    if not labels:
        labels = [Column("line", np.array([f"line {n}" for n in raw.lines], dtype=object))]
    if not filled.all():
        captions = [text for text in labels[0].texts[~filled] if text]
        notes.warn(
            f"Left out {counted((~filled).sum(), 'row')} without figures: {listed(captions, 4)}."
        )
    end = np.flatnonzero(filled)[-1] + 1
    labels = [unmerged(label.take(np.arange(end))).take(filled[:end]) for label in labels]
    rows = rows_where(labels, options, filled.sum())
    raw = replace(raw, columns=periods).take(filled).take(rows)
    compass = raw.names if all(map(holds_compass_points, raw.columns)) else []
    values = to_numbers(raw, options, notes, compass=compass)
    notes.tell("Time runs across the columns.")
    row, period = np.divmod(np.arange(values.size), len(periods))
    return Records(
        dates.index[dated][period],
        [label.take(rows).take(row) for label in labels],
        pd.DataFrame({"value": values.ravel()}),
        raw.lines[row],
    )


def _rows_with_figures(periods: list[Column]) -> Mask:
    """Not headings, footnotes or repeats of the header."""
    filled = np.zeros(len(periods[0].cells), dtype=bool)
    for column in periods:
        for row in np.flatnonzero(~filled):
            cell = column.cells[row]
            filled[row] = cell == cell and sort_of(cell) in (Sort.NUMBER, Sort.BEARING)
    filled[np.all([column.texts == column.name for column in periods[:3]], axis=0)] = False
    return filled
