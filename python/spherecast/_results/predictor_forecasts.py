"""Forecasting the predictors themselves, where their future is not given."""

import numpy as np

from spherecast import _core
from spherecast._base.arguments import Floats
from spherecast._base.settings import period_of, search_of
from spherecast._base.threads import execution
from spherecast._tables.predictors import Predictors

# Conventions: enough draws for a tail of 2.5%, and an arc so short that it is all but straight.
_SCENARIOS = 200
_ARC = 0.1


def forecast_predictors(
    known: Predictors, past: Floats, ahead: Floats, hints: list[float]
) -> tuple[Floats, Floats]:
    """`ahead` (h x p) with a forecast for each NaN, and n x h x p draws of it."""
    filled, draws = ahead.copy(), np.tile(ahead, (_SCENARIOS, 1, 1))
    for place in np.flatnonzero(np.isnan(ahead).any(axis=0)):
        unknown = np.isnan(ahead[:, place])
        first = int(unknown.argmax())
        history = np.concatenate([past[:, place], ahead[:first, place]])
        is_number = known.columns[place].categories is None
        mean, paths = (_numbers if is_number else _categories)(history, len(ahead) - first, hints)
        filled[unknown, place] = mean[unknown[first:]]
        draws[:, unknown, place] = paths[:, unknown[first:]]
    return filled, draws


def _numbers(history: Floats, steps: int, hints: list[float]) -> tuple[Floats, Floats]:
    """Auto forecasts numbers as the angles of a short arc."""
    low, high = history.min(), history.max()
    scale = (high - low) / _ARC or 1
    angles = (history - low) / scale
    options = _core.AutoOptions(period_of("auto"), search_of(None, hints))
    fit = _core.Auto.fit(np.column_stack([np.cos(angles), np.sin(angles)]), options, execution())
    mean = fit.forecast(steps, execution()).mean
    # With one seed, all predictors draw their errors from the same past rows, and move together.
    paths = _core.Uncertainty.of(fit, execution()).paths(mean, _SCENARIOS, 0, execution())
    # A flag stays between its two values, and rain does not fall below 0.
    bounds = (low, high) if len(np.unique(history)) <= 2 else (0 if low >= 0 else -np.inf, np.inf)

    def numbers(points: Floats) -> Floats:
        return np.asarray(np.clip(low + scale * np.arctan2(points[:, 1], points[:, 0]), *bounds))

    return numbers(mean), numbers(paths).reshape(_SCENARIOS, steps)


def _categories(history: Floats, steps: int, _: list[float]) -> tuple[Floats, Floats]:
    """The commonest one, and stretches of the past."""
    commonest = np.bincount(history.astype(np.intp)).argmax()
    starts = np.linspace(0, len(history), _SCENARIOS, endpoint=False).astype(np.intp)
    stretches = history.take(starts[:, None] + np.arange(steps), mode="wrap")
    return np.full(steps, float(commonest)), stretches
