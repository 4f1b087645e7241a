"""Columns that measure something else: stamps, codes, sample sizes, prices and demand."""

from collections.abc import Iterator

import numpy as np

from spherecast._base.arguments import Floats
from spherecast._base.cells import Column
from spherecast._base.wording import listed, quoted
from spherecast._tables.sample import Finding, Sample, Verdict, follows, nearly_always
from spherecast._tables.sums import adding_up_to, find_sums
from spherecast._tables.vocabulary import DEMAND_NAME, FLAG_NAME, MEASURE_NAME, SAMPLE_SIZE_NAME
from spherecast._time.date_numbers import spell_dates

SAMPLE_SIZE = "is a sample size"

# These are judgements, not fitted values.
_OUT_OF_SCALE = 10  # times the size of the other columns
_MOST_CODES = 5
_STEADIER = 2.5  # A total keeps step with the rest this much better than any part does.
_BY_EVIDENCE: tuple[Verdict, ...] = ("mention", "doubt", "sure")


def stamps_and_flags(sample: Sample) -> Iterator[Finding]:
    """Whole numbers that spell dates, or that are named as a code and take very few values."""
    for column in sample.singled_out(FLAG_NAME):
        cells = sample.values[sample.known[:, column], column]
        if sample.units[column] == 1 and len(np.unique(cells)) <= min(_MOST_CODES, len(cells) / 4):
            yield Finding(sample.names[column], "is named as a code, and has few values")
    for name, cells in _giants(sample):
        if len(np.unique(cells)) > _MOST_CODES and spell_dates(Column(name, cells), named=False):
            yield Finding(name, "holds dates")


def codes(sample: Sample) -> Iterator[Finding]:
    """A number that stands still beside far smaller ones that move."""
    for name, cells in _giants(sample) if len(sample.names) > 2 else ():
        moving = np.ptp(sample.without([name]).amounts, axis=0).any()
        if moving and len(cells) >= 5 and np.ptp(cells) < 0.01 * cells.min():
            yield Finding(name, "dwarfs the rest and barely moves, as a code does", "doubt")


def _giants(sample: Sample) -> Iterator[tuple[str, Floats]]:
    """Whole numbers that never fall, and are out of scale with all the other columns."""
    sizes = sample.sizes.tolist()
    column = sizes.index(max(sizes))
    large = sizes[column] > _OUT_OF_SCALE * (sum(sizes) - sizes[column])
    if large and sample.units[column] == 1 and not (sample.changes[:, column] < 0).any():
        yield sample.names[column], sample.values[sample.known[:, column], column]


def sample_sizes(sample: Sample) -> Iterator[Finding]:
    """A count with such a name that covers the rest. A capital N may be north, or nitrogen."""
    for column in sample.singled_out(SAMPLE_SIZE_NAME) if len(sample.names) > 2 else ():
        own, rest, rows = sample.amounts[:, column], sample.rest(column), sample.known[:, column]
        of_percentages = nearly_always((rest <= 130) & (own > 2 * rest), rows)
        if of_percentages and sample.names[column] == "N":
            of_percentages = nearly_always((rest > 80) | (np.abs(rest - 1) < 0.2), rows)
        covers = sample.names[column] != "N" and nearly_always(own >= rest, rows)
        if sample.units[column] == 1 and (of_percentages or covers):
            yield Finding(sample.names[column], SAMPLE_SIZE)


def beside_percentages(sample: Sample) -> Iterator[Finding]:
    """Whatever is left over where some columns make up 100% by themselves."""
    for whole in (100.0, 1.0):
        inside = adding_up_to(whole, sample)
        if not inside or not np.ptp(sample.amounts[:, inside], axis=0).any():
            continue
        parts = [sample.names[column] for column in inside]
        sums = find_sums(sample)
        for column, name in enumerate(sample.names):
            if (
                name in parts
                or not sample.sizes[column]
                or set(sums.get(name, [name])) <= set(parts)
            ):
                continue
            # Amounts can be made up so that two of them, or all but a constant, give a round sum.
            varies = np.ptp(sample.amounts[:, column]) > 0
            sure = sample.sizes[column] > whole or (len(parts) > 2 and varies)
            reason = f"stands beside {listed(parts, 4)}, which add up to {whole:g}"
            yield Finding(name, reason, "sure" if sure else "mention")
        return
    yield from _beyond_a_hundred(sample)


def _beyond_a_hundred(sample: Sample) -> Iterator[Finding]:
    """Percentages that leave out small parts stay a little under 100, and offset each other."""
    if len(sample.names) < 3:
        return
    totals = sample.row_sums[:, None]
    rests = totals - sample.amounts
    fits = (rests >= 85) & (rests <= 102) & (totals > 102)
    if np.count_nonzero(fits) < 5:
        return
    likely = fits.sum(axis=0) >= np.maximum(5, 0.75 * sample.known.sum(axis=0))
    for column in np.flatnonzero(likely)[np.argsort(rests[:, likely].std(axis=0))][:1]:
        others = np.delete(sample.amounts[fits[:, column]], column, axis=1)
        spread = others.sum(axis=1).var()
        if spread < 0.25 * others.var(axis=0).sum() and 2 * spread < totals[fits[:, column]].var():
            reason = "takes the sum past 100, where the other columns look like percentages"
            yield Finding(sample.names[column], reason, "doubt")


def other_measures(sample: Sample) -> Iterator[Finding]:
    """A price or a temperature by its name, if its size or its decimals set it apart too."""
    for column in sample.singled_out(MEASURE_NAME) if len(sample.names) > 2 else ():
        ratio = sample.sizes[column] / max(np.median(np.delete(sample.sizes, column)), 1e-300)
        apart = sample.units[column] not in np.delete(sample.units, column)
        apart = apart or not 1 / _OUT_OF_SCALE < ratio < _OUT_OF_SCALE
        reason = "is named as another kind of measure"
        yield Finding(sample.names[column], reason, "doubt" if apart else "mention")


def near_total(sample: Sample) -> Iterator[Finding]:
    """Demand follows the sum of supplies. A part that is about a half wanders as the others do."""
    usable = sample.row_sums > 0
    if not sample.is_complete:
        usable &= (filled := sample.known.sum(axis=1)) >= np.median(filled)
    if len(sample.names) < 3 or np.count_nonzero(usable) < 5:
        return
    demands = sample.singled_out(DEMAND_NAME)
    column = max(demands, key=lambda place: sample.sizes[place], default=-1)
    named = column >= 0 and sample.sizes[column] >= 0.9 * sample.sizes.max()
    column = column if named else int(sample.sizes.argmax())
    own = sample.amounts[:, column][usable]
    others = [i for i in range(len(sample.names)) if i != column]
    copies = [i for i in others if named and follows(sample.amounts[usable, i], own)]
    parts = sample.amounts.T[[i for i in others if i not in copies]].compress(usable, axis=1).T
    rest = parts.clip(min=0).sum(axis=1) if named else parts.sum(axis=1)
    margins = (0.05, 0.1, 0.3) if named else (0.05,)
    within = next((m for m in margins if nearly_always(abs(rest - own) <= m * rest)), None)
    if within is None or parts.shape[1] < 2:
        return
    # On the sphere, the noise of a share does not depend on its size.
    wander = _spread(parts / rest[:, None]).max()
    steady = len(own) >= 12 and _STEADIER * _spread(own / (own + rest)) < wander
    reason = "is named as a demand, and is" if named else "is"
    evidence = int(steady) + int(named and (steady or within <= 0.1 or bool(copies)))
    if evidence or named or len(sample.names) > 3:
        verdict = _BY_EVIDENCE[evidence]
        name = sample.names[column]
        yield Finding(name, f"{reason} close to the sum of the other columns", verdict)
        yield from (Finding(sample.names[i], f"follows {quoted(name)}", verdict) for i in copies)


def _spread(shares: Floats) -> Floats:
    """The typical change from one row to the next, which a slow trend does not inflate."""
    angles = np.arcsin(np.sqrt(np.nan_to_num(shares).clip(0, 1)))
    return np.asarray(np.median(np.abs(np.diff(angles, axis=0)), axis=0))
