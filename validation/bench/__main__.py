"""Run the benchmarks, and rewrite the tables of docs/performance.md."""

import argparse
import os
import platform
import sys
import time
import traceback
import warnings
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_info, threadpool_limits

import spherecast as sc
from spherecast import _core
from spherecast._base.threads import execution
from validation import pages
from validation.bench import calls, growth, machine, peers, versions
from validation.bench.timing import Comparison

HEADER = ["Work", "Peer", "Results", "Ours", "Peer's", "Times as fast", "Target"]
PAGE = "performance.md"
# Each is a marked section of the page.
TABLES = {
    "calls": calls.BENCHMARKS,
    "versions": versions.BENCHMARKS,
    "peers": peers.BENCHMARKS,
    "machine": machine.BENCHMARKS,
    "growth": growth.BENCHMARKS,
}


def setting() -> str:
    """The processor, and the versions that were measured."""
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    models = [line.split(":")[1].strip() for line in lines if line.startswith("model name")]
    parts = [f"{(models or [platform.processor()])[0]}, {os.cpu_count()} logical cores"]
    parts.append(f"our kernels {_core.kernel_name(execution())}")
    parts.append(f"Python {platform.python_version()}")
    for package in ("numpy", "pandas", "augurs", "statsforecast", "geomstats"):
        try:
            parts.append(f"{package} {version(package)}")
        except PackageNotFoundError:
            continue
    kernels = {pool["architecture"] for pool in threadpool_info() if pool.get("architecture")}
    return "; ".join(parts + [f"OpenBLAS kernel {kernel}" for kernel in sorted(kernels)]) + "."


def chosen_names() -> set[str]:
    """The benchmarks that the command line asks for."""
    meanings = {name: [name] for names in TABLES.values() for name in names} | TABLES
    parser = argparse.ArgumentParser(
        prog="python -m validation.bench",
        description=__doc__,
        epilog="\n".join(f"{table}: {' '.join(names)}" for table, names in TABLES.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("names", nargs="*", metavar="NAME", help="a table, or a part of one")
    parser.add_argument("--skip", nargs="+", default=[], metavar="NAME", help="leave these out")
    args = parser.parse_args()
    if unknown := {*args.names, *args.skip} - meanings.keys():
        parser.error(f"there is no {min(unknown)!r}; choose from {', '.join(meanings)}")
    wanted, skipped = (
        {name for given in names for name in meanings[given]}
        for names in (args.names or TABLES, args.skip)
    )
    return wanted - skipped


def measure(table: str, names: list[str]) -> list[str]:
    """Rewrite the rows of `table` that these benchmarks give. Returns the names that failed."""
    rows, failed = [], []
    for name in names:
        start = time.perf_counter()
        try:
            found = TABLES[table][name]()
            rows += [row.cells() if isinstance(row, Comparison) else row for row in found]
        except Exception:  # The others took minutes, and are worth keeping.
            traceback.print_exc()
            failed.append(name)
        print(f"{name} took {time.perf_counter() - start:.0f} s", file=sys.stderr)
    if failed or len(names) < len(TABLES[table]):  # The first two cells say which row it is.
        rows = list({tuple(row[:2]): row for row in pages.rows_in(PAGE, table) + rows}.values())
    header, text_columns = (growth.HEADER, 2) if table == "growth" else (HEADER, 3)
    pages.write_section(PAGE, table, pages.table(header, rows, text_columns))
    return failed


def main() -> None:
    chosen, failed = chosen_names(), []
    sc.set_threads(1)
    warnings.simplefilter("ignore", sc.SpherecastWarning)
    # An installed package has its bytecode, so the processes that are timed must find ours too.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    # Once glibc has freed a large block it reuses memory, which spares NumPy its page faults.
    np.ones(3_000_000)
    for table, benchmarks in TABLES.items():
        if names := [name for name in benchmarks if name in chosen]:
            with threadpool_limits(1):
                failed += measure(table, names)
    pages.write_section(PAGE, "setting", setting())
    sys.exit(f"Failed, so their rows are as they were: {', '.join(failed)}" if failed else None)


if __name__ == "__main__":
    main()
