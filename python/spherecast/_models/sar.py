"""The spherical autoregressions of Zhu and Müller."""

from dataclasses import dataclass
from typing import Any

from spherecast import _core
from spherecast._base.arguments import Floats
from spherecast._base.settings import order_options_of
from spherecast._base.threads import execution
from spherecast._models.base import Model


@dataclass(frozen=True)
class _Autoregression(Model):
    order: str | int = "auto"
    max_order: int = 20

    def _options(self, hints: list[float]) -> _core.OrderOptions:
        return order_options_of(self.order, self.max_order)

    def _tuning(self, core: _core.Autoregression) -> dict[str, Any]:
        return {"order": len(core.coefficients)}

    def _follow(self, points: Floats, tuning: dict[str, Any]) -> _core.FittedModel:
        return self._tune(points, order_options_of(tuning["order"], self.max_order))


@dataclass(frozen=True)
class SAR(_Autoregression):
    """Autoregression on the rotations from the Fréchet mean to each row.

    Parameters
    ----------
    order : "auto", "cv" or int
        "cv" is the paper's cross-validation; "auto" scores at most 128 of its origins.
    max_order : int
        The largest order to consider.
    """

    def _tune(self, points: Floats, options: _core.OrderOptions) -> _core.Sar:
        return _core.Sar.fit(points, options, execution())


@dataclass(frozen=True)
class DSAR(_Autoregression):
    """Autoregression on the rotations from each row to the next. Options are as for `SAR`."""

    def _tune(self, points: Floats, options: _core.OrderOptions) -> _core.Dsar:
        return _core.Dsar.fit(points, options, execution())
