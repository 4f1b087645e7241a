"""Autocovariances and Yule-Walker against R's stats.

R divides the sum at lag k by T, and the paper by T - k. Each check converts one to the other.
"""

from collections.abc import Iterator

import numpy as np

import spherecast as sc
from spherecast import _core

from . import r
from .case import Case, Claim, Findings, largest_difference
from .samples import Sample

LAGS = 12
ORDERS = (1, 2, 5)

COVARIANCES = Claim("autocovariances, against acf (relative)", at_most=1e-10)
COEFFICIENTS = Claim("Yule-Walker with R's divisor, against ar.yw (relative)", at_most=1e-9)
FITTED = Claim("SAR's coefficients, against acf and acf2AR (relative)", at_most=1e-9)
WRONG_DIVISOR = Claim("planted fault: the divisor left unconverted (relative)", above=1e-10)

# A scalar autoregression of vectors sums the autocovariances of their coordinates.
ACF = """function(vectors, lags) rowSums(apply(vectors, 2, function(column) {
  acf(column, lag.max = lags, type = "covariance", plot = FALSE)$acf
}))"""

# ar.yw fits one series. Centred columns laid end to end, with zeros between, have the same sums.
AR_YW = """function(vectors, order) {
  chain <- c(rbind(scale(vectors, scale = FALSE), matrix(0, order, ncol(vectors))))
  ar.yw(chain, aic = FALSE, order.max = order, demean = FALSE)$ar
}"""


def cases(sample: Sample) -> Iterator[Case]:
    rows = len(sample.y)
    to_r = (rows - np.arange(LAGS + 1)) / rows

    def tangents() -> np.ndarray:
        return sc.sphere.log(sc.frechet_mean(sample.y), sample.y)

    def ask() -> dict:
        vectors = tangents()
        acf = r.function(ACF)(vectors, LAGS)
        return {
            "acf": acf,
            "ar.yw": [r.function(AR_YW)(vectors, order) for order in ORDERS],
            "acf2AR": r.function("acf2AR")((acf / to_r)[:3])[-1],
        }

    def compare(answer: dict) -> Findings:
        ours = _core.autocovariances(tangents(), LAGS)
        yield COVARIANCES, largest_difference(ours * to_r, answer["acf"])
        yield WRONG_DIVISOR, largest_difference(ours, answer["acf"])
        for order, theirs in zip(ORDERS, answer["ar.yw"], strict=True):
            coefficients = _core.yule_walker((ours * to_r)[: order + 1])
            yield COEFFICIENTS, largest_difference(coefficients, np.atleast_1d(theirs))
        fit = sc.SAR(order=2).fit(sample.y, kind="sphere")
        yield FITTED, largest_difference(fit.coefficients, answer["acf2AR"])

    yield Case("acf and ar.yw", ask, compare)
