"""Checks and conversions of single arguments, before they reach the core."""

import math
from collections.abc import Collection, Iterable
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from spherecast import _core
from spherecast._base.errors import InputError

Floats: TypeAlias = NDArray[np.float64]
Levels: TypeAlias = float | Iterable[float] | None

LARGEST_COUNT = 2**31 - 1  # of a C++ int
_LARGEST_REAL = 1e300  # a round number that a float holds

_ESTIMATORS = _core.Estimator.__members__
_KERNELS = _core.Kernel.__members__


def _is_real(value: object) -> bool:
    is_plain = type(value) in (int, float)  # The test for Real is slow.
    return is_plain or (isinstance(value, Real) and not isinstance(value, bool))


def whole_number(value: Any, name: str, low: int = 1, high: int = LARGEST_COUNT) -> int:
    """`value` as an int from `low` to `high`. A float with a whole value passes."""
    if _is_real(value) and low <= value <= high and value == int(value):
        return int(value)
    unbounded = high == LARGEST_COUNT and not (_is_real(value) and value > high)
    bounds = f"of at least {low}" if unbounded else f"from {low} to {high:,}"
    raise InputError(f"{name} is {value!r}. Give a whole number {bounds}.")


def real_number(value: Any, name: str, remedy: str = "a finite number") -> float:
    if _is_real(value) and -math.inf < value < math.inf and abs(int(value)) < _LARGEST_REAL:
        return float(value)
    raise InputError(f"{name} is {value!r}. Give {remedy}.")


def positive_number(value: object, name: str, remedy: str = "a positive number") -> float:
    number = real_number(value, name, remedy)
    if number <= 0:
        raise InputError(f"{name} is {value!r}. Give {remedy}.")
    return number


def one_of(value: object, name: str, choices: Collection[str]) -> str:
    if isinstance(value, str) and value in choices:
        return value
    raise InputError(f"{name} is {value!r}. Give one of {', '.join(map(repr, choices))}.")


def horizon_of(value: object) -> int:
    return whole_number(value, "The horizon", 1, _core.MAX_HORIZON)


def levels_of(level: Levels) -> tuple[float, ...]:
    """Distinct percentages in ascending order; whole ones as int, so that they print as such."""
    if level is None:
        return ()
    remedy = "percentages between 1 and 100, such as [80, 95]"
    given = list(level) if is_sequence(level) else [level]  # type: ignore[arg-type]
    levels = sorted({real_number(value, "The level", remedy) for value in given})
    for value in levels:
        if not 1 < value < 100:
            raise InputError(f"The level is {value:g}. Give {remedy}.")
    return tuple(map(whole_if_possible, levels))


def whole_if_possible(value: float) -> float:
    return int(value) if value == int(value) else value


def is_sequence(value: object) -> bool:
    return (
        isinstance(value, Iterable)
        and not isinstance(value, str | bytes)
        and getattr(value, "ndim", 1) > 0
    )


def estimator_of(name: object) -> _core.Estimator:
    return _ESTIMATORS[one_of(name, "The estimator", _ESTIMATORS)]


def smoothing_of(kernel: object, estimator: object, interpolate: bool = True) -> _core.Smoothing:
    shape = _KERNELS[one_of(kernel, "The kernel", _KERNELS)]
    return _core.Smoothing(shape, estimator_of(estimator), interpolate)


def floats_of(values: Any, name: str, dimensions: Collection[int] | None = None) -> Floats:
    """`values` as a C-ordered float array, which may be the caller's own. Masked cells are NaN."""
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"The rows of {name} differ in length. Give a full table.") from None
    if array.dtype.kind not in "fiub":
        array = _converted(array, name)
    if dimensions is not None and array.ndim not in dimensions:
        wanted = " or ".join(map(str, dimensions))
        raise InputError(f"The shape of {name} is {array.shape}. Give {wanted} dimensions.")
    floats = np.asarray(array, dtype=np.float64, order="C")
    if hasattr(values, "filled"):
        return np.where(values.mask, np.nan, floats)
    return floats


def _converted(array: NDArray[Any], name: str) -> Floats:
    if array.ndim == 0:
        raise InputError(
            f"Expected numbers for {name}, not {type(array.item()).__name__}. "
            "Give an array or a frame; spherecast.read opens a file."
        )
    if array.dtype.kind in "US":
        # NumPy made text of every cell, so the one to blame is the first that is not a number.
        culprits = (place for place, cell in np.ndenumerate(array) if not _spells_number(cell))
        place = next(culprits, (0,) * array.ndim)
    else:
        culprits = (place for place, cell in np.ndenumerate(array) if not is_number(cell))
        place = next(culprits, ()) if array.dtype.kind == "O" else (0,) * array.ndim
    if place == () or array.size == 0:
        return array.astype(np.float64)
    where = f"row {place[0]}" + (f", column {place[-1]}" if len(place) > 1 else "")
    raise InputError(
        f"In {name}, {where} holds {array.item(place)!r}, which is not a real number. "
        "Convert text to numbers, or leave the column out."
    )


def is_number(cell: object) -> bool:
    """True for None, which is missing, and for what has a float value without being parsed."""
    if isinstance(cell, str | bytes | complex):
        return False
    return cell is None or _spells_number(cell)


def _spells_number(cell: Any) -> bool:
    try:
        float(cell)
    except (TypeError, ValueError, OverflowError):
        return False
    return True
