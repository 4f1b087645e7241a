"""Blanks, zeros and negative values: said aloud, and changed only on request."""

import numpy as np
import pandas as pd

from spherecast._base.errors import InputError
from spherecast._base.notes import Notes
from spherecast._base.wording import counted, listed, moment, quoted, typed
from spherecast._files.options import Options


def without_empty_columns(frame: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    empty = frame.columns[frame.isna().all()]
    if len(empty) == frame.shape[1]:
        raise InputError(
            "No values are left to read. Check the file, and --columns, --exclude and --where."
        )
    if len(empty):
        notes.warn(f"Left out {counted(len(empty), 'column')} without values: {listed(empty)}.")
    return frame.drop(columns=empty) if len(empty) else frame


def settle_negatives(frame: pd.DataFrame, options: Options, notes: Notes) -> pd.DataFrame:
    """Negative values stay unless --negative says otherwise: they are right in a latitude."""
    names = list(frame.columns[(frame < 0).any()]) if options.negative else []
    if not names:
        return frame
    if options.negative == "zero":
        notes.warn(f"Set the negative amounts of {listed(names)} to 0.")
        return frame.clip(lower=0)
    if len(names) == frame.shape[1]:
        raise InputError("Every column has negative values, so --negative drop leaves none.")
    notes.warn(f"Left out {listed(names)} for negative amounts.")
    return frame.drop(columns=names)


def settle_zero_rows(frame: pd.DataFrame, options: Options, notes: Notes) -> pd.DataFrame:
    if not options.zero_rows:
        return frame
    zeros = (frame.fillna(0) == 0).all(axis=1).to_numpy()
    if zeros.all():
        raise InputError("Every value is 0, so --zero-rows missing leaves none. Check the file.")
    if count := (zeros & frame.notna().any(axis=1).to_numpy()).sum():
        notes.warn(f"Read {counted(count, 'row')} of zeros as missing.")
    return frame.mask(np.broadcast_to(zeros[:, None], frame.shape))


def settle_blanks(frame: pd.DataFrame, options: Options, notes: Notes) -> pd.DataFrame:
    """Trim one series' dated rows with no value from both ends; report or fill other blanks."""
    blank = frame.isna().to_numpy()
    empty = np.asarray(blank.all(axis=1))
    filled = np.flatnonzero(~empty)
    if isinstance(frame.index, pd.DatetimeIndex) and not options.id and (empty[0] or empty[-1]):
        rows = np.arange(filled[0], filled[-1] + 1)
        notes.warn(
            f"Left out {counted(len(frame) - len(rows), 'row')} without values at the start or end."
        )
        frame, blank, empty = frame.iloc[rows], blank[rows], empty[rows]
    partial = blank & ~empty[:, None]
    if partial.any() and options.missing:
        notes.warn(f"Read {counted(partial.sum(), 'blank')} as 0.")
        frame = frame.mask(partial, 0.0)
    elif partial.any():
        worst = int(partial.sum(axis=0).argmax())
        name = frame.columns[worst]
        notes.tell(
            f"Blanks make {counted(partial.any(axis=1).sum(), 'row')} incomplete, and such rows "
            "count as missing. "
            f"{quoted(name)} has {partial[:, worst].sum():,}, from "
            f"{moment(frame.index[int(partial[:, worst].argmax())])}: "
            f"--exclude {typed(name)} leaves it out, and --missing zero reads blanks as 0."
        )
    return frame
