"""Backtest errors and diagnostics."""

from itertools import cycle
from typing import Any

import numpy as np

from spherecast._base.errors import InputError
from spherecast._base.frames import is_polars, polars_to_pandas
from spherecast._output.pictures.axes import count_axis, number_axis, padded, time_axis
from spherecast._output.pictures.chart import Block, Chart, Dots, Line, Mark, Panel, Polygon, short
from spherecast._output.pictures.colours import ACCENT, ALERT, GREY, INK, PALETTE, SLATE
from spherecast._output.pictures.marks import MOST_MARKERS, Scale, change_axis, zero_line
from spherecast._output.summary import error_column
from spherecast._output.units import Units, in_unit
from spherecast._output.views import DiagnosticsView


def errors_chart(scores: Any, step: str = "step") -> Chart:
    if not {"model", "step", "error"} <= set(getattr(scores, "columns", ())):
        raise InputError("Give the frame that backtest returns, with model, step and error.")
    frame = polars_to_pandas(scores) if is_polars(scores) else scores
    column, unit = error_column(frame.columns)
    means = frame.groupby(["model", "step"], sort=False)[column].mean()
    marks: list[Mark] = []
    legend = []
    for name, colour in zip(frame["model"].unique(), cycle((ACCENT, ALERT, SLATE, *PALETTE[1:]))):
        errors = means.loc[name].sort_index()
        x, y = errors.index.to_numpy(float), errors.to_numpy()
        marks += [Line(x, y, colour, 2), *[Dots(x, y, colour)] * (len(x) <= MOST_MARKERS)]
        legend.append((short(name, 40), colour))
    steps = count_axis(0.5, max(frame["step"], default=1) + 0.5, f"{step}s ahead")
    panel = Panel(f"Mean error, in {unit}", steps, number_axis(*padded(means.to_numpy(), 0)), marks)
    return Chart("Backtest error by horizon", [Block([panel], 1, 240, legend)])


def diagnostics_chart(found: DiagnosticsView) -> Chart:
    title = (
        f"Diagnostics: trend strength {found.trend_strength:.2f}, "
        f"season strength {found.season_strength:.2f}"
    )
    return Chart(title, [_misses(found), _autocorrelation(found)])


def _misses(found: DiagnosticsView) -> Block:
    x, axis = time_axis(found.index)
    marks = [Scale(Units(None)).line(x, found.misses, INK, 0.7)]
    colours = dict(zip(found.unusual, PALETTE[::2], strict=False))
    marks += [Dots(x[[row]], found.misses[[row]], colour, 9) for row, colour in colours.items()]
    legend = [(found.unusual[row], colour) for row, colour in colours.items()]
    title = in_unit("Largest difference from trend and season", found.units)
    return Block(
        [Panel("", axis, change_axis(found.units, found.misses), marks)], 1, 170, legend, title
    )


def _autocorrelation(found: DiagnosticsView) -> Block:
    values, limit = found.autocorrelation, np.repeat(found.threshold, 2)
    lags = np.arange(1.0, len(values) + 1)
    x = count_axis(0.5, max(1, len(lags)) + 0.5, "lag")
    marks: list[Mark] = [zero_line(x)]
    if len(lags):
        marks.append(
            Polygon.between(np.c_[lags - 0.5, lags + 0.5].ravel(), -limit, limit, GREY, 0.4)
        )
        stems = np.c_[0 * lags, values, np.nan * lags].ravel()
        marks.append(Line(np.repeat(lags, 3), stems, ACCENT, 7))
    test = "too few to test" if found.p_value is None else f"whiteness p = {found.p_value:.2g}"
    panel = Panel("", x, number_axis(*padded(values, limit, -limit, 0)), marks)
    legend = [("where white noise stays 95% of the time", GREY)]
    return Block([panel], 1, 150, legend, f"Autocorrelation of the errors ({test})")
