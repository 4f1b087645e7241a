"""Telling the user about fallbacks and omissions, and naming the rows concerned."""

import sys
import warnings
from collections.abc import Iterable

from spherecast._errors import SpherecastWarning


def warn(notes: Iterable[str]) -> None:
    """Issue each note as a warning that points at the caller's own line."""
    level, frame = 1, sys._getframe()
    while frame.f_back and str(frame.f_globals.get("__package__")).startswith("spherecast"):
        level, frame = level + 1, frame.f_back
    for note in notes:
        warnings.warn(note, SpherecastWarning, stacklevel=level)


def sentences(notes: Iterable[str]) -> tuple[str, ...]:
    """The core's notes, which are clauses, as distinct sentences."""
    return tuple(dict.fromkeys(f"{note[0].upper()}{note[1:].rstrip('.')}." for note in notes))


def label_text(label: object) -> str:
    """A row label as a person writes it: a date has no time at midnight."""
    return str(label).removesuffix(" 00:00:00")
