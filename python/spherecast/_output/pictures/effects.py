"""What predictors and holidays do to each part."""

from dataclasses import replace

import numpy as np
import pandas as pd

from spherecast._output.effects import by_effect
from spherecast._output.pictures.axes import name_axis
from spherecast._output.pictures.chart import Block, Chart, Dots, Line, Mark, Panel, Polygon, short
from spherecast._output.pictures.colours import ACCENT, INK, largest_columns, part_colours
from spherecast._output.pictures.marks import change_axis, upright, zero_line
from spherecast._output.units import Units, in_unit

_MOST_EFFECTS = 12
_PANELS_A_ROW = 3
_MOST_PARTS = 12


def effects_chart(effects: pd.DataFrame, history: pd.DataFrame, units: Units) -> Chart:
    """All panels share one scale, so that effects can be compared."""
    groups = by_effect(effects)
    sizes = {
        title: units.factor * rows[["change", "lower", "upper"]].to_numpy().T
        for title, rows in groups[:_MOST_EFFECTS]
    }
    scale, names = change_axis(units, *sizes.values()), history.columns
    columns, colours = largest_columns(history, _MOST_PARTS), part_colours(history)
    panels = []
    for title, (change, lower, upper) in sizes.items():
        if units.kind == "density":
            x, cells = np.arange(len(names), dtype=float), name_axis(list(names), 4, room=0)
            band = Polygon.between(x, lower, upper, ACCENT, 0.22)
            panels.append(
                Panel(
                    short(title, 36),
                    cells,
                    scale,
                    [zero_line(cells), band, Line(x, change, ACCENT, 2)],
                )
            )
            continue
        parts = name_axis(list(names[columns]), _MOST_PARTS)
        marks: list[Mark] = [upright(0, parts)]
        for row, column in enumerate(columns):
            y, colour = np.full(2, float(row)), colours.get(column, INK)
            marks.append(Line(np.array([lower[column], upper[column]]), y, colour, 2))
            marks.append(Dots(change[[column]], y[:1], colour, 8))
        panels.append(
            Panel(short(title, 36), scale, replace(parts, low=parts.high, high=parts.low), marks)
        )
    which = f"The {len(panels)} largest effects" if len(panels) < len(groups) else "Effects"
    height = 130 if units.kind == "density" else max(50, 17 * len(columns))
    block = Block(panels, min(_PANELS_A_ROW, len(panels)), height)
    return Chart(f"{in_unit(which, units)}, with 95% intervals", [block])
