"""Lasting changes of level, in the user's units."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from spherecast import _core
from spherecast._base.arguments import Floats
from spherecast._base.frames import pandas_to_polars
from spherecast._base.threads import execution
from spherecast._tables.embedding import SHARE_KINDS, Embedding
from spherecast._tables.labels import Labels
from spherecast._tables.observations import Presentation

if TYPE_CHECKING:
    import pandas as pd

# A part has moved if chance would move any part so far in under this share of breaks.
_SIGNIFICANCE = 0.05


def breaks_of(parts: _core.Decomposition) -> list[_core.Break]:
    """Those that `parts` found itself, or else those of its series without the regression."""
    if parts.breaks and parts.breaks[0].standard_error.size:
        return parts.breaks
    series = parts.adjusted if parts.adjusted.size else parts.observed
    return _core.find_breaks(series, parts.seasons, execution())


def breaks_frame(breaks: Sequence[_core.Break], presentation: Presentation) -> pd.DataFrame:
    """A row for each break, under the label of the first row after it."""
    import pandas as pd

    timeline, rows = presentation.labels.timeline, [each.row for each in breaks]
    index = pd.Index(rows, dtype=int) if timeline is None else timeline.index[rows]
    described = [_described(each, presentation) for each in breaks]
    frame = pd.DataFrame(described, index=index, columns=["size", "parts", "changes"])
    return frame.astype({"size": float})


def breaks_as_polars(frame: pd.DataFrame, labels: Labels) -> Any:
    """The dates, or else the rows, become the first column."""
    import polars as pl

    name = str(labels.time_column or "row")
    sizes = frame[["size"]].rename_axis(name).reset_index()
    return pandas_to_polars(sizes, [name] if labels.whole_days else []).with_columns(
        pl.Series("parts", [list(map(str, each)) for each in frame["parts"]], pl.List(pl.String)),
        pl.Series("changes", list(map(list, frame["changes"])), pl.List(pl.Float64)),
    )


def _described(
    found: _core.Break, presentation: Presentation
) -> tuple[float, tuple[Hashable, ...], tuple[float, ...]]:
    embedding = presentation.embedding
    before, after = embedding.from_sphere(np.stack([found.before, found.after]))
    change = embedding.difference(after, before)
    order = np.argsort(-np.abs(change), kind="stable")
    moved = [order[0], *order[1:][_has_moved(found, embedding, len(change))[order[1:]]]]
    names = tuple(presentation.labels.columns[part] for part in moved)
    return _size(found, embedding, change), names, tuple(change[moved].tolist())


def _has_moved(found: _core.Break, embedding: Embedding, parts: int) -> np.ndarray[Any, Any]:
    from statistics import NormalDist

    if embedding.coordinates is not None:  # The columns are angles, which no coordinate stands for.
        return np.ones(parts, bool)
    critical = NormalDist().inv_cdf(1 - _SIGNIFICANCE / (2 * parts))
    return np.abs(found.after - found.before) > critical * found.standard_error


def _size(found: _core.Break, embedding: Embedding, change: Floats) -> float:
    if embedding.kind in SHARE_KINDS:
        return float(np.abs(found.after**2 - found.before**2).sum() / 2)
    if len(change) == 1:
        return float(abs(change[0]))
    angle = float(_core.distance(found.before[None], found.after[None])[0])
    return (
        float(np.degrees(angle)) if embedding.kind == "latlon" and not embedding.radians else angle
    )
