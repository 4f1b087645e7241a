"""The work that is sent to a thread, a process or another machine."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain, compress
from typing import Any, NamedTuple

import numpy as np

from spherecast._base.arguments import Floats
from spherecast._base.cells import Mask
from spherecast._base.errors import InputError
from spherecast._base.threads import thread_limit
from spherecast._models.base import Model
from spherecast._results.fit import Fit
from spherecast._tables.covariates import informed
from spherecast._tables.embed import embed
from spherecast._tables.embedding import embedding_for
from spherecast._tables.given_predictors import GivenPredictors
from spherecast._tables.labels import Labels
from spherecast._tables.observations import Observations
from spherecast._tables.table import Table
from spherecast._time.holidays import Holidays
from spherecast._time.uneven import Placement


class OneSeries(NamedTuple):
    """One series. Those with the same dates share `labels` and `placement`."""

    number: int
    values: Floats
    labels: Labels
    placement: Placement
    predictors: GivenPredictors | None = None
    sample_sizes: Floats | None = None
    notes: tuple[str, ...] = ()


class Outcome(NamedTuple):
    """A series' block of the result and its notes; or no block, and why.

    `closed` are the steps that the block skips.
    """

    number: int
    block: Floats | None
    notes: tuple[str, ...]
    closed: tuple[int, ...] = ()


def failure(number: int, error: BaseException) -> Outcome:
    reason = error._message if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    return Outcome(number, None, (reason,))


@dataclass(frozen=True)
class Task:
    """Forecasts a batch of series. It pickles, and holds no data."""

    model: Model
    horizon: int
    levels: tuple[float, ...]
    kind: str
    grid: Floats | None
    radians: bool
    threads: int
    holidays: Holidays | None = None
    missing_predictors: str | None = None
    amounts: bool = False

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
        members = {member.number: member for member in batch}
        return failures + [
            Outcome(number, self._widened(block, members[number]), notes, closed)
            for number, (block, notes, closed) in work.items()
        ]

    def column_names(self, columns: list[object]) -> list[object]:
        """Those of a block, as in `Forecast.to_frame`."""
        names = list(columns)
        for level in self.levels:
            names += [f"{name}_{side}_{level}" for side in ("lower", "upper") for name in columns]
            names += [] if self.amounts else [f"radius_{level}"]
        if self.amounts:
            sides = (f"_{side}_{level}" for level in self.levels for side in ("lower", "upper"))
            totals = ["total", *(f"total{side}" for side in sides)]
            names += [f"{name} (sum)" if name in names else name for name in totals]
        return names

    def _embed(self, member: OneSeries) -> Observations:
        values, labels = member.values, member.labels
        if (own := self._own_columns(member)) is not None:
            values = values[:, own]
            labels = labels.with_columns(tuple(compress(labels.columns, own)))
        table = Table(values, labels, self.kind, member.notes, member.sample_sizes)
        series = embed(
            table.placed(member.placement), embedding_for(table, self.grid, self.radians)
        )
        return informed(series, member.predictors, self.holidays)

    def _own_columns(self, member: OneSeries) -> Mask | None:
        """A series of shares need not have every part. None if it has."""
        if self.kind != "composition" or not any(map(math.isnan, member.values[0].tolist())):
            return None
        own = np.asarray(~np.isnan(member.values).all(axis=0))
        return own if 1 < own.sum() < len(own) else None

    def _widened(self, block: Floats, member: OneSeries) -> Floats:
        """`block` under the columns of all series, with NaN for the parts that this one lacks."""
        if (own := self._own_columns(member)) is None:
            return block
        filled = np.concatenate([own, *[[*own, *own, True]] * len(self.levels)])
        if self.amounts:
            filled = np.concatenate([*[own] * (sides := 1 + 2 * len(self.levels)), [True] * sides])
        wide = np.full((len(block), len(filled)), np.nan)
        wide[:, filled] = block
        return wide

    def _forecast(self, fit: Fit) -> tuple[Floats, tuple[str, ...], tuple[int, ...]]:
        forecast = fit._forecast(
            self.horizon, self.levels, missing_predictors=self.missing_predictors
        )
        if self.amounts:
            parts = [
                array
                for each in (forecast.amounts, forecast.total)
                for array in chain([each._mean], *each._bounds.values())
            ]
        else:
            parts = [forecast._presentation.embedding.from_sphere(forecast._points)]
            for level in self.levels:
                parts += [*forecast._bounds[level], forecast._radii[level][:, np.newaxis]]
        return np.concatenate(parts, axis=1), forecast.notes, forecast._outlook.closed
