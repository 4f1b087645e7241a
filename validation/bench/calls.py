"""The calls that people make, beside the fastest peer and beside each other."""

from collections.abc import Iterator
from functools import partial
from importlib.util import find_spec
from itertools import starmap
from typing import Any

import numpy as np
import pandas as pd

import spherecast as sc
from validation import corpus
from validation.bench import machine, many_series
from validation.bench.timing import Benchmarks, Comparison, agreeing_shares, medians

HORIZON = 12
PREDICTORS = 5
PROFILES = "gb_demand_profile"
PLAIN = "the plain forecast"


def real_table(name: str) -> pd.DataFrame | None:
    """A table of the corpus, or None without that."""
    if (folder := corpus.folder()) is None:
        return None
    return pd.read_csv(folder / f"{name}.csv", index_col="date", parse_dates=True)


def daily_amounts(rows: int = 2800, columns: int = 8) -> pd.DataFrame:
    """Counts with a week, a year, a wandering level and noise."""
    random, days = np.random.default_rng(0), np.arange(rows)[:, None]
    week = random.normal(0, 0.1, (7, columns))[days[:, 0] % 7]
    year = 0.2 * np.sin(2 * np.pi * (days / 365.25 + random.random(columns)))
    level = random.normal(8, 0.7, columns) + random.normal(0, 0.01, (rows, columns)).cumsum(axis=0)
    amounts = np.exp(level + week + year + random.normal(0, 0.05, (rows, columns))).round()
    dates = pd.date_range("2018-01-01", periods=rows, name="date")
    return pd.DataFrame(amounts, dates).add_prefix("part_")


def label(name: str, frame: pd.DataFrame | None) -> str:
    return f"{name} (absent)" if frame is None else "{}, {:,} x {}".format(name, *frame.shape)


def tables(result: Any) -> list[Any]:
    """All that a user reads of a forecast, since its tables are made on first use."""
    return [result.mean, result.lower[95], result.upper[95]]


def forecast(frame: pd.DataFrame, **known: Any) -> pd.DataFrame:
    return tables(sc.forecast(frame, HORIZON, level=95, **known))[0]


def naive_forecast(frame: pd.DataFrame, period: int) -> pd.DataFrame:
    """With next to no arithmetic, so it shows the cost of reading a frame and labelling results."""
    return tables(sc.SeasonalNaive(period).fit(frame).forecast(HORIZON, 95))[0]


def beside_augurs(
    name: str, frame: pd.DataFrame | None, period: int, target: float | None
) -> Comparison:
    """The peer is given its columns ready: as shares, in arrays, and with blanks filled.

    Without a target, our side is the naive forecast.
    """
    call = "`forecast`" if target else "`SeasonalNaive`, for comparison"
    work, peer = f"{call}, {label(name, frame)}", "augurs on each column"
    if frame is None:
        return Comparison(work, peer, None, None, target)
    ours = partial(forecast, frame) if target else partial(naive_forecast, frame, period)
    if find_spec("augurs") is None:
        return Comparison(work, peer, medians(ours)[0], None, target)
    from augurs import MSTL

    amounts = frame.interpolate(limit_direction="both").to_numpy(float)
    columns = np.ascontiguousarray(amounts.T / amounts.sum(axis=1))

    def theirs() -> np.ndarray:
        found = []
        for column in columns:
            model = MSTL.ets([period])
            model.fit(column)
            ahead = model.predict(HORIZON, 0.95)
            found.append([ahead.point(), ahead.lower(), ahead.upper()])
        return np.array(found)[:, 0].T

    remark = agreeing_shares(work, ours(), theirs(), typical=True) if target else ""
    return Comparison(work, peer, *medians(ours, theirs), target, remark)


def update(name: str, frame: pd.DataFrame | None) -> Comparison:
    work, peer = f"`update` with one row and forecast, {label(name, frame)}", "our own refit"
    if frame is None:
        return Comparison(work, peer, None, None, 15)
    fit, row = sc.Auto().fit(frame[:-1]), frame[-1:]
    fit.forecast(HORIZON, 95)  # as on the day before

    def ours() -> pd.DataFrame:
        return tables(fit.update(row).forecast(HORIZON, 95))[0]

    refit = partial(forecast, frame)
    return Comparison(work, peer, *medians(ours, refit), 15, agreeing_shares(work, ours(), refit()))


def with_predictors(name: str, frame: pd.DataFrame) -> Comparison:
    """The amounts are made to depend on the predictors, so that none is idle."""
    random = np.random.default_rng(0)
    dates = frame.index.append(forecast(frame).index)
    predictors = pd.DataFrame(random.normal(size=(len(dates), PREDICTORS)), dates).add_prefix("x")
    effects = random.normal(0, 0.02, (PREDICTORS, frame.shape[1]))
    plain = partial(forecast, frame * np.exp(predictors[:-HORIZON].to_numpy() @ effects))
    ours = partial(plain, predictors=predictors, holidays="US")
    work = f"{PREDICTORS} predictors and holidays, {label(name, frame)}"
    remark = agreeing_shares(work, ours(), plain())
    return Comparison(work, PLAIN, *medians(ours, plain), 0.5, remark)


def with_amounts(name: str, frame: pd.DataFrame) -> Comparison:
    def ours() -> pd.DataFrame:
        result = sc.forecast(frame, HORIZON, level=95)
        tables(result.total)
        return tables(result.amounts)[0]

    work, plain = f"Amounts, {label(name, frame)}", partial(forecast, frame)
    remark = agreeing_shares(work, ours(), plain())
    return Comparison(work, PLAIN, *medians(ours, plain), 0.5, remark)


def portable_kernels() -> Iterator[Comparison]:
    name, frame = "us_energy", sc.datasets.us_energy()
    # Rounding moves a forecast further than a trend, since it passes through a search.
    for what, work, tolerance in [
        (machine.TREND, machine.trend(), 1e-12),
        (f"`forecast`, {label(name, frame)}", lambda: np.sqrt(forecast(frame).to_numpy()), 1e-6),
    ]:
        yield machine.between_kernels(
            f"{what}, portable kernels", work, "portable", "avx2", 0.4, tolerance
        )


def forecasts() -> Iterator[Comparison]:
    simulated = pd.DataFrame(sc.simulate().observed ** 2, many_series.MONTHS, many_series.PARTS)
    for name, frame, target in [
        ("simulated shares", simulated, 8),
        ("us_energy", sc.datasets.us_energy(), 15),
    ]:
        yield beside_augurs(name, frame, 12, target)
        yield beside_augurs(name, frame, 12, None)
    yield beside_augurs(PROFILES, real_table(PROFILES), 7, 20)


def amount_tables() -> list[tuple[str, pd.DataFrame]]:
    return [("us_energy", sc.datasets.us_energy()), ("simulated days", daily_amounts())]


BENCHMARKS: Benchmarks = {
    "forecast": forecasts,
    "update": lambda: [update(PROFILES, real_table(PROFILES))],
    "predictors": lambda: starmap(with_predictors, amount_tables()),
    "amounts": lambda: starmap(with_amounts, amount_tables()),
    "portable": portable_kernels,
}
