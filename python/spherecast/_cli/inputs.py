"""From the flags to a table and its kind."""

import re
import warnings
from argparse import Namespace
from typing import Any

import pandas as pd

import spherecast as sc
from spherecast._base.errors import InputError, SpherecastWarning
from spherecast._base.wording import counted, listed, quoted, typed
from spherecast._base.words import plain
from spherecast._cli.console import Console
from spherecast._cli.parser import READING
from spherecast._cli.profiles import daily_profiles
from spherecast._tables.vocabulary import DIRECTION_NAME

_ADD_EVENTS = "If each row is one event, add --events."


def read_table(args: Namespace, console: Console) -> pd.DataFrame:
    """The file's table, or its daily profiles. ``attrs["kind"]`` is set if the file shows it."""
    wants_profiles = args.profiles or args.events
    if not wants_profiles and (args.step or args.reading):
        raise InputError("--step and --reading belong to --profiles. Add that, or leave them out.")
    if wants_profiles and args.id:
        raise InputError("--profiles takes one series. Choose it with --where, not --id.")
    options = {keyword: getattr(args, keyword) for keyword in READING}
    options["where"] = dict(map(_condition, args.where or ()))
    try:
        # The frame's notes repeat these warnings, in their place among the others.
        with (
            console.progress("Reading"),
            warnings.catch_warnings(action="ignore", category=SpherecastWarning),
        ):
            frame = sc.read(args.file, events=args.events, **options)
    except InputError as error:
        if (
            args.profiles
            and not args.events
            and re.search("--repeated|--where", str(error))
            and "--events" not in str(error)
        ):
            raise InputError(f"{error} {_ADD_EVENTS}") from None
        raise
    for note in frame.attrs.pop("notes"):
        console.note(note)
    return daily_profiles(frame, (), args, console) if wants_profiles else frame


def _condition(text: str) -> tuple[str, str]:
    column, equals, label = text.partition("=")
    if not equals:
        raise InputError(f"--where needs COLUMN=LABEL, as in region=North, not {quoted(text)}.")
    return column, label


def kind_options(frame: pd.DataFrame, args: Namespace) -> dict[str, Any]:
    """The `kind`, `grid` and `radians` of a fit."""
    kind = args.kind or frame.attrs.get("kind")
    names = list(frame.columns[1:] if args.id else frame.columns)
    directions = [name for name in names if DIRECTION_NAME.search(plain(name))]
    if kind is None and args.grid is None and len(directions) == 1 < len(names):
        raise InputError(
            f"Column {quoted(directions[0])} is named like a direction. Use --kind angle "
            f"--columns {typed(directions[0])} if it is one, or --kind composition if the "
            "columns are amounts."
        )
    if kind in ("angle", "latlon") and len(names) > (width := 1 if kind == "angle" else 2):
        raise InputError(
            f"--kind {kind} takes {counted(width, 'column')}, and the file has {listed(names)}. "
            "Choose with --columns."
        )
    if args.radians and frame.attrs.get("kind") == "angle":
        raise InputError("Compass points are read as degrees. Leave out --radians.")
    return {"kind": kind, "grid": _grid(args.grid, names), "radians": args.radians}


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
