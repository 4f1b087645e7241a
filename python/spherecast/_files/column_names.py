"""One distinct name for each column."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from spherecast._base.cells import Column, RawTable
from spherecast._base.errors import InputError
from spherecast._base.messages import Place, use
from spherecast._files.numbers import holds_numbers
from spherecast._files.options import Options


def with_unique_names(raw: RawTable, options: Options) -> RawTable:
    """Drop empty columns without a name, number the other nameless ones, and tell twins apart."""
    given = _keys_split(raw.columns)
    last_named = max((i for i, column in enumerate(given) if column.name), default=0)
    columns = []
    seen: Counter[str] = Counter()
    for position, column in enumerate(given):
        if not column.name:
            filled = np.flatnonzero(column.texts != "")
            if not len(filled):
                continue
            if position > last_named and holds_numbers(column, options):
                raise InputError(
                    "has more cells than the header has names. Put quotation marks around numbers "
                    "that hold a comma, or name the column.",
                    use("with the header's line number if the wrong line was taken", header=...),
                    place=Place(line=int(raw.lines[filled[0]])),
                )
        name = stem = column.name or f"column {position + 1}"
        while seen[name]:
            seen[stem] += 1
            name = f"{stem} ({seen[stem]})"
        seen[name] = 1
        columns.append(column if name == column.name else replace(column, name=name))
    return replace(raw, columns=columns)


def _keys_split(columns: Sequence[Column]) -> Sequence[Column]:
    r"""Eurostat packs its labels into the first column, under a name such as "unit,geo\time"."""
    first = columns[0]
    names = first.name.partition("\\")[0].split(",")
    if "\\" not in first.name or any(text.count(",") + 1 != len(names) for text in first.texts):
        return columns
    cells = np.array([text.split(",") for text in first.texts], dtype=object)
    return [*map(Column, names, cells.T), *columns[1:]]
