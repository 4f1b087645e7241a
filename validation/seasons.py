"""How often period="auto" is right: ``python -m validation.seasons`` fills docs/seasons.md."""

import warnings
from collections.abc import Callable
from functools import partial
from itertools import product

import numpy as np

import spherecast as sc
from validation import pages, real_series
from validation.reference import COEFFICIENTS

Draw = Callable[[int], np.ndarray]
"""A seed gives a series of unit vectors."""

LENGTH = 120


def periods(data: object, kind: str = "sphere") -> tuple[float, ...]:
    with warnings.catch_warnings():
        # Notes on the trend of widely spread data say nothing about the periods.
        warnings.simplefilter("ignore")
        return sc.decompose(data, kind=kind).periods


def rate(draw: Draw, expected: tuple[float, ...], runs: int) -> float:
    """The share of `runs` seeds that give exactly the `expected` periods."""
    return sum(periods(draw(seed)) == expected for seed in range(runs)) / runs


def simulated(seed: int, **options: object) -> np.ndarray:
    return sc.simulate(seed=seed, **options).observed


def _autoregression(rng: np.random.Generator, axes: int, *coefficients: float) -> np.ndarray:
    values = rng.normal(size=(2 * LENGTH, axes))
    for t in range(len(coefficients), len(values)):
        values[t] += sum(c * values[t - lag] for lag, c in enumerate(coefficients, 1))
    return values[LENGTH:]


def _curve(rng: np.random.Generator, axes: int) -> np.ndarray:
    u = np.linspace(0, 1, LENGTH)
    shapes = np.column_stack([np.sin(2 * np.pi * (u + rng.random())), u**2])
    return _autoregression(rng, axes, 0.5) + 8 * shapes @ rng.normal(size=(2, axes))


def _level_break(rng: np.random.Generator, axes: int) -> np.ndarray:
    values = _autoregression(rng, axes, 0.5)
    values[rng.integers(LENGTH) :] += 10 * rng.normal(size=axes)
    return values


def _outliers(rng: np.random.Generator, axes: int) -> np.ndarray:
    values = _autoregression(rng, axes, 0.5)
    values[rng.integers(LENGTH, size=4)] += 10 * rng.normal(size=(4, axes))
    return values


def _one_direction(rng: np.random.Generator, axes: int) -> np.ndarray:
    loud = _autoregression(rng, 1, 0.8) * rng.normal(size=axes)
    return loud + 0.2 * _autoregression(rng, axes, 0.3)


def _gaps(rng: np.random.Generator, axes: int) -> np.ndarray:
    values = _autoregression(rng, axes, 0.5)
    values[rng.choice(np.arange(1, LENGTH - 1), 2 * LENGTH // 5, replace=False)] = np.nan
    return values


NOISES: dict[str, Callable[[np.random.Generator, int], np.ndarray]] = {
    "white": _autoregression,
    "AR (0.9)": lambda rng, axes: _autoregression(rng, axes, 0.9),
    "AR (1, -0.5), a broad hump": lambda rng, axes: _autoregression(rng, axes, 1, -0.5),
    "AR (1.3, -0.7), a sharp hump": lambda rng, axes: _autoregression(rng, axes, 1.3, -0.7),
    "random walk": lambda rng, axes: _autoregression(rng, axes, 1),
    "curved trend": _curve,
    "level break": _level_break,
    "four outliers": _outliers,
    "loud in one direction": _one_direction,
    "40% gaps": _gaps,
}


def seasonless(noise: str, dimension: int, seed: int) -> np.ndarray:
    """One of `NOISES`, at a root mean square of 0.2 rad about its mean."""
    values = NOISES[noise](np.random.default_rng(seed), dimension - 1)
    values -= np.nanmean(values, axis=0)
    values *= 0.2 / np.sqrt(np.nanmean(np.sum(values**2, axis=1)))
    points = np.column_stack([values, np.ones(LENGTH)])
    return points / np.linalg.norm(points, axis=1, keepdims=True)


def _percent(share: float) -> str:
    return f"{share:.1%}"


def paper_table(runs: int) -> str:
    rows = []
    for dimension, coefficients in product((7, 48), COEFFICIENTS):
        draw = partial(simulated, dimension=dimension, coefficients=coefficients)
        shares = [rate(partial(draw, amplitude=a), (12,), runs) for a in (0.3, 0.1)]
        shares.append(1 - rate(partial(draw, period=1), (), runs))
        rows.append([str(dimension), ", ".join(map(str, coefficients)), *map(_percent, shares)])
    header = ["d", "AR coefficients", "right at 0.3 rad", "right at 0.1 rad", "false with none"]
    return pages.table(header, rows, text_columns=2)


def noise_table(runs: int) -> str:
    dimensions = (2, 7, 48)
    rows = [
        [noise, *(_percent(1 - rate(partial(seasonless, noise, d), (), runs)) for d in dimensions)]
        for noise in NOISES
    ]
    return pages.table(["noise", *(f"d = {d}" for d in dimensions)], rows)


def cycles_table(runs: int) -> str:
    cycles = (2, 3, 5)
    rows = []
    for period in (7, 12, 52, 288, 365):
        draws = (partial(simulated, length=count * period, period=period) for count in cycles)
        rows.append([str(period), *(_percent(rate(draw, (period,), runs)) for draw in draws)])
    return pages.table(["period", *(f"{count} cycles" for count in cycles)], rows)


def real_table() -> str:
    rows = []
    for name, kind in real_series.KINDS.items():
        frame = real_series.load(name)
        found = (periods(data, kind) for data in (frame, frame.to_numpy()))
        texts = (", ".join(f"{round(p, 2):g}" for p in each) or "none" for each in found)
        rows.append([name, str(len(frame)), *texts])
    return pages.table(["series", "rows", "with dates", "bare array"], rows)


def main() -> None:
    pages.write_section("seasons.md", "paper", paper_table(200))
    pages.write_section("seasons.md", "noise", noise_table(200))
    pages.write_section("seasons.md", "cycles", cycles_table(100))
    if real_series.data_folder() is None:
        print(f"The real series were not run: {real_series.ABSENT}")
    else:
        pages.write_section("seasons.md", "real", real_table())


if __name__ == "__main__":
    main()
