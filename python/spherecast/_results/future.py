"""The steps to forecast, with all that is known of them."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import compress
from typing import TYPE_CHECKING, Any

import numpy as np

from spherecast import _core
from spherecast._base.arguments import Floats, one_of
from spherecast._base.errors import InputError
from spherecast._base.messages import use
from spherecast._base.notes import Notes
from spherecast._base.wording import label_text, listed, quoted
from spherecast._results.predictor_forecasts import forecast_predictors
from spherecast._tables.covariates import (
    categories_of,
    category_levels,
    like,
    require_fitted_with,
    with_more,
)
from spherecast._tables.observations import Observations, core_events
from spherecast._tables.predictors import Predictors

if TYPE_CHECKING:
    from numpy.typing import NDArray

# A judgement: beyond this share of its past range, a predictor's effect is a guess.
_FAR_OUTSIDE = 0.25
_WORKING_DAYS_A_YEAR = 260


@dataclass(frozen=True, eq=False)
class Future:
    """`core` has every step of the calendar. All but the `closed` ones are shown.

    Where predictors had to be forecast, `scenarios` (n x steps x p) are values that they may take.
    """

    core: _core.Future
    closed: tuple[int, ...] = ()
    scenarios: Floats | None = None
    notes: tuple[str, ...] = ()


def future_of(
    series: Observations,
    horizon: int,
    missing_predictors: str | None = None,
    *,
    skips_holidays: bool = True,
) -> Future:
    if missing_predictors is not None:
        one_of(missing_predictors, "missing_predictors", ["forecast"])
    rows, timeline = len(series.points), series.presentation.labels.timeline
    closed = _closed_steps(series, horizon) if skips_holidays else ()
    core, notes = _core.Future(), []
    core.horizon = steps = horizon + len(closed)
    if timeline is not None:
        timeline.future(steps)  # Dates that cannot be written fail here, and not on first use.
    if timeline is not None and (spans := timeline.spans(rows, rows + steps)) is not None:
        core.dates = _core.Dates(*spans)
        if (holidays := series.holidays) is not None:
            core.events = core_events(holidays, spans)
            if holidays.own and not holidays.regions and holidays.own[-1].day < spans.starts[0]:
                notes.append(
                    "The table of holidays ends before the forecast starts, so every step is an "
                    "ordinary one. Add the events to come, if there are any."
                )
    if series.predictors is None:
        return Future(core, closed, notes=tuple(notes))

    known = series.predictors
    past, values = known.bridged(rows), known.rows(rows, rows + steps)
    # Unless a level is asked for, the forecast is for the usual mixture: the average pollster.
    for place in np.flatnonzero([bool(column.level_of) for column in known.columns]):
        usual = past[~np.isnan(series.points[:, 0]), place].mean()
        values[np.isnan(values[:, place]), place] = usual
    unknown = np.isnan(values)
    if shut := list(closed):
        values[shut] = np.where(unknown[shut], past[-1], values[shut])
        unknown[shut] = False
    notes += _extrapolation_notes(known, past, values)
    scenarios = None
    if unknown.any():
        if missing_predictors is None:
            raise _missing_error(series, known, unknown)
        values, scenarios = forecast_predictors(known, past, values, series.presentation.hints)
        names = compress(known.names, np.asarray(unknown.any(axis=0)))
        notes.append(
            f"Forecast the missing values of {listed(names)} from their own past. The intervals "
            "allow for that."
        )
    core.predictors = values
    return Future(core, closed, scenarios, tuple(notes))


def supposing(series: Observations, horizon: int, predictors: Any, holidays: Any) -> Observations:
    """`series` with other predictors after its last row, or with further events there."""
    require_fitted_with(series, predictors, holidays)
    labels, known, notes = series.presentation.labels, series.predictors, Notes()
    if predictors is not None and known is not None:
        from spherecast._files.options import frame_options
        from spherecast._tables.given_predictors import given_apart

        rows = len(series.points)
        given = given_apart(predictors, frame_options(labels.keywords), categories_of(known))
        first = rows if len(given.table) < rows + horizon else 0
        if not given.indexed and first and len(given.table) != horizon:
            raise InputError(
                f"The predictors have {len(given.table):,} rows and no dates. Give one for each of "
                f"the {horizon:,} steps, or for the {rows:,} rows of the series and then the steps."
            )
        new = like(
            given.placed(labels.timeline, rows, notes, first, category_levels(series)), known
        )
        if np.isnan(new.values[rows:]).all():
            raise InputError(
                "The predictors have no value after the series' last row, "
                f"{labels.row_name(rows - 1)}. Give those of the steps ahead."
            )
        known = known.overlaid(new, rows)
    events = with_more(series.holidays, holidays, labels.keywords)
    return replace(series, predictors=known, holidays=events, notes=tuple(notes.warnings))


def _closed_steps(series: Observations, horizon: int) -> tuple[int, ...]:
    """The holidays among the next business days, but for those that the series has had rows on."""
    timeline, holidays, past = series.presentation.labels.timeline, series.holidays, series.spans
    if holidays is None or timeline is None or past is None or not timeline.is_business_days:
        return ()
    is_open = dict(
        zip(past.starts.tolist(), (~np.isnan(series.points[:, 0])).tolist(), strict=True)
    )
    seen = defaultdict(list)
    for event in holidays.near(past.starts[0], past.ends[-1]):
        if event.day in is_open:
            seen[event.name].append(is_open[event.day])
    usual = [was_open for days in seen.values() for was_open in days] or [False]
    rows = len(series.points)
    ahead = timeline.spans(rows, rows + 2 * horizon + _WORKING_DAYS_A_YEAR)
    assert ahead is not None
    events = holidays.near(ahead.starts[0], ahead.ends[-1])
    shut = np.isin(ahead.starts, [e.day for e in events if np.mean(seen.get(e.name, usual)) < 0.5])
    return tuple(np.flatnonzero(shut & ((~shut).cumsum() < horizon)).tolist())


def _missing_error(
    series: Observations, known: Predictors, unknown: NDArray[np.bool_]
) -> InputError:
    step, column = np.argwhere(unknown)[0].tolist()
    timeline, rows = series.presentation.labels.timeline, len(series.points)
    when = f"row {rows + step}" if timeline is None else label_text(timeline.future(step + 1)[-1])
    return InputError(
        f"The predictor {quoted(known.names[column])} has no value for {when}, which is step "
        f"{step + 1:,} of the forecast.",
        use("to give its future values", predictors=...),
        use("to forecast it too, with wider intervals", missing_predictors="forecast"),
        *[use("to stop before that", horizon=step)] * (step > 0),
    )


def _extrapolation_notes(known: Predictors, past: Floats, ahead: Floats) -> list[str]:
    notes = []
    lows, highs = past.min(axis=0), past.max(axis=0)
    beyond = np.fmax(np.maximum(lows - ahead, ahead - highs), 0)  # 0 where a value is unknown
    are_far = beyond.max(axis=0, initial=0) > _FAR_OUTSIDE * (highs - lows)
    for place, column in enumerate(known.columns):
        name, after = quoted(column.name), ahead[:, place]
        if column.categories is not None:
            codes = np.setdiff1d(after[~np.isnan(after)], past[:, place])
            if new := [column.label(code) for code in codes]:
                notes.append(
                    f"The predictor {name} has never been {listed(new)}: it gets no effect."
                )
        elif not column.level_of and are_far[place]:
            farthest, low, high = after[beyond[:, place].argmax()], lows[place], highs[place]
            notes.append(
                f"The predictor {name} reaches {farthest:.6g}, far outside its past "
                f"range of {low:.6g} to {high:.6g}. Its effect there is a guess, which the "
                "intervals do not allow for. Check its units."
            )
    return notes
