"""What a forecast and a decomposition show, in plain sentences."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from spherecast._base.arguments import Floats
from spherecast._output.cycles import cycle_of
from spherecast._output.dates import joined
from spherecast._output.units import Units
from spherecast._output.views import DecompositionView, ForecastView

_SHOWN_VALUES = 4  # as many as a sentence can hold
_ROUNDING_ERROR = 1e-9


def outlook(forecast: ForecastView) -> str:
    """What is forecast, against the same part of the last cycle if it has parts."""
    mean, units, dates = forecast.mean, forecast.units, forecast.dates
    if units.kind == "density":
        profile = mean.mean()
        peak = f"{profile.idxmax()}"
        if units.name:
            peak += f", with {units.value(profile.max())} of the total"
        return f"Over the next {dates.steps(len(mean))}, the profile peaks on average at {peak}."
    if units.kind != "composition":
        steps = sorted({0, len(mean) - 1})
        values = [f"{_values(forecast, step)} for {dates.date(mean.index[step])}" for step in steps]
        return f"The forecast is {', and '.join(values)}."

    ahead, (earlier, when) = mean.mean().to_numpy(), _comparable(forecast)
    largest = int(ahead.argmax())
    text = (
        f"Over the next {dates.steps(len(mean))}, {mean.columns[largest]} has the largest share, "
        f"{units.value(ahead[largest])} on average."
    )
    moves = _moves(mean.columns, earlier, ahead, units, ("rises", "falls"), _ROUNDING_ERROR)
    return f"{text} Against {when}, {moves}." if moves else text


def total_outlook(amounts: ForecastView) -> str:
    ahead, (earlier, when) = amounts.mean.iloc[:, -1].mean(), _comparable(amounts)
    text = f"The total averages {amounts.units.value(ahead)} per {amounts.dates.step}"
    if not earlier[-1] > 0:
        return f"{text}."
    return f"{text}, {ahead / earlier[-1] - 1:+.1%} against {when}."


def _values(forecast: ForecastView, step: int) -> str:
    units, row = forecast.units, forecast.mean.iloc[step]
    if len(row) > 1:
        named = [f"{name} {units.value(value)}" for name, value in row.items()]
        return ", ".join(named[:_SHOWN_VALUES] + ["…"] * (len(row) > _SHOWN_VALUES))
    text = units.value(row.iloc[0])
    for level in forecast.levels[-1:]:
        low, high = (side[level].iloc[step].iloc[0] for side in (forecast.lower, forecast.upper))
        text += f" [{level}% interval: {units.bare(low)} to {units.bare(high)}]"
    return text


def _comparable(forecast: ForecastView) -> tuple[Floats, str]:
    """The mean of past rows at the forecast's place in the seasons, so that those are no change."""
    history, steps, dates = forecast.history, forecast.horizon, forecast.dates
    if forecast.periods:
        shortest, longest = forecast.periods[0], forecast.periods[-1]
        cycles = math.ceil(steps / longest)
        back = round(shortest * round(cycles * longest / shortest))
        rows = history.iloc[-back:].iloc[:steps].dropna()
        if back <= len(history) and len(rows):
            is_year = cycles == 1 and dates.season(longest) == "yearly"
            lag = "a year" if is_year else dates.steps(back)
            return rows.mean().to_numpy(), f"the same period {lag} earlier"
    rows = history.dropna().iloc[-steps:]
    since = dates.date(rows.index[0]) if len(rows) else ""
    return rows.mean().to_numpy(), f"the average since {since}"


def _moves(
    names: pd.Index,
    before: Floats,
    after: Floats,
    units: Units,
    verbs: Sequence[str],
    least: Floats | float,
) -> str:
    """The largest rise and the largest fall, of those that are larger than `least`."""
    change = units.difference(after, before)
    change = np.where(np.abs(change) > least, change, 0)
    return ", and ".join(
        f"{_subject(names, column, units)} {verb}{' most' * (len(names) > 2)}, from "
        f"{units.value(before[column])} to {units.value(after[column])}"
        for column, sign, verb in zip(
            (change.argmax(), change.argmin()), (1, -1), verbs, strict=True
        )
        if sign * change[column] > 0 and units.value(before[column]) != units.value(after[column])
    )


def _subject(names: pd.Index, column: int | np.integer, units: Units) -> str:
    name = names[int(column)]
    if len(names) == 1:
        return "the direction" if units.kind == "angle" else "the rate"
    if units.kind == "density":
        return f"the {'share' if units.name else 'density'} at {name}"
    return f"column {name}" if isinstance(name, int | np.integer) else str(name)


def trend(parts: DecompositionView) -> str:
    """How the trend's end differs from its start, where that is more than the noise."""
    values, units = parts.trend.to_numpy(), parts.units
    verbs = ("has risen", "has fallen")
    if units.kind == "angle":
        verbs = ("has turned clockwise", "has turned anticlockwise")
    noise = np.nanstd(parts.resid, axis=0) + _ROUNDING_ERROR
    moves = _moves(parts.trend.columns, values[0], values[-1], units, verbs, noise)
    since = f"Since {parts.dates.date(parts.trend.index[0])}"
    return f"{since}, {moves or 'the trend has moved by less than the noise from row to row'}."


def seasons(parts: DecompositionView) -> str:
    """For each season, the column that it moves most."""
    if not parts.seasons:
        return "No season stands out from the noise."
    units, dates, sentences = parts.units, parts.dates, []
    for period, changes in parts.seasons.items():
        cycle = cycle_of(period, len(changes), dates)
        column = np.ptp(changes[cycle.rows], axis=0).argmax()
        values = changes[cycle.rows, column]
        high, low = (cycle.when(cycle.places[row]) for row in (values.argmax(), values.argmin()))
        more = "further clockwise" if units.kind == "angle" else "higher"
        sentences.append(
            f"In the {dates.season(period)} season, {_subject(parts.trend.columns, column, units)} "
            f"is {units.size(np.ptp(values))} {more} {high} than {low}."
        )
    names = joined([dates.season(period) for period in parts.seasons])
    opening = [f"The seasons are {names}."] if len(sentences) > 1 else []
    return " ".join(opening + sentences)
