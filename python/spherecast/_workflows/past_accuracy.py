"""The report's backtest: a fit's model against simply repeating the past."""

import warnings

import pandas as pd

from spherecast import _core
from spherecast._base.errors import InputError, SpherecastWarning
from spherecast._base.wording import counted
from spherecast._models.base import Model
from spherecast._models.seasonal_naive import SeasonalNaive
from spherecast._output import page
from spherecast._output.pictures.assessment import errors_chart
from spherecast._output.pictures.svg import html_of
from spherecast._output.summary import error_column
from spherecast._output.tables import text_table
from spherecast._output.units import in_unit, number
from spherecast._output.views import ForecastView
from spherecast._results.fit import Fit
from spherecast._workflows.backtest import scores_of
from spherecast._workflows.trial import Trial

# Tuning is most of a backtest's work, and rows that add less than this hardly change it.
_RETUNING_GROWTH = 0.1
_ROUNDING_ERROR = 1e-12  # A ratio to less than this means nothing.
_MOST_PARTS = 200  # in the table of errors


def past_accuracy(fit: Fit, forecast: ForecastView) -> page.Topic:
    """The verdict in sentences, and HTML that shows the errors."""
    if len(forecast.history) < forecast.horizon + _core.FEWEST_ROWS:
        ahead = forecast.dates.steps(forecast.horizon)
        return f"There is no backtest: the series is too short to try forecasts of {ahead}.", ""
    try:
        scores = _scores(fit, forecast)
    except InputError as error:
        return f"There is no backtest. {error}", ""
    if scores.empty:
        return "There is no backtest: the rows that it would score are missing.", ""
    chart = html_of(errors_chart(scores, forecast.dates.step))
    return _verdict(scores, forecast), chart + _by_part(scores, forecast)


def _scores(fit: Fit, forecast: ForecastView) -> pd.DataFrame:
    """Of the fit's model, and then of repeating the last row and the last cycle of each season."""
    dates, rows = forecast.dates, len(forecast.history) - forecast.horizon
    baselines: dict[str, Model] = {f"Repeating the last {dates.step}": SeasonalNaive(1)}
    for period in fit.decomposition.periods:
        if 2 * period <= rows:
            baselines[f"Repeating the last {dates.season(period)} cycle"] = SeasonalNaive(period)
    trial = Trial(
        fit._observations,
        forecast.horizon,
        forecast.levels[-1:],
        "forecast",
        growth=_RETUNING_GROWTH,
        without_intervals=tuple(baselines.values()),
    )
    with warnings.catch_warnings(action="ignore", category=SpherecastWarning):
        return scores_of({forecast.model: fit.model, **baselines}, trial)


def _verdict(scores: pd.DataFrame, forecast: ForecastView) -> str:
    """Against the best baseline, since a poor one would flatter the model."""
    (column, unit), level = error_column(scores.columns), forecast.levels[-1]
    errors = scores.groupby("model", sort=False)[column].mean()
    error, baselines = errors.iloc[0], errors.iloc[1:]
    comparison = ""
    if baselines.min() > _ROUNDING_ERROR and round(error / baselines.min(), 2) != 1:
        change = error / baselines.min() - 1
        comparison = f", so the model did {abs(change):.0%} {'worse' if change > 0 else 'better'}"
    return (
        f"Forecasts from {counted(scores['origin'].nunique(), 'earlier point')} in the series, up "
        f"to {forecast.dates.steps(forecast.horizon)} ahead, were off by {number(error, 2)} {unit} "
        f"on average. {baselines.idxmin()} was off by {number(baselines.min(), 2)}{comparison}. "
        f"The {level}% intervals held {scores[f'parts_coverage_{level}'].mean():.0%} of the "
        "outcomes."
    )


def _by_part(scores: pd.DataFrame, forecast: ForecastView) -> str:
    names = forecast.mean.columns
    if not 1 < len(names) <= _MOST_PARTS:
        return ""
    means = scores.iloc[:, -len(names) :].groupby(scores["model"], sort=False).mean()
    rows = [
        [str(name), *(number(error, 2) for error in errors)]
        for name, errors in zip(names, means.to_numpy().T, strict=True)
    ]
    title = "Mean error by column"
    title = (
        f"{title}, in percentage points"
        if "error_points" in scores
        else in_unit(title, forecast.units)
    )
    return page.folded(title, text_table(["", *means.index], rows))
