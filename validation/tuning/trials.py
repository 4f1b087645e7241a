"""Every member's validation losses and later errors, at many origins of many series."""

import os
import warnings
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

import spherecast as sc
from spherecast import _core
from spherecast._base.settings import period_of, search_of
from spherecast._time.timeline import Timeline
from validation import corpus, real_series
from validation.accuracy import CASES
from validation.reference import COEFFICIENTS
from validation.tuning.pool import Member

DIRECTIONS = 6
REST = 3  # coordinates that stand for all other directions
STEPS = 5  # scored, of each horizon
ORIGINS = {"shares": 12, "roots": 5, "total": 7}
_FLAT_SCALE = 1e-3  # makes an angle of an error between plain vectors


class Series(NamedTuple):
    """`task` is a key of ORIGINS. Series from one `source` share a fold."""

    name: str
    source: str
    task: str
    horizon: int
    hints: list[float]
    replicates: list[np.ndarray]


class Trials(NamedTuple):
    """For n origins and m members. A cell is one of the directions, or the rest."""

    series: np.ndarray  # n: positions among the series
    losses: np.ndarray  # n x m x leads x cells
    sample_sizes: np.ndarray  # n x leads
    steps: np.ndarray  # n x STEPS, and 0 where the outcome is unknown
    errors: np.ndarray  # n x m x STEPS x (DIRECTIONS + REST)
    outcomes: np.ndarray  # n x STEPS x (DIRECTIONS + REST)
    seasonal: np.ndarray  # n
    rows: np.ndarray  # n


def all_series() -> Iterator[Series]:
    for table in corpus.tables().values():
        if table.kind != "polls":
            yield from _views(
                table.name,
                table.publisher,
                table.data(),
                table.kind,
                table.horizon,
                table.is_amounts,
            )
    for name, case in CASES.items():
        yield from _views(name, name, real_series.load(name), real_series.KINDS[name], case.horizon)
    for rows, dimension in ((120, 7), (120, 48), (300, 7), (600, 7)):
        replicates = [
            sc.simulate(
                rows, dimension, coefficients=COEFFICIENTS[seed % 3], seed=1000 + seed
            ).observed
            for seed in range(ORIGINS["shares"])
        ]
        yield Series(
            f"simulation {rows} x {dimension}",
            f"simulation {rows}",
            "shares",
            rows // 10,
            [],
            replicates,
        )


def trials_of(series: Sequence[Series], members: Sequence[Member]) -> Trials:
    with ProcessPoolExecutor(os.cpu_count()) as pool:
        found = pool.map(partial(_trials, members=members), series)
        rows = [(number, *trial) for number, own in enumerate(found) for trial in own]
    return Trials(*(np.array(column) for column in zip(*rows, strict=True)))


def _views(
    name: str, source: str, data: pd.DataFrame, kind: str, horizon: int, amounts: bool = False
) -> Iterator[Series]:
    """What Auto's members are run on: the points, and for amounts their roots and log total."""
    with warnings.catch_warnings(action="ignore"):
        fit = sc.SeasonalNaive(1).fit(data, kind, columns=list(data.columns))
    points = fit.on_sphere().observed
    views = {"shares": points.to_numpy()}
    if amounts:
        totals = data.sum(axis=1, skipna=False).reindex(points.index).to_numpy()[:, None]
        totals = np.where(
            np.isnan(views["shares"][:, :1]), np.nan, totals / np.nanmean(totals[-50:])
        )
        views |= {"roots": views["shares"] * np.sqrt(totals), "total": np.log(totals + 0.01)}
    hints = list(Timeline.infer(points.index)[0].season_hints)
    for task, values in views.items():
        ends = np.linspace(0.5 * len(values) + horizon, len(values), ORIGINS[task]).astype(int)
        yield Series(name, source, task, horizon, hints, [values[:end] for end in ends])


def _trials(series: Series, members: Sequence[Member]) -> list[tuple[np.ndarray | float, ...]]:
    options = _core.AutoOptions(period_of("auto"), search_of(None, series.hints))
    cores, flat, found = [member.core for member in members], series.task != "shares", []
    steps = ((np.arange(STEPS) + 0.5) * series.horizon / STEPS).astype(int)
    for values in series.replicates:
        train, outcomes = values[: -series.horizon], values[-series.horizon :][steps]
        losses, sizes, directions, forecasts, seasonal = _core.try_members(
            train, flat, options, cores, series.horizon
        )
        known, count = ~np.isnan(outcomes[:, 0]), len(directions)
        errors = np.nan_to_num(np.array(forecasts)[:, steps] - outcomes)
        errors, outcomes = (
            (_FLAT_SCALE * errors, 0 * errors[0]) if flat else (errors, np.nan_to_num(outcomes))
        )
        losses = np.insert(np.array(losses), [count] * (DIRECTIONS - count), 0, axis=2)
        reduced = _reduced(np.concatenate([errors, outcomes[None]]), directions).astype(np.float32)
        found.append(
            (losses, sizes, (steps + 1) * known, reduced[:-1], reduced[-1], seasonal, len(train))
        )
    return found


def _reduced(vectors: np.ndarray, directions: np.ndarray) -> np.ndarray:
    """Along the `directions`, and then along the principal axes of what is left at each step."""
    along = vectors @ directions.T
    rest = (vectors - along @ directions).transpose(1, 0, 2)
    # The outcome comes last, and is long, so the axes are found from the errors.
    axes = np.linalg.svd(rest[:, :-1], full_matrices=False)[2][:, :REST]
    left = (rest @ axes.transpose(0, 2, 1)).transpose(1, 0, 2)
    return np.concatenate([_padded(along, DIRECTIONS), _padded(left, REST)], axis=2)


def _padded(values: np.ndarray, width: int) -> np.ndarray:
    return np.pad(values, ((0, 0), (0, 0), (0, width - values.shape[2])))
