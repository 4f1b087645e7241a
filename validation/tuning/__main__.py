"""Tune Auto's priors and weights, write them for the core, and report the gain on unseen sources.

``python -m validation.tuning`` rewrites cpp/src/auto/tuned.hpp and a table of docs/accuracy.md.
"""

import sys

import numpy as np
import pandas as pd

from validation import corpus, pages
from validation.tuning import pool, search, trials

SEED = 0
POOL_SIZE = 110
FOLDS = 3
IMPORTANCE = {"shares": 1, "roots": 0.35, "total": 0.35}
HEADER = pages.ROOT / "cpp" / "src" / "auto" / "tuned.hpp"

DESIGNS = {
    "New priors and weights (in use)": search.reweigh,
    f"Also new members, 20 of {POOL_SIZE}": search.choose_members,
}


def header_text(parameters: search.Parameters) -> str:
    priors = "".join(f"    {prior:.2f},\n" for prior in parameters["log_priors"])
    constants = "".join(
        f"inline constexpr double k{name.title().replace('_', '')} = {parameters[name]:.3f};\n"
        for name in search.RELEASED_CONSTANTS
    )
    return (
        "// Written by `make tune` (validation/tuning). weights.cpp says what each constant does.\n"
        "#pragma once\n\n#include <array>\n\nnamespace spherecast::detail {\n\n"
        f"{constants}\n/// In the order of candidates.cpp.\n// clang-format off\n"
        f"inline constexpr std::array kLogPriors{{\n{priors}}};\n// clang-format on\n\n"
        "}  // namespace spherecast::detail\n"
    )


def main() -> str | None:
    if corpus.folder() is None:
        return corpus.ABSENT
    series = list(trials.all_series())
    tried = trials.trials_of(series, pool.pool(POOL_SIZE, SEED))
    tasks = np.array([each.task for each in series])
    importance = np.array([IMPORTANCE[task] for task in tasks], float)
    sources = pd.factorize(pd.Series([each.source for each in series]))[0]
    folds = np.random.default_rng(SEED).permutation(sources.max() + 1)[sources] % FOLDS

    def errors(members: np.ndarray, parameters: search.Parameters) -> np.ndarray:
        return np.asarray(
            search.errors(parameters, search.with_members(tried, members), len(series))
        )

    released, rows = errors(*search.released()), []
    for name, design in DESIGNS.items():
        by_fold = [errors(*design(tried, importance * (folds != fold))) for fold in range(FOLDS)]
        ratios = np.choose(folds, by_fold) / released
        rows.append(
            [name, *(f"{corpus.geometric_mean(ratios[tasks == t]):.3f}" for t in IMPORTANCE)]
        )
    header = ["Search", "Points", "Roots of amounts", "Log totals"]
    pages.write_section("accuracy.md", "tuning", pages.table(header, rows))
    HEADER.write_text(header_text(search.reweigh(tried, importance)[1]), "utf-8")
    return None


if __name__ == "__main__":
    sys.exit(main())
