"""The paper's model."""

from dataclasses import dataclass, fields
from typing import Any

from spherecast import _core
from spherecast._base.arguments import Floats
from spherecast._base.settings import DecompositionSettings, Period, order_options_of, tuning_of
from spherecast._base.threads import execution
from spherecast._models.base import Model

_RULES = {
    ("bandwidth", "auto"): "The bandwidth best predicts whole cycles ahead, and spans the season.",
    ("bandwidth", "cv"): "The bandwidth is the paper's, by rolling cross-validation.",
    ("period", "auto"): "The period comes from the lines that stand out of the spectrum.",
    ("period", "ic"): "The period is the paper's, by its information criterion.",
    ("order", "auto"): "The order has the least one-step error over a sample of sliding windows.",
    ("order", "cv"): "The order is the paper's, with the least one-step error in a sliding window.",
}


@dataclass(frozen=True)
class TPSAR(Model):
    """The trend-periodic spherical autoregression of Xu and Shang.

    Parameters
    ----------
    bandwidth, period, max_period, kernel, estimator, penalty_scale
        As for `decompose`.
    order : "auto", "cv" or int
        Of the autoregression on the residuals. "cv" is the paper's cross-validation.
    max_order : int
        The largest order to consider.
    """

    bandwidth: str | float = "auto"
    period: Period = "auto"
    order: str | int = "auto"
    max_period: int | None = None
    max_order: int = 20
    kernel: str = "gauss"
    estimator: str = "intrinsic"
    penalty_scale: float = 0.1

    @property
    def _settings(self) -> DecompositionSettings:
        names = (field.name for field in fields(DecompositionSettings))
        return DecompositionSettings(**{name: getattr(self, name) for name in names})

    def _options(self, hints: list[float], tuning: Any = None) -> _core.TpsarOptions:
        order = order_options_of(tuning["order"] if tuning else self.order, self.max_order)
        return _core.TpsarOptions(self._settings.options(hints, tuning), order)

    def _tune(self, points: Floats, options: _core.TpsarOptions) -> _core.Tpsar:
        return _core.Tpsar.fit(points, options, execution())

    def _tuning(self, core: _core.Tpsar) -> dict[str, Any]:
        return tuning_of(core.decomposition) | {"order": len(core.coefficients)}

    def _follow(self, points: Floats, tuning: dict[str, Any]) -> _core.Tpsar:
        return self._tune(points, self._options([], tuning))

    def _explain(self, tuning: dict[str, Any]) -> list[str]:
        return [reason for (name, rule), reason in _RULES.items() if getattr(self, name) == rule]

    def _decompose(self, core: _core.Tpsar, hints: list[float]) -> _core.Decomposition:
        return core.decomposition
