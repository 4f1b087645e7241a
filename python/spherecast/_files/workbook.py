"""Excel workbooks, through calamine."""

import os
import pickle
import re
import subprocess
import sys
import zipfile
from collections.abc import Sequence
from datetime import date, time, timedelta

from spherecast._base.cells import Cell, RawTable, matching
from spherecast._base.errors import InputError
from spherecast._base.messages import use
from spherecast._base.notes import Notes
from spherecast._base.wording import listed, quoted
from spherecast._files import limits, sheet_process
from spherecast._files.header import HEAD_ROWS, Row, Sort, sort_of, to_raw_table
from spherecast._files.options import Options
from spherecast._files.source import ZIP_MARK, damage_reported, open_archive

_XLS_MARK = b"\xd0\xcf\x11\xe0"
WORKBOOK_MARKS = (ZIP_MARK, _XLS_MARK)

_CELL_TAG = re.compile(rb"<(?:\w+:)?c[\s>]")
# Only cells with content: formatting alone often reaches the last row of a sheet.
_ADDRESS = re.compile(rb"""<(?:\w+:)?c\s(?:[^>]*?\s)?r\s*=\s*["']([A-Za-z]+)(\d+)[^>]*(?<!/)>""")
_STRING_COUNT = re.compile(rb"""uniqueCount\s*=\s*["'](\d{1,30})""")


def read_workbook(data: bytes, options: Options, notes: Notes) -> RawTable:
    if data.startswith(ZIP_MARK):
        with damage_reported("workbook"):
            _check_size(open_archive(data))
    contents = _contents(data)
    area = sum(len(row) for sheet in contents.values() for row in sheet)
    limits.check(area, limits.WORKBOOK_CELLS, "cells in a workbook")
    names = list(contents)
    wanted = names if options.sheet is None else [_named(options.sheet, names)]
    sheets = {name: _rows(contents[name]) for name in wanted}
    name = _sheet_with_data(sheets)
    if len(names) > 1:
        notes.tell(f"Read the sheet {quoted(name)}, of {listed(names)}.")
    return to_raw_table(sheets[name], options, notes)


def _contents(data: bytes) -> dict[str, list[list[object]]]:
    """Each sheet's rows of cells."""
    try:
        done = subprocess.run(
            [sys.executable, "-P", sheet_process.__file__],
            input=data,
            capture_output=True,
            check=True,
            timeout=20 + len(data) / 100_000,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
        )
    except subprocess.SubprocessError as error:
        raise InputError(
            "The workbook is damaged, cut off, protected by a password or too large for memory. "
            "Download it again, or save it as CSV."
        ) from error
    contents: dict[str, list[list[object]]] = pickle.loads(done.stdout)
    return contents


def _check_size(archive: zipfile.ZipFile) -> None:
    """Calamine fills the whole rectangle up to a sheet's farthest cell, so measure that first."""
    if "content.xml" in archive.namelist() or "xl/workbook.bin" in archive.namelist():
        raise InputError(
            "OpenDocument and binary (xlsb) workbooks are not read. Save as xlsx or CSV."
        )
    area = 0
    for member in archive.infolist():
        rows = columns = cells = 0
        with archive.open(member) as stream:
            rest = b""
            while chunk := stream.read(1 << 20):
                xml = rest + chunk
                end = xml.rfind(b">") + 1
                xml, rest = xml[:end], xml[end:][-10_000:]
                cells += len(_CELL_TAG.findall(xml))
                if addresses := _ADDRESS.findall(xml):
                    letters, digits = map(set, zip(*addresses, strict=True))
                    rows = max(rows, *map(int, digits))
                    columns = max(columns, *map(_column_number, letters))
                strings = max(map(int, _STRING_COUNT.findall(xml)), default=0)
                amount = area + max(rows * columns, cells, strings)
                limits.check(amount, limits.WORKBOOK_CELLS, "cells in a workbook")
        area += rows * columns


def _column_number(letters: bytes) -> int:
    return sum(26**place * (letter - 64) for place, letter in enumerate(letters[:8].upper()[::-1]))


def _named(sheet: str, names: list[str]) -> str:
    found = matching(sheet, names) or [n for i, n in enumerate(names, 1) if str(i) == sheet]
    if sheet not in names and not found:
        raise InputError(
            f"There is no sheet {quoted(sheet)}: the workbook has {listed(names, 30)}.",
            use("with one of these", sheet=...),
        )
    return sheet if sheet in names else found[0]


def _rows(sheet: Sequence[Sequence[object]]) -> list[Row]:
    rows = ((line, [_cell(value) for value in row]) for line, row in enumerate(sheet, start=1))
    return [row for row in rows if any(not isinstance(c, str) or c.strip() for c in row[1])]


def _cell(value: object) -> Cell:
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return str(value)


def _sheet_with_data(sheets: dict[str, list[Row]]) -> str:
    """The one sheet that is not a cover, a list of contents or notes."""
    if not sheets:
        raise InputError("The workbook has no sheets. Save it again.")
    numbers = {
        name: sum(sort_of(cell) is Sort.NUMBER for _, row in rows[:HEAD_ROWS] for cell in row[:50])
        for name, rows in sheets.items()
    }
    largest = max(numbers, key=numbers.__getitem__)
    tables = [name for name, count in numbers.items() if count > numbers[largest] / 10]
    if len(tables) > 1:
        raise InputError(
            f"The workbook has tables on several sheets: {listed(tables, 30)}.",
            use("to read the first, or name another", sheet=tables[0]),
        )
    return largest
