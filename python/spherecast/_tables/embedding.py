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
from spherecast._base.threads import execution
from spherecast._tables.table import Table

KINDS = ("composition", "density", "angle", "latlon", "sphere")

_WORD = re.compile("[A-Z]?[a-z]+|[A-Z]+")
_COORDINATES: dict[str, tuple[Hashable, ...]] = {"angle": ("cos", "sin"), "latlon": ("x", "y", "z")}


@dataclass(frozen=True)
class Embedding:
    """How one kind goes to the sphere and back. Plain values, so that it can be saved."""

    kind: str
    grid: tuple[float, ...] | None = None
    radians: bool = False
    longitude_first: bool = False
    eastward: bool = False

    @property
    def core(self) -> _core.Embedding:
        match self.kind:
            case "composition" | "density":
                return _core.Composition() if self.grid is None else _core.Density(self.grid)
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

    @property
    def coordinates(self) -> tuple[Hashable, ...] | None:
        """The names of the unit vectors' coordinates; None if they are the data's own columns."""
        return _COORDINATES.get(self.kind)


def embedding_for(
    table: Table, kind: str | None, grid: ArrayLike | None = None, radians: bool = False
) -> Embedding:
    """The embedding of the given kind, or of the one that `table` plainly holds."""
    if kind is None:
        kind = "density" if grid is not None else _evident_kind(table)
    one_of(kind, "The kind", KINDS)
    if grid is not None and kind != "density":
        raise InputError(f'A grid belongs to kind="density", not {kind!r}. Leave it out.')
    if radians and kind not in ("angle", "latlon"):
        raise InputError(
            f'radians belongs to kind="angle" or "latlon", not {kind!r}. Leave it out.'
        )
    if grid is not None:
        return Embedding(kind, tuple(floats_of(grid, "grid", [1]).tolist()))
    if kind != "latlon" or table.values.shape[1] != 2:
        return Embedding(kind, radians=bool(radians))
    longitude_first = _geographic_names(table.labels.columns) == ["lon", "lat"]
    longitudes = table.values[:, 0 if longitude_first else 1]
    eastward = bool((longitudes > (math.pi if radians else 180)).any())
    return Embedding(kind, None, bool(radians), longitude_first, eastward)


def _evident_kind(table: Table) -> str:
    values, columns = table.values, table.labels.columns
    kinds = ", ".join(KINDS)
    if len(columns) == 1:
        raise InputError(
            f'One column has no shares. Give kind="angle" if it holds directions ({kinds}).'
        )
    with np.errstate(over="ignore"):
        lengths = np.sqrt(np.einsum("ij,ij->i", values, values))
    # Missing and infinite values say nothing about the kind; the embedding deals with them.
    if not (np.abs(lengths[np.isfinite(lengths)] - 1) > 1e-6).any() and np.isfinite(lengths).any():
        return "sphere"
    if {"lat", "lon"} <= set(_geographic_names(columns)):
        raise InputError(
            'The columns are named like latitude and longitude. Give kind="latlon" if they are, '
            f'or kind="composition" if they are amounts ({kinds}).'
        )
    negative = (values < 0) & (values > -np.inf)
    if negative.any():
        row, column = np.argwhere(negative)[0]
        raise InputError(
            f"Row {table.labels.row_name(row)}, column {columns[column]!r} is negative "
            f"({values[row, column]:g}), and a share cannot be. Correct it or leave the column "
            f"out, or give the kind of the data ({kinds})."
        )
    return "composition"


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
