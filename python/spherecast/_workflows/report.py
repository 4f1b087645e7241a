"""The report on a fit: what it says, in sentences, and how it did in a backtest."""

import warnings
from collections.abc import Sequence

import numpy as np
import pandas as pd

from spherecast._base.arguments import levels_of
from spherecast._base.errors import InputError, SpherecastWarning
from spherecast._base.wording import label_text
from spherecast._models.seasonal_naive import SeasonalNaive
from spherecast._output.page import Report, to_html
from spherecast._output.summary import describe_periods, describe_rows
from spherecast._results.fit import Fit
from spherecast._results.forecast import Forecast
from spherecast._workflows.backtest import scores_of
from spherecast._workflows.trial import Trial

BASELINE = "Seasonal naive"

_FIRST_YEAR = 1000  # a whole-number label with fewer digits is a row's number
_SHOWN_VALUES = 6  # as many as a sentence can hold
_ROUNDING_ERROR = 1e-12  # radians; a ratio to less than this means nothing


def render_report(
    fit: Fit, horizon: int, levels: Sequence[float], title: str, notes: Sequence[str]
) -> str:
    """The finding, forecast, decomposition, backtest, diagnostics and table, as one page."""
    fit = fit._in_pandas(len(fit._points))
    levels = levels_of(levels)
    forecast = fit._forecast(horizon, levels, missing_predictors="forecast")
    report = Report(
        title,
        describe_rows(fit._points, fit._presentation),
        _finding(forecast),
        forecast._view(),
        fit.decomposition.plot(),
        *_past_performance(fit, horizon, levels[-1]),
        fit.diagnostics.plot(),
        fit.summary(),
        list(dict.fromkeys([*notes, *forecast.notes])),
    )
    return to_html(report)


def _past_performance(fit: Fit, horizon: int, level: float) -> tuple[str, pd.DataFrame | None]:
    try:
        scores = _against_baseline(fit, horizon, level)
    except InputError as error:
        return f"There is no backtest. {error}", None
    if scores.empty:
        return "There is no backtest: the rows that it would score are missing.", None
    return _verdict(scores, level), scores


def _finding(forecast: Forecast) -> str:
    """The season, and the largest change. `forecast` and its fit give pandas frames."""
    fit = forecast.fit
    season = "shows no season"
    if fit.decomposition.periods:
        season = f"repeats every {describe_periods(fit.decomposition.periods)} rows"
    return f"The series {season}, and {_outlook(forecast)}."


def _outlook(forecast: Forecast) -> str:
    mean = forecast.mean
    when = label_text(mean.index[-1])
    when = f"row {when}" if mean.index.dtype.kind in "iu" and int(when) < _FIRST_YEAR else when
    if forecast.kind == "composition":
        # The same phases a whole number of cycles earlier, so that the season is no change.
        period = forecast.fit.decomposition.period
        back = round(period * np.ceil(len(mean) / period))
        earlier = forecast.fit.observed.iloc[-back:].iloc[: len(mean)].mean().to_numpy()
        ahead = mean.mean().to_numpy()
        if back <= len(forecast.fit.observed) and not np.isnan(earlier).any():
            column = int(np.abs(ahead - earlier).argmax())
            return (
                f"the share that moves most is {mean.columns[column]}: {ahead[column]:.1%} on "
                f"average up to {when}, where {back} rows earlier it was {earlier[column]:.1%}"
            )
    last = mean.iloc[-1]
    if forecast.kind in ("composition", "density"):
        return f"the forecast for {when} is highest at {last.idxmax()}"
    shown = last.iloc[:_SHOWN_VALUES]
    values = ", ".join(f"{value:.7g}" if len(last) > 1 else f"{value:.4g}" for value in shown)
    return f"the forecast for {when} is {values}{', …' if len(last) > len(shown) else ''}"


def _against_baseline(fit: Fit, horizon: int, level: float) -> pd.DataFrame:
    """The backtest of a fit's model and of seasonal naive. Raises InputError if it cannot run."""
    models = {
        type(fit.model).__name__: fit.model,
        BASELINE: SeasonalNaive(fit.decomposition.period),
    }
    with warnings.catch_warnings(action="ignore", category=SpherecastWarning):
        return scores_of(models, Trial(fit._observations, horizon, (level,), "forecast"))


def _verdict(scores: pd.DataFrame, level: float) -> str:
    means = scores.groupby("model", sort=False)[["error", f"coverage_{level}"]].mean()
    (error, coverage), (baseline, _) = means.to_numpy()
    comparison = ""
    if baseline > _ROUNDING_ERROR and round(error / baseline, 2) != 1:
        change = error / baseline - 1
        comparison = f" ({abs(change):.0%} {'higher' if change > 0 else 'lower'})"
    return (
        f"From {scores['origin'].nunique()} past origins, the mean error of {means.index[0]} was "
        f"{error:.3g} rad, against {baseline:.3g} for repeating the last cycle{comparison}. Its "
        f"{level}% region held {coverage:.0%} of the outcomes."
    )
