"""How often breaks are found, rightly and wrongly: ``python -m validation.breaks``."""

from dataclasses import dataclass

import numpy as np

from spherecast import _core
from spherecast._base.settings import DecompositionSettings
from spherecast._base.threads import execution
from validation import pages

RUNS = 200
DEVIATION = 0.004
"""Of the noise in each direction, in radians."""
STEP = 3
"""In deviations of the noise."""
TOLERANCE = 2
"""In rows."""


@dataclass(frozen=True)
class Case:
    """Series of unit vectors. Sizes are in deviations of the noise.

    A step moves every direction by `STEP` in root mean square, or else only `one_direction`. For a
    random walk, the deviation is that of one row's change. A `walk` under the noise moves every
    direction, or only the first `walks`.
    """

    rows: int = 120
    dimension: int = 7
    ar: tuple[float, ...] = ()
    walk: float = 0
    walks: int | None = None
    trend: float = 0
    curve: float = 0
    period: float = 0
    outliers: float = 0
    gaps: float = 0
    heavy_tails: bool = False
    one_direction: bool = False
    steps: int = 1

    def draw(self, seed: int, stepped: bool) -> tuple[np.ndarray, np.ndarray]:
        """A series, and the first observed row after each step."""
        rng, axes = np.random.default_rng(seed), self.dimension - 1
        values = self._noise(rng, axes) + self._signal(rng, axes)
        hit = rng.random(self.rows) < self.outliers
        values[hit] += 10 * rng.normal(size=(hit.sum(), axes))
        values[rng.random(self.rows) < self.gaps] = np.nan
        present = np.flatnonzero(~np.isnan(values[:, 0]))
        places = (np.arange(self.steps) + rng.uniform(0.2, 0.8, self.steps)) / self.steps
        starts = present[(places * len(present)).astype(int)] if stepped else present[:0]
        for start in starts:
            step = rng.normal(size=axes)
            size = STEP if self.one_direction else STEP * np.sqrt(axes)
            values[start:] += size * step / np.linalg.norm(step)
        points = np.column_stack([DEVIATION * values, np.ones(self.rows)])
        return points / np.linalg.norm(points, axis=1, keepdims=True), starts

    def _noise(self, rng: np.random.Generator, axes: int) -> np.ndarray:
        size = (self.rows + 200, axes)
        shocks = rng.standard_t(4, size) / np.sqrt(2) if self.heavy_tails else rng.normal(size=size)
        if self.ar == (1,):
            return np.cumsum(shocks[200:], axis=0)
        gain = 1 / np.fft.fft([1, *(-c for c in self.ar)], len(shocks))
        gain /= np.sqrt(np.mean(np.abs(gain) ** 2))
        noise = np.fft.ifft(gain[:, None] * np.fft.fft(shocks, axis=0), axis=0).real[200:]
        walk = self.walk * np.cumsum(rng.normal(size=noise.shape), axis=0)
        noise[:, : self.walks] += walk[:, : self.walks]
        return noise

    def _signal(self, rng: np.random.Generator, axes: int) -> np.ndarray:
        t = np.arange(self.rows)
        u = t / self.rows
        shapes = [self.trend * u, self.curve * np.sin(2 * np.pi * (u + rng.random()))]
        if self.period:
            shapes += [3 / k * np.cos(2 * np.pi * k * t / self.period + k) for k in (1, 2, 3)]
        return np.column_stack(shapes) @ rng.normal(size=(len(shapes), axes))


CASES = {
    "white noise, 120 x 7": Case(),
    "30 rows": Case(rows=30),
    "60 rows": Case(rows=60),
    "500 rows": Case(rows=500),
    "3,000 rows": Case(rows=3000),
    "d = 2": Case(dimension=2),
    "d = 2, 60 rows": Case(dimension=2, rows=60),
    "d = 2, 3,000 rows": Case(dimension=2, rows=3000),
    "d = 3": Case(dimension=3),
    "d = 48": Case(dimension=48),
    "step in one direction of 6": Case(one_direction=True),
    "the same, with a trend and a season": Case(one_direction=True, trend=10, period=12),
    "the same, with AR (0.5) too": Case(one_direction=True, trend=10, period=12, ar=(0.5,)),
    "the same, 240 rows": Case(rows=240, one_direction=True, trend=10, period=12, ar=(0.5,)),
    "step in one direction of 47": Case(dimension=48, one_direction=True),
    "three steps, 240 rows": Case(rows=240, steps=3),
    "straight trend": Case(trend=20),
    "curved trend": Case(curve=5),
    "curved trend, d = 2": Case(curve=5, dimension=2),
    "season of 12": Case(period=12),
    "season of 12, 48 rows": Case(period=12, rows=48),
    "season of 12, d = 2": Case(period=12, dimension=2),
    "season of 365.25, 1,100 rows": Case(period=365.25, rows=1100),
    "AR (0.5)": Case(ar=(0.5,)),
    "AR (0.5), d = 2": Case(ar=(0.5,), dimension=2),
    "AR (0.9)": Case(ar=(0.9,)),
    "AR (0.9), d = 2": Case(ar=(0.9,), dimension=2),
    "AR (0.9), 1,000 rows": Case(ar=(0.9,), rows=1000),
    "AR (1, -0.5)": Case(ar=(1, -0.5)),
    "random walk": Case(ar=(1,)),
    "random walk, 30 rows": Case(ar=(1,), rows=30),
    "random walk, 1,000 rows": Case(ar=(1,), rows=1000),
    "random walk, d = 2": Case(ar=(1,), dimension=2),
    "random walk, d = 48": Case(ar=(1,), dimension=48),
    "random walk and a season": Case(ar=(1,), period=12),
    "AR (0.5), with a walk in one direction": Case(ar=(0.5,), walk=0.7, walks=1),
    "white noise, with a walk in one direction": Case(walk=0.3, walks=1),
    "white noise on a slow walk": Case(walk=0.3),
    "white noise on a slow walk, d = 2": Case(walk=0.3, dimension=2),
    "3% outliers": Case(outliers=0.03),
    "3% outliers, d = 2": Case(outliers=0.03, dimension=2),
    "heavy tails": Case(heavy_tails=True),
    "30% gaps": Case(gaps=0.3),
    "trend, season, AR, outliers and gaps": Case(
        rows=240, ar=(0.5,), trend=10, curve=3, period=12, outliers=0.02, gaps=0.1
    ),
}


def found_rows(points: np.ndarray) -> list[int]:
    """With the seasons found from the series too."""
    options = DecompositionSettings(estimator="extrinsic").options([])
    return [each.row for each in _core.decompose(points, options, execution()).breaks]


def dated_rate(case: Case, runs: int) -> float:
    """The share of steps that have a break within `TOLERANCE` rows."""
    hits = 0
    for seed in range(runs):
        points, starts = case.draw(seed, stepped=True)
        rows = found_rows(points)
        hits += sum(any(abs(row - start) <= TOLERANCE for row in rows) for start in starts)
    return hits / (runs * case.steps)


def false_rate(case: Case, runs: int) -> float:
    """The share of series without a step that get a break."""
    return sum(bool(found_rows(case.draw(seed, stepped=False)[0])) for seed in range(runs)) / runs


def _cell(rate: float, is_missed: bool) -> str:
    return f"**{rate:.1%}**" if is_missed else f"{rate:.1%}"


def main() -> None:
    rows = []
    for name, case in CASES.items():
        dated, false = dated_rate(case, RUNS), false_rate(case, RUNS)
        rows.append([name, _cell(dated, dated < 0.9), _cell(false, false > 0.05)])
    pages.write_section("breaks.md", "rates", pages.table(["series", "dated", "false"], rows))


if __name__ == "__main__":
    main()
