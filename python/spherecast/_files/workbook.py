"""Excel workbooks, through calamine."""

import os
import pickle
import re
import subprocess
import sys
import zipfile
from collections.abc import Sequence
from pathlib import Path

from spherecast._base.cells import RawTable, matching
from spherecast._base.errors import InputError
from spherecast._base.messages import use
from spherecast._base.notes import Notes
from spherecast._base.wording import listed, quoted
from spherecast._files import limits, sheet_process
from spherecast._files.header import HEAD_ROWS, Row, Sort, sort_of, to_raw_table
from spherecast._files.options import Options
from spherecast._files.sheet_cells import rows_of
from spherecast._files.source import ZIP_MARK, damage_reported, open_archive

_XLS_MARK = b"\xd0\xcf\x11\xe0"
WORKBOOK_MARKS = (ZIP_MARK, _XLS_MARK)

_CELL_TAG = re.compile(rb"<(?:\w+:)?c[\s>]")
# Only cells with content: formatting alone often reaches the last row of a sheet.
_ADDRESS = re.compile(rb"""<(?:\w+:)?c\s(?:[^>]*?\s)?r\s*=\s*["']([A-Za-z]+)(\d+)[^>]*(?<!/)>""")
_STRING_COUNT = re.compile(rb"""uniqueCount\s*=\s*["'](\d{1,30})""")
# These are set by judgement. The time allowed is many times what a sound workbook takes.
_START_SECONDS = 20
_BYTES_A_SECOND = 100_000
_HEAD_COLUMNS = 50  # enough to tell a table from a page of notes
_COVER_ROWS = 2  # with a number or a date, such as an edition and a day of release
_RIVAL_SHARE = 0.1  # of the fullest sheet's numbers, above which a sheet is a table too
_CHUNK_BYTES = 1 << 20
_LONGEST_TAG = 10_000  # bytes of a tag that a chunk cuts, kept for the next
_UNREADABLE = (
    "The workbook is damaged, cut off, protected by a password or too large for memory. "
    "Download it again, or save it as CSV."
)


def read_workbook(data: bytes, options: Options, notes: Notes) -> RawTable:
    if data.startswith(ZIP_MARK):
        with damage_reported("workbook"):
            _check_size(open_archive(data))
    contents, hidden = _contents(data)
    area = sum(len(row) for sheet in contents.values() for row in sheet)
    limits.check(area, limits.WORKBOOK_CELLS, "cells in a workbook")
    names = list(contents)
    if options.sheet is not None:
        wanted = [_named(options.sheet, names)]
    else:
        visible = [name for name in names if name not in hidden]
        shows_data = not hidden or any(_has_data(contents[name]) for name in visible)
        wanted = visible if shows_data else names
    sheets = {name: rows_of(contents[name]) for name in wanted}
    name = _sheet_with_data(sheets)
    if len(names) > 1:
        unseen = f" ({listed(hidden)} hidden)" if hidden else ""
        notes.tell(f"Read the sheet {quoted(name)}, of {listed(names)}{unseen}.")
    return to_raw_table(sheets[name], options, notes)


def _contents(data: bytes) -> tuple[sheet_process.Sheets, list[str]]:
    """What `sheet_process.parse` gives, from another process if a Python can be started."""
    for python in _interpreters():
        try:
            done = subprocess.run(
                [python, "-P", sheet_process.__file__],
                input=data,
                capture_output=True,
                check=False,
                timeout=_START_SECONDS + len(data) / _BYTES_A_SECOND,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
            )
        except OSError:
            continue
        except subprocess.TimeoutExpired:
            raise InputError(_UNREADABLE) from None
        _, started, result = done.stdout.partition(sheet_process.STARTED)
        if started:
            try:
                contents: tuple[sheet_process.Sheets, list[str]] = pickle.loads(result)
            except (EOFError, pickle.UnpicklingError):
                raise InputError(_UNREADABLE) from None
            return contents
    with damage_reported("workbook"):
        return sheet_process.parse(data)


def _interpreters() -> list[Path]:
    """Where this Python may be. In a program that embeds it, `sys.executable` is that program."""
    if getattr(sys, "frozen", False):
        return []
    name = "python.exe" if os.name == "nt" else "bin/python{}.{}".format(*sys.version_info)
    paths = [Path(sys.executable or ""), Path(sys.base_exec_prefix, name)]
    return [path for path in paths if path.name.lower().startswith("python")]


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
            while chunk := stream.read(_CHUNK_BYTES):
                xml = rest + chunk
                end = xml.rfind(b">") + 1
                xml, rest = xml[:end], xml[end:][-_LONGEST_TAG:]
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


def _has_data(sheet: Sequence[Sequence[object]]) -> bool:
    """Whether a sheet has more rows with numbers or dates than a cover does."""
    values = {Sort.NUMBER, Sort.DATE, Sort.BEARING}
    return (
        sum(not values.isdisjoint(row) for row in _sorts(rows_of(sheet[:HEAD_ROWS]))) > _COVER_ROWS
    )


def _sorts(rows: list[Row]) -> list[list[Sort]]:
    return [[sort_of(cell) for cell in row[:_HEAD_COLUMNS]] for _, row in rows[:HEAD_ROWS]]


def _sheet_with_data(sheets: dict[str, list[Row]]) -> str:
    """The one sheet that is not a cover, a list of contents or notes."""
    if not sheets:
        raise InputError("The workbook has no sheets. Save it again.")
    numbers = {
        name: sum(row.count(Sort.NUMBER) for row in _sorts(rows)) for name, rows in sheets.items()
    }
    largest = max(numbers, key=numbers.__getitem__)
    tables = [name for name, count in numbers.items() if count > _RIVAL_SHARE * numbers[largest]]
    if len(tables) > 1:
        raise InputError(
            f"The workbook has tables on several sheets: {listed(tables, 30)}.",
            use("to read the first, or name another", sheet=tables[0]),
        )
    return largest
