"""How often the 90% region holds the outcome. Rewrites the table of docs/intervals.md."""

import sys
import warnings

import numpy as np
import pandas as pd

import spherecast as sc
from validation import pages, real_series
from validation.accuracy import CASES
from validation.reference import COEFFICIENTS

MODELS = {m.__name__: m() for m in (sc.Auto, sc.TPSAR, sc.SAR, sc.DSAR, sc.SeasonalNaive)}
SIZES = [(120, 7), (300, 7), (120, 48)]
REPLICATES = 300
HORIZON = 12


def simulated(lengths: range, dimension: int) -> pd.Series:
    covered = {name: [] for name in MODELS}
    for seed in range(REPLICATES):
        coefficients = COEFFICIENTS[seed % len(COEFFICIENTS)]
        length = lengths[seed // len(COEFFICIENTS) % len(lengths)]
        points = sc.simulate(length + HORIZON, dimension, coefficients=coefficients, seed=seed)
        scores = sc.backtest(MODELS, points, HORIZON, level=90, origins=1)
        for name, rows in scores.groupby("model"):
            covered[name].append(rows["coverage_90"].mean())
    return pd.Series({name: np.mean(values) for name, values in covered.items()})


def real() -> pd.Series:
    scores = [
        sc.backtest(MODELS, real_series.load(name), case.horizon, real_series.KINDS[name], level=90)
        for name, case in CASES.items()
    ]
    return pd.concat(scores).groupby("model")["coverage_90"].mean()[list(MODELS)]


def main() -> int:
    if real_series.data_folder() is None:
        sys.exit(real_series.ABSENT)
    warnings.simplefilter("ignore", sc.SpherecastWarning)
    rows = [(f"Simulation, {t} x {d}", simulated(range(t, t + 1), d), 0.87, 0.93) for t, d in SIZES]
    # One length starts every forecast at one phase of the season; these take each in turn.
    rows.append(("Simulation, 114 to 125 x 48", simulated(range(114, 126), 48), 0.87, 0.93))
    rows.append((f"{len(CASES)} real series, pooled", real(), 0.85, 0.95))
    cells = [
        [label, f"{low:.0%} to {high:.0%}"]
        + [f"{value:.1%}" if low <= value <= high else f"**{value:.1%}**" for value in values]
        for label, values, low, high in rows
    ]
    pages.write_section("intervals.md", "coverage", pages.table(["Data", "Target", *MODELS], cells))
    return int(not all(values.between(low, high).all() for _, values, low, high in rows))


if __name__ == "__main__":
    sys.exit(main())
