"""Finding the columns that add up to another column, or to 100%."""

from collections.abc import Iterator

import numpy as np

from spherecast._base.arguments import Floats
from spherecast._base.cells import Integers, Mask
from spherecast._tables.sample import NEARLY_ALL, Sample

_MOST_COLUMNS = 300  # Beyond this, only the sum of all the others is tried.
_MOST_REGRESSORS = 60
_MANY_ROWS = 12


def find_sums(sample: Sample) -> dict[str, list[str]]:
    """For each column that is a sum to within rounding, the columns that are its finest parts."""
    if len(sample.names) < 3:
        return {}
    copies = _copies(sample)
    amounts = sample.amounts * ~np.isin(np.arange(len(sample.names)), list(copies))
    sums = _sums(amounts, sample.units)
    # Parts that start late add up only in the rows that have them.
    filled = sample.known.sum(axis=1)
    fullest = filled == filled.max()
    if _MANY_ROWS / 2 <= fullest.sum() < len(fullest):
        sums |= _sums(amounts[fullest], sample.units)
    if sums:  # Among subtotals, a group of one part repeats it. Elsewhere, parts may be equal.
        sums |= {copy: sums.get(original, [original]) for copy, original in copies.items()}
    return {sample.names[s]: [sample.names[p] for p in parts] for s, parts in sums.items()}


def _copies(sample: Sample) -> dict[int, int]:
    """Each column that varies and equals a later one, and that one."""
    last = {column.tobytes(): place for place, column in enumerate(sample.amounts.T)}
    if len(last) == len(sample.names):
        return {}
    places = enumerate(last[column.tobytes()] for column in sample.amounts.T)
    return {a: b for a, b in places if a != b and len(np.unique(sample.amounts[:, a])) > 3}


def adding_up_to(whole: float, sample: Sample) -> list[int]:
    """The most columns that add up to `whole` in nearly every row."""
    rows = sample.amounts[sample.known.any(axis=1)]
    within = (rows >= 0).all(axis=0) & (rows <= whole).all(axis=0) & rows.any(axis=0)
    if len(rows) < 5 or rows[:, within].sum() < NEARLY_ALL * whole * len(rows):
        return []
    total = np.full(len(rows), whole)
    return _parts(total, 0.0, rows, np.flatnonzero(within), sample.units, place=-1)


def _sums(amounts: Floats, units: Floats) -> dict[int, list[int]]:
    sizes = np.abs(amounts).sum(axis=0)
    available = sizes > 0
    order = np.argsort(sizes)
    sums = {}
    order = order[available[order]]
    few = 2 < len(order) <= _MOST_COLUMNS
    likely = order[:-1][_could_be_sums(amounts[:, order], units[order])[:-1]] if few else order[:0]
    for target in [*likely, *order[-1:]]:
        rows = amounts[amounts[:, target] != 0]
        available[target] = False
        others = np.flatnonzero(available)
        parts = _parts(rows[:, target], units[target], rows, others, units, target)
        # Fewer than three different rows cannot tell a sum from a coincidence.
        if parts and len(np.unique(rows[:, parts], axis=0)) >= 3:
            sums[int(target)] = parts
        else:
            available[target] = True
    return sums


def _could_be_sums(amounts: Floats, units: Floats) -> Mask:
    """A quick sieve: a sum is as large as two other columns, and is linear in the others."""
    means = amounts.mean(axis=0)
    least = means.clip(max=0).sum() + np.sort(means.clip(min=0))[:2].sum()
    large = means >= NEARLY_ALL * least - units.sum()
    if len(amounts) < 2 * len(means) or not large[:-1].any():
        return np.asarray(large)
    linear = np.sum(amounts == 0, axis=0) > 0.05 * len(amounts)
    for half in np.array_split(amounts, 2):  # A misprint spoils the regression in one half only.
        scale = np.abs(half).mean(axis=0) + 1e-300
        scaled = half / scale
        precision = np.linalg.inv(scaled.T @ scaled + 1e-8 * len(half) * np.eye(len(scale)))
        residuals = np.abs(scaled @ precision / np.diag(precision)).mean(axis=0)
        linear |= residuals <= 0.01 + np.linalg.norm(units) / scale
    return np.asarray(large & linear)


def _parts(
    total: Floats, unit: float, rows: Floats, others: Integers, units: Floats, place: int
) -> list[int]:
    """The guess that adds up best, or none."""
    guesses = [g for g in _guesses(total, unit, rows, others, place) if len(g) > 1]
    chosen = np.zeros((rows.shape[1], len(guesses)))
    for number, guess in enumerate(guesses):
        chosen[guess, number] = 1
    size = np.abs(total)[:, None]
    error = np.abs(rows @ chosen - total[:, None])
    # Totals are often revised or adjusted apart from their parts. Many rows can afford that slack.
    slack = 1e-3 if len(rows) >= _MANY_ROWS else 1e-6
    close = error <= (unit + units @ chosen) / 2 + slack * size
    # Small counts agree within rounding by chance, so the error must be small beside them too.
    slight = (error * close).sum(axis=0) <= 0.01 * (size * close).sum(axis=0)
    near = (close | (error <= 5 * slack * size)).mean(axis=0) >= NEARLY_ALL
    passed = np.flatnonzero(slight & near & (close.mean(axis=0) >= 2 / 3))
    return max((guesses[number].tolist() for number in passed), key=len, default=[])


def _guesses(
    total: Floats, unit: float, rows: Floats, others: Integers, place: int
) -> Iterator[Integers]:
    """Likely sets of parts: all the others, neighbours, pairs, and what least squares picks."""
    yield others
    if rows.shape[1] > _MOST_COLUMNS or len(others) < 3:
        return
    smaller = others[np.mean(rows[:, others] <= total[:, None] + unit, axis=0) >= NEARLY_ALL]
    means = rows[:, smaller].mean(axis=0)
    if len(smaller) < 2 or means.clip(min=0).sum() < NEARLY_ALL * total.mean():
        return
    yield smaller
    for side in _sides(others, place):
        running = np.abs(np.cumsum(rows[:, side], axis=1) - total[:, None])
        yield np.sort(side[: np.median(running, axis=0).argmin() + 1])
    if len(smaller) < 3:
        return
    yield np.delete(smaller, np.abs(means.sum() - means - total.mean()).argmin())
    first, second = np.triu_indices(len(smaller), 1)
    for pair in np.argsort(np.abs(means[first] + means[second] - total.mean()))[:3]:
        yield smaller[[first[pair], second[pair]]]
    # Beside negative parts, such as exports, a part may exceed the sum.
    possible = others if (means < 0).any() else smaller
    if len(possible) < min(len(rows), _MOST_REGRESSORS):
        yield possible[_best_subset(total, rows[:, possible])]


def _best_subset(total: Floats, columns: Floats) -> Mask:
    """Least squares, rounded to 0 or 1, and then changed by a column at a time while that helps."""
    chosen = np.linalg.lstsq(columns, total, rcond=None)[0] > 0.5
    for _ in chosen:
        error = columns @ chosen - total
        misfit = np.abs(error).mean()
        changed = np.abs(error[:, None] + np.where(chosen, -columns, columns)).mean(axis=0)
        if changed.min() >= misfit or misfit > 0.05 * np.abs(total).mean():
            break
        chosen[changed.argmin()] ^= True
    return np.asarray(chosen)


def _sides(columns: Integers, place: int) -> list[Integers]:
    """The columns going outwards from `place`; from both ends inwards if that is outside them."""
    before = columns if place < 0 else columns[columns < place]
    return [side for side in (columns[columns > place], before[::-1]) if len(side)]
