"""The default forecaster."""

import textwrap
from dataclasses import dataclass
from typing import Any, ClassVar, Literal, Unpack

from numpy.typing import ArrayLike

from spherecast import _core
from spherecast._base.arguments import Levels, horizon_of, levels_of
from spherecast._base.plans import plan_from_json, plan_to_json, with_more_parts
from spherecast._base.settings import (
    DecompositionSettings,
    Period,
    period_of,
    periods_of,
    search_of,
    seasons_to_json,
)
from spherecast._base.threads import execution
from spherecast._files.options import FrameKeywords
from spherecast._models.base import Model
from spherecast._output.dates import Dates
from spherecast._results.forecast import Forecast
from spherecast._results.weights import weights_of
from spherecast._tables.observations import Observations

# The summary's layout, chosen to fit a screen.
_SHOWN_MEMBERS = 5
_SUMMARY_WIDTH = 100
# A lone season of such a period has a mean for each phase, as when `decompose` finds it.
_PHASE_MEAN_PERIODS = range(2, 25)


@dataclass(frozen=True)
class Auto(Model):
    r"""A combination of models, weighted by how they forecast the series' own past.

    This is the default forecaster. It needs 4 rows, and about two cycles to find a season.

    Parameters
    ----------
    period : "auto", float or sequence of float, default="auto"
        The length of each season in rows, from 2 to half the series, or 1 for no season. "auto"
        finds them.
    max_period : int, optional
        The longest period to look for, at least 1. By default only the series' length limits it.

    Raises
    ------
    InputError
        If a setting is out of range. Upper limits are checked by `fit`.

    See Also
    --------
    forecast : Fits this model and forecasts, in one call.

    Notes
    -----
    Each member of the combination is a structural time series model [1]_ of the unit vectors,

    .. math:: y_t = \ell_t + a_t + s_t + \varepsilon_t,

    with a level :math:`\ell_t` that may have a slope, an autoregressive component :math:`a_t`, a
    season :math:`s_t` of Fourier terms, and noise. Members differ in the variances of these
    components, and each is run by a Kalman filter. Their forecasts are combined [2]_ and scaled
    back onto the sphere:

    .. math::

        \hat y = \frac{\sum_m w_m \hat y_m}{\| \sum_m w_m \hat y_m \|},
        \qquad w_m \propto \pi_m L_m^{-\gamma}

    Here :math:`L_m` is member :math:`m`'s mean squared error in forecasts of the series' own rows,
    and :math:`\pi_m` its prior weight. The power :math:`\gamma` grows with the number of rows, so a
    short series gets a broad average. Weights also vary with the horizon and the direction.

    References
    ----------
    .. [1] A. C. Harvey (1989). Forecasting, Structural Time Series Models and the Kalman Filter.
       Cambridge University Press.
    .. [2] J. M. Bates and C. W. J. Granger (1969). The combination of forecasts. Operational
       Research Quarterly 20(4), 451-468.

    Examples
    --------
    It finds the year, and on one that it has not seen, no share's mean error reaches two points:

    >>> energy = sc.datasets.us_energy()
    >>> fit = sc.Auto().fit(energy.loc[:"2016"])
    >>> fit.periods
    (12,)
    >>> shares = energy.div(energy.sum(axis=1), axis=0)
    >>> errors = fit.forecast(12).mean - shares.loc["2017"]
    >>> print(errors.abs().mean().max() < 0.02)
    True
    """

    period: Period = "auto"
    max_period: int | None = None

    _NEWEST_ALGORITHM: ClassVar[int] = _core.AUTO_ALGORITHM
    _TAKES_PREDICTORS: ClassVar[bool] = True

    @property
    def _settings(self) -> DecompositionSettings:
        return DecompositionSettings(period=self.period, max_period=self.max_period)

    def _options(self, hints: list[float]) -> _core.AutoOptions:
        return _core.AutoOptions(period_of(self.period), search_of(self.max_period, hints))

    def _tune(self, series: Observations, options: _core.AutoOptions) -> _core.Auto:
        return _core.Auto.fit(series.core, options, execution())

    def _tuning(self, core: _core.Auto) -> dict[str, Any]:
        return plan_to_json(core.plan)

    def _follow(self, series: Observations, tuning: dict[str, Any]) -> _core.Auto:
        return _core.Auto.follow(series.core, plan_from_json(tuning), execution())

    def _widened(self, tuning: dict[str, Any], before: int, after: int) -> dict[str, Any]:
        return with_more_parts(tuning, before, after)

    def _decomposition_tuning(self, core: _core.Auto) -> dict[str, Any] | None:
        if self.period != "auto":
            return None
        seasons = seasons_to_json(core.plan.seasons)
        if len(seasons) == 1 and (period := seasons[0][0]) in _PHASE_MEAN_PERIODS:
            seasons = [[period, int(period) // 2]]
        return {"bandwidth": "auto", "seasons": seasons}

    def _explain(self, tuning: dict[str, Any], dates: Dates) -> list[str]:
        periods, found = sorted(periods_of(tuning["seasons"])), self.period == "auto"
        seasons = "No season stands out from the noise." if found else "No season, as asked."
        if periods:
            seasons = (
                f"{'It found' if found else 'As asked, it uses'} the {dates.seasons(periods)}."
            )
        # The core's first sentence has the seasons in rows.
        reason = f"{seasons} {tuning['reason'].partition('. ')[2]}"
        lines = [*textwrap.wrap(reason, _SUMMARY_WIDTH), "  weight  error / best  member"]
        members = weights_of(tuning)
        for name, weight, _, ratio in members[:_SHOWN_MEMBERS]:
            lines.append(f"  {weight:6.0%}  {f'{ratio:.2f}' if ratio > 0 else '':>12}  {name}")
        if rest := members[_SHOWN_MEMBERS:]:
            lines.append(f"  {sum(m.weight for m in rest):6.0%}  {'':12}  {len(rest)} more")
        return lines


def forecast(
    data: Any,
    horizon: int,
    kind: str | None = None,
    level: Levels = None,
    *,
    grid: ArrayLike | None = None,
    radians: bool = False,
    predictors: Any = None,
    holidays: Any = None,
    missing_predictors: Literal["forecast"] | None = None,
    **table: Unpack[FrameKeywords],
) -> Forecast:
    """Forecast a series with `Auto`, in one call.

    Parameters
    ----------
    data : array_like or frame, shape (T, d)
        As for `decompose`, but 4 rows are enough.
    horizon : int
        The number of steps after the last row, from 1 to 100,000.
    kind : {"composition", "density", "proportion", "angle", "latlon", "sphere"}, optional
        As for `decompose`.
    level : float or sequence of float, optional
        The percentages of the intervals, each above 1 and below 100. By default there are none.
    grid, radians
        As for `decompose`.
    predictors : frame, array_like, str or list of str, optional
        Numbers, flags and categories that may explain the series, for its dates and for the steps
        ahead. A frame is matched by date, and an array row by row. Names pick columns of `data`,
        whose last rows may then hold predictors alone.
    holidays : str or table, optional
        A country ("US"), a region ("DE-BY"), a table of dates and names, or a list of these.
    missing_predictors : {"forecast"}, optional
        Forecast any future value of a predictor that is missing, and widen the intervals for it. By
        default that is an error.
    **table
        As for `decompose`.

    Returns
    -------
    Forecast
        The same as ``Auto().fit(data, kind).forecast(horizon, level)``.

    Raises
    ------
    InputError
        If the data cannot be used as that kind, or an argument is out of range.

    Warns
    -----
    SpherecastWarning
        If rows are missing, or a fallback was needed.

    Examples
    --------
    Amounts go in, and shares come out, with their dates:

    >>> fc = sc.forecast(sc.datasets.us_energy(), 3, level=95)
    >>> fc.mean.sum(axis=1).round(9)
    date
    2019-01-01    1.0
    2019-02-01    1.0
    2019-03-01    1.0
    Freq: MS, dtype: float64

    A wind that swings about the north is forecast there, and not at the numbers' average of 180:

    >>> sc.forecast([350, 10] * 12, 2, kind="angle").mean.round()
    array([350.,  10.])
    """
    horizon, levels = horizon_of(horizon), levels_of(level)
    fit = Auto().fit(
        data, kind, grid=grid, radians=radians, predictors=predictors, holidays=holidays, **table
    )
    return fit.forecast(horizon, levels, missing_predictors=missing_predictors)
