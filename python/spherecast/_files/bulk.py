"""The fast way through a long file: pandas parses the columns that start with plain numbers."""

import io
import re
import warnings
from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from spherecast._base.cells import Cell, Column, RawTable
from spherecast._base.notes import Notes
from spherecast._base.number_text import MISSING, Spelling, is_missing, spelling
from spherecast._files.frame_cells import typed_column
from spherecast._files.header import HEAD_ROWS, Row, find_header
from spherecast._files.options import Options

_SAMPLE = 30  # cells of each column that show how it is spelled; this only bounds the time
_MISSING = {"NaN", "MM"} | {form for m in MISSING for form in (m, m.upper(), m.title())}


def read_in_bulk(
    text: str, head: list[Row], delimiter: str, options: Options, notes: Notes
) -> RawTable | None:
    """The table, or None if anything in it needs the careful way."""
    if len(head) <= HEAD_ROWS:
        return None
    width = max(len(cells) for _, cells in head)
    header_notes = Notes()
    header = find_header(head[:HEAD_ROWS], width, options, header_notes)
    rows = [head[position][1] for position in header.body]
    if not rows or header.body != list(range(header.body[0], HEAD_ROWS)):
        return None
    samples = [
        [str(row[i]) for row in rows if i < len(row) and not is_missing(str(row[i]))]
        for i in range(width)
    ]
    numbers = [
        number for sample in samples for cell in sample[:_SAMPLE] if (number := spelling(cell))
    ]
    mark = _decimal_mark(samples, numbers, text, delimiter, options)
    if mark is None:
        return None
    plain = re.compile(rf"-?(0|[1-9][0-9]{{0,14}})([{mark}][0-9]+)?([eE][-+]?[0-9]+)?")
    numeric = [bool(sample) and all(map(plain.fullmatch, sample)) for sample in samples]
    first_line = head[header.body[0]][0]
    frame = _parsed(text, first_line, delimiter, mark, numeric)
    if frame is None:
        return None
    columns = [Column(name, _cells(frame[i], numeric[i])) for i, name in enumerate(header.names)]
    if options.decimal or any(n.point is None or n.comma is None for n in numbers):
        columns = [_ungrouped(column, mark) for column in columns]
    blank = np.ones(len(frame), dtype=bool)
    for column in sorted(columns, key=lambda column: column.cells.dtype == object):
        cells = column.cells[blank]
        blank[blank] = cells == "" if cells.dtype == object else np.isnan(cells)
    if all(numeric) and blank.any():  # a blank line and a row of NA now look the same
        return None
    notes.lines += header_notes.lines
    return RawTable(columns, first_line + np.arange(len(frame)), delimiter=delimiter).take(~blank)


def _cells(column: "pd.Series[Any]", numeric: bool) -> NDArray[Any]:
    """Pandas works in chunks, so a column with one bad cell comes back as floats and some text."""
    if column.dtype.kind in "iuf":
        return typed_column("", column).cells
    cells = column.to_numpy(dtype=object)
    if numeric:
        cells = np.array([_cell(cell) for cell in cells], dtype=object)
    return cells


def _cell(cell: Any) -> Cell:
    if isinstance(cell, str | bool):
        return str(cell)
    return "" if cell != cell else float(cell)


def _ungrouped(column: Column, mark: str) -> Column:
    """The column as floats, if every cell is a number with well-placed thousands separators."""
    other = "," if mark == "." else "."
    number = rf"-?(?:[0-9]{{1,3}}(?:[{other}][0-9]{{3}})*+)(?:[{mark}][0-9]+)?"
    if column.cells.dtype != object or not any(
        isinstance(c, str) and re.fullmatch(number, c) for c in column.cells[:_SAMPLE]
    ):
        return column
    lines = "\n".join("nan" if cell in _MISSING else str(cell) for cell in column.cells) + "\n"
    if lines.count("\n") != len(column.cells) or not re.fullmatch(
        rf"(?:(?:{number}|nan)\n)*+", lines
    ):
        return column
    return Column(
        column.name, np.array(lines.replace(other, "").replace(mark, ".").split(), dtype=float)
    )


def _decimal_mark(
    samples: list[list[str]], numbers: list[Spelling], text: str, delimiter: str, options: Options
) -> str | None:
    if options.decimal:
        mark = "." if options.decimal == "point" else ","
        return None if mark == delimiter else mark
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
    types: dict[Hashable, type] = {i: object for i, flag in enumerate(numeric) if not flag}
    missing: dict[Any, list[str]] = {i: list(_MISSING) for i, flag in enumerate(numeric) if flag}
    try:
        with warnings.catch_warnings(action="error", category=pd.errors.ParserWarning):
            warnings.simplefilter("ignore", pd.errors.DtypeWarning)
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
    except (ValueError, OverflowError, pd.errors.ParserWarning):
        return None
