"""Values and changes in the units that a reader thinks in."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from spherecast._base.arguments import Floats
from spherecast._tables.embedding import Embedding

COMPASS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW".split()  # noqa: SIM905


def number(value: float, digits: int = 3) -> str:
    """At least `digits` significant digits, and all the whole ones."""
    if value == 0 or not 1e-5 <= abs(value) < 1e15:
        return f"{value + 0.0:.{digits}g}"
    return f"{value:,.{max(0, digits - 1 - math.floor(math.log10(abs(value))))}f}"


def compass_point(degrees: float) -> str:
    return COMPASS[round(degrees / 360 * len(COMPASS)) % len(COMPASS)]


@dataclass(frozen=True)
class Units:
    """How the values of an embedding are told. Amounts have none, and are plain numbers."""

    embedding: Embedding | None

    @property
    def kind(self) -> str:
        return "amounts" if self.embedding is None else self.embedding.kind

    @property
    def name(self) -> str:
        """That of a change: "points", "degrees", "radians", or none."""
        if self.embedding is None or self.embedding.grid or self.kind == "sphere":
            return ""
        if self.kind in ("angle", "latlon"):
            return "radians" if self.embedding.radians else "degrees"
        return "points"

    @property
    def factor(self) -> float:
        """From the values of results to those that are told."""
        return 100 / self.embedding.whole if self.embedding and self.name == "points" else 1

    @property
    def sign(self) -> str:
        """What follows a value."""
        return {"points": "%", "degrees": "°"}.get(self.name, "")

    @property
    def has_compass(self) -> bool:
        return self.kind == "angle" and self.name == "degrees"

    def turn(self, column: int) -> float:
        """A full turn if the column is circular, and otherwise 0."""
        return 0 if self.embedding is None else self.embedding.core.turn(column)

    def difference(self, values: Floats, origin: Floats) -> Floats:
        """`values` less `origin`, the short way round, in the unit of a change."""
        if self.embedding is None:
            return values - origin
        return np.asarray(self.factor * self.embedding.difference(values, origin))

    def value(self, value: float) -> str:
        """Such as "12.3%", "196° (SSW)" or "1,204"."""
        if math.isnan(value):
            return ""
        if self.has_compass:
            return f"{self.bare(value)} ({compass_point(value)})"
        return self.bare(value)

    def bare(self, value: float) -> str:
        """As `value`, without the compass point."""
        if self.has_compass:
            return f"{round(value) % 360}°"
        if self.name == "points":
            percent = self.factor * value
            return f"{percent:.{1 if percent >= 9.995 else 2}f}%"
        # A position may move by a millionth of a degree.
        return f"{value:.10g}{self.sign}" if self.kind == "latlon" else number(value, 4)

    def size(self, change: float) -> str:
        """Such as "2.1 points" or "14°", for a result of `difference`."""
        return number(abs(change), 2) + ("°" if self.sign == "°" else f" {self.name}".rstrip())

    def change(self, change: float) -> str:
        """As `size`, with its sign."""
        return ("-" if change < 0 else "+") + self.size(change)

    def interval(self, low: float, high: float) -> str:
        """Such as "11.6-14.6", with an en dash, below a percentage; or "335° to 20°"."""
        if self.name == "points":
            return f"{self.bare(low)}\N{EN DASH}{self.bare(high)}".replace("%", "")
        return f"{self.bare(low)} to {self.bare(high)}"

    def label(self, names: Sequence[Hashable], column: int) -> str:
        """A column's name, or its point on a grid. A bare position would read as a value."""
        if self.embedding is not None and self.embedding.grid:
            return f"{self.embedding.grid[column]:g}"
        is_numbered = self.kind != "density" and list(names) == list(range(len(names)))
        return f"column {column}" if is_numbered else str(names[column])

    def subject(self, names: Sequence[Hashable], column: int) -> str:
        """What a sentence calls a column."""
        label = self.label(names, column)
        if len(names) == 1:
            return "the direction" if self.kind == "angle" else "the rate"
        if self.kind == "density":
            return f"the {'share' if self.name else 'density'} at {label}"
        return f"“{label}”" if label == str(names[column]) else label


def in_unit(title: str, units: Units) -> str:
    """`title`, with the unit of the changes below it."""
    name = "percentage points" if units.name == "points" else units.name
    return f"{title}, in {name}" if name else title
