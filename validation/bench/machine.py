"""How well spherecast uses the machine: threads, vector units, and the time to import."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np

import spherecast as sc
from spherecast import _core
from spherecast._base.threads import execution
from validation.bench import many_series
from validation.bench.timing import (
    Benchmarks,
    Comparison,
    Work,
    medians,
    on_threads,
    require_agreement,
)
from validation.pages import ROOT

MANY_SERIES = 10_000
TREND = "Intrinsic trend, 1,000 x 48"
VECTOR_UNITS = {"avx2": ("AVX2", ["-mavx2", "-mfma"]), "avx512": ("AVX-512", ["-mavx512f"])}


def two_threads(name: str, work: Work, **timing: Any) -> Comparison:
    """Also shows how many cores two threads kept busy, which is the code's part of the ratio."""
    results = {}
    busy: dict[int, list[float]] = {1: [], 2: []}

    def run(threads: int) -> None:
        processor, clock = time.process_time(), time.perf_counter()
        results[threads] = on_threads(threads, work)()
        busy[threads].append((time.process_time() - processor) / (time.perf_counter() - clock))

    times = medians(partial(run, 2), partial(run, 1), **timing)
    require_agreement(name, np.abs(results[1] - results[2]).max(), 0)
    remark = f"identical; {statistics.median(busy[2]):.2f} cores busy"
    return Comparison(f"{name}, two threads", "one thread", *times, 1.8, remark)


def threads() -> Iterator[Comparison]:
    long, longer = sc.simulate(3000), sc.simulate(200_000)
    for label, model, points in [
        ('TPSAR with "cv" and "ic", 3,000 x 7', sc.TPSAR("cv", "ic", "cv"), long),
        ("Automatic TPSAR, 200,000 x 7", sc.TPSAR(), longer),
    ]:
        yield two_threads(label, lambda m=model, y=points: m.fit(y).forecast(12).mean)

    # Two fits that share nothing show how much the machine's cores slow each other.
    def fit(_: object = None) -> None:
        sc.TPSAR("cv", "ic", "cv").fit(long)

    with ThreadPoolExecutor(2) as pool:
        times = medians(lambda: list(pool.map(fit, range(2))), lambda: (fit(), fit()))
    yield Comparison(
        "Two separate fits at once, for comparison", "one after the other", *times, None
    )


def series_on_threads() -> Iterator[Comparison]:
    work = partial(many_series.forecasts, many_series.long_table(MANY_SERIES))
    name = f"`forecast_many`, {MANY_SERIES:,} series of 120 x 7"
    yield two_threads(name, work, repeats=1, warm_up=False)  # It is itself a sum over many series.


def with_kernels(name: str, work: Work) -> Any:
    with mock.patch.dict(os.environ, SPHERECAST_KERNELS=name):
        return work()


def weighted_sums(kernels: str) -> Iterator[Comparison]:
    title, flags = VECTOR_UNITS[kernels]
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "kernel")
        sources = [Path(__file__).with_name("kernel.cpp"), ROOT / f"cpp/src/kernels/{kernels}.cpp"]
        flags = [*flags, "-O3", "-std=c++17", "-DSPHERECAST_X86", f"-I{ROOT}/cpp/src"]
        subprocess.run([os.environ.get("CXX", "c++"), *flags, *sources, "-o", program], check=True)
        peak, *timings = map(float, subprocess.check_output([program]).split())
    for shape, seconds in zip(["276 x 7", "214 x 48"], timings, strict=True):
        work = f"Weighted-sum kernel, {shape}, a million multiply-adds"
        yield Comparison(work, f"this core's {title} FMA peak", 1e6 * seconds, 1e6 * peak, 0.4)


def has_kernels(name: str) -> bool:
    return bool(with_kernels(name, lambda: _core.kernel_name(execution())) == name)


def trend() -> Work:
    points = sc.simulate(1000, 48).observed
    return partial(sc.local_frechet, np.linspace(0, 1, 1000), points, bandwidth=0.1)


def between_kernels(
    what: str,
    work: Work,
    ours: str,
    theirs: str,
    target: float | None = None,
    tolerance: float = 1e-12,
) -> Comparison:
    """`work` gives unit vectors, on which the two sets of kernels must agree."""
    peer = f"the {VECTOR_UNITS[theirs][0] if theirs in VECTOR_UNITS else theirs} kernels"
    if not has_kernels(theirs):
        return Comparison(what, peer, None, None, target)
    works = [partial(with_kernels, name, work) for name in (ours, theirs)]
    gap = sc.sphere.distance(*(each() for each in works)).max()
    require_agreement(what, gap, tolerance)
    return Comparison(what, peer, *medians(*works), target, f"within {gap:.0e} rad")


def vector_units() -> Iterator[Comparison]:
    for kernels, (title, _) in VECTOR_UNITS.items():
        if has_kernels(kernels):
            yield from weighted_sums(kernels)
        else:
            yield Comparison("Vector kernels", f"needs {title}", None, None, None)
    if has_kernels("avx512"):
        yield between_kernels(f"{TREND}, AVX-512", trend(), "avx512", "portable")


def imports() -> Iterator[Comparison]:
    def importing(statement: str) -> Work:
        return partial(subprocess.run, [sys.executable, "-c", statement], check=True)

    statements = ["import spherecast", "from spherecast import TPSAR"]
    *ours, numpy = medians(*map(importing, [*statements, "import numpy"]))
    for statement, seconds in zip(statements, ours, strict=True):
        yield Comparison(f"`{statement}`", "`import numpy`", seconds, numpy, 0.67)


BENCHMARKS: Benchmarks = {
    "threads": threads,
    "many-threads": series_on_threads,
    "kernels": vector_units,
    "imports": imports,
}
