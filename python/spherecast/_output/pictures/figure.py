"""A chart as a matplotlib figure, without pyplot's global state. Importing this needs matplotlib.

The size of everything is known beforehand, so the figure needs no layout pass.
"""

import io
import math
from typing import Any

try:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.patches import Patch
except ImportError as error:
    raise ImportError("Plots need matplotlib, the 'plot' extra: pip install matplotlib") from error

from spherecast._output.pictures.chart import (
    LETTER_WIDTH,
    Block,
    Chart,
    Dots,
    Image,
    Line,
    Panel,
    Polygon,
    Text,
)
from spherecast._output.pictures.colours import GREY, INK

# In pixels.
_PER_INCH = 100
_WIDTH = 1000
_EDGE = 14
_TITLE = 40
_TEXT_LINE = 22
_BELOW_PANEL = 32
_BETWEEN_PANELS = 20
_SWATCH = 44

_POINTS = 72 / _PER_INCH  # in a pixel


class Picture(Figure):
    """A figure that a notebook can show although pyplot does not know it."""

    def _repr_png_(self) -> bytes:
        content = io.BytesIO()
        self.savefig(content, format="png")
        return content.getvalue()


def figure_of(chart: Chart) -> Figure:
    height = _TITLE + sum(map(_height, chart.blocks))
    figure = Picture((_WIDTH / _PER_INCH, height / _PER_INCH))
    figure.set_layout_engine("none")
    place = {"x": _EDGE / _WIDTH, "y": 1 - 10 / height, "ha": "left"}
    figure.suptitle(_literal(chart.title), fontweight="bold", fontsize=12, **place)
    top = height - _TITLE
    for block in chart.blocks:
        _draw_block(figure, block, top, height)
        top -= _height(block)
    return figure


def _literal(text: str) -> str:
    """Safe from matplotlib's mathtext, and from its hiding of `_names`."""
    return (" " if text.startswith("_") else "") + text.replace("$", r"\$")


def _legend_shape(block: Block) -> tuple[int, int]:
    """Its rows and columns."""
    widths = [LETTER_WIDTH * len(text) + _SWATCH for text, _ in block.legend]
    if sum(widths) <= _WIDTH - 2 * _EDGE:
        return min(1, len(widths)), len(widths)
    rows = math.ceil(len(widths) / max(1, (_WIDTH - 2 * _EDGE) // max(widths)))
    return rows, math.ceil(len(widths) / rows)


def _above_panel(block: Block) -> int:
    return _TEXT_LINE if any(panel.title for panel in block.panels) else 4


def _pitch(block: Block) -> int:
    """From one row of panels to the next."""
    below = _BELOW_PANEL + _TEXT_LINE * any(panel.x.title for panel in block.panels)
    return _above_panel(block) + block.height + (8 if block.panels[0].is_round else below)


def _height(block: Block) -> int:
    lines = bool(block.heading) + _legend_shape(block)[0]
    return _TEXT_LINE * lines + _pitch(block) * math.ceil(len(block.panels) / block.across) + 6


def _draw_block(figure: Figure, block: Block, top: float, height: float) -> None:
    if block.heading:
        heading = _literal(block.heading)
        figure.text(
            _EDGE / _WIDTH, (top - 3) / height, heading, va="top", fontweight="bold", color=INK
        )
        top -= _TEXT_LINE
    if block.legend:
        rows, columns = _legend_shape(block)
        figure.legend(
            [Patch(facecolor=colour, edgecolor=GREY, linewidth=0.4) for _, colour in block.legend],
            [_literal(text) for text, _ in block.legend],
            loc="upper left",
            bbox_to_anchor=(_EDGE / _WIDTH, (top - 3) / height),
            ncols=columns,
            fontsize=9,
            frameon=False,
            borderpad=0,
            borderaxespad=0,
            handlelength=1,
            handletextpad=0.5,
            columnspacing=1.4,
        )
        top -= rows * _TEXT_LINE
    cell = (_WIDTH - _EDGE - 6) / block.across
    width = max(cell - block.margin - _BETWEEN_PANELS, cell / 4)
    for place, panel in enumerate(block.panels):
        row, column = divmod(place, block.across)
        left = _EDGE + (column + 1) * cell - _BETWEEN_PANELS - width
        bottom = top - row * _pitch(block) - _above_panel(block) - block.height
        box = (left / _WIDTH, bottom / height, width / _WIDTH, block.height / height)
        _draw_panel(figure.add_axes(box), panel, width)


def _draw_panel(axes: Axes, panel: Panel, width: float) -> None:
    x, y = panel.x, panel.y
    for order, mark in enumerate(panel.marks):
        layer: dict[str, Any] = {"zorder": 1 + order / len(panel.marks)}
        match mark:
            case Line(colour=colour, opacity=opacity):
                layer |= {"lw": _POINTS * mark.width, "ls": "--" if mark.dashed else "-"}
                axes.plot(mark.x, mark.y, c=colour, alpha=opacity, solid_capstyle="butt", **layer)
            case Dots(colour=colour, opacity=opacity):
                size = _POINTS * mark.width
                axes.plot(mark.x, mark.y, "o", c=colour, alpha=opacity, ms=size, mew=0, **layer)
            case Polygon():
                axes.fill(mark.x, mark.y, facecolor=mark.colour, alpha=mark.opacity, lw=0, **layer)
            case Text():
                axes.text(mark.x, mark.y, _literal(mark.text), ha="center", va="center", size=8.5)
            case Image():
                extent = (x.low, x.high, y.low, y.high)
                axes.imshow(
                    mark.pixels, extent=extent, aspect="auto", interpolation="nearest", zorder=1
                )
    # A given y spares matplotlib from measuring every label to place the title.
    where = "center" if panel.is_round else "left"
    size = min(10, 1.3 * (width + _BETWEEN_PANELS) / max(1, len(panel.title)))
    axes.set_title(_literal(panel.title), loc=where, fontsize=size, y=1, pad=5)  # type: ignore[arg-type]
    if panel.is_round:
        axes.set(aspect="equal", xlim=(x.low, x.high), ylim=(y.low, y.high))
        axes.set_axis_off()
        return
    if x.is_dates:
        axes.xaxis_date()  # so that a user can draw dates on it
    shown = [tick for tick, need in zip(x.ticks, x.widths_needed(), strict=True) if need <= width]
    for axis, ticks in ((axes.xaxis, shown), (axes.yaxis, y.ticks)):
        axis.set_ticks([at for at, _ in ticks], [_literal(text) for _, text in ticks])
    axes.set(xlim=(x.low, x.high), ylim=(y.low, y.high), axisbelow=True)
    axes.set_xlabel(x.title, fontsize=9, color=INK)
    axes.spines[["top", "right", "left"]].set_visible(False)
    axes.spines["bottom"].set_color(GREY)
    axes.tick_params(labelsize=8.5, color=GREY, labelcolor=INK, left=False, pad=2)
    axes.grid(axis="y", color=GREY, alpha=0.4, linewidth=0.6)
