"""Call the installed R, and the real frechet package in it, with NumPy arrays."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

HOW_TO_INSTALL = (
    'Install R, run install.packages("frechet") in it, and then `pip install rpy2`\n'
    "(before R 4.5: `pip install rpy2==3.6.6 rpy2-rinterface==3.6.5 rpy2-robjects==3.6.4`)."
)


class UnavailableError(RuntimeError):
    """A reference is not installed. The message says how to get it."""


class RefusedError(RuntimeError):
    """R stopped with an error."""


@cache
def _session():
    try:
        from rpy2 import robjects

        robjects.r('suppressMessages(loadNamespace("frechet"))')
    except Exception as error:  # rpy2 reports a missing R by several unrelated types
        raise UnavailableError(
            f"R's frechet package cannot be reached: {str(error).strip()}\n{HOW_TO_INSTALL}"
        ) from error
    # Some calls are meant to be warned about or refused; errors still arrive as exceptions.
    robjects.r("options(warn = -1, show.error.messages = FALSE)")
    return robjects


def _to_r(value):
    robjects = _session()
    if isinstance(value, dict):
        return robjects.ListVector({name: _to_r(item) for name, item in value.items()})
    if isinstance(value, str | bool):
        return value
    if callable(value):
        from rpy2.rinterface import rternalize

        return rternalize(lambda argument: float(value(argument[0])))
    array = np.asarray(value, dtype=float)
    vector = robjects.FloatVector(array.ravel(order="F"))
    return robjects.r.matrix(vector, nrow=len(array)) if array.ndim == 2 else vector


def _from_r(value):
    robjects = _session()
    if isinstance(value, robjects.ListVector):
        return {str(name): _from_r(item) for name, item in zip(value.names, value, strict=True)}
    if isinstance(value, robjects.StrVector):
        return str(value[0])
    array = np.array(value, dtype=float)
    return array.item() if array.shape == (1,) else array


@cache
def function(source: str) -> Callable[..., Any]:
    """The R function that `source` names or defines, such as "frechet::LocSpheReg".

    Arrays go in as vectors and matrices, dicts as lists, and callables as functions of one number.
    The result comes back likewise, with a vector of length 1 as a scalar.
    """
    r_function = _session().r(source)
    from rpy2.rinterface_lib.embedded import RRuntimeError

    def call(*positional, **named):
        arguments = {name: _to_r(value) for name, value in named.items()}
        try:
            return _from_r(r_function(*map(_to_r, positional), **arguments))
        except RRuntimeError as error:
            raise RefusedError(" ".join(str(error).split())) from error

    return call


def set_seed(seed: int) -> None:
    _session().r["set.seed"](seed)


def versions() -> dict[str, str]:
    """The versions of R and frechet. Raises UnavailableError if either is missing."""
    return function(
        "function() list(R = format(getRversion()), frechet = format(packageVersion('frechet')))"
    )()
