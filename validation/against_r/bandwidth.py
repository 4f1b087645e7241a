"""The two bandwidth searches: LocSpheReg's own, and the paper's rolling one."""

import warnings
from collections.abc import Iterator
from functools import partial

import numpy as np

import spherecast as sc
from spherecast import _core, rcompat
from spherecast._base.arguments import smoothing_of
from spherecast._base.threads import execution

from . import r
from .case import Case, Claim, Findings, largest_difference, largest_distance
from .regression import KERNELS, TOLERANCE
from .samples import Sample

RANGE = Claim("LocSpheReg's range of bandwidths (relative)", at_most=1e-12)
CHOSEN = Claim("LocSpheReg's cross-validated bandwidth (relative)", at_most=1e-6)
# For a search that rounding decides (see docs/from-r.md): the 2^-13 at which optimize stops.
CHOSEN_NEARLY = Claim("the same bandwidth, epan in ten folds (absolute)", at_most=2**-13)
CHOSEN_FIT = Claim("LocSpheReg at that bandwidth (rad)", at_most=TOLERANCE)
SEARCH = Claim('bandwidth="cv", against optimize on our loss (relative)', at_most=1e-9)
WHOLE_SEARCH = Claim('bandwidth="cv", against optimize on frechet\'s fits (relative)', at_most=1e-6)

# LocSpheReg would replace the narrowest bandwidths, so this calls the fit beneath it.
ROLLING_LOSS = """function(y, bandwidth) {
  time <- seq_len(nrow(y)) / nrow(y)
  width <- ceiling(0.7 * nrow(y))
  mean(sapply((width + 1):nrow(y), function(row) {
    window <- (row - width):(row - 1)
    options <- list(bw = bandwidth, kernel = "gauss")
    fit <- frechet:::LocSpheGeoReg(time[window], y[window, ], time[row], options)
    frechet::SpheGeoDist(fit[1, ], y[row, ])^2
  }))
}"""


def range_cases(sample: Sample) -> Iterator[Case]:
    """Outputs ever further past the end take the range through each of its three forms."""
    outputs = sample.x.max() + np.ptp(sample.x) * np.array([-0.5, 0.3, 1.0, 3.0])

    def ask():
        bounds = r.function("function(...) unlist(frechet:::SetBwRange(...))")
        return [bounds(sample.x, at, kernel) for kernel in KERNELS for at in outputs]

    def compare(answer) -> Findings:
        ours = [
            _core.rcompat.bandwidth_range(sample.x, np.array([at]), getattr(_core.Kernel, kernel))
            for kernel in KERNELS
            for at in outputs
        ]
        yield RANGE, largest_difference(ours, answer)

    yield Case("SetBwRange", ask, compare)


def fold_case(sample: Sample, options: dict, *, exact: bool = True) -> Case:
    """LocSpheReg left to choose. R ignores the option "seed", and is given it by set.seed."""
    arguments = (sample.x, sample.y, sample.xout[1:4], options)

    def ask():
        r.set_seed(options.get("seed", 1))
        result = r.function("frechet::LocSpheReg")(*arguments)
        return {"bw": result["optns"]["bw"], "yout": result["yout"]}

    def compare(answer) -> Findings:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*outside", sc.SpherecastWarning)
            ours = rcompat.LocSpheReg(*arguments)
        if exact:
            yield CHOSEN, largest_difference(ours["optns"]["bw"], answer["bw"])
        else:
            yield CHOSEN_NEARLY, abs(ours["optns"]["bw"] - answer["bw"])
            ours = rcompat.LocSpheReg(*arguments[:3], options | {"bw": answer["bw"]})
        yield CHOSEN_FIT, largest_distance(ours["yout"], answer["yout"])

    return Case(f"LocSpheReg {options}", ask, compare)


def search_cases(sample: Sample) -> Iterator[Case]:
    def loss(estimator, bandwidth):
        smoothing = smoothing_of("gauss", estimator)
        return _core.rolling_loss(sample.y, bandwidth, smoothing, execution())

    for name in ("intrinsic", "extrinsic"):
        yield _search_case(f"optimize {name}", SEARCH, sample, name, partial(loss, name))


def whole_search_case(sample: Sample) -> Case:
    def loss(bandwidth):
        return r.function(ROLLING_LOSS)(sample.y, bandwidth)

    return _search_case("optimize frechet", WHOLE_SEARCH, sample, "extrinsic", loss)


def _search_case(name: str, claim: Claim, sample: Sample, estimator: str, loss) -> Case:
    rows = len(sample.y)
    interval = [1.1 / (3 * rows), (1 - 1 / rows) / 3]

    def compare(minimum) -> Findings:
        ours = sc.decompose(sample.y, kind="sphere", bandwidth="cv", period=1, estimator=estimator)
        yield claim, largest_difference(ours.bandwidth, minimum)

    return Case(name, lambda: r.function("optimize")(loss, interval)["minimum"], compare)
