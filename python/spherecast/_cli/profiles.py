"""--profiles and --events: from a table of times to one distribution a day."""

from argparse import Namespace
from collections.abc import Sequence

import numpy as np
import pandas as pd

import spherecast as sc
from spherecast._base.errors import InputError
from spherecast._base.messages import use
from spherecast._base.wording import counted, listed
from spherecast._cli.console import Console
from spherecast._tables.readings import TOLERANCE

_EVENTS = use("if each row is one event", events=True)


def daily_profiles(
    frame: pd.DataFrame, time_names: Sequence[str], args: Namespace, console: Console
) -> pd.DataFrame:
    """`time_names` are the columns of the file that the index of `frame` came from."""
    if not isinstance(frame.index, pd.DatetimeIndex):
        raise InputError(
            "--profiles needs dates with times of day.", use("to name their columns", time=...)
        )
    if frame.shape[1] > 1:
        raise InputError(
            f"--profiles takes one column, and the file has {listed(frame.columns)}.",
            use("to choose it", columns=...),
            *([] if args.events else [_EVENTS]),
        )
    if not (args.events or args.reading or _mostly_even(frame.index)):
        raise InputError(
            "The times are unevenly spaced.",
            _EVENTS,
            use("if the rows are meter readings", reading="start"),
        )
    column = next(iter(frame.columns), None)
    days: pd.DataFrame = sc.profiles(
        frame.rename_axis(" ".join(time_names)),
        value=None if args.events else column,
        weight=column if args.events else None,
        step=args.step,
        amounts=getattr(args, "amounts", False),
        negative="zero" if args.negative == "zero" else None,
        **({"reading": args.reading} if args.reading else {}),
    )
    console.note(f"Made {counted(len(days), 'daily profile')} of {counted(days.shape[1], 'bin')}.")
    return days


def _mostly_even(times: pd.DatetimeIndex) -> bool:
    """Whether most steps are the usual one or, if the resolution changes, the one before."""
    steps = pd.Series(np.diff(times.to_numpy("datetime64[s]")) / np.timedelta64(1, "s"))
    even = [
        np.isclose(steps, other, rtol=TOLERANCE).sum() for other in (steps.median(), steps.shift())
    ]
    return bool(2 * max(even) >= len(steps))
