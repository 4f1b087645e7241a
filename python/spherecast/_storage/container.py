"""The saved file: a prefix of sizes, a header, the points and a checksum."""

import hashlib
import os
import stat
import struct
from pathlib import Path
from typing import BinaryIO

import numpy as np

from spherecast._base.arguments import Floats
from spherecast._base.errors import InputError
from spherecast._base.writing import write_whole

VERSION = 2
# Round numbers, by judgement: they bound the memory that a damaged file can ask for.
MAX_HEADER_BYTES = 100_000_000
MAX_CELLS = 500_000_000

_SIGNATURE = b"\x89SPHERECAST\n"
_PREFIX = struct.Struct("<12sIQQQ")  # signature, version, header bytes, rows, coordinates
_DIGEST_BYTES = 32  # of SHA-256
_CHUNK_BYTES = 1 << 20
_REMEDY = "Restore it from a copy, or fit and save the model again"


class UnreadableError(Exception):
    """What is wrong with a file, as the rest of a sentence that starts with its name."""


def write(path: Path, header: bytes, points: Floats) -> None:
    """Whole or not at all."""
    header += b" " * (-len(header) % 8)
    if len(header) > MAX_HEADER_BYTES or points.size > MAX_CELLS:
        raise InputError(
            f"The fit is past the limit of a saved file: {MAX_CELLS:,} numbers, and "
            f"{MAX_HEADER_BYTES:,} bytes of labels and settings. Fit fewer rows or columns."
        )
    points = np.ascontiguousarray(points, dtype="<f8")
    head = _PREFIX.pack(_SIGNATURE, VERSION, len(header), *points.shape) + header
    digest = hashlib.sha256(head)
    digest.update(points.data)
    write_whole(path, head, points.data, digest.digest())


def read(path: Path) -> tuple[bytes, Floats]:
    """The header and the points of a file whose size and checksum are right."""
    if not stat.S_ISREG(path.stat().st_mode):
        raise UnreadableError("is not a file. Give the path that was passed to Fit.save")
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
        raise UnreadableError(
            "is not a saved spherecast model. Give a file that Fit.save wrote; "
            "spherecast.read opens data"
        )
    if len(prefix) < _PREFIX.size:
        raise UnreadableError(f"is cut off after {len(prefix)} bytes. {_REMEDY}")
    _, version, header_bytes, rows, width = _PREFIX.unpack(prefix)
    if version > VERSION:
        raise UnreadableError(
            f"is in format {version}, which is newer than this release reads ({VERSION}). "
            "Upgrade spherecast"
        )
    if version == 0 or header_bytes > MAX_HEADER_BYTES or not 0 < rows * width <= MAX_CELLS:
        raise UnreadableError(f"is damaged: it states a version or size past the limit. {_REMEDY}")
    stated = _PREFIX.size + header_bytes + 8 * rows * width + _DIGEST_BYTES
    size = os.fstat(file.fileno()).st_size
    if size != stated:
        fault = "cut off" if size < stated else "altered"
        raise UnreadableError(f"is {fault}: it has {size:,} bytes, not {stated:,}. {_REMEDY}")
    return header_bytes, rows, width


def _verify(file: BinaryIO, content_bytes: int) -> None:
    """Check the checksum a chunk at a time, so that a damaged file takes no memory."""
    file.seek(0)
    digest = hashlib.sha256()
    for start in range(0, content_bytes, _CHUNK_BYTES):
        digest.update(file.read(min(_CHUNK_BYTES, content_bytes - start)))
    if file.read(_DIGEST_BYTES) != digest.digest():
        raise UnreadableError(f"is altered: its checksum does not match. {_REMEDY}")
