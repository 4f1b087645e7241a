"""Geometry of the unit sphere.

The last axis holds the coordinates, and the others broadcast. Points must have length 1 within
1e-6; anything else raises `InputError`.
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
    """The angle in radians between points, exact near 0 and near pi.

    Parameters
    ----------
    a, b : array_like, shape (..., d)

    Returns
    -------
    ndarray, shape (...)
    """
    return _by_row(_core.distance, a=a, b=b)


def exp(base: ArrayLike, v: ArrayLike) -> Floats:
    """The point reached from `base` along the tangent vector `v`.

    Parameters
    ----------
    base, v : array_like, shape (..., d)

    Returns
    -------
    ndarray, shape (..., d)
    """
    return _by_row(_core.exp, base=base, v=v)


def log(base: ArrayLike, y: ArrayLike) -> Floats:
    """The tangent vector at `base` that `exp` takes to `y`. The antipode is an `InputError`.

    Parameters
    ----------
    base, y : array_like, shape (..., d)

    Returns
    -------
    ndarray, shape (..., d)
    """
    return _by_row(_core.log, base=base, y=y)


def rotate(src: ArrayLike, dst: ArrayLike, y: ArrayLike) -> Floats:
    """Turn `y` by the rotation that takes `src` to `dst` within their plane.

    This is the paper's removal operation, M_{src->y}(dst).

    Parameters
    ----------
    src, dst : array_like, shape (..., d)
    y : array_like, shape (..., d)
        Points, or any other vectors.

    Returns
    -------
    ndarray, shape (..., d)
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
