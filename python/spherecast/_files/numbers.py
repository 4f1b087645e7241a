"""Columns as numbers, with one decimal mark for the whole table."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from spherecast._base.arguments import Floats
from spherecast._base.cells import Cell, Column, RawTable, text_of
from spherecast._base.errors import InputError
from spherecast._base.messages import Place, use
from spherecast._base.notes import Notes
from spherecast._base.number_text import Spelling, compass_degrees, is_missing, spelling
from spherecast._base.wording import counted, listed, quoted
from spherecast._base.words import plain
from spherecast._files.options import Options

_COORDINATE_NAME = re.compile(r"\b(lat|latitude|lon|lng|long|longitude)\b")
_MULTIPLIER = re.compile(r"k|m|mn|mio|mrd|b|bn|tsd|thousands?|millions?|billions?", re.IGNORECASE)
_PLAIN_LINES = re.compile(r"(?:(?:-?[0-9]{1,20}(?:\.[0-9]{1,20})?)?\n)*+")
_GROUPED_LINE = re.compile(r"(?m)^-?[1-9][0-9]{0,2}\.[0-9]{3}$")
_DECIMAL_LINE = re.compile(r"(?m)^(?!-?[1-9][0-9]{0,2}\.[0-9]{3}$).*\..*")
_BELOW = "<≤"
_TRUTHS = {"false": 0.0, "true": 1.0}
_MISSING_CODES = (-99999, -9999.9, -9999, -999.99, -999.9, -999, 999, 999.9, 9999, 99999)
# A code counts as one only if no real value reaches this share of it. Bearings reach 360 / 999.
_NEAR_A_CODE = 0.4
# Were the mark decimal, this many figures would all have three decimals once in 100 tables.
_ENOUGH_GROUPS = 44
# By judgement: so few cells that prove a mark may be slips, beside so many that are in doubt.
_FEW_PROOFS = 2
_MANY_DOUBTS = 20
_CELLS_PER_NUMBER = 3  # by judgement: a column with fewer numbers than one in so many is labels


def holds_numbers(column: Column, options: Options) -> bool:
    """Whether a fair part of the filled cells are numbers. The rest are then reported as faults."""
    if column.from_index:
        return False
    if column.cells.dtype != object:
        return bool(column.cells.dtype.kind == "f")
    texts = _present(column.sample, options) or _present(list(set(column.texts)), options)
    numbers = filter(None, (spelling(text.lstrip(f"{_BELOW}>~ ")) for text in texts))
    units = Counter(number.suffix if number.has_unit else "" for number in numbers)
    return _CELLS_PER_NUMBER * max(units.values(), default=0) >= len(texts)


def holds_compass_points(column: Column) -> bool:
    texts = [t for t in column.sample if compass_degrees(t) is not None or not is_missing(t)]
    return 2 * sum(compass_degrees(text) is not None for text in texts) > len(texts)


def _present(texts: Sequence[str], options: Options) -> list[str]:
    return [text for text in texts if not is_missing(text) and text not in options.na]


@dataclass(frozen=True)
class _Written:
    """A column's distinct cells, and how each reads as a number."""

    column: Column
    cells: list[Cell]
    spellings: list[Spelling | None]

    def place(self, position: int, raw: RawTable) -> Place:
        return raw.place(int(np.argmax(self.column.distinct[0] == position)), self.column.name)

    def numbers(self) -> Iterator[tuple[int, Spelling]]:
        return ((position, s) for position, s in enumerate(self.spellings) if s)


def to_numbers(raw: RawTable, options: Options, notes: Notes, *, compass: Sequence[str]) -> Floats:
    """Every column as floats, rows x columns. Those named in `compass` hold compass points."""
    if not (compass or options.na or options.decimal == "comma"):
        raw = _converted_if_plain(raw)
    written = {c.name: _written(c, options) for c in raw.columns if c.cells.dtype == object}
    mark = options.decimal or _decimal_mark(list(written.values()), raw, notes)
    values = np.empty((len(raw.lines), len(raw.columns)), order="F")
    codes = [
        s.point for s in map(spelling, options.na) if s and s.point is not None and not s.suffix
    ]
    for target, column in zip(values.T, raw.columns, strict=True):
        if column.name in written:
            target[:] = _parsed(written[column.name], mark, raw, options, column.name in compass)
        else:
            target[:] = column.cells
        if codes:
            target[np.isin(target, codes)] = np.nan
        _check_extremes(target, column.name, raw, notes)
    _check_suffixes(list(written.values()), raw, notes)
    _report_limits(list(written.values()), notes)
    return values


def _converted_if_plain(raw: RawTable) -> RawTable:
    """The quick way: floats for text that is only such as -12.5, and proves its mark."""
    texts = [column.cells for column in raw.columns if column.cells.dtype == object]
    cells = [cell for column in texts for cell in column.tolist()]
    if set(map(type, cells)) != {str}:
        return raw
    lines = "\n".join(cells) + "\n"
    if lines.count("\n") != len(cells) or not _PLAIN_LINES.fullmatch(lines):
        return raw
    if "." in lines and _GROUPED_LINE.search(lines):
        proofs = {match[0] for match in islice(_DECIMAL_LINE.finditer(lines), _MANY_DOUBTS)}
        if len(proofs) <= _FEW_PROOFS:
            return raw
    numbers = iter(np.array([float(cell or "nan") for cell in cells]).reshape(len(texts), -1))
    columns = [Column(c.name, next(numbers)) if c.cells.dtype == object else c for c in raw.columns]
    return replace(raw, columns=columns)


def _written(column: Column, options: Options) -> _Written:
    cells = [text_of(c) if isinstance(c, str) else c for c in column.distinct[1]]
    spellings = [
        spelling(c[1:].lstrip() if _is_limit(c) else c)
        if isinstance(c, str) and c not in options.na
        else None
        for c in cells
    ]
    return _Written(column, cells, spellings)


def _is_limit(cell: Cell) -> bool:
    """Whether a cell such as "<1" says that an amount lies between 0 and a number."""
    if not isinstance(cell, str) or not cell or cell[0] not in _BELOW:
        return False
    limit = spelling(cell[1:].lstrip())
    return limit is not None and (limit.point or limit.comma or 0) > 0


def _decimal_mark(columns: list[_Written], raw: RawTable, notes: Notes) -> str:
    """The mark that some cell proves, or that the table's habits leave no doubt about."""
    proofs = {"point": 0, "comma": 0}
    doubtful: list[tuple[_Written, int]] = []
    beside_hundreds = False
    for written in columns:
        before, hundreds = len(doubtful), False
        for position, (point, comma, _) in written.numbers():
            if point is None or comma is None:
                proofs["point" if comma is None else "comma"] += 1
            elif point != comma:
                doubtful.append((written, position))
            else:
                hundreds |= 100 <= point < 1000
        beside_hundreds |= hundreds and len(doubtful) > before
    if max(proofs.values()) > (0 if len(doubtful) < _MANY_DOUBTS else _FEW_PROOFS):
        mark = max(proofs, key=proofs.__getitem__)
    elif not doubtful:
        mark = "point"
    else:
        mark = _mark_by_habit(doubtful, beside_hundreds and not any(proofs.values()), raw)
    if mark == "comma":
        notes.tell("Read numbers with a decimal comma: 1.234,5.")
    elif any("," in str(written.cells[position]) for written, position in doubtful):
        notes.tell("Read commas in numbers as thousands separators: 1,234.5.")
    return mark


def _mark_by_habit(
    doubtful: list[tuple[_Written, int]], beside_hundreds: bool, raw: RawTable
) -> str:
    """Settle figures such as 1,234. A column that runs 987, 1,012 is counting thousands."""
    written, position = doubtful[0]
    example = str(written.cells[position])
    seen = {"," in str(written.cells[position]) for written, position in doubtful}
    if seen == {False} and raw.delimiter != ";" and not beside_hundreds:
        return "point"
    if len(seen) == 1 and beside_hundreds and len(doubtful) >= _ENOUGH_GROUPS:
        return "point" if "," in example else "comma"
    point, comma, _ = written.spellings[position] or (None, None, "")
    raise InputError(
        f"holds {quoted(example)}, which could be {point:g} or {comma:g}.",
        use("for the first", decimal="point"),
        use("for the second", decimal="comma"),
        place=written.place(position, raw),
    )


def _parsed(written: _Written, mark: str, raw: RawTable, options: Options, compass: bool) -> Floats:
    name = written.column.name
    coordinate = _COORDINATE_NAME.search(plain(name))
    units = {s.suffix for _, s in written.numbers() if s.has_unit or not s.suffix}
    one_unit = len(units) == 1 and not _MULTIPLIER.fullmatch(min(units))
    flags_only = all(isinstance(c, str) for c in written.cells) and not any(written.spellings)
    values = np.full(len(written.cells), np.nan)
    for position, (cell, number) in enumerate(zip(written.cells, written.spellings, strict=True)):
        value: float | None = None
        if not isinstance(cell, str):
            value = cell
        elif number:
            value = number.point if mark == "point" else number.comma
            if value is not None and _is_limit(cell):
                value /= 2
            hemisphere = number.suffix.lstrip("° ").upper()
            if value is not None and coordinate and hemisphere in ("N", "E", "S", "W"):
                value = -value if hemisphere in "SW" else value
            elif number.has_unit and not one_unit:
                value = None
        elif compass and cell not in options.na:
            value = compass_degrees(cell)
        elif flags_only:
            value = _TRUTHS.get(cell.lower())
        if value is not None:
            values[position] = value
        elif _present([str(cell)], options):
            unfit = number is not None and getattr(number, mark) is None
            other = use("if that is the mark", decimal="comma" if mark == "point" else "point")
            raise InputError(
                f"holds {quoted(cell)}, which is not a number"
                f"{f' with a decimal {mark}' if unfit else ''}. Correct it if it is a slip.",
                *([other] if unfit and options.decimal else []),
                use("to read it as missing", na=cell),
                use("to leave the column out", exclude=name),
                place=written.place(position, raw),
            )
    return values[written.column.distinct[0]]


def _check_extremes(values: Floats, name: str, raw: RawTable, notes: Notes) -> None:
    """Refuse infinity, and notice codes such as -999 that stand far from every real value."""
    if np.isinf(values).any():
        raise InputError(
            "is infinite. Correct it or leave the cell empty.",
            place=raw.place(int(np.isinf(values).argmax()), name),
        )
    for extreme in (np.fmin.reduce(values), np.fmax.reduce(values)):
        if extreme not in _MISSING_CODES:
            continue
        coded = values == extreme
        if np.fmax.reduce(values[~coded] / extreme, initial=0) > _NEAR_A_CODE:
            continue
        found = f"Column {quoted(name)} holds {extreme:g} in {counted(coded.sum(), 'row')}"
        if extreme < 0:
            values[coded] = np.nan
            notes.warn(f"{found}; read that as missing.")
        else:
            notes.warn(
                f"{found}, far above the rest.", use("if that means missing", na=f"{extreme:g}")
            )


def _check_suffixes(columns: list[_Written], raw: RawTable, notes: Notes) -> None:
    """Percentages cannot share a whole with amounts; remarks such as "p" are only mentioned."""
    percent, bare, remarks = [], [], set()
    for written in columns:
        numbers = [number for _, number in written.numbers()]
        remarks |= {number.suffix for number in numbers if number.has_remark}
        if any(number.suffix == "%" for number in numbers):
            percent.append(written.column.name)
        elif any(number.point or number.comma for number in numbers):
            bare.append(written.column.name)
    typed_columns = [c.name for c in raw.columns if c.cells.dtype != object and c.cells.any()]
    if percent and bare + typed_columns:
        raise InputError(
            f"The table mixes percentages ({listed(percent)}) with amounts "
            f"({listed(bare + typed_columns)}).",
            use("to keep the amounts", exclude=percent),
            use("to keep the percentages", columns=percent),
        )
    if remarks:
        notes.tell(f"Ignored the marks {listed(sorted(remarks))} after numbers.")


def _report_limits(columns: list[_Written], notes: Notes) -> None:
    limits = sorted(
        {str(w.cells[i]) for w in columns for i, _ in w.numbers() if _is_limit(w.cells[i])}
    )
    if limits:
        notes.warn(
            f"Read {listed(limits)} as half of the limit, as '<1' is 0.5.",
            use("to read such a cell as missing", na=limits[0]),
        )
