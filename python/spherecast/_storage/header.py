"""A fit's plain data as the header of its saved file, and back."""

from dataclasses import asdict, replace
from typing import Any, get_args

from spherecast import _core
from spherecast._base.arguments import Floats
from spherecast._files.options import KINDS, frame_options
from spherecast._storage.covariates import (
    read_holidays,
    read_predictors,
    write_holidays,
    write_predictors,
)
from spherecast._storage.row_facts import read_facts, write_facts
from spherecast._storage.saved_fit import FIRST_ALGORITHM, SavedFit
from spherecast._tables.embedding import Embedding
from spherecast._tables.labels import Labels, Library
from spherecast._tables.observations import Observations, Presentation
from spherecast._time.serialization import read_label, write_label
from spherecast._time.timeline import Timeline


def to_header(fit: SavedFit) -> dict[str, Any]:
    presentation, tuning = fit.observations.presentation, dict(fit.tuning)
    labels = presentation.labels
    return {
        "release": _core.__version__,
        "model": fit.model,
        "algorithm": tuning.pop("algorithm"),
        "settings": fit.settings,
        "tuning": tuning,
        "embedding": asdict(presentation.embedding),
        "labels": {
            "library": labels.library,
            "columns": write_label(labels.columns),
            "flat": labels.flat,
            "column_names": write_label(labels.column_names),
            "time_column": labels.time_column,
            "whole_days": labels.whole_days,
            "keywords": labels.keywords,
            "left_out": sorted(labels.left_out),
            "snapped": labels.snapped,
        },
        "timeline": None if labels.timeline is None else labels.timeline.to_dict(),
        "notes": fit.observations.notes,
        "predictors": write_predictors(fit.observations.predictors),
        "holidays": write_holidays(fit.observations.holidays),
        "rows": write_facts(fit.observations.facts),
    }


def from_header(header: Any, block: Floats) -> SavedFit:
    points, facts = read_facts(header.get("rows"), block)
    presentation = Presentation(_embedding(header["embedding"]), _labels(header))
    _check_presentation(presentation, points)
    notes = tuple(_typed(note, str) for note in _typed(header["notes"], list))
    algorithm = _typed(header.get("algorithm", FIRST_ALGORITHM), int)
    tuning = _typed(header["tuning"], dict, True) | {"algorithm": algorithm}
    predictors = read_predictors(header.get("predictors"))
    holidays = read_holidays(header.get("holidays"))
    observations = Observations(points, presentation, notes, predictors, holidays, facts)
    return SavedFit(header["model"], header["settings"], tuning, observations)


def require_same_keys(given: Any, understood: Any) -> None:
    """Refuse a key, at any depth, that would not be written again: it has been ignored."""
    if isinstance(given, dict):
        for key, value in given.items():
            if not isinstance(understood, dict) or key not in understood:
                raise ValueError(f"unknown key {key!r}")
            require_same_keys(value, understood[key])
    elif isinstance(given, list) and isinstance(understood, list | tuple):
        for pair in zip(given, understood, strict=False):
            require_same_keys(*pair)


def _typed(value: Any, expected: Any, filled: bool = False) -> Any:
    if not isinstance(value, expected) or (filled and not value):
        raise TypeError(f"unexpected {type(value).__name__}")
    return value


def _embedding(saved: Any) -> Embedding:
    kind, grid = saved["kind"], saved["grid"]
    if kind not in KINDS:
        raise ValueError("unknown kind")
    radians, longitude_first, eastward = (
        _typed(saved[name], bool) for name in ("radians", "longitude_first", "eastward")
    )
    points = None if grid is None else tuple(map(float, grid))
    return Embedding(kind, points, radians, longitude_first, eastward, float(saved.get("whole", 1)))


def _labels(header: Any) -> Labels:
    saved, timeline = header["labels"], header["timeline"]
    if saved["library"] not in get_args(Library):
        raise ValueError("unknown library")
    return Labels(
        library=saved["library"],
        columns=read_label(_typed(saved["columns"], list)),
        flat=_typed(saved["flat"], bool),
        timeline=None if timeline is None else Timeline.from_dict(timeline),
        column_names=read_label(_typed(saved["column_names"], list, True)),
        time_column=_typed(saved["time_column"], str | None),
        whole_days=_typed(saved["whole_days"], bool),
        keywords=frame_options(_typed(saved.get("keywords", {}), dict)).for_new_rows(),
        left_out=tuple(_typed(name, str) for name in _typed(saved.get("left_out", []), list)),
        snapped=_typed(saved.get("snapped", False), bool),
    )


def _check_presentation(presentation: Presentation, points: Floats) -> None:
    labels = presentation.labels
    if labels.timeline is not None and len(labels.timeline) != len(points):
        raise ValueError("the dates do not match the rows")
    row = presentation.embedding.from_sphere(points[:1])
    if row.shape[1] != len(labels.columns) or (labels.flat and row.shape[1] != 1):
        raise ValueError("the labels do not match the columns")
    if labels.timeline is not None:
        replace(labels, timeline=labels.timeline.head(1)).past(row)  # Fail now, not on first use.
