"""The baseline that repeats the last cycle."""

from dataclasses import dataclass
from typing import Any

from spherecast import _core
from spherecast._base.settings import search_of, single_period_of
from spherecast._base.threads import execution
from spherecast._models.base import Model
from spherecast._tables.observations import Observations


@dataclass(frozen=True)
class SeasonalNaive(Model):
    r"""Forecast each step by the latest row in the same phase: the baseline to beat.

    Parameters
    ----------
    period : "auto" or float, default="auto"
        The season's length in rows, from 2 to the length of the series, or 1 to repeat the last
        row. "auto" takes the strongest season, or 1 if there is none.

    Raises
    ------
    InputError
        If the period is out of range. `fit` checks it against the series' length.

    Notes
    -----
    With period :math:`p`, the forecast :math:`h` steps after row :math:`T` is

    .. math:: \hat y_{T+h} = y_{T + h - \operatorname{round}(k p)}

    for the least whole :math:`k` that reaches an observed row, so gaps are passed over.

    Examples
    --------
    >>> sales = [[1, 3], [2, 2], [1, 4], [3, 2]]
    >>> sc.SeasonalNaive(period=2).fit(sales).forecast(3).mean.round(2)
    array([[0.2, 0.8],
           [0.6, 0.4],
           [0.2, 0.8]])
    """

    period: str | float = "auto"

    def _options(self, hints: list[float]) -> _core.SeasonalNaiveOptions:
        return _core.SeasonalNaiveOptions(single_period_of(self.period), search_of(None, hints))

    def _tune(
        self, series: Observations, options: _core.SeasonalNaiveOptions
    ) -> _core.SeasonalNaive:
        return _core.SeasonalNaive.fit(series.points, options, execution())

    def _tuning(self, core: _core.SeasonalNaive) -> dict[str, Any]:
        return {"seasons": [[core.period, 0]] if core.period > 1 else []}

    def _follow(self, series: Observations, tuning: dict[str, Any]) -> _core.SeasonalNaive:
        period = tuning["seasons"][0][0] if tuning["seasons"] else 1
        return self._tune(series, SeasonalNaive(period)._options([]))
