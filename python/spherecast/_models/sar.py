"""The spherical autoregressions of Zhu and Müller."""

from dataclasses import dataclass
from typing import Any

from spherecast import _core
from spherecast._base.settings import MAX_ORDER, order_options_of
from spherecast._base.threads import execution
from spherecast._models.base import Model
from spherecast._tables.observations import Observations


@dataclass(frozen=True)
class _Autoregression(Model):
    order: str | int = "auto"
    max_order: int = MAX_ORDER

    def _options(self, hints: list[float]) -> _core.OrderOptions:
        return order_options_of(self.order, self.max_order)

    def _tuning(self, core: _core.Autoregression) -> dict[str, Any]:
        return {"order": len(core.coefficients)}

    def _follow(self, series: Observations, tuning: dict[str, Any]) -> _core.FittedModel:
        return self._tune(series, order_options_of(tuning["order"], self.max_order))


@dataclass(frozen=True)
class SAR(_Autoregression):
    r"""Spherical autoregression, for a series that returns to a fixed mean.

    Parameters
    ----------
    order : "auto", "cv" or int, default="auto"
        The number of lags, from 1 to 1,000 and at most T - 2. "cv" takes the order with the least
        one-step error in a sliding window of 70% of the rows; "auto" scores at most 128 windows.
    max_order : int, default=20
        The largest order that "auto" and "cv" consider, from 1 to 1,000.

    Raises
    ------
    InputError
        If a setting is out of range. Upper limits are checked by `fit`.

    See Also
    --------
    DSAR : For a series that wanders.
    TPSAR : For a series with a trend and a season.

    Notes
    -----
    Let :math:`\Xi_t` be the skew-symmetric generator of the rotation from the series' Fréchet mean
    :math:`\bar y` to row :math:`y_t`. The model of [1]_ is

    .. math:: \Xi_t - \bar\Xi = \sum_{k=1}^p \varphi_k (\Xi_{t-k} - \bar\Xi) + \varepsilon_t,

    with scalar coefficients, which solve the Yule-Walker equations. The forecast is
    :math:`\exp(\hat\Xi_t) \, \bar y`.

    References
    ----------
    .. [1] C. Zhu and H.-G. Müller (2024). Spherical autoregressive models, with application to
       distributional and compositional time series. Journal of Econometrics 239(2).
       doi:10.1016/j.jeconom.2022.12.008.

    Examples
    --------
    It recovers the coefficients of a simulated autoregression:

    >>> series = sc.simulate(2000, coefficients=(0.6, -0.3), period=1, drift=0)
    >>> sc.SAR(order=2).fit(series).coefficients.round(1)
    array([ 0.6, -0.3])
    """

    def _tune(self, series: Observations, options: _core.OrderOptions) -> _core.Sar:
        return _core.Sar.fit(series.points, options, execution())


@dataclass(frozen=True)
class DSAR(_Autoregression):
    r"""Spherical autoregression on the steps between rows, for a series that wanders or drifts.

    Parameters
    ----------
    order : "auto", "cv" or int, default="auto"
        As for `SAR`, and at most T - 3.
    max_order : int, default=20
        As for `SAR`.

    Raises
    ------
    InputError
        If a setting is out of range. Upper limits are checked by `fit`.

    Notes
    -----
    This is the autoregression of `SAR`, with :math:`\Xi_t` the generator of the rotation from
    :math:`y_{t-1}` to :math:`y_t` [1]_. Each forecast turns the one before it:

    .. math:: \hat y_t = \exp(\hat\Xi_t) \, \hat y_{t-1}

    :math:`\hat\Xi_t` sums rotations in different planes, so the true matrix exponential is used,
    and not the closed form for one plane.

    References
    ----------
    .. [1] C. Zhu and H.-G. Müller (2024). Spherical autoregressive models, with application to
       distributional and compositional time series. Journal of Econometrics 239(2).
       doi:10.1016/j.jeconom.2022.12.008.

    Examples
    --------
    A heading that gains about 10 degrees a step goes on turning, through north:

    >>> headings = np.arange(150, 350, 10) + np.tile([0.1, 0, -0.1, 0], 5)
    >>> sc.DSAR(order=1).fit(headings, "angle").forecast(4).mean[[0, 2, 3]].round()
    array([350.,  10.,  20.])
    """

    def _tune(self, series: Observations, options: _core.OrderOptions) -> _core.Dsar:
        return _core.Dsar.fit(series.points, options, execution())
