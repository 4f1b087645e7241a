"""The rows that a table's columns are judged by, and what can be found about a column."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

import numpy as np

from spherecast._base.arguments import Floats
from spherecast._base.cells import Integers, Mask
from spherecast._base.words import plain

_ROWS = 400
_PROBES = 6
_LARGEST = 1e100  # Squares of anything larger overflow.
NEARLY_ALL = 0.9  # Published tables have misprints, so a relation need hold only this often.
_UNITS = np.array([*(10.0**-decimals for decimals in range(7)), 0])
_PER_UNIT = np.array([10.0**decimals for decimals in range(len(_UNITS))])

Verdict = Literal["sure", "doubt", "mention"]


class Finding(NamedTuple):
    """Why a column may be no part of the whole. `reason` reads on from "it"."""

    column: str
    reason: str
    verdict: Verdict = "sure"


@dataclass(frozen=True, eq=False)
class Sample:
    """Rows from all over a table, and the change that led to each: NaN where none is known.

    Most tables hold nothing but parts, so each test first asks what it can of the summaries here,
    which all tests share.
    """

    names: list[str]
    values: Floats
    changes: Floats

    @classmethod
    def of(cls, names: list[str], values: Floats, series: Integers | None = None) -> "Sample":
        """`values` are in time order, and `series` numbers each row's series if there are many."""
        # An odd stride does not fall in step with the hours of a day, or with alternating blanks.
        rows = np.arange(0, len(values), (len(values) // _ROWS + 1) | 1)
        before = rows - 1
        if series is not None:
            order = series.argsort(kind="stable")
            rows, before = order[rows], order[before]
        # Column by column, which is the order in which they are summed.
        now, then = (np.asfortranarray(values.take(each, axis=0), float) for each in (rows, before))
        for each in (now, then):
            each[np.abs(each) >= _LARGEST] = np.nan
        then[:1] = np.nan
        if series is not None:
            then[series[rows] != series[before]] = np.nan
        return cls(names, now, now - then)

    def without(self, names: Collection[str]) -> "Sample":
        if not names:
            return self
        kept = [i for i, name in enumerate(self.names) if name not in names]
        if len(kept) == len(self.names):
            return self
        rest = [self.names[i] for i in kept]
        return replace(self, names=rest, values=self.values[:, kept], changes=self.changes[:, kept])

    def named(self, pattern: re.Pattern[str]) -> list[int]:
        """The columns with `pattern` in their names."""
        return list(_matching(self.words, pattern))

    def singled_out(self, pattern: re.Pattern[str]) -> list[int]:
        """As `named`, unless most columns are: "total coal" beside "total gas" says nothing."""
        found = self.named(pattern)
        return found if 2 * len(found) <= len(self.names) else []

    def rest(self, column: int) -> Floats:
        """The sum of the other columns."""
        return np.asarray(self.row_sums - self.amounts[:, column])

    @cached_property
    def words(self) -> tuple[str, ...]:
        return tuple(plain(name.replace("%", " percent ")) for name in self.names)

    @cached_property
    def known(self) -> Mask:
        return ~np.isnan(self.values)

    @cached_property
    def is_complete(self) -> bool:
        return bool(np.count_nonzero(self.known) == self.known.size)

    @cached_property
    def amounts(self) -> Floats:
        """The values, with 0 for a blank."""
        return self.values if self.is_complete else np.where(self.known, self.values, 0.0)

    @cached_property
    def probes(self) -> Floats:
        """A few of the `amounts`' rows, on which to try many relations at once."""
        return self.amounts[:: len(self.amounts) // _PROBES + 1]

    @cached_property
    def row_sums(self) -> Floats:
        return np.asarray(self.amounts.sum(axis=1))

    @cached_property
    def lows(self) -> Floats:
        return np.asarray(self.amounts.min(axis=0))

    @cached_property
    def highs(self) -> Floats:
        return np.asarray(self.amounts.max(axis=0))

    @cached_property
    def sizes(self) -> Floats:
        """Each column's mean absolute value."""
        counts = len(self.values) if self.is_complete else np.maximum(self.known.sum(axis=0), 1)
        return np.asarray(np.abs(self.amounts).sum(axis=0) / counts)

    @cached_property
    def units(self) -> Floats:
        """The last decimal place that each column is written to; 0 if it is not rounded."""
        # A column has at least the decimals of its probes, and nearly always just those.
        decimals = _is_finer(self.probes, _PER_UNIT[:-1, None, None]).sum(axis=0)
        while np.count_nonzero(rounded := _UNITS[decimals] > 0):
            finer = rounded & _is_finer(self.amounts, _PER_UNIT[decimals])
            if not np.count_nonzero(finer):
                break
            decimals += finer
        return np.asarray(_UNITS[decimals])

    @cached_property
    def growing(self) -> Mask:
        """The columns that seldom fall. A year-to-date total starts again now and then."""
        return np.asarray(self._falls <= 0.1 * self._steps)

    @cached_property
    def rising(self) -> Mask:
        """The columns that never fall and mostly rise, over enough rows to tell."""
        steps, rises = self._steps, (self.changes > 0).sum(axis=0)
        return np.asarray((steps >= 11) & (self._falls <= 0.02 * steps) & (rises >= steps / 4))

    @cached_property
    def _falls(self) -> Integers:
        return np.asarray((self.changes < 0).sum(axis=0))

    @cached_property
    def _steps(self) -> Integers:
        return np.asarray(len(self.changes) - np.isnan(self.changes).sum(axis=0))


@lru_cache(maxsize=256)
def _matching(names: tuple[str, ...], pattern: re.Pattern[str]) -> tuple[int, ...]:
    return tuple(i for i, words in enumerate(names) if pattern.search(words))


def _is_finer(amounts: Floats, per_unit: Floats) -> Mask:
    """Whether each column has a value that is no whole number of its unit."""
    error = np.abs(amounts - np.rint(amounts * per_unit) / per_unit)
    return np.asarray((error > 1e-12 * np.abs(amounts)).any(axis=-2))


@lru_cache(maxsize=16)
def pairs_among(count: int) -> tuple[Integers, ...]:
    """The first and the second of each pair of `count` columns."""
    return np.triu_indices(count, 1)


def nearly_always(holds: Mask, among: Mask | None = None) -> bool:
    """Whether `holds` in nearly all of the rows `among`, and these are enough to tell."""
    holds = holds if among is None else holds[among]
    return len(holds) >= 5 and bool(np.count_nonzero(holds) / len(holds) >= NEARLY_ALL)


def follows(copy: Floats, original: Floats) -> bool:
    """Whether `copy` stays near `original` and moves with it, as a forecast of it would."""
    gap = copy - original
    rows = ~np.isnan(gap)
    near = nearly_always(np.abs(gap) <= 0.1 * original, rows)
    return near and bool(gap[rows].std() < 0.5 * original[rows].std())
