"""Run the paper's studies, draw its figures, and rewrite the table of docs/validation.md."""

import argparse
import itertools
import os
from collections.abc import Callable
from concurrent.futures import Executor, ProcessPoolExecutor
from importlib.util import find_spec

import pandas as pd
from rich.console import Console
from rich.progress import track

import spherecast as sc
from validation import pages, real_series
from validation.paper import claims, figures, studies
from validation.paper.applications import run_applications

OUTPUT = pages.ROOT / "build" / "paper"
REPLICATES = 200


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m validation.paper", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a few short runs; rewrites nothing")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="worker processes")
    parser.add_argument("--networks", type=int, default=5, help="replicates that run the LSTMs")
    parser.add_argument("--retune", action="store_true", help="tune on every window at any T")
    parser.add_argument("--resume", action="store_true", help="reuse the studies in build/paper")
    return parser.parse_args()


def main() -> None:
    args = arguments()
    folder = OUTPUT / "quick" if args.quick else OUTPUT
    folder.mkdir(parents=True, exist_ok=True)
    seeds = range(3 if args.quick else REPLICATES)
    networks = 0 if args.quick or find_spec("torch") is None else args.networks

    def study(pool: Executor, replicate: Callable[..., pd.DataFrame], tasks: list) -> pd.DataFrame:
        path = folder / f"{replicate.__name__}.csv"
        if not (args.resume and path.exists()):
            console = Console(stderr=True)
            results = pool.map(replicate, *zip(*tasks, strict=True))
            shown = track(
                results,
                replicate.__name__,
                len(tasks),
                console=console,
                disable=not console.is_terminal,
            )
            pd.concat(shown).to_csv(path, index=False)
        return pd.read_csv(path)

    cells = itertools.product(seeds, [120] if args.quick else [120, 300, 600], [7, 48], [1, 2, 3])
    forecasts = [
        (length, dimension, order, seed, args.retune or length == 120, seed < networks)
        for seed, length, dimension, order in cells
    ]
    lengths = [120, 600] if args.quick else studies.MAX_PERIODS
    with ProcessPoolExecutor(args.jobs, initializer=sc.set_threads, initargs=(1,)) as pool:
        estimates = study(pool, studies.estimation, list(itertools.product(lengths, seeds)))
        errors = study(pool, studies.forecasting, forecasts)
    applications = (
        run_applications(networks > 0, not args.quick) if real_series.data_folder() else []
    )

    found = [
        *claims.on_autoregressions(errors),
        *claims.on_networks(errors),
        *claims.on_estimation(estimates),
        *claims.on_applications(applications),
    ]
    table = pages.table(["Claim", "Our figure", "Verdict"], [claim.cells() for claim in found], 3)
    if args.quick:
        print(f"{table}\n\nFrom {len(seeds)} replicates, too few for a verdict: run `make paper`.")
    else:
        pages.write_section("validation.md", "claims", table)
    for name, figure in [*figures.of_simulation(errors), *figures.of_applications(applications)]:
        figure.savefig(folder / f"{name}.png", dpi=110)
    print(f"Figures are in {folder.relative_to(pages.ROOT)}.")


if __name__ == "__main__":
    main()
