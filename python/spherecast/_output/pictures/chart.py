"""A picture as plain shapes. Lengths are in pixels, at 100 to the inch."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from spherecast._base.arguments import Floats

LETTER_WIDTH = 7  # of a tick's label, on the generous side
_LONGEST_LABEL = 28  # characters


def short(label: Hashable, most: int = _LONGEST_LABEL) -> str:
    """A user's label on one line, cut in the middle, since similar names differ at an end."""
    text = "".join(c if c.isprintable() else " " for c in str(label))
    return text if len(text) <= most else f"{text[: most - most // 3 - 1]}…{text[-(most // 3) :]}"


@dataclass(frozen=True)
class Line:
    """NaN breaks it."""

    x: Floats
    y: Floats
    colour: str
    width: float = 1.4
    opacity: float = 1
    dashed: bool = False


@dataclass(frozen=True)
class Dots:
    x: Floats
    y: Floats
    colour: str
    width: float = 5
    opacity: float = 1


@dataclass(frozen=True)
class Polygon:
    x: Floats
    y: Floats
    colour: str
    opacity: float = 1

    @classmethod
    def between(
        cls, x: Floats, low: Floats, high: Floats, colour: str, opacity: float
    ) -> "Polygon":
        return cls(np.r_[x, x[::-1]], np.r_[low, high[::-1]], colour, opacity)


@dataclass(frozen=True)
class Text:
    """Centred on its place."""

    x: float
    y: float
    text: str


@dataclass(frozen=True)
class Image:
    """Rows x columns x RGB, the first row at the top. It fills its panel."""

    pixels: NDArray[np.uint8]


Mark: TypeAlias = Line | Dots | Polygon | Text | Image


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    ticks: Sequence[tuple[float, str]] = ()
    title: str = ""
    is_dates: bool = False  # Its numbers are days since 1970.

    @property
    def longest_label(self) -> int:
        return LETTER_WIDTH * max((len(text) for _, text in self.ticks), default=0)

    def widths_needed(self) -> list[float]:
        """For each tick, the narrowest panel that shows its label. Every other one goes first."""
        if len(self.ticks) < 2:
            return [0.0] * len(self.ticks)
        places = np.array([place for place, _ in self.ticks]) / (self.high - self.low)
        widths = LETTER_WIDTH * np.array([len(text) + 1.0 for _, text in self.ticks])
        for_all = float(((widths[1:] + widths[:-1]) / 2 / np.abs(np.diff(places))).max())
        return [for_all / (i & -i) if i else 0.0 for i in range(len(places))]


@dataclass(frozen=True)
class Panel:
    """A round one has no axes, and the same scale both ways."""

    title: str
    x: Axis
    y: Axis
    marks: Sequence[Mark]
    is_round: bool = False


@dataclass(frozen=True)
class Block:
    """A grid of panels under one legend, which pairs texts with colours."""

    panels: Sequence[Panel]
    across: int = 1
    height: int = 220
    legend: Sequence[tuple[str, str]] = ()
    heading: str = ""

    @property
    def margin(self) -> int:
        """The room for the labels to the left of each panel."""
        return 10 + max(panel.y.longest_label for panel in self.panels)


@dataclass(frozen=True)
class Chart:
    title: str
    blocks: Sequence[Block]
