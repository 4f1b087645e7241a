"""The parts and the kind of a table of many series, found once for all of them."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import infer_dtype

from spherecast._base.arguments import Floats
from spherecast._base.cells import Column, Integers
from spherecast._base.errors import InputError
from spherecast._base.notes import Notes
from spherecast._files.frame_cells import numbers_of
from spherecast._files.options import frame_options
from spherecast._tables.embedding import evident_kind
from spherecast._tables.frame_reader import hides_dates, own_labels, read_as_file, read_columns
from spherecast._tables.wide import Known

_SERIES = "(series)"


def read_series(
    frame: pd.DataFrame, series: Integers, kind: str | None, keywords: Mapping[str, Any]
) -> tuple[pd.DataFrame, Integers, str, list[str]]:
    """The parts by time, and then any sample sizes; each row's series; the kind; and notes."""
    known, notes = Known.of(frame), Notes()
    options = frame_options(keywords, kind or known.kind, frame.columns)
    types = {infer_dtype(cells) for _, cells in frame.items() if cells.dtype.kind == "O"}
    if not options.sample_size and not types <= {"string", "categorical", "empty"}:
        # Numbers mixed with other things: each series is converted alone, to find those at fault.
        numbers = frame.apply(pd.to_numeric, errors="coerce").astype(float).to_numpy()
        return frame, series, options.kind or _common_kind(numbers, frame), []
    if types or options.concern_rows or hides_dates(frame, options):
        cells = frame.assign(**{_SERIES: series.astype(str)})
        time = None if frame.index.name is None else [str(frame.index.name)]
        wide = read_as_file(cells, replace(options, id=[_SERIES], time=time), notes, known)
    else:
        if options.cumulative and frame.index.name is not None:
            order = frame.index.argsort(kind="stable")
            frame, series = frame.iloc[order], series[order]
        wide = read_columns(frame, options, notes, known, Column(_SERIES, series.astype(float)))
    if wide.question:
        raise InputError(wide.question)
    parts = wide.frame
    if own := own_labels(parts.columns.tolist(), frame):
        parts = parts.set_axis(pd.Index(own, tupleize_cols=False), axis=1)
    series = series if wide.identity is None else wide.identity.cells.astype(np.intp)
    own_parts = parts.iloc[:, :-1] if options.sample_size else parts
    return (
        parts,
        series,
        wide.kind or _common_kind(numbers_of(own_parts), own_parts),
        notes.warnings,
    )


def _common_kind(values: Floats, frame: pd.DataFrame) -> str:
    """A few faulty rows among signed unit vectors fail their own series, and no other."""
    if (values < 0).any():
        with np.errstate(over="ignore"):
            unit = np.abs(np.linalg.norm(values, axis=1) - 1) <= 1e-6
        if unit.mean() > 0.5 and (values[unit] < 0).any():
            values = values[unit]
    return evident_kind(values, tuple(frame.columns))
