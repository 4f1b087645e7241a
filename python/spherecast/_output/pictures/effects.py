"""What predictors and holidays do to each part."""

import math

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from spherecast._output.effects import by_effect, unit_of
from spherecast._output.pictures.canvas import ACCENT, INK, add_axes, literal, new_figure
from spherecast._tables.embedding import Embedding

_MOST_PANELS = 12
_PANELS_A_ROW = 3
_MOST_NAMED_PARTS = 12


def plot_effects(effects: pd.DataFrame, embedding: Embedding) -> Figure:
    groups = by_effect(effects)
    shown = groups[:_MOST_PANELS]
    factor, unit = unit_of(embedding)
    columns = min(_PANELS_A_ROW, len(shown))
    rows = math.ceil(len(shown) / columns)
    which = f"The {len(shown)} largest effects" if len(shown) < len(groups) else "Effects"
    figure = new_figure(f"{which}, with 95% intervals", 1 + 2.4 * rows)
    for place, (title, parts) in enumerate(shown):
        axes = add_axes(figure, rows, columns, place, literal(title))
        x = np.arange(len(parts))
        change, lower, upper = (factor * parts[name] for name in ("change", "lower", "upper"))
        axes.axhline(0, color=INK, linewidth=0.6)
        if embedding.kind == "density":
            axes.fill_between(x, lower, upper, color=ACCENT, alpha=0.2, linewidth=0)
            axes.plot(x, change, color=ACCENT)
        else:
            axes.vlines(x, lower, upper, color=ACCENT)
            axes.plot(x, change, "o", color=ACCENT, markersize=4)
        named = x[:: math.ceil(len(x) / _MOST_NAMED_PARTS)]
        axes.set_xticks(named, map(literal, parts["part"].iloc[named]), rotation=45, ha="right")
        if place % columns == 0:
            axes.set_ylabel(f"change ({unit})" if unit else "change")
    return figure
