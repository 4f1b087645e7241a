"""Scoring models on the rows after past origins."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from spherecast import _core
from spherecast._base.arguments import (
    Floats,
    Levels,
    floats_of,
    horizon_of,
    levels_of,
    one_of,
    whole_number,
)
from spherecast._base.errors import InputError
from spherecast._base.frames import in_column_order, pandas_to_polars
from spherecast._base.notes import sentences, warn
from spherecast._base.threads import execution
from spherecast._models.base import Model
from spherecast._results.fit import Fittable
from spherecast._results.forecast import Forecast
from spherecast._tables.embedding import embedding_for
from spherecast._tables.observations import Observations, embed
from spherecast._tables.table import Table, table_of

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

Forecaster: TypeAlias = Fittable | Callable[[Any, int], Any]

_DEFAULT_ORIGINS = 8


def backtest(
    models: Mapping[str, Forecaster] | Forecaster,
    data: Any,
    horizon: int = 12,
    kind: str | None = None,
    *,
    level: Levels = None,
    origins: int | None = None,
    step: int | None = None,
    window: str | int = "expanding",
    grid: ArrayLike | None = None,
    radians: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> Any:
    """Tune and fit each model at past origins, and score its forecasts by geodesic error.

    Parameters
    ----------
    models : mapping of name to model, or one model
        A callable ``f(train, horizon)`` is a model too. It gets the training rows as `data` has
        them, and returns `horizon` rows in the same units, or a `Forecast`.
    data, kind, grid, radians
        As for `fit`.
    horizon : int
        The steps forecast from each origin. The last origin leaves exactly that many rows.
    level : float or sequence of float, optional
        The percentages of the regions to score.
    origins : int, optional
        How many; by default 8, or as many as leave for training a third of the rows, and two
        cycles of any given period.
    step : int, optional
        The rows between origins; ``horizon // 2 + 1`` by default.
    window : "expanding", "sliding" or int
        Train on all earlier rows, on as many as the first origin has, or on this many.
    progress : callable, optional
        Called with the fits done and their total.

    Returns
    -------
    frame
        A row for each model, origin and step whose outcome is known: ``model``, ``origin`` (the
        last training row), ``step``, ``date`` (the row forecast) and ``error`` in radians. Each
        level adds ``coverage_95``, 1 if the region held the outcome, and ``width_95``, its
        diameter; both are NaN for a callable without regions.
    """
    import pandas as pd

    named = _named(models)
    table = table_of(data)
    series = embed(table, embedding_for(table, kind, grid, radians))
    trial = _Trial(table, series, horizon_of(horizon), levels_of(level))
    rows = len(series.points)
    enough = max(_core.FEWEST_ROWS, rows // 3, *map(_two_cycles, named.values()))
    spans = _training_spans(rows, enough, trial.horizon, origins, step, window)

    frames, notes = [], list(series.notes)
    for name, model in named.items():
        for begin, end in spans:
            try:
                points, radii, fallbacks = trial.forecast(model, begin, end)
            except InputError as error:
                origin = table.labels.row_name(end - 1)
                raise InputError(f"Model {name!r}, trained up to row {origin}: {error}") from None
            notes += [f"Model {name!r}: {note}" for note in fallbacks]
            frames.append(trial.score(name, end, points, radii))
            if progress is not None:
                progress(len(frames), len(named) * len(spans))
    warn(sentences(notes))

    scores = pd.concat(frames, ignore_index=True)
    if table.labels.library == "polars":
        return pandas_to_polars(scores, ["origin", "date"] if table.labels.whole_days else [])
    return scores


def plot_backtest(scores: Any) -> Figure:
    """Each model's mean error by step, from the frame that `backtest` returns. Needs matplotlib."""
    from spherecast._output.pictures.assessment import plot_errors

    return plot_errors(scores)


def _named(models: Mapping[str, Forecaster] | Forecaster) -> Mapping[str, Forecaster]:
    if not isinstance(models, Mapping):
        models = {getattr(models, "__name__", type(models).__name__): models}
    if not models:
        raise InputError('There are no models. Give at least one, as in {"auto": Auto()}.')
    for name, model in models.items():
        if isinstance(model, type) or not (isinstance(model, Model) or callable(model)):
            raise InputError(
                f"Model {name!r} is {model!r}. Give settings such as TPSAR(), or a function of the "
                "training rows and the horizon, in a dict by name."
            )
    return models


def _two_cycles(model: Forecaster) -> int:
    """The rows that the periods given to `model` need."""
    period = getattr(model, "period", "auto") if isinstance(model, Model) else "auto"
    return 0 if isinstance(period, str) else math.ceil(2 * np.max(period, initial=0))


def _training_spans(
    rows: int, enough: int, horizon: int, origins: int | None, step: int | None, window: str | int
) -> list[tuple[int, int]]:
    step = horizon // 2 + 1 if step is None else whole_number(step, "The step")
    length = None if isinstance(window, str) else whole_number(window, "The window", 2)
    last = rows - horizon
    if origins is None:
        spare = last - (length or enough)
        origins = min(_DEFAULT_ORIGINS, max(1, spare // step + 1))
    first = last - (whole_number(origins, "origins") - 1) * step
    if first < (length or 2):
        raise InputError(
            f"Too few rows: the series is too short, with {rows}, for {origins} origins {step} "
            f"rows apart, a horizon of {horizon} and rows to train on. Lower one of these."
        )
    if length is None and one_of(window, "The window", ["expanding", "sliding"]) == "sliding":
        length = first
    return [(0 if length is None else end - length, end) for end in range(first, last + 1, step)]


@dataclass(frozen=True, eq=False)
class _Trial:
    """One series, and how far and at which levels it is forecast."""

    table: Table
    series: Observations
    horizon: int
    levels: tuple[float, ...]

    def forecast(
        self, model: Forecaster, begin: int, end: int
    ) -> tuple[Floats, Mapping[float, Floats], tuple[str, ...]]:
        """The forecast from rows [begin, end) on the sphere, its radii and its fallbacks."""
        embedding = self.series.presentation.embedding
        if isinstance(model, Model):
            fit = model._fit(replace(self.series, points=self.series.points[begin:end], notes=()))
            result = fit._fitted.forecast(self.horizon, execution())
            radii = {level: fit._uncertainty.radius(self.horizon, level) for level in self.levels}
            # What is scored is what the user would see: shares without negative coordinates.
            points = embedding.to_sphere(embedding.from_sphere(result.mean))
            return points, radii, sentences([*fit.notes, *result.notes])

        train = self.table.labels.past(self.table.values[begin:end], begin)
        assert callable(model)
        answer = model(train.copy() if isinstance(train, np.ndarray) else train, self.horizon)
        if isinstance(answer, Forecast):
            return embedding.to_sphere(self._values(answer.mean)), answer.radius, ()
        return embedding.to_sphere(self._values(answer)), {}, ()

    def score(
        self, name: str, end: int, points: Floats, radii: Mapping[float, Floats]
    ) -> pd.DataFrame:
        import pandas as pd

        timeline = self.table.labels.timeline
        dates = pd.RangeIndex(len(self.series.points)) if timeline is None else timeline.index
        known = np.flatnonzero(~np.isnan(self.series.points[end : end + self.horizon, 0]))
        error = _core.distance(points[known], self.series.points[end + known])
        columns = {
            "model": name,
            "origin": dates[np.full(known.size, end - 1)],
            "step": known + 1,
            "date": dates[end + known],
            "error": error,
        }
        for level in self.levels:
            radius = radii[level][known] if level in radii else np.full(known.size, np.nan)
            columns[f"coverage_{level}"] = np.where(np.isnan(radius), np.nan, error <= radius)
            columns[f"width_{level}"] = 2 * radius
        return pd.DataFrame(columns)

    def _values(self, answer: Any) -> Floats:
        """A callable's answer as H x d finite numbers, in the data's order of columns."""
        columns = self.table.labels.columns
        answer = in_column_order(answer, columns)
        values = floats_of(answer, "the forecast")
        values = values[:, None] if values.ndim == 1 else values
        if values.shape != (self.horizon, len(columns)):
            raise InputError(
                f"the forecast has shape {values.shape}. Return {(self.horizon, len(columns))}."
            )
        if np.isnan(values).any():
            step = np.isnan(values).any(axis=1).argmax() + 1
            raise InputError(f"the forecast holds NaN at step {step}. Return finite numbers.")
        return values
