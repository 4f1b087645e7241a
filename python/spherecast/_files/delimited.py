"""Text with commas, semicolons, tabs, bars or spaces between its cells."""

import csv
import re
from collections.abc import Iterator
from itertools import islice

from spherecast._base.cells import RawTable
from spherecast._base.errors import InputError
from spherecast._base.messages import Place, use
from spherecast._base.notes import Notes
from spherecast._base.wording import quoted
from spherecast._files import limits
from spherecast._files.bulk import read_in_bulk
from spherecast._files.header import HEAD_ROWS, Row, Sort, sort_of, to_raw_table
from spherecast._files.options import Options

_DELIMITERS = "\t;,|"
_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " "}
_NO_DELIMITER = "\x1f"
# These are set by judgement. All but the last only bound the time that is spent.
_BULK_CHARACTERS = 500_000
_SNIFFED_CHARACTERS = 2_000_000
_SNIFFED_LINES = 40
_SNIFFED_WIDTH = 400
_MOST_LINES_IN_A_CELL = 50


def read_delimited(text: str, options: Options, notes: Notes) -> RawTable:
    lines = text.count("\n") + 1
    limits.check(lines - 2, limits.ROWS, "rows")
    declared = re.match(r'"?sep=([^\n"])"?[,;\t]*(?=\n)', text)
    if declared:
        text = text[declared.end() :]
    delimiter = _given(options.delimiter) or (declared[1] if declared else _sniffed(text))
    if delimiter == " ":
        text = re.sub(r"(?m)^ +| +$", "", text.replace("\t", " "))
    else:
        limits.check(text.count(delimiter) + lines, limits.CELLS, "cells")
    if len(text) > _BULK_CHARACTERS:
        head = list(islice(_rows(text, delimiter), HEAD_ROWS + 1))
        width = max((len(cells) for _, cells in head), default=0)
        limits.check_shape(lines - 2, width)
        if raw := read_in_bulk(text, head, delimiter, options, notes):
            return raw
    return to_raw_table(list(_rows(text, delimiter)), options, notes, delimiter)


def _given(delimiter: str | None) -> str | None:
    delimiter = _DELIMITER_NAMES.get(delimiter or "", delimiter)
    if delimiter is not None and (len(delimiter) != 1 or delimiter in '"\r\n\0'):
        raise InputError(
            f"The delimiter must be one character, tab or space, not {quoted(delimiter)}.",
            use("to name another", delimiter=...),
        )
    return delimiter


def _lines(text: str, delimiter: str) -> Iterator[str]:
    for match in re.finditer(r".*\n|.+", text):
        line = match[0]
        if len(line) > limits.COLUMNS:
            limits.check(line.count(delimiter), limits.COLUMNS, "columns")
        yield line


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    """The rows that are not blank, each with the line that it starts on."""
    reader = csv.reader(_lines(text, delimiter), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if reader.line_num > line and _swallows_rows(cells, delimiter):
                raise csv.Error
            if "".join(cells).strip():
                yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(
            'opens a quotation mark (") that it does not close, or has a cell of more than '
            f"{csv.field_size_limit():,} characters. Correct that line.",
            place=Place(line=line),
        ) from None


def _swallows_rows(cells: list[str], delimiter: str) -> bool:
    """Whether a cell of several lines holds a row of data, as after a stray quotation mark."""
    inner = (line.split(delimiter) for cell in cells for line in cell.split("\n")[1:4])
    return any(2 * _values_in(row) > len(row) > 1 for row in inner) or any(
        cell.count("\n") > _MOST_LINES_IN_A_CELL for cell in cells
    )


def _values_in(cells: list[str]) -> int:
    return sum(
        sort_of(cell) in (Sort.NUMBER, Sort.BEARING, Sort.DATE, Sort.MISSING) for cell in cells
    )


def _sniffed(text: str) -> str:
    """The delimiter that leaves the most numbers and dates, and the fewest other delimiters."""
    head = text[:_SNIFFED_CHARACTERS].split("\n", HEAD_ROWS)[:HEAD_ROWS]
    lines = [line[:_SNIFFED_WIDTH] for line in head if line.strip()]
    sample = lines[:: len(lines) // _SNIFFED_LINES + 1]

    def score(delimiter: str) -> int:
        rows = [
            next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) for line in sample
        ]
        cells = [cell for row in rows if len(row) > 1 for cell in row]
        uncut = [c for c in cells if sort_of(c) is Sort.TEXT and any(d in c for d in _DELIMITERS)]
        return _values_in(cells) - len(uncut)

    # One column of decimal commas: its header has no comma.
    if lines and "," not in lines[0] and all(re.fullmatch(r"-?\d+(,\d+)?", s) for s in lines[1:]):
        return _NO_DELIMITER
    scores = {delimiter: score(delimiter) for delimiter in _DELIMITERS}
    best = max(scores, key=scores.__getitem__)
    if 2 * _values_in(sample) <= len(sample) and score(" ") > max(2 * scores[best], len(sample)):
        return " "
    return best if scores[best] > 0 else ","
