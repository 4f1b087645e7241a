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

# The default bandwidth is the range of x over this: a rule of thumb, not fitted to any data.
_BANDWIDTHS_IN_RANGE = 10


@dataclass(frozen=True, eq=False)
class MeanSolution:
    """A Fréchet mean, and how its solver converged, as `solve_frechet_mean` returns them.

    Attributes
    ----------
    point : ndarray, shape (d,)
        The mean, a unit vector.
    iterations : int
        The number of steps that the solver took.
    gradient_norm : float
        The length of the weighted average of ``log(point, y)``; 0 for the extrinsic mean.

    Examples
    --------
    The extrinsic mean has a closed form:

    >>> sc.solve_frechet_mean(np.eye(3), [1, 2, 2], "extrinsic").point.round(3)
    array([0.333, 0.667, 0.667])
    """

    point: Floats
    iterations: int
    gradient_norm: float


def frechet_mean(
    points: ArrayLike, weights: ArrayLike | None = None, estimator: str = "intrinsic"
) -> Floats:
    r"""The weighted mean of points on the sphere.

    Parameters
    ----------
    points : array_like, shape (n, d)
        Unit vectors, with d of at least 2.
    weights : array_like, shape (n,), optional
        They may be negative, and must have a positive sum. By default they are equal.
    estimator : {"intrinsic", "extrinsic"}, default="intrinsic"
        The minimiser of the weighted squared distances, or the normalised weighted average.

    Returns
    -------
    ndarray, shape (d,)
        A unit vector.

    Raises
    ------
    InputError
        If a point is off the sphere, or the weights do not match the points or have no positive
        sum.
    ConvergenceError
        If the mean is not unique, or the solver does not converge.

    See Also
    --------
    solve_frechet_mean : The same, with how the solver converged.

    Notes
    -----
    With :math:`d` the angle between points, the intrinsic mean [1]_ and the extrinsic one are

    .. math::

        \arg\min_{\|m\| = 1} \sum_i w_i \, d(m, y_i)^2
        \qquad \text{and} \qquad \frac{\sum_i w_i y_i}{\| \sum_i w_i y_i \|}.

    The first is solved to a gradient norm below 1e-12.

    References
    ----------
    .. [1] A. Petersen and H.-G. Müller (2019). Fréchet regression for random objects with Euclidean
       predictors. The Annals of Statistics 47(2), 691-719. doi:10.1214/17-AOS1624.

    Examples
    --------
    With weights 2 and 1, the mean of 0 and 90 degrees is 30. The extrinsic mean falls short of it:

    >>> for estimator in ("intrinsic", "extrinsic"):
    ...     x, y = sc.frechet_mean([[1, 0], [0, 1]], [2, 1], estimator)
    ...     print(estimator, np.degrees(np.arctan2(y, x)).round(1))
    intrinsic 30.0
    extrinsic 26.6
    """
    return _solve(points, weights, estimator).point.copy()


def solve_frechet_mean(
    points: ArrayLike, weights: ArrayLike | None = None, estimator: str = "intrinsic"
) -> MeanSolution:
    """The weighted mean of points on the sphere, with how its solver converged.

    Parameters
    ----------
    points, weights, estimator
        As for `frechet_mean`.

    Returns
    -------
    MeanSolution
        The mean, the number of iterations and the final gradient norm.

    Raises
    ------
    InputError, ConvergenceError
        As for `frechet_mean`.

    Examples
    --------
    >>> solution = sc.solve_frechet_mean(np.eye(3), [1, 2, 2])
    >>> solution.gradient_norm < 1e-12
    True
    """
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
    r"""Local linear Fréchet regression: a smooth curve through points on the sphere.

    Parameters
    ----------
    x : array_like, shape (n,)
        The predictor, in any order and spacing, with at least two distinct values.
    points : array_like, shape (n, d)
        Unit vectors.
    xout : array_like, shape (k,), optional
        Where to fit, inside or beyond `x`; `x` by default.
    bandwidth : float, optional
        Positive, in the units of `x`; a tenth of its range by default.
    kernel : {"gauss", "rect", "epan", "gausvar", "quar"}, default="gauss"
        In that order :math:`e^{-z^2/2}`, 1, :math:`1 - z^2`, :math:`(5 - z^2) e^{-z^2/2}` and
        :math:`(1 - z^2)^2`. Those without an exponential are 0 beyond :math:`|z| = 1`.
    estimator : {"intrinsic", "extrinsic"}, default="intrinsic"
        As for `frechet_mean`.
    interpolate : bool, default=True
        Where `xout` is dense, a Gaussian fit is interpolated within 1e-11 rad. False solves at
        every output.

    Returns
    -------
    ndarray or frame, shape (k, d)
        Unit vectors; a frame if `points` is one.

    Raises
    ------
    InputError
        If a point is off the sphere, the lengths differ, or the kernel covers too few values of `x`
        to fit a line at some output.
    ConvergenceError
        If the mean at some output is not unique.

    Notes
    -----
    The fit at :math:`u` is the `frechet_mean` of the points under the weights of local linear
    regression [1]_. For kernel :math:`K` and bandwidth :math:`h`, with :math:`z_i = (x_i - u) / h`,

    .. math:: w_i \propto K(z_i) (S_2 - S_1 z_i), \qquad S_j = \sum_i K(z_i) \, z_i^j.

    Near the ends and beyond them some weights are negative, which lets the curve keep its slope.

    References
    ----------
    .. [1] A. Petersen and H.-G. Müller (2019). Fréchet regression for random objects with Euclidean
       predictors. The Annals of Statistics 47(2), 691-719. doi:10.1214/17-AOS1624.

    Examples
    --------
    A direction that turns steadily, seen at uneven times, is recovered between and beyond them:

    >>> x = np.array([0, 0.1, 0.35, 0.4, 0.8, 1])
    >>> points = np.column_stack([np.cos(x), np.sin(x)])
    >>> fitted = sc.local_frechet(x, points, xout=[0.6, 1.2], bandwidth=0.3)
    >>> np.arctan2(fitted[:, 1], fitted[:, 0]).round(6)
    array([0.6, 1.2])
    """
    inputs = _one_predictor(x, "x")
    outputs = inputs if xout is None else _one_predictor(xout, "xout")
    if bandwidth is None:
        finite = inputs[np.isfinite(inputs)]
        width = float(np.ptp(finite)) / _BANDWIDTHS_IN_RANGE if finite.size else 0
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
    r"""Linear Fréchet regression on one or several predictors.

    Parameters
    ----------
    x : array_like, shape (n,) or (n, p)
        The predictors, with n > p and no column for the intercept.
    points : array_like, shape (n, d)
        Unit vectors.
    xout : array_like, shape (k,) or (k, p), optional
        Where to fit; `x` by default. With several predictors, shape (p,) is one output.
    estimator : {"intrinsic", "extrinsic"}, default="intrinsic"
        As for `frechet_mean`.

    Returns
    -------
    ndarray or frame, shape (k, d)
        Unit vectors; a frame if `points` is one.

    Raises
    ------
    InputError
        If a point is off the sphere, the shapes differ, or predictors are constant or collinear.
    ConvergenceError
        If the mean at some output is not unique.

    Notes
    -----
    The fit at :math:`u` is the `frechet_mean` of the points under the weights of least squares
    [1]_. With the predictors' mean :math:`\bar x` and covariance :math:`\Sigma` (divisor n),

    .. math:: w_i = 1 + (x_i - \bar x)^\top \Sigma^{-1} (u - \bar x).

    References
    ----------
    .. [1] A. Petersen and H.-G. Müller (2019). Fréchet regression for random objects with Euclidean
       predictors. The Annals of Statistics 47(2), 691-719. doi:10.1214/17-AOS1624.

    Examples
    --------
    An angle of 0.2 for the first predictor and 0.5 for the second adds up where both are 1:

    >>> x = np.array([[0, 0], [1, 0], [0, 1]])
    >>> angles = x @ [0.2, 0.5]
    >>> fitted = sc.global_frechet(x, np.column_stack([np.cos(angles), np.sin(angles)]), [1, 1])
    >>> np.arctan2(fitted[:, 1], fitted[:, 0]).round(6)
    array([0.7])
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
