"""How time and memory grow with the data. Each size runs in a new process."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import spherecast as sc
from validation.bench.timing import duration

HEADER = ["Model", "Rows x columns", "Time", "Over a tenth the size", "Peak memory", "Allowed"]
MOST_GROWTH = 13

# Each size, and the one a tenth as large that the target compares it with.
SIZES = {
    (10_000, 7): None,
    (100_000, 7): (10_000, 7),
    (1_000_000, 7): None,
    (365, 48): None,
    (365, 480): (365, 48),
    (3650, 1440): None,
}
WIDE_SIZES = {(365, 1440): None}


def measure(model: str, path: str) -> None:
    """Print the median seconds to fit and forecast, and this process's peak memory in MB."""
    import resource

    sc.set_threads(1)
    points = np.load(path)
    getattr(sc, model)().fit(points[:100, :], "sphere")
    seconds: list[float] = []
    while len(seconds) < 15 and sum(seconds) < 4:
        start = time.perf_counter()
        getattr(sc, model)().fit(points, "sphere").forecast(12)
        seconds.append(time.perf_counter() - start)
    status = Path("/proc/self/status")
    if status.exists():  # On Linux, ru_maxrss would include the parent's memory at the fork.
        peak = int(status.read_text().split("VmHWM:")[1].split()[0]) * 1024
    else:
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(statistics.median(seconds), peak / 1e6)


def rows() -> list[list[str]]:
    found = []
    with tempfile.TemporaryDirectory() as folder:
        for model, sizes in [("TPSAR", SIZES), ("Auto", SIZES), ("DSAR", WIDE_SIZES)]:
            times = {}
            for size, smaller in sizes.items():
                path = Path(folder, "{}x{}.npy".format(*size))
                if not path.exists():
                    np.save(path, sc.simulate(*size).observed)
                command = [sys.executable, "-m", __name__, model, path]
                times[size], memory = map(float, subprocess.check_output(command).split())
                growth = times[size] / times[smaller] if smaller else None
                allowed = 12 * 8e-6 * size[0] * size[1] + 200
                found.append(
                    [
                        model,
                        "{:,} x {:,}".format(*size),
                        duration(times[size]),
                        _marked(f"{growth:.1f}", growth > MOST_GROWTH) if growth else "",
                        _marked(f"{memory:.0f} MB", memory > allowed),
                        f"{allowed:.0f} MB",
                    ]
                )
    return found


def _marked(text: str, missed: bool) -> str:
    return f"**{text}**" if missed else text


if __name__ == "__main__":
    measure(*sys.argv[1:])
