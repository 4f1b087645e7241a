"""From the flags to a table and its kind."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import pandas as pd

from spherecast._base.errors import InputError
from spherecast._base.messages import Place
from spherecast._base.notes import Notes
from spherecast._base.wording import listed, quoted
from spherecast._cli.console import Console
from spherecast._cli.covariates import split_predictors
from spherecast._cli.parser import READING
from spherecast._cli.profiles import daily_profiles
from spherecast._files.options import options_of
from spherecast._tables.given_predictors import GivenPredictors
from spherecast._tables.reader import cells_in, read_cells
from spherecast._tables.wide import Wide


def read_table(args: Namespace, console: Console) -> tuple[Wide, GivenPredictors | None]:
    """The file's table or its daily profiles, and any predictors."""
    wants_profiles = args.profiles or args.events
    if not wants_profiles and (args.step or args.reading):
        raise InputError("--step and --reading belong to --profiles. Add that, or leave them out.")
    if wants_profiles and args.id:
        raise InputError("--profiles takes one series. Choose it with --where, not --id.")
    keywords = {keyword: getattr(args, keyword) for keyword in READING}
    keywords["where"] = dict(map(_condition, args.where or ()))
    keywords["kind"] = None if wants_profiles else getattr(args, "kind", None)
    if getattr(args, "grid", None) is not None and not wants_profiles:
        keywords["kind"] = keywords["kind"] or "density"
    try:
        with console.progress("Reading"):
            options, notes = options_of({**keywords, "events": args.events}), Notes()
            raw, predictors = split_predictors(
                cells_in(args.file, options, notes), args, options, notes
            )
            wide = read_cells(raw, options, notes)
    except InputError as error:
        offered = {keyword for remedy in error.remedies for keyword in remedy}
        if (
            args.profiles
            and offered & {"repeated", "where"}
            and not (args.events or "events" in offered)
        ):
            raise InputError(error._message, "If each row is one event, add --events.") from None
        raise
    if wide.compass and getattr(args, "radians", False):
        raise InputError("Compass points are read as degrees. Leave out --radians.")
    for note in notes.lines:
        (console.doubt if note in notes.warnings else console.note)(note)
    if wants_profiles:
        with naming_lines(wide):
            return Wide(daily_profiles(wide.frame, wide.time_names, args, console)), predictors
    if wide.question and args.command != "read":
        raise InputError(wide.question)
    if wide.question:
        console.note(wide.question)
    return wide, predictors


@contextmanager
def naming_lines(wide: Wide) -> Iterator[None]:
    """An error about a row gains that row's line in the file."""
    try:
        yield
    except InputError as error:
        message, lines = error._message, wide.lines
        place = message.place
        if place is None or lines is None or not lines.index.is_unique or place.row not in lines:
            raise
        line = int(lines.to_numpy()[lines.index == place.row][0])
        row = place.row if lines.index.name or lines.index.dtype.kind == "M" else None
        raise InputError(message, place=Place(row, place.column, line)) from None


def _condition(text: str) -> tuple[str, str]:
    column, equals, label = text.partition("=")
    if not equals:
        raise InputError(f"--where needs COLUMN=LABEL, as in region=North, not {quoted(text)}.")
    return column, label


def kind_options(frame: pd.DataFrame, args: Namespace) -> dict[str, Any]:
    """The keywords with which a model takes `frame`."""
    kind = args.kind or frame.attrs.get("kind")
    names = list(frame.columns[1:] if args.id else frame.columns)
    names = [name for name in names if name != args.sample_size]
    options = {"kind": kind, "grid": _grid(args.grid, names), "radians": args.radians}
    # These flags bear on the model as well as on the file. Profiles have used them up.
    again = () if args.profiles or args.events else ("freq", "sample_size", "missing")
    return options | {name: value for name in again if (value := getattr(args, name))}


def _grid(grid: object, names: list[str]) -> object:
    if grid != "names":
        return grid
    try:
        return [float(name) for name in names]
    except ValueError:
        raise InputError(
            f"--grid names needs numbers as column names, not {listed(names, 3)}. Give the "
            "points, as in --grid 0,1,5."
        ) from None
