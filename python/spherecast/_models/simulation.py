"""The paper's simulation."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from spherecast import _core
from spherecast._base.arguments import Floats, floats_of, real_number, whole_number


@dataclass(frozen=True, eq=False, repr=False)
class Simulation:
    """A simulated series and its true components, as `simulate` returns them.

    It converts to `observed`, so it can be passed wherever an array can.

    Attributes
    ----------
    observed : ndarray, shape (T, d)
        The series, as unit vectors.
    trend, seasonal, resid : ndarray, shape (T, d)
        The unit vectors that it was made from.

    Examples
    --------
    An estimated trend can be scored against the true one, here in radians:

    >>> truth = sc.simulate(600)
    >>> errors = sc.sphere.distance(sc.decompose(truth).trend, truth.trend)
    >>> print(errors.mean() < 0.05)
    True
    """

    observed: Floats
    trend: Floats
    seasonal: Floats
    resid: Floats

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Floats:
        return self.observed.astype(dtype or np.float64, copy=bool(copy))

    def __repr__(self) -> str:
        return "<Simulation of {} x {} unit vectors>".format(*self.observed.shape)


def simulate(
    length: int = 120,
    dimension: int = 7,
    *,
    coefficients: Sequence[float] = (0.5,),
    period: float = 12,
    amplitude: float = 0.3,
    drift: float = 0.6,
    concentration: float | None = None,
    seed: int = 0,
) -> Simulation:
    r"""Draw a series of unit vectors with a known trend, season and autoregression.

    Parameters
    ----------
    length : int, default=120
        The number of rows T, at least 1.
    dimension : int, default=7
        The number of coordinates d, at least 2. (T + 500) d may be at most 200,000,000.
    coefficients : sequence of float, default=(0.5,)
        Those of the residuals' autoregression, which must be stationary.
    period : float, default=12
        The season's length in rows, at least 1; 1 for no season.
    amplitude : float, default=0.3
        The season's radius in radians, at most pi.
    drift : float, default=0.6
        The trend's length in radians; 0 for no trend.
    concentration : float, optional
        That of the von Mises-Fisher innovations, positive; 20 d by default. More means less noise.
    seed : int, default=0
        From 0 to 2**64 - 1. The same seed gives the same series.

    Returns
    -------
    Simulation
        The series and its components.

    Raises
    ------
    InputError
        If an argument is out of range, or the autoregression is not stationary.

    Notes
    -----
    The design and its defaults are those of [1]_. Around :math:`\mu`, which is (1, ..., d)
    normalised, the trend :math:`f_t` is a geodesic and the season :math:`g_t` a circle. The
    residuals :math:`r_t` follow a `SAR` model, after 500 steps of burn-in. With :math:`R` the
    rotation of `sphere.rotate`,

    .. math:: y_t = R_{\mu \to f_t} \, R_{\mu \to g_t} \, r_t.

    References
    ----------
    .. [1] J. Xu and H. L. Shang (2026). Spherically embedded time series with unknown trend and
       periodic components. arXiv:2604.03574.

    Examples
    --------
    >>> series = sc.simulate(200, 5, period=7, seed=1)
    >>> series
    <Simulation of 200 x 5 unit vectors>
    >>> sc.decompose(series).period
    7
    """
    drawn = _core.simulate(
        _core.SimulationOptions(
            whole_number(length, "The length"),
            whole_number(dimension, "The dimension", 2),
            floats_of(coefficients, "coefficients", [0, 1]).reshape(-1).tolist(),
            real_number(period, "The period"),
            real_number(amplitude, "The amplitude"),
            real_number(drift, "The drift"),
            None if concentration is None else real_number(concentration, "The concentration"),
            whole_number(seed, "The seed", 0, 2**64 - 1),
        )
    )
    return Simulation(drawn.observed, drawn.trend, drawn.seasonal, drawn.resid)
