"""Finding the columns that are sums of other columns."""

from collections.abc import Iterator

import numpy as np

from spherecast._base.arguments import Floats
from spherecast._base.cells import Integers

_SAMPLE_ROWS = 400
_MOST_COLUMNS = 300  # beyond this only the sum of all the others is tried


def find_sums(values: Floats) -> dict[int, list[int]]:
    """For each column that is a sum to within rounding, the columns that are its finest parts."""
    if values.shape[1] < 3:
        return {}
    sample = values[:: len(values) // _SAMPLE_ROWS + 1]
    sample = np.where(np.abs(sample) < 1e100, sample, np.nan)
    amounts = np.nan_to_num(sample)
    units = _rounding_units(amounts)
    sizes = np.abs(amounts).sum(axis=0)
    targets = np.argsort(sizes)[0 if values.shape[1] <= _MOST_COLUMNS else -1 :]
    available = sizes > 0
    sums = {}
    for target in targets[available[targets]]:
        rows = amounts[amounts[:, target] != 0]
        if len(np.unique(rows, axis=0)) < 3:  # too few to tell a sum from a coincidence
            continue
        available[target] = False
        guesses = _guesses(rows, target, np.flatnonzero(available), units[target])
        parts = next((guess for guess in guesses if _adds_up(rows, target, guess, units)), None)
        if parts is None:
            available[target] = True
        else:
            sums[int(target)] = parts.tolist()
    return sums


def _rounding_units(amounts: Floats) -> Floats:
    """The last decimal place that each column is written to."""
    units = np.zeros(amounts.shape[1])
    for decimals in range(6, -1, -1):
        rounded = np.isclose(amounts, amounts.round(decimals), rtol=1e-12, atol=0).all(axis=0)
        units[rounded] = 10.0**-decimals
    return units


def _adds_up(rows: Floats, target: int, parts: Integers, units: Floats) -> bool:
    total = rows[:, target]
    error = np.abs(rows[:, parts].sum(axis=1) - total)
    # Totals are often revised or adjusted apart from their parts. Many rows can afford that slack.
    slack = 1e-3 if len(rows) >= 12 else 1e-6
    rounding = (units[target] + units[parts].sum()) / 2 + slack * np.abs(total)
    close = error <= rounding
    # Small counts agree within rounding by chance, so the error must be small beside them too.
    slight = error[close].sum() <= 0.01 * np.abs(total[close]).sum()
    return len(parts) > 1 and bool(close.mean() >= 0.9 and slight)


def _guesses(rows: Floats, target: int, others: Integers, unit: float) -> Iterator[Integers]:
    """Likely sets of parts: all the others, neighbours, pairs, and what least squares picks."""
    yield others
    if rows.shape[1] > _MOST_COLUMNS:
        return
    total = rows[:, target]
    smaller = others[np.mean(rows[:, others] <= total[:, None] + unit, axis=0) >= 0.9]
    yield smaller
    for side in (others[others > target], others[others < target][::-1]):
        running = np.abs(np.cumsum(rows[:, side], axis=1) - total[:, None])
        if len(side):
            yield np.sort(side[: np.median(running, axis=0).argmin() + 1])
    if len(smaller) < 3:
        return
    means = rows[:, smaller].mean(axis=0)
    first, second = np.triu_indices(len(smaller), 1)
    for pair in np.argsort(np.abs(means[first] + means[second] - total.mean()))[:3]:
        yield smaller[[first[pair], second[pair]]]
    if len(smaller) < min(len(rows), 60):
        yield smaller[np.linalg.lstsq(rows[:, smaller], total, rcond=None)[0] > 0.5]
