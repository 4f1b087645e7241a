"""Fréchet means and regressions of unit vectors."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from spherecast import _core
from spherecast._base.arguments import (
    Floats,
    estimator_of,
    floats_of,
    positive_number,
    smoothing_of,
)
from spherecast._base.errors import InputError
from spherecast._base.frames import in_column_order, is_pandas, with_columns_of
from spherecast._base.threads import execution


@dataclass(frozen=True, eq=False)
class MeanSolution:
    """A Fréchet mean, and how its solver converged.

    Attributes
    ----------
    point : ndarray, shape (d,)
    iterations : int
    gradient_norm : float
        The length of the weighted average of ``log(point, y)``; 0 for the extrinsic mean.
    """

    point: Floats
    iterations: int
    gradient_norm: float


def frechet_mean(
    points: ArrayLike, weights: ArrayLike | None = None, estimator: str = "intrinsic"
) -> Floats:
    """The weighted mean of points on the sphere.

    Parameters
    ----------
    points : array_like, shape (n, d)
        Unit vectors.
    weights : array_like, shape (n,), optional
        They may be negative, and must have a positive sum.
    estimator : {"intrinsic", "extrinsic"}
        The minimiser of the weighted squared distances, or the normalised weighted average.

    Returns
    -------
    ndarray, shape (d,)

    Raises
    ------
    ConvergenceError
        If the mean is not unique, or the solver does not converge.
    """
    return _solve(points, weights, estimator).point.copy()


def solve_frechet_mean(
    points: ArrayLike, weights: ArrayLike | None = None, estimator: str = "intrinsic"
) -> MeanSolution:
    """As `frechet_mean`, with the iteration count and the final gradient norm."""
    mean = _solve(points, weights, estimator)
    return MeanSolution(mean.point, mean.iterations, mean.gradient_norm)


def _solve(points: ArrayLike, weights: ArrayLike | None, estimator: str) -> _core.Mean:
    given = np.empty(0) if weights is None else floats_of(weights, "weights", [1])
    if weights is not None and given.size == 0:
        raise InputError("There are no weights. Give one for each point, or None.")
    return _core.frechet_mean(
        floats_of(points, "points", [2]), given, estimator_of(estimator), execution()
    )


def local_frechet(
    x: ArrayLike,
    points: ArrayLike,
    xout: ArrayLike | None = None,
    bandwidth: float | None = None,
    kernel: str = "gauss",
    estimator: str = "intrinsic",
    *,
    interpolate: bool = True,
) -> Any:
    """Local linear Fréchet regression.

    Parameters
    ----------
    x : array_like, shape (n,)
        In any order and spacing.
    points : array_like, shape (n, d)
        Unit vectors.
    xout : array_like, shape (k,), optional
        Where to fit, inside or beyond `x`; `x` by default.
    bandwidth : float, optional
        In the units of `x`; a tenth of its range by default.
    kernel : {"gauss", "rect", "epan", "gausvar", "quar"}
    estimator : {"intrinsic", "extrinsic"}
    interpolate : bool
        Where `xout` is dense, a Gaussian fit is interpolated within 1e-11 rad. False solves at
        every output.

    Returns
    -------
    ndarray or frame, shape (k, d)
    """
    inputs = _one_predictor(x, "x")
    outputs = inputs if xout is None else _one_predictor(xout, "xout")
    if bandwidth is None:
        width = float(np.ptp(inputs[np.isfinite(inputs)])) / 10 if np.isfinite(inputs).any() else 0
    else:
        width = positive_number(bandwidth, "The bandwidth")
    fitted = _core.local_frechet(
        inputs,
        floats_of(points, "points", [2]),
        outputs,
        width or 1.0,  # Without a range there is no line, and the core says so.
        smoothing_of(kernel, estimator, bool(interpolate)),
        execution(),
    )
    return _labelled(fitted, points, xout)


def global_frechet(
    x: ArrayLike, points: ArrayLike, xout: ArrayLike | None = None, estimator: str = "intrinsic"
) -> Any:
    """Linear Fréchet regression on one or several predictors.

    Parameters
    ----------
    x : array_like, shape (n,) or (n, p)
    points : array_like, shape (n, d)
        Unit vectors.
    xout : array_like, shape (k,) or (k, p), optional
        Where to fit; `x` by default. With several predictors, shape (p,) is one output.
    estimator : {"intrinsic", "extrinsic"}

    Returns
    -------
    ndarray or frame, shape (k, d)
    """
    inputs = floats_of(x, "x", [1, 2])
    xout = in_column_order(xout, getattr(x, "columns", ()))
    inputs = inputs[:, None] if inputs.ndim == 1 else inputs
    outputs = inputs if xout is None else floats_of(xout, "xout", [0, 1, 2])
    if outputs.ndim < 2:
        outputs = outputs.reshape(-1, 1) if inputs.shape[1] == 1 else np.atleast_2d(outputs)
    fitted = _core.global_frechet(
        inputs, floats_of(points, "points", [2]), outputs, estimator_of(estimator), execution()
    )
    return _labelled(fitted, points, xout)


def _one_predictor(values: ArrayLike, name: str) -> Floats:
    array = floats_of(values, name, [0, 1, 2])
    if array.ndim == 2 and array.shape[1] != 1:
        raise InputError(f"{name} has {array.shape[1]} columns. Give one, or use global_frechet.")
    return array.reshape(-1)


def _labelled(fitted: Floats, points: Any, xout: object) -> Any:
    same_rows = xout is None and is_pandas(points)
    return with_columns_of(points, fitted, points.index if same_rows else None)
