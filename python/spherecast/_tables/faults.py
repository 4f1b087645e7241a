"""The core's refusal of a cell, with the caller's labels and the keywords that settle it."""

import numpy as np

from spherecast._base.arguments import Floats
from spherecast._base.errors import InputError
from spherecast._base.messages import Place, Remedy, use
from spherecast._base.wording import counted, listed
from spherecast._tables.embedding import KIND_LIST, SHARE_KINDS
from spherecast._tables.table import Table

_SLIGHT = 0.01  # Negative amounts up to this share of a column's size are taken for noise.


def cell_error(error: InputError, table: Table, kind: str, first: int) -> InputError:
    """The core names a cell by position in `table`, whose labels start `first` rows earlier."""
    if not hasattr(error, "_cell"):
        return error
    row, column, problem = error._cell
    labels = table.labels
    place = Place(table.label_of(row, first), labels.columns[column] if column >= 0 else None)
    cells = table.values[row]
    if kind in SHARE_KINDS and column >= 0 and -np.inf < cells[column] < 0:
        return _negative(table, cells[column], place)
    return InputError(f": {problem}.", place=place)


def _negative(table: Table, value: float, place: Place) -> InputError:
    amounts: Floats = np.where(np.isfinite(table.values), table.values, 0.0)
    below = amounts.clip(max=0)
    columns = np.flatnonzero(below.any(axis=0))
    count = int(np.count_nonzero(below))
    extent = "It is the only one."
    if count > 1:
        names = listed((table.labels.columns[column] for column in columns), 4)
        extent = f"There are {counted(count, 'such value')} in {names}, down to {below.min():g}."
    remedies: list[Remedy | str] = [use("to set negative amounts to 0", negative="zero")]
    slight = (-below.sum(axis=0) <= _SLIGHT * np.abs(amounts).sum(axis=0)).all()
    if not slight and amounts.shape[1] - len(columns) > 1:
        remedies.append(
            use(
                "to leave the column out" if len(columns) == 1 else "to leave the columns out",
                negative="drop",
            )
        )
    if not slight and table.kind is None:
        remedies += [use("if the values are no amounts", kind=...), KIND_LIST]
    return InputError(
        f"is negative ({value:g}), and a share cannot be. {extent}", *remedies, place=place
    )
