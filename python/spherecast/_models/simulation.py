"""The paper's simulation."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from spherecast import _core
from spherecast._base.arguments import Floats, floats_of, real_number, whole_number


@dataclass(frozen=True, eq=False, repr=False)
class Simulation:
    """A simulated series and its true components, each T x d unit vectors.

    It converts to `observed`, so it can be passed wherever an array can.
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
    """Draw a series as Xu and Shang do, around mu = (1, ..., d) normalised.

    Parameters
    ----------
    length, dimension : int
        T and d.
    coefficients : sequence of float
        Of the residuals' stationary autoregression.
    period : float
        In rows; 1 for no season.
    amplitude : float
        The radius in radians of the season, a circle around mu.
    drift : float
        The length in radians of the trend, a geodesic through mu.
    concentration : float, optional
        Of the von Mises-Fisher innovations; 20 d by default.
    seed : int
        The same seed gives the same series.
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
