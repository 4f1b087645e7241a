"""frechet's functions of one or two vectors."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from spherecast import rcompat

from . import r
from .case import Case, Claim, Findings, largest_difference
from .samples import Sample

GEOMETRY = Claim("the seven geometry functions (relative)", at_most=1e-9)


def cases(sample: Sample) -> Iterator[Case]:
    a, b = sample.y[sample.x.argmin()], sample.y[sample.x.argmax()]
    calls = {
        "SpheGeoDist": {"y1": a, "y2": b},
        "SpheGeoGrad": {"x": a, "y": b},
        "expSphere": {"base": a, "tg": 4 * (b - a @ b * a)},
        "logSphere": {"base": a, "x": -b},
        "pol2car": {"p": 2 * b},
    }
    # Two more d x d answers would double the recording.
    if len(a) < 10:
        # On the circle, R's frame is tangent only in the upper half.
        upper = a * np.sign(a[1]) if len(a) == 2 else a
        calls |= {"SpheGeoHess": {"x": a, "y": b}, "frameSphere": {"x": upper}}
    for name, arguments in calls.items():
        yield _case(name, name, arguments)


def axis_cases() -> Iterator[Case]:
    """Frames where some polar angles are free, so that only R's convention fixes them."""
    for axis in np.vstack([np.eye(4, dtype=int), -np.eye(4, dtype=int)]):
        yield _case(f"frameSphere {axis.tolist()}", "frameSphere", {"x": axis})


def _case(label: str, name: str, arguments: dict) -> Case:
    return Case(
        label, lambda: r.function(f"frechet::{name}")(**arguments), partial(_judge, name, arguments)
    )


def _judge(name: str, arguments: dict, answer) -> Findings:
    yield GEOMETRY, largest_difference(getattr(rcompat, name)(**arguments), answer)
