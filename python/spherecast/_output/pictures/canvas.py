"""Figures, axes and text in one style, without pyplot's global state."""

import io
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import dates
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure, FigureBase
from matplotlib.ticker import FuncFormatter, MaxNLocator
from numpy.typing import NDArray

INK = "#3b4252"
ACCENT = "#1f6fb5"
ALERT = "#c8442d"

MOST_MARKERS = 60  # on one line; more would run together

_LONGEST_LABEL = 32  # characters


class Picture(Figure):
    """A figure that a notebook can show although pyplot does not know it."""

    def _repr_png_(self) -> bytes:
        content = io.BytesIO()
        self.savefig(content, format="png")
        return content.getvalue()


def new_figure(title: str, height: float, width: float = 10) -> Figure:
    figure = Picture((width, height), layout="constrained")
    figure.suptitle(title, x=0.01, ha="left", fontweight="bold")
    return figure


def add_axes(figure: FigureBase, rows: int, columns: int, place: int, title: str = "") -> Axes:
    axes: Axes = figure.add_subplot(rows, columns, place + 1)
    axes.set_title(title, loc="left", fontsize=10)
    axes.spines[["top", "right"]].set_visible(False)
    axes.tick_params(labelsize=8.5)
    axes.ticklabel_format(axis="y", useOffset=False)
    axes.grid(axis="y", alpha=0.25, linewidth=0.6)
    axes.set_axisbelow(True)
    return axes


def add_legend(figure: Figure, handles: Sequence[Artist], labels: Sequence[Hashable]) -> None:
    figure.legend(
        handles, list(map(literal, labels)), loc="outside right center", frameon=False, fontsize=9
    )


def literal(label: Hashable) -> str:
    """A user's label, safe from matplotlib's mathtext and from its hiding of `_names`."""
    text = "".join(c if c.isprintable() else " " for c in str(label))
    if len(text) > _LONGEST_LABEL:
        text = text[: _LONGEST_LABEL - 1] + "…"
    return (" " if text.startswith("_") else "") + text.replace("$", r"\$")


def time_axis(axes: Axes, index: pd.Index, ticks: int = 8) -> NDArray[Any]:
    """Label the x axis for `index`, and return the position of each row on it."""
    index = _as_dates(index)
    # matplotlib's calendar, with its margins, ends with the year 9999.
    if isinstance(index, pd.DatetimeIndex) and index[0].year > 500 and index[-1].year < 9000:
        calendar: Any = dates  # It has no annotations.
        locator = calendar.AutoDateLocator(minticks=2, maxticks=max(ticks, 5))
        axes.xaxis.set_major_locator(locator)
        axes.xaxis.set_major_formatter(calendar.ConciseDateFormatter(locator))
        axes.xaxis.get_offset_text().set_fontsize(8.5)
        return np.asarray(calendar.date2num(index.tz_localize(None).to_numpy()))
    axes.xaxis.set_major_locator(MaxNLocator(ticks, integer=True))
    if index.dtype.kind in "iuf" and index.is_monotonic_increasing:
        return index.to_numpy(float)
    name_ticks(axes.xaxis, index, ticks // 2 + 1)
    return np.arange(len(index), dtype=float)


def name_ticks(axis: Any, names: pd.Index, most: int = 5) -> None:
    """Label an axis whose whole numbers are positions in `names`."""
    axis.set_major_locator(MaxNLocator(most, integer=True, steps=[1, 1.2, 2, 3, 6, 10]))
    axis.set_major_formatter(
        FuncFormatter(lambda at, _: literal(names[int(at)]) if 0 <= at < len(names) else "")
    )


def _as_dates(index: pd.Index) -> pd.Index:
    if isinstance(index, pd.PeriodIndex):
        return index.to_timestamp()
    return pd.DatetimeIndex(index) if index.inferred_type == "date" else index
