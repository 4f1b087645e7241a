"""The intrinsic estimator against two general solvers of the paper's objective."""

from collections.abc import Iterator
from functools import cache, partial
from importlib import metadata
from unittest import mock

import numpy as np

import spherecast as sc

from . import r
from .case import Case, Claim, Findings, largest_distance
from .objective import excess, line_weights, local_weights
from .samples import Sample

AGREES = {
    "optim": Claim("intrinsic mean, against optim (rad)", at_most=1e-6),
    "geomstats": Claim("intrinsic mean, against geomstats (rad)", at_most=1e-6),
}
NEVER_HIGHER = Claim("our objective, less that of optim or geomstats", at_most=0)

# optim gets the objective alone, and starts from the first row.
OPTIM = """function(y, weights) {
  unit <- function(v) v / sqrt(sum(v^2))
  objective <- function(v) sum(weights * acos(pmin(1, y %*% unit(v)))^2)
  control <- list(reltol = 0, maxit = 1000, ndeps = rep(1e-5, ncol(y)))
  unit(optim(y[1, ], objective, method = "BFGS", control = control)$par)
}"""


@cache
def load_geomstats():
    try:
        # geomstats 2.8 imports, but does not use for means, a name that NumPy 2.4 dropped.
        with mock.patch.object(np, "trapz", np.trapezoid, create=True):
            from geomstats.geometry.hypersphere import Hypersphere
            from geomstats.learning.frechet_mean import GradientDescent
    except ImportError as error:
        raise r.UnavailableError(f"{error}\nRun `pip install geomstats`.") from error
    return Hypersphere, GradientDescent


def geomstats_version() -> str:
    """Raises UnavailableError if geomstats is missing."""
    load_geomstats()
    return metadata.version("geomstats")


def _solve_by_geomstats(y: np.ndarray, weights: np.ndarray) -> np.ndarray:
    sphere, descent = load_geomstats()
    # Its default stops at a squared step of 1e-4 for each dimension.
    return descent(epsilon=1e-20, max_iter=500).minimize(sphere(y.shape[1] - 1), y, weights)


def _solve_by_optim(y: np.ndarray, weights: np.ndarray) -> np.ndarray:
    return r.function(OPTIM)(y, weights)


def cases(sample: Sample) -> Iterator[Case]:
    """A plain mean, a local fit inside and past the end, and a global fit past the end."""
    x, y, (inside, past) = sample.x, sample.y, sample.xout[[2, 4]]
    equal = np.full(len(x), 1 / len(x))
    weights = [
        equal,
        local_weights(sample, inside),
        local_weights(sample, past),
        line_weights(x, past, equal),
    ]

    def ask(solve):
        return [solve(y, row) for row in weights]

    def compare(claim: Claim, theirs) -> Findings:
        ours = [
            sc.frechet_mean(y),
            *sc.local_frechet(x, y, [inside, past], bandwidth=sample.bandwidth),
            *sc.global_frechet(x, y, [past]),
        ]
        for our_mean, their_mean, row in zip(ours, theirs, weights, strict=True):
            yield claim, largest_distance(our_mean, their_mean)
            yield NEVER_HIGHER, excess(our_mean, their_mean, y, row)

    for name, solve in (("optim", _solve_by_optim), ("geomstats", _solve_by_geomstats)):
        yield Case(name, partial(ask, solve), partial(compare, AGREES[name]))
