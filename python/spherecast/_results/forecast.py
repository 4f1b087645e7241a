"""A forecast with its intervals."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np

from spherecast._base.arguments import Floats
from spherecast._output.dates import joined
from spherecast._output.units import Units
from spherecast._results.amounts import Amounts, amounts_and_total, observed_amounts
from spherecast._results.future import future_of
from spherecast._results.levels import bound_columns, by_level, one_side
from spherecast._results.outlook import Outlook, outlook_of
from spherecast._results.result import Result, computed_once
from spherecast._tables.labels import read_only
from spherecast._tables.observations import Observations

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from spherecast._output.views import ForecastView
    from spherecast._results.fit import Fit


class Request(NamedTuple):
    """What a forecast was asked for, beside its horizon and levels. `known` is a scenario."""

    known: Observations | None
    missing_predictors: str | None
    skips_holidays: bool
    paths: int
    seed: int


@dataclass(frozen=True, eq=False, repr=False)
class Forecast(Result):
    """Forecasts for H steps with their intervals, as `forecast` and `Fit.forecast` return them.

    They have the columns and the container of the data, and future dates. Amounts come back as
    shares, and in their own units as `amounts` and `total`. It is immutable, and can be pickled.

    Attributes
    ----------
    notes : tuple of str
        What was missing, and any fallback that was needed. Each was also a warning.
    fit : Fit
        The fitted model that made it.

    Examples
    --------
    `lower` and `upper` bound each column on its own, and `radius` bounds the whole row:

    >>> fc = sc.TPSAR(0.1, 12, 2).fit(sc.datasets.us_energy()).forecast(12, level=[80, 95])
    >>> print(fc.mean.loc["2019-12-01", "coal"].round(3))
    0.114
    >>> print((fc.lower[95] < fc.lower[80]).all(axis=None))
    True
    >>> fc.radius[95].shape
    (12,)
    """

    fit: Fit
    _outlook: Outlook
    _radii: dict[float, Floats]
    _bounds: dict[float, tuple[Floats, Floats]]
    _paths: Floats | None
    _request: Request

    @property
    def horizon(self) -> int:
        """The number of steps, H."""
        return len(self._points)

    @property
    def levels(self) -> tuple[float, ...]:
        """The intervals' percentages, ascending."""
        return tuple(self._radii)

    @property
    def mean(self) -> Any:
        """H x d point forecasts."""
        return self._presentation.labels.future(
            self._presentation.embedding.from_sphere(self._points)
        )

    @property
    def lower(self) -> Mapping[float, Any]:
        """By level, H x d lower bounds. An angle's interval runs upward from here, across 360."""
        return one_side(self._bounds, 0, self._presentation.labels)

    @property
    def upper(self) -> Mapping[float, Any]:
        """By level, H x d upper bounds."""
        return one_side(self._bounds, 1, self._presentation.labels)

    @property
    def radius(self) -> Mapping[float, Floats]:
        """By level, H distances in radians: the joint region around `mean`."""
        return by_level({level: read_only(radii) for level, radii in self._radii.items()})

    @property
    def paths(self) -> Floats | None:
        """The sample paths, if any were asked for: an array of shape (paths, H, d)."""
        if self._paths is None:
            return None
        values = self._presentation.embedding.from_sphere(self._paths)
        shape = () if self._presentation.labels.flat else values.shape[1:]
        return read_only(values.reshape(-1, self.horizon, *shape))

    @property
    def amounts(self) -> Amounts:
        """Each part's amount, forecast on first use. Raises InputError if the data have none."""
        return self._amounts_and_total[0]

    @property
    def total(self) -> Amounts:
        """The forecast of the total, which the `amounts` add up to."""
        return self._amounts_and_total[1]

    def on_sphere(self) -> Self:
        """Give the same forecast as unit vectors, with bounds for their coordinates.

        Returns
        -------
        Forecast
            Of kind "sphere". Its `radius` is unchanged.

        Examples
        --------
        Did the joint region hold the outcome? That is a distance between unit vectors:

        >>> energy = sc.datasets.us_energy()
        >>> fc = sc.TPSAR().fit(energy[:-12]).forecast(1, level=99).on_sphere()
        >>> outcome = np.sqrt(energy.iloc[-12] / energy.iloc[-12].sum())
        >>> print(sc.sphere.distance(fc.mean.iloc[0], outcome) < fc.radius[99][0])
        True
        """
        fit = self.fit.on_sphere()
        sphere = self._presentation.on_sphere()
        bounds = {
            level: self._outlook.bounds(fit._uncertainty, sphere.embedding, level)
            for level in self.levels
        }
        return replace(self, _presentation=sphere, fit=fit, _bounds=bounds)

    def to_frame(self) -> pd.DataFrame:
        """Put the forecasts and their intervals in one pandas table.

        Returns
        -------
        DataFrame
            A row for each step. After the point forecasts come, for each level such as 95, the
            columns ``NAME_lower_95``, ``NAME_upper_95`` and ``radius_95``.

        Examples
        --------
        >>> fc = sc.forecast(sc.datasets.us_energy()[["coal", "wind"]], 12, level=95)
        >>> print(*fc.to_frame().columns)
        coal wind coal_lower_95 wind_lower_95 coal_upper_95 wind_upper_95 radius_95
        """
        import pandas as pd

        shown = self._in_pandas(len(self.fit._points))
        parts = [shown.mean]
        for level in self.levels:
            parts += bound_columns(shown, level)
            parts.append(pd.DataFrame({f"radius_{level}": self._radii[level]}, parts[0].index))
        table: pd.DataFrame = pd.concat(parts, axis=1)
        return table

    def plot(self, view: str | None = None) -> Figure:
        """Draw the forecast after its history, with a band for each level.

        Parameters
        ----------
        view : {"columns", "mix", "profile", "heat", "rose", "amounts"}, optional
            "columns" has a panel for each column. A composition also has "mix", a stacked area, and
            an angle "rose", the forecast's sector on a wind rose. A density has "profile", beside
            recent rows, and "heat", a heat map. By default all of these that suit the kind are
            drawn. "amounts" draws `amounts` and `total`.

        Returns
        -------
        matplotlib.figure.Figure
            A new figure, to show in a notebook or to save.

        Raises
        ------
        InputError
            If the view does not suit the kind, or the data have no amounts.
        ImportError
            Without matplotlib, which the ``plot`` extra installs.

        Examples
        --------
        >>> fc = sc.forecast(sc.datasets.us_energy(), 24, level=[80, 95])
        >>> fc.plot().savefig("forecast.png")
        >>> fc.plot("amounts").savefig("amounts.png")
        """
        from spherecast._output.pictures.figure import figure_of
        from spherecast._output.pictures.forecast import amounts_chart, forecast_chart

        if view == "amounts":
            return figure_of(amounts_chart(self._amounts_view(), self._view().history))
        return figure_of(forecast_chart(self._view(), view))

    def __repr__(self) -> str:
        return f"{self._heading}\n{self.mean}"

    def _repr_html_(self) -> str:
        from spherecast._output.tables import notebook_table

        return notebook_table(self._heading, self._view())

    @property
    def _heading(self) -> str:
        levels = f", with {joined(list(map(str, self.levels)))}% intervals" if self.levels else ""
        steps = self._dates.steps(self.horizon)
        return f"Forecast by {type(self.fit.model).__name__}: {steps} of {self.kind}{levels}"

    def _view(self) -> ForecastView:
        from spherecast._output.views import ForecastView

        fit, shown = self.fit, self._in_pandas(len(self.fit._points))
        ahead = self._units, self._dates, shown.mean, shown.lower, shown.upper
        history = self._past_frame(fit._points)
        return ForecastView(*ahead, type(fit.model).__name__, fit.periods, history)

    def _amounts_view(self) -> ForecastView:
        parts, total = self._amounts_and_total
        labels = self._presentation.labels.as_pandas(len(self.fit._points))
        labels = labels.with_columns((*labels.columns, "total"))
        past = observed_amounts(self.fit._observations)
        lower, upper = (
            {
                level: labels.future(np.c_[parts._bounds[level][side], total._bounds[level][side]])
                for level in self.levels
            }
            for side in (0, 1)
        )
        return replace(
            self._view(),
            units=Units(None),
            history=labels.past(np.c_[past, past.sum(axis=1)]),
            mean=labels.future(np.c_[parts._mean, total._mean]),
            lower=lower,
            upper=upper,
        )

    @computed_once
    def _amounts_and_total(self) -> tuple[Amounts, Amounts]:
        fit, (known, missing, skips, paths, seed) = self.fit, self._request
        model, spread = fit._amounts, bool(self.levels or paths)
        future = future_of(known or fit._observations, self.horizon, missing, skips_holidays=skips)
        outlook = outlook_of(model, future, spread)[0]
        errors = fit._amounts_uncertainty if spread else None
        labels = self._presentation.labels
        return amounts_and_total(model, outlook, errors, labels, self.levels, paths, seed)

    def _amounts_frame(self) -> pd.DataFrame:
        """The amounts and then the total, whose names give way to those of a part."""
        parts, total = self.amounts.to_frame(), self.total.to_frame()
        return parts.join(total.rename(columns=lambda n: f"{n} (sum)" if n in parts else n))

    @property
    def _points(self) -> Floats:
        return self._outlook.points
