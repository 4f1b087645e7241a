"""A forecast after its history."""

import math

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from spherecast._base.wording import label_text
from spherecast._output.pictures.canvas import (
    ACCENT,
    INK,
    add_axes,
    literal,
    name_ticks,
    new_figure,
    time_axis,
)
from spherecast._output.pictures.marks import Scale, heat_map, largest_columns
from spherecast._output.views import ForecastView

_MOST_PANELS = 16
_MOST_CURVES = 8
_MOST_ACROSS = 4
_PANEL_INCHES = 1.9
# The history that is shown: a few cycles, unless they would dwarf the forecast.
_SHOWN_CYCLES = 3
_FEWEST_ROWS = 48
_FEWEST_HORIZONS = 4
_MOST_HORIZONS = 20


def plot_forecast(forecast: ForecastView) -> Figure:
    history, steps = forecast.history, forecast.horizon
    cycles = min(math.ceil(_SHOWN_CYCLES * forecast.period), _MOST_HORIZONS * steps)
    shown = max(_FEWEST_ROWS, _FEWEST_HORIZONS * steps, cycles)
    recent = history.iloc[-shown:]
    rows = pd.concat([recent if recent.notna().any(axis=None) else history, forecast.mean])
    title = f"Forecast by {forecast.model}"
    if forecast.levels:
        title += f", with {' and '.join(f'{level}%' for level in forecast.levels)} intervals"
    return (_curves if forecast.embedding.kind == "density" else _panels)(forecast, rows, title)


def _panels(forecast: ForecastView, rows: pd.DataFrame, title: str) -> Figure:
    """A panel for each column, so that a small share's bands are as legible as a large one's."""
    columns = largest_columns(rows, _MOST_PANELS)
    if len(columns) < rows.shape[1]:
        title += f" (largest {len(columns)} of {rows.shape[1]} columns)"
    across = 1 if len(columns) <= 2 else min(_MOST_ACROSS, math.ceil(math.sqrt(len(columns))))
    down = math.ceil(len(columns) / across)
    figure = new_figure(title, max(4, 0.4 + _PANEL_INCHES * down))
    lower, upper, cut = forecast.lower, forecast.upper, -forecast.horizon
    for place, column in enumerate(columns):
        name = rows.columns[column]
        axes = add_axes(figure, down, across, place, "" if name is None else literal(name))
        x, y = time_axis(axes, rows.index, 10 // across + 2), rows.iloc[:, column].to_numpy()
        scale = Scale.of(forecast.embedding, column, y)
        for level in forecast.levels:
            edges = (side[level].iloc[:, column].to_numpy() for side in (lower, upper))
            scale.band(axes, x[cut:], y[cut:], *edges)
        scale.line(axes, x[:cut], y[:cut], color=INK)
        scale.line(axes, x[cut:], y[cut:], color=ACCENT, linewidth=1.7)
        scale.label(axes)
    return figure


def _curves(forecast: ForecastView, rows: pd.DataFrame, title: str) -> Figure:
    count = min(forecast.horizon, _MOST_CURVES)
    across = min(count, _MOST_ACROSS)
    down = math.ceil(count / across)
    figure = new_figure(title, 3.4 + _PANEL_INCHES * down)
    grid = figure.add_gridspec(2, height_ratios=[3, _PANEL_INCHES * down])
    above, below = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    top = add_axes(above, 1, 1, 0, "History, and after the line the forecast")
    x = heat_map(top, rows)
    top.axvline(x[-forecast.horizon - 1 :][:2].mean(), color="white", linewidth=1.5)

    mean, lower, upper = forecast.mean, forecast.lower, forecast.upper
    cells, scale = np.arange(rows.shape[1], dtype=float), Scale()
    highest = max(frame.to_numpy()[:count].max() for frame in [mean, *upper.values()])
    for step in range(count):
        axes = add_axes(below, down, across, step, literal(label_text(mean.index[step])))
        curve = mean.iloc[step].to_numpy()
        for level in forecast.levels:
            edges = (side[level].iloc[step].to_numpy() for side in (lower, upper))
            scale.band(axes, cells, curve, *edges)
        scale.line(axes, cells, curve, color=ACCENT, linewidth=1.5)
        axes.set_ylim(0, 1.05 * highest)
        name_ticks(axes.xaxis, rows.columns)
    return figure
