"""How time and memory grow with the data. Each size runs in a new process."""

import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import spherecast as sc
from validation.bench.timing import duration

HEADER = ["Model", "Rows x columns", "Time", "Over a tenth the size", "Peak memory", "Allowed"]
MOST_GROWTH = 13
HORIZON = 12


class Size(NamedTuple):
    rows: int
    columns: int
    predictors: int = 0
    uneven: bool = False

    def __str__(self) -> str:
        more = f", {self.predictors} predictors" * (self.predictors > 0)
        return f"{self.rows:,} x {self.columns:,}{more}{', uneven times' * self.uneven}"

    @property
    def megabytes(self) -> float:
        return 8e-6 * self.rows * (self.columns + self.predictors + self.uneven)


# Each size, and the one a tenth as large that the target compares it with.
Sizes = dict[Size, Size | None]

LENGTHS: Sizes = {
    Size(10_000, 7): None,
    Size(100_000, 7): Size(10_000, 7),
    Size(1_000_000, 7): None,
}
WIDTHS: Sizes = {Size(365, 48): None, Size(365, 480): Size(365, 48), Size(3650, 1440): None}
WITH_PREDICTORS: Sizes = {
    Size(10_000, 7, 5): None,
    Size(100_000, 7, 5): Size(10_000, 7, 5),
    Size(10_000, 7, 50): Size(10_000, 7, 5),
}
UNEVEN: Sizes = {
    Size(10_000, 7, uneven=True): None,
    Size(100_000, 7, uneven=True): Size(10_000, 7, uneven=True),
}


def save(size: Size, path: Path) -> None:
    """The paper's simulation, moved a little by each predictor, and at random times if uneven."""
    random, arrays = np.random.default_rng(0), {}
    points = sc.simulate(size.rows, size.columns).observed
    if size.predictors:
        arrays["predictors"] = random.normal(size=(size.rows + HORIZON, size.predictors))
        effects = random.normal(0, 0.02 / size.predictors**0.5, (size.predictors, size.columns))
        points = points + arrays["predictors"][: size.rows] @ effects
        points /= np.linalg.norm(points, axis=1, keepdims=True)
    if size.uneven:
        arrays["times"] = random.exponential(3600, size.rows).cumsum().astype("M8[s]")
    np.savez(path, points=points, **arrays)


def measure(model: str, path: str) -> None:
    """Print the median seconds to fit and forecast, and this process's peak memory in MB."""
    import resource

    sc.set_threads(1)
    warnings.simplefilter("ignore", sc.SpherecastWarning)
    known: dict[str, Any] = dict(np.load(path))
    data = known.pop("points")
    if "times" in known:
        import pandas as pd

        data, known = pd.DataFrame(data, known["times"]), {"freq": "h"}
    getattr(sc, model)().fit(data[:100], "sphere", **known)
    seconds: list[float] = []
    while len(seconds) < 15 and sum(seconds) < 1:
        start = time.perf_counter()
        getattr(sc, model)().fit(data, "sphere", **known).forecast(HORIZON)
        seconds.append(time.perf_counter() - start)
    status = Path("/proc/self/status")
    if status.exists():  # On Linux, ru_maxrss would include the parent's memory at the fork.
        peak = int(status.read_text().split("VmHWM:")[1].split()[0]) * 1024
    else:
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(statistics.median(seconds), peak / 1e6)


def rows(sizes: Sizes, models: Sequence[str] = ("TPSAR", "Auto")) -> Iterator[list[str]]:
    with tempfile.TemporaryDirectory() as folder:
        for model in models:
            times = {}
            for size, smaller in sizes.items():
                if not (path := Path(folder, f"{size}.npz")).exists():
                    save(size, path)
                command = [sys.executable, "-m", __name__, model, path]
                times[size], memory = map(float, subprocess.check_output(command).split())
                growth = times[size] / times[smaller] if smaller else None
                allowed = 12 * size.megabytes + 200
                yield [
                    model,
                    str(size),
                    duration(times[size]),
                    _marked(f"{growth:.1f}", growth > MOST_GROWTH) if growth else "",
                    _marked(f"{memory:.0f} MB", memory > allowed),
                    f"{allowed:.0f} MB",
                ]


def _marked(text: str, missed: bool) -> str:
    return f"**{text}**" if missed else text


BENCHMARKS = {
    "length": partial(rows, LENGTHS),
    "width": lambda: chain(rows(WIDTHS), rows({Size(365, 1440): None}, ["DSAR"])),
    "predictor-growth": partial(rows, WITH_PREDICTORS),
    "uneven-growth": partial(rows, UNEVEN),
}

if __name__ == "__main__":
    measure(*sys.argv[1:])
