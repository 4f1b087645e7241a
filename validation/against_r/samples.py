"""The data that both sides are given."""

from dataclasses import dataclass

import numpy as np

from validation import real_series
from validation.reference import unit

# Each with its published bandwidth.
REAL = {
    "electricity": (real_series.electricity, 0.1657616),
    "citibike": (real_series.citibike, 0.3317327),
}


@dataclass(frozen=True)
class Sample:
    name: str
    source: str
    x: np.ndarray
    y: np.ndarray
    bandwidth: float

    @property
    def xout(self) -> np.ndarray:
        """Before the start, the start, the inside, the end, and past the end."""
        first, last = self.x.min(), self.x.max()
        span = last - first
        return np.array([first - span / 20, first, first + 0.43 * span, last, last + span / 20])


def draw_inputs() -> dict[str, dict[str, np.ndarray]]:
    """Noisy curves, as whole-number directions that are short to record and exact to read."""
    rng = np.random.default_rng(2019)

    def draw(rows, d, even):
        u = np.arange(1, rows + 1) / rows if even else rng.uniform(size=rows).round(4)
        start, drift, wave = unit(rng.normal(size=(3, d)))
        curve = start + 0.7 * np.outer(u - 0.5, drift) + 0.2 * np.outer(np.sin(7 * u), wave)
        noisy = curve + rng.normal(scale=0.2 / np.sqrt(d), size=(rows, d))
        # Uneven x is also unsorted, and on another scale.
        return {"x": u if even else (10 * u - 3).round(3), "y": (1000 * noisy).astype(int)}

    inputs = {
        f"d{d}-{'even' if even else 'uneven'}": draw(40, d, even)
        for d in (2, 3, 7, 48)
        for even in (True, False)
    }
    return inputs | {"short": draw(20, 3, even=False), "long": draw(56, 3, even=True)}


def simulated(name: str, inputs: dict) -> Sample:
    x, y = (np.array(inputs[name][part], dtype=float) for part in "xy")
    return Sample(name, "simulated", x, unit(y), 0.25 * np.ptp(x))


def real(name: str) -> list[Sample]:
    """One of the paper's series at times t / T, whole and with rows left out."""
    load, bandwidth = REAL[name]
    y = real_series.root_shares(load())
    rows = len(y)
    whole = Sample(name, name, np.arange(1, rows + 1) / rows, y, bandwidth)
    kept = np.arange(rows) ** 2 % 13 < 4
    x = whole.x[kept]
    # R replaces a bandwidth above a third of the range, and the range is now shorter.
    return [whole, Sample(f"{name}-uneven", name, x, y[kept], 0.25 * np.ptp(x))]
