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
BLOCKS = 3  # of origins that share their seasons and directions
ORIGINS = {"shares": 14, "roots": 4, "total": 4}  # in a block
REPLICATES = 24
FIRST_ORIGIN = 0.4
_COARSER = {
    "hourly": {"daily": "D"},
    "daily": {"weekly": "W", "monthly": "MS"},
    "weekly": {"monthly": "MS"},
    "monthly": {"quarterly": "QS", "annual": "YS"},
}
_FEWEST_COARSE_ROWS = 48
_FLAT_SCALE = 1e-3  # makes an angle of an error between plain vectors


class Series(NamedTuple):
    """`task` is a key of ORIGINS. Series from one `source` share a fold."""

    name: str
    source: str
    task: str
    horizon: int
    hints: list[float]
    blocks: list[tuple[np.ndarray, np.ndarray]]  # values, and origins in them

    @property
    def group(self) -> str:
        """What it is reported with."""
        if self.task != "shares":
            return "amounts"
        if self.source.startswith("simulation"):
            return "simulation"
        if self.name in corpus.tables():
            return "corpus"
        return "older" if self.name in CASES else "coarser"


class Trials(NamedTuple):
    """For n origins and m members. A cell is one of the directions, or the rest."""

    series: np.ndarray  # n: positions among the series
    losses: np.ndarray  # n x m x leads x cells
    sample_sizes: np.ndarray  # n x leads
    steps: np.ndarray  # n x STEPS, and 0 where the outcome is unknown
    errors: np.ndarray  # n x m x STEPS x (DIRECTIONS + REST)
    outcomes: np.ndarray  # n x STEPS x (DIRECTIONS + REST)
    is_tried: np.ndarray  # n x m: not if a member needs a faint season, and there is none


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
            yield from _coarser(table)
    for name, case in CASES.items():
        yield from _views(name, name, real_series.load(name), real_series.KINDS[name], case.horizon)
    for rows, dimension in ((120, 7), (120, 48), (300, 7), (600, 7)):
        horizon = rows // 10
        blocks = [
            (
                sc.simulate(
                    rows, dimension, coefficients=COEFFICIENTS[i % 3], seed=1000 + i
                ).observed,
                np.array([rows - horizon]),
            )
            for i in range(REPLICATES)
        ]
        name = f"simulation {rows} x {dimension}"
        yield Series(name, f"simulation {rows}", "shares", horizon, [], blocks)


def trials_of(series: Sequence[Series], members: Sequence[Member]) -> Trials:
    with ProcessPoolExecutor(os.cpu_count()) as pool:
        found = pool.map(partial(_trials, members=members), series)
        rows = [(number, *trial) for number, own in enumerate(found) for trial in own]
    return Trials(*(np.array(column) for column in zip(*rows, strict=True)))


def _coarser(table: corpus.Table) -> Iterator[Series]:
    """The table's means over longer steps, since the corpus is short of weeks, months and years."""
    for frequency, rule in _COARSER.get(table.frequency, {}).items():
        data = table.data().resample(rule).mean().iloc[1:-1]
        if table.kind == "composition" and len(data.dropna()) >= _FEWEST_COARSE_ROWS:
            name, horizon = f"{table.name}, {frequency}", corpus.HORIZONS[frequency]
            yield from _views(name, table.publisher, data, table.kind, horizon)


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
        count = BLOCKS * ORIGINS[task]
        origins = np.linspace(FIRST_ORIGIN * len(values), len(values) - horizon, count).astype(int)
        blocks = [
            (values[: own[-1] + horizon], np.unique(own)) for own in np.split(origins, BLOCKS)
        ]
        yield Series(name, source, task, horizon, hints, blocks)


def _trials(series: Series, members: Sequence[Member]) -> list[tuple[np.ndarray | float, ...]]:
    options = _core.AutoOptions(period_of("auto"), search_of(None, series.hints))
    cores, flat, found = [member.core for member in members], series.task != "shares", []
    steps = 1 + ((np.arange(STEPS) + 0.5) * series.horizon / STEPS).astype(int)
    for values, origins in series.blocks:
        snapshots, directions, has_faint = _core.try_members(
            values, flat, options, cores, origins, steps
        )
        count = len(directions)
        is_tried = np.array([has_faint or not member.faint for member in members])
        for origin, (losses, sizes, forecasts) in zip(origins, snapshots, strict=True):
            outcomes = values[origin - 1 + steps]
            known = ~np.isnan(outcomes[:, 0])
            errors = np.nan_to_num(forecasts.reshape(len(members), STEPS, -1) - outcomes)
            errors, outcomes = (
                (_FLAT_SCALE * errors, 0 * errors[0]) if flat else (errors, np.nan_to_num(outcomes))
            )
            losses = losses.reshape(len(members), len(sizes), -1).astype(np.float32)
            losses = np.insert(losses, [count] * (DIRECTIONS - count), 0, axis=-1)
            reduced = _reduced(np.concatenate([errors, outcomes[None]]), directions)
            found.append((losses, sizes[:, 0], steps * known, reduced[:-1], reduced[-1], is_tried))
    return found


def _reduced(vectors: np.ndarray, directions: np.ndarray) -> np.ndarray:
    """Along the `directions`, and then along the principal axes of what is left at each step."""
    along = vectors @ directions.T
    rest = (vectors - along @ directions).transpose(1, 0, 2)
    # The outcome comes last, and is long, so the axes are found from the errors.
    axes = np.linalg.eigh(rest[:, :-1].transpose(0, 2, 1) @ rest[:, :-1])[1][:, :, -REST:]
    left = _padded((rest @ axes).transpose(1, 0, 2), REST)
    return np.concatenate([_padded(along, DIRECTIONS), left], axis=2).astype(np.float32)


def _padded(values: np.ndarray, width: int) -> np.ndarray:
    return np.pad(values, ((0, 0), (0, 0), (0, width - values.shape[2])))
