"""The rows that a table's columns are judged by, and what can be found about a column."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from spherecast._base.arguments import Floats
from spherecast._base.cells import Integers, Mask
from spherecast._base.words import plain

_ROWS = 400
_LARGEST = 1e100  # Squares of anything larger overflow.
NEARLY_ALL = 0.9  # Published tables have misprints, so a relation need hold only this often.

Verdict = Literal["sure", "doubt", "mention"]


class Finding(NamedTuple):
    """Why a column may be no part of the whole. `reason` reads on from "it"."""

    column: str
    reason: str
    verdict: Verdict = "sure"


@dataclass(frozen=True, eq=False)
class Sample:
    """Rows from all over a table, and the change that led to each: NaN where none is known."""

    names: list[str]
    values: Floats
    changes: Floats

    @classmethod
    def of(cls, names: list[str], values: Floats, series: Integers | None = None) -> "Sample":
        """`values` are in time order, and `series` numbers each row's series if there are many."""
        series = np.zeros(len(values), dtype=np.intp) if series is None else series
        order = np.argsort(series, kind="stable")
        # An odd stride does not fall in step with the hours of a day, or with alternating blanks.
        places = np.arange(0, len(values), (len(values) // _ROWS + 1) | 1)
        rows, before = order[places], order[places - 1]
        now, then = (
            np.where(np.abs(v) < _LARGEST, v, np.nan) for v in (values[rows], values[before])
        )
        then[(places == 0) | (series[rows] != series[before])] = np.nan
        return cls(names, now, now - then)

    def without(self, names: Collection[str]) -> "Sample":
        kept = [i for i, name in enumerate(self.names) if name not in names]
        if len(kept) == len(self.names):
            return self
        rest = [self.names[i] for i in kept]
        return replace(self, names=rest, values=self.values[:, kept], changes=self.changes[:, kept])

    def named(self, pattern: re.Pattern[str]) -> list[int]:
        """The columns with `pattern` in their names."""
        return [i for i, words in enumerate(self.words) if pattern.search(words)]

    def singled_out(self, pattern: re.Pattern[str]) -> list[int]:
        """As `named`, unless most columns are: "total coal" beside "total gas" says nothing."""
        found = self.named(pattern)
        return found if 2 * len(found) <= len(self.names) else []

    def rest(self, column: int) -> Floats:
        """The sum of the other columns."""
        return np.asarray(self.amounts.sum(axis=1) - self.amounts[:, column])

    @cached_property
    def words(self) -> list[str]:
        return [plain(name.replace("%", " percent ")) for name in self.names]

    @cached_property
    def known(self) -> Mask:
        return ~np.isnan(self.values)

    @cached_property
    def amounts(self) -> Floats:
        """The values, with 0 for a blank."""
        return np.where(self.known, self.values, 0.0)

    @cached_property
    def sizes(self) -> Floats:
        """Each column's mean absolute value."""
        return np.asarray(np.abs(self.amounts).sum(axis=0) / np.maximum(self.known.sum(axis=0), 1))

    @cached_property
    def units(self) -> Floats:
        """The last decimal place that each column is written to; 0 if it is not rounded."""
        units = np.zeros(len(self.names))
        open_ = np.arange(len(self.names))
        for decimals in range(6, -1, -1):
            amounts = self.amounts[:, open_]
            error = np.abs(amounts - amounts.round(decimals))
            open_ = open_[(error <= 1e-12 * np.abs(amounts)).all(axis=0)]
            units[open_] = 10.0**-decimals
        return units

    @cached_property
    def rising(self) -> Mask:
        """The columns that never fall and mostly rise, over enough rows to tell."""
        steps = (~np.isnan(self.changes)).sum(axis=0)
        falls, rises = (self.changes < 0).sum(axis=0), (self.changes > 0).sum(axis=0)
        return np.asarray((steps >= 11) & (falls <= 0.02 * steps) & (rises >= steps / 4))


def nearly_always(holds: Mask, among: Mask | None = None) -> bool:
    """Whether `holds` in nearly all of the rows `among`, and these are enough to tell."""
    holds = holds if among is None else holds[among]
    return len(holds) >= 5 and bool(holds.mean() >= NEARLY_ALL)


def follows(copy: Floats, original: Floats) -> bool:
    """Whether `copy` stays near `original` and moves with it, as a forecast of it would."""
    gap = copy - original
    rows = ~np.isnan(gap)
    near = nearly_always(np.abs(gap) <= 0.1 * original, rows)
    return near and bool(gap[rows].std() < 0.5 * original[rows].std())
