"""The default forecaster."""

import textwrap
from dataclasses import dataclass
from typing import Any, ClassVar, Unpack

from numpy.typing import ArrayLike

from spherecast import _core
from spherecast._base.arguments import Floats, Levels, horizon_of, levels_of
from spherecast._base.settings import (
    DecompositionSettings,
    Period,
    period_of,
    search_of,
    seasons_from_json,
    seasons_to_json,
)
from spherecast._base.threads import execution
from spherecast._files.options import FrameKeywords
from spherecast._models.base import Model
from spherecast._results.forecast import Forecast

_SHOWN_MEMBERS = 5


@dataclass(frozen=True)
class Auto(Model):
    """A combination of models, weighted by how they forecast the series' own past.

    Parameters
    ----------
    period : "auto", float or sequence of float
        In rows; 1 for no season.
    max_period : int, optional
        The longest period to look for.
    """

    period: Period = "auto"
    max_period: int | None = None

    _NEWEST_ALGORITHM: ClassVar[int] = _core.AUTO_ALGORITHM

    @property
    def _settings(self) -> DecompositionSettings:
        return DecompositionSettings(period=self.period, max_period=self.max_period)

    def _options(self, hints: list[float]) -> _core.AutoOptions:
        return _core.AutoOptions(period_of(self.period), search_of(self.max_period, hints))

    def _tune(self, points: Floats, options: _core.AutoOptions) -> _core.Auto:
        return _core.Auto.fit(points, options, execution())

    def _tuning(self, core: _core.Auto) -> dict[str, Any]:
        plan = core.plan
        return {
            "algorithm": plan.algorithm,
            "seasons": seasons_to_json(plan.seasons),
            "members": [
                {"name": m.name, "weight": m.weight, "error": m.error, "parameters": m.parameters}
                for m in plan.members
            ],
            "parameters": plan.parameters,
            "reason": plan.reason,
        }

    def _follow(self, points: Floats, tuning: dict[str, Any]) -> _core.Auto:
        plan = _core.AutoPlan()
        plan.algorithm = tuning["algorithm"]
        plan.seasons = seasons_from_json(tuning["seasons"])
        plan.members = [
            _core.AutoMember(m["name"], m["weight"], m["error"], m["parameters"])
            for m in tuning["members"]
        ]
        plan.parameters = tuning["parameters"]
        plan.reason = tuning["reason"]
        return _core.Auto.follow(points, plan, execution())

    def _explain(self, tuning: dict[str, Any]) -> list[str]:
        members = sorted(tuning["members"], key=lambda member: -member["weight"])
        lines = [*textwrap.wrap(tuning["reason"], 100), "  weight  error (rad)  member"]
        for member in members[:_SHOWN_MEMBERS]:
            lines.append(f"  {member['weight']:6.0%}  {member['error']:11.4g}  {member['name']}")
        if rest := members[_SHOWN_MEMBERS:]:
            lines.append(f"  {sum(m['weight'] for m in rest):6.0%}  {'':11}  {len(rest)} more")
        return lines


def forecast(
    data: Any,
    horizon: int,
    kind: str | None = None,
    level: Levels = None,
    *,
    grid: ArrayLike | None = None,
    radians: bool = False,
    **table: Unpack[FrameKeywords],
) -> Forecast:
    """Fit `Auto` and forecast, in one call. The arguments are those of `fit` and `Fit.forecast`."""
    horizon, levels = horizon_of(horizon), levels_of(level)
    return Auto().fit(data, kind, grid=grid, radians=radians, **table).forecast(horizon, levels)
