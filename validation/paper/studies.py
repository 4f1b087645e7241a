"""One replicate of each simulation study."""

import warnings
from dataclasses import replace

import numpy as np
import pandas as pd

import spherecast as sc
from validation import reference
from validation.paper.networks import Networks
from validation.paper.rolling import autoregressions, rolling_errors

PERIOD = 12
COEFFICIENTS = {len(process): process for process in reference.COEFFICIENTS}
MAX_PERIODS = {120: 40, 300: 60, 600: 80, 1200: 100, 2400: 120}
# The length and dimension of the paper's main figure.
MAIN_SCENARIO = (120, 7)


def compare(
    points: np.ndarray, period: int, retune: bool, networks: Networks, seed: int
) -> pd.DataFrame:
    """A row for each model and number of steps."""
    forecasters = autoregressions(period, retune) | networks.forecasters(period, seed)
    with warnings.catch_warnings(action="ignore", category=sc.SpherecastWarning):
        errors = pd.DataFrame({name: rolling_errors(points, f) for name, f in forecasters.items()})
    errors.index = pd.RangeIndex(1, len(errors) + 1, name="steps")
    return errors.reset_index().melt("steps", var_name="model", value_name="error")


def forecasting(
    length: int, dimension: int, order: int, seed: int, retune: bool, networks: Networks
) -> pd.DataFrame:
    if (length, dimension) != MAIN_SCENARIO:
        # At 0.1 s for each column of each window, a replicate of the rest would take half an hour.
        networks = replace(networks, fracast=False)
    drawn = sc.simulate(length, dimension, coefficients=COEFFICIENTS[order], seed=seed)
    errors = compare(drawn.observed, PERIOD, retune, networks, seed)
    return errors.assign(length=length, dimension=dimension, order=order, seed=seed)


def estimation(length: int, seed: int) -> pd.DataFrame:
    """The three autoregressions take turns. Errors are of the fit with the true period."""
    coefficients = COEFFICIENTS[1 + seed % 3]
    truth = sc.simulate(length, coefficients=coefficients, seed=seed)
    fit = sc.TPSAR("cv", PERIOD, len(coefficients)).fit(truth)

    def finds(**options: object) -> bool:
        parts = sc.decompose(
            truth, bandwidth=fit.bandwidth, max_period=MAX_PERIODS[length], **options
        )
        return parts.periods == (PERIOD,)

    figures = {
        "printed": finds(period="ic", penalty_scale=1),
        "authors": finds(period="ic"),
        "auto": finds(period="auto"),
        # A Gaussian trend this narrow passes over a quarter of the season.
        "narrow": fit.bandwidth * length < PERIOD / 4,
        "trend": sc.sphere.distance(fit.decomposition.trend, truth.trend).max(),
        "season": sc.sphere.distance(fit.decomposition.seasonal, truth.seasonal).max(),
        "coefficients": np.linalg.norm(fit.coefficients - coefficients),
    }
    return pd.DataFrame([{"length": length} | figures])
