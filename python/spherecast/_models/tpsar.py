"""The paper's model."""

from dataclasses import dataclass, fields
from typing import Any, ClassVar

from spherecast import _core
from spherecast._base.settings import (
    MAX_ORDER,
    PENALTY_SCALE,
    DecompositionSettings,
    Period,
    order_options_of,
    tuning_of,
)
from spherecast._base.threads import execution
from spherecast._models.base import Model
from spherecast._output.dates import Dates
from spherecast._tables.observations import Observations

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
    r"""Trend-periodic spherical autoregression: a smooth trend, a fixed season and `SAR` residuals.

    ``TPSAR(bandwidth="cv", period="ic", order="cv")`` is the procedure of Xu and Shang [1]_.

    Parameters
    ----------
    bandwidth : "auto", "cv" or float, default="auto"
        The width of the trend's kernel, as a positive fraction of the series' length. The rules are
        those of `decompose`.
    period : "auto", "ic", float or sequence of float, default="auto"
        The length of each season in rows, or 1 for no season, as for `decompose`.
    order : "auto", "cv" or int, default="auto"
        The number of lags of the residuals' autoregression, as for `SAR`.
    max_period : int, optional
        As for `decompose`.
    max_order : int, default=20
        As for `SAR`.
    kernel, estimator, penalty_scale
        As for `decompose`.

    Raises
    ------
    InputError
        If a setting is out of range. Upper limits are checked by `fit`.

    Notes
    -----
    `decompose` gives the trend :math:`f_t`, the season :math:`g_t` and the residuals :math:`r_t`.
    A forecast extends the trend's regression, repeats the season, forecasts the residuals by `SAR`,
    and undoes the two rotations:

    .. math:: \hat y_t = R_{\bar y \to f_t} \, R_{\bar x \to g_t} \, \hat r_t

    Here :math:`\bar y` and :math:`\bar x` are the Fréchet means of the series and of the detrended
    series. Beyond a few bandwidths the trend rests on few rows and can swing widely; `Auto` is
    safer there. With predictors or holidays, the rotation to their regression comes first, before
    that to the season.

    References
    ----------
    .. [1] J. Xu and H. L. Shang (2026). Spherically embedded time series with unknown trend and
       periodic components. arXiv:2604.03574.

    Examples
    --------
    The published rules for the bandwidth and the period, on the US energy mix:

    >>> fit = sc.TPSAR(bandwidth="cv", period="ic").fit(sc.datasets.us_energy())
    >>> round(fit.bandwidth, 3), fit.period
    (0.099, 12)
    """

    bandwidth: str | float = "auto"
    period: Period = "auto"
    order: str | int = "auto"
    max_period: int | None = None
    max_order: int = MAX_ORDER
    kernel: str = "gauss"
    estimator: str = "intrinsic"
    penalty_scale: float = PENALTY_SCALE

    _TAKES_PREDICTORS: ClassVar[bool] = True

    @property
    def _settings(self) -> DecompositionSettings:
        names = (field.name for field in fields(DecompositionSettings))
        return DecompositionSettings(**{name: getattr(self, name) for name in names})

    def _options(self, hints: list[float], tuning: Any = None) -> _core.TpsarOptions:
        order = order_options_of(tuning["order"] if tuning else self.order, self.max_order)
        return _core.TpsarOptions(self._settings.options(hints, tuning), order)

    def _tune(self, series: Observations, options: _core.TpsarOptions) -> _core.Tpsar:
        return _core.Tpsar.fit(series.core_to_decompose, options, execution())

    def _tuning(self, core: _core.Tpsar) -> dict[str, Any]:
        return tuning_of(core.decomposition) | {"order": len(core.coefficients)}

    def _follow(self, series: Observations, tuning: dict[str, Any]) -> _core.Tpsar:
        return self._tune(series, self._options([], tuning))

    def _widened(self, tuning: dict[str, Any], before: int, after: int) -> dict[str, Any]:
        zeros = [0.0] * (after - before)
        breaks = [[row, old + zeros, new + zeros] for row, old, new in tuning.get("breaks", [])]
        return tuning | {"breaks": breaks}

    def _explain(self, tuning: dict[str, Any], dates: Dates) -> list[str]:
        return [reason for (name, rule), reason in _RULES.items() if getattr(self, name) == rule]

    def _decompose(self, core: _core.Tpsar, series: Observations) -> _core.Decomposition:
        return core.decomposition
