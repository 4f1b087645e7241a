"""Writing a file whole or not at all."""

import os
import shutil
import stat
from contextlib import suppress
from pathlib import Path

from spherecast._base.errors import InputError


def expanded(path: str | os.PathLike[str]) -> Path:
    """`path` with a leading ``~`` as the home folder. A name such as ``~draft.csv`` stays."""
    try:
        return Path(path).expanduser()
    except RuntimeError:
        return Path(path)


def write_whole(path: str | os.PathLike[str], *parts: bytes | memoryview) -> None:
    """Write `parts` to `path`, so that it holds either all of them or what it held before.

    A link is followed, and a file that exists keeps its permissions, and its owner and group as
    far as the system allows. A device or a pipe is written to directly. A place that cannot be
    written raises InputError.
    """
    try:
        target = expanded(path)
        if _is_stream(target):
            with target.open("ab") as stream:
                stream.writelines(parts)
        else:
            _replace(Path(os.path.realpath(target)), parts)
    except BrokenPipeError:
        raise  # The reader has left, which is no fault of the path.
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(
            f"Cannot write {os.fspath(path)!r}: {reason}. "
            "Choose a file in a folder that exists, has room, and that you may write to."
        ) from None


def _is_stream(path: Path) -> bool:
    # When the shell sends standard output to a file, these names lead to that file.
    descriptor = path.as_posix().startswith(("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/"))
    return descriptor or (path.exists() and not path.is_file())


def _replace(target: Path, parts: tuple[bytes | memoryview, ...]) -> None:
    if exists := target.exists():
        target.open("ab").close()  # Renaming would replace even a read-only file.
    temporary = target.with_name(f".spherecast-{os.urandom(8).hex()}.tmp")
    try:
        with temporary.open("xb") as file:
            if exists:
                _copy_access(target, temporary)
            file.writelines(parts)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)
    _flush_folder(target.parent)


def _copy_access(source: Path, target: Path) -> None:
    old = source.stat()
    if hasattr(os, "chown"):
        # One at a time: only root may give a file away, but any member may keep its group.
        for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
            with suppress(OSError):
                os.chown(target, owner, group)
    with suppress(OSError):
        shutil.copystat(source, target)  # for access control lists; writing renews the time
    target.chmod(stat.S_IMODE(old.st_mode))


def _flush_folder(folder: Path) -> None:
    """Make a rename survive a power cut, on systems that can flush a folder."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
