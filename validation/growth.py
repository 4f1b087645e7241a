"""The search behind cpp/src/auto/growth.cpp: one growth model at a time, on the takeover tables.

``python -m validation.growth`` prints the best settings. They are for weekly rows; a daily table
gets them at a seventh of the speed.
"""

import itertools
import sys
from functools import partial

import numpy as np
import pandas as pd

from validation import corpus
from validation.rows import TAKEOVER_STEPS, takeover_error

GRID = {
    "noise": [0.03, 0.15],
    "slope_change": [0.02, 0.07, 0.2],
    "new_slope": [0.3, 1],
    "damping": [0.9, 0.97, 1],
    "least_count": [0.02, 0.3],
}


def growth_forecast(
    train: pd.DataFrame, steps: int, rows_a_week: float, settings: dict[str, float]
) -> pd.DataFrame:
    """The filter of growth.cpp, with a state vector and a covariance matrix for each part."""
    damping = settings["damping"] ** (1 / rows_a_week)
    transition = np.array([[1, damping], [0, damping]])
    disturbance = np.diag([0, settings["slope_change"] ** 2 / rows_a_week**3])
    fresh = np.diag([2, (settings["new_slope"] / rows_a_week) ** 2])
    recent = train.to_numpy(float)[-int(20 * rows_a_week) :]
    states = np.column_stack([np.log(recent[0] + 0.1), 0 * recent[0]])
    covariances = np.tile(fresh, (len(states), 1, 1))
    for counts in recent:
        states = states @ transition.T
        covariances = transition @ covariances @ transition.T + disturbance
        states[:, 0] += np.log(counts.sum()) - np.logaddexp.reduce(states[:, 0])
        gone = states[:, 0] < np.log(settings["least_count"])
        states[gone], covariances[gone] = [np.log(settings["least_count"]), 0], fresh
        level, variance = states[:, 0], covariances[:, 0, 0] + settings["noise"] ** 2
        mode = np.maximum(level, np.log(counts + 1e-9))
        for _ in range(8):
            mode -= (mode - level - variance * (counts - np.exp(mode))) / (
                1 + variance * np.exp(mode)
            )
        gains, precision = covariances[:, :, 0], 1 / (np.exp(-mode) + variance)
        states = states + gains * ((mode - level) / variance)[:, None]
        covariances = covariances - np.einsum("pi,pj,p->pij", gains, gains, precision)
    travelled = np.cumsum(damping ** np.arange(1, steps + 1))
    return pd.DataFrame(np.exp(states[:, 0] + np.outer(travelled, states[:, 1])))


def errors_of(table: corpus.Table) -> pd.Series:
    rows_a_week = TAKEOVER_STEPS[table.frequency] / 4
    errors = {}
    for values in itertools.product(*GRID.values()):
        settings = dict(zip(GRID, values, strict=True))
        forecast = partial(growth_forecast, rows_a_week=rows_a_week, settings=settings)
        errors[values] = takeover_error(table, forecast)
    return pd.Series(errors).rename_axis(list(GRID))


def main() -> str | None:
    if corpus.folder() is None:
        return corpus.ABSENT
    logistic = corpus.recorded("takeover")["logistic"]
    ratios = pd.DataFrame(corpus.score_each(errors_of, list(logistic.index))) / logistic
    print(
        ratios.assign(both=corpus.geometric_mean(ratios.T))
        .nsmallest(10, "both")
        .round(3)
        .to_string()
    )
    return None


if __name__ == "__main__":
    sys.exit(main())
