"""Saving a fit's plain data, and opening it again."""

import json
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, Protocol, TypeVar

from spherecast._base.arguments import Floats
from spherecast._base.errors import InputError
from spherecast._base.writing import expanded
from spherecast._storage.container import UnreadableError, read, write
from spherecast._storage.header import from_header, require_same_keys, to_header
from spherecast._storage.row_facts import beside
from spherecast._storage.saved_fit import SavedFit

_LONGEST_CAUSE = 200  # characters of it that a message repeats


class Savable(Protocol):
    def _saved(self) -> SavedFit: ...


Rebuilt = TypeVar("Rebuilt", bound=Savable)


def save(saved: SavedFit, path: str | os.PathLike[str]) -> None:
    """Write `saved` to `path`, whole or not at all."""
    header = json.dumps(to_header(saved), separators=(",", ":")).encode()
    write(_path_of(path), header, beside(saved.observations.points, saved.observations.facts))


def open_saved(path: str | os.PathLike[str], rebuild: Callable[[SavedFit], Rebuilt]) -> Rebuilt:
    """What `rebuild` makes of the file. Whatever goes wrong is an InputError that names it."""
    path = _path_of(path)
    try:
        return _understood(*read(path), rebuild)
    except UnreadableError as error:
        problem = str(error)
    except MemoryError:
        problem = "needs more memory than is free. Load it where there is more"
    except (OSError, ValueError) as error:
        problem = f"cannot be read: {getattr(error, 'strerror', None) or error}. Check the path"
    raise InputError(f"{str(path)!r} {problem}.")


def _understood(text: bytes, points: Floats, rebuild: Callable[[SavedFit], Rebuilt]) -> Rebuilt:
    # Anyone can recompute a checksum, so the contents are checked as any other input is.
    try:
        header = json.loads(text)
        rebuilt = rebuild(from_header(header, points))
        require_same_keys(header, to_header(rebuilt._saved()))
    except ModuleNotFoundError as error:
        raise UnreadableError(f"returns its results through {error.name}. Install that") from None
    except (ArithmeticError, LookupError, RuntimeError, TypeError, ValueError) as error:
        # The checksum held, so the file is as it was written, and a copy would be no better.
        cause = f"{type(error).__name__}: {error}".partition("\n")[0][:_LONGEST_CAUSE].rstrip(".")
        raise UnreadableError(
            f"does not describe a valid fit for this release ({cause}). If a later release saved "
            "it, upgrade spherecast; otherwise fit and save the model again"
        ) from None
    return rebuilt


def _path_of(path: Any) -> Path:
    try:
        return expanded(path)
    except TypeError:
        raise InputError(f"Expected a file's path, not {type(path).__name__}.") from None
