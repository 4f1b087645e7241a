"""Telling the user about fallbacks and omissions."""

import sys
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field

from spherecast._base.errors import SpherecastWarning
from spherecast._base.messages import Advice, Message, Remedy


@dataclass
class Notes:
    """Everything worth saying about a read, in order. `warnings` is the part that lost data."""

    lines: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def tell(self, text: str, *remedies: Remedy | Advice | str) -> None:
        self.lines.append(Message(text, *remedies))

    def warn(self, text: str, *remedies: Remedy | Advice | str) -> None:
        self.tell(text, *remedies)
        self.warnings.append(self.lines[-1])


def warn(notes: Iterable[str]) -> None:
    """Issue each note as a warning that points at the caller's own line."""
    level, frame = 1, sys._getframe()
    while frame.f_back and str(frame.f_globals.get("__package__")).startswith("spherecast"):
        level, frame = level + 1, frame.f_back
    for note in notes:
        warnings.warn(SpherecastWarning(note), stacklevel=level)


def sentences(notes: Iterable[str]) -> tuple[str, ...]:
    """The core's notes, which are clauses, as distinct sentences."""
    return tuple(dict.fromkeys(map(_as_sentence, notes)))


def _as_sentence(note: str) -> str:
    return note if isinstance(note, Message) else f"{note[0].upper()}{note[1:].rstrip('.')}."
