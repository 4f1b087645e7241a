"""Run the paper's studies, draw its figures, and rewrite the tables of docs/validation.md."""

import argparse
import itertools
import os
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from importlib.util import find_spec
from pathlib import Path

import pandas as pd
from rich.console import Console
from rich.progress import track

import spherecast as sc
from validation import pages, real_series
from validation.paper import applications, claims, figures, studies
from validation.paper.networks import Networks

OUTPUT = pages.ROOT / "build" / "paper"
REPLICATES = 200
QUICK_REPLICATES = 3

Findings = tuple[Iterable[claims.Claim], figures.Named]


class Run:
    """Each study gives the claims of one table, and its figures."""

    def __init__(self, args: argparse.Namespace) -> None:
        self.args = args
        self.folder = OUTPUT / "quick" if args.quick else OUTPUT
        self.replicates = QUICK_REPLICATES if args.quick else REPLICATES
        self.chosen = Networks(
            lstms=not args.quick and find_spec("torch") is not None,
            fracast=not args.quick and find_spec("fracast") is not None,
            timepfn=args.timepfn and tuple(args.timepfn),
        )

    def forecasts(self) -> Findings:
        tasks = self._scenarios(self.replicates, Networks())
        errors = self._results("forecasts", studies.forecasting, tasks)
        return claims.on_autoregressions(errors), figures.of_simulation(errors, "simulation")

    def networks(self) -> Findings:
        replicates = min(self.args.networks, self.replicates)
        if not self.chosen.names() or replicates < 1:
            return claims.on_networks(None), iter([])
        name = "-".join(["networks", str(replicates), *self.chosen.names()])
        errors = self._results(name, studies.forecasting, self._scenarios(replicates, self.chosen))
        return claims.on_networks(errors), figures.of_simulation(errors, "networks")

    def estimation(self) -> Findings:
        lengths = [120, 600] if self.args.quick else studies.MAX_PERIODS
        tasks = list(itertools.product(lengths, range(self.replicates)))
        estimates = self._results("estimation", studies.estimation, tasks)
        return claims.on_estimation(estimates), iter([])

    def applications(self) -> Findings:
        cases = []
        if real_series.data_folder():
            networks = self.chosen if self.args.networks > 0 else Networks()
            tasks = [(series, not self.args.quick, networks) for series in applications.SERIES]
            name = "-".join(["applications", *networks.names()])
            cases = applications.decomposed(self._results(name, applications.forecasting, tasks))
        return claims.on_applications(cases), figures.of_applications(cases)

    def _scenarios(self, replicates: int, networks: Networks) -> list[tuple]:
        lengths = [120] if self.args.quick else [120, 300, 600]
        cells = itertools.product(range(replicates), lengths, [7, 48], [1, 2, 3])
        return [
            (length, dimension, order, seed, self.args.retune or length == 120, networks)
            for seed, length, dimension, order in cells
        ]

    def _results(
        self, name: str, replicate: Callable[..., pd.DataFrame], tasks: list[tuple]
    ) -> pd.DataFrame:
        path = self.folder / f"{name}.csv"
        if not (self.args.resume and path.exists()):
            console = Console(stderr=True)
            hidden = not console.is_terminal
            with ProcessPoolExecutor(
                self.args.jobs, initializer=sc.set_threads, initargs=(1,)
            ) as pool:
                results = pool.map(replicate, *zip(*tasks, strict=True))
                shown = track(results, name, len(tasks), console=console, disable=hidden)
                pd.concat(shown).to_csv(path, index=False)
        return pd.read_csv(path)


STUDIES = {
    study.__name__: study
    for study in [Run.forecasts, Run.networks, Run.estimation, Run.applications]
}


def arguments(words: Sequence[str] | None = None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m validation.paper", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a few short runs; rewrites nothing")
    parser.add_argument(
        "--only", nargs="+", choices=STUDIES, default=list(STUDIES), help="the studies to run"
    )
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="worker processes")
    parser.add_argument("--networks", type=int, default=5, help="replicates that run the networks")
    parser.add_argument(
        "--timepfn",
        nargs=2,
        type=lambda text: Path(text).expanduser(),
        metavar=("CHECKOUT", "CHECKPOINT"),
        help="also run TimePFN, from a folder of its code and a file of its weights",
    )
    parser.add_argument("--retune", action="store_true", help="tune on every window at any T")
    parser.add_argument("--resume", action="store_true", help="reuse the studies in build/paper")
    args = parser.parse_args(words)
    if args.timepfn:
        if find_spec("torch") is None:
            parser.error("--timepfn needs torch, which `make paper` installs")
        from validation.paper.pretrained import TimePfn

        try:  # Now, and not after the first study.
            TimePfn(*args.timepfn)
        except ValueError as error:
            parser.error(str(error))
    return args


def main() -> None:
    args = arguments()
    run = Run(args)
    run.folder.mkdir(parents=True, exist_ok=True)
    for name in args.only:
        found, drawn = STUDIES[name](run)
        rows = [claim.cells() for claim in found]
        table = pages.table(["Claim", "Our figure", "Verdict"], rows, 3)
        if args.quick:
            print(f"{table}\n")
        else:
            pages.write_section("validation.md", name, table)
        for title, figure in drawn:
            figure.savefig(run.folder / f"{title}.png", dpi=110)
    if args.quick:
        print(f"From {run.replicates} replicates, too few for a verdict: run `make paper`.")
    print(f"Figures are in {run.folder.relative_to(pages.ROOT)}.")


if __name__ == "__main__":
    main()
