"""Predictors on the rows of a series, and on those after it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import compress
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from spherecast import _core
from spherecast._base.arguments import Floats
from spherecast._base.errors import InputError
from spherecast._base.wording import counted, listed, quoted

if TYPE_CHECKING:
    import pandas as pd

_SEPARATORS = re.compile(r"[\W_]+")


@dataclass(frozen=True)
class Predictor:
    """A number, or one of the `categories`. One that is a `part`'s own belongs to a `family`.

    Where a step averages several rows, a category becomes a number for each level: the part of the
    rows that have it. `level_of` then names the category.
    """

    name: str
    categories: tuple[str, ...] | None = None
    part: int = -1
    family: str = ""
    level_of: str = ""

    @property
    def core(self) -> _core.Predictor:
        types = _core.Predictor.Type
        kind = types.number if self.categories is None else types.category
        return _core.Predictor(self.name, kind, self.part, self.family)

    def label(self, value: float) -> float | str:
        return value if self.categories is None else self.categories[int(value)]


@dataclass(frozen=True, eq=False)
class Predictors:
    """`values` has a row for each step from the series' first on, and NaN where one is unknown.

    A category is its position among its column's. `named` says that they were columns of the data.
    """

    columns: tuple[Predictor, ...]
    values: Floats
    named: bool = False

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    def to_frame(self) -> pd.DataFrame:
        import pandas as pd

        frame = pd.DataFrame(self.values, columns=self.names)
        for column in self.columns:
            if column.categories is not None:
                codes = frame[column.name].fillna(-1).to_numpy(int)
                frame[column.name] = pd.Categorical.from_codes(codes, pd.Index(column.categories))
        return frame

    def rows(self, begin: int, end: int) -> Floats:
        values = np.full((end - begin, len(self.columns)), np.nan)
        known = self.values[begin:end]
        values[: len(known)] = known
        return values

    def bridged(self, rows: int) -> Floats:
        """The first `rows` rows, with each gap filled from those rows alone."""
        values = self.rows(0, rows)
        if not np.isnan(values).any():
            return values
        for column, cells in zip(self.columns, values.T, strict=True):
            known = np.flatnonzero(~np.isnan(cells))
            if known.size == 0:
                raise InputError(
                    f"The predictor {quoted(column.name)} has no value on any date of the series. "
                    "Check its dates, or leave it out."
                )
            if column.categories is None:
                cells[:] = np.interp(np.arange(rows), known, cells[known])
            else:
                cells[:] = cells[known[(known.searchsorted(np.arange(rows), "right") - 1).clip(0)]]
        return values

    def overlaid(self, other: Predictors, first: int) -> Predictors:
        """With what `other` knows from the row `first` on. It has some of the same columns."""
        values, columns = self.rows(0, max(len(self.values), len(other.values))), list(self.columns)
        for column, cells in zip(other.columns, other.values.T, strict=True):
            place = self.names.index(column.name)
            rows = first + np.flatnonzero(~np.isnan(cells[first:]))
            given, own = cells[rows], columns[place].categories
            if own is not None:
                labels = [str(column.label(code)) for code in given]
                codes = {name: code for code, name in enumerate(dict.fromkeys([*own, *labels]))}
                given = np.array([codes[label] for label in labels], dtype=float)
                columns[place] = replace(columns[place], categories=tuple(codes))
            values[rows, place] = given
        return replace(self, columns=tuple(columns), values=values)

    def notes(self, observed: NDArray[np.bool_], row_name: Callable[[int], str]) -> list[str]:
        """On the past, of which the `observed` rows count."""
        values = self.rows(0, len(observed))
        gaps = np.isnan(values) & observed[:, None]
        notes = []
        if gaps.any():
            names = list(compress(self.names, np.asarray(gaps.any(axis=0))))
            rows = np.flatnonzero(gaps.any(axis=1))
            notes.append(
                f"Bridged the gaps of the predictors from their neighbours: {listed(names)}, in "
                f"{counted(rows.size, 'row')} of {observed.sum():,}, first at {row_name(rows[0])}."
            )
        constant = np.fmin.reduce(values) == np.fmax.reduce(values)
        if names := list(compress(self.names, constant)):
            notes.append(f"No effect can be learnt for what never changes: {listed(names)}.")
        return notes


def with_families(predictors: Predictors, parts: Sequence[str]) -> Predictors:
    """Mark the predictors that several parts have one each of, as price_coal and price_gas."""
    words = [_words(part) for part in parts]
    owners = [
        _owner(_words(column.name), words)
        if column.categories is None and not column.level_of
        else None
        for column in predictors.columns
    ]
    sizes = Counter(owner[1] for owner in set(owners) if owner)
    columns = (
        replace(column, part=owner[0], family=owner[1]) if owner and sizes[owner[1]] > 1 else column
        for column, owner in zip(predictors.columns, owners, strict=True)
    )
    return replace(predictors, columns=tuple(columns))


@lru_cache(maxsize=4096)
def _words(name: str) -> str:
    return f" {_SEPARATORS.sub(' ', name).strip().casefold()} "


def _owner(name: str, parts: list[str]) -> tuple[int, str] | None:
    """The part with the longest name within `name`, and the rest of `name`."""
    within = [number for number, part in enumerate(parts) if part.strip() and part in name]
    if not within:
        return None
    part = max(within, key=lambda number: len(parts[number]))
    return part, name.replace(parts[part], " ", 1).strip() or "value"
