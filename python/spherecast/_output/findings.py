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
from spherecast._tables.embedding import SHARE_KINDS

_SHOWN_VALUES = 4  # as many as a sentence can hold
_SHOWN_BREAKS = 2
_STEPS = ("stepped up", "stepped down")
_LAGS = {"daily": "a day", "weekly": "a week", "yearly": "a year"}
_END_PART = 20  # Each end of a series is at least a twentieth of its rows.
_ROUNDING_ERROR = 1e-9


def outlook(forecast: ForecastView) -> str:
    """What is forecast, against the same part of the last cycle if it has parts."""
    mean, units, dates = forecast.mean, forecast.units, forecast.dates
    if units.kind not in SHARE_KINDS:
        return " ".join(
            f"For {dates.date(mean.index[step])}, {'it' if step else 'the forecast'} is "
            f"{_values(forecast, step)}."
            for step in sorted({0, len(mean) - 1})
        )

    ahead, (earlier, when) = mean.mean().to_numpy(), _comparable(forecast)
    largest = ahead.argmax()
    lead = f"{_subject(mean.columns, largest, units)} has the largest share"
    if units.kind == "density":
        lead = f"the profile peaks at {units.label(list(mean.columns), int(largest))}"
    text = (
        f"Over the next {dates.steps(len(mean)).removeprefix('1 ')}, {lead}, "
        f"with {units.value(ahead[largest])} on average."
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
        named = [
            f"{units.value(value)} in {_subject(row.index, column, units)}"
            for column, value in enumerate(row.iloc[:_SHOWN_VALUES])
        ]
        return joined(named + ["so on"] * (len(row) > _SHOWN_VALUES))
    text = units.value(row.iloc[0])
    for level in forecast.levels[-1:]:
        low, high = (side[level].iloc[step].iloc[0] for side in (forecast.lower, forecast.upper))
        to = "clockwise to" if units.has_compass else "to"
        text += f", with its {level}% interval from {units.bare(low)} {to} {units.bare(high)}"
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
            lag = _LAGS.get(dates.season(longest)) if cycles == 1 else None
            lag = lag or dates.steps(back)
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
    return units.subject(list(names), int(column))


def trend(parts: DecompositionView) -> str:
    """How the trend's end differs from its start, where that is more than the noise."""
    values, units = parts.trend.to_numpy(), parts.units
    verbs = ("has risen", "has fallen")
    if units.kind == "angle":
        verbs = ("has turned clockwise", "has turned anticlockwise")
    noise = np.nanstd(parts.resid, axis=0) + _ROUNDING_ERROR
    # A smoother's ends lean with the season, so the rows themselves must show the same move.
    direction = np.sign(units.difference(values[-1], values[0]))
    least = np.where(direction * _change_between_ends(parts) > noise, noise, np.inf)
    moves = _moves(parts.trend.columns, values[0], values[-1], units, verbs, least)
    since = f"Since {parts.dates.date(parts.trend.index[0])}"
    return f"{since}, {moves or 'the trend has moved by less than the noise from row to row'}."


def _change_between_ends(parts: DecompositionView) -> Floats:
    """From the mean of the first rows to that of the last, without their seasons."""
    units, observed, trend = parts.units, parts.observed.to_numpy(), parts.trend.to_numpy()
    adjusted = observed - sum(parts.seasons.values()) / units.factor
    adjusted = adjusted[~np.isnan(adjusted[:, 0])]
    count = max(1, len(adjusted) // _END_PART, round(min(parts.seasons, default=1)))
    first, last = (
        near + units.difference(rows, near).mean(axis=0) / units.factor
        for rows, near in ((adjusted[:count], trend[0]), (adjusted[-count:], trend[-1]))
    )
    return units.difference(last, first)


def breaks(parts: DecompositionView) -> str:
    """The largest lasting changes of level, earliest first."""
    units, names = parts.units, parts.trend.columns
    verbs = ("turned clockwise", "turned anticlockwise") if units.kind == "angle" else _STEPS
    by_size = sorted(
        parts.breaks, key=lambda each: -np.abs(units.difference(each.after, each.before)).sum()
    )
    sentences = [
        f"From {parts.dates.date(parts.trend.index[each.row])}, {moves}."
        for each in sorted(by_size[:_SHOWN_BREAKS], key=lambda each: each.row)
        if (moves := _moves(names, each.before, each.after, units, verbs, _ROUNDING_ERROR))
    ]
    if len(by_size) > _SHOWN_BREAKS:
        sentences.insert(0, f"The level shifted {len(by_size)} times, and these were the largest.")
    return " ".join(sentences)


def seasons(parts: DecompositionView) -> str:
    """For each season, the column that it moves most."""
    if not parts.seasons:
        return "No season stands out from the noise."
    sentences = [_season(parts, period) for period in parts.seasons]
    names = joined([parts.dates.season(period) for period in parts.seasons])
    return " ".join([f"The seasons are {names}."] * (len(sentences) > 1) + sentences)


def _season(parts: DecompositionView, period: float) -> str:
    """It compares means over what it names, so that "in December" is more than Christmas."""
    units, cycle = parts.units, cycle_of(period, len(parts.trend), parts.dates)
    changes = parts.seasons[period][cycle.rows]
    if turn := units.turn(0) * (units.kind == "angle"):
        changes = np.unwrap(changes, period=turn, axis=0)
    means = pd.DataFrame(changes).groupby(list(map(cycle.when, cycle.places)), sort=False).mean()
    column = np.ptp(means.to_numpy(), axis=0).argmax()
    values, when = means.to_numpy()[:, column], list(means.index)
    high, low = values.argmax(), values.argmin()
    subject = _subject(parts.trend.columns, column, units)
    start = f"In the {parts.dates.season(period)} season, {subject}"
    if not turn:
        return f"{start} is {units.size(np.ptp(values))} higher {when[high]} than {when[low]}."
    # A direction may go all the way round, and then its extremes meet.
    far = np.cos(math.tau * (values - values[high]) / turn).argmin()
    ends = [
        f"{units.value((parts.centre[0] + values[at]) % turn)} {when[at]}"
        for at in sorted([high, far])
    ]
    return f"{start} swings from {' to '.join(ends)}."
