"""A forecast after its history: column by column, as a stack, or as profiles."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from spherecast._base.arguments import Floats
from spherecast._base.errors import InputError
from spherecast._base.wording import listed
from spherecast._output.dates import joined
from spherecast._output.pictures.axes import name_axis, number_axis, time_axis
from spherecast._output.pictures.chart import Axis, Block, Chart, Line, Mark, Panel, Polygon, short
from spherecast._output.pictures.colours import (
    ACCENT,
    ALERT,
    GREY,
    INK,
    SLATE,
    largest_columns,
    part_colours,
)
from spherecast._output.pictures.marks import MOST_PANELS, Scale, heat_map, small_multiples, upright
from spherecast._output.pictures.rose import roses
from spherecast._output.views import ForecastView

_MOST_PROFILES = 8
_RECENT_PROFILES = 5
_MOST_STACKED_ROWS = 360
# The history that is shown: a few cycles, unless they would dwarf the forecast.
_SHOWN_CYCLES = 3
_FEWEST_ROWS = 48
_FEWEST_HORIZONS = 4
_MOST_HORIZONS = 8


def forecast_chart(forecast: ForecastView, view: str | None = None) -> Chart:
    """One view, or by default all that suit the kind."""
    views = _VIEWS.get(forecast.units.kind, {"columns": _columns})
    if view is not None and view not in views:
        names = [*views, *["amounts"] * (forecast.units.kind in ("composition", "density"))]
        raise InputError(
            f"The kind {forecast.units.kind!r} has no view {view!r}. Choose from {listed(names)}."
        )
    blocks = [views[view](forecast)] if view else [draw(forecast) for draw in views.values()]
    return Chart(_title(forecast, "Forecast", bands=view != "mix"), blocks)


def amounts_chart(amounts: ForecastView, shares: pd.DataFrame) -> Chart:
    """The stack of amounts beside their total. The history of `shares` sets the colours."""
    parts = replace(amounts, history=amounts.history.iloc[:, :-1], mean=amounts.mean.iloc[:, :-1])
    rows, colours = _recent(parts), part_colours(shares)
    total = _column(amounts, _recent(amounts), amounts.mean.shape[1] - 1, ACCENT, 6)
    stack = _stack("Amounts", rows, colours, parts, parts.horizon)
    block = Block([stack, replace(total, title="Total")], 2, 300, _legend(rows.columns, colours))
    return Chart(_title(amounts, "Forecast of amounts"), [block])


def _title(forecast: ForecastView, what: str, *, bands: bool = True) -> str:
    title = f"{what} by {forecast.model} to {forecast.dates.date(forecast.mean.index[-1])}"
    levels = joined([f"{level}%" for level in forecast.levels])
    return f"{title}, with {levels} intervals" if levels and bands else title


def _recent(forecast: ForecastView) -> pd.DataFrame:
    """The latest rows, and then the forecast."""
    history, steps = forecast.history, forecast.horizon
    cycles = math.ceil(_SHOWN_CYCLES * min(forecast.periods, default=1))
    shown = max(_FEWEST_HORIZONS * steps, min(cycles, _MOST_HORIZONS * steps))
    known = np.flatnonzero(history.notna().any(axis=1))[-_FEWEST_ROWS:]
    first = min(max(0, len(history) - shown), known[0] if len(known) else 0)
    return pd.concat([history.iloc[first:], forecast.mean])


def _columns(forecast: ForecastView) -> Block:
    """A panel for each column, so that a small share's bands are as legible as a large one's."""
    rows, colours = _recent(forecast), part_colours(forecast.history)
    columns, count = largest_columns(forecast.history, MOST_PANELS), rows.shape[1]
    ticks = 8 if count <= 2 else 5
    panels = [_column(forecast, rows, c, colours.get(c, INK), ticks) for c in columns]
    cut = f"The largest {len(columns)} of {count:,} columns" if len(columns) < count else ""
    return small_multiples(panels, cut)


def _column(
    forecast: ForecastView, rows: pd.DataFrame, column: int, colour: str, ticks: int
) -> Panel:
    (x, axis), y = time_axis(rows.index, ticks), rows.iloc[:, column].to_numpy()
    scale, cut = Scale.of(forecast.units, column, y), -forecast.horizon
    marks: list[Mark] = []
    for level in forecast.levels:
        low, high = (s[level].iloc[:, column].to_numpy() for s in (forecast.lower, forecast.upper))
        marks += scale.band(x[cut:], y[cut:], low, high, colour)
    marks += [scale.line(x[:cut], y[:cut], SLATE, 0.9), scale.line(x[cut:], y[cut:], colour, 1.9)]
    name = rows.columns[column]
    axis = replace(axis, high=axis.high + 0.02 * (axis.high - axis.low))
    return Panel("" if name is None else short(name), axis, scale.axis(marks), marks)


def _mix(forecast: ForecastView) -> Block:
    """A long history has its own panel, beside which the forecast would be a sliver."""
    history, rows, colours = forecast.history, _recent(forecast), part_colours(forecast.history)
    panels = [_stack("Latest, and the forecast", rows, colours, forecast, forecast.horizon)]
    if len(history) > len(rows):
        # Means over whole cycles, or the season would show as stripes.
        cycle = round(min(forecast.periods, default=1)) if len(history) > _MOST_STACKED_ROWS else 1
        count = cycle * math.ceil(len(history) / _MOST_STACKED_ROWS / cycle)
        means = history.rolling(count, min_periods=1).mean().iloc[::-count].iloc[::-1]
        title = f"History, in means of {forecast.dates.steps(count)}" if count > 1 else "History"
        panels.insert(0, _stack(title, means, colours, forecast, 0))
    return Block(panels, len(panels), 280, _legend(rows.columns, colours))


def _stack(
    title: str, rows: pd.DataFrame, colours: dict[int, str], forecast: ForecastView, ahead: int
) -> Panel:
    """The parts that have a colour, and on top of them all the others as one."""
    x, axis = time_axis(rows.index, 6)
    now = x[-ahead - 1]
    known = rows.notna().all(axis=1).to_numpy()
    x, values = x[known], rows.to_numpy()[known]
    tops = np.c_[values[:, list(colours)].cumsum(axis=1), values.sum(axis=1)].T
    fills = [*colours.values(), *[GREY] * (len(colours) < rows.shape[1])]
    marks: list[Mark] = [
        Polygon.between(x, bottom, top, fill, 1)
        for bottom, top, fill in zip([0 * x, *tops], tops, fills, strict=False)
    ]
    y = Scale(forecast.units).axis(marks)
    if ahead:
        edges = np.array([now, axis.high])
        veil = Polygon.between(edges, np.zeros(2), np.full(2, y.high), "#ffffff", 0.3)
        marks += [veil, upright(now, y)]
    return Panel(title, axis, y, marks)


def _legend(names: pd.Index, colours: dict[int, str]) -> list[tuple[str, str]]:
    others = len(names) - len(colours)
    rest = [(f"{others:,} other{'s' * (others > 1)}", GREY)] if others else []
    return [(short(names[column]), colour) for column, colour in colours.items()] + rest


def _profiles(forecast: ForecastView) -> Block:
    """Each step's profile, over the latest ones at the same place in the shortest cycle."""
    history, mean, dates = forecast.history.to_numpy(), forecast.mean, forecast.dates
    cycle = round(min(forecast.periods, default=1))
    cycle = cycle if cycle * _RECENT_PROFILES <= len(history) and cycle <= 31 else 1
    x, axis = _cells(forecast)
    scale, panels = Scale(forecast.units), []
    for step in range(
        min(forecast.horizon, cycle if 1 < cycle < _MOST_PROFILES else _MOST_PROFILES)
    ):
        earlier = history[(len(history) + step) % cycle :: cycle]
        earlier = earlier[~np.isnan(earlier[:, 0])][-_RECENT_PROFILES:]
        curve = mean.iloc[step].to_numpy()
        marks: list[Mark] = []
        for level in forecast.levels:
            low, high = (s[level].iloc[step].to_numpy() for s in (forecast.lower, forecast.upper))
            marks += scale.band(x, curve, low, high, ACCENT)
        marks += [*(Line(x, row, INK, 0.8, 0.45) for row in earlier), Line(x, curve, ACCENT, 2.2)]
        panels.append(Panel(short(dates.day(mean.index[step])), axis, axis, marks))
    y = scale.axis([Line(x, 0 * x, INK), *(mark for panel in panels for mark in panel.marks)])
    past = f"the last {dates.steps(_RECENT_PROFILES)}"
    if cycle > 1:
        alike = "weekday" if (cycle, dates.step) == (7, "day") else "point in the cycle"
        past = f"the last {_RECENT_PROFILES} on the same {alike}"
    legend = [("forecast", ACCENT), (past, GREY)]
    return Block([replace(p, y=y) for p in panels], min(len(panels), 4), 150, legend)


def _cells(forecast: ForecastView) -> tuple[Floats, Axis]:
    embedding = forecast.units.embedding
    if embedding is not None and embedding.grid:
        return np.array(embedding.grid), number_axis(embedding.grid[0], embedding.grid[-1])
    names = list(forecast.mean.columns)
    return np.arange(len(names), dtype=float), name_axis(names, 4, room=0)


def _heat(forecast: ForecastView) -> Block:
    rows = _recent(forecast)
    x, axis = time_axis(rows.index)
    title = "Latest, and after the line the forecast"
    block = heat_map(title, axis, list(rows.columns), rows.to_numpy(), forecast.units, signed=False)
    (panel,) = block.panels
    now = upright(x[-forecast.horizon - 1 :][:2].mean(), panel.y, ALERT)
    return replace(block, panels=[replace(panel, marks=[*panel.marks, replace(now, width=2)])])


_VIEWS: dict[str, dict[str, Callable[[ForecastView], Block]]] = {
    "composition": {"mix": _mix, "columns": _columns},
    "density": {"profile": _profiles, "heat": _heat},
    "angle": {"rose": roses, "columns": _columns},
}
