"""A chart as HTML and SVG. Marks stretch with the page, while text keeps its size."""

import base64
import math
import struct
import zlib
from html import escape

import numpy as np
from numpy.typing import NDArray

from spherecast._base.arguments import Floats
from spherecast._output.pictures.chart import (
    Axis,
    Block,
    Chart,
    Dots,
    Image,
    Line,
    Mark,
    Panel,
    Text,
)

_GRID = 2000  # Places are whole numbers up to this, which is finer than a screen's pixels.
_WIDTH_STEP = 25  # pixels
_WIDEST_PANEL = 1000
_NARROWEST_PANEL = {1: 0, 2: 300, 3: 165, 4: 165, 5: 165}  # by the panels in a row
_ABOVE, _BELOW, _AXIS_TITLE = 8, 26, 16

STYLE = """
figure { margin: 1rem 0; font-size: .85rem; }
figcaption, figure h3 { font-size: .95rem; font-weight: 600; margin: .8rem 0 .2rem; }
figure h3 { font-size: .85rem; }
.legend { display: flex; flex-wrap: wrap; gap: 0 1rem; margin: .2rem 0 .5rem; }
.legend i { display: inline-block; width: .8em; height: .8em; margin-right: .35em;
            outline: 1px solid #0002; print-color-adjust: exact; }
.panels { display: grid; align-items: end; gap: .3rem 0;
          grid-template-columns: repeat(auto-fill, minmax(var(--least), 1fr)); }
.panel { break-inside: avoid; min-width: 0; padding-right: 16px; }
.panel.round { text-align: center; padding: 0; }
.plot { container-type: inline-size; }
.plot > svg { display: block; overflow: visible; font-size: 11px; fill: #3b4252; }
.plot path { vector-effect: non-scaling-stroke; stroke-linejoin: round; }
.plot line { stroke: #aab0bb; stroke-width: .5; }
.plot image { image-rendering: pixelated; }
""" + "".join(
    f"@container (width < {width}px) {{ .w{width} {{ display: none; }} }}\n"
    for width in range(_WIDTH_STEP, _WIDEST_PANEL + 1, _WIDTH_STEP)
)


def html_of(chart: Chart) -> str:
    """It needs `STYLE`."""
    caption = f"<figcaption>{escape(chart.title)}</figcaption>" if chart.title else ""
    return f"<figure>{caption}{''.join(map(_block, chart.blocks))}</figure>"


def _block(block: Block) -> str:
    heading = f"<h3>{escape(block.heading)}</h3>" if block.heading else ""
    keys = "".join(
        f'<span><i style="background: {colour}"></i>{escape(text)}</span>'
        for text, colour in block.legend
    )
    narrowest = max(_NARROWEST_PANEL[block.across], block.margin + 115)
    least = f"min(100%, max({narrowest}px, {99.9 / block.across:.1f}%))"
    return (
        f'{heading}<div class="legend">{keys}</div>'
        f'<div class="panels" style="--least: {least}">'
        f"{''.join(_panel(panel, block) for panel in block.panels)}</div>"
    )


def _panel(panel: Panel, block: Block) -> str:
    marks = "".join(_mark(mark, panel) for mark in panel.marks)
    box = f'viewBox="0 0 {_GRID} {_GRID}"'
    if panel.is_round:
        kind, space, inner = "panel round", "", f"<svg {box}>{marks}</svg>"
    else:
        below = _BELOW + _AXIS_TITLE * bool(panel.x.title)
        kind, space = "panel", f"margin: {_ABOVE}px 0 {below}px"
        inner = f'{_axes(panel.x, panel.y)}<svg {box} preserveAspectRatio="none">{marks}</svg>'
    name = escape(panel.title or block.heading or "Chart")
    return (
        f'<div class="{kind}" style="padding-left: {block.margin * (not panel.is_round)}px">'
        f'{escape(panel.title)}<div class="plot"><svg role="img" aria-label="{name}" width="100%" '
        f'height="{block.height}" style="{space}">{inner}</svg></div></div>'
    )


def _axes(x: Axis, y: Axis) -> str:
    parts = ['<line x2="100%" y1="100%" y2="100%"/>']
    for at, text in y.ticks:
        place = f"{100 - 100 * _fraction(at, y):.2f}%"
        parts.append(
            f'<line x2="100%" y1="{place}" y2="{place}"/>'
            f'<text x="-5" y="{place}" dy="4" text-anchor="end">{escape(text)}</text>'
        )
    for (at, text), need in zip(x.ticks, x.widths_needed(), strict=True):
        place = f"{100 * _fraction(at, x):.2f}%"
        width = min(_WIDEST_PANEL, _WIDTH_STEP * math.ceil(need / _WIDTH_STEP))
        parts.append(
            f'<g class="w{width}"><line x1="{place}" x2="{place}" y1="100%" y2="103%"/>'
            f'<text x="{place}" y="100%" dy="17" text-anchor="middle">{escape(text)}</text></g>'
        )
    if x.title:
        parts.append(
            f'<text x="50%" y="100%" dy="34" text-anchor="middle">{escape(x.title)}</text>'
        )
    return "".join(parts)


def _fraction(at: float, axis: Axis) -> float:
    return (at - axis.low) / (axis.high - axis.low)


def _mark(mark: Mark, panel: Panel) -> str:
    if isinstance(mark, Image):
        source = f"data:image/png;base64,{base64.b64encode(_png(mark.pixels)).decode()}"
        return f'<image width="100%" height="100%" preserveAspectRatio="none" href="{source}"/>'
    x = _GRID * (np.asarray(mark.x) - panel.x.low) / (panel.x.high - panel.x.low)
    y = _GRID * (panel.y.high - np.asarray(mark.y)) / (panel.y.high - panel.y.low)
    if isinstance(mark, Text):
        place = f'x="{x:.0f}" y="{y:.0f}" dy=".35em" font-size="{_GRID // 23}"'
        return f'<text {place} text-anchor="middle">{escape(mark.text)}</text>'
    paint = f'fill="{mark.colour}"'
    if isinstance(mark, Line | Dots):
        paint = f'fill="none" stroke="{mark.colour}" stroke-width="{mark.width}"'
    if isinstance(mark, Dots):
        paint += ' stroke-linecap="round"'
    elif isinstance(mark, Line) and mark.dashed:
        paint += ' stroke-dasharray="4 3"'
    return f'<path d="{_path(x, y, isinstance(mark, Dots))}" {paint} opacity="{mark.opacity}"/>'


def _path(x: Floats, y: Floats, dots: bool) -> str:
    known = np.isfinite(x + y)
    points = np.c_[x, y][known].round().astype(int).ravel().tolist()
    starts = (~np.r_[False, known[:-1]])[known].tolist()
    # A dot is a line of no length with round ends, so that it stays round when stretched.
    forms = ["M%d %dh0" if dots else "M%d %d" if start else " %d %d" for start in starts]
    return "".join(forms) % tuple(points)


def _png(pixels: NDArray[np.uint8]) -> bytes:
    height, width, _ = pixels.shape
    lines = np.pad(pixels.reshape(height, -1), ((0, 0), (1, 0)))  # Each starts with its filter, 0.
    header = struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)
    chunks = (b"IHDR" + header, b"IDAT" + zlib.compress(lines.tobytes()), b"IEND")
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks
    )
