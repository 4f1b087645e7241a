"""Saving a fit and loading it. docs/saving.md specifies the format."""

import hashlib
import json
import os
import stat
import struct
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, BinaryIO, get_args

import numpy as np

from spherecast import _core
from spherecast._arguments import Floats
from spherecast._atomic import write_whole
from spherecast._embedding import KINDS, Embedding
from spherecast._errors import InputError
from spherecast._fit import Fit, restore
from spherecast._labels import Labels, Library
from spherecast._models import MODELS
from spherecast._series import Layout, Series
from spherecast._timeline import Timeline
from spherecast._timeline.records import read_label, write_label

VERSION = 1
MAX_HEADER_BYTES = 100_000_000
MAX_CELLS = 500_000_000

_SIGNATURE = b"\x89SPHERECAST\n"
_PREFIX = struct.Struct("<12sIQQQ")  # signature, version, header bytes, rows, coordinates
_DIGEST_BYTES = 32
_CHUNK_BYTES = 1 << 20
_REMEDY = "Restore it from a copy, or fit and save the model again"


class _UnreadableError(Exception):
    """What is wrong with a file, as the rest of a sentence that starts with its name."""


def save(fit: Fit, path: str | os.PathLike[str]) -> None:
    """Write `fit` to `path`, whole or not at all."""
    path = _path_of(path)
    header = json.dumps(_describe(fit), separators=(",", ":")).encode()
    header += b" " * (-len(header) % 8)
    if len(header) > MAX_HEADER_BYTES or fit._points.size > MAX_CELLS:
        raise InputError(
            f"The fit is past the limit of a saved file: {MAX_CELLS:,} numbers, and "
            f"{MAX_HEADER_BYTES:,} bytes of labels and settings. Fit fewer rows or columns."
        )
    points = np.ascontiguousarray(fit._points, dtype="<f8")
    head = _PREFIX.pack(_SIGNATURE, VERSION, len(header), *points.shape) + header
    digest = hashlib.sha256(head)
    digest.update(points.data)
    write_whole(path, head, points.data, digest.digest())


def load(path: str | os.PathLike[str]) -> Fit:
    """Open a file that `Fit.save` wrote, in this release or an earlier one.

    Parameters
    ----------
    path : str or path-like
        The file. It holds only numbers and text; nothing in it is run.

    Returns
    -------
    Fit
        The same fit, which gives the same forecasts. Nothing is tuned again.

    Raises
    ------
    InputError
        If the file is missing, cut off, altered, or written in a newer format.
    """
    path = _path_of(path)
    try:
        return _rebuild(*_read(path))
    except _UnreadableError as error:
        problem = str(error)
    except MemoryError:
        problem = "needs more memory than is free. Load it where there is more"
    except (OSError, ValueError) as error:
        problem = f"cannot be read: {getattr(error, 'strerror', None) or error}. Check the path"
    raise InputError(f"{str(path)!r} {problem}.")


def _path_of(path: Any) -> Path:
    try:
        return Path(path)
    except TypeError:
        raise InputError(f"Expected a file's path, not {type(path).__name__}.") from None


def _describe(fit: Fit) -> dict[str, Any]:
    labels, name = fit._layout.labels, type(fit.model).__name__
    if MODELS.get(name) is not type(fit.model):
        raise InputError(f"A {name} cannot be saved. Use one of {', '.join(MODELS)}.")
    return {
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


def _read(path: Path) -> tuple[bytes, Floats]:
    """The header and the points of a file whose size and checksum are right."""
    if not stat.S_ISREG(path.stat().st_mode):
        raise _UnreadableError("is not a file. Give the path that was passed to Fit.save")
    with path.open("rb") as file:
        header_bytes, rows, width = _read_sizes(file)
        _verify(file, _PREFIX.size + header_bytes + 8 * rows * width)
        file.seek(_PREFIX.size)
        header = file.read(header_bytes)
        points = np.frombuffer(file.read(8 * rows * width), dtype="<f8").reshape(rows, width)
    return header, points.astype(np.float64, copy=False)


def _read_sizes(file: BinaryIO) -> tuple[int, int, int]:
    prefix = file.read(_PREFIX.size)
    if not _SIGNATURE.startswith(prefix[: len(_SIGNATURE)]):
        raise _UnreadableError(
            "is not a saved spherecast model. Give a file that Fit.save wrote; "
            "spherecast.read opens data"
        )
    if len(prefix) < _PREFIX.size:
        raise _UnreadableError(f"is cut off after {len(prefix)} bytes. {_REMEDY}")
    _, version, header_bytes, rows, width = _PREFIX.unpack(prefix)
    if version > VERSION:
        raise _UnreadableError(
            f"is in format {version}, which is newer than this release reads ({VERSION}). "
            "Upgrade spherecast"
        )
    if version == 0 or header_bytes > MAX_HEADER_BYTES or not 0 < rows * width <= MAX_CELLS:
        raise _UnreadableError(f"is damaged: it states a version or size past the limit. {_REMEDY}")
    stated = _PREFIX.size + header_bytes + 8 * rows * width + _DIGEST_BYTES
    size = os.fstat(file.fileno()).st_size
    if size != stated:
        fault = "cut off" if size < stated else "altered"
        raise _UnreadableError(f"is {fault}: it has {size:,} bytes, not {stated:,}. {_REMEDY}")
    return header_bytes, rows, width


def _verify(file: BinaryIO, content_bytes: int) -> None:
    """Check the checksum a chunk at a time, so that a damaged file takes no memory."""
    file.seek(0)
    digest = hashlib.sha256()
    for start in range(0, content_bytes, _CHUNK_BYTES):
        digest.update(file.read(min(_CHUNK_BYTES, content_bytes - start)))
    if file.read(_DIGEST_BYTES) != digest.digest():
        raise _UnreadableError(f"is altered: its checksum does not match. {_REMEDY}")


def _rebuild(header: bytes, points: Floats) -> Fit:
    # Anyone can recompute a checksum, so the contents are checked as any other input is.
    try:
        record = json.loads(header)
        model = MODELS[record["model"]](**record["settings"])
        layout = Layout(_embedding(record["embedding"]), _labels(record))
        _check_layout(layout, points)
        notes = tuple(_typed(note, str) for note in _typed(record["notes"], list))
        return restore(model, Series(points, layout, notes), _typed(record["tuning"], dict, True))
    except ModuleNotFoundError as error:
        raise _UnreadableError(f"returns its results through {error.name}. Install that") from None
    except (ArithmeticError, LookupError, RuntimeError, TypeError, ValueError) as error:
        cause = f"{type(error).__name__}: {error}".partition("\n")[0][:200].rstrip(".")
        raise _UnreadableError(f"does not describe a valid fit ({cause}). {_REMEDY}") from None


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
