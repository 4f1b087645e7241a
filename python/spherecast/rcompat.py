"""The spherical functions of R's frechet 0.3.0, under R's names and with R's results.

R's regressions return the normalised weighted average, and so do these. `spherecast.local_frechet`
and `spherecast.global_frechet` return the Fréchet mean itself.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from spherecast import _core, sphere
from spherecast._base.arguments import (
    LARGEST_COUNT,
    Floats,
    floats_of,
    one_of,
    whole_number,
)
from spherecast._base.errors import InputError
from spherecast._base.notes import warn
from spherecast._base.threads import execution
from spherecast._models.regression import global_frechet, local_frechet

__all__ = [
    "GloSpheReg",
    "LocSpheReg",
    "SpheGeoDist",
    "SpheGeoGrad",
    "SpheGeoHess",
    "expSphere",
    "frameSphere",
    "logSphere",
    "pol2car",
]


def LocSpheReg(
    xin: ArrayLike | None = None,
    yin: ArrayLike | None = None,
    xout: ArrayLike | None = None,
    optns: Mapping[str, Any] | None = None,
) -> dict[str, Any]:
    """Local linear regression of unit vectors on one predictor.

    Parameters
    ----------
    xin : array_like, shape (n,)
        The predictor, with at least two distinct values. Required.
    yin : array_like, shape (n, m)
        The responses. Rows that are not unit vectors are scaled, with a warning. Required.
    xout : array_like, shape (k,), optional
        Where to fit; `xin` by default.
    optns : dict, optional
        - ``"bw"``: a number in the units of `xin`, or ``"CV"``, the default. A number outside R's
          range is replaced by cross-validation, with a warning.
        - ``"kernel"``: ``"gauss"`` (the default), ``"rect"``, ``"epan"``, ``"gausvar"`` or
          ``"quar"``.
        - ``"seed"``: cross-validation draws the folds that R does after ``set.seed(seed)``; 1 by
          default.

    Returns
    -------
    dict
        ``xout`` (k,), ``yout`` (k, m), ``xin``, ``yin``, and ``optns`` with the values used.

    Raises
    ------
    InputError
        If `xin` or `yin` is absent or not finite, their lengths differ, or an option is invalid.
    ConvergenceError
        If a weighted average is zero, and so has no direction.

    See Also
    --------
    spherecast.local_frechet : The equations, the references, and the true Fréchet mean.

    Examples
    --------
    >>> x = np.linspace(0, 1, 21)
    >>> y = np.column_stack([np.cos(x), np.sin(x)])
    >>> fit = sc.rcompat.LocSpheReg(x, y, xout=[0.5], optns={"bw": 0.2})
    >>> fit["yout"].round(3)  # cos 0.5 and sin 0.5
    array([[0.878, 0.479]])
    >>> fit["optns"]
    {'bw': 0.2, 'kernel': 'gauss'}
    """
    x, y = _observations(xin, yin, [1])
    at = x.copy() if xout is None else floats_of(xout, "xout", [0, 1]).flatten()
    options = _options_of(optns)
    options["bw"] = _bandwidth(x, y, at, options)
    yout = local_frechet(x, y, at, options["bw"], options["kernel"], "extrinsic")
    return {"xout": at, "yout": yout, "xin": x, "yin": y, "optns": options}


def GloSpheReg(
    xin: ArrayLike | None = None, yin: ArrayLike | None = None, xout: ArrayLike | None = None
) -> dict[str, Any]:
    """Linear regression of unit vectors on one or several predictors.

    Parameters
    ----------
    xin : array_like, shape (n,) or (n, p)
        The predictors, with n > p. Required.
    yin : array_like, shape (n, m)
        The responses. Rows that are not unit vectors are scaled, with a warning. Required.
    xout : array_like, shape (k,) or (k, p), optional
        Where to fit; `xin` by default. With several predictors, shape (p,) is one output.

    Returns
    -------
    dict
        ``xout`` (k, p), ``yout`` (k, m), ``xin`` (n, p) and ``yin``. As in R, one predictor comes
        back as a column.

    Raises
    ------
    InputError
        If `xin` or `yin` is absent or not finite, their lengths differ, or the predictors are
        constant or collinear.
    ConvergenceError
        If a weighted average is zero, and so has no direction.

    See Also
    --------
    spherecast.global_frechet : The equations, the references, and the true Fréchet mean.

    Examples
    --------
    These points turn by one radian for each unit of `x`. Beyond the data, R's fit falls behind:

    >>> x = np.linspace(0, 1, 21)
    >>> y = np.column_stack([np.cos(x), np.sin(x)])
    >>> yout = sc.rcompat.GloSpheReg(x, y, xout=[0.5, 2])["yout"]
    >>> np.arctan2(yout[:, 1], yout[:, 0]).round(2)
    array([0.5 , 1.49])
    """
    x, y = _observations(xin, yin, [1, 2])
    x = x[:, None] if x.ndim == 1 else x
    at = x if xout is None else floats_of(xout, "xout", [0, 1, 2])
    yout = global_frechet(x, y, at, "extrinsic")
    return {"xout": at.reshape(len(yout), x.shape[1]).copy(), "yout": yout, "xin": x, "yin": y}


def SpheGeoDist(y1: ArrayLike, y2: ArrayLike) -> float:
    """The angle in radians between unit vectors.

    Parameters
    ----------
    y1, y2 : array_like, shape (m,)
        Unit vectors.

    Returns
    -------
    float
        From 0 to pi.

    Raises
    ------
    InputError
        If a point is off the sphere, or their sizes differ.

    Examples
    --------
    >>> round(sc.rcompat.SpheGeoDist([1, 0, 0], [0, 1, 0]), 4)
    1.5708
    """
    return float(sphere.distance(_vector(y1, "y1"), _vector(y2, "y2")))


def SpheGeoGrad(x: ArrayLike, y: ArrayLike) -> Floats:
    r"""The gradient of ``arccos(x @ y)`` in `y`, in the surrounding space and not the tangent one.

    Parameters
    ----------
    x, y : array_like, shape (m,)
        Unit vectors, neither equal nor opposite.

    Returns
    -------
    ndarray, shape (m,)
        :math:`-x / (1 - c^2)^{1/2}`, where :math:`c = \langle x, y \rangle`.

    Raises
    ------
    InputError
        If the points are equal or opposite, or their sizes differ.

    Examples
    --------
    >>> sc.rcompat.SpheGeoGrad([0.6, 0.8], [1, 0]).round(3)
    array([-0.75, -1.  ])
    """
    return _core.rcompat.distance_gradient(_vector(x, "x"), _vector(y, "y"))


def SpheGeoHess(x: ArrayLike, y: ArrayLike) -> Floats:
    r"""The Hessian of ``arccos(x @ y)`` in `y`, in the surrounding space.

    Parameters
    ----------
    x, y : array_like, shape (m,)
        Unit vectors, neither equal nor opposite.

    Returns
    -------
    ndarray, shape (m, m)
        :math:`-c \, x x^\top / (1 - c^2)^{3/2}`, where :math:`c = \langle x, y \rangle`.

    Raises
    ------
    InputError
        If the points are equal or opposite, or their sizes differ.

    Examples
    --------
    >>> sc.rcompat.SpheGeoHess([0.6, 0.8], [1, 0]).round(4)
    array([[-0.4219, -0.5625],
           [-0.5625, -0.75  ]])
    """
    return _core.rcompat.distance_hessian(_vector(x, "x"), _vector(y, "y"))


def expSphere(base: ArrayLike, tg: ArrayLike) -> Floats:
    """The point reached from `base` along the tangent vector `tg`.

    Parameters
    ----------
    base : array_like, shape (m,)
        A unit vector.
    tg : array_like, shape (m,)
        A vector at right angles to `base`, whose length is the angle to travel.

    Returns
    -------
    ndarray, shape (m,)
        A unit vector.

    Raises
    ------
    InputError
        If `base` is off the sphere, or `tg` is not tangent to it, which R does not check.

    Examples
    --------
    >>> sc.rcompat.expSphere([1, 0], [0, np.pi / 6]).round(3)
    array([0.866, 0.5  ])
    """
    return sphere.exp(_vector(base, "base"), _vector(tg, "tg"))


def logSphere(base: ArrayLike, x: ArrayLike) -> Floats:
    """The tangent vector at `base` that `expSphere` takes to `x`.

    Parameters
    ----------
    base, x : array_like, shape (m,)
        Unit vectors that are not opposite.

    Returns
    -------
    ndarray, shape (m,)
        At right angles to `base`, and as long as the distance to `x`.

    Raises
    ------
    InputError
        If a point is off the sphere, or they are opposite, where R returns zeros.

    Examples
    --------
    >>> sc.rcompat.logSphere([1, 0], [0, 1]).round(4)
    array([0.    , 1.5708])
    """
    return sphere.log(_vector(base, "base"), _vector(x, "x"))


def frameSphere(x: ArrayLike) -> Floats:
    """An orthonormal basis of the tangent space at `x`, a column for each polar angle.

    Parameters
    ----------
    x : array_like, shape (d,)
        A unit vector, with d of at least 2.

    Returns
    -------
    ndarray, shape (d, d - 1)
        Columns of length 1, at right angles to each other and to `x`.

    Raises
    ------
    InputError
        If `x` is zero, is not finite, or has one element.

    Examples
    --------
    With `x`, the columns make an orthogonal matrix:

    >>> x = [0.48, 0.36, 0.8]
    >>> axes = np.column_stack([x, sc.rcompat.frameSphere(x)])
    >>> np.allclose(axes.T @ axes, np.eye(3))
    True
    """
    return _core.rcompat.polar_frame(_vector(x, "x"))


def pol2car(p: ArrayLike) -> Floats:
    """Cartesian coordinates from polar ones.

    Parameters
    ----------
    p : array_like, shape (d,)
        The radius, then the longitude and d - 2 latitudes in radians; d is at least 2.

    Returns
    -------
    ndarray, shape (d,)
        A vector whose length is the radius.

    Raises
    ------
    InputError
        If `p` is not finite, or has one element.

    Examples
    --------
    Longitude 45 degrees and latitude 30 degrees, at radius 2:

    >>> sc.rcompat.pol2car([2, np.pi / 4, np.pi / 6]).round(3)
    array([1.225, 1.225, 1.   ])
    """
    return _core.rcompat.from_polar(_vector(p, "p"))


def _vector(values: ArrayLike, name: str) -> Floats:
    """R takes a matrix of one row or one column for a vector."""
    array = floats_of(values, name)
    return array.ravel() if array.ndim == 2 and 1 in array.shape else floats_of(array, name, [1])


def _observations(
    xin: ArrayLike | None, yin: ArrayLike | None, x_dimensions: list[int]
) -> tuple[Floats, Floats]:
    if xin is None or yin is None:
        raise InputError(f"{'xin' if xin is None else 'yin'} has no default. Give xin and yin.")
    x, y = floats_of(xin, "xin", x_dimensions), floats_of(yin, "yin", [2])
    if len(x) != len(y):
        raise InputError(f"xin has {len(x)} rows and yin has {len(y)}. Give them the same number.")
    units, off_sphere = _core.rcompat.standardised(y)
    if off_sphere:
        warn(["Each row of yin has been standardized to length 1."])
    return x.copy(), units if off_sphere else y.copy()


def _options_of(optns: object) -> dict[str, Any]:
    """The options in R's order: those given, then the defaults. None stands for R's NULL."""
    if not isinstance(optns, Mapping | None):
        raise InputError(f"optns is {optns!r}. Give a dict, such as {{'bw': 0.1}}.")
    options = {name: value for name, value in (optns or {}).items() if value is not None}
    warn(
        f"The option {name!r} is ignored. The options are 'bw', 'kernel' and 'seed'."
        for name in options
        if name not in ("bw", "kernel", "seed")
    )
    options.setdefault("bw", "CV")
    options.setdefault("kernel", "gauss")
    return options


def _bandwidth(x: Floats, y: Floats, at: Floats, options: dict[str, Any]) -> float:
    kernels = _core.Kernel.__members__
    kernel = kernels[one_of(options["kernel"], "The kernel", kernels)]
    seed = whole_number(options.get("seed", 1), "The seed", -LARGEST_COUNT)
    asked = options["bw"]
    if not (isinstance(asked, str) and asked == "CV"):
        given = np.empty(0) if isinstance(asked, str | bool) else floats_of(asked, "bw")
        if given.size != 1 or np.isnan(given).any():
            raise InputError(f"bw is {asked!r}. Give one number, or 'CV'.")
        bandwidth: float = given.item()
        least, greatest = _core.rcompat.bandwidth_range(x, at, kernel)
        if least <= bandwidth <= greatest:
            return bandwidth
        note = (
            f"bw = {bandwidth:g} is too small or too large, outside [{least:g}, {greatest:g}], so "
            "it is chosen by CV, as in R. spherecast.local_frechet takes any bandwidth."
        )
        warn([note])
    return _core.rcompat.choose_bandwidth(x, y, at, kernel, seed, execution())
