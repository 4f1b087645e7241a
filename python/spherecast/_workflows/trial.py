"""One forecast of a backtest: what the model is given, and how its answer is scored."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np

from spherecast import _core
from spherecast._base.arguments import Floats, floats_of
from spherecast._base.errors import InputError
from spherecast._base.frames import in_column_order
from spherecast._models.base import Model
from spherecast._results.fit import Fittable
from spherecast._results.forecast import Forecast
from spherecast._tables.embed import embed
from spherecast._tables.observations import Observations
from spherecast._tables.table import Table

if TYPE_CHECKING:
    import pandas as pd

Forecaster: TypeAlias = Fittable | Callable[[Any, int], Any]


class Answer(NamedTuple):
    """`values` are in the data's units. `forecast` is there unless they are all that was given."""

    values: Floats
    forecast: Forecast | None = None
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Trial:
    """One series, and how far and at which levels it is forecast. `table` is what it came from."""

    series: Observations
    horizon: int
    levels: tuple[float, ...]
    missing_predictors: str | None
    amounts: bool = False
    table: Table | None = None

    def forecast(self, model: Forecaster, begin: int, end: int) -> Answer:
        """From the rows [begin, end)."""
        if isinstance(model, Model):
            result = model._fit(self._training(model, begin, end))._forecast(
                self.horizon,
                self.levels,
                missing_predictors=self.missing_predictors,
                skips_holidays=False,
            )
            # What is scored is what the user would see: shares without negative coordinates.
            values = self.series.presentation.embedding.from_sphere(result._points)
            return Answer(values, result, result.notes)

        train = self.series.presentation.labels.past(self._given(begin, end), begin)
        assert callable(model)
        answer = model(train.copy() if isinstance(train, np.ndarray) else train, self.horizon)
        if isinstance(answer, Forecast):
            return Answer(self._values(answer.mean), answer)
        return Answer(self._values(answer))

    def score(self, name: str, end: int, answer: Answer) -> pd.DataFrame:
        import pandas as pd

        presentation, outcomes = (
            self.series.presentation,
            self.series.points[end : end + self.horizon],
        )
        timeline = presentation.labels.timeline
        dates = pd.RangeIndex(len(self.series.points)) if timeline is None else timeline.index
        values = answer.values
        if self.amounts:  # Amounts may all be 0, and then have no shares to score.
            values = np.where(values.any(axis=1, keepdims=True), values, np.nan)
        points = presentation.embedding.to_sphere(values)
        scored = ~np.isnan(outcomes[:, 0] + points[:, 0])
        error = np.full(self.horizon, np.nan)
        error[scored] = _core.distance(points[scored], outcomes[scored])
        columns = {"error": error}
        radii = answer.forecast.radius if answer.forecast else {}
        for level in self.levels:
            radius = radii[level] if level in radii else np.full(self.horizon, np.nan)
            columns[f"coverage_{level}"] = np.where(
                np.isnan(radius + error), np.nan, error <= radius
            )
            columns[f"width_{level}"] = 2 * radius
        if self.amounts:
            columns |= self._amount_scores(answer, self._as_observed(end, end + self.horizon))
            scored |= ~np.isnan(columns["amounts_error"])
        known = np.flatnonzero(scored)
        when = {
            "origin": dates[np.full(known.size, end - 1)],
            "step": known + 1,
            "date": dates[end + known],
        }
        return pd.DataFrame({"model": name, **when, **{k: v[known] for k, v in columns.items()}})

    def _amount_scores(self, answer: Answer, outcomes: Floats) -> dict[str, Floats]:
        forecast, totals = answer.forecast, outcomes.sum(axis=1, keepdims=True)
        mean = forecast.amounts._mean if forecast else answer.values
        columns = {
            "amounts_error": np.abs(mean - outcomes).sum(axis=1),
            "total_error": np.abs(mean.sum(axis=1) - totals[:, 0]),
        }
        for name, truth in (("amounts", outcomes), ("total", totals)):
            bounds: Mapping[float, Any] = getattr(forecast, name)._bounds if forecast else {}
            for level in self.levels:
                lower, upper = bounds.get(level, (np.nan, np.nan))
                held = np.where(
                    np.isnan(truth + lower), np.nan, (lower <= truth) & (truth <= upper)
                )
                columns[f"{name}_coverage_{level}"] = held.mean(axis=1)
        return columns

    def _given(self, begin: int, end: int) -> Floats:
        """Those rows as the data has them; rows at uneven times, as the mean of each step."""
        if self.table is not None and self.table.places is None:
            return self.table.values[begin:end]
        return self._as_observed(begin, end)

    def _as_observed(self, begin: int, end: int) -> Floats:
        values = self.series.presentation.embedding.from_sphere(self.series.points[begin:end])
        if (totals := self.series.facts.vectors.get("totals")) is None:
            return values
        totals = totals[begin:end, np.newaxis]
        return np.where(totals == 0, 0, values / values.sum(axis=1, keepdims=True) * totals)

    def _training(self, model: Model, begin: int, end: int) -> Observations:
        """Its predictors run on over the horizon, unless they are to be forecast."""
        series, table = self.series.window(begin, end), self.table
        if table is not None and table.places is None and np.isnan(table.values).any():
            # Only later rows may show that a part had ended.
            sizes = None if table.sample_sizes is None else table.sample_sizes[begin:end]
            own = Table(table.values[begin:end], series.presentation.labels, sample_sizes=sizes)
            again = embed(own, series.presentation.embedding)
            series = replace(series, points=again.points, facts=again.facts)
        if not model._TAKES_PREDICTORS:
            return replace(series, predictors=None, holidays=None)
        if (known := series.predictors) is None:
            return series
        rows = end - begin
        ahead = [] if self.missing_predictors else [known.bridged(rows + self.horizon)[rows:]]
        values = np.vstack([known.rows(0, rows), *ahead])
        return replace(series, predictors=replace(known, values=values))

    def _values(self, answer: Any) -> Floats:
        """A callable's answer as H x d finite numbers, in the data's order of columns."""
        columns = self.series.presentation.labels.columns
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
