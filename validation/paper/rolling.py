"""The paper's rolling window, and its autoregressive forecasters."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

import spherecast as sc

# Takes the training rows, the row number of the first of them, and the horizon.
Forecaster = Callable[[np.ndarray, int, int], np.ndarray]


def held_out(rows: int) -> int:
    return rows - 9 * rows // 10


def rolling_errors(points: np.ndarray, forecast: Forecaster) -> np.ndarray:
    """Element m - 1 is the mean error on the last m rows, from the floor(0.9 T) rows before them.

    Windows come earliest first, so a forecaster may keep what it learnt without looking ahead.
    """
    most = held_out(len(points))
    errors = np.empty(most)
    for steps in range(most, 0, -1):
        first = most - steps
        predicted = forecast(points[first:-steps], first, steps)
        errors[steps - 1] = sc.sphere.distance(predicted, points[-steps:]).mean()
    return errors


class Refitted:
    """Fits a model to every window, and tunes it on each, or on the earliest alone."""

    def __init__(self, model: sc.TPSAR | sc.SAR | sc.DSAR, retune: bool) -> None:
        self.model = model
        self.retune = retune

    def __call__(self, train: np.ndarray, first: int, horizon: int) -> np.ndarray:
        fit = self.model.fit(train, "sphere")
        if not self.retune:
            tuned = {"bandwidth": fit.bandwidth} if fit.bandwidth else {}
            self.model = replace(self.model, order=fit.order, **tuned)
        return fit.forecast(horizon).mean


def autoregressions(period: int, retune: bool) -> dict[str, Forecaster]:
    models = (sc.TPSAR("cv", period, "cv"), sc.SAR("cv"), sc.DSAR("cv"))
    return {type(model).__name__: Refitted(model, retune) for model in models}
