"""Lines, bands and heat maps for each kind of column."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from spherecast._base.arguments import Floats
from spherecast._output.pictures.axes import name_axis, number_axis, padded
from spherecast._output.pictures.chart import Axis, Block, Dots, Image, Line, Mark, Panel, Polygon
from spherecast._output.pictures.colours import INK, RISING, SIGNED, shades
from spherecast._output.units import Units, compass_point

MOST_MARKERS = 60  # on one line; more would run together
MOST_PANELS = 30

_MOST_POINTS = 1200  # about one for each pixel across a figure
_MOST_DOTS = 3000
_MOST_LARGE_DOTS = 300
_MOST_PIXELS = 600  # each way in a heat map
_COLOUR_QUANTILE = 0.995  # where the colours end, so that an outlier does not wash out the rest
_BAND_OPACITY = 0.22
# A line that gaps or the seam of a circle break more often than this is drawn as dots.
_FEW_BREAKS = 3
_ROWS_PER_BREAK = 50


@dataclass(frozen=True)
class Scale:
    """How a column goes on the y axis. A circular one is cut opposite its `centre`."""

    units: Units
    turn: float = 0
    centre: float = 0

    @classmethod
    def of(cls, units: Units, column: int, values: Floats) -> "Scale":
        if (turn := units.turn(column)) == 0:
            return cls(units)
        direction = np.angle(np.nansum(np.exp(2j * np.pi * values / turn)))
        return cls(units, turn, float(direction * turn / (2 * np.pi)))

    def axis(self, marks: Sequence[Mark]) -> Axis:
        low, high = padded(*(mark.y for mark in marks if isinstance(mark, Line | Dots | Polygon)))
        units, turn = self.units, self.turn
        if turn == 0:
            if units.name == "points":
                high = min(high, 1.005 * 100 / units.factor)
            told = number_axis(units.factor * low, units.factor * high, units.sign)
            return Axis(low, high, [(at / units.factor, text) for at, text in told.ticks])
        step = 45 if units.has_compass and high - low > 90 else None
        if high - low > turn / 2:
            low, high = self.centre - turn / 2, self.centre + turn / 2
            step = 90 if turn == 360 else 1
        eastward = units.kind == "angle" or (units.embedding and units.embedding.eastward)
        first = 0 if eastward else -turn / 2
        axis = number_axis(
            low, high, units.sign, step=step, shown=lambda y: (y - first) % turn + first
        )
        if not units.has_compass:
            return axis
        ticks = [(at, f"{compass_point(at)} {t}" if at % 45 == 0 else t) for at, t in axis.ticks]
        return replace(axis, ticks=ticks)

    def line(
        self, x: Floats, y: Floats, colour: str, width: float = 1.2, opacity: float = 1
    ) -> Mark:
        seams = np.empty(0, int)
        if self.turn:
            y = self._near(y)
            seams = np.flatnonzero(np.abs(np.diff(y)) > self.turn / 2) + 1
        known = ~np.isnan(y)
        breaks = len(seams) + np.count_nonzero(known[:-1] & ~known[1:])
        if len(x) == 1 or breaks > max(_FEW_BREAKS, len(y) / _ROWS_PER_BREAK):
            stride = max(1, math.ceil(known.sum() / _MOST_DOTS))
            size = 2 if known.sum() > _MOST_LARGE_DOTS else 4 if len(x) > 1 else 7
            return Dots(x[known][::stride], y[known][::stride], colour, size, opacity)
        if len(seams):
            return Line(
                np.insert(x, seams, np.nan), np.insert(y, seams, np.nan), colour, width, opacity
            )
        return Line(*_envelope(x, y), colour, width, opacity)

    def band(self, x: Floats, mean: Floats, low: Floats, high: Floats, colour: str) -> list[Mark]:
        shifts = np.zeros(1)
        if self.turn:
            middle = np.unwrap(self._near(mean), period=self.turn)
            low, high = middle - (mean - low) % self.turn, middle + (high - mean) % self.turn
            # What leaves one edge of a circular axis comes back at the other.
            first, last = np.round((self.centre - np.array([high.max(), low.min()])) / self.turn)
            shifts = self.turn * np.arange(first, last + 1, dtype=float)
        if len(x) == 1:
            return [
                Line(np.r_[x, x], np.r_[low, high] + s, colour, 9, _BAND_OPACITY) for s in shifts
            ]
        return [Polygon.between(x, low + s, high + s, colour, _BAND_OPACITY) for s in shifts]

    def _near(self, values: Floats) -> Floats:
        return self.centre + (values - self.centre + self.turn / 2) % self.turn - self.turn / 2


def _envelope(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """A long line as the extremes of short stretches, which looks the same."""
    if len(x) <= _MOST_POINTS:
        return x, y
    starts = np.linspace(0, len(x), _MOST_POINTS // 2, endpoint=False).astype(int)
    extremes = np.c_[np.fmin.reduceat(y, starts), np.fmax.reduceat(y, starts)]
    return np.repeat(x[starts], 2), extremes.ravel()


def upright(x: float, y: Axis, colour: str = INK) -> Line:
    """A dashed line from the bottom of a panel to its top."""
    return Line(np.array([x, x]), np.array([y.low, y.high]), colour, 1, dashed=True)


def zero_line(x: Axis) -> Line:
    return Line(np.array([x.low, x.high]), np.zeros(2), INK, 0.7)


def change_axis(units: Units, *changes: Floats) -> Axis:
    return number_axis(*padded(*changes, 0), "°" if units.sign == "°" else "")


def small_multiples(panels: Sequence[Panel], heading: str = "") -> Block:
    count = len(panels)
    across = 1 if count <= 2 else 2 if count == 4 else 3 if count <= 9 else 4 if count <= 16 else 5
    return Block(panels, across, 190 if across == 1 else 115 if across < 5 else 90, (), heading)


def heat_map(
    title: str,
    x: Axis,
    names: Sequence[Hashable],
    values: Floats,
    units: Units,
    *,
    signed: bool,
    like: Floats | None = None,
) -> Block:
    """Time across and the columns down. `values` are T x d, and changes if they are `signed`.

    The colours span the values `like` these, which makes two maps comparable.
    """
    reach = np.nanquantile(np.abs(values if like is None else like), _COLOUR_QUANTILE) or 1.0
    reach = 4 * float(f"{reach / 4:.1g}")  # The legend has its quarters.
    half_row = (x.high - x.low) / max(1, len(values) - 1) / 2
    x = replace(x, low=x.low - half_row, high=x.high + half_row)
    fractions = _shrunk(_shrunk(values, signed).T, signed) / reach
    ramp, stops = (SIGNED, np.linspace(-1, 1, 5)) if signed else (RISING, np.linspace(0, 1, 5))
    image = Image(shades((fractions + 1) / 2 if signed else fractions, ramp))
    y = name_axis(names, 12 if units.kind == "density" else MOST_PANELS)
    texts = [f"{at:g}" if signed else f"{units.factor * at:g}{units.sign}" for at in reach * stops]
    panel = Panel("", x, replace(y, low=y.high, high=y.low), [image])
    height = max(90, 15 * len(y.ticks))
    return Block([panel], 1, height, list(zip(texts, ramp, strict=True)), title)


def _shrunk(values: Floats, signed: bool) -> Floats:
    """Fewer rows: the mean of each stretch, or of changes the largest, so that no spike is lost."""
    if len(values) <= _MOST_PIXELS:
        return values
    starts = np.linspace(0, len(values), _MOST_PIXELS, endpoint=False).astype(int)
    if not signed:
        counts = np.add.reduceat(~np.isnan(values), starts, dtype=float)
        return np.asarray(
            np.add.reduceat(np.nan_to_num(values), starts) / np.where(counts, counts, np.nan)
        )
    low, high = np.fmin.reduceat(values, starts), np.fmax.reduceat(values, starts)
    return np.where(-low > high, low, high)
