"""The bytes of a path, a stream or standard input, unpacked if they are compressed."""

import gzip
import io
import os
import re
import sys
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

from spherecast._base.errors import InputError
from spherecast._base.wording import listed, quoted
from spherecast._base.writing import expanded
from spherecast._files import limits

Source = str | os.PathLike[str] | IO[bytes] | IO[str]

ZIP_MARK = b"PK\x03\x04"
_GZIP_MARK = b"\x1f\x8b"
_CHUNK = 1 << 24  # bytes read between checks of the limit
# What file managers and office programs leave in a folder, unseen by whoever zips it.
_HIDDEN = re.compile(
    r"(^|[/\\])(\.[^./\\]|~\$|__MACOSX[/\\]|(desktop\.ini|(eh)?thumbs\.db|Icon\r)$)", re.IGNORECASE
)


@contextmanager
def damage_reported(what: str) -> Iterator[None]:
    """Turn whatever a decoding library raises on bad bytes, a Rust panic too, into InputError."""
    try:
        yield
    except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        raise InputError(
            f"The {what} is damaged, cut off or protected ({quoted(error)}). "
            "Download or save it again."
        ) from error


def load(source: Source) -> bytes:
    """The content of `source`. A gzip file, or a zip archive of one file, is unpacked."""
    data = _raw(source)
    if data.startswith(_GZIP_MARK):
        with damage_reported("gzip file"):
            # Measure first, keeping nothing: the size that a gzip file declares can be false.
            with gzip.open(io.BytesIO(data)) as stream:
                size = stream.seek(limits.UNPACKED_BYTES + 1)
            limits.check(size, limits.UNPACKED_BYTES, "bytes when unpacked")
            return gzip.decompress(data)
    if data.startswith(ZIP_MARK):
        with damage_reported("workbook or zip archive"):
            return _unzipped(data)
    return data


def open_archive(data: bytes) -> zipfile.ZipFile:
    """A zip archive whose members, together, are within the limit."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    size = sum(member.file_size for member in archive.infolist())
    limits.check(size, limits.UNPACKED_BYTES, "bytes when unpacked")
    return archive


def _unzipped(data: bytes) -> bytes:
    archive = open_archive(data)
    names = [name for name in archive.namelist() if not name.endswith("/")]
    if "[Content_Types].xml" in names or "mimetype" in names:
        return data
    names = [name for name in names if not _HIDDEN.search(name)] or names
    if len(names) != 1:
        raise InputError(f"The zip archive holds {listed(names)}. Unpack it and name one file.")
    with archive.open(names[0]) as stream:
        return _drained(stream)


def _raw(source: Source) -> bytes:
    if not isinstance(source, str | os.PathLike):
        if not hasattr(source, "read"):
            raise InputError(f"Expected a path or an open file, not {type(source).__name__}.")
        return _drained(source)
    if source == "-":
        return _drained(sys.stdin.buffer)
    try:
        path = expanded(source)
        limits.check(path.stat().st_size, limits.FILE_BYTES, "bytes")
        with path.open("rb") as stream:
            return _drained(stream)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        remedy = "Download it first" if "://" in str(source) else "Check the path"
        raise InputError(f"Cannot open {os.fspath(source)!r}: {cause}. {remedy}.") from error


def _drained(stream: IO[Any]) -> bytes:
    content = io.BytesIO()
    try:
        while chunk := stream.read(_CHUNK):
            content.write(chunk.encode() if isinstance(chunk, str) else chunk)
            limits.check(content.tell(), limits.FILE_BYTES, "bytes")
    except UnicodeError as error:
        raise InputError(f"Cannot decode the stream ({error}). Open it with 'rb'.") from error
    return content.getvalue()
