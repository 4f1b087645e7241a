"""The paper's formulas as printed, in plain NumPy and SciPy: slow, and independent of the core."""

import numpy as np
from scipy.linalg import expm, solve_toeplitz

# Of the simulation's three autoregressions.
COEFFICIENTS = ((0.5,), (0.6, -0.3), (0.3, -0.1, 0.4))

KERNELS = {
    "gauss": lambda z: np.exp(-(z**2) / 2),
    "rect": lambda z: 1.0 * (abs(z) <= 1),
    "epan": lambda z: (1 - z**2) * (abs(z) <= 1),
    "gausvar": lambda z: np.exp(-(z**2) / 2) * (1.25 - z**2 / 4),
    "quar": lambda z: (1 - z**2) ** 2 * (abs(z) <= 1),
}


def unit(vectors):
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def log(base, points):
    cosines = points @ base
    across = points - cosines[..., None] * base
    sines = np.linalg.norm(across, axis=-1)
    return across * (np.arctan2(sines, cosines) / np.maximum(sines, 1e-300))[..., None]


def generator(source, target):
    """The skew-symmetric matrix of the rotation from `source` to `target`, equation (2.1)."""
    outer = np.outer(log(source, target), source)
    return outer - outer.T


def mean(points, weights=None):
    """The intrinsic mean, by plain gradient steps from the extrinsic one."""
    weights = np.ones(len(points)) if weights is None else weights
    weights = weights / weights.sum()
    centre = unit(weights @ points)
    for _ in range(300):
        centre = unit(centre + weights @ log(centre, points))
    return centre


def local_weights(x, at, bandwidth, kernel="gauss"):
    offsets = x - at
    k = KERNELS[kernel](offsets / bandwidth)
    weights = k * (k @ offsets**2 - (k @ offsets) * offsets)
    return weights / weights.sum()


def yule_walker(generators, order):
    centred = generators - generators.mean(axis=0)
    count = len(centred)
    lags = [np.vdot(centred[: count - k], centred[k:]) / (count - k) for k in range(order + 1)]
    return solve_toeplitz(lags[:-1], lags[1:])


def generators_of(points, centre=None):
    """From `centre` to each point (SAR), or without one from each point to the next (DSAR)."""
    if centre is not None:
        return np.array([generator(centre, point) for point in points])
    return np.array([generator(points[t - 1], points[t]) for t in range(1, len(points))])


def autoregress(points, order, horizon, centre=None):
    """The forecasts of SAR around `centre`, or without one of DSAR."""
    generators = generators_of(points, centre)
    coefficients, average = yule_walker(generators, order), generators.mean(axis=0)
    history, path = list(generators - average), [points[-1]]
    for _ in range(horizon):
        history.append(sum(c * history[-lag] for lag, c in enumerate(coefficients, 1)))
        path.append(expm(average + history[-1]) @ (path[-1] if centre is None else centre))
    return np.array(path[1:])
