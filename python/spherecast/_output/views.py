"""What pictures and sentences are made from: pandas frames in the user's units, and numbers."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from spherecast._base.arguments import Floats
from spherecast._output.dates import Dates
from spherecast._output.units import Units

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Ahead:
    """Forecasts and their bounds."""

    units: Units
    dates: Dates
    mean: pd.DataFrame
    lower: Mapping[float, pd.DataFrame]
    upper: Mapping[float, pd.DataFrame]

    @property
    def horizon(self) -> int:
        return len(self.mean)

    @property
    def levels(self) -> tuple[float, ...]:
        return tuple(self.lower)


@dataclass(frozen=True)
class ForecastView(Ahead):
    """The same after their history. Of amounts, the last column is the total."""

    model: str
    periods: tuple[float, ...]
    history: pd.DataFrame


@dataclass(frozen=True)
class BreakView:
    """The d values of the level without the break and with it, at the first row after it."""

    row: int
    before: Floats
    after: Floats


@dataclass(frozen=True)
class DecompositionView:
    """The components after `trend` are T x d changes, as `Units.difference` gives them."""

    units: Units
    dates: Dates
    observed: pd.DataFrame
    trend: pd.DataFrame
    centre: Floats  # The d values that those change.
    seasons: Mapping[float, Floats]
    regression: Floats | None
    resid: Floats
    breaks: tuple[BreakView, ...]


@dataclass(frozen=True)
class DiagnosticsView:
    units: Units
    trend_strength: float
    season_strength: float
    autocorrelation: Floats
    threshold: Floats
    p_value: float | None
    index: pd.Index
    misses: Floats  # Of each row, the largest difference of a column from trend and season.
    unusual: Mapping[int, str]  # By row, in words.
