"""forecast, decompose, backtest and read: a file in, a table out."""

from argparse import Namespace
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

import spherecast as sc
from spherecast._base.arguments import horizon_of, levels_of
from spherecast._base.errors import InputError
from spherecast._base.writing import write_whole
from spherecast._cli.console import Console
from spherecast._cli.covariates import chosen_holidays
from spherecast._cli.inputs import kind_options, naming_lines, read_table
from spherecast._cli.models import chosen_models
from spherecast._cli.outputs import checked_paths, csv_bytes, csv_text, picture_bytes
from spherecast._models.base import Model
from spherecast._output.summary import error_column
from spherecast._output.units import number

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SHOWN_LEVELS = (80, 95)  # for pictures and reports, unless --level asks for others
_COMPONENTS = ("observed", "trend", "seasonal", "regression", "detrended", "resid")


@dataclass(frozen=True)
class _Outcome:
    table: pd.DataFrame
    figure: Callable[[], "Figure"] | None = None
    fit: sc.Fit | None = None


def run(args: Namespace, console: Console) -> None:
    paths = checked_paths(args)
    if args.command == "read":
        outcome = _Outcome(_with_time(read_table(args, console)[0].frame))
    else:
        outcome = _modelled(args, console)
    # Make everything before writing anything, so that a failure leaves no partial set of files.
    contents = {}
    with console.progress("Writing"):
        if "plot" in paths and outcome.figure:
            contents[paths["plot"]] = picture_bytes(outcome.figure(), paths["plot"])
        if "report" in paths and outcome.fit:
            contents[paths["report"]] = _report(outcome.fit, args, console)
        if "output" in paths:
            contents[paths["output"]] = csv_bytes(outcome.table, paths["output"])
    for path, content in contents.items():
        write_whole(path, content)
        console.note(f"Wrote {path}.")
    console.show_notes()
    if "output" not in paths:
        # What `read` prints is the user's own numbers.
        rounded = console.is_terminal and args.command != "read"
        console.write(csv_text(outcome.table, rounded=rounded))


def _modelled(args: Namespace, console: Console) -> _Outcome:
    models = chosen_models(args)
    horizon_of(args.horizon)
    levels_of(args.level)
    if args.id and (args.command != "forecast" or args.plot or args.report):
        raise InputError(
            "--id works with forecast, without --plot or --report. Choose one series with --where."
        )
    if args.threads is not None:
        sc.set_threads(args.threads)
    holidays = chosen_holidays(args)
    wide, predictors = read_table(args, console)
    options = kind_options(wide.frame, args) | {"predictors": predictors, "holidays": holidays}
    with naming_lines(wide):
        return _fitted(wide.frame, models, options, args, console)


def _fitted(
    frame: pd.DataFrame,
    models: dict[str, Model],
    options: dict[str, Any],
    args: Namespace,
    console: Console,
) -> _Outcome:
    if args.command == "backtest":
        return _backtest(frame, models, options, args, console)
    (model,) = models.values()
    if args.id:
        return _forecast_many(frame, model, options, args, console)
    with console.progress("Fitting"):
        fit = model.fit(frame, **options)
        return (_forecast if args.command == "forecast" else _decompose)(fit, args, console)


def _forecast(fit: sc.Fit, args: Namespace, console: Console) -> _Outcome:
    ahead = partial(fit.forecast, args.horizon, missing_predictors=args.missing_predictors)
    forecast, view = ahead(args.level), "amounts" if args.amounts else None
    console.result(f"{repr(fit).strip('<>').removesuffix(': ')}.")
    if lines := fit._effect_lines():
        console.result("\n".join(lines))
    return _Outcome(
        _with_time(forecast._amounts_frame() if args.amounts else forecast.to_frame()),
        lambda: (forecast if args.level else ahead(SHOWN_LEVELS)).plot(view),
        fit,
    )


def _decompose(fit: sc.Fit, args: Namespace, console: Console) -> _Outcome:
    parts = fit.decomposition
    console.result(f"{repr(parts).strip('<>')}.")
    for note in parts.notes:
        console.note(note)
    frames = {name: frame for name in _COMPONENTS if (frame := getattr(parts, name)) is not None}
    table = pd.concat([frame.add_suffix(f"_{name}") for name, frame in frames.items()], axis=1)
    return _Outcome(_with_time(table), parts.plot, fit)


def _backtest(
    frame: pd.DataFrame,
    models: dict[str, Model],
    options: dict[str, Any],
    args: Namespace,
    console: Console,
) -> _Outcome:
    with console.progress("Backtesting") as progress:
        first = next(iter(models.values()))
        fit = first.fit(frame, **options if first._TAKES_PREDICTORS else kind_options(frame, args))
        scores = sc.backtest(
            models,
            frame,
            args.horizon,
            level=args.level,
            origins=args.origins,
            window=args.window,
            amounts=args.amounts,
            missing_predictors=args.missing_predictors,
            progress=progress,
            **options,
        )
    console.result(f"{repr(fit).strip('<>').removesuffix(': ')}.")
    console.result(ranking(scores))
    return _Outcome(scores, lambda: sc.plot_backtest(scores), fit)


def ranking(scores: pd.DataFrame) -> str:
    """The models by mean error, as lines of text."""
    column, unit = error_column(scores.columns)
    errors = scores.groupby("model")[column].mean().sort_values()
    heading = (
        f"Mean error in {unit}, up to {scores['step'].max()} steps ahead from "
        f"{scores['origin'].nunique()} origins:"
    )
    return "\n".join(
        [heading, *(f"  {name!s:<14} {number(error)}" for name, error in errors.items())]
    )


def _forecast_many(
    frame: pd.DataFrame, model: Model, options: dict[str, Any], args: Namespace, console: Console
) -> _Outcome:
    identity = frame.columns[0]
    if frame.index.name is None:  # no dates: number each series' rows
        frame = frame.set_axis(pd.Index(frame.groupby(identity).cumcount()))
    long = _with_time(frame)
    with console.progress("Forecasting") as progress:
        table = sc.forecast_many(
            long,
            args.horizon,
            id=identity,
            time=long.columns[0],
            model=model,
            missing_predictors=args.missing_predictors,
            level=args.level,
            amounts=args.amounts,
            progress=progress,
            **options,
        )
    console.note(f"Forecast {table[identity].nunique():,} of {frame[identity].nunique():,} series.")
    return _Outcome(table)


def _with_time(frame: pd.DataFrame) -> pd.DataFrame:
    name = frame.index.name or ("date" if isinstance(frame.index, pd.DatetimeIndex) else "row")
    return frame.rename_axis(str(name)).reset_index(allow_duplicates=True)


def _report(fit: sc.Fit, args: Namespace, console: Console) -> bytes:
    from spherecast._workflows.report import render_report

    title = "Standard input" if args.file == "-" else Path(args.file).name
    notes = [note for note in console.notes if note not in console.results]
    levels, amounts = args.level or SHOWN_LEVELS, getattr(args, "amounts", False)
    page = render_report(fit, args.horizon, levels, title, notes, console.doubts, amounts=amounts)
    return page.encode(errors="replace")
