"""Ask R and geomstats every question, and print the worst figure for each claim."""

import argparse
import sys
from collections import defaultdict

from rich.console import Console
from rich.progress import track

from validation import pages, real_series

from . import intrinsic, r, samples, suite
from .case import Claim


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m validation.against_r", description=__doc__)
    parser.add_argument(
        "--record", action="store_true", help="if every claim holds, save the answers for the tests"
    )
    record = parser.parse_args(arguments).record
    try:
        versions = r.versions() | {"geomstats": intrinsic.geomstats_version()}
    except r.UnavailableError as error:
        print(f"Nothing was validated. {error}", file=sys.stderr)
        return 1

    inputs = samples.draw_inputs() if record else suite.read_recording()["inputs"]
    groups = suite.simulated_groups(inputs)
    if real_series.data_folder():
        for name in samples.REAL:
            groups |= suite.real_groups(name)
    elif record:
        parser.error(f"a recording needs the real series, and {real_series.ABSENT}")
    else:
        print(f"Not run: {' and '.join(samples.REAL)}, because {real_series.ABSENT}.\n")

    cases = {f"{group}: {case.name}": case for group in groups for case in groups[group]}
    answers, figures, failures = {}, defaultdict(list), []
    console = Console(stderr=True)
    for name in track(cases, "Asking R", console=console, disable=not console.is_terminal):
        answers[name] = cases[name].ask()
        for claim, figure in cases[name].compare(answers[name]):
            figures[claim].append(figure)
            if not claim.holds(figure):
                failures.append(f"FAILED {name}: {claim.title} is {figure:.1e}, not {claim.bound}")

    measured_with = ", ".join(f"{name} {version}" for name, version in versions.items())
    report = f"Measured with {measured_with}:\n\n{_table(figures)}"
    if real_series.data_folder() and not failures:
        pages.write_section("from-r.md", "evidence", report)
    else:
        print(report, end="\n\n")
    print("\n".join(failures) or f"Every claim holds in {len(cases)} cases.")
    if record and not failures:
        suite.write_recording({"versions": versions, "inputs": inputs, "answers": answers})
    return 1 if failures else 0


def _table(figures: dict[Claim, list[float]]) -> str:
    rows = (
        [claim.title, str(len(found)), f"{claim.worst(found):.2g}", claim.bound]
        for claim, found in sorted(figures.items(), key=lambda item: item[0].title.lower())
    )
    return pages.table(["check", "comparisons", "worst", "bound"], rows)


if __name__ == "__main__":
    sys.exit(main())
