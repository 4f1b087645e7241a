"""The work that is sent to a thread, a process or another machine."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from spherecast._base.arguments import Floats
from spherecast._base.errors import InputError
from spherecast._base.threads import thread_limit
from spherecast._models.base import Model
from spherecast._results.fit import Fit
from spherecast._tables.embedding import embedding_for
from spherecast._tables.labels import Labels
from spherecast._tables.observations import Observations, embed
from spherecast._tables.table import Table, spread


class OneSeries(NamedTuple):
    """One series. Those with the same dates share `labels` and `positions`."""

    number: int
    values: Floats
    labels: Labels
    positions: NDArray[np.intp]


class Outcome(NamedTuple):
    """A series' block of the result and its notes; or no block, and why."""

    number: int
    block: Floats | None
    notes: tuple[str, ...]


def failure(number: int, error: BaseException) -> Outcome:
    reason = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    return Outcome(number, None, (reason,))


@dataclass(frozen=True)
class Task:
    """Forecasts a batch of series. It pickles, and holds no data."""

    model: Model
    horizon: int
    levels: tuple[float, ...]
    kind: str | None
    grid: Floats | None
    radians: bool
    threads: int

    def __call__(self, batch: list[OneSeries]) -> list[Outcome]:
        # Each stage takes the whole batch. Its Python then runs from a warm cache, and the long
        # stage, tuning, all but leaves the GIL to other threads.
        stages: list[Callable[[Any], Any]] = [self._embed, *self.model._steps(), self._forecast]
        work: dict[int, Any] = {member.number: member for member in batch}
        failures = []
        with thread_limit(self.threads):
            for stage in stages:
                for number in list(work):
                    try:
                        work[number] = stage(work[number])
                    except Exception as error:  # Whatever one series does, it must stop no other.
                        failures.append(failure(number, error))
                        del work[number]
        return [Outcome(number, *result) for number, result in work.items()] + failures

    def column_names(self, columns: list[object]) -> list[object]:
        """Those of a block, as in `Forecast.to_frame`."""
        names = list(columns)
        for level in self.levels:
            names += [f"{name}_{side}_{level}" for side in ("lower", "upper") for name in columns]
            names.append(f"radius_{level}")
        return names

    def _embed(self, member: OneSeries) -> Observations:
        length = int(member.positions.max()) + 1
        table = Table(spread(member.values, member.positions, length), member.labels)
        return embed(table, embedding_for(table, self.kind, self.grid, self.radians))

    def _forecast(self, fit: Fit) -> tuple[Floats, tuple[str, ...]]:
        forecast = fit._forecast(self.horizon, self.levels)
        parts = [forecast._presentation.embedding.from_sphere(forecast._points)]
        for level in self.levels:
            parts += [*forecast._bounds[level], forecast._radii[level][:, np.newaxis]]
        return np.concatenate(parts, axis=1), forecast.notes
