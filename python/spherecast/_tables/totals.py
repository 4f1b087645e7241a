"""Totals and subtotals, which would count their parts twice."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import compress

import numpy as np

from spherecast._base.errors import InputError
from spherecast._base.messages import use
from spherecast._base.notes import Notes
from spherecast._base.wording import listed, quoted
from spherecast._files.options import Options
from spherecast._tables.sample import Finding, Sample, follows, nearly_always
from spherecast._tables.vocabulary import DEMAND_NAME, SUMMARY, TOTAL, WHOLE

Sums = dict[str, list[str]]

_MOST_NAMES = 300


def named_groups(sample: Sample) -> Sums:
    """ "Coal" beside "hard coal" and "brown coal" that nearly fill it; the rest is not listed."""
    groups = {}
    for column, parts in _nested_names(sample.words[:_MOST_NAMES]):
        if (rows := sample.known[:, [column, *parts]].all(axis=1)).sum() > 2:
            whole, filled = sample.values[rows, column], sample.values[rows][:, parts].sum(axis=1)
            if ((filled >= 0.8 * whole) & (filled <= 1.001 * whole)).all() and whole.any():
                groups[sample.names[column]] = [sample.names[part] for part in parts]
    return groups


@lru_cache(maxsize=16)
def _nested_names(names: tuple[str, ...]) -> list[tuple[int, list[int]]]:
    """Each column whose name is within those of several others, and these."""
    words = [f" {each} " for each in names]
    longer = ([i for i, other in enumerate(words) if key in other != key] for key in words)
    return [(column, parts) for column, parts in enumerate(longer) if len(parts) > 1]


def totals(sample: Sample, sums: Sums) -> Iterator[Finding]:
    """The sums of all the finest columns, their near copies, and columns named as totals."""
    finest = set(compress(sample.names, sample.sizes.tolist())) - set(sums)
    copies = dict(_copies_of_sums(sample, sums))
    found = [name for name, parts in sums.items() if set(parts) >= finest - set(copies)]
    for name in found:
        yield Finding(name, "is the total of the other columns")
    demands = sample.singled_out(DEMAND_NAME)
    for name in (sample.names[i] for i in demands if sample.sizes[i] >= 0.9 * sample.sizes.max()):
        if name in sums and name not in found:
            found.append(name)
            yield Finding(name, f"is named as a demand, and is the sum of {listed(sums[name], 4)}")
            for other in sorted(finest - {*copies, *sums[name]}):
                yield Finding(
                    other, f"is not among the supplies that add up to {quoted(name)}", "doubt"
                )
    for name, original in copies.items():
        yield Finding(name, f"follows the total {quoted(original)}, and is no part of it")
    found += copies

    worded = _named_as_totals(sample)
    wholly = sample.singled_out(WHOLE)
    for column in sorted({*worded, *wholly, *sample.named(SUMMARY)}):
        name, words = sample.names[column], sample.words[column]
        if name in found:
            continue
        if len(sample.names) > 3 and SUMMARY.fullmatch(words) and not TOTAL.match(words):
            reason = "is named as a summary of the other columns"
        elif column in worded + wholly and (
            TOTAL.fullmatch(words) or _exceeds_others(sample.without(found), name)
        ):
            reason = "is named as a total, though it is not the sum of all the other columns"
        else:
            continue
        found.append(name)
        yield Finding(name, reason)


def overflow(sample: Sample, total: str, parts: list[str]) -> Iterator[Finding]:
    """Where `parts` come to much more than their stated total, the one that is likeliest extra."""
    values = sample.values[:, [sample.names.index(name) for name in parts]]
    whole = sample.values[:, sample.names.index(total)]
    excess = values.sum(axis=1) - whole
    rows = ~np.isnan(excess)
    if len(parts) > 2 and nearly_always(
        (excess > 0.1 * whole) & (whole >= values.max(axis=1)), rows
    ):
        misfit = np.abs(values[rows] - excess[rows, None]).sum(axis=0)
        reason = f"may be counted twice: with it, the columns exceed {quoted(total)}"
        yield Finding(parts[misfit.argmin()], reason, "doubt")


def unexplained_subtotals(sample: Sample, sums: Sums) -> list[str]:
    """Columns named as totals that neither are a sum nor belong to one."""
    explained = {*sums, *(part for parts in sums.values() for part in parts)}
    return [n for n in (sample.names[i] for i in _named_as_totals(sample)) if n not in explained]


def _named_as_totals(sample: Sample) -> list[int]:
    bare = any(TOTAL.fullmatch(sample.words[column]) for column in sample.named(TOTAL))
    return sample.named(TOTAL) if bare else sample.singled_out(TOTAL)


def _copies_of_sums(sample: Sample, sums: Sums) -> Iterator[tuple[str, str]]:
    """A forecast or an estimate of the largest sum, which moves with it."""
    if not sums:
        return
    name = max(sums, key=lambda name: sample.sizes[sample.names.index(name)])
    total = sample.values[:, sample.names.index(name)]
    for column, other in enumerate(sample.names):
        if other not in (*sums, *sums[name]) and follows(sample.values[:, column], total):
            yield other, name


def _exceeds_others(sample: Sample, name: str) -> bool:
    total, others = sample.values[:, sample.names.index(name)], sample.without([name]).values
    if others.shape[1] < 2:
        return False
    largest = np.fmax.reduce(others, axis=1)
    return bool(np.sum(total < largest) <= 0.02 * np.sum(total >= largest))


def double_counted(subtotals: Sums, options: Options, notes: Notes) -> list[str]:
    """The subtotals or their parts, whichever the user does without."""
    if not subtotals:
        return []
    if options.subtotals is None:
        first = list(subtotals.items())[:4]
        found = "; ".join(f"{quoted(name)} includes {listed(parts, 4)}" for name, parts in first)
        pair = len(subtotals) == 1 and len(first[0][1]) == 2
        raise InputError(
            f"The table has nested subtotals, which would be counted twice: {found}.",
            use("to keep the finest parts", subtotals="parts"),
            use("to keep the subtotals instead", subtotals="totals"),
            *[use("if one of them is a difference of the other two", exclude=...)] * pair,
            use("to name the parts", columns=...),
        )
    if options.subtotals == "parts":
        notes.warn(f"Left out the subtotals {listed(subtotals)}.")
        return list(subtotals)
    covered: list[str] = []
    nested = []
    for name in sorted(subtotals, key=lambda name: -len(subtotals[name])):
        if set(subtotals[name]) & set(covered):
            nested.append(name)
        else:
            covered += subtotals[name]
    notes.warn(f"Left out {listed(nested + covered)}: the subtotals that stay hold them.")
    return nested + covered
