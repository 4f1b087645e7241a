"""Columns that were worked out from others: running totals, percentages and differences."""

from collections.abc import Iterator

import numpy as np

from spherecast._base.arguments import Floats
from spherecast._base.cells import Mask
from spherecast._base.wording import quoted
from spherecast._tables.sample import Finding, Sample, nearly_always
from spherecast._tables.vocabulary import (
    DEMAND_NAME,
    DIFFERENCE_NAME,
    PERCENT_NAME,
    RUNNING_NAME,
    TOTAL,
)

_MOST_COLUMNS = 60  # Pairs of more columns than this are not searched.


def running_totals(sample: Sample) -> Iterator[Finding]:
    """Columns that rise by what another column holds, or by what all the others hold."""
    steps = ~np.isnan(sample.changes)
    # A year-to-date total starts again now and then.
    growing = (sample.changes < 0).sum(axis=0) <= 0.1 * steps.sum(axis=0)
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
    within = (values >= 0).all(axis=0) & (values <= 100).all(axis=0)
    within &= np.ptp(values, axis=0) > 4 * sample.units
    if not within.any() or len(values) < 5 or width > _MOST_COLUMNS:
        return
    named = np.isin(np.arange(width), sample.named(PERCENT_NAME))
    place = np.arange(width)
    halves = [place % 2 == 0, place < width / 2]
    counts = [~within, ~named, sample.units == 1, *halves, *(~half for half in halves)]
    totals = [values @ np.array(counts).T, values.sum(axis=1, keepdims=True) - values, values]
    found: dict[int, int] = {}
    for total in _dividing_some_column(np.hstack(totals), values, within):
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
    if not found and 0 < named.sum() < width and values.sum(axis=1).mean() > 130:
        for column in np.flatnonzero(named & within).tolist():
            yield Finding(sample.names[column], "is named as a percentage, beside amounts", "doubt")


def _dividing_some_column(totals: Floats, values: Floats, within: Mask) -> Iterator[Floats]:
    """The `totals`, per unit and per cent, that turn one column into another in a few rows."""
    probes = values[:: len(values) // 6 + 1]
    totals = np.hstack([totals, totals / 100])
    totals = totals[:, np.ptp(totals, axis=0) > 0.02 * np.abs(totals).mean(axis=0)]
    implied = totals[:: len(values) // 6 + 1, :, None] * probes[:, None, within]
    misfit = np.abs(implied[..., None] - probes[:, None, None, :]).sum(axis=0)
    yield from totals.T[(misfit < 0.02 * probes.sum(axis=0)).any(axis=(1, 2))]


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


def _likely_differences(sample: Sample) -> list[list[int]]:
    """Triples of a column and a pair whose gap has its size in a few rows."""
    probes = sample.amounts[:: len(sample.amounts) // 6 + 1]
    first, second = np.triu_indices(len(sample.names), 1)
    gaps = np.abs(probes[:, first] - probes[:, second])
    error = np.abs(np.abs(probes[:, :, None]) - gaps[:, None, :])
    near = (error <= 1.5 * sample.units.max() + 1e-9 * gaps[:, None, :]) & (gaps[:, None, :] > 0)
    columns, pairs = np.nonzero(near.mean(axis=0) > 0.5)
    triples = np.column_stack([columns, first[pairs], second[pairs]]).tolist()
    return [triple for triple in triples if triple[0] not in triple[1:]]
