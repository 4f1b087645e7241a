"""Auto beside its peers on the corpus and on 14 older series, and beside TPSAR in simulation.

``python -m validation.accuracy`` rewrites the tables of docs/accuracy.md, and fails if Auto misses
a target. Arguments name the tasks to run, if not all.
"""

import itertools
import sys
import warnings
from collections.abc import Callable, Iterable, Sequence
from importlib.metadata import version
from importlib.util import find_spec
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import spherecast as sc
from validation import classes, corpus, pages, peers, predictors, real_series, rows
from validation.corpus import geometric_mean
from validation.reference import COEFFICIENTS
from validation.targets import Target, misses

MEAN_TARGET = 0.97
WORST_TARGET = 1.10
SIMULATION_TARGET = 1.05
REPLICATES = 40


class Case(NamedTuple):
    period: int  # Only the peers are told.
    horizon: int


CASES = {
    "us_energy": Case(12, 12),
    "citibike_2019": Case(7, 14),
    "aus_retail_victoria": Case(12, 12),
    "aus_arrivals": Case(4, 8),
    "us_flu_types": Case(52, 13),
    "us_employment_sa": Case(1, 12),
    "bikeshare_hourly": Case(7, 14),
    "aus_pbs_scripts": Case(12, 12),
    "wind_london_hourly": Case(24, 24),
    "us_electricity": Case(12, 12),
    "us_unemployed_industry": Case(12, 12),
    "world_co2_by_fuel_annual": Case(1, 5),
    "nyc_taxi_halfhourly": Case(7, 14),
    "wind_seattle_daily": Case(365, 14),
}
PEERS = {"AutoETS": "ets", "MSTL": "mstl", "Theta": "theta"}


def mean_error(model: Any, name: str) -> float:
    """The mean geodesic error over eight expanding origins."""
    data, kind = real_series.load(name), real_series.KINDS[name]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Notes on fallbacks, and the peers' numerical chatter.
        return float(sc.backtest(model, data, CASES[name].horizon, kind, origins=8)["error"].mean())


def by_coordinate(model: Any, kind: str) -> Callable[[pd.DataFrame, int], np.ndarray]:
    """A forecaster that gives `model` each square-root share, or an angle's cosine and sine."""

    def forecast(train: pd.DataFrame, horizon: int) -> np.ndarray:
        def extend(columns: Iterable[np.ndarray]) -> list[np.ndarray]:
            return [model.forecast(np.ascontiguousarray(y), horizon)["mean"] for y in columns]

        if kind == "angle":
            angles = np.radians(train.to_numpy(float)[:, 0])
            cosine, sine = extend([np.cos(angles), np.sin(angles)])
            return np.degrees(np.arctan2(sine, cosine))[:, None] % 360
        return np.maximum(np.column_stack(extend(real_series.root_shares(train).T)), 0) ** 2

    return forecast


def peer_error(peer: str, name: str) -> float:
    period, horizon = CASES[name]
    model = by_coordinate(peers.statsforecast_model(PEERS[peer], period), real_series.KINDS[name])
    inputs = f"{version('statsforecast')} {period} {horizon} {real_series.load(name).to_csv()}"
    return peers.cached(f"{name}-{peer}", inputs, lambda: mean_error(model, name))


def real_errors() -> pd.DataFrame:
    """A row for each series and a column for each model."""
    errors = {
        name: {"Auto": mean_error(sc.Auto(), name), "TPSAR": mean_error(sc.TPSAR(), name)}
        | {peer: peer_error(peer, name) for peer in PEERS}
        for name in CASES
    }
    return pd.DataFrame(errors).T


def simulation_ratios(
    length: int, dimension: int, coefficients: Sequence[float], replicates: int = REPLICATES
) -> np.ndarray:
    """Auto's mean error over that of TPSAR with the true period: one step ahead, and overall."""
    horizon = length // 10
    models = {"Auto": sc.Auto(), "TPSAR": sc.TPSAR(period=12)}
    totals = {name: np.zeros(2) for name in models}
    for seed in range(replicates):
        points = sc.simulate(length, dimension, coefficients=coefficients, seed=seed).observed
        for name, model in models.items():
            mean = model.fit(points[:-horizon], "sphere").forecast(horizon).mean
            errors = sc.sphere.distance(mean, points[-horizon:])
            totals[name] += errors[0], errors.mean()
    return totals["Auto"] / totals["TPSAR"]


def real_table(errors: pd.DataFrame) -> str:
    ratios = errors.div(errors["AutoETS"], axis=0)
    cells = [
        [
            str(name),
            *(f"**{e:.4g}**" if e == row.min() else f"{e:.4g}" for e in row),
            f"{ratios.loc[name, 'Auto']:.3f}",
        ]
        for name, row in errors.iterrows()
    ]
    means = [f"{mean:.3f}" for mean in geometric_mean(ratios)]
    cells.append(["Geometric mean over AutoETS", *means, means[0]])
    return pages.table(["Series", *errors.columns, "Auto / AutoETS"], cells)


def real_targets() -> list[Target]:
    errors = real_errors()
    versions = f"The peers are those of statsforecast {version('statsforecast')}."
    pages.write_section("accuracy.md", "real", f"{real_table(errors)}\n\n{versions}")
    ratios = errors["Auto"] / errors["AutoETS"]
    return [
        Target("the geometric mean over AutoETS", geometric_mean(ratios), most=MEAN_TARGET),
        *(Target(f"{name} over AutoETS", r, most=WORST_TARGET) for name, r in ratios.items()),
    ]


def simulation_targets() -> list[Target]:
    simulated = {
        (length, dimension): [simulation_ratios(length, dimension, ar) for ar in COEFFICIENTS]
        for length, dimension in itertools.product([120, 300, 600], [7, 48])
    }
    cells = [
        [f"{length} x {dimension}", *(f"{overall:.3f} ({one:.3f})" for one, overall in row)]
        for (length, dimension), row in simulated.items()
    ]
    header = ["T x d", *(f"AR({len(ar)})" for ar in COEFFICIENTS)]
    pages.write_section("accuracy.md", "simulation", pages.table(header, cells))
    worst = max(ratios[1] for row in simulated.values() for ratios in row)
    return [Target("the simulation over TPSAR", worst, most=SIMULATION_TARGET)]


TASKS = {
    "classes": classes.targets,
    "real": real_targets,
    "simulation": simulation_targets,
    "predictors": predictors.dense_targets,
    "holidays": predictors.holiday_targets,
    "useless": predictors.useless_targets,
    "amounts": rows.amounts_targets,
    "takeover": rows.takeover_targets,
    "polls": rows.polls_targets,
}


def main(tasks: Sequence[str]) -> str | None:
    if unknown := [task for task in tasks if task not in TASKS]:
        return f"There is no task {unknown[0]!r}; choose from {', '.join(TASKS)}"
    if real_series.data_folder() is None:
        return real_series.ABSENT
    if corpus.folder() is None and set(tasks) - {"real", "simulation"}:
        return corpus.ABSENT
    if "real" in tasks and find_spec("statsforecast") is None:
        return "The peers are missing: pip install statsforecast"
    return misses([target for task in tasks for target in TASKS[task]()])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or list(TASKS)))
