"""The paper's weights and objective, written without the library."""

import numpy as np

from validation.reference import unit

from .samples import Sample


def line_weights(x: np.ndarray, at: float, kernel: np.ndarray) -> np.ndarray:
    """The weight of each x in the value at `at` of a line fitted with weights `kernel`."""
    design = np.column_stack([np.ones_like(x), x - at])
    return np.linalg.solve(design.T * kernel @ design, design.T * kernel)[0]


def local_weights(sample: Sample, at: float) -> np.ndarray:
    return line_weights(sample.x, at, np.exp(-0.5 * ((sample.x - at) / sample.bandwidth) ** 2))


def excess(point, rival, y: np.ndarray, weights: np.ndarray) -> float:
    """How far the objective at `point` is above that at `rival`, beyond what rounding explains.

    Two good answers differ by less than a double resolves, so this is in extended precision.
    """
    y = unit(y.astype(np.longdouble))

    def terms(centre):
        centre = unit(np.asarray(centre, dtype=np.longdouble))
        chords = np.linalg.norm(y - centre, axis=1), np.linalg.norm(y + centre, axis=1)
        return weights * (2 * np.arctan2(*chords)) ** 2

    difference = np.sum(terms(point) - terms(rival))
    rounding = 4 * np.finfo(np.longdouble).eps * np.abs(weights).sum()
    return float(np.sign(difference) * max(abs(difference) - rounding, 0))
