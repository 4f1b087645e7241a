"""Run the benchmarks, and rewrite the tables of docs/performance.md."""

import argparse
import os
import platform
import sys
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_info, threadpool_limits

import spherecast as sc
from spherecast import _core
from spherecast._base.threads import execution
from validation import pages
from validation.bench import growth, machine, peers

HEADER = ["Work", "Peer", "Results", "Ours", "Peer's", "Times as fast", "Target"]


def setting() -> str:
    """The processor, and the versions that were measured."""
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    models = [line.split(":")[1].strip() for line in lines if line.startswith("model name")]
    parts = [f"{(models or [platform.processor()])[0]}, {os.cpu_count()} logical cores"]
    parts.append(f"our kernels {_core.kernel_name(execution())}")
    parts.append(f"Python {platform.python_version()}")
    for package in ("numpy", "pandas", "statsforecast", "geomstats"):
        try:
            parts.append(f"{package} {version(package)}")
        except PackageNotFoundError:
            continue
    kernels = {pool["architecture"] for pool in threadpool_info() if pool.get("architecture")}
    return "; ".join(parts + [f"OpenBLAS kernel {kernel}" for kernel in sorted(kernels)]) + "."


def main() -> None:
    parts = ["peers", "machine", "growth"]
    parser = argparse.ArgumentParser(prog="python -m validation.bench", description=__doc__)
    parser.add_argument("--only", choices=parts, help="run one table")
    only = parser.parse_args().only

    sc.set_threads(1)
    # Once glibc has freed a large block it reuses memory, which spares NumPy its page faults.
    np.ones(3_000_000)
    for part in [only] if only else parts:
        print(f"Measuring: {part}", file=sys.stderr)
        with threadpool_limits(1):
            if part == "growth":
                body = pages.table(growth.HEADER, growth.rows(), 2)
            else:
                module = peers if part == "peers" else machine
                body = pages.table(HEADER, [row.cells() for row in module.comparisons()], 3)
        pages.write_section("performance.md", part, body)
    pages.write_section("performance.md", "setting", setting())


if __name__ == "__main__":
    main()
