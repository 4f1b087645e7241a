"""How the rows of a series were observed: totals, sample sizes, blank cells and true times."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from spherecast import _core
from spherecast._base.arguments import Floats

VECTORS = {"totals": np.nan, "sample_sizes": np.nan, "offsets": 0.0, "replicates": 1.0}
"""The facts that have a value for each row, and that of a row of which nothing is known."""


@dataclass(frozen=True, eq=False)
class RowFacts:
    """The fields of the same names in observations.hpp, as plain data.

    `vectors` has those of `VECTORS` that are known. `partial` has, for each partial row, its
    number, its total and its point. `sizes_given` says that the sample sizes are not the totals.
    """

    are_shares: bool = False
    vectors: dict[str, Floats] = field(default_factory=dict)
    partial: Floats = field(default_factory=lambda: np.empty((0, 2)))
    sizes_given: bool = False

    @classmethod
    def of(cls, past: _core.Observations, sizes_given: bool = False) -> RowFacts:
        vectors = {name: np.array(v) for name in VECTORS if (v := getattr(past, name)).size}
        rows = [np.concatenate([(each.row, each.total), each.point]) for each in past.partial_rows]
        partial = np.array(rows) if rows else np.empty((0, 2))
        return cls(past.are_shares, vectors, partial, sizes_given)

    @property
    def is_uneven(self) -> bool:
        return "offsets" in self.vectors

    def with_points(self, points: Floats) -> _core.Observations:
        past = _core.Observations()
        past.points, past.are_shares = points, self.are_shares
        for name, values in self.vectors.items():
            setattr(past, name, values)
        if len(self.partial):
            past.partial_rows = [_core.PartialRow(int(r[0]), r[2:], r[1]) for r in self.partial]
        return past

    def window(self, begin: int, end: int) -> RowFacts:
        partial = self.partial[(self.partial[:, 0] >= begin) & (self.partial[:, 0] < end)]
        partial[:, 0] -= begin
        vectors = {name: values[begin:end] for name, values in self.vectors.items()}
        return replace(self, vectors=vectors, partial=partial)

    def followed_by(self, later: RowFacts, rows: int, later_rows: int) -> RowFacts:
        """These facts are of `rows` rows."""
        own, more = dict(self.vectors), dict(later.vectors)
        if self.sizes_given != later.sizes_given:  # Whole percentages are no counts.
            (more if self.sizes_given else own).pop("sample_sizes", None)
        elif not self.sizes_given and "sample_sizes" not in own:
            more.pop("sample_sizes", None)
        if "totals" not in own:  # A fit that release 0.1 saved never gains amounts.
            more.pop("totals", None)
        vectors = {
            name: np.concatenate(
                [
                    facts[name] if name in facts else np.full(count, blank)
                    for facts, count in ((own, rows), (more, later_rows))
                ]
            )
            for name, blank in VECTORS.items()
            if name in own or name in more
        }
        partial = self.partial
        if len(later.partial):
            moved = later.partial + rows * (np.arange(later.partial.shape[1]) == 0)
            partial = np.vstack([partial, moved]) if len(partial) else moved
        are_shares = self.are_shares or later.are_shares
        return RowFacts(are_shares, vectors, partial, self.sizes_given or later.sizes_given)

    def with_more_parts(self, count: int) -> RowFacts:
        return replace(self, partial=np.pad(self.partial, ((0, 0), (0, count))))
