"""A table on the sphere, and the way back to the caller's units and container."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from spherecast._base.arguments import Floats
from spherecast._base.errors import InputError
from spherecast._tables.cautions import cautions
from spherecast._tables.embedding import Embedding, embedding_for
from spherecast._tables.labels import Labels
from spherecast._tables.table import Table, table_after, table_of


@dataclass(frozen=True)
class Presentation:
    """Turns unit vectors into what the caller gave: units, labels and container."""

    embedding: Embedding
    labels: Labels

    @property
    def hints(self) -> list[float]:
        """The periods that the dates suggest."""
        timeline = self.labels.timeline
        return [] if timeline is None else list(timeline.season_hints)

    def past(self, points: Floats) -> Any:
        return self.labels.past(self.embedding.from_sphere(points))

    def on_sphere(self) -> "Presentation":
        names = self.embedding.coordinates
        labels = self.labels if names is None else self.labels.with_columns(names)
        return Presentation(Embedding("sphere"), labels)

    def as_pandas(self, rows: int) -> "Presentation":
        return Presentation(self.embedding, self.labels.as_pandas(rows))


@dataclass(frozen=True, eq=False)
class Observations:
    """`points` is T x d, a unit vector for each time step and a row of NaN for a gap."""

    points: Floats
    presentation: Presentation
    notes: tuple[str, ...] = ()


def observations_of(
    data: Any,
    kind: str | None = None,
    grid: ArrayLike | None = None,
    radians: bool = False,
    keywords: Mapping[str, Any] = {},
) -> Observations:
    table = table_of(data)
    return embed(table, embedding_for(table, kind, grid, radians))


def extended(earlier: Observations, new_rows: Any, keywords: Mapping[str, Any]) -> Observations:
    """`earlier` followed by `new_rows`, which are read as it was."""
    table = table_after(earlier.presentation.labels, len(earlier.points), new_rows)
    return embed(table, earlier.presentation.embedding, earlier.points)


def embed(table: Table, embedding: Embedding, earlier: Floats | None = None) -> Observations:
    """`table` on the sphere, after any `earlier` points, which its labels then cover too."""
    first = 0 if earlier is None else len(earlier)
    try:
        points = embedding.to_sphere(table.values)
    except InputError as error:
        raise _by_label(error, table.labels, first) from None
    if earlier is not None:
        points = np.concatenate([earlier, points])
    notes = (*cautions(table, embedding), *_gap_notes(table, points, first))
    return Observations(points, Presentation(embedding, table.labels), notes)


def count_gaps(points: Floats) -> int:
    return int(np.isnan(points[:, 0]).sum())


def _by_label(error: InputError, labels: Labels, first: int) -> InputError:
    """The core names a cell by position; this names it as the caller does."""
    if not hasattr(error, "_cell"):
        return error
    row, column, problem = error._cell
    place = f"Row {labels.row_name(first + row)}"
    if column >= 0:
        place += f", column {labels.columns[column]!r}"
    return InputError(f"{place}: {problem}.")


def _gap_notes(table: Table, points: Floats, first: int) -> tuple[str, ...]:
    gaps = np.flatnonzero(np.isnan(points[:, 0]))
    if gaps.size == 0:
        return ()
    name = table.labels.row_name
    notes = [
        f"{gaps.size} of {len(points)} rows {'is' if gaps.size == 1 else 'are'} missing "
        f"(first at {name(gaps[0])}). Gaps keep their place in time."
    ]
    own = gaps[gaps >= first] - first
    partial = own[~np.isnan(table.values[own]).all(axis=1)]
    if partial.size:
        column = table.labels.columns[np.isnan(table.values[partial[0]]).argmax()]
        notes.append(
            f"Rows with a blank cell count as missing, never as zero: {partial.size}, first at "
            f"row {name(first + partial[0])}, column {column!r}."
        )
    return tuple(notes)
