"""What each picture is drawn from: pandas frames in the user's units, and plain numbers."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from spherecast._base.arguments import Floats
from spherecast._tables.embedding import Embedding

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class ForecastView:
    embedding: Embedding
    model: str
    period: float
    history: pd.DataFrame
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
class DecompositionView:
    embedding: Embedding
    periods: tuple[float, ...]
    observed: pd.DataFrame
    trend: pd.DataFrame
    seasonal: pd.DataFrame
    resid: pd.DataFrame
    centre: Floats  # What the season and the residuals lie around.
    regression: pd.DataFrame | None = None


@dataclass(frozen=True)
class DiagnosticsView:
    trend_strength: float
    season_strength: float
    autocorrelation: Floats
    threshold: Floats
    p_value: float | None
    index: pd.Index
    distances: Floats
    unusual: tuple[tuple[Hashable, float], ...]
