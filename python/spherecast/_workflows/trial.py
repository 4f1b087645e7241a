"""One forecast of a backtest: what the model is given, and how its answer is scored."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np

from spherecast import _core
from spherecast._base.arguments import Floats, floats_of
from spherecast._base.errors import InputError
from spherecast._base.frames import in_column_order
from spherecast._models.base import Model
from spherecast._output.units import Units
from spherecast._results.amounts import observed_amounts
from spherecast._results.fit import Fit, Fittable, restore
from spherecast._results.forecast import Forecast
from spherecast._results.result import set_computed
from spherecast._tables.embed import embed
from spherecast._tables.embedding import SHARE_KINDS
from spherecast._tables.observations import Observations
from spherecast._tables.table import Table

if TYPE_CHECKING:
    import pandas as pd

_ROUNDING_ERROR = 1e-12

Forecaster: TypeAlias = Fittable | Callable[[Any, int], Any]


class Answer(NamedTuple):
    """`values` are in the data's units. `forecast` is there unless they are all that was given."""

    values: Floats
    forecast: Forecast | None = None
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Trial:
    """One series, and how far and at which levels it is forecast. `table` is what it came from.

    A model keeps its tuning and its past errors, as found at an earlier origin, until the series
    has grown by the fraction `growth`. The models `without_intervals` are spared those errors.
    """

    series: Observations
    horizon: int
    levels: tuple[float, ...]
    missing_predictors: str | None
    amounts: bool = False
    table: Table | None = None
    growth: float = 0
    without_intervals: tuple[Model, ...] = ()
    _tuned: dict[int, Fit] = field(default_factory=dict)

    def forecast(self, model: Forecaster, begin: int, end: int) -> Answer:
        """From the rows [begin, end)."""
        if isinstance(model, Model):
            levels = () if any(model is m for m in self.without_intervals) else self.levels
            result = self._fit(model, self._training(model, begin, end), levels)._forecast(
                self.horizon,
                levels,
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
        truth = presentation.embedding.from_sphere(outcomes)
        overall, by_part = self._in_units(error, points, outcomes)
        columns = {"error": error}
        radii = answer.forecast.radius if answer.forecast else {}
        for level in self.levels:
            radius = radii[level] if level in radii else np.full(self.horizon, np.nan)
            columns[f"coverage_{level}"] = np.where(
                np.isnan(radius + error), np.nan, error <= radius
            )
            columns[f"width_{level}"] = 2 * radius
        columns |= overall
        for level in self.levels:
            columns[f"parts_coverage_{level}"] = self._held(answer.forecast, level, truth)
        if self.amounts:
            columns |= self._amount_scores(
                answer, observed_amounts(self.series, slice(end, end + self.horizon))
            )
            scored |= ~np.isnan(columns["amounts_error"])
        for part, errors in by_part:
            column = f"{part}_error"
            while column in columns:  # A part may be called "total", or share its name.
                column += " (part)"
            columns[column] = errors
        known = np.flatnonzero(scored)
        when = {
            "origin": dates[np.full(known.size, end - 1)],
            "step": known + 1,
            "date": dates[end + known],
        }
        return pd.DataFrame({"model": name, **when, **{k: v[known] for k, v in columns.items()}})

    def _fit(self, model: Model, series: Observations, levels: tuple[float, ...]) -> Fit:
        earlier, rows = self._tuned.get(id(model)), len(series.points)
        if earlier is None or rows >= (1 + self.growth) * len(earlier._points):
            fit = model._fit(series)
            if self.growth:
                self._tuned[id(model)] = fit
            return fit
        fit = restore(model, series, earlier._tuning_for(rows))
        if levels:
            set_computed(fit, "_uncertainty", earlier._uncertainty.moved_to(fit._fitted))
        return fit

    def _in_units(
        self, error: Floats, points: Floats, outcomes: Floats
    ) -> tuple[dict[str, Floats], list[tuple[Hashable, Floats]]]:
        """The error in the user's units, and that of each column if there are several."""
        embedding, names = (
            self.series.presentation.embedding,
            self.series.presentation.labels.columns,
        )
        units = Units(embedding)
        if embedding.kind in (*SHARE_KINDS, "proportion"):
            by_part = 100 * np.abs(points**2 - outcomes**2)
            overall = {"error_points": by_part.mean(axis=1)}
        else:
            by_part = np.abs(units.difference(*map(embedding.from_sphere, (points, outcomes))))
            overall = {} if embedding.radians else {"error_degrees": np.degrees(error)}
        return overall, list(zip(names, by_part.T, strict=True)) if len(names) > 1 else []

    def _held(self, forecast: Forecast | None, level: float, truth: Floats) -> Floats:
        """For each step, the part of the columns whose own interval held the outcome."""
        embedding = self.series.presentation.embedding
        if forecast is None or level not in forecast.levels:
            return np.full(self.horizon, np.nan)
        lower, upper = forecast._bounds[level]
        if forecast._presentation.embedding.kind != embedding.kind:
            return np.full(self.horizon, np.nan)
        own = {name: place for place, name in enumerate(forecast._presentation.labels.columns)}
        order = [own.get(n, i) for i, n in enumerate(self.series.presentation.labels.columns)]
        lower, upper = lower[:, order], upper[:, order]
        above, below = lower - _ROUNDING_ERROR <= truth, truth <= upper + _ROUNDING_ERROR
        held = np.where(lower > upper, above | below, above & below)  # across north, or not
        return np.where(np.isnan(truth[:, 0]), np.nan, held.mean(axis=1))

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
        return observed_amounts(self.series, slice(begin, end))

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
