"""Tables of running totals, such as meter registers, whose shares say little about any one step."""

import numpy as np
import pandas as pd

from spherecast._base.cells import Integers
from spherecast._base.messages import use
from spherecast._base.notes import Notes
from spherecast._base.wording import counted
from spherecast._files.options import Options
from spherecast._tables.sample import Sample


def mention_rising(sample: Sample, options: Options, notes: Notes) -> None:
    if options.cumulative is not None or np.count_nonzero(sample.growing) < 2:
        return
    moving = (np.nan_to_num(sample.changes) != 0).any(axis=0)
    if moving.sum() > 1 and sample.rising[moving].all():
        notes.warn(
            "The columns only rise, as running totals do.",
            use("for the shares of each step", cumulative="difference"),
            use("if they are levels", cumulative="keep"),
        )


def settle_cumulative(
    frame: pd.DataFrame, series: Integers | None, options: Options, notes: Notes
) -> pd.DataFrame:
    """Each row less the one before it. A row that falls, as after a reset, is missing."""
    if options.cumulative != "difference":
        return frame
    changes = frame.diff() if series is None else frame.groupby(series).diff()
    notes.tell("Took each row's rise since the row before, so the first row has none.")
    falls = (changes < 0).any(axis=1).to_numpy()
    if falls.any():
        notes.warn(f"Read {counted(falls.sum(), 'row')} as missing, where a running total falls.")
    changes = changes.mask(np.broadcast_to(falls[:, None], changes.shape))
    return changes.iloc[1:] if series is None else changes
