"""--profiles and --events: from a table of times to one distribution a day."""

from argparse import Namespace
from collections.abc import Sequence

import numpy as np
import pandas as pd

import spherecast as sc
from spherecast._base.errors import InputError
from spherecast._base.wording import counted, listed
from spherecast._cli.console import Console

_ADD_EVENTS = "If each row is one event, add --events."


def daily_profiles(
    frame: pd.DataFrame, time_names: Sequence[str], args: Namespace, console: Console
) -> pd.DataFrame:
    """`time_names` are the columns of the file that the index of `frame` came from."""
    if not isinstance(frame.index, pd.DatetimeIndex):
        raise InputError(
            "--profiles needs dates with times of day. Name their columns with --time."
        )
    if frame.shape[1] > 1:
        raise InputError(
            f"--profiles takes one column, and the file has {listed(frame.columns)}. Choose it "
            f"with --columns. {'' if args.events else _ADD_EVENTS}".rstrip()
        )
    steps = pd.Series(np.diff(frame.index.to_numpy("datetime64[s]")) / np.timedelta64(1, "s"))
    if (
        not args.events
        and not args.reading
        and np.isclose(steps, steps.median(), rtol=0.1).sum() < len(steps) / 2
    ):
        raise InputError(
            f"The times are unevenly spaced. {_ADD_EVENTS} If the rows are meter readings, add "
            "--reading start."
        )
    column = next(iter(frame.columns), None)
    days: pd.DataFrame = sc.profiles(
        frame,
        value=None if args.events else column,
        weight=column if args.events else None,
        step=args.step,
        reading=args.reading or "start",
    )
    console.note(f"Made {counted(len(days), 'daily profile')} of {counted(days.shape[1], 'bin')}.")
    days.attrs["kind"] = "density"
    return days
