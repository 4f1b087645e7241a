"""The work that is sent to a thread, a process or another machine."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spherecast._arguments import Floats
from spherecast._embedding import embedding_for
from spherecast._errors import InputError
from spherecast._labels import Labels
from spherecast._models import Model
from spherecast._runtime import thread_limit
from spherecast._series import embed
from spherecast._table import Table, spread


class Member(NamedTuple):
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

    def __call__(self, batch: list[Member]) -> list[Outcome]:
        outcomes = []
        with thread_limit(self.threads):
            for member in batch:
                try:
                    outcomes.append(self._forecast(member))
                except Exception as error:  # Whatever one series does, it must stop no other.
                    outcomes.append(failure(member.number, error))
        return outcomes

    def column_names(self, columns: list[object]) -> list[object]:
        """Those of a block, as in `Forecast.to_frame`."""
        names = list(columns)
        for level in self.levels:
            names += [f"{name}_{side}_{level}" for side in ("lower", "upper") for name in columns]
            names.append(f"radius_{level}")
        return names

    def _forecast(self, member: Member) -> Outcome:
        length = int(member.positions.max()) + 1
        table = Table(spread(member.values, member.positions, length), member.labels)
        embedding = embedding_for(table, self.kind, self.grid, self.radians)
        forecast = self.model._fit(embed(table, embedding))._forecast(self.horizon, self.levels)
        parts = [embedding.from_sphere(forecast._points)]
        for level in self.levels:
            parts += [*forecast._bounds[level], forecast._radii[level][:, np.newaxis]]
        return Outcome(member.number, np.concatenate(parts, axis=1), forecast.notes)
