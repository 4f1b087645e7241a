"""What predictors, holidays and the calendar do, in the user's units."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from spherecast import _core
from spherecast._base.arguments import Floats
from spherecast._base.frames import pandas_to_polars
from spherecast._tables.embedding import SHARE_KINDS, Embedding
from spherecast._tables.observations import Presentation
from spherecast._tables.predictors import Predictors

if TYPE_CHECKING:
    import pandas as pd

COLUMNS = ("effect", "source", "from", "to", "part", "baseline", "change", "lower", "upper")
_NORMAL_QUANTILE = 1.959963984540054  # at 97.5%
_SOURCES = {"predictor": "predictor", "event": "holiday", "calendar": "calendar"}


def effects_frame(
    effects: Sequence[_core.Effect], presentation: Presentation, predictors: Predictors | None
) -> pd.DataFrame:
    """A row for each effect and part."""
    import pandas as pd

    rows: list[tuple[Any, ...]] = []
    for effect in effects:
        compared: list[float | str | None] = [None, None]
        if predictors is not None and effect.column >= 0:
            compared = [
                predictors.columns[effect.column].label(v) for v in (effect.from_, effect.to)
            ]
        head = (effect.name, _SOURCES[effect.source.name], *compared)
        numbers = _in_units(effect, presentation.embedding)
        rows += [(*head, *row) for row in zip(presentation.labels.columns, *numbers, strict=True)]
    return pd.DataFrame(rows, columns=list(COLUMNS)).astype(dict.fromkeys(COLUMNS[-4:], float))


def as_polars(frame: pd.DataFrame) -> Any:
    """A polars column has one type, so numbers that stand among categories become text."""
    mixed = [name for name in ("from", "to") if frame[name].dtype.kind != "f"]
    return pandas_to_polars(frame.assign(**{n: frame[n].map(str, "ignore") for n in mixed}))


def _in_units(effect: _core.Effect, embedding: Embedding) -> list[Floats]:
    """The baseline, the change and its bounds."""
    moved = effect.baseline + effect.change
    length = np.linalg.norm(moved)
    point, margin = moved / length, _NORMAL_QUANTILE * effect.standard_error / length
    before, after = embedding.from_sphere(np.stack([effect.baseline, point]))
    change = embedding.difference(after, before)
    if embedding.kind in SHARE_KINDS:  # Each value is the square of one coordinate, times a weight.
        weights = embedding.from_sphere(np.eye(len(point))).diagonal()
        sides = [weights * (point + side * margin).clip(0, 1) ** 2 - before for side in (-1, 1)]
        return [before, change, np.minimum(sides[0], change), np.maximum(sides[1], change)]
    # The sum over coordinates is exact on a circle, and a bound elsewhere.
    nudged = point + np.diag(margin)
    if embedding.kind != "sphere":
        nudged = embedding.from_sphere(nudged / np.linalg.norm(nudged, axis=1, keepdims=True))
    reach = np.abs(embedding.difference(nudged, after)).sum(axis=0)
    return [before, change, change - reach, change + reach]
