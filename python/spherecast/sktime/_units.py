"""From sktime's ``y`` to a table that a model takes, and from its forecast back again."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
import pandas as pd

from spherecast._base.arguments import Floats, one_of
from spherecast._base.errors import InputError
from spherecast._base.notes import warn
from spherecast._base.wording import quoted
from spherecast._files.options import KINDS
from spherecast._results.amounts import require_amounts
from spherecast._results.forecast import Forecast
from spherecast._tables.embedding import SHARE_KINDS

VALUES = "values"
_TURN = 360

# Within r radians of a point, the sphere is flat to a relative error of about r^2. So forecasts
# do not depend on this radius, and later rows have room to stray hundreds of times as far.
_PATCH_RADIUS = 1e-4
_FLAT_RADIUS = 0.05


class Units(Protocol):
    """One way for ``y`` to reach the sphere."""

    def holds(self, y: pd.DataFrame) -> bool:
        """Whether these later rows can go the same way."""

    def arguments(self, y: pd.DataFrame) -> dict[str, Any]:
        """Those of a model's `fit`: the data, the kind and how to read them."""

    def read(self, forecast: Forecast, side: str, level: float | None) -> pd.DataFrame:
        """The "mean", or the "lower" or "upper" bounds at `level`, in the units of ``y``."""


def kind_of(y: pd.DataFrame, kind: str | None) -> str:
    if kind is not None:
        one_of(kind, "The kind", (*KINDS, VALUES))
        return kind
    if y.shape[1] == 1:
        return VALUES
    if (negative := (y < 0).any()).any():
        warn(
            [
                f"Column {quoted(negative.idxmax())} has negative values, so the columns are "
                "forecast as plain values, and not as parts of a whole. Correct them, or say so "
                f'with kind="{VALUES}".'
            ]
        )
        return VALUES
    return "composition"


def units_of(y: pd.DataFrame, kind: str) -> Units:
    if kind == VALUES:
        return PlainValues.of(y)
    return Parts(kind) if kind in SHARE_KINDS else AsGiven(kind)


def _side(result: Any, side: str, level: float | None) -> pd.DataFrame:
    values = getattr(result, side)
    return pd.DataFrame(values if level is None else values[level])


@dataclass(frozen=True)
class AsGiven:
    """A kind whose forecasts have the units of its data."""

    kind: str

    def holds(self, y: pd.DataFrame) -> bool:
        return True

    def arguments(self, y: pd.DataFrame) -> dict[str, Any]:
        # sktime expects every column back, so none may be left out as a total or a code.
        named = y.rename(columns=str)
        return {"data": named, "kind": self.kind, "columns": list(named.columns)}

    def read(self, forecast: Forecast, side: str, level: float | None) -> pd.DataFrame:
        values = _side(forecast, side, level)
        if level is None:
            return values
        # sktime needs lower <= upper, so an interval across the seam runs on past it.
        lower, upper = (_side(forecast, name, level) for name in ("lower", "upper"))
        mean, turns = _side(forecast, "mean", None), _TURN * (lower > upper)
        return (
            values - turns * (mean < lower) if side == "lower" else values + turns * (mean > upper)
        )


@dataclass(frozen=True)
class Parts(AsGiven):
    """Amounts are forecast as amounts, and shares add up to their usual total, as 1 or 100."""

    def read(self, forecast: Forecast, side: str, level: float | None) -> pd.DataFrame:
        series = forecast.fit._observations
        try:
            require_amounts(series)
        except InputError:
            whole = float(np.nanmedian(series.facts.vectors["totals"]))
            return whole * _side(forecast, side, level)
        return _side(forecast.amounts, side, level)


@dataclass(frozen=True, eq=False)
class PlainValues:
    """Any numbers, as the first coordinates of points so near to a pole that the sphere is flat."""

    centre: Floats
    scale: Floats

    @classmethod
    def of(cls, y: pd.DataFrame) -> PlainValues:
        if (unusable := y.abs().eq(np.inf).any() | y.isna().all()).any():
            raise InputError(
                f"Column {quoted(unusable.idxmax())} is empty or has an infinite value. Give "
                "finite numbers, and NaN for a gap."
            )
        centre, spread = y.mean().to_numpy(), y.std(ddof=0).to_numpy()
        spread = np.where(spread > 0, spread, np.where(centre != 0, np.abs(centre), 1))
        return cls(centre, spread / _PATCH_RADIUS)

    def holds(self, y: pd.DataFrame) -> bool:
        return not (np.linalg.norm(self._offsets(y), axis=1) > _FLAT_RADIUS).any()

    def arguments(self, y: pd.DataFrame) -> dict[str, Any]:
        offsets = self._offsets(y)
        points = np.column_stack([offsets, np.sqrt(1 - (offsets**2).sum(axis=1))])
        points[np.isnan(points).any(axis=1)] = np.nan
        return {"data": pd.DataFrame(points, y.index), "kind": "sphere"}

    def read(self, forecast: Forecast, side: str, level: float | None) -> pd.DataFrame:
        return _side(forecast, side, level).iloc[:, :-1] * self.scale + self.centre

    def _offsets(self, y: pd.DataFrame) -> Floats:
        offsets: Floats = (y.to_numpy(float) - self.centre) / self.scale
        return offsets
