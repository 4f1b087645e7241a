"""The peers on the corpus: statsforecast's AutoETS and MSTL, fracast and flaircast.

A peer's error on a table is read from the corpus's scores.csv where that has it, unless
SPHERECAST_RUN_PEERS is set. Otherwise the peer is run, and its error is kept under build/accuracy.
"""

import hashlib
import os
import sys
import warnings
from collections.abc import Callable
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from typing import Any

import numpy as np
import pandas as pd

from validation import corpus, pages, real_series
from validation.corpus import Table

CACHE = pages.ROOT / "build" / "accuracy"
LONGEST_ETS_PERIOD = 24
STATSFORECAST_ROWS = 500
DECILES = np.arange(1, 10) / 10

PACKAGES = {
    "ets": "statsforecast",
    "mstl": "statsforecast",
    "fracast": "fracast",
    "flair": "flaircast",
}


def statsforecast_model(name: str, period: int) -> Any:
    from statsforecast import models

    if name == "theta":
        return models.Theta(season_length=period)
    if name == "mstl" and period > 1:
        return models.MSTL(season_length=period)
    return models.AutoETS(season_length=period if period <= LONGEST_ETS_PERIOD else 1)


def cached(label: str, inputs: str, run: Callable[[], float]) -> float:
    """`run`, once for each value of its `inputs`."""
    path = CACHE / f"{label}-{hashlib.sha256(inputs.encode()).hexdigest()[:12]}.txt"
    if not path.exists():
        print(f"Running {label}", file=sys.stderr)
        with warnings.catch_warnings(action="ignore"):  # The peers' numerical chatter.
            error = float(run())
        CACHE.mkdir(parents=True, exist_ok=True)
        path.write_text(repr(error))
    return float(path.read_text())


def errors(task: str) -> pd.DataFrame:
    """As `corpus.recorded`, with every peer that is recorded or installed."""
    found = corpus.recorded(task)
    for peer, package in PACKAGES.items():
        if peer in found and not os.environ.get("SPHERECAST_RUN_PEERS"):
            continue
        try:
            found[peer] = [error(peer, task, corpus.tables()[name]) for name in found.index]
        except PackageNotFoundError:
            print(f"{package} is not installed, so it is not run", file=sys.stderr)
    return found


def error(peer: str, task: str, table: Table) -> float:
    inputs = f"{version(PACKAGES[peer])} {table} {table.data().to_csv()}"
    return cached(f"{table.name}-{peer}-{task}", inputs, lambda: _error(peer, task, table))


def _error(peer: str, task: str, table: Table) -> float:
    losses = []
    for number, (_, outcome) in enumerate(table.splits()):
        deciles = np.array(_deciles(peer, table, number, task == "amounts"))
        middle = deciles[len(DECILES) // 2]
        if task == "amounts":
            losses.append(np.abs(middle.clip(0) - outcome.to_numpy()).sum(axis=1))
        elif task == "deciles":
            losses.append(corpus.decile_losses(deciles.clip(0, 1) ** 2, outcome))
        elif table.kind == "angle":
            degrees = np.degrees(np.arctan2(middle[:, 1], middle[:, 0]))
            losses.append(table.distances(pd.DataFrame(degrees), outcome))
        else:
            losses.append(table.distances(pd.DataFrame(middle.clip(1e-12) ** 2), outcome))
    return float(np.nanmean(losses))


@cache
def _deciles(peer: str, table: Table, split: int, amounts: bool) -> np.ndarray:
    """9 x horizon x columns: of the amounts, their root shares, or an angle's cosine and sine."""
    train = list(table.splits())[split][0]
    if amounts:
        values = train.to_numpy(float)
    elif table.kind == "angle":
        angles = np.radians(train.to_numpy(float))
        values = np.hstack([np.cos(angles), np.sin(angles)])
    else:
        values = real_series.root_shares(train)
    columns = pd.DataFrame(values).interpolate(limit_direction="both").to_numpy().T.copy()
    return np.stack([_column_deciles(peer, table, column) for column in columns], axis=2)


def _column_deciles(peer: str, table: Table, column: np.ndarray) -> np.ndarray:
    if peer == "fracast":
        return _fracast().forecast(column, horizon=table.horizon).reshape(-1, len(DECILES)).T
    if peer == "flair":
        import flaircast

        paths = flaircast.forecast(column, table.horizon, table.frequency[0].upper(), seed=0)
        return np.quantile(paths, DECILES, axis=0)
    rows = max(STATSFORECAST_ROWS, 4 * table.period if peer == "mstl" else 0)
    levels = [20, 40, 60, 80]
    found = statsforecast_model(peer, table.period).forecast(
        column[-rows:], table.horizon, level=levels
    )
    names = [*(f"lo-{n}" for n in reversed(levels)), "mean", *(f"hi-{n}" for n in levels)]
    return np.array([found[name] for name in names])


@cache
def _fracast() -> Any:
    from fracast import FracastModel

    return FracastModel.from_pretrained()
