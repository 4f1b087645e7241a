"""Notes on rows that are missing, incomplete, empty, unfinished or old."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from spherecast._base.arguments import Floats
from spherecast._base.errors import InputError
from spherecast._base.messages import Message, use
from spherecast._base.notes import sentences
from spherecast._base.wording import counted
from spherecast._tables.labels import Labels
from spherecast._tables.observations import Observations

_BLANKS = "Blank cells count as missing"
_GAPS = "Gaps keep their place in time."

# Judgements. A total has collapsed below this part of the lowest usual one, which is this quantile
# of so many rows before it. The same hour of the day and day of the week are among those.
_COLLAPSE = 0.5
_LOW_QUANTILE = 0.1
_COMPARED_ROWS = 168
_FEWEST_COMPARED = 3


def row_notes(series: Observations, first: int = 0) -> Iterator[str]:
    """The rows before `first` have had theirs, but for gaps."""
    facts, labels = series.facts, series.presentation.labels
    totals = facts.vectors.get("totals")
    gaps = np.isnan(series.points[:, 0])
    if totals is not None:
        yield from _on_totals(totals, labels, first)
        np.logical_and(gaps, totals, out=gaps)  # A total of 0 is no gap.
    if (count := np.count_nonzero(gaps)) and not facts.is_uneven:
        yield (
            f"{count} of {len(gaps)} rows {'is' if count == 1 else 'are'} missing "
            f"(first at {labels.row_name(int(gaps.argmax()))}). {_GAPS}"
        )
    if len(facts.partial) and len(partial := facts.partial[facts.partial[:, 0] >= first]):
        column = labels.columns[int(np.isnan(partial[0, 2:]).argmax())]
        yield Message(
            f"{_BLANKS}, never as zero: in {counted(len(partial), 'row')}, first at row "
            f"{labels.row_name(int(partial[0, 0]))}, column {column!r}. Auto uses the ratios of "
            "such a row's other parts; for other models it is a gap.",
            use("to read blanks as 0", missing="zero"),
        )


def with_age(notes: Sequence[str], used: Floats, labels: Labels) -> Sequence[str]:
    """If a model's series, `used`, ends in gaps, the note on gaps says how old its last row is."""
    if not math.isnan(used[-1, 0]):
        return notes
    count = int(np.isnan(used[::-1, 0]).argmin())
    age = (
        f"The latest row that the model could use is {labels.row_name(len(used) - 1 - count)}, "
        f"{counted(count, 'step')} before the end, so forecasts rest on rows that old."
    )
    notes = [f"{note} {age}" if note.endswith(_GAPS) else note for note in notes]
    return notes if any(note.endswith(age) for note in notes) else [*notes, age]


@contextmanager
def blaming_blanks(observations: Observations) -> Iterator[None]:
    """A model that has too few rows says so with the note on blank cells, and its remedy."""
    try:
        yield
    except InputError as error:
        blanks = [note for note in observations.notes if note.startswith(_BLANKS)]
        if not (blanks and re.search("too (many gaps|few rows)", str(error), re.IGNORECASE)):
            raise
        note = Message(blanks[0])
        raise InputError(*sentences([str(error)]), note.cause, *note.remedies) from None


def _on_totals(totals: Floats, labels: Labels, first: int) -> Iterator[str]:
    if np.count_nonzero(totals[first:]) < len(totals) - first:
        zeros = first + np.flatnonzero(totals[first:] == 0)
        yield Message(
            f"Read {counted(zeros.size, 'row')} of zeros as a total of 0 with unknown shares, "
            f"first at {labels.row_name(zeros[0])}.",
            use("if nothing was recorded there", zero_rows="missing"),
        )
    before = totals[-_COMPARED_ROWS - 1 : -1]
    if not np.count_nonzero(before > float(totals[-1]) / _COLLAPSE):
        return
    before = np.sort(before[~np.isnan(before)])
    if len(before) < _FEWEST_COMPARED:
        return
    if totals[-1] < _COLLAPSE * (low := before[int(_LOW_QUANTILE * len(before))]):
        yield Message(
            f"The total of the last row, {labels.row_name(len(totals) - 1)}, is only "
            f"{totals[-1]:.6g}, where nine in ten of those before it reach {low:.6g}.",
            use(
                "to leave it out, if its period is unfinished", end=labels.row_name(len(totals) - 2)
            ),
        )
