"""Values and changes in the units that a reader thinks in."""

import math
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

    def distance(self, radians: float) -> str:
        """An angle on the sphere, in degrees unless the data are in radians."""
        if self.name == "radians":
            return f"{number(radians)} radians"
        return f"{number(math.degrees(radians))}°"
