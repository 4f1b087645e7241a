"""Lines, bands and heat maps for each kind of column."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MultipleLocator

from spherecast._base.arguments import Floats
from spherecast._output.pictures.canvas import ACCENT, name_ticks, time_axis
from spherecast._tables.embedding import Embedding

_MOST_POINTS = 4000  # a few for each pixel across a figure
_MOST_SHARP_ROWS = 800  # of a heat map: about one for each pixel
_MOST_LARGE_DOTS = 300
_COLOUR_QUANTILE = 0.995  # where the colours end, so that an outlier does not wash out the rest
# Directions that cross the seam more often are drawn as dots, since lines would be a scribble.
_FEW_SEAMS = 3
_ROWS_PER_SEAM = 50


@dataclass(frozen=True)
class Scale:
    """How a column goes on the y axis. A circular one is cut opposite its `centre`."""

    percent: bool = False
    turn: float = 0
    centre: float = 0
    lowest: float = 0

    @classmethod
    def of(cls, embedding: Embedding, column: int, values: Floats) -> "Scale":
        turn = embedding.core.turn(column)
        if turn == 0:
            return cls(percent=embedding.kind == "composition")
        direction = np.angle(np.nansum(np.exp(2j * np.pi * values / turn)))
        lowest = -turn / 2 if embedding.kind == "latlon" and not embedding.eastward else 0
        return cls(False, turn, float(direction * turn / (2 * np.pi)), lowest)

    def label(self, axes: Axes) -> None:
        if self.percent:
            axes.yaxis.set_major_formatter(FuncFormatter(lambda y, _: f"{round(100 * y, 10):g}%"))
        if self.turn == 0:
            return
        unit = "°" if self.turn == 360 else ""
        axes.yaxis.set_major_formatter(
            FuncFormatter(lambda y, _: f"{(y - self.lowest) % self.turn + self.lowest:.7g}{unit}")
        )
        low, high = axes.get_ylim()
        if high - low > self.turn / 2:
            axes.set_ylim(self.centre - self.turn / 2, self.centre + self.turn / 2)
            axes.yaxis.set_major_locator(MultipleLocator(90 if unit else 1))

    def line(self, axes: Axes, x: Floats, y: Floats, **style: Any) -> Line2D:
        style = {"linewidth": 1.1, "marker": "." if len(x) == 1 else ""} | style
        if self.turn == 0:
            return axes.plot(*_envelope(x, y), **style)[0]
        stride = -(-len(x) // _MOST_POINTS)
        x, y = x[::stride], self._near(y[::stride])
        seams = np.flatnonzero(np.abs(np.diff(y)) > self.turn / 2) + 1
        if len(seams) > max(_FEW_SEAMS, len(y) / _ROWS_PER_SEAM):
            size = 2 if len(y) > _MOST_LARGE_DOTS else 5
            style |= {"linestyle": "", "marker": ".", "markersize": size}
        return axes.plot(np.insert(x, seams, np.nan), np.insert(y, seams, np.nan), **style)[0]

    def band(self, axes: Axes, x: Floats, mean: Floats, lower: Floats, upper: Floats) -> None:
        low, high = self._edges(mean, lower, upper)
        for shift in self._visible_turns(low.min(), high.max()):
            if len(x) == 1:
                axes.vlines(x, low + shift, high + shift, ACCENT, alpha=0.18, linewidth=6)
            else:
                axes.fill_between(x, low + shift, high + shift, color=ACCENT, alpha=0.18, lw=0)

    def _visible_turns(self, low: float, high: float) -> Floats:
        """What leaves one edge of a circular axis comes back at the other."""
        if self.turn == 0:
            return np.zeros(1)
        first, last = np.round((self.centre - np.array([high, low])) / self.turn)
        return self.turn * np.arange(first, last + 1, dtype=float)

    def _edges(self, mean: Floats, lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
        if self.turn == 0:
            return lower, upper
        middle = np.unwrap(self._near(mean), period=self.turn)
        return middle - (mean - lower) % self.turn, middle + (upper - mean) % self.turn

    def _near(self, values: Floats) -> Floats:
        return self.centre + (values - self.centre + self.turn / 2) % self.turn - self.turn / 2


def _envelope(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """A long line as the extremes of short stretches, which looks the same."""
    if len(x) <= _MOST_POINTS:
        return x, y
    starts = np.linspace(0, len(x), _MOST_POINTS // 2, endpoint=False).astype(int)
    extremes = np.c_[np.fmin.reduceat(y, starts), np.fmax.reduceat(y, starts)]
    return np.repeat(x[starts], 2), extremes.ravel()


def largest_columns(frame: pd.DataFrame, most: int) -> list[int]:
    """The positions of up to `most` columns, in their own order."""
    sizes = np.nanmean(np.abs(frame.to_numpy()), axis=0)
    return sorted(np.argsort(-sizes, kind="stable")[:most].tolist())


def heat_map(axes: Axes, frame: pd.DataFrame, *, signed: bool = False) -> Floats:
    """Time across and the columns up. Returns the rows' positions."""
    x = time_axis(axes, frame.index)
    values = frame.to_numpy()[:: -(-len(frame) // _MOST_POINTS)]
    reach = float(np.nanquantile(np.abs(values), _COLOUR_QUANTILE)) or 1.0
    half_step = (x[-1] - x[0]) / max(1, len(x) - 1) / 2 or 0.5
    image = axes.imshow(
        values.T,
        cmap="RdBu_r" if signed else "viridis",
        vmin=-reach if signed else 0,
        vmax=reach,
        aspect="auto",
        origin="lower",
        interpolation="antialiased" if len(values) > _MOST_SHARP_ROWS else "nearest",
        extent=(x[0] - half_step, x[-1] + half_step, -0.5, frame.shape[1] - 0.5),
    )
    axes.grid(visible=False)
    axes.figure.colorbar(image, ax=axes, pad=0.01, aspect=10).ax.tick_params(labelsize=8)
    name_ticks(axes.yaxis, frame.columns)
    return x
