"""Saving a fit and loading it. docs/saving.md specifies the format."""

import os
from pathlib import Path
from typing import Any

from spherecast._errors import InputError
from spherecast._fit import Fit
from spherecast._storage.container import UnreadableError, read, write
from spherecast._storage.record import describe, rebuild


def save(fit: Fit, path: str | os.PathLike[str]) -> None:
    """Write `fit` to `path`, whole or not at all."""
    write(_path_of(path), describe(fit), fit._points)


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
        return rebuild(*read(path))
    except UnreadableError as error:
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
