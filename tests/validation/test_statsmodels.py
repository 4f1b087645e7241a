"""The numbers that cpp/tests/test_statespace.cpp expects of the filter are statsmodels' own."""

from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose
from statsmodels.tsa.statespace.kalman_filter import KalmanFilter

RECORDED = Path(__file__).parents[2] / "cpp" / "tests" / "statsmodels.inc"
ROWS, STEPS = 120, 5


def by_statsmodels():
    """Two coefficients, the variance of the first, and the forecasts.

    The states are a level, a damped slope, an AR(1), a drifting season and the two coefficients.
    """
    t = np.arange(ROWS + STEPS)
    season, x = np.cos(0.9 * t), np.array([np.sin(t**2), np.sin(0.05 * t)])
    y = 2 * x[0] - x[1] + 0.5 * season + np.sin(0.3 * t**2)
    y[40:43] = y[ROWS:] = np.nan

    transition = np.diag([1, 0.9, 0.6, 1, 1, 1])
    transition[0, 1] = 0.9
    disturbances = np.diag([0.05, 0.01, 0.5, 0.02, 0, 0])
    prior = np.diag([100, 0.01 / (1 - 0.9**2), 0.5 / (1 - 0.6**2), 10, 4, 4])

    model = KalmanFilter(k_endog=1, k_states=6, tolerance=0)
    model.bind(y[:, None])
    model["design"] = np.array([[t**0, 0 * t, t**0, season, *x]], dtype=float)
    model["obs_cov"], model["selection"] = np.eye(1), np.eye(6)
    model["transition"], model["state_cov"] = transition, disturbances
    model.initialize_known(np.zeros(6), transition @ prior @ transition.T + disturbances)
    run = model.filter()
    return [*run.filtered_state[4:, -1], run.filtered_state_cov[4, 4, -1], *run.forecasts[0, ROWS:]]


def test_the_recorded_numbers_are_those_of_statsmodels():
    recorded = np.loadtxt(RECORDED, comments="//", delimiter=",", usecols=0)
    assert_allclose(recorded, by_statsmodels(), rtol=0, atol=1e-11)
