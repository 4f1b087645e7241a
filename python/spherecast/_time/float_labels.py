"""Floats that are times, such as 2020.083 or 0.25, as whole steps on a line."""

from typing import NamedTuple

import numpy as np

from spherecast._base.arguments import Floats
from spherecast._base.cells import Mask
from spherecast._time.calendars import Integers

# How far from its step a label may lie, in steps. Months are up to 0.05 from twelfths of a year,
# and days in years of three decimals 0.19 from their place.
_TOLERANCE = 0.2
_DIGITS = 15  # those that a float keeps, so that 0.1 + 0.2 is labelled 0.3


class Scale(NamedTuple):
    """The label of the whole number `value` is ``origin + step * value``."""

    origin: float
    step: float

    def labels(self, values: Integers) -> Floats:
        exact = self.origin + self.step * values
        return np.array([float(f"{label:.{_DIGITS}g}") for label in exact.tolist()])

    def place(self, labels: Floats) -> tuple[Integers, Mask]:
        """The nearest value to each label, and whether it is near enough."""
        exact = np.clip((labels - self.origin) / self.step, -(2.0**61), 2.0**61)
        values = np.rint(exact)
        return values.astype(np.int64), np.abs(exact - values) <= _TOLERANCE


def find_scale(labels: Floats) -> Scale:
    """The line that two or more distinct labels lie on, if any does, despite gaps and rounding."""
    labels = np.unique(labels)
    steps = np.diff(labels)
    usual = np.quantile(steps, 0.25, method="lower")  # A calendar needs a quarter of neighbours.
    step = steps[np.abs(steps / usual - 1) < 0.55].mean()
    values = np.concatenate([[0], np.rint(steps / step).cumsum()])
    step, origin = np.polyfit(values, labels - labels[0], 1)
    fitted = Scale(float(labels[0] + origin), float(step))
    # Prefer the round step that rounded labels stand for: 1/12 to 0.083334.
    count = max(1.0, round(1 / step))
    phase = round(2 * count * fitted.origin) / (2 * count)
    rounded = (Scale(phase, 1 / count), Scale(float(labels[0]), float(f"{step:.6g}")))

    def miss(scale: Scale) -> float:
        return float(np.abs(scale.origin + scale.step * values - labels).max())

    slack = 2 * miss(fitted) + 8 * np.spacing(np.abs(labels).max())
    good = (s for s in rounded if miss(s) <= min(slack, _TOLERANCE * step))
    # If they lie on no line, one through the first label shows which is the first to leave it.
    regular = miss(fitted) <= _TOLERANCE * step
    return next(good, fitted if regular else Scale(float(labels[0]), float(np.median(steps))))
