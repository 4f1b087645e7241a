"""Named columns whose cells are not yet understood."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import tzinfo
from fnmatch import fnmatchcase
from functools import cached_property
from typing import Any
from unicodedata import normalize

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from spherecast._base.messages import Place

Cell = str | float
Mask = NDArray[np.bool_]
Integers = NDArray[np.intp]

EXACT_INTEGERS = 2**53  # A float holds every integer below this.
_SAMPLED_CELLS = 30  # from the top, and as many again from below; by judgement, to bound the time


def text_of(cell: Cell) -> str:
    """A cell as one line of text: the number 2001.0 is "2001"."""
    if isinstance(cell, str):
        return " ".join((cell if cell.isascii() else normalize("NFC", cell)).split())
    digits = 16 if 1e15 <= abs(cell) < EXACT_INTEGERS else 15  # Long ids must stay apart.
    return "" if cell != cell else f"{cell:.{digits}g}"


@dataclass(frozen=True, eq=False)
class Column:
    """Cells are objects (text or floats), or floats or datetimes where the format has types."""

    name: str
    cells: NDArray[Any]
    zone: tzinfo | None = None
    from_index: bool = False  # A frame's index labels its rows, and is no amount unless named.

    @cached_property
    def distinct(self) -> tuple[Integers, list[Cell]]:
        """Each row's position in the list of distinct cells, and that list."""
        codes, cells = pd.factorize(self.cells, use_na_sentinel=False)
        return codes, (cells.astype(str) if cells.dtype.kind == "M" else cells).tolist()

    @cached_property
    def texts(self) -> NDArray[np.object_]:
        codes, cells = self.distinct
        return np.array([text_of(cell) for cell in cells], dtype=object)[codes]

    @cached_property
    def sample(self) -> list[str]:
        """The texts of some filled cells, from the top and from all the way down."""
        cells = self.cells
        if len(cells) > 2 * _SAMPLED_CELLS:
            spread = cells[_SAMPLED_CELLS :: len(cells) // _SAMPLED_CELLS]
            cells = np.concatenate([cells[:_SAMPLED_CELLS], spread])
        return [text for text in Column(self.name, cells).texts if text]

    def take(self, rows: Mask | Integers) -> "Column":
        return replace(self, cells=self.cells[rows])


@dataclass(frozen=True)
class RawTable:
    """Columns of equal length, and where each row came from.

    `lines` are a file's line numbers or, with `in_file` false, a frame's row labels.
    """

    columns: Sequence[Column]
    lines: NDArray[Any]
    delimiter: str = field(default="", kw_only=True)
    in_file: bool = field(default=True, kw_only=True)

    def place(self, row: int, column: str | None = None) -> Place:
        if self.in_file:
            return Place(column=column, line=int(self.lines[row]))
        return Place(self.lines[row], column)

    def row_name(self, row: int) -> str:
        """Such as "line 8" of a file, or "row 6" of a frame."""
        return self.place(row).worded(shell=False)

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    def take(self, rows: Mask) -> "RawTable":
        if rows.all():
            return self
        columns = [column.take(rows) for column in self.columns]
        return replace(self, columns=columns, lines=self.lines[rows])


def last_filled(filled: Mask) -> Integers:
    """For each row, the nearest filled row at or above it: what a merged cell stands for."""
    return np.maximum.accumulate(np.where(filled, np.arange(len(filled)), 0))


def matching(pattern: str, names: Sequence[str]) -> list[str]:
    """The name equal to `pattern`; failing that, in any letter case; failing that, by wildcard."""
    wanted = text_of(pattern)
    if wanted in names:
        return [wanted]
    wanted = wanted.casefold()
    return [name for name in names if name.casefold() == wanted] or [
        name for name in names if "*" in wanted and fnmatchcase(name.casefold(), wanted)
    ]
