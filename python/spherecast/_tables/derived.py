"""Columns that were worked out from others: running totals, percentages and differences."""

from collections.abc import Iterator

import numpy as np

from spherecast._base.arguments import Floats
from spherecast._base.cells import Mask
from spherecast._base.wording import quoted
from spherecast._tables.sample import Finding, Sample, nearly_always, pairs_among
from spherecast._tables.vocabulary import (
    DEMAND_NAME,
    DIFFERENCE_NAME,
    PERCENT_NAME,
    RUNNING_NAME,
    TOTAL,
)

_MOST_COLUMNS = 60  # Pairs of more columns than this are not searched.
_FEW_PAIRS = 100  # It is quicker to try these than to sift them.


def running_totals(sample: Sample) -> Iterator[Finding]:
    """Columns that rise by what another column holds, or by what all the others hold."""
    if not np.count_nonzero(growing := sample.growing):
        return
    steps = ~np.isnan(sample.changes)
    named = sample.singled_out(RUNNING_NAME)
    flows = sample.amounts[:, ~growing]
    for column in np.flatnonzero(growing).tolist():
        name, change = sample.names[column], sample.changes[:, column]
        sources = [
            (quoted(n), sample.amounts[:, i]) for i, n in enumerate(sample.names) if n != name
        ]
        sources += [
            ("the other columns", flows.sum(axis=1)),
            ("the other columns", sample.rest(column)),
        ]
        rounding = sample.units.sum() + 1e-6 * change
        added = (
            what
            for what, by in sources
            if nearly_always(abs(change - by) <= rounding, change > 4 * rounding)
        )
        if source := next(added, None) if len(sources) < _MOST_COLUMNS else None:
            yield Finding(name, f"is the running total of {source}")
        elif column in named:
            yield Finding(name, "is named as a running total, and rises like one")
        elif sample.rising[column] and flows.shape[1] > 1:
            dwarfs = sample.sizes[column] > 5 * flows.sum(axis=1).max()
            # It rises as a flow would, evenly. A part that grows does so ever faster.
            early, late = (half.mean() for half in np.array_split(change[steps[:, column]], 2))
            if dwarfs and 0.3 * np.median(sample.sizes[~growing]) < late < 1.5 * early:
                yield Finding(name, "only rises, as a running total does", "doubt")


def percentages(sample: Sample) -> Iterator[Finding]:
    """Columns that give another column's share of a total. The counts say more, so they stay."""
    values, width = sample.amounts, len(sample.names)
    if len(values) < 5 or width > _MOST_COLUMNS:
        return
    within = (sample.lows >= 0) & (sample.highs <= 100)
    within &= sample.highs - sample.lows > 4 * sample.units
    if not np.count_nonzero(within):
        return
    named = np.zeros(width, dtype=bool)
    named[sample.named(PERCENT_NAME)] = True
    found: dict[int, int] = {}
    for total in _dividing_some_column(sample, within, named):
        rows = total > 0
        shares = values[rows] / total[rows, None]
        rounding = sample.units / total[rows, None]
        for column in np.flatnonzero(within).tolist():
            error = np.abs(shares - values[rows, column, None]) - rounding
            error[:, column] = np.inf
            slack = min(sample.units[column] * 0.51, 0.05 * sample.sizes[column]) + 1e-9
            source = int((error <= slack).sum(axis=0).argmax())
            own = values[rows, column]
            exact = np.median(np.abs(shares[:, source] - own)) < 0.2 * own.std()
            if exact and source not in found and nearly_always(error[:, source] <= slack):
                found[column] = source
    for column, source in found.items():
        yield Finding(sample.names[column], f"is {quoted(sample.names[source])} as a share")
    if not found and 0 < np.count_nonzero(named) < width and sample.row_sums.mean() > 130:
        for column in np.flatnonzero(named & within).tolist():
            yield Finding(sample.names[column], "is named as a percentage, beside amounts", "doubt")


def _dividing_some_column(sample: Sample, within: Mask, named: Mask) -> Iterator[Floats]:
    """The likely totals, per unit and per cent, that turn one column into another in a few rows."""
    place = np.arange(len(within))
    odd, late = place % 2 == 1, place >= len(place) / 2
    groups = np.array([~within, ~named, sample.units == 1, ~odd, ~late, odd, late], dtype=float)

    def totals_of(rows: Floats) -> Floats:
        totals = np.concatenate([groups @ rows.T, rows.sum(axis=1) - rows.T, rows.T])
        return np.concatenate([totals, totals / 100])

    probes = sample.probes.T
    implied = totals_of(sample.probes)[:, None] * probes[within]
    # With the totals last, NumPy's inner loops are long.
    implied = np.ascontiguousarray(implied.transpose(2, 1, 0))
    misfit = np.abs(implied[:, None] - sample.probes[:, :, None, None]).sum(axis=0)
    likely = (misfit < 0.02 * probes.sum(axis=1)[:, None, None]).any(axis=(0, 1))
    if np.count_nonzero(likely):
        totals = totals_of(sample.amounts)[likely]
        yield from totals[np.ptp(totals, axis=1) > 0.02 * np.abs(totals).mean(axis=1)]


def differences(sample: Sample) -> Iterator[Finding]:
    """A lead or a balance. One that keeps its sign is known by name: a - b = c is also a sum."""
    width = len(sample.names)
    if not 3 <= width <= _MOST_COLUMNS:
        return
    named = sample.named(DIFFERENCE_NAME)
    wholes = sample.named(TOTAL) + sample.named(DEMAND_NAME)
    for column, first, second in _likely_differences(sample):
        own, rows = sample.amounts[:, column], sample.known[:, column]
        gap = sample.amounts[:, first] - sample.amounts[:, second]
        rounding = sample.units[[column, first, second]].sum() / 2 + 1e-9 * sample.sizes[first]
        turns = min(np.mean(gap > rounding), np.mean(gap < -rounding)) >= 0.05
        if first in wholes or second in wholes or rows.sum() < 5 or own[rows].std() < 2 * rounding:
            continue
        # Of a = b + c, the difference is the one that changes sign.
        fits = (np.abs(own - guess) <= rounding for guess in (gap, -gap, np.abs(gap)))
        if (turns or column in named) and any(nearly_always(fit, rows) for fit in fits):
            pair = f"{quoted(sample.names[first])} and {quoted(sample.names[second])}"
            yield Finding(sample.names[column], f"is the difference of {pair}")
            return
    for column in named if width > 3 else ():
        top = np.sort(np.delete(sample.amounts, column, axis=1), axis=1)
        error = np.abs(top[:, -1] - top[:, -2] - sample.amounts[:, column])
        if nearly_always(error <= 1.5 * sample.units.max() + 1e-9, sample.known[:, column]):
            yield Finding(sample.names[column], "is the lead of the largest column")


def _likely_differences(sample: Sample) -> list[tuple[int, int, int]]:
    """Triples of a column and a pair whose gap has its size in a few rows."""
    probes, (first, second) = sample.probes, pairs_among(len(sample.names))
    sizes, gaps = np.abs(probes), np.abs(probes.take(first, axis=1) - probes.take(second, axis=1))
    slack = np.where(gaps > 0, 1.5 * sample.units.max() + 1e-9 * gaps, -np.inf)
    if len(first) > _FEW_PAIRS:  # A gap must at least reach the smallest column.
        large = (sizes.min(axis=1, keepdims=True) - gaps <= slack).sum(axis=0) > len(probes) / 2
        first, second, gaps, slack = first[large], second[large], gaps[:, large], slack[:, large]
    near = np.abs(sizes[:, :, None] - gaps[:, None, :]) <= slack[:, None, :]
    columns, pairs = (near.sum(axis=0) > len(probes) / 2).nonzero()
    triples = zip(columns.tolist(), first[pairs].tolist(), second[pairs].tolist(), strict=True)
    return [triple for triple in triples if triple[0] not in triple[1:]]
