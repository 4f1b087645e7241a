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
from validation.bench.timing import Comparison, medians, require_agreement

# R solves each output on its own, so a few of them give its time for all.
R_OUTPUTS = 12


class Case(NamedTuple):
    name: str
    amounts: pd.DataFrame
    bandwidth: float

    @property
    def label(self) -> str:
        return "{}, {} x {}".format(self.name, *self.amounts.shape)


def cases() -> list[Case]:
    if real_series.data_folder() is None:
        return [
            Case("bundled energy mix (the paper's series are absent)", sc.datasets.us_energy(), 0.1)
        ]
    return [
        Case("electricity", real_series.electricity(), 0.1657616),
        Case("Citi Bike", real_series.citibike(), 0.3317327),
    ]


def trends(case: Case) -> Iterator[Comparison]:
    points = real_series.root_shares(case.amounts)
    x = np.arange(1, len(points) + 1) / len(points)
    intrinsic = partial(sc.local_frechet, x, points, bandwidth=case.bandwidth)
    extrinsic = partial(intrinsic, estimator="extrinsic")

    work, peer = f"Extrinsic trend, {case.label}", "R `frechet::LocSpheReg`"
    rows = np.linspace(0, len(x) - 1, R_OUTPUTS).astype(int)
    try:
        theirs = partial(
            r.function("frechet::LocSpheReg"), x, points, x[rows], {"bw": case.bandwidth}
        )
    except r.UnavailableError:
        yield Comparison(work, peer, medians(extrinsic)[0], None, 30_000)
    else:
        gap = sc.sphere.distance(theirs()["yout"], extrinsic()[rows]).max()
        require_agreement(work, gap, 1e-8)
        ours, some = medians(extrinsic, theirs, repeats=3)
        yield Comparison(
            work, peer, ours, some * len(x) / R_OUTPUTS, 30_000, f"within {gap:.0e} rad"
        )

    work = f"Intrinsic trend, {case.label}"
    theirs = partial(batched_numpy.local_frechet, x, points, case.bandwidth)
    gap = sc.sphere.distance(theirs(), intrinsic()).max()
    require_agreement(work, gap, 1e-11)
    yield Comparison(
        work, "batched NumPy", *medians(intrinsic, theirs, repeats=31), 20, f"within {gap:.0e} rad"
    )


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
    times = medians(*works, theirs, repeats=5) if installed else [*medians(*works), None]
    for (model, target), work, ours in zip(targets.items(), works, times, strict=False):
        name, remark = type(model).__name__, ""
        if installed:
            # Different models cannot agree exactly, but must forecast the same series.
            gap = sc.sphere.distance(np.sqrt(work().to_numpy()), reference.unit(theirs())).max()
            require_agreement(name, gap, 0.15)
            remark = f"within {gap:.2f} rad"
        label = f"{name}: tune, fit and forecast, {case.label}"
        yield Comparison(label, "AutoETS on each column", ours, times[-1], target, remark)


def comparisons() -> Iterator[Comparison]:
    for case in cases():
        yield from trends(case)
    yield weighted_mean(cases()[0])
    yield from forecasts(cases()[0])
