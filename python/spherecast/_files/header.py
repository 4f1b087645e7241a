"""Where a table starts among titles and notes, and what its columns are called."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from spherecast._base.cells import Cell, Column, RawTable, text_of
from spherecast._base.errors import InputError
from spherecast._base.messages import use
from spherecast._base.notes import Notes
from spherecast._base.number_text import compass_degrees, is_missing, spelling
from spherecast._base.wording import counted, quoted
from spherecast._files import limits
from spherecast._files.options import Options
from spherecast._time.date_numbers import as_floats, spell_dates
from spherecast._time.date_text import is_date, is_spelled_date
from spherecast._time.names import calendar_part, names_time

# These are set by judgement of how downloads are laid out; none came from a search.
HEAD_ROWS = 300  # longer than any block of titles and notes above a table
_SORTED_CELLS = 30_000  # bounds the time spent on a wide table,
_FEWEST_SORTED_ROWS = 40  # as long as its data is reached
_MOST_DETAIL_ROWS = 3  # of figures above a table; more are a table themselves
_MOST_HEADER_ROWS = 4  # more are a block of details about each series
_KEY_COLUMNS = 5  # at the left, among which the time is looked for
_ENOUGH_FIGURES = 3  # to make a row data, however many of its cells are blank
_OTHERS_PER_DATE = 3  # a column with more numbers and words than this is not one of dates
_STEP_TOLERANCE = 0.02  # for names that are the rounded points of a grid
_PLAIN_NUMBER = re.compile(r"(?![01]\d\.\d{4}$)-?[0-9]+(\.[0-9]+)?")  # but not 01.2001
_UNIT = re.compile(
    r"[(\[].*[)\]]|%|°|units?|[kmgt]?wh?|k?g|deg(rees|[cft])?|k?m/[sh]|hpa|percent|y{4}.*",
    re.IGNORECASE,
)

Row = tuple[int, Sequence[Cell]]  # a line number and its cells


class Sort(Enum):
    EMPTY = auto()
    MISSING = auto()
    NUMBER = auto()
    BEARING = auto()
    DATE = auto()
    TEXT = auto()


@dataclass(frozen=True)
class Header:
    """The names of the columns, and the positions of the head's rows that belong to the body."""

    names: list[str]
    body: list[int]


def sort_of(cell: Cell) -> Sort:
    if not isinstance(cell, str):
        return Sort.NUMBER
    text = text_of(cell)
    if not text:
        return Sort.EMPTY
    if is_missing(text):
        return Sort.MISSING
    if _PLAIN_NUMBER.fullmatch(text):
        return Sort.NUMBER
    if is_spelled_date(text):
        return Sort.DATE
    if spelling(text):
        return Sort.NUMBER
    return Sort.TEXT if compass_degrees(text) is None else Sort.BEARING


def to_raw_table(rows: list[Row], options: Options, notes: Notes, delimiter: str = "") -> RawTable:
    """The table in `rows`, none of which is blank."""
    width = max((len(cells) for _, cells in rows), default=0)
    limits.check_shape(len(rows), width)
    header = find_header(rows[:HEAD_ROWS], width, options, notes)
    body = [rows[position] for position in header.body] + rows[HEAD_ROWS:]
    cells_by_row = np.full((len(body), width), "", dtype=object, order="F")
    for target, (_, cells) in zip(cells_by_row, body, strict=True):
        target[: len(cells)] = cells
    columns = [
        Column(name, cells) for name, cells in zip(header.names, cells_by_row.T, strict=True)
    ]
    return RawTable(columns, np.array([line for line, _ in body]), delimiter=delimiter)


def find_header(head: list[Row], width: int, options: Options, notes: Notes) -> Header:
    """Find the header among the first rows. A column without a name gets ""."""
    if not head:
        raise InputError("The file is empty. Export or download it again.")
    rows = _Head(head, width)
    if options.header is None:
        start = rows.first_data_row()
        header = rows.header_above(start)
        start += header == start
        rows.check_no_data_above(start if header is None else header)
    else:
        header = _row_of_line(head, options.header)
        start = max(rows.first_data_row(), 0 if header is None else header + 1)
    if start >= len(head):
        raise InputError("The file has a header and no rows of data. Export it again.")
    if header is None:
        _tell_skipped(head[:start], "above the table", notes)
        if options.header is None:
            notes.tell(
                "Found no header, so the columns are numbered.",
                use("with its line number if there is one", header=...),
            )
        return Header([f"column {n + 1}" for n in range(width)], list(range(start, len(head))))
    units = [row for row in range(header + 1, start) if rows.is_remark(row)]
    _tell_skipped(head[:header], "above the header", notes)
    _tell_skipped([head[row] for row in units], "of units or remarks under the header", notes)
    body = [row for row in range(header + 1, len(head)) if row not in units]
    return Header(rows.names(header, start), body)


def _row_of_line(head: list[Row], line: int) -> int | None:
    lines = [number for number, _ in head]
    if line and line not in lines:
        raise InputError(
            f"Line {line} cannot be the header: it is blank, or past the first {HEAD_ROWS} rows.",
            use("with the number of the line of column names", header=...),
        )
    return lines.index(line) if line else None


def _tell_skipped(rows: list[Row], where: str, notes: Notes) -> None:
    if rows:
        first = next(filter(None, map(text_of, rows[0][1])), "")
        notes.tell(f"Skipped {counted(len(rows), 'line')} {where}, starting {quoted(first)}.")


class _Head:
    """The first rows of a file, and the sort of cell that each column usually holds."""

    def __init__(self, head: list[Row], width: int) -> None:
        head = head[: max(_FEWEST_SORTED_ROWS, _SORTED_CELLS // width)]
        self.lines = [line for line, _ in head]
        self.lengths = [len(cells) for _, cells in head]
        padded = [[*cells, *[""] * (width - len(cells))] for _, cells in head]
        self.texts = [[text_of(cell) for cell in cells] for cells in padded]
        self.sorts = [[sort_of(cell) for cell in cells] for cells in padded]
        # North and South are values only in a table that has no numbers to go by.
        later = [sort for sorts in self.sorts[len(head) // 2 :] for sort in sorts]
        bearing = (
            Sort.TEXT if 2 * later.count(Sort.NUMBER) > later.count(Sort.BEARING) else Sort.NUMBER
        )
        self.sorts = [[bearing if s is Sort.BEARING else s for s in sorts] for sorts in self.sorts]
        weights = [sorts.count(Sort.NUMBER) + sorts.count(Sort.DATE) for sorts in self.sorts]
        if not any(weights):
            raise InputError(
                f"Found no numbers in the file, which starts {quoted(' '.join(self.texts[0]))}. "
                "Check that it has rows of data.",
                use("to name the character between cells", delimiter=...),
                use("to choose another sheet of a workbook", sheet=...),
            )
        # The later half of the full rows: clear of both the titles and the footnotes.
        least = np.median([weight for weight in weights if weight]) / 2
        full = [sorts for sorts, w in zip(self.sorts, weights, strict=True) if w and w >= least]
        usual = [_usual(column) for column in zip(*full[len(full) // 2 :], strict=True)]
        self.dates = [i for i, sort in enumerate(usual) if sort is Sort.DATE]
        self.numbers = [i for i, sort in enumerate(usual) if sort in (Sort.NUMBER, Sort.MISSING)]
        self.used = [i for i, sort in enumerate(usual) if sort is not Sort.EMPTY]

    def is_remark(self, row: int) -> bool:
        """Whether a row between the header and the first date holds units or other details."""
        if self.dates and self.texts[row][self.dates[0]][:1].isalpha():
            return not any(map(str.isdigit, self.texts[row][self.dates[0]]))
        sorts = [self.sorts[row][column] for column in self.numbers]
        return 2 * sorts.count(Sort.NUMBER) <= len(sorts) and (
            Sort.TEXT in sorts or Sort.DATE in sorts
        )

    def check_no_data_above(self, top: int) -> None:
        full = [
            row
            for row in range(top)
            if all(self.sorts[row][i] is Sort.NUMBER for i in self.numbers)
        ]
        if len(full) > _MOST_DETAIL_ROWS and len(self.numbers) > 1:
            raise InputError(
                f"The table seems to start on line {self.lines[top]}, but there are rows of "
                f"figures from line {self.lines[full[0]]}.",
                use("with the number of the line of column names", header=...),
            )

    def first_data_row(self) -> int:
        rows = range(len(self.sorts))
        if self.dates:
            dated = [row for row in rows if is_date(self.texts[row][self.dates[0]])]
            alone = len(self.used) == 1
            filled = [row for row in dated if alone or sum(map(bool, self.texts[row])) > 1]
            return (filled or dated)[0]
        data = [row for row in rows if self._is_mostly_numbers(row)]
        # Export details may hold numbers too, but the real header then follows them.
        clear = (r for r in data if not any(map(self._is_header, rows[r + 1 : r + 2])))
        return next(clear, data[0] if data else 0)

    def _is_mostly_numbers(self, row: int) -> bool:
        sorts = [self.sorts[row][column] for column in self.numbers]
        numbers, words = sorts.count(Sort.NUMBER), sorts.count(Sort.TEXT) + sorts.count(Sort.DATE)
        first = self.texts[row][self.numbers[0]] if self.numbers else ""
        if sorts[:1] == [Sort.TEXT] and not any(map(str.isdigit, first)):
            return False
        figures = numbers + sorts.count(Sort.MISSING)
        return numbers > words and figures >= min(len(sorts) / 2, _ENOUGH_FIGURES)

    def _is_header(self, row: int) -> bool:
        words = sum(self.sorts[row][column] in (Sort.TEXT, Sort.DATE) for column in self.numbers)
        return 2 * words > len(self.numbers) > 1

    def header_above(self, start: int) -> int | None:
        """The best row of names above `start`, or `start` itself if it steps as years do."""
        if not self.dates and self._are_dates(start):
            return start
        wide = [
            row
            for row in range(start)
            if 2 * sum(bool(self.texts[row][column]) for column in self.used) >= len(self.used)
            and (len(self.used) == 1 or any(self.texts[row][1:]))
            and not self._is_mistyped_data(row)
        ]
        if wide:
            return max(
                [row for row in wide if not self._is_labelled_figures(row)] or wide,
                key=lambda row: self._score(row, len(wide)),
            )
        return start if not self.dates and self._is_evenly_spaced(start) else None

    def _is_mistyped_data(self, row: int) -> bool:
        label = self.texts[row][self.dates[0]] if self.dates else ""
        return label[:1].isdigit()

    def _is_labelled_figures(self, row: int) -> bool:
        """Such as a row of totals, and unlike a header whose names are numbers."""
        corner = self.texts[row][self.dates[0]] if self.dates else ""
        named = not corner or names_time(corner) or calendar_part(corner)
        return not named and self._is_mostly_numbers(row) and not self._is_evenly_spaced(row)

    def _score(self, row: int, rivals: int) -> tuple[bool, int, bool, int]:
        texts = self.texts[row]
        dates = {texts[i] for i in self.numbers if self.sorts[row][i] is Sort.DATE}
        across = 2 * len(dates) > len(self.numbers) > 2
        timed = any(
            names_time(texts[i]) or calendar_part(texts[i]) for i in self.used[:_KEY_COLUMNS]
        )
        names = {
            texts[i] for i in self.used if i not in self.dates and not _UNIT.fullmatch(texts[i])
        }
        # A long block of details about each series starts with their titles.
        if self.dates and rivals > _MOST_HEADER_ROWS and len(self.used) > 2:
            return across, len(names - {""}), False, -row
        return across, len(names - {""}) + timed, timed, row

    def _numbers_in(self, row: int) -> Column:
        texts = [self.texts[row][i] for i in self.numbers if self.sorts[row][i] is Sort.NUMBER]
        return Column("", np.array(texts, dtype=object))

    def _are_dates(self, row: int) -> bool:
        return spell_dates(self._numbers_in(row), named=False) is not None

    def _is_evenly_spaced(self, row: int) -> bool:
        numbers = as_floats(self._numbers_in(row))
        if numbers is None or len(numbers) < 3 or self.texts[row] in self.texts[row + 1 :]:
            return False
        steps = np.diff(numbers)
        return bool(steps[0] > 0 and np.allclose(steps, steps[0], rtol=_STEP_TOLERANCE))

    def names(self, header: int, start: int) -> list[str]:
        """The header's cells, completed from the rows next to it where they are blank or repeat."""
        names = self.texts[header]
        if self._lacks_corner(header, start):
            names = ["", *names[:-1]]
        above = header - 1 if header and self.lines[header - 1] == self.lines[header] - 1 else None
        if above is not None and any(self.texts[above][1:]):
            names = _qualified(names, self.texts[above])
        for row in range(header + 1, start):
            if not self._is_mistyped_data(row) and not any(
                map(all, zip(names, self.texts[row], strict=True))
            ):
                names = [a or b for a, b in zip(names, self.texts[row], strict=True)]
        return names

    def _lacks_corner(self, header: int, start: int) -> bool:
        """R writes no header cell over its row names."""
        if start >= len(self.texts) or self.lengths[header] != self.lengths[start] - 1:
            return False
        first = self.texts[header][0]
        labelled = self.sorts[start][0] is not Sort.NUMBER or self.texts[start][0] == "1"
        return labelled and self.lengths[header] in self.numbers and not names_time(first)


def _usual(sorts: Sequence[Sort]) -> Sort:
    counts = Counter(sorts)
    others = counts[Sort.NUMBER] + counts[Sort.TEXT]
    if counts[Sort.DATE] and others <= _OTHERS_PER_DATE * counts[Sort.DATE]:
        return Sort.DATE
    filled = max((Sort.NUMBER, Sort.TEXT), key=counts.__getitem__)
    return filled if counts[filled] else Sort.MISSING if counts[Sort.MISSING] else Sort.EMPTY


def _qualified(names: list[str], groups: list[str]) -> list[str]:
    """Put each name under its group, a merged cell, if names repeat or are months under years."""
    repeats = any(count > 1 for name, count in Counter(names).items() if name)
    qualified, group = [], ""
    for name, cell in zip(names, groups, strict=True):
        group = cell or group
        joined = f"{group} {name}".strip()
        completes = group.isdecimal() and not is_date(name) and is_date(joined)
        qualified.append(joined if name and (repeats or completes) else name or cell)
    return qualified
