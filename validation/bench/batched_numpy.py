"""The peer for the intrinsic trend: every output at once, in a few large NumPy operations."""

import numpy as np


def local_frechet(x: np.ndarray, points: np.ndarray, bandwidth: float) -> np.ndarray:
    """Newton-like fixed-point steps from the extrinsic fit, to a gradient norm of 1e-12."""
    offsets = x[None, :] - x[:, None]
    kernel = np.exp(-0.5 * (offsets / bandwidth) ** 2)
    first = kernel * offsets
    weights = kernel * np.einsum("ij,ij->i", first, offsets)[:, None]
    weights -= first * first.sum(axis=1, keepdims=True)
    weights /= weights.sum(axis=1, keepdims=True)

    weighted_sums = weights @ points
    for _ in range(100):
        means = weighted_sums / np.linalg.norm(weighted_sums, axis=1, keepdims=True)
        cosines = np.minimum(means @ points.T, 1 - 1e-16)
        weighted_sums = (
            weights * np.arccos(cosines) / np.sqrt((1 - cosines) * (1 + cosines))
        ) @ points
        gradients = weighted_sums - np.einsum("ij,ij->i", weighted_sums, means)[:, None] * means
        if np.linalg.norm(gradients, axis=1).max() < 1e-12:
            return means
    raise RuntimeError("the NumPy solver did not converge")
