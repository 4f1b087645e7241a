"""A program that parses a workbook: its bytes on standard input, its pickled sheets on output.

It runs in a process of its own because calamine can loop or abort on a damaged file.
"""

import contextlib
import io
import os
import pickle
import sys
from collections.abc import Mapping, Sequence

# Shows that the program ran, and parts its output from whatever Python printed as it started.
STARTED = b"\0spherecast sheets\0"
_MOST_MEMORY = 4_000_000_000  # 400 bytes for each of the most cells that a workbook may have

Sheets = Mapping[str, Sequence[Sequence[object]]]


def parse(data: bytes) -> tuple[Sheets, list[str]]:
    """Each sheet's rows of cells, and the names of the hidden sheets."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = {
        name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        for name in book.sheet_names
    }
    return sheets, [s.name for s in book.sheets_metadata if s.visible != SheetVisibleEnum.Visible]


def main() -> None:
    import python_calamine  # noqa: F401  (an interpreter without it must not report a start)

    with contextlib.suppress(ImportError, ValueError, OSError):  # where the system has such a cap
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
    with os.fdopen(os.dup(1), "wb") as output:
        os.dup2(2, 1)  # Whatever else is printed from now on goes to standard error.
        output.write(STARTED)
        output.flush()
        pickle.dump(parse(sys.stdin.buffer.read()), output)


if __name__ == "__main__":
    main()
