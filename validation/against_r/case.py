"""A case asks a reference for its answer, and compares ours with it, whether live or recorded."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Claim:
    """A bound on a figure. A claim with no bound only reports its largest figure."""

    title: str
    at_most: float = np.inf
    above: float = -np.inf

    def holds(self, figure: float) -> bool:
        return bool(self.above < figure <= self.at_most)

    def worst(self, figures: list[float]) -> float:
        return float(np.min(figures) if np.isfinite(self.above) else np.max(figures))

    @property
    def bound(self) -> str:
        if np.isfinite(self.above):
            return f"> {self.above:g}"
        return f"<= {self.at_most:g}" if np.isfinite(self.at_most) else "reported"


Findings = Iterable[tuple[Claim, float]]


@dataclass(frozen=True)
class Case:
    name: str
    ask: Callable[[], Any]
    compare: Callable[[Any], Findings]


def largest_distance(ours, theirs) -> float:
    """The largest angle between matching rows. It does without the library that it checks."""
    ours, theirs = _same_shape(ours, theirs)
    chords = np.linalg.norm(ours - theirs, axis=-1)
    return float(np.max(2 * np.arctan2(chords, np.linalg.norm(ours + theirs, axis=-1))))


def largest_difference(ours, theirs) -> float:
    """The largest difference between matching entries, relative to their largest entry."""
    ours, theirs = _same_shape(ours, theirs)
    return float(np.max(np.abs(ours - theirs)) / np.max(np.abs(theirs)))


def _same_shape(ours, theirs):
    if np.shape(ours) != np.shape(theirs):
        raise ValueError(f"our shape is {np.shape(ours)}, the reference's {np.shape(theirs)}")
    return np.asarray(ours), np.asarray(theirs)
