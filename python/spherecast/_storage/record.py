"""A fit as the header of its saved file, and back."""

import json
from dataclasses import asdict, replace
from typing import Any, get_args

from spherecast import _core
from spherecast._arguments import Floats
from spherecast._embedding import KINDS, Embedding
from spherecast._errors import InputError
from spherecast._fit import Fit, restore
from spherecast._labels import Labels, Library
from spherecast._models import MODELS
from spherecast._series import Layout, Series
from spherecast._storage.container import REMEDY, UnreadableError
from spherecast._timeline import Timeline
from spherecast._timeline.records import read_label, write_label


def describe(fit: Fit) -> bytes:
    labels, name = fit._layout.labels, type(fit.model).__name__
    if MODELS.get(name) is not type(fit.model):
        raise InputError(f"A {name} cannot be saved. Use one of {', '.join(MODELS)}.")
    record = {
        "release": _core.__version__,
        "model": name,
        "settings": asdict(fit.model),
        "tuning": fit._tuning,
        "embedding": asdict(fit._layout.embedding),
        "labels": {
            "library": labels.library,
            "columns": write_label(labels.columns),
            "flat": labels.flat,
            "column_names": write_label(labels.column_names),
            "time_column": labels.time_column,
            "whole_days": labels.whole_days,
        },
        "timeline": None if labels.timeline is None else labels.timeline.to_dict(),
        "notes": fit.notes,
    }
    return json.dumps(record, separators=(",", ":")).encode()


def rebuild(header: bytes, points: Floats) -> Fit:
    # Anyone can recompute a checksum, so the contents are checked as any other input is.
    try:
        record = json.loads(header)
        model = MODELS[record["model"]](**record["settings"])
        layout = Layout(_embedding(record["embedding"]), _labels(record))
        _check_layout(layout, points)
        notes = tuple(_typed(note, str) for note in _typed(record["notes"], list))
        return restore(model, Series(points, layout, notes), _typed(record["tuning"], dict, True))
    except ModuleNotFoundError as error:
        raise UnreadableError(f"returns its results through {error.name}. Install that") from None
    except (ArithmeticError, LookupError, RuntimeError, TypeError, ValueError) as error:
        cause = f"{type(error).__name__}: {error}".partition("\n")[0][:200].rstrip(".")
        raise UnreadableError(f"does not describe a valid fit ({cause}). {REMEDY}") from None


def _typed(value: Any, expected: Any, filled: bool = False) -> Any:
    if not isinstance(value, expected) or (filled and not value):
        raise TypeError(f"unexpected {type(value).__name__}")
    return value


def _embedding(record: Any) -> Embedding:
    kind, grid = record["kind"], record["grid"]
    if kind not in KINDS:
        raise ValueError("unknown kind")
    flags = (_typed(record[name], bool) for name in ("radians", "longitude_first", "eastward"))
    return Embedding(kind, None if grid is None else tuple(map(float, grid)), *flags)


def _labels(header: Any) -> Labels:
    record, timeline = header["labels"], header["timeline"]
    if record["library"] not in get_args(Library):
        raise ValueError("unknown library")
    return Labels(
        library=record["library"],
        columns=read_label(_typed(record["columns"], list)),
        flat=_typed(record["flat"], bool),
        timeline=None if timeline is None else Timeline.from_dict(timeline),
        column_names=read_label(_typed(record["column_names"], list, True)),
        time_column=_typed(record["time_column"], str | None),
        whole_days=_typed(record["whole_days"], bool),
    )


def _check_layout(layout: Layout, points: Floats) -> None:
    labels = layout.labels
    if labels.timeline is not None and len(labels.timeline) != len(points):
        raise ValueError("the dates do not match the rows")
    row = layout.embedding.from_sphere(points[:1])
    if row.shape[1] != len(labels.columns) or (labels.flat and row.shape[1] != 1):
        raise ValueError("the labels do not match the columns")
    if labels.timeline is not None:
        replace(labels, timeline=labels.timeline.head(1)).past(row)  # Fail now, not on first use.
