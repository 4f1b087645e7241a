"""What a fit says, in sentences."""

import warnings

import numpy as np
import pandas as pd

from spherecast._backtest import backtest
from spherecast._errors import SpherecastWarning
from spherecast._fit import Fit
from spherecast._forecast import Forecast
from spherecast._models import SeasonalNaive
from spherecast._notes import label_text
from spherecast._summary import describe_periods

BASELINE = "Seasonal naive"


def finding(forecast: Forecast) -> str:
    """The season, and the largest change. `forecast` and its fit give pandas frames."""
    fit = forecast.fit
    season = "shows no season"
    if fit.decomposition.periods:
        season = f"repeats every {describe_periods(fit.decomposition.periods)} rows"
    return f"The series {season}, and {_outlook(forecast)}."


def _outlook(forecast: Forecast) -> str:
    mean = forecast.mean
    when = label_text(mean.index[-1])
    when = f"row {when}" if mean.index.dtype.kind in "iu" and int(when) < 1000 else when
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
    values = ", ".join(f"{value:.7g}" if len(last) > 1 else f"{value:.4g}" for value in last[:6])
    return f"the forecast for {when} is {values}{', …' if len(last) > 6 else ''}"


def against_baseline(fit: Fit, horizon: int, level: float) -> pd.DataFrame:
    """The backtest of a fit's model and of seasonal naive. Raises InputError if it cannot run."""
    embedding = fit._layout.embedding
    models = {
        type(fit.model).__name__: fit.model,
        BASELINE: SeasonalNaive(fit.decomposition.period),
    }
    with warnings.catch_warnings(action="ignore", category=SpherecastWarning):
        scores: pd.DataFrame = backtest(
            models,
            fit.observed,
            horizon,
            fit.kind,
            level=level,
            grid=embedding.grid,
            radians=embedding.radians,
        )
    return scores


def verdict(scores: pd.DataFrame, level: float) -> str:
    means = scores.groupby("model", sort=False)[["error", f"coverage_{level}"]].mean()
    (error, coverage), (baseline, _) = means.to_numpy()
    comparison = ""
    if baseline > 1e-12 and round(error / baseline, 2) != 1:
        change = error / baseline - 1
        comparison = f" ({abs(change):.0%} {'higher' if change > 0 else 'lower'})"
    return (
        f"From {scores['origin'].nunique()} past origins, the mean error of {means.index[0]} was "
        f"{error:.3g} rad, against {baseline:.3g} for repeating the last cycle{comparison}. Its "
        f"{level}% region held {coverage:.0%} of the outcomes."
    )
