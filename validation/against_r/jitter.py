"""Fits that land on a data point, where frechet jitters its start and then returns it.

The data are evenly spaced on a great circle, so the fit at their centre is the middle point.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from spherecast import rcompat
from validation.reference import unit

from . import r
from .case import Case, Claim, Findings, largest_distance
from .regression import TOLERANCE

OURS = Claim("jitter: ours to the exact answer (rad)", at_most=1e-14)
THEIRS = Claim("jitter: frechet to the exact answer, least (rad)", above=TOLERANCE)
THEIRS_LARGEST = Claim("jitter: frechet to the exact answer, largest (rad)", at_most=1e-2)


def cases() -> Iterator[Case]:
    x = np.linspace(-1, 1, 21)
    for d in (2, 3, 7, 48):
        middle = unit(np.arange(1.0, d + 1))
        across = unit(np.eye(d)[0] - middle[0] * middle)
        y = np.outer(np.cos(x / 2), middle) + np.outer(np.sin(x / 2), across)
        for name, options in (("LocSpheReg", [{"bw": 0.3}]), ("GloSpheReg", [])):
            arguments = (x, y, [0.0], *options)
            yield Case(
                f"{name} d{d}",
                partial(_ask, name, arguments),
                partial(_judge, name, arguments, [middle]),
            )


def _ask(name: str, arguments: tuple) -> dict:
    r.set_seed(1)
    try:
        return {"yout": r.function(f"frechet::{name}")(*arguments)["yout"]}
    except r.RefusedError as error:
        return {"error": str(error)}


def _judge(name: str, arguments: tuple, exact: list, answer: dict) -> Findings:
    yield OURS, largest_distance(getattr(rcompat, name)(*arguments)["yout"], exact)
    if np.shape(answer.get("yout")) != np.shape(exact):
        yield Claim(f"jitter: R's {name} gives no point of the sphere at d = {len(exact[0])}"), 1.0
    else:
        yield THEIRS, largest_distance(answer["yout"], exact)
        yield THEIRS_LARGEST, largest_distance(answer["yout"], exact)
