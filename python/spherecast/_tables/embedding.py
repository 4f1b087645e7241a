"""The kinds of data: which one a table holds, and the core's embedding for it."""

import math
import re
from collections.abc import Hashable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from spherecast import _core
from spherecast._base.arguments import Floats, floats_of, one_of
from spherecast._base.errors import InputError
from spherecast._base.messages import Remedy, use
from spherecast._base.threads import execution
from spherecast._base.wording import listed
from spherecast._base.words import plain
from spherecast._files.options import KINDS
from spherecast._tables.table import Table
from spherecast._tables.vocabulary import DIRECTION_NAME

SHARE_KINDS = ("composition", "density")
KIND_LIST = f"The kinds are {', '.join(KINDS)}."

_WORD = re.compile("[A-Z]?[a-z]+|[A-Z]+")
_COORDINATES: dict[str, tuple[Hashable, ...]] = {
    "angle": ("cos", "sin"),
    "latlon": ("x", "y", "z"),
    "proportion": ("part", "rest"),
}


@dataclass(frozen=True)
class Embedding:
    """How one kind goes to the sphere and back. Plain values, so that it can be saved."""

    kind: str
    grid: tuple[float, ...] | None = None
    radians: bool = False
    longitude_first: bool = False
    eastward: bool = False
    whole: float = 1.0  # of a proportion

    @property
    def units(self) -> _core.Composition:
        """The core's embedding of a composition or a density."""
        return _core.Composition() if self.grid is None else _core.Density(self.grid)

    @property
    def core(self) -> _core.Embedding:
        match self.kind:
            case "composition" | "density":
                return self.units
            case "proportion":
                return _core.Proportion(self.whole)
            case "angle":
                return _core.Angle(self.radians)
            case "latlon":
                return _core.LatLon(self.radians, self.longitude_first, self.eastward)
            case _:
                return _core.UnitVectors()

    def to_sphere(self, values: Floats) -> Floats:
        return self.core.to_sphere(values, execution())

    def from_sphere(self, points: Floats) -> Floats:
        return self.core.from_sphere(points)

    def difference(self, values: Floats, origin: Floats) -> Floats:
        """`values` less `origin`, the short way round in a column of angles."""
        turns, change = self._turns(values.shape[-1]), values - origin
        return np.asarray(change - turns * np.round(change / np.where(turns, turns, np.inf)))

    def reach(self, centre: Floats, lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
        """How far each bound lies from `centre`. An interval of angles may cross north."""
        turns = self._turns(centre.shape[-1])
        below, above = centre - lower, upper - centre
        return below + turns * (below < 0), above + turns * (above < 0)

    def moved(self, values: Floats, change: Floats) -> Floats:
        """`values` plus `change`, within the range of each column."""
        turns = self._turns(values.shape[-1])
        if not turns.any():
            low, high = (
                (-1, 1) if self.kind == "sphere" else (0, np.inf if self.grid else self.whole)
            )
            return np.asarray(np.clip(values + change, low, high))
        turn = turns.max()
        first = 0 if self.kind == "angle" or self.eastward else -turn / 2
        # Short of half a turn, so that the two ends of an interval never meet.
        ends = values + change.clip(-0.4999 * turn, 0.4999 * turn)
        return np.asarray(
            np.where(turns, (ends - first) % turn + first, ends.clip(-turn / 4, turn / 4))
        )

    def _turns(self, width: int) -> Floats:
        """For each column, a full turn if it is circular, and otherwise 0."""
        turns = np.zeros(width)
        if self.kind in ("angle", "latlon"):
            turns[0 if self.longitude_first else -1] = math.tau if self.radians else 360
        return turns

    @property
    def coordinates(self) -> tuple[Hashable, ...] | None:
        """The names of the unit vectors' coordinates; None if they are the data's own columns."""
        return _COORDINATES.get(self.kind)


def embedding_for(table: Table, grid: ArrayLike | None = None, radians: bool = False) -> Embedding:
    """The embedding of the table's kind, or of the one that it plainly holds."""
    kind = one_of(table.kind or evident_kind(table.values, table.labels.columns), "The kind", KINDS)
    if grid is not None and kind != "density":
        raise InputError(f"A grid belongs to a density, not to the kind {kind!r}. Leave it out.")
    if radians and kind not in ("angle", "latlon"):
        raise InputError(
            f"Radians belong to angles and positions, not to the kind {kind!r}. Leave them out."
        )
    _require_width(kind, table.labels.columns)
    if grid is not None:
        return Embedding(kind, tuple(floats_of(grid, "grid", [1]).tolist()))
    if kind == "proportion":
        return Embedding(kind, whole=100.0 if (table.values > 1).any() else 1.0)
    if kind != "latlon" or table.values.shape[1] != 2:
        return Embedding(kind, radians=bool(radians))
    longitude_first = _geographic_names(table.labels.columns) == ["lon", "lat"]
    longitudes = table.values[:, 0 if longitude_first else 1]
    eastward = bool((longitudes > (math.pi if radians else 180)).any())
    return Embedding(kind, None, bool(radians), longitude_first, eastward)


def evident_kind(values: Floats, columns: tuple[Hashable, ...]) -> str:
    """Unit vectors or shares. Any other kind must be given."""
    if len(columns) == 1:
        raise InputError(
            "One column has no shares.",
            use("if it holds directions", kind="angle"),
            use("if it is a rate, from 0 to 1 or to 100", kind="proportion"),
            Remedy("for meter readings through the day", {}, {"profiles": True}),
            KIND_LIST,
        )
    if (rows := _unit_rows(values)) is not None:
        # A row with a single 1 has length 1 too, and says which part had it all.
        return "composition" if np.isin(rows, (0, 1)).all() else "sphere"
    if {"lat", "lon"} <= set(_geographic_names(columns)):
        raise InputError(
            "The columns are named like latitude and longitude.",
            use("if they are", kind="latlon"),
            use("if they are amounts", kind="composition"),
            KIND_LIST,
        )
    return "composition"


def _unit_rows(values: Floats) -> Floats | None:
    """The finite rows, if all have length 1. The embedding deals with the others."""
    if len(values) and 1e-3 < abs(math.hypot(*values[0].tolist()) - 1) < 1e100:
        return None  # The first row nearly always settles it.
    with np.errstate(over="ignore"):
        lengths = np.sqrt(np.einsum("ij,ij->i", values, values))
    rows = np.isfinite(lengths)
    return values[rows] if rows.any() and not (np.abs(lengths[rows] - 1) > 1e-6).any() else None


def _require_width(kind: str, columns: tuple[Hashable, ...]) -> None:
    width = {"angle": 1, "proportion": 1, "latlon": 2}.get(kind, len(columns))
    if len(columns) > width:
        named = [str(name) for name in columns if DIRECTION_NAME.search(plain(str(name)))]
        raise InputError(
            f"The kind {kind!r} takes exactly {'one column' if width == 1 else 'two columns'}, "
            f"and the table has {listed(columns)}.",
            use("to choose", columns=named[0] if len(named) == width == 1 else ...),
        )


@lru_cache(maxsize=16)
def _geographic_names(columns: tuple[Hashable, ...]) -> list[str]:
    """For each column named like one, "lat" or "lon"."""
    spellings = {"lat": "lat", "latitude": "lat"} | dict.fromkeys(
        ["lon", "long", "lng", "longitude"], "lon"
    )
    found = []
    for column in columns:
        words = [word.lower() for word in _WORD.findall(str(column))]
        found += [spellings[word] for word in words if word in spellings][:1]
    return found
