"""A program that parses a workbook: its bytes on standard input, its pickled sheets on output.

It runs in a process of its own because calamine can loop or abort on a damaged file.
"""

import contextlib
import io
import pickle
import sys

_MOST_MEMORY = 4_000_000_000


def main() -> None:
    from python_calamine import CalamineWorkbook

    with contextlib.suppress(ImportError, ValueError, OSError):  # where the system has such a cap
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = {
        name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        for name in book.sheet_names
    }
    pickle.dump(sheets, sys.stdout.buffer)


if __name__ == "__main__":
    main()
