"""spherecast beside R, NumPy, geomstats and statsforecast, on one thread each."""

from collections.abc import Iterator
from functools import partial
from importlib.util import find_spec
from typing import NamedTuple

import numpy as np
import pandas as pd

import spherecast as sc
from validation import real_series, reference
from validation.against_r import r
from validation.against_r.intrinsic import load_geomstats
from validation.bench import batched_numpy
from validation.bench.timing import (
    Benchmarks,
    Comparison,
    agreeing_shares,
    medians,
    require_agreement,
)

# R solves each output on its own, so a few of them give its time for all.
R_OUTPUTS = 12


class Case(NamedTuple):
    name: str
    amounts: pd.DataFrame
    bandwidth: float

    @property
    def label(self) -> str:
        return "{}, {} x {}".format(self.name, *self.amounts.shape)

    @property
    def curve(self) -> tuple[np.ndarray, np.ndarray]:
        """The times, up to 1, and the points."""
        rows = len(self.amounts)
        return np.arange(1, rows + 1) / rows, real_series.root_shares(self.amounts)


def cases() -> list[Case]:
    if real_series.data_folder() is None:
        return [
            Case("bundled energy mix (the paper's series are absent)", sc.datasets.us_energy(), 0.1)
        ]
    return [
        Case("electricity", real_series.electricity(), 0.1657616),
        Case("Citi Bike", real_series.citibike(), 0.3317327),
    ]


def extrinsic_trend(case: Case) -> Comparison:
    x, points = case.curve
    ours = partial(sc.local_frechet, x, points, bandwidth=case.bandwidth, estimator="extrinsic")
    work, peer = f"Extrinsic trend, {case.label}", "R `frechet::LocSpheReg`"
    rows = np.linspace(0, len(x) - 1, R_OUTPUTS).astype(int)
    try:
        regression = r.function("frechet::LocSpheReg")
    except r.UnavailableError:
        return Comparison(work, peer, medians(ours)[0], None, 30_000)
    theirs = partial(regression, x, points, x[rows], {"bw": case.bandwidth})
    gap = sc.sphere.distance(theirs()["yout"], ours()[rows]).max()
    require_agreement(work, gap, 1e-8)
    whole, some = medians(ours, theirs, repeats=3)
    return Comparison(work, peer, whole, some * len(x) / R_OUTPUTS, 30_000, f"within {gap:.0e} rad")


def intrinsic_trend(case: Case) -> Comparison:
    work = f"Intrinsic trend, {case.label}"
    ours = partial(sc.local_frechet, *case.curve, bandwidth=case.bandwidth)
    theirs = partial(batched_numpy.local_frechet, *case.curve, case.bandwidth)
    gap = sc.sphere.distance(theirs(), ours()).max()
    require_agreement(work, gap, 1e-11)
    times = medians(ours, theirs, repeats=31)
    return Comparison(work, "batched NumPy", *times, 20, f"within {gap:.0e} rad")


def weighted_mean(case: Case) -> Comparison:
    points = real_series.root_shares(case.amounts)
    weights = np.random.default_rng(0).uniform(0.1, 1, len(points))
    ours = partial(sc.frechet_mean, points, weights)
    work = f"Weighted mean, {case.label}"
    try:
        hypersphere, _ = load_geomstats()
    except r.UnavailableError:
        return Comparison(work, "geomstats", medians(ours)[0], None, 30)
    from geomstats.learning.frechet_mean import FrechetMean

    estimator = FrechetMean(hypersphere(points.shape[1] - 1))

    def theirs() -> np.ndarray:
        return estimator.fit(points, weights=weights).estimate_

    require_agreement(work, sc.sphere.distance(ours(), theirs()), 1e-2)
    gradients = [
        np.linalg.norm(weights @ reference.log(solve(), points)) / weights.sum()
        for solve in (ours, theirs)
    ]
    remark = "gradient {:.0e}, against {:.0e}".format(*gradients)
    return Comparison(work, "geomstats", *medians(ours, theirs), 30, remark)


def forecasts(case: Case) -> Iterator[Comparison]:
    columns = np.ascontiguousarray(real_series.root_shares(case.amounts).T)
    targets = {sc.TPSAR(): 200, sc.Auto(): 30}
    works = [lambda model=model: model.fit(case.amounts).forecast(12).mean for model in targets]

    def theirs() -> np.ndarray:
        from statsforecast.models import AutoETS

        return np.column_stack([AutoETS(season_length=12).forecast(y, 12)["mean"] for y in columns])

    installed = find_spec("statsforecast") is not None
    times = medians(*works, theirs, repeats=3) if installed else [*medians(*works), None]
    shares = theirs() ** 2 if installed else None
    for (model, target), work, ours in zip(targets.items(), works, times, strict=False):
        name = type(model).__name__
        remark = agreeing_shares(name, work(), shares) if installed else ""
        label = f"{name}: tune, fit and forecast, {case.label}"
        yield Comparison(label, "AutoETS on each column", ours, times[-1], target, remark)


BENCHMARKS: Benchmarks = {
    "r": lambda: map(extrinsic_trend, cases()),
    "numpy": lambda: map(intrinsic_trend, cases()),
    "geomstats": lambda: [weighted_mean(cases()[0])],
    "autoets": lambda: forecasts(cases()[0]),
}
