"""A table on the sphere, and the way back to the caller's units and container."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from spherecast import _core
from spherecast._base.arguments import Floats, floats_of
from spherecast._base.errors import InputError
from spherecast._base.messages import Message, use
from spherecast._base.notes import Notes, sentences
from spherecast._tables.angle_codes import without_codes
from spherecast._tables.cautions import cautions
from spherecast._tables.embedding import SHARE_KINDS, Embedding
from spherecast._tables.faults import cell_error
from spherecast._tables.labels import Labels
from spherecast._tables.predictors import Predictors
from spherecast._tables.table import Table, table_of

if TYPE_CHECKING:
    from spherecast._time.holidays import Holidays
    from spherecast._time.spans import Spans

_BLANKS = "Rows with a blank cell count as missing"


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

    def on_sphere(self) -> Presentation:
        names = self.embedding.coordinates
        labels = self.labels if names is None else self.labels.with_columns(names)
        return Presentation(Embedding("sphere"), labels)

    def closing(self, steps: tuple[int, ...]) -> Presentation:
        """The same, with a future that skips these steps."""
        if not steps or self.labels.timeline is None:
            return self
        return replace(
            self, labels=replace(self.labels, timeline=self.labels.timeline.closing(steps))
        )

    def as_pandas(self, rows: int) -> Presentation:
        return Presentation(self.embedding, self.labels.as_pandas(rows))


@dataclass(frozen=True, eq=False)
class Observations:
    """`points` is T x d, a unit vector for each time step and a row of NaN for a gap."""

    points: Floats
    presentation: Presentation
    notes: tuple[str, ...] = ()
    predictors: Predictors | None = None
    holidays: Holidays | None = None

    @property
    def spans(self) -> Spans | None:
        timeline = self.presentation.labels.timeline
        return None if timeline is None else timeline.spans(0, len(self.points))

    @property
    def core(self) -> _core.Observations | Floats:
        """All of it in the core's terms; the points alone, uncopied, if there is no more."""
        spans = self.spans
        if spans is None and self.predictors is None:
            return self.points
        past = _core.Observations()
        past.points = self.points
        if spans is not None:
            past.dates = _core.Dates(*spans)
        if spans is not None and self.holidays is not None:
            events = self.holidays.near(spans.starts[0], spans.ends[-1])
            past.events = [_core.Event(event.name, event.day) for event in events]
        if self.predictors is not None:
            past.predictors = self.predictors.bridged(len(self.points))
            past.columns = [column.core for column in self.predictors.columns]
        return past

    @property
    def core_to_decompose(self) -> _core.Observations | Floats:
        """As `core`, but dates go along only with predictors or holidays."""
        return self.points if self.predictors is None and self.holidays is None else self.core

    def window(self, begin: int, end: int) -> Observations:
        """The rows from `begin` to `end`, without notes. Later predictors are its future."""
        labels, predictors = self.presentation.labels, self.predictors
        if labels.timeline is not None:
            labels = replace(labels, timeline=labels.timeline.head(end).tail(begin))
        return Observations(
            self.points[begin:end],
            replace(self.presentation, labels=labels),
            predictors=predictors and replace(predictors, values=predictors.values[begin:]),
            holidays=self.holidays,
        )


def table_for(
    data: Any, kind: str | None, grid: ArrayLike | None, keywords: Mapping[str, Any]
) -> Table:
    """The table in `data`. A grid makes it a density, and says how many columns that has."""
    if grid is None:
        return table_of(data, kind, keywords)
    return table_of(data, kind or "density", keywords, len(floats_of(grid, "grid", [1])))


def embed(table: Table, embedding: Embedding, earlier: Floats | None = None) -> Observations:
    """`table` on the sphere, after any `earlier` points, which its labels then cover too."""
    first = 0 if earlier is None else len(earlier)
    found = Notes()
    if embedding.kind == "angle" and not embedding.radians and table.values.shape[1] == 1:
        table = replace(table, values=without_codes(table.values, found))
    try:
        points = embedding.to_sphere(table.values)
    except InputError as error:
        raise cell_error(error, table, embedding.kind, first) from None
    if earlier is not None:
        points = np.concatenate([earlier, points])
    notes = (
        *table.notes,
        *found.lines,
        *cautions(table, embedding),
        *_gap_notes(table, points, first, embedding.kind in SHARE_KINDS),
    )
    return Observations(points, Presentation(embedding, table.labels), notes)


@contextmanager
def blaming_blanks(observations: Observations) -> Iterator[None]:
    """A model that has too few rows says so with the note on blank cells, and its remedy."""
    try:
        yield
    except InputError as error:
        blanks = [note for note in observations.notes if note.startswith(_BLANKS)]
        if not (blanks and re.search("too (many gaps|few rows)", str(error), re.IGNORECASE)):
            raise
        note = Message(blanks[0])
        raise InputError(*sentences([str(error)]), note.cause, *note.remedies) from None


def count_gaps(points: Floats) -> int:
    return int(np.isnan(points[:, 0]).sum())


def _gap_notes(table: Table, points: Floats, first: int, shares: bool) -> tuple[str, ...]:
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
            Message(
                f"{_BLANKS}, never as zero: {partial.size}, first at "
                f"row {name(first + partial[0])}, column {column!r}.",
                *[use("to read blanks as 0", missing="zero")] * shares,
            )
        )
    return tuple(notes)
