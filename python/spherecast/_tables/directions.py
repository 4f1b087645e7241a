"""Directions among other columns, and the calms that other columns show."""

from collections.abc import Mapping

import numpy as np

from spherecast._base.arguments import Floats
from spherecast._base.cells import Mask
from spherecast._base.notes import Notes
from spherecast._base.wording import counted, quoted
from spherecast._base.words import plain
from spherecast._tables.angle_codes import TURN, are_codes
from spherecast._tables.sample import Sample
from spherecast._tables.vocabulary import (
    BARE_DIRECTION_NAME,
    DIRECTION_NAME,
    POSITION_NAME,
    SPEED_NAME,
)


def direction_among(sample: Sample) -> str | None:
    """The column that is named like a direction, or that alone runs round the compass."""
    named = sample.named(DIRECTION_NAME)
    if len(sample.named(POSITION_NAME)) > 1:
        return None
    highest = np.maximum(sample.highs, -sample.lows)
    dials = (highest > 0.75 * TURN) & (sample.sizes < 2 * TURN)
    if not named and not np.count_nonzero(dials):
        return None
    alone = np.count_nonzero((highest > TURN / 5) & (sample.sizes < 2 * TURN)) <= 2
    for column in [*named[: len(named) < len(sample.names)], *np.flatnonzero(dials & alone)]:
        angles = sample.values[sample.known[:, column], column]
        if named == [column] and BARE_DIRECTION_NAME.search(sample.words[column]):
            return sample.names[column]
        if 2 * np.count_nonzero(np.abs(angles) <= TURN) < len(angles):
            continue
        angles = angles[~are_codes(angles)]
        if not len(angles) or np.abs(angles).max() > TURN:
            continue
        if column in named and (len(named) == 1 or np.ptp(angles) > TURN / 4):
            return sample.names[column]
        in_tens = (sample.amounts % 10 == 0).all(axis=0) & (sample.highs > sample.lows)
        graduated = not (angles % 10).any() and in_tens.sum() <= 1 and len(np.unique(angles)) > 8
        # Through north, a direction jumps from one end of its range to the other.
        wraps = np.sum(np.abs(sample.changes[:, column]) > 0.85 * TURN) >= 3
        if (graduated or wraps) and alone and angles.min() >= 0:
            return sample.names[column]
    return None


def calms(angles: Floats, others: Mapping[str, Floats], notes: Notes) -> Mask:
    """The rows without wind: a speed is 0, or some column is 0 just where the direction is."""
    speeds = [name for name in others if SPEED_NAME.search(plain(name))][:1]
    zero = angles == 0
    for name in [*speeds, *others]:
        still = (others[name] == 0) & ~np.isnan(angles)
        agrees = (still & zero).sum() >= max(3, 0.9 * still.sum(), 0.5 * zero.sum())
        if still.any() and (name in speeds or agrees):
            notes.warn(
                f"Read {counted(still.sum(), 'calm')} as missing: there is no direction where "
                f"{quoted(name)} is 0."
            )
            return np.asarray(still)
    return np.zeros(len(angles), dtype=bool)
