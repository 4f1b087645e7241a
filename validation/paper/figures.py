"""The paper's figures, from our results."""

from collections.abc import Iterator

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from validation.paper.applications import Application, weekdays_and_weekends
from validation.paper.claims import BASELINES, NETWORKS, mean_errors

Named = Iterator[tuple[str, Figure]]


def _draw_errors(axes: Axes, errors: pd.DataFrame, title: str) -> None:
    for colour, model in enumerate(["TPSAR", *BASELINES, *NETWORKS]):
        if model in errors and errors[model].notna().any():
            line = "--" if model in NETWORKS else "-"
            axes.plot(errors[model], label=model, color=f"C{colour}", linestyle=line)
    axes.set(title=title, xlabel="steps ahead", ylabel="mean error (rad)")


def of_simulation(errors: pd.DataFrame, name: str) -> Named:
    for dimension, table in mean_errors(errors).groupby("dimension"):
        cells = table.groupby(["length", "order"])
        figure = Figure((12, 1.1 * len(cells)), layout="constrained")
        grid = figure.subplots(len(cells) // 3, 3, sharey=True)
        for axes, ((length, order), rows) in zip(grid.flat, cells, strict=True):
            by_steps = rows.droplevel(["length", "dimension", "order"])
            _draw_errors(axes, by_steps, f"T = {length}, d = {dimension}, AR({order})")
        grid.flat[0].legend()
        yield f"{name}-d{dimension}", figure


def of_applications(applications: list[Application]) -> Named:
    for case in applications:
        name = case.name.lower().replace(" ", "")
        yield f"{name}-decomposition", case.parts.plot()
        yield f"{name}-rss-before", case.parts.plot_period()
        yield f"{name}-rss-after", case.leftover.plot_period()
        figure = Figure((6, 4), layout="constrained")
        _draw_errors(figure.subplots(), case.errors, case.name)
        figure.axes[0].legend()
        yield f"{name}-forecasts", figure
        if case.parts.kind == "density":
            yield f"{name}-weekdays-and-weekends", _weekdays_and_weekends(case)


def _weekdays_and_weekends(case: Application) -> Figure:
    figure = Figure((12, 6), layout="constrained")
    grid = figure.subplots(2, 3, sharex=True, sharey=True)
    stages = {"observed": case.parts.observed, "detrended": case.parts.detrended}
    for column, (stage, days) in zip(
        grid.T, (stages | {"residual": case.parts.resid}).items(), strict=True
    ):
        groups = zip(["Weekdays", "Weekends"], weekdays_and_weekends(days), strict=True)
        for axes, (group, rows) in zip(column, groups, strict=True):
            hours = [cell / 2 for cell in range(rows.shape[1])]
            axes.plot(hours, rows.to_numpy().T, color="C0", alpha=0.2, linewidth=0.8)
            axes.set(title=f"{group}, {stage}", xticks=range(0, 25, 6))
    figure.supxlabel("hour")
    figure.supylabel("share of the day's trips")
    return figure
