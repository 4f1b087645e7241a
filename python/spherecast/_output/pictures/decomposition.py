"""The components, and the choice of period."""

from dataclasses import replace

import numpy as np

from spherecast._base.arguments import Floats
from spherecast._output.cycles import cycle_of
from spherecast._output.pictures.axes import count_axis, number_axis, padded, time_axis
from spherecast._output.pictures.chart import Axis, Block, Chart, Dots, Line, Mark, Panel, short
from spherecast._output.pictures.colours import (
    ACCENT,
    ALERT,
    GREY,
    INK,
    PALE,
    largest_columns,
    part_colours,
)
from spherecast._output.pictures.marks import (
    MOST_MARKERS,
    MOST_PANELS,
    Scale,
    change_axis,
    heat_map,
    small_multiples,
    upright,
    zero_line,
)
from spherecast._output.summary import describe_periods
from spherecast._output.units import Units, in_unit
from spherecast._output.views import DecompositionView

_MOST_LINES = 2  # of noise in one panel; more would be a block of colour
_MOST_DOTTED = 12  # rows in a cycle


def decomposition_chart(parts: DecompositionView) -> Chart:
    blocks = [*trend_blocks(parts), *season_blocks(parts)]
    if parts.regression is not None:
        blocks.append(_changes("Regression on predictors and holidays", parts.regression, parts))
    blocks.append(_changes("Residuals", parts.resid, parts))
    return Chart(f"Decomposition: {parts.dates.seasons(list(parts.seasons))}", blocks)


def seasons_chart(parts: DecompositionView) -> Chart:
    return Chart(f"The {parts.dates.seasons(list(parts.seasons))}", season_blocks(parts))


def trend_blocks(parts: DecompositionView) -> list[Block]:
    observed, count = parts.observed, parts.observed.shape[1]
    is_density = parts.units.kind == "density"
    x, axis = time_axis(observed.index, 8 if count <= 2 or is_density else 5)
    if is_density:
        names, like = list(observed.columns), observed.to_numpy()
        blocks = [
            heat_map(title, axis, names, frame.to_numpy(), parts.units, signed=False, like=like)
            for title, frame in (("Observed", observed), ("Trend", parts.trend))
        ]
    else:
        colours, panels = part_colours(observed), []
        for column in largest_columns(observed, MOST_PANELS):
            values, name = observed.iloc[:, column].to_numpy(), observed.columns[column]
            scale, trend = Scale.of(parts.units, column, values), parts.trend.iloc[:, column]
            marks = [
                scale.line(x, values, PALE, 0.8),
                scale.line(x, trend.to_numpy(), colours.get(column, INK), 2.4),
            ]
            panels.append(
                Panel("" if name is None else short(name), axis, scale.axis(marks), marks)
            )
        cut = f": the largest {len(panels)} of {count:,}" if len(panels) < count else ""
        blocks = [small_multiples(panels, f"Observed, and the trend{cut}")]
    return [_with_breaks(block, x[[each.row for each in parts.breaks]]) for block in blocks]


def _with_breaks(block: Block, places: Floats) -> Block:
    if not len(places):
        return block
    panels = [
        replace(panel, marks=[*panel.marks, *(upright(at, panel.y, ALERT) for at in places)])
        for panel in block.panels
    ]
    return replace(block, panels=panels, heading=f"{block.heading}; dashed lines are breaks")


def season_blocks(parts: DecompositionView) -> list[Block]:
    """One cycle of each season, as the difference that it makes to each column."""
    units, names, colours = parts.units, list(parts.observed.columns), part_colours(parts.observed)
    blocks, panels = [], []
    for period, changes in parts.seasons.items():
        cycle = cycle_of(period, len(changes), parts.dates)
        x, values = cycle.places, changes[cycle.rows]
        name = f"{parts.dates.season(period).capitalize()} season"
        title = in_unit(name, units)
        if units.kind == "density":
            axis = Axis(x[0], x[-1], cycle.ticks)
            blocks.append(heat_map(title, axis, names, values, units, signed=True))
            continue
        room = 0.03 * (x[-1] - x[0])
        axis = Axis(
            min(x[0], cycle.ticks[0][0] if cycle.ticks else x[0]) - room, x[-1] + room, cycle.ticks
        )
        if units.kind == "angle":
            directions = parts.centre[0] + values[:, 0]
            scale = Scale.of(units, 0, directions)
            line = scale.line(x, directions, ACCENT, 2)
            panels.append(Panel(name, axis, scale.axis([line]), [line]))
            continue
        others = [c for c in largest_columns(parts.observed, MOST_PANELS) if c not in colours]
        marks: list[Mark] = [zero_line(axis), *(Line(x, values[:, c], GREY, 0.7) for c in others)]
        for column, colour in colours.items():
            marks.append(_change_line(x, values, column, units, colour, 2))
            marks += [Dots(x, values[:, column], colour)] * (len(x) <= _MOST_DOTTED)
        panels.append(Panel(title, axis, change_axis(units, values), marks))
    if panels:
        blocks.append(Block(panels, min(2, len(panels)), 230, _legend(parts)))
    return blocks


def _change_line(
    x: Floats, changes: Floats, column: int, units: Units, colour: str, width: float
) -> Mark:
    return Scale(units, units.turn(column)).line(x, changes[:, column], colour, width)


def _legend(parts: DecompositionView) -> list[tuple[str, str]]:
    names, colours = parts.observed.columns, part_colours(parts.observed)
    legend = [(short(names[column]), colour) for column, colour in colours.items()]
    return legend * (len(names) > 1) + [("others", GREY)] * (len(colours) < len(names))


def _changes(title: str, changes: Floats, parts: DecompositionView) -> Block:
    title, (x, axis) = in_unit(title, parts.units), time_axis(parts.observed.index)
    if changes.shape[1] > _MOST_LINES:
        return heat_map(
            title, axis, list(parts.observed.columns), changes, parts.units, signed=True
        )
    marks = [
        _change_line(x, changes, column, parts.units, colour, 0.8)
        for column, colour in part_colours(parts.observed).items()
    ]
    panel = Panel("", axis, change_axis(parts.units, changes), [*marks, zero_line(axis)])
    return Block([panel], 1, 140, _legend(parts), title)


def period_chart(values: Floats, periods: tuple[float, ...]) -> Chart:
    x, y = np.arange(1.0, len(values) + 1), number_axis(*padded(values))
    marks: list[Mark] = [
        Line(x, values, ACCENT),
        *[Dots(x, values, ACCENT)] * (len(x) <= MOST_MARKERS),
    ]
    marks += [upright(period, y, ALERT) for period in periods or (1,) if period <= len(x)]
    panel = Panel("RSS + λ · period", count_axis(0.5, len(x) + 0.5, "period, in rows"), y, marks)
    return Chart(f"Penalised RSS: period {describe_periods(periods)}", [Block([panel], 1, 300)])
