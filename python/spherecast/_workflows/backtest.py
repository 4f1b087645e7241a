"""Scoring models on the rows after past origins."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, Unpack

import numpy as np
from numpy.typing import ArrayLike

from spherecast import _core
from spherecast._base.arguments import (
    Levels,
    horizon_of,
    levels_of,
    one_of,
    whole_number,
)
from spherecast._base.errors import InputError
from spherecast._base.frames import pandas_to_polars
from spherecast._base.messages import Message, use
from spherecast._base.notes import sentences, warn
from spherecast._base.wording import listed
from spherecast._files.options import FrameKeywords
from spherecast._models.base import Model
from spherecast._results.amounts import require_amounts
from spherecast._tables.covariates import observations_of
from spherecast._tables.observations import Observations
from spherecast._workflows.trial import Forecaster, Trial

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

# Conventions, from no search: enough origins to average over, and enough rows to train on.
_DEFAULT_ORIGINS = 8
_LEAST_TRAINING_SHARE = Fraction(1, 3)


def backtest(
    models: Mapping[str, Forecaster] | Forecaster,
    data: Any,
    horizon: int = 12,
    kind: str | None = None,
    *,
    level: Levels = None,
    origins: int | None = None,
    step: int | None = None,
    window: str | int = "expanding",
    grid: ArrayLike | None = None,
    radians: bool = False,
    predictors: Any = None,
    holidays: Any = None,
    missing_predictors: Literal["forecast"] | None = None,
    amounts: bool = False,
    progress: Callable[[int, int], None] | None = None,
    **table: Unpack[FrameKeywords],
) -> Any:
    """Tune and fit each model at past origins, and score its forecasts by geodesic error.

    This is rolling-origin evaluation. A model sees only the rows up to an origin, and chooses
    its seasons and other settings again there. The error is the angle on the sphere between the
    forecast and the outcome: 0 if they are equal, and pi / 2 for shares with no part in common.

    Parameters
    ----------
    models : mapping of name to model, or one model
        A callable ``f(train, horizon)`` is a model too. It gets the training rows as `data` has
        them, and returns `horizon` rows in the same units, or a `Forecast`.
    data : DataFrame, Series or array of shape (T, d)
        The series, as for `forecast`.
    horizon : int, default=12
        The steps forecast from each origin. The last origin leaves exactly that many rows.
    kind : str, optional
        What the rows are, as for `decompose`.
    level : float or sequence of float, optional
        The percentages of the regions to score.
    origins : int, optional
        How many; by default 8, or as many as leave for training a third of the rows, and two
        cycles of any given period.
    step : int, optional
        The rows between origins; ``horizon // 2 + 1`` by default.
    window : "expanding", "sliding" or int, default="expanding"
        Train on all earlier rows, on as many as the first origin has, or on this many.
    grid : array_like of shape (d,), optional
        The points at which a density is given, as for `decompose`.
    radians : bool, default=False
        Whether angles are in radians, and not in degrees.
    predictors, holidays
        As for `forecast`. Each forecast gets the predictors as they turned out, and a warning says
        so. A model that cannot use them runs without.
    missing_predictors : {"forecast"}, optional
        Hide the predictors after each origin, and forecast them from their own past.
    amounts : bool, default=False
        Score the amounts and their total too. A callable's rows are then taken as amounts.
    progress : callable, optional
        Called with the fits done and their total.
    **table
        How to read a frame, as for `decompose`.

    Returns
    -------
    DataFrame
        A row for each model, origin and step whose outcome is known; in polars for polars data.

        - ``model``, ``origin`` (the last training row), ``step`` and ``date`` (the row forecast).
        - ``error``, in radians.
        - For each level, ``coverage_95``, 1 if the region held the outcome, and ``width_95``, its
          diameter in radians. They are NaN for a callable without intervals.
        - For shares ``error_points``, the mean absolute error of a share in percentage points; for
          other kinds ``error_degrees``, unless `radians` is set.
        - For each level, ``parts_coverage_95``, the part of the columns whose own intervals held.
        - With `amounts`, ``amounts_error``, the absolute error summed over the parts;
          ``total_error``; and ``amounts_coverage_95`` and ``total_coverage_95``.
        - If there are several columns, ``NAME_error`` for each: its absolute error, in percentage
          points for shares, and otherwise in its own units.

    Raises
    ------
    InputError
        If the series is too short for the origins, a model cannot be fitted at one of them, or a
        callable returns the wrong shape or NaN. The message names the model and the origin.

    Warns
    -----
    SpherecastWarning
        For each fallback that a model took, with the model's name.

    See Also
    --------
    plot_backtest : Draw the mean error by step.
    forecast : Forecast from the end of the series.

    Examples
    --------
    A share that alternates is forecast exactly by repeating the last cycle. Repeating the last row
    misses every other step, by the angle from 1:3 to 3:1, which is pi / 6.

    >>> shares = np.tile([[0.25, 0.75], [0.75, 0.25]], (20, 1))
    >>> models = {
    ...     "cycle": sc.SeasonalNaive(period=2),
    ...     "last": lambda train, horizon: np.tile(train[-1], (horizon, 1)),
    ... }
    >>> scores = sc.backtest(models, shares, horizon=2, origins=3)
    >>> scores.pivot_table("error", "model", "step").round(3)
    step       1    2
    model
    cycle  0.000  0.0
    last   0.524  0.0
    >>> scores.groupby("model")["error_points"].max().round(3).to_dict()
    {'cycle': 0.0, 'last': 50.0}
    """
    named = _named(models)
    series, given = observations_of(data, kind, grid, radians, table, predictors, holidays)
    if amounts:
        require_amounts(series)
    trial = Trial(series, horizon_of(horizon), levels_of(level), missing_predictors, amounts, given)
    scores = scores_of(named, trial, origins, step, window, progress)
    if given.labels.library == "polars":
        return pandas_to_polars(scores, ["origin", "date"] if given.labels.whole_days else [])
    return scores


def scores_of(
    models: Mapping[str, Forecaster],
    trial: Trial,
    origins: int | None = None,
    step: int | None = None,
    window: str | int = "expanding",
    progress: Callable[[int, int], None] | None = None,
) -> pd.DataFrame:
    import pandas as pd

    series, rows = trial.series, len(trial.series.points)
    cycles = map(_two_cycles, models.values())
    enough = max(_core.FEWEST_ROWS, int(_LEAST_TRAINING_SHARE * rows), *cycles)
    spans = _training_spans(rows, enough, trial.horizon, origins, step, window)

    frames, notes = [], [*series.notes, *_covariate_notes(models, series, trial.missing_predictors)]
    for name, model in models.items():
        for begin, end in spans:
            try:
                answer = trial.forecast(model, begin, end)
            except InputError as error:
                origin = series.presentation.labels.row_name(end - 1)
                raise InputError(f"Model {name!r}, trained up to row {origin}: {error}") from None
            notes += [f"Model {name!r}: {note}" for note in answer.notes]
            frames.append(trial.score(name, end, answer))
            if progress is not None:
                progress(len(frames), len(models) * len(spans))
    warn(sentences(notes))
    return pd.concat(frames, ignore_index=True)


def plot_backtest(scores: Any) -> Figure:
    """Draw each model's mean error against the steps ahead. This needs matplotlib.

    Parameters
    ----------
    scores : DataFrame
        What `backtest` returns, or some of its rows, in pandas or polars.

    Returns
    -------
    matplotlib.figure.Figure
        A line for each model, averaged over the origins, in percentage points or degrees.

    Raises
    ------
    InputError
        If `scores` lacks one of the columns ``model``, ``step`` and ``error``.

    See Also
    --------
    backtest : Score the models.

    Examples
    --------
    >>> models = {"naive": sc.SeasonalNaive(), "SAR": sc.SAR(1)}
    >>> scores = sc.backtest(models, sc.datasets.us_energy(), horizon=6, origins=3)
    >>> figure = sc.plot_backtest(scores)
    >>> figure.axes[0].get_title("left")
    'Mean error, in percentage points per share'
    >>> figure.savefig("backtest.png")
    """
    from spherecast._output.pictures.assessment import errors_chart
    from spherecast._output.pictures.figure import figure_of

    return figure_of(errors_chart(scores))


def _named(models: Mapping[str, Forecaster] | Forecaster) -> Mapping[str, Forecaster]:
    if not isinstance(models, Mapping):
        models = {getattr(models, "__name__", type(models).__name__): models}
    if not models:
        raise InputError('There are no models. Give at least one, as in {"auto": Auto()}.')
    for name, model in models.items():
        if isinstance(model, type) or not (isinstance(model, Model) or callable(model)):
            raise InputError(
                f"Model {name!r} is {model!r}. Give settings such as TPSAR(), or a function of the "
                "training rows and the horizon, in a dict by name."
            )
    return models


def _covariate_notes(
    models: Mapping[str, Forecaster], series: Observations, missing_predictors: str | None
) -> list[str]:
    if series.predictors is None and series.holidays is None:
        return []
    unable = [name for name, model in models.items() if not _takes_predictors(model)]
    notes = [f"These models cannot use predictors or holidays, and ran without: {listed(unable)}."]
    notes = notes if unable else []
    if series.predictors is not None and not missing_predictors and len(unable) < len(models):
        notes.append(
            Message(
                "Each forecast used the realised future values of the predictors. Unless those are "
                "known ahead, as prices are and weather is not, the errors are too small.",
                use("to forecast them instead", missing_predictors="forecast"),
            )
        )
    return notes


def _takes_predictors(model: Forecaster) -> bool:
    return isinstance(model, Model) and model._TAKES_PREDICTORS


def _two_cycles(model: Forecaster) -> int:
    """The rows that the periods given to `model` need."""
    period = getattr(model, "period", "auto") if isinstance(model, Model) else "auto"
    return 0 if isinstance(period, str) else math.ceil(2 * np.max(period, initial=0))


def _training_spans(
    rows: int, enough: int, horizon: int, origins: int | None, step: int | None, window: str | int
) -> list[tuple[int, int]]:
    step = horizon // 2 + 1 if step is None else whole_number(step, "The step")
    length = None if isinstance(window, str) else whole_number(window, "The window", 2)
    last = rows - horizon
    if origins is None:
        spare = last - (length or enough)
        origins = min(_DEFAULT_ORIGINS, max(1, spare // step + 1))
    first = last - (whole_number(origins, "origins") - 1) * step
    if first < (length or 2):
        raise InputError(
            f"Too few rows: the series is too short, with {rows}, for {origins} origins {step} "
            f"rows apart, a horizon of {horizon} and rows to train on. Lower one of these."
        )
    if length is None and one_of(window, "The window", ["expanding", "sliding"]) == "sliding":
        length = first
    return [(0 if length is None else end - length, end) for end in range(first, last + 1, step)]
