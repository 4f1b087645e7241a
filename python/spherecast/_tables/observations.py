"""A table on the sphere, and the way back to the caller's units and container."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from spherecast import _core
from spherecast._base.arguments import Floats, floats_of
from spherecast._tables.embedding import Embedding
from spherecast._tables.labels import Labels
from spherecast._tables.predictors import Predictors
from spherecast._tables.row_facts import RowFacts
from spherecast._tables.table import Table, table_of

if TYPE_CHECKING:
    from spherecast._time.holidays import Event, Holidays
    from spherecast._time.spans import Spans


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
    facts: RowFacts = field(default_factory=RowFacts)

    @property
    def spans(self) -> Spans | None:
        timeline = self.presentation.labels.timeline
        return None if timeline is None else timeline.spans(0, len(self.points))

    @property
    def core(self) -> _core.Observations | Floats:
        """All of it in the core's terms; the points alone, uncopied, if there is no more."""
        plain = self.predictors is None and not self.facts.are_shares
        return self.points if plain and self.spans is None else self.whole_core

    @property
    def whole_core(self) -> _core.Observations:
        past, spans = self.facts.with_points(self.points), self.spans
        if spans is not None:
            past.dates = _core.Dates(*spans)
        if spans is not None and self.holidays is not None:
            past.events = core_events(self.holidays, spans)
        if self.predictors is not None:
            past.predictors = self.predictors.bridged(len(self.points))
            past.columns = [column.core for column in self.predictors.columns]
        return past

    @property
    def core_to_decompose(self) -> _core.Observations | Floats:
        """As `core`, but the rest goes along only with predictors, holidays or uneven times."""
        plain = self.predictors is None and self.holidays is None and not self.facts.is_uneven
        return self.points if plain else self.whole_core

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
            facts=self.facts.window(begin, end),
        )


def table_for(
    data: Any, kind: str | None, grid: ArrayLike | None, keywords: Mapping[str, Any]
) -> Table:
    """The table in `data`. A grid makes it a density, and says how many columns that has."""
    if grid is None:
        return table_of(data, kind, keywords)
    return table_of(data, kind or "density", keywords, len(floats_of(grid, "grid", [1])))


def core_events(holidays: Holidays, spans: Spans) -> list[_core.Event]:
    """The events that bear on `spans`."""
    return list(map(_core_event, holidays.near(spans.starts[0], spans.ends[-1])))


@lru_cache(maxsize=4096)
def _core_event(event: Event) -> _core.Event:
    return _core.Event(event.name, event.day)


def count_gaps(points: Floats) -> int:
    return int(np.isnan(points[:, 0]).sum())
