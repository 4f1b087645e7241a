"""How large a file may be. Each limit is checked before the memory it guards is allocated."""

from spherecast._base.errors import InputError

# Round numbers, by judgement of what the memory of a laptop holds.
FILE_BYTES = 500_000_000
UNPACKED_BYTES = 500_000_000
ROWS = 10_000_000
COLUMNS = 50_000
CELLS = 50_000_000
WORKBOOK_CELLS = 10_000_000


def check(amount: int, limit: int, unit: str) -> None:
    """Refuse `amount` of `unit` if it is past `limit`."""
    if amount > limit:
        raise InputError(
            f"The file is past the limit of {limit:,} {unit}. Keep only the rows and columns "
            "that you need, or split it."
        )


def check_shape(rows: int, columns: int) -> None:
    check(rows, ROWS, "rows")
    check(columns, COLUMNS, "columns")
    check(rows * columns, CELLS, "cells")
