"""Where results go: checked before the work starts, and written whole."""

import io
import os
import re
import sys
from argparse import Namespace
from contextlib import suppress
from importlib.util import find_spec
from itertools import combinations
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from spherecast._base.errors import InputError
from spherecast._base.writing import expanded
from spherecast._cli.console import inert

if TYPE_CHECKING:
    from matplotlib.figure import Figure

GET_MATPLOTLIB = "Figures need matplotlib. Run pip install 'spherecast[plot]'."
_DOTS_PER_INCH = 150  # by judgement: sharp on a screen or a slide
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
    if paths.keys() & {"plot", "report"} and not can_plot():
        raise InputError(GET_MATPLOTLIB)
    return paths


def _is_input(path: Path, file: str) -> bool:
    with suppress(OSError, ValueError):
        source = os.fstat(sys.stdin.fileno()) if file == "-" else expanded(file).stat()
        return path.is_file() and os.path.samestat(source, path.stat())
    return False


def csv_text(table: pd.DataFrame, delimiter: str = ",") -> str:
    """`table` without its index. Text that a spreadsheet would run gets a leading apostrophe."""
    table = table.copy(deep=False)
    for position, dtype in enumerate(table.dtypes):
        if dtype.kind == "O":
            table.isetitem(
                position, table.iloc[:, position].map(_as_text, na_action="ignore").array
            )
    header = [_as_text(name) for name in table.columns]
    return table.to_csv(index=False, header=header, sep=delimiter, lineterminator="\n")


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
