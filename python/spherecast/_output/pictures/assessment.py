"""Backtest errors and diagnostics."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from spherecast._base.errors import InputError
from spherecast._base.frames import is_polars, polars_to_pandas
from spherecast._base.wording import label_text
from spherecast._output.pictures.canvas import (
    ACCENT,
    ALERT,
    INK,
    MOST_MARKERS,
    add_axes,
    add_legend,
    literal,
    new_figure,
    time_axis,
)
from spherecast._output.pictures.marks import Scale
from spherecast._output.views import DiagnosticsView


def plot_errors(scores: Any) -> Figure:
    if not {"model", "step", "error"} <= set(getattr(scores, "columns", ())):
        raise InputError("Give the frame that backtest returns, with model, step and error.")
    frame = polars_to_pandas(scores) if is_polars(scores) else scores
    figure = new_figure("Backtest error by horizon", 4.2)
    axes = add_axes(figure, 1, 1, 0)
    lines = {}
    for name, rows in frame.groupby("model", sort=False):
        errors = rows.groupby("step")["error"].mean()
        marker = "o" if len(errors) <= MOST_MARKERS else ""
        (lines[name],) = axes.plot(errors, marker=marker, markersize=3.5)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel="steps ahead", ylabel="mean geodesic error (rad)", ylim=(0, None))
    add_legend(figure, list(lines.values()), list(lines))
    return figure


def plot_diagnostics(found: DiagnosticsView) -> Figure:
    figure = new_figure(
        f"Diagnostics: trend strength {found.trend_strength:.2f}, "
        f"season strength {found.season_strength:.2f}",
        6,
    )
    test = "too few to test" if found.p_value is None else f"whiteness p = {found.p_value:.2g}"
    axes = add_axes(figure, 2, 1, 0, f"Autocorrelation of the errors ({test})")
    lags = np.arange(1, len(found.autocorrelation) + 1)
    axes.bar(lags, 2 * found.threshold, 1, -found.threshold, color=INK, alpha=0.12)
    axes.bar(lags, found.autocorrelation, 0.35, color=ACCENT)
    axes.use_sticky_edges = False
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set_xlabel("lag (grey: where white noise stays 95% of the time)", fontsize=9)

    axes = add_axes(figure, 2, 1, 1, "Distance from trend and season (rad)")
    x = time_axis(axes, found.index)
    Scale().line(axes, x, found.distances, color=INK, linewidth=0.8)
    rows = np.argsort(-found.distances, kind="stable")[: len(found.unusual)]
    dots = [axes.plot(x[row], found.distances[row], "o", color=ALERT)[0] for row in rows]
    names = [f"{literal(label_text(label))}: {size:.3g}" for label, size in found.unusual]
    axes.legend(dots, names, title="Most unusual", fontsize=8, frameon=False, loc=(1.01, 0.1))
    axes.set_ylim(0, None)
    return figure
