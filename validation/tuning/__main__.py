"""Tune Auto's candidates and weights, and report the gain on sources that the search did not see.

``python -m validation.tuning`` rewrites candidates.cpp and tuned.hpp in cpp/src/auto, and a table
of docs/accuracy.md.
"""

import sys

import numpy as np
import pandas as pd

from validation import corpus, pages
from validation.tuning import headers, pool, trials
from validation.tuning.search import Search, Table

SEED = 0
FOLDS = 3

# How much a series of each group counts. Copies of a table say less than the table.
IMPORTANCE = {"corpus": 1, "older": 1, "simulation": 4, "coarser": 0.5, "amounts": 0.2}

DESIGNS = {
    "New priors and constants": [Search.reweigh],
    "Also one member fewer, and twins": [Search.thin, Search.add_twins, Search.reweigh],
    "Also other variances": [Search.thin, Search.add_twins, Search.vary, Search.reweigh],
}


def main() -> str | None:
    if corpus.folder() is None:
        return corpus.ABSENT
    series, candidates = list(trials.all_series()), pool.pool(SEED)
    groups = np.array([each.group for each in series])
    importance = np.array([IMPORTANCE[group] for group in groups], float)
    sources = pd.factorize(pd.Series([each.source for each in series]))[0]
    folds = np.random.default_rng(SEED).permutation(sources.max() + 1)[sources] % FOLDS
    search = Search(candidates, trials.trials_of(series, [c.member for c in candidates]), sources)

    def tuned(design: str, weights: np.ndarray) -> Table:
        table = Table()
        for step in DESIGNS[design]:
            table = step(search, table, weights)
        return table

    unseen = {
        design: np.choose(
            folds,
            [search.log_errors(tuned(design, importance * (folds != k))) for k in range(FOLDS)],
        )
        - search.log_errors(Table())
        for design in DESIGNS
    }
    best = min(DESIGNS, key=lambda design: importance @ unseen[design])
    rows = [
        [f"**{design}**" if design == best else design]
        + [f"{np.exp(changes[groups == group].mean()):.3f}" for group in IMPORTANCE]
        for design, changes in unseen.items()
    ]
    header = ["Search", *map(str.capitalize, IMPORTANCE)]
    pages.write_section("accuracy.md", "tuning", pages.table(header, rows))
    headers.write(tuned(best, importance))
    return None


if __name__ == "__main__":
    sys.exit(main())
