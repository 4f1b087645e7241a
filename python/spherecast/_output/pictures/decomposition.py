"""The components, and the choice of period."""

import math

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from spherecast._base.arguments import Floats
from spherecast._output.pictures.canvas import (
    ACCENT,
    ALERT,
    MOST_MARKERS,
    add_axes,
    add_legend,
    literal,
    new_figure,
    time_axis,
)
from spherecast._output.pictures.marks import Scale, heat_map, largest_columns
from spherecast._output.summary import describe_periods
from spherecast._output.views import DecompositionView

_MOST_LINES = 10  # the colours in matplotlib's cycle
_SHOWN_CYCLES = 4
_PANEL_HEIGHT = 2.25  # inches


def plot_decomposition(parts: DecompositionView) -> Figure:
    observed = parts.observed
    shown = math.ceil(_SHOWN_CYCLES * max(parts.periods, default=len(observed)))
    season = f"Season, last {_SHOWN_CYCLES} cycles" if shown < len(observed) else "Season"
    panels = {
        "Observed": observed,
        "Trend": parts.trend,
        season: parts.seasonal.iloc[-shown:],
        **({} if parts.regression is None else {"Regression": parts.regression}),
        "Residuals": parts.resid,
    }
    heading = f"Decomposition: period {describe_periods(parts.periods)}"
    figure = new_figure(heading, _PANEL_HEIGHT * len(panels))
    if parts.embedding.kind in ("angle", "latlon"):
        _draw_directions(figure, parts, panels)
        return figure

    # Around their mean, small columns' movements would vanish beside the large columns' levels.
    columns = largest_columns(observed, _MOST_LINES)
    scale = Scale(percent=parts.embedding.kind == "composition")
    lines = []
    for place, (title, frame) in enumerate(panels.items()):
        centred = place >= 2
        heading = f"{title}, less the mean" if centred else title
        axes = add_axes(figure, len(panels), 1, place, heading)
        values = frame - parts.centre if centred else frame
        if parts.embedding.kind == "density":
            heat_map(axes, values, signed=centred)
            continue
        x = time_axis(axes, frame.index)
        lines = [scale.line(axes, x, values.iloc[:, column].to_numpy()) for column in columns]
        scale.label(axes)
    if lines:
        add_legend(figure, lines, list(observed.columns[columns]))
        if len(columns) < observed.shape[1]:
            figure.legends[0].set_title(f"largest {len(columns)} of {observed.shape[1]}")
    return figure


def _draw_directions(
    figure: Figure, parts: DecompositionView, panels: dict[str, pd.DataFrame]
) -> None:
    """Latitude and longitude share no scale, so each has its own column of panels."""
    observed = panels["Observed"]
    count = observed.shape[1]
    for column, name in enumerate(observed.columns):
        scale = Scale.of(parts.embedding, column, observed.iloc[:, column].to_numpy())
        for row, (title, frame) in enumerate(panels.items()):
            heading = f"{title}: {literal(name)}" if count > 1 else title
            axes = add_axes(figure, len(panels), count, row * count + column, heading)
            x = time_axis(axes, frame.index, 8 // count)
            scale.line(axes, x, frame.iloc[:, column].to_numpy(), color=ACCENT)
            scale.label(axes)


def plot_period(values: Floats, periods: tuple[float, ...]) -> Figure:
    figure = new_figure(f"Penalised RSS: period {describe_periods(periods)}", 4, 7)
    axes = add_axes(figure, 1, 1, 0)
    marker = "o" if len(values) <= MOST_MARKERS else ""
    axes.plot(np.arange(1, len(values) + 1), values, color=ACCENT, marker=marker, markersize=3.5)
    for period in periods or (1,):
        if period <= len(values):
            axes.axvline(period, color=ALERT, linewidth=1, linestyle="--", zorder=1)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel="period (rows)", ylabel="RSS + λ · period")
    return figure
