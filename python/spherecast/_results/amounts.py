"""Forecasts of the amounts and of their total."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from spherecast import _core
from spherecast._base.arguments import Floats
from spherecast._base.errors import InputError
from spherecast._output.dates import Dates
from spherecast._output.units import Units
from spherecast._results.levels import bound_columns, one_side
from spherecast._results.outlook import Outlook
from spherecast._tables.embedding import SHARE_KINDS, Embedding
from spherecast._tables.labels import Labels, read_only
from spherecast._tables.observations import Observations

if TYPE_CHECKING:
    import pandas as pd

# Judgements: rounded shares add up to within this of the whole, in this many of the rows.
_ROUNDING = 0.025
_MOST_ROWS = 0.9


@dataclass(frozen=True, eq=False, repr=False)
class Amounts:
    """A forecast in the units that were given, as `Forecast.amounts` and `Forecast.total` are.

    The amounts have a column for each part, and the total is one vector. The amounts are never
    negative, and add up to the total, in the point forecast and in every path.

    Examples
    --------
    >>> fc = sc.forecast(sc.datasets.us_energy(), 12, level=95)
    >>> np.allclose(fc.amounts.mean.sum(axis=1), fc.total.mean)
    True
    >>> print((fc.total.lower[95] < fc.total.mean).all())
    True
    """

    _labels: Labels
    _rows: int
    _mean: Floats
    _bounds: dict[float, tuple[Floats, Floats]]
    _paths: Floats | None

    @property
    def mean(self) -> Any:
        """The point forecasts: H x d amounts, or H totals."""
        return self._labels.future(self._mean)

    @property
    def lower(self) -> Mapping[float, Any]:
        """By level, the lower bounds of each column on its own."""
        return one_side(self._bounds, 0, self._labels)

    @property
    def upper(self) -> Mapping[float, Any]:
        """By level, the upper bounds."""
        return one_side(self._bounds, 1, self._labels)

    @property
    def paths(self) -> Floats | None:
        """The sample paths, if any were asked for: of shape (paths, H, d), or (paths, H)."""
        if self._paths is None:
            return None
        return read_only(self._paths[..., 0] if self._labels.flat else self._paths)

    def to_frame(self) -> pd.DataFrame:
        """Put the forecasts and their intervals in one pandas table.

        Returns
        -------
        DataFrame
            A row for each step. After the point forecasts come, for each level such as 95, the
            columns ``NAME_lower_95`` and ``NAME_upper_95``.

        Examples
        --------
        >>> print(*sc.forecast(sc.datasets.us_energy(), 12, level=95).total.to_frame().columns)
        total total_lower_95 total_upper_95
        """
        import pandas as pd

        shown = replace(self, _labels=self._labels.as_pandas(self._rows))
        parts = [shown.mean]
        for level in self._bounds:
            parts += bound_columns(shown, level)
        table: pd.DataFrame = pd.concat(parts, axis=1)
        return table

    def __repr__(self) -> str:
        return f"{self._heading}\n{self.mean}"

    def _repr_html_(self) -> str:
        from spherecast._output.tables import notebook_table
        from spherecast._output.views import Ahead

        shown = replace(self, _labels=self._labels.as_pandas(self._rows))
        ahead = Ahead(
            Units(None), Dates(self._labels.timeline), shown.mean, shown.lower, shown.upper
        )
        return notebook_table(self._heading, ahead)

    @property
    def _heading(self) -> str:
        return f"Forecast of {'the total' if self._labels.flat else 'amounts'}"

    def _part(self, labels: Labels, columns: slice) -> Amounts:
        bounds = {
            level: (lower[:, columns], upper[:, columns])
            for level, (lower, upper) in self._bounds.items()
        }
        paths = None if self._paths is None else self._paths[..., columns]
        return Amounts(labels, self._rows, self._mean[:, columns], bounds, paths)


@dataclass(frozen=True)
class _JointEmbedding(Embedding):
    """The core's own for amounts, whose last column is the total."""

    model: _core.Amounts = field(kw_only=True)

    @property
    def core(self) -> _core.Embedding:
        return self.model.embedding

    def moved(self, values: Floats, change: Floats) -> Floats:
        return np.maximum(values + change, 0)


def amounts_and_total(
    model: _core.Amounts,
    outlook: Outlook,
    errors: _core.Uncertainty | None,
    labels: Labels,
    levels: tuple[float, ...],
    paths: int,
    seed: int,
) -> tuple[Amounts, Amounts]:
    """`errors` are needed for levels and paths."""
    embedding = _JointEmbedding("amounts", model=model)
    mean, bounds, drawn = embedding.from_sphere(outlook.points), {}, None
    if errors is not None:
        bounds = {level: outlook.bounds(errors, embedding, level) for level in levels}
    if errors is not None and paths:
        drawn = embedding.from_sphere(outlook.paths(errors, paths, seed)).reshape(-1, *mean.shape)
    joint = Amounts(labels, len(model.series), mean, bounds, drawn)
    of_total = replace(labels.with_columns(("total",)), flat=True, time_column=None)
    return joint._part(labels, slice(-1)), joint._part(of_total, slice(-1, None))


def observed_amounts(series: Observations, rows: slice = slice(None)) -> Floats:
    """In the units that were given; without totals, in those of results."""
    values = series.presentation.embedding.from_sphere(series.points[rows])
    if (totals := series.facts.vectors.get("totals")) is None:
        return values
    totals = totals[rows, np.newaxis]
    return np.where(totals == 0, 0, values / values.sum(axis=1, keepdims=True) * totals)


def require_amounts(series: Observations) -> None:
    embedding, totals = series.presentation.embedding, series.facts.vectors.get("totals")
    if embedding.kind not in SHARE_KINDS:
        raise InputError(
            f"The kind {embedding.kind!r} has no amounts. Only compositions and densities do."
        )
    if totals is None:
        raise InputError(
            "The fit has no amounts: release 0.1 saved it, and kept only the shares. Fit it again."
        )
    known = ~np.isnan(totals + series.points[:, 0])
    # A density on a grid sums to something else, and integrates to the whole.
    sums = totals[known] / embedding.from_sphere(series.points[known]).sum(axis=1)
    for whole in (1, 100):
        if known.any() and np.mean(np.abs(sums / whole - 1) <= _ROUNDING) >= _MOST_ROWS:
            raise InputError(
                f"The data were given as shares: the rows add up to {whole}, so there are no "
                "amounts to forecast. Fit the amounts themselves; daily profiles keep them with "
                "amounts=True."
            )
