"""Blanks, zeros and negative values: said aloud, and changed only on request."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from spherecast._base.cells import Integers
from spherecast._base.errors import InputError
from spherecast._base.messages import use
from spherecast._base.notes import Notes
from spherecast._base.wording import counted, listed, moment, quoted
from spherecast._files.options import Options


def without_empty_columns(
    frame: pd.DataFrame, excluded: Collection[str], notes: Notes
) -> pd.DataFrame:
    """Without the columns that have no value, or only zeros that would make other rows gaps."""
    values = frame.to_numpy()
    blank = np.isnan(values)
    if not np.count_nonzero(blank):
        return frame
    if not excluded and (np.abs(values[[0, -1]]) > 0).any(axis=0).all():
        return frame  # The first and last rows show a value in every column.
    chosen = ~frame.columns.isin(list(excluded))
    empty = blank.all(axis=0)
    if empty[chosen].all():
        raise InputError("No values are left to read. Check the table, and what is chosen from it.")
    idle = (blank | (values == 0)).all(axis=0)
    if (chosen & ~idle).sum() > 1:
        empty |= idle & blank[~blank[:, ~idle].all(axis=1)].any(axis=0)
    if len(names := frame.columns[empty & chosen]):
        notes.warn(f"Left out {counted(len(names), 'column')} without values: {listed(names)}.")
    return frame.loc[:, ~empty] if empty.any() else frame


def settle_negatives(frame: pd.DataFrame, options: Options, notes: Notes) -> pd.DataFrame:
    """Negative values stay unless `negative` says otherwise: they are right in a latitude."""
    names = list(frame.columns[(frame < 0).any()]) if options.negative else []
    if not names:
        return frame
    if options.negative == "zero":
        notes.warn(f"Set the negative amounts of {listed(names)} to 0.")
        return frame.clip(lower=0)
    if len(names) == frame.shape[1]:
        raise InputError("Every column has negative values, so none is left.", use(negative="zero"))
    notes.warn(f"Left out {listed(names)} for negative amounts.")
    return frame.drop(columns=names)


def settle_zero_rows(frame: pd.DataFrame, options: Options, notes: Notes) -> pd.DataFrame:
    if not options.zero_rows:
        return frame
    zeros = (frame.fillna(0) == 0).all(axis=1).to_numpy()
    if zeros.all():
        raise InputError("Every value is 0, so no row is left. Check the table.")
    if count := (zeros & frame.notna().any(axis=1).to_numpy()).sum():
        notes.warn(f"Read {counted(count, 'row')} of zeros as missing.")
    return frame.mask(np.broadcast_to(zeros[:, None], frame.shape))


def without_blank_ends(frame: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """A download often has rows for dates that have not come yet."""
    filled = np.flatnonzero(frame.notna().any(axis=1))
    if not len(filled) or filled[-1] - filled[0] + 1 == len(frame):
        return frame
    count = len(frame) - (filled[-1] - filled[0] + 1)
    notes.warn(f"Left out {counted(count, 'row')} without values at the start or end.")
    return frame.iloc[filled[0] : filled[-1] + 1]


def settle_blanks(
    frame: pd.DataFrame, series: Integers | None, options: Options, notes: Notes
) -> pd.DataFrame:
    """Report or fill the blanks of rows that have some values."""
    blank = np.isnan(frame.to_numpy())
    if not np.count_nonzero(blank):
        return frame
    partial = blank & ~blank.all(axis=1, keepdims=True)
    if partial.any() and series is not None:  # A series need not have every part.
        partial &= ~pd.DataFrame(blank).groupby(series).transform("all").to_numpy()
    if partial.any() and options.missing == "zero":
        notes.warn(f"Read {counted(partial.sum(), 'blank')} as 0.")
        frame = frame.mask(partial, 0.0)
    elif partial.any():
        rows = partial[partial.any(axis=1)]
        worst = int(rows.sum(axis=0).argmax())
        name = frame.columns[worst]
        notes.tell(
            f"Blanks make {counted(len(rows), 'row')} incomplete. "
            f"{quoted(name)} has {partial[:, worst].sum():,}, from "
            f"{moment(frame.index[int(partial[:, worst].argmax())])}.",
            use("to read blanks as 0", missing="zero"),
            options.excluding([name], "to leave it out"),
        )
    return frame
