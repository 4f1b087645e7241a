"""The report on a fit: what it says, in sentences and pictures, and how it did in a backtest."""

import warnings
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from spherecast._base.arguments import levels_of
from spherecast._base.errors import InputError, SpherecastWarning
from spherecast._base.messages import for_shell
from spherecast._base.wording import counted
from spherecast._models.seasonal_naive import SeasonalNaive
from spherecast._output import findings, page
from spherecast._output.effects import largest_effects
from spherecast._output.pictures.assessment import diagnostics_chart, errors_chart
from spherecast._output.pictures.chart import Chart
from spherecast._output.pictures.decomposition import season_blocks, trend_blocks
from spherecast._output.pictures.forecast import amounts_chart, forecast_chart
from spherecast._output.pictures.svg import html_of
from spherecast._output.summary import error_column
from spherecast._output.tables import forecast_table
from spherecast._output.units import number
from spherecast._output.views import ForecastView
from spherecast._results.fit import Fit
from spherecast._workflows.backtest import scores_of
from spherecast._workflows.trial import Trial

BASELINE = "Seasonal naive"

# By judgement, to keep the page small enough to send and its opening short.
_MOST_CELLS = 20_000
_MOST_OPEN_ROWS = 24
_MOST_DOUBTS = 3
# Tuning is most of a backtest's work, and rows that add less than this hardly change it.
_RETUNING_GROWTH = 0.1
_ROUNDING_ERROR = 1e-12  # A ratio to less than this means nothing.
_SUBJECTS = {
    "composition": "Shares of {} parts",
    "density": "A profile over {} points",
    "proportion": "A rate",
    "angle": "A direction",
    "latlon": "A position",
    "sphere": "Unit vectors with {} coordinates",
}


def render_report(
    fit: Fit,
    horizon: int,
    levels: Sequence[float],
    title: str,
    notes: Sequence[str],
    doubts: Sequence[str] = (),
    *,
    amounts: bool = False,
) -> str:
    """One page. `notes` say how the data were read, and `doubts` are those that were warnings."""
    if fit._presentation.labels.library != "pandas" or fit._presentation.labels.timeline is None:
        fit = fit._in_pandas(len(fit._points))
    levels = levels_of(levels)
    forecast = fit._forecast(horizon, levels, missing_predictors="forecast")
    ahead, parts = forecast._view(), fit.decomposition._view()
    outlook, pictures, tables = findings.outlook(ahead), [forecast_chart(ahead)], _table(ahead)
    if amounts:
        totals = forecast._amounts_view()
        outlook += f" {findings.total_outlook(totals)}"
        pictures.insert(0, amounts_chart(totals, ahead.history))
        tables = _table(totals) + tables
    verdict, scores = _past_performance(fit, ahead)
    doubts = list(dict.fromkeys(map(for_shell, [*doubts, *forecast.notes])))
    has_effects = bool(fit._core_effects)
    opening = {
        "Forecast": outlook,
        "Trend": findings.trend(parts),
        "Seasons": findings.seasons(parts),
        "Effects": largest_effects(fit._effects, ahead.units) if has_effects else "",
        "Past accuracy": verdict,
        "Check the input": _doubts(doubts),
    }
    sections = {
        "Forecast": "".join(map(html_of, pictures)) + tables,
        "Trend": html_of(Chart("", trend_blocks(parts))),
        "Seasons": html_of(Chart("", season_blocks(parts))) if parts.seasons else "",
        "Effects": html_of(fit._effects_chart()) if has_effects else "",
        "Past accuracy": "" if scores is None else html_of(errors_chart(scores, ahead.dates.step)),
        "Notes": page.bullets(list(dict.fromkeys([*map(for_shell, notes), *doubts]))),
        "The model": page.folded("Diagnostics", html_of(diagnostics_chart(fit.diagnostics._view())))
        + page.folded("What was chosen, and why", page.preformatted(fit.summary())),
    }
    return page.to_html(title, _subject(ahead), opening, sections)


def _subject(forecast: ForecastView) -> str:
    history, dates = forecast.history, forecast.dates
    words = [_SUBJECTS[forecast.units.kind].format(history.shape[1])]
    words += [dates.frequency] * (dates.frequency != "undated")
    first, last = (dates.date(history.index[row]) for row in (0, -1))
    return f"{', '.join(words)}, from {first} to {last}"


def _table(forecast: ForecastView) -> str:
    width = forecast.mean.shape[1]
    table = forecast_table(forecast, max(1, _MOST_CELLS // width), width)
    return table if forecast.horizon <= _MOST_OPEN_ROWS else page.folded("As a table", table)


def _doubts(doubts: Sequence[str]) -> str:
    rest = len(doubts) - _MOST_DOUBTS
    return " ".join([*doubts[:_MOST_DOUBTS], *[f"The notes have {rest} more."] * (rest > 0)])


def _past_performance(fit: Fit, forecast: ForecastView) -> tuple[str, pd.DataFrame | None]:
    try:
        scores = _against_baseline(fit, forecast.horizon, forecast.levels[-1])
    except InputError as error:
        return f"There is no backtest. {error}", None
    if scores.empty:
        return "There is no backtest: the rows that it would score are missing.", None
    return _verdict(scores, forecast, fit.decomposition.period), scores


def _against_baseline(fit: Fit, horizon: int, level: float) -> pd.DataFrame:
    """The backtest of a fit's model and of seasonal naive. Raises InputError if it cannot run."""
    trial = Trial(fit._observations, horizon, (level,), "forecast", growth=_RETUNING_GROWTH)
    baseline = SeasonalNaive(fit.decomposition.period)
    models = {type(fit.model).__name__: fit.model, BASELINE: baseline}
    with warnings.catch_warnings(action="ignore", category=SpherecastWarning):
        return scores_of(models, replace(trial, without_intervals=(baseline,)))


def _verdict(scores: pd.DataFrame, forecast: ForecastView, period: float) -> str:
    (column, unit), level, dates = error_column(scores.columns), forecast.levels[-1], forecast.dates
    means = scores.groupby("model", sort=False)[[column, f"parts_coverage_{level}"]].mean()
    (error, coverage), (baseline, _) = means.to_numpy()
    comparison = ""
    if baseline > _ROUNDING_ERROR and round(error / baseline, 2) != 1:
        change = error / baseline - 1
        comparison = f", so the model did {abs(change):.0%} {'worse' if change > 0 else 'better'}"
    origins = counted(scores["origin"].nunique(), "earlier point")
    repeated = dates.step if period == 1 else f"{dates.season(period)} cycle"
    return (
        f"Forecasts from {origins} in the series, up to "
        f"{dates.steps(forecast.horizon)} ahead, were off by {number(error, 2)} {unit} on average. "
        f"Repeating the last {repeated} was off by {number(baseline, 2)}{comparison}. The {level}% "
        f"intervals held {coverage:.0%} of the outcomes."
    )
