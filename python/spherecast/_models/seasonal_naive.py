"""The baseline that repeats the last cycle."""

from dataclasses import dataclass
from typing import Any

from spherecast import _core
from spherecast._base.arguments import Floats
from spherecast._base.settings import search_of, single_period_of
from spherecast._base.threads import execution
from spherecast._models.base import Model


@dataclass(frozen=True)
class SeasonalNaive(Model):
    """Forecast each step by the latest row in the same phase.

    Parameters
    ----------
    period : "auto" or float
        In rows; "auto" takes the strongest season, and 1 repeats the last row.
    """

    period: str | float = "auto"

    def _options(self, hints: list[float]) -> _core.SeasonalNaiveOptions:
        return _core.SeasonalNaiveOptions(single_period_of(self.period), search_of(None, hints))

    def _tune(self, points: Floats, options: _core.SeasonalNaiveOptions) -> _core.SeasonalNaive:
        return _core.SeasonalNaive.fit(points, options, execution())

    def _tuning(self, core: _core.SeasonalNaive) -> dict[str, Any]:
        return {"seasons": [[core.period, 0]] if core.period > 1 else []}

    def _follow(self, points: Floats, tuning: dict[str, Any]) -> _core.SeasonalNaive:
        period = tuning["seasons"][0][0] if tuning["seasons"] else 1
        return self._tune(points, SeasonalNaive(period)._options([]))
