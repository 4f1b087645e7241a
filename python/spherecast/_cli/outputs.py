"""Where results go: checked before the work starts, and written whole."""

import io
import math
import os
import re
import sys
from argparse import Namespace
from contextlib import suppress
from importlib.util import find_spec
from itertools import combinations
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from spherecast._base.errors import InputError
from spherecast._base.writing import expanded
from spherecast._cli.console import inert

if TYPE_CHECKING:
    from matplotlib.figure import Figure

GET_MATPLOTLIB = "Figures need matplotlib. Run pip install 'spherecast[plot]'."
_DOTS_PER_INCH = 150  # by judgement: sharp on a screen or a slide
_DIGITS, _DIGITS_OF_RANGE = 4, 2  # on a terminal
_SMALLEST_PLAIN = 1e-6
_ROUNDING_ERROR = 1e-12
_PICTURES = (".png", ".svg", ".pdf")
_NOT_TEXT = (*_PICTURES, ".html", ".json", ".parquet", ".xls", ".xlsx", ".ods", ".gz", ".zip")
_FORMULA = re.compile(r"\s*[-=+@]")
_NUMBER = re.compile(r"[-+]?\d+(\.\d+)?")


def can_plot() -> bool:
    return find_spec("matplotlib") is not None


def checked_paths(args: Namespace) -> dict[str, Path]:
    """The files to write, by flag. Whatever would go wrong at the end is refused now."""
    given = {flag: getattr(args, flag, None) for flag in ("output", "plot", "report")}
    paths = {
        f: expanded(text)
        for f, text in given.items()
        if text is not None and (f, text) != ("output", "-")
    }
    for flag, path in paths.items():
        try:
            usable = path.parent.is_dir() and not path.is_dir()
        except OSError:
            usable = False
        if not usable:
            raise InputError(f"--{flag} {str(path)!r} must name a file in a folder that exists.")
        if _is_input(path, args.file):
            raise InputError(f"--{flag} {str(path)!r} is the input file. Choose another name.")
    for (first, a), (second, b) in combinations(paths.items(), 2):
        if os.path.realpath(a) == os.path.realpath(b):
            raise InputError(f"--{first} and --{second} name the same file. Choose two names.")
    if "output" in paths and paths["output"].suffix.lower() in _NOT_TEXT:
        raise InputError("--output writes CSV, which spreadsheets open. Name a .csv or .tsv file.")
    if "plot" in paths and paths["plot"].suffix.lower() not in _PICTURES:
        raise InputError("--plot must name a .png, .svg or .pdf file.")
    if "plot" in paths and not can_plot():
        raise InputError(GET_MATPLOTLIB)
    return paths


def _is_input(path: Path, file: str) -> bool:
    with suppress(OSError, ValueError):
        source = os.fstat(sys.stdin.fileno()) if file == "-" else expanded(file).stat()
        return path.is_file() and os.path.samestat(source, path.stat())
    return False


def csv_text(table: pd.DataFrame, delimiter: str = ",", *, rounded: bool = False) -> str:
    """`table` without its index. Text that a spreadsheet would run gets a leading apostrophe."""
    table = table.copy(deep=False)
    for position, dtype in enumerate(table.dtypes):
        column = table.iloc[:, position]
        if dtype.kind == "O":
            table.isetitem(position, column.map(_as_text, na_action="ignore").array)
        elif dtype.kind == "f" and rounded:
            table.isetitem(position, _readable(column).array)
    header = [_as_text(name) for name in table.columns]
    return table.to_csv(index=False, header=header, sep=delimiter, lineterminator="\n")


def _readable(column: pd.Series) -> pd.Series:
    """Four digits of the column's largest value, or more if its range needs them to show."""
    finite = column[np.isfinite(column)]
    size, spread = finite.abs().max(), finite.max() - finite.min()
    if not size > 0:
        return column
    decimals = _DIGITS - 1 - math.floor(math.log10(size))
    if spread > _ROUNDING_ERROR * size:
        decimals = max(decimals, _DIGITS_OF_RANGE - 1 - math.floor(math.log10(spread)))
    form = f".{max(0, decimals)}f" if size > _SMALLEST_PLAIN else f".{_DIGITS}g"
    return column.map(lambda value: format(value, form), na_action="ignore")


def _as_text(cell: object) -> str:
    text = inert(str(cell))
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


def csv_bytes(table: pd.DataFrame, path: Path) -> bytes:
    text = csv_text(table, "\t" if path.suffix.lower() == ".tsv" else ",")
    # Without the mark, Excel reads UTF-8 in the local code page.
    return text.encode("ascii" if text.isascii() else "utf-8-sig", errors="replace")


def picture_bytes(figure: "Figure", path: Path) -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format=path.suffix.lower().lstrip("."), dpi=_DOTS_PER_INCH)
    return content.getvalue()
