"""LocSpheReg and GloSpheReg, and the faults that the comparison must catch."""

from collections.abc import Iterator
from functools import partial

import numpy as np

import spherecast as sc
from spherecast import rcompat
from validation.reference import unit

from . import r
from .case import Case, Claim, Findings, largest_distance
from .objective import excess, local_weights
from .samples import Sample

KERNELS = ("gauss", "rect", "epan", "gausvar", "quar")
TOLERANCE = 1e-8

LOCAL = Claim("LocSpheReg, five kernels (rad)", at_most=TOLERANCE)
GLOBAL = Claim("GloSpheReg (rad)", at_most=TOLERANCE)
SEVERAL = Claim("GloSpheReg on three predictors, against lm (rad)", at_most=TOLERANCE)
TIES = Claim("LocSpheReg on repeated x, against frechet's inner fit (rad)", at_most=TOLERANCE)
REFUSED = Claim("GloSpheReg where R stops at d = 2, against NumPy (rad)", at_most=TOLERANCE)
FIELDS = Claim("result fields that differ in name or shape", at_most=0)
R_HIGHER = Claim("frechet's objective, less ours", above=0)
WRONG_KERNEL = Claim("planted fault: a wrong kernel (rad)", above=TOLERANCE)
WRONG_WEIGHT = Claim("planted fault: one weight off by 0.1% (rad)", above=TOLERANCE)
RIGHT_WEIGHT = Claim("the same weights without the fault (rad)", at_most=TOLERANCE)

LINEAR_FIT = "function(x, y, xout) cbind(1, xout) %*% coef(lm(y ~ x))"


def cases(sample: Sample) -> Iterator[Case]:
    for kernel in KERNELS:
        options = {"bw": sample.bandwidth, "kernel": kernel}
        yield Case(
            f"LocSpheReg {kernel}",
            partial(_ask, "LocSpheReg", sample, optns=options),
            partial(_judge_local, sample, options),
        )
    yield Case("GloSpheReg", partial(_ask, "GloSpheReg", sample), partial(_judge_global, sample))


def refused_cases(sample: Sample) -> Iterator[Case]:
    """What frechet's manual allows and its code refuses, checked against other parts of R."""
    x, xout = (np.column_stack([u, u**2, np.sin(5 * u)]) for u in (sample.x, sample.xout))

    def judge_several(fitted):
        yield SEVERAL, largest_distance(rcompat.GloSpheReg(x, sample.y, xout)["yout"], unit(fitted))

    yield Case("lm", lambda: np.array(r.function(LINEAR_FIT)(x, sample.y, xout)), judge_several)

    steps = 20 / np.ptp(sample.x)
    options = {"bw": sample.bandwidth, "kernel": "gauss"}
    tied = (np.round(sample.x * steps) / steps, sample.y, sample.xout, options)
    yield Case(
        "ties",
        lambda: r.function("frechet:::LocSpheGeoReg")(*tied),
        lambda yout: [(TIES, largest_distance(rcompat.LocSpheReg(*tied)["yout"], yout))],
    )


def _fields(result: dict) -> list[str]:
    return [
        f"{name} {list(value) if name == 'optns' else np.shape(value)}"
        for name, value in result.items()
    ]


def _ask(name: str, sample: Sample, **options) -> dict:
    regress = r.function(f"frechet::{name}")
    try:
        result = regress(xin=sample.x, yin=sample.y, xout=sample.xout, **options)
    except r.RefusedError as error:
        if name == "GloSpheReg" and sample.y.shape[1] == 2:
            return {"error": str(error)}
        raise
    return {"yout": result["yout"], "fields": _fields(result)}


def _judge_global(sample: Sample, answer: dict) -> Findings:
    ours = rcompat.GloSpheReg(xin=sample.x, yin=sample.y, xout=sample.xout)
    if "error" in answer:
        line = np.polynomial.polynomial.polyfit(sample.x, sample.y, 1)
        yield (
            REFUSED,
            largest_distance(ours["yout"], unit(line[0] + np.outer(sample.xout, line[1]))),
        )
        return
    yield GLOBAL, largest_distance(ours["yout"], answer["yout"])
    yield FIELDS, float(_fields(ours) != answer["fields"])


def _judge_local(sample: Sample, options: dict, answer: dict) -> Findings:
    theirs = np.array(answer["yout"])
    ours = rcompat.LocSpheReg(xin=sample.x, yin=sample.y, xout=sample.xout, optns=options)
    # Among many outputs the library may interpolate, which must agree with R as well.
    crowded = np.concatenate([sample.xout, np.linspace(sample.x.min(), sample.x.max(), 200)])
    among_many = rcompat.LocSpheReg(sample.x, sample.y, crowded, options)["yout"][: len(theirs)]
    yield LOCAL, largest_distance([ours["yout"], among_many], [theirs, theirs])
    yield FIELDS, float(_fields(ours) != answer["fields"])

    for kernel in KERNELS:
        if kernel != options["kernel"]:
            wrong = rcompat.LocSpheReg(
                sample.x, sample.y, sample.xout, options | {"kernel": kernel}
            )
            yield WRONG_KERNEL, largest_distance(wrong["yout"], theirs)
    if options["kernel"] == "gauss":
        yield from _perturb_a_weight(sample, theirs)
        yield from _measure_gap(sample, theirs)


def _perturb_a_weight(sample: Sample, theirs: np.ndarray) -> Findings:
    for claim, factor in ((RIGHT_WEIGHT, 1.0), (WRONG_WEIGHT, 1.001)):
        means = []
        for at in sample.xout:
            weights = local_weights(sample, at)
            weights[weights.argmax()] *= factor
            means.append(sc.frechet_mean(sample.y, weights, estimator="extrinsic"))
        yield claim, largest_distance(means, theirs)


def _measure_gap(sample: Sample, theirs: np.ndarray) -> Findings:
    true = sc.local_frechet(sample.x, sample.y, sample.xout, bandwidth=sample.bandwidth)
    gap = Claim(f"frechet to the true mean, {sample.source} (rad)")
    yield gap, largest_distance(true, theirs)
    for at, their_mean, true_mean in zip(sample.xout, theirs, true, strict=True):
        yield R_HIGHER, excess(their_mean, true_mean, sample.y, local_weights(sample, at))
