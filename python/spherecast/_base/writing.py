"""Writing a file whole or not at all."""

import os
import stat
from pathlib import Path

from spherecast._base.errors import InputError


def write_whole(path: str | os.PathLike[str], *parts: bytes | memoryview) -> None:
    """Write `parts` to `path`, so that it holds either all of them or what it held before.

    A link is followed, and a file that exists keeps its permissions. A device or a pipe is
    written to directly. A place that cannot be written raises InputError.
    """
    try:
        target = Path(path)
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
    mode = None
    if target.exists():
        target.open("ab").close()  # Renaming would replace even a read-only file.
        mode = stat.S_IMODE(target.stat().st_mode)
    temporary = target.with_name(f".spherecast-{os.urandom(8).hex()}.tmp")
    try:
        with temporary.open("xb") as file:
            if mode is not None:
                temporary.chmod(mode)
            file.writelines(parts)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)
