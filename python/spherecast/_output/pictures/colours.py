"""Colours that people with any common colour blindness can tell apart."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from spherecast._base.arguments import Floats

INK = "#3b4252"
SLATE = "#6b7280"
GREY = "#aab0bb"
PALE = "#cfd3da"
ACCENT = "#0072b2"
ALERT = "#d55e00"

# Paul Tol's "muted" scheme, in an order that sets light beside dark.
PALETTE = (
    "#332288",
    "#88ccee",
    "#117733",
    "#ddcc77",
    "#882255",
    "#44aa99",
    "#cc6677",
    "#999933",
    "#aa4499",
)
# Heat maps run through these: from light to dark, or from blue through white to orange.
RISING = ("#fbfaf0", "#a9d8c8", "#3f97b7", "#2b4c8c", "#181a45")
SIGNED = ("#0b4a85", "#7fb2d8", "#ffffff", "#f0a868", "#96380a")

_RECENT_PART = 10  # The last tenth of the rows, in which a newcomer may have grown large.


def largest_columns(history: pd.DataFrame, most: int) -> list[int]:
    """The positions of up to `most` columns, in their own order."""
    values = np.abs(history.dropna().to_numpy())
    if not len(values):
        return list(range(history.shape[1]))[:most]
    sizes = values.mean(axis=0) + values[-len(values) // _RECENT_PART :].mean(axis=0)
    return sorted(np.argsort(-sizes, kind="stable")[:most].tolist())


def part_colours(history: pd.DataFrame) -> dict[int, str]:
    """By position, for the largest columns. Every picture of one series gets the same."""
    if history.shape[1] == 1:
        return {0: ACCENT}
    return dict(zip(largest_columns(history, len(PALETTE)), PALETTE, strict=False))


def shades(fractions: Floats, ramp: tuple[str, ...]) -> NDArray[np.uint8]:
    """The RGB of each number from 0 to 1 along `ramp`; light grey for NaN."""
    stops = np.array([list(bytes.fromhex(colour[1:])) for colour in ramp])
    places = np.linspace(0, 1, len(ramp))
    channels = np.stack([np.interp(fractions, places, channel) for channel in stops.T], axis=-1)
    return np.nan_to_num(channels, nan=228).round().astype(np.uint8)
