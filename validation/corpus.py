"""The corpus of real tables under SPHERECAST_DATA, and the protocol by which it is scored."""

import os
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import pandas as pd

import spherecast as sc
from validation import real_series

HORIZONS = {"annual": 5, "quarterly": 8, "monthly": 12, "weekly": 13, "daily": 14, "hourly": 24}
ORIGINS = 8
DENSE_ORIGINS = 24
FIRST_ORIGIN = 0.6

ABSENT = "SPHERECAST_DATA does not name a folder that holds corpus/ (see docs/accuracy.md)"

Score = TypeVar("Score")


def folder() -> Path | None:
    data = real_series.data_folder()
    return data / "corpus" if data and (data / "corpus" / "index.csv").exists() else None


def _read(name: str, **options: Any) -> pd.DataFrame:
    corpus = folder()
    if corpus is None:
        raise FileNotFoundError(ABSENT)
    return pd.read_csv(corpus / name, **options)


@dataclass(frozen=True)
class Table:
    name: str
    kind: str
    frequency: str
    country: str | None
    is_amounts: bool
    has_predictors: bool
    publisher: str
    period: int

    @property
    def horizon(self) -> int:
        return HORIZONS[self.frequency]

    @property
    def group(self) -> str:
        """The class of data that it is reported in."""
        if self.kind == "angle":
            return "directions"
        if self.frequency in ("annual", "quarterly"):
            return "annual"
        return "profiles" if self.kind == "density" else self.frequency

    def data(self) -> pd.DataFrame:
        frame = _read(f"{self.name}.csv", index_col="date", parse_dates=True)
        return frame[["degrees"]] if self.kind == "angle" else frame

    def predictors(self) -> pd.DataFrame:
        """With blanks filled, since a forecast needs every future value."""
        return _read(f"{self.name}.x.csv", index_col="date", parse_dates=True).ffill().bfill()

    def splits(
        self, count: int = ORIGINS, first: float = FIRST_ORIGIN
    ) -> Iterator[tuple[pd.DataFrame, pd.DataFrame]]:
        """The training rows, the last of which has no blank, and the outcomes."""
        data = self.data()
        for length in np.linspace(first * len(data), len(data) - self.horizon, count).astype(int):
            end = int(length)
            while data.iloc[end - 1].isna().any():
                end -= 1
            yield data.iloc[:end], data.iloc[end : end + self.horizon]

    def fit(self, train: pd.DataFrame, **known: Any) -> sc.Fit:
        return sc.Auto().fit(train, self.kind, columns=list(train.columns), **known)

    def distances(self, forecast: pd.DataFrame, outcome: pd.DataFrame) -> np.ndarray:
        """In radians; NaN where the outcome has a blank."""
        if self.kind == "angle":
            turn = np.radians(forecast.to_numpy(float) - outcome.to_numpy(float))[:, 0]
            return np.abs(np.angle(np.exp(1j * turn)))
        with np.errstate(invalid="ignore"):
            chords = real_series.root_shares(forecast) - real_series.root_shares(outcome)
        return np.asarray(2 * np.arcsin(np.linalg.norm(chords, axis=1) / 2))


@cache
def tables() -> dict[str, Table]:
    return {
        row.name: Table(
            row.name,
            row.kind,
            row.frequency,
            row.country or None,
            bool(row.is_amounts),
            bool(row.predictors),
            row.publisher,
            int(row.period),
        )
        for row in _read("index.csv", keep_default_na=False).itertuples()
    }


def decile_losses(deciles: Sequence[Any], outcome: pd.DataFrame) -> np.ndarray:
    """Twice each share's pinball loss, averaged over the nine deciles and summed over parts."""
    excess = real_series.root_shares(outcome) ** 2 - np.array(deciles, float)
    levels = np.arange(1, 10)[:, None, None] / 10
    return np.asarray(
        2 * np.maximum(levels * excess, (levels - 1) * excess).mean(axis=0).sum(axis=1)
    )


def recorded(task: str) -> pd.DataFrame:
    """The errors in scores.csv: a row for each table of `task`, and a column for each method."""
    scores = _read("scores.csv")
    errors = scores[scores["task"] == task]
    return errors.pivot_table(index="table", columns="method", values="error", sort=False)


def _start_worker() -> None:
    warnings.simplefilter("ignore", sc.SpherecastWarning)
    sc.set_threads(1)


def score_each(score: Callable[[Table], Score], names: Sequence[str]) -> dict[str, Score]:
    """`score` of each named table, on all cores."""
    with ProcessPoolExecutor(os.cpu_count(), initializer=_start_worker) as pool:
        return dict(zip(names, pool.map(score, [tables()[name] for name in names]), strict=True))


def geometric_mean(ratios: Any) -> Any:
    return np.exp(np.log(ratios).mean(axis=0))
