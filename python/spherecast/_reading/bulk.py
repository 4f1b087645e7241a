"""The fast way through a long file: pandas parses the columns that start with plain numbers."""

import io
import re
import warnings
from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

from spherecast._reading.layout import HEAD_ROWS, Row, find_layout
from spherecast._reading.notes import Notes
from spherecast._reading.number_text import is_missing, spelling
from spherecast._reading.options import Options
from spherecast._reading.table import Column, Table
from spherecast._reading.vocabulary import MISSING

_MISSING = sorted(
    {form for mark in MISSING for form in (mark, mark.upper(), mark.title())} | {"NaN"}
)


def read_in_bulk(
    text: str, head: list[Row], delimiter: str, options: Options, notes: Notes
) -> Table | None:
    """The table, or None if anything in it needs the careful way."""
    if len(head) <= HEAD_ROWS:
        return None
    width = max(len(cells) for _, cells in head)
    layout_notes = Notes()
    layout = find_layout(head[:HEAD_ROWS], width, options, layout_notes)
    rows = [head[position][1] for position in layout.body]
    if not rows or layout.body != list(range(layout.body[0], HEAD_ROWS)):
        return None
    samples = [
        [str(row[i]) for row in rows if i < len(row) and not is_missing(str(row[i]))]
        for i in range(width)
    ]
    mark = _decimal_mark(samples, text, delimiter, options)
    if mark is None:
        return None
    plain = re.compile(rf"-?(0|[1-9][0-9]{{0,14}})([{mark}][0-9]+)?([eE][-+]?[0-9]+)?")
    numeric = [bool(sample) and all(map(plain.fullmatch, sample)) for sample in samples]
    first_line = head[layout.body[0]][0]
    frame = _parsed(text, first_line, delimiter, mark, numeric)
    if frame is None:
        return None
    columns = [Column(name, frame[i].to_numpy()) for i, name in enumerate(layout.names)]
    blank = np.ones(len(frame), dtype=bool)
    for column, is_number in sorted(zip(columns, numeric, strict=True), key=lambda pair: -pair[1]):
        cells = column.cells[blank]
        blank[blank] = np.isnan(cells) if is_number else cells == ""
    if all(numeric) and blank.any():  # a blank line and a row of NA now look the same
        return None
    notes.lines += layout_notes.lines
    return Table(columns, first_line + np.arange(len(frame)), delimiter=delimiter).take(~blank)


def _decimal_mark(
    samples: list[list[str]], text: str, delimiter: str, options: Options
) -> str | None:
    if options.decimal:
        mark = "." if options.decimal == "point" else ","
        return None if mark == delimiter else mark
    numbers = [number for sample in samples for cell in sample[:30] if (number := spelling(cell))]
    if any(number.point is None for number in numbers):
        return None if delimiter == "," or any(n.comma is None for n in numbers) else ","
    if any(number.comma is None for number in numbers) or not re.search(r"\.\d{3}(?!\d)", text):
        return "."
    hundreds = any(re.fullmatch(r"\d{3}", cell) for sample in samples for cell in sample)
    return None if delimiter == ";" or hundreds else "."


def _parsed(
    text: str, first_line: int, delimiter: str, mark: str, numeric: list[bool]
) -> pd.DataFrame | None:
    stream = io.BytesIO(text.encode(errors="replace"))
    for _ in range(first_line - 1):
        stream.readline()
    types: dict[Hashable, type] = {i: float if flag else object for i, flag in enumerate(numeric)}
    missing: dict[Any, list[str]] = {i: _MISSING for i, flag in enumerate(numeric) if flag}
    try:
        with warnings.catch_warnings(action="error", category=pd.errors.ParserWarning):
            return pd.read_csv(
                stream,
                sep=delimiter,
                decimal=mark,
                names=range(len(numeric)),
                index_col=False,
                dtype=types,
                keep_default_na=False,
                na_values=missing,
                skip_blank_lines=False,
                skipinitialspace=True,
            )
    except (ValueError, pd.errors.ParserWarning):
        return None
