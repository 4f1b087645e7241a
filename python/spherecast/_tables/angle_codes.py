"""The numbers among angles in degrees that stand for no direction."""

import re

import numpy as np
from numpy.typing import NDArray

from spherecast._base.arguments import Floats
from spherecast._base.messages import use
from spherecast._base.notes import Notes
from spherecast._base.wording import counted

TURN = 360
_CODE = re.compile(r"-?(99+\d|9{3,}(\.9+)?|8{3,}|7{3,})|-99?(\.9+)?")


def without_codes(degrees: Floats, notes: Notes) -> Floats:
    """NaN for such as 990 (variable) and -999 (missing)."""
    codes = are_codes(degrees)
    if codes.any():
        found = " or ".join(f"{code:g}" for code in np.unique(degrees[codes]))
        notes.warn(
            f"Read {counted(codes.sum(), 'value')} as missing: {found} is a code, not a direction."
        )
    zeros = degrees == 0
    in_tens = not (degrees[~codes] % 10 > 0).any()
    beside = max(
        np.sum(degrees == near) for near in ((10, 350, TURN) if in_tens else (1, 10, 359, TURN))
    )
    if zeros.sum() > 5 * beside + 10 and (degrees == TURN).any():
        notes.warn(
            f"{counted(zeros.sum(), 'direction')} of 0 count as north, though north is also "
            "written as 360.",
            use("if they are calms", na="0"),
        )
    return np.where(codes, np.nan, degrees) if codes.any() else degrees


def are_codes(degrees: Floats) -> NDArray[np.bool_]:
    """Rows of nines and the like, if every other value is on the dial."""
    outside = (degrees < 0) | (degrees > TURN)
    distinct = np.unique(degrees[outside])
    codes = [value for value in distinct[np.abs(distinct) >= 9] if _CODE.fullmatch(f"{value:.10g}")]
    others = np.setdiff1d(distinct, codes)
    if (np.abs(others) > TURN).any():  # The angles were unwrapped.
        return np.zeros(len(degrees), dtype=bool)
    # On a dial from -180 to 180, -99 is a direction.
    signed = len(others) > 0 or not ((degrees > TURN / 2) & ~outside).any()
    return outside & ~np.isin(degrees, others) & ((np.abs(degrees) > TURN) | (not signed))
