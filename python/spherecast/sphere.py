"""Geometry of the unit sphere.

The last axis holds the coordinates, at least 2, and the others broadcast. Points must have length 1
within 1e-6.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from spherecast import _core
from spherecast._base.arguments import Floats, floats_of
from spherecast._base.errors import InputError
from spherecast._base.frames import labelled_like

__all__ = ["distance", "exp", "log", "rotate"]


def distance(a: ArrayLike, b: ArrayLike) -> Floats:
    r"""The angle in radians between points, exact near 0 and near pi.

    Parameters
    ----------
    a, b : array_like, shape (..., d)
        Unit vectors.

    Returns
    -------
    ndarray, shape (...)
        From 0 to pi.

    Raises
    ------
    InputError
        If a point is off the sphere, or the shapes do not broadcast.

    Notes
    -----
    .. math:: d(a, b) = 2 \operatorname{atan2}(\|a - b\|, \|a + b\|)

    This equals :math:`\arccos \langle a, b \rangle`, which in floating point loses every angle
    below 1e-8.

    Examples
    --------
    >>> np.degrees(sc.sphere.distance([1, 0], [[0, 1], [-1, 0]])).round(6)
    array([ 90., 180.])
    >>> print(f"{sc.sphere.distance([1, 0], [1, 1e-12]):.3g}")
    1e-12
    """
    return _by_row(_core.distance, a=a, b=b)


def exp(base: ArrayLike, v: ArrayLike) -> Floats:
    r"""The point reached from `base` along the tangent vector `v`.

    Parameters
    ----------
    base : array_like, shape (..., d)
        Unit vectors.
    v : array_like, shape (..., d)
        Vectors at right angles to `base`. The length of each is the angle to travel, in radians.

    Returns
    -------
    ndarray, shape (..., d)
        Unit vectors.

    Raises
    ------
    InputError
        If `base` is off the sphere, `v` is not tangent to it, or the shapes do not broadcast.

    Notes
    -----
    .. math:: \exp_b(v) = \cos(\|v\|) \, b + \sin(\|v\|) \, v / \|v\|

    Examples
    --------
    Thirty degrees along the equator:

    >>> sc.sphere.exp([1, 0, 0], [0, np.pi / 6, 0]).round(3)
    array([0.866, 0.5  , 0.   ])
    """
    return _by_row(_core.exp, base=base, v=v)


def log(base: ArrayLike, y: ArrayLike) -> Floats:
    r"""The tangent vector at `base` that `exp` takes to `y`.

    Parameters
    ----------
    base, y : array_like, shape (..., d)
        Unit vectors that are not opposite.

    Returns
    -------
    ndarray, shape (..., d)
        Vectors at right angles to `base`, each as long as the distance to `y`.

    Raises
    ------
    InputError
        If a point is off the sphere, two are opposite, or the shapes do not broadcast.

    Notes
    -----
    .. math:: \log_b(y) = d(b, y) \, u / \|u\|, \qquad u = y - \langle b, y \rangle \, b

    Examples
    --------
    The point a third of the way from one axis to another:

    >>> a, b = [1, 0, 0], [0, 1, 0]
    >>> sc.sphere.exp(a, sc.sphere.log(a, b) / 3).round(3)
    array([0.866, 0.5  , 0.   ])
    """
    return _by_row(_core.log, base=base, y=y)


def rotate(src: ArrayLike, dst: ArrayLike, y: ArrayLike) -> Floats:
    r"""Turn `y` by the rotation that takes `src` to `dst` within their plane.

    It is the sphere's counterpart of ``y - src + dst``, and is how `spherecast.decompose` removes
    a trend or a season.

    Parameters
    ----------
    src, dst : array_like, shape (..., d)
        Unit vectors. Opposite ones fix no plane, so the half turn is made in an arbitrary one.
    y : array_like, shape (..., d)
        Points, or any other vectors.

    Returns
    -------
    ndarray, shape (..., d)
        Vectors as long as `y`.

    Raises
    ------
    InputError
        If `src` or `dst` is off the sphere, or the shapes do not broadcast.

    Notes
    -----
    With :math:`a` for `src` and :math:`b` for `dst`, this is the removal operation
    :math:`M_{a \to y}(b)` of [1]_. It needs no matrix, and costs O(d):

    .. math::

        R_{a \to b} \, y = y + 2 \langle a, y \rangle \, b
            - \frac{\langle a + b, y \rangle}{1 + \langle a, b \rangle} (a + b)

    References
    ----------
    .. [1] J. Xu and H. L. Shang (2026). Spherically embedded time series with unknown trend and
       periodic components. arXiv:2604.03574.

    Examples
    --------
    A quarter turn from the first axis to the second leaves the third coordinate alone:

    >>> sc.sphere.rotate([1, 0, 0], [0, 1, 0], [0.48, 0.36, 0.8]).round(3)
    array([-0.36,  0.48,  0.8 ])
    """
    return _by_row(_core.rotate, src=src, dst=dst, y=y)


def _by_row(operation: Callable[..., Floats], **arguments: ArrayLike) -> Floats:
    arrays = [floats_of(value, name) for name, value in arguments.items()]
    shapes = [array.shape for array in arrays]
    try:
        (width,) = {shape[-1] for shape in shapes}
        leading = np.broadcast_shapes(*(shape[:-1] for shape in shapes))
    except (IndexError, ValueError):
        raise InputError(
            f"The shapes {' and '.join(map(str, shapes))} do not match. Give the same number of "
            "coordinates on the last axis, and other axes that broadcast."
        ) from None
    count = int(np.prod(leading))
    rows = [
        array.reshape(1, width)
        if array.size == width
        else np.broadcast_to(array, (*leading, width)).reshape(count, width)
        for array in arrays
    ]
    result = operation(*rows)
    shaped: Floats = labelled_like(
        result.reshape(leading + result.shape[1:])[()], arguments.values()
    )
    return shaped
