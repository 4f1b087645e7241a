"""Which columns of numbers are the parts of one whole: the same tests for any kind of table."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

import numpy as np

from spherecast._base.messages import Message, use
from spherecast._base.notes import Notes
from spherecast._base.wording import listed, quoted
from spherecast._base.words import plain
from spherecast._files.options import Options
from spherecast._tables.derived import differences, percentages, running_totals
from spherecast._tables.directions import direction_among
from spherecast._tables.non_parts import (
    SAMPLE_SIZE,
    beside_percentages,
    codes,
    near_total,
    other_measures,
    sample_sizes,
    stamps_and_flags,
)
from spherecast._tables.sample import Finding, Sample, Verdict
from spherecast._tables.sums import find_sums
from spherecast._tables.totals import (
    double_counted,
    named_groups,
    overflow,
    totals,
    unexplained_subtotals,
)
from spherecast._tables.vocabulary import TOTAL

# Each test sees the columns that those before it left, so the surest go first.
_BEFORE_SUMS = (
    stamps_and_flags,
    running_totals,
    percentages,
    sample_sizes,
    differences,
    beside_percentages,
    codes,
)
_AFTER_SUMS = (other_measures, near_total)
_MOST_LISTED = 12


@dataclass(frozen=True)
class Roles:
    """`question` must be settled before `parts` are taken as shares."""

    parts: list[str]
    question: Message | None = None


def roles_of(
    sample: Sample,
    excluded: Collection[str],
    vouched: Collection[str],
    named: bool,
    options: Options,
    notes: Notes,
) -> Roles:
    """`excluded` columns are only witnesses: a total still counts them. `vouched` ones stay.

    Columns that the user has `named` are searched for sums alone.
    """
    rest = sample.without(excluded)
    if len(rest.names) < 2 or _are_shares(rest):
        return Roles(rest.names)
    if options.kind is None and not named and (direction := direction_among(rest)):
        return Roles(
            rest.names,
            Message(
                f"Column {quoted(direction)} looks like a direction, which is no share.",
                use("if it is one", kind="angle", columns=direction),
                use("if the columns are amounts", kind="composition"),
            ),
        )
    judge = _Judge(sample, set(excluded), set(vouched), options, notes)
    for test in () if named else _BEFORE_SUMS:
        judge.hear(test(judge.sample))
    judge.hear_sums()
    for test in () if named else _AFTER_SUMS:
        judge.hear(test(judge.sample))
    return judge.roles(rest.names)


def mention_sums(sample: Sample, notes: Notes) -> None:
    """Columns that the user names are kept, whatever they hold."""
    sums = {} if _are_shares(sample) else find_sums(sample)
    for name, parts in (sums | named_groups(sample.without(sums))).items():
        notes.warn(f"Kept {quoted(name)} as asked, but it includes {listed(parts)}.")


def _are_shares(sample: Sample) -> bool:
    """Columns that add up to 1 or to 100 in every row are all parts."""
    sums = sample.row_sums if sample.is_complete else sample.row_sums[sample.known.all(axis=1)]
    for whole in (1, 100) if len(sums) else ():
        if abs(sums[0] - whole) <= 0.02 * whole and (
            (error := np.abs(sums - whole).max()) <= 1e-9
            or error <= min(sample.units.sum() / 2 + 1e-9, 0.02 * whole)
        ):
            return True
    return False


@dataclass
class _Judge:
    """Acts on findings. `sample` has the columns that are still taken for parts."""

    sample: Sample
    excluded: set[str]
    vouched: set[str]
    options: Options
    notes: Notes
    doubts: list[Finding] = field(default_factory=list)

    def hear(self, findings: Iterable[Finding], keeping: int = 2) -> None:
        """Act on `findings` for as long as that leaves `keeping` columns."""
        gone: list[str] = []
        for finding in list(findings):
            name, reason, verdict = finding
            if name in self.vouched or len(self.sample.names) - len(gone) <= keeping:
                continue
            if verdict != "mention":
                gone.append(name)
            if name in self.excluded:
                continue
            if verdict == "sure":
                self.notes.warn(
                    f"Left out {quoted(name)}: it {reason}.",
                    *[use("to weigh the rows by it", sample_size=name)] * (reason == SAMPLE_SIZE),
                )
            elif verdict == "doubt":
                self.doubts.append(finding)
            else:
                self.notes.warn(
                    f"Kept {quoted(name)}, though it {reason}.",
                    self.options.excluding([name], "if it is no part of the whole"),
                )
        self.sample = self.sample.without(gone)

    def hear_sums(self) -> None:
        found = find_sums(self.sample)
        self.sample = self.sample.without(self.excluded)
        names = self.sample.names
        # A subtotal whose parts are all excluded is a part in their place.
        sums = {name: [part for part in parts if part in names] for name, parts in found.items()}
        groups = {name for name, parts in sums.items() if not parts and name in names}
        for name in sums.keys() - groups:
            sums[name] += [group for group in groups if set(found[group]) < set(found[name])]
        sums = {name: parts for name, parts in sums.items() if parts and name in names}
        sums |= named_groups(self.sample.without(sums))
        before = self.sample
        gone = [each for each in totals(self.sample, sums) if each.column not in self.vouched]
        self.hear(gone, keeping=1)
        left_out = {finding.column for finding in gone}
        subtotals = {n: sums[n] for n in names if n in sums and n not in left_out | self.vouched}
        unexplained = unexplained_subtotals(before, subtotals)
        self.sample = self.sample.without(double_counted(subtotals, self.options, self.notes))
        verdict: Verdict = "mention" if self.options.subtotals else "doubt"
        reason = "may be a subtotal, which would be counted twice"
        self.hear(Finding(name, reason, verdict) for name in unexplained if name not in left_out)
        for name in sorted(left_out - sums.keys()) if not self.doubts else ():
            if TOTAL.search(plain(name)):
                self.hear(overflow(before, name, self.sample.names))

    def roles(self, names: list[str]) -> Roles:
        doubted = [finding.column for finding in self.doubts]
        staying = {*self.sample.names, *doubted}
        parts = [name for name in names if name in staying]
        if not doubted:
            return Roles(parts)
        causes = (f"Column {quoted(name)} {reason}." for name, reason, _ in self.doubts[:4])
        them = "it" if len(doubted) == 1 else "them"
        return Roles(
            parts,
            Message(
                " ".join(causes),
                self.options.excluding(doubted, f"to leave {them} out"),
                use(f"to keep {them}", columns=parts if len(parts) <= _MOST_LISTED else ...),
            ),
        )
