"""Timing two things fairly, and the row that reports it."""

import statistics
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

import spherecast as sc

Work = Callable[[], Any]

# In radians, by judgement. Different models cannot agree exactly, but must forecast one series.
ALIKE = 0.15


@dataclass(frozen=True)
class Comparison:
    """Seconds for our side and the peer's; `theirs` is None if the peer is not installed."""

    work: str
    peer: str
    ours: float | None
    theirs: float | None
    target: float | None
    remark: str = ""

    @property
    def ratio(self) -> float | None:
        return None if self.ours is None or self.theirs is None else self.theirs / self.ours

    def cells(self) -> list[str]:
        target = "" if self.target is None else _figure(self.target)
        if self.ratio is None:
            return [self.work, self.peer, self.remark, duration(self.ours), "not run", "", target]
        missed = self.target is not None and self.ratio < self.target
        ratio = _figure(self.ratio)
        times = [duration(self.ours), duration(self.theirs)]
        return [
            self.work,
            self.peer,
            self.remark,
            *times,
            f"**{ratio}**" if missed else ratio,
            target,
        ]


Benchmarks = dict[str, Callable[[], Iterable[Comparison]]]
"""By name, what can be measured alone. Each gives one or more rows of a table."""


def _figure(ratio: float) -> str:
    return f"{ratio:,.0f}" if ratio >= 100 else f"{ratio:.3g}"


def duration(seconds: float | None) -> str:
    if seconds is None:
        return ""
    unit, size = ("s", 1) if seconds >= 1 else ("ms", 1e-3) if seconds >= 1e-3 else ("µs", 1e-6)
    return f"{seconds / size:.3g} {unit}".replace("1e+03", "1000")


def medians(*works: Work, repeats: int = 9, warm_up: bool = True) -> list[float]:
    """The median seconds of each work. They take turns, so that a busy spell slows them alike."""
    batches = [max(1, int(0.05 / _seconds(work, 1))) if warm_up else 1 for work in works]
    for work, batch in zip(works, batches, strict=True):
        if batch > 1:
            _seconds(work, batch)
    rounds = [list(map(_seconds, works, batches)) for _ in range(repeats)]
    return [statistics.median(column) for column in zip(*rounds, strict=True)]


def _seconds(work: Work, calls: int) -> float:
    start = time.perf_counter()
    for _ in range(calls):
        work()
    return (time.perf_counter() - start) / calls


def on_threads(count: int, work: Work) -> Work:
    def run() -> Any:
        before = sc.get_threads()
        sc.set_threads(count)
        try:
            return work()
        finally:
            sc.set_threads(before)

    return run


def agreeing_shares(what: str, ours: Any, theirs: Any, *, typical: bool = False) -> str:
    """How far apart two models' forecasts of shares are: at most, or else at the median."""
    shares = (np.asarray(each, dtype=float).clip(min=0) for each in (ours, theirs))
    gaps = sc.sphere.distance(*(np.sqrt(s / s.sum(axis=1, keepdims=True)) for s in shares))
    gap = np.median(gaps) if typical else gaps.max()
    require_agreement(what, gap, ALIKE)
    return f"{'typically ' * typical}within {gap:.2g} rad"


def require_agreement(what: str, gap: float, tolerance: float) -> None:
    if not gap <= tolerance:
        raise AssertionError(f"{what}: the results differ by {gap:.3g}, more than {tolerance:g}")
