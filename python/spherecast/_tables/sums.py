"""Finding the columns that add up to another column, or to 100%."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from spherecast._base.arguments import Floats
from spherecast._base.cells import Integers, Mask
from spherecast._tables.sample import NEARLY_ALL, Sample, pairs_among

_MOST_COLUMNS = 300  # Beyond this, only the sum of all the others is tried.
_MOST_REGRESSORS = 60
_MANY_ROWS = 12
_FEW_COLUMNS = 10  # Trying every set of these in some rows is quicker than guessing.


def find_sums(sample: Sample) -> dict[str, list[str]]:
    """For each column that is a sum to within rounding, the columns that are its finest parts."""
    if len(sample.names) < 3:
        return {}
    copies = _copies(sample)
    amounts = sample.amounts
    if copies:
        amounts = amounts * ~np.isin(np.arange(len(sample.names)), list(copies))
    sums = _sums(amounts, sample.units)
    if not sample.is_complete:  # Parts that start late add up only in the rows that have them.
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
    within = (sample.lows >= 0) & (sample.highs <= whole) & (sample.highs > 0)
    if np.count_nonzero(within) < 2:
        return []
    rows = sample.amounts if sample.is_complete else sample.amounts[sample.known.any(axis=1)]
    if len(rows) < 5 or rows[:, within].sum() < NEARLY_ALL * whole * len(rows):
        return []
    total = np.full(len(rows), whole)
    return _parts(total, 0.0, rows, np.flatnonzero(within), sample.units, place=-1)


def _sums(amounts: Floats, units: Floats) -> dict[int, list[int]]:
    sizes = np.abs(amounts).sum(axis=0)
    available = sizes > 0
    order = sizes.argsort()
    sums = {}
    order = order[available[order]]
    few = 2 < len(order) <= _MOST_COLUMNS
    likely = order[:-1][_could_be_sums(amounts[:, order], units[order])[:-1]] if few else order[:0]
    for target in [*likely.tolist(), *order[-1:].tolist()]:
        used = amounts[:, target] != 0
        rows = amounts if np.count_nonzero(used) == len(used) else amounts[used]
        available[target] = False
        others = available.nonzero()[0]
        parts = _parts(rows[:, target], units[target], rows, others, units, target)
        # Fewer than three different rows cannot tell a sum from a coincidence.
        if parts and len(np.unique(rows[:, parts], axis=0)) >= 3:
            sums[target] = parts
        else:
            available[target] = True
    return sums


def _could_be_sums(amounts: Floats, units: Floats) -> Mask:
    """A quick sieve: a sum is as large as two other columns, and is linear in the others."""
    count, width = amounts.shape
    means = amounts.sum(axis=0) / count
    ascending = sorted(means.tolist())
    least = (
        sum(mean for mean in ascending if mean < 0) + max(ascending[0], 0) + max(ascending[1], 0)
    )
    large = means >= NEARLY_ALL * least - units.sum()
    if count < 2 * width or not np.count_nonzero(large[:-1]):
        return np.asarray(large)
    linear = (amounts == 0).sum(axis=0) > 0.05 * count
    middle, rounding = (count + 1) // 2, (units @ units) ** 0.5
    # A misprint spoils the regression in one half only.
    for half in (amounts[:middle].T, amounts[middle:].T):
        rows = half.shape[1]
        scale = np.abs(half).sum(axis=1) / rows + 1e-300
        scaled = half / scale[:, None]
        products = scaled @ scaled.T
        products.flat[:: width + 1] += 1e-8 * rows
        precision = np.linalg.inv(products)
        residuals = np.abs(precision.T @ scaled).sum(axis=1) / np.abs(rows * precision.diagonal())
        linear |= residuals <= 0.01 + rounding / scale
    return np.asarray(large & linear)


def _parts(
    total: Floats, unit: float, rows: Floats, others: Integers, units: Floats, place: int
) -> list[int]:
    """The guess that adds up best, or none."""
    # Totals are often revised or adjusted apart from their parts. Many rows can afford that slack.
    slack = 1e-3 if len(rows) >= _MANY_ROWS else 1e-6
    if not _within_reach(total, rows, others, (unit + units.sum()) / 2, 5 * slack):
        return []
    guesses = [g for g in _guesses(total, unit, rows, others, place) if len(g) > 1]
    chosen = np.zeros((rows.shape[1], len(guesses)))
    for number, guess in enumerate(guesses):
        chosen[guess, number] = 1
    size = np.abs(total)[:, None]
    error = np.abs(rows @ chosen - total[:, None])
    close = error <= (unit + units @ chosen) / 2 + slack * size
    # Small counts agree within rounding by chance, so the error must be small beside them too.
    slight = (error * close).sum(axis=0) <= 0.01 * (size * close).sum(axis=0)
    near = (close | (error <= 5 * slack * size)).mean(axis=0) >= NEARLY_ALL
    passed = np.flatnonzero(slight & near & (close.mean(axis=0) >= 2 / 3))
    return max((guesses[number].tolist() for number in passed), key=len, default=[])


def _within_reach(
    total: Floats, rows: Floats, others: Integers, rounding: float, slack: float
) -> bool:
    """False if the first rows show that no two or more of `others` nearly always give `total`."""
    if len(others) < 2:
        return False
    misses = (1 - NEARLY_ALL) * len(rows) + 0.5  # too many, whatever the rounding
    total, columns = total[: 2 * int(misses) + 2], rows[: 2 * int(misses) + 2].T[others]
    margin = rounding + slack * np.abs(total)
    if len(others) > _FEW_COLUMNS:
        smallest = columns.min(axis=0)
        return bool(np.count_nonzero((smallest >= 0) & (2 * smallest - total > margin)) < misses)
    errors = _sets_of(len(others)) @ columns
    errors -= total
    return bool(((np.abs(errors, out=errors) > margin) @ np.ones(len(total))).min() < misses)


@cache
def _sets_of(count: int) -> Floats:
    """A row of 0 and 1 for each set of two or more among `count` columns."""
    sets = np.arange(2**count)[:, None] >> np.arange(count) & 1
    return np.asarray(sets[sets.sum(axis=1) > 1], dtype=float)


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
    first, second = pairs_among(len(smaller))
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
