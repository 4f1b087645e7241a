"""From a table to observations."""

from dataclasses import replace

import numpy as np

from spherecast import _core
from spherecast._base.arguments import Floats
from spherecast._base.errors import InputError
from spherecast._base.messages import Place, use
from spherecast._base.notes import Notes
from spherecast._base.threads import execution
from spherecast._base.wording import counted, quoted
from spherecast._tables.angle_codes import without_codes
from spherecast._tables.cautions import cautions
from spherecast._tables.embedding import SHARE_KINDS, Embedding
from spherecast._tables.faults import cell_error
from spherecast._tables.labels import Labels
from spherecast._tables.observations import Observations, Presentation
from spherecast._tables.row_facts import RowFacts
from spherecast._tables.row_notes import row_notes
from spherecast._tables.table import Table

_LARGEST_SIZE = 1e100


def embed(table: Table, embedding: Embedding, earlier: Observations | None = None) -> Observations:
    """`table` on the sphere, after any `earlier` rows, which its labels then cover too."""
    first = 0 if earlier is None else len(earlier.points)
    found = Notes()
    if embedding.kind == "angle" and not embedding.radians and table.values.shape[1] == 1:
        table = replace(table, values=without_codes(table.values, found))
    points, facts = _observed(table, embedding, first)
    if table.places is not None:
        points, facts = _settled(points, facts, table, table.places, found)
        points, facts = _pooled(points, facts, table, earlier, found)
    else:
        if earlier is not None:
            points, facts = _joined(earlier.points, earlier.facts, points, facts)
        points, facts = _settled(points, facts, table, np.arange(len(points)), found)
    series = Observations(points, Presentation(embedding, table.labels), facts=facts)
    notes = (*table.notes, *found.lines, *cautions(table, embedding), *row_notes(series, first))
    return replace(series, notes=notes) if notes else series


def _observed(table: Table, embedding: Embedding, first: int) -> tuple[Floats, RowFacts]:
    """Each of the table's own rows."""
    try:
        if embedding.kind in SHARE_KINDS:
            past = _core.observe_amounts(table.values, embedding.units, execution())
            points, facts = past.points, RowFacts.of(past)
        else:
            points = embedding.to_sphere(table.values)
            facts = RowFacts(are_shares=embedding.kind == "proportion")
    except InputError as error:
        raise cell_error(error, table, embedding.kind, first) from None
    if table.sample_sizes is None:
        return points, facts
    if not facts.are_shares:
        raise InputError(
            f"A sample size belongs to shares, not to the kind {embedding.kind!r}. Leave it out."
        )
    sizes = table.sample_sizes
    if (wrong := (sizes < 0) | (sizes > _LARGEST_SIZE)).any():
        row = int(wrong.argmax())
        raise InputError(
            f"has a sample size of {sizes[row]:g}. Correct it, or leave it blank.",
            place=Place(table.label_of(row, first)),
        )
    # A sample of nobody says nothing.
    points = np.where((sizes == 0)[:, None], np.nan, points)
    vectors = facts.vectors | {"sample_sizes": np.where(sizes > 0, sizes, np.nan)}
    return points, replace(facts, vectors=vectors, sizes_given=True)


def _joined(
    points: Floats, facts: RowFacts, more_points: Floats, more: RowFacts
) -> tuple[Floats, RowFacts]:
    """A part that only the later rows have was 0 in the earlier ones."""
    if (new := more_points.shape[1] - points.shape[1]) > 0:
        points = np.hstack([points, np.tile(0 * points[:, :1], new)])
        facts = facts.with_more_parts(new)
    return np.vstack([points, more_points]), facts.followed_by(more, len(points), len(more_points))


def _settled(
    points: Floats, facts: RowFacts, table: Table, places: np.ndarray, notes: Notes
) -> tuple[Floats, RowFacts]:
    """With zeros for the blanks of parts before they began, and after they ended."""
    labels = table.labels
    if not len(facts.partial) or labels.keywords.get("missing") == "unknown":
        return points, facts
    complete = ~np.isnan(points[:, 0])
    if complete[: int(facts.partial[0, 0])].any() and complete[int(facts.partial[-1, 0]) :].any():
        return points, facts  # Every part has a value before all blanks, and one after them.
    past = facts.with_points(points)
    if (
        table.places is None
        and labels.timeline
        and (spans := labels.timeline.spans(0, len(points)))
    ):
        past.dates = _core.Dates(*spans)
    for absence in _core.settle_absences(past):
        first, last = (labels.row_name(places[row]) for row in (absence.begin, absence.end - 1))
        filled = np.flatnonzero(~np.isnan(past.points[:, 0]))
        change = "ended" if not (filled >= absence.end).any() else "begun only then"
        notes.warn(
            f"Read the blanks of {quoted(labels.columns[absence.part])} from {first} to {last} as "
            f"0, since that part seems to have {change}.",
            use("if its values are only missing", missing="unknown"),
        )
    return past.points, RowFacts.of(past, facts.sizes_given)


def _pooled(
    points: Floats, facts: RowFacts, table: Table, earlier: Observations | None, notes: Notes
) -> tuple[Floats, RowFacts]:
    """One row for each step. An earlier step counts as the rows that it is the mean of."""
    assert table.places is not None
    assert table.offsets is not None
    places, labels = table.places, table.labels
    facts = replace(facts, vectors=facts.vectors | {"offsets": table.offsets})
    _mention_pooling(places, labels, notes)
    if len(facts.partial):
        notes.warn(
            f"Blank cells are unknown, never zero: in {counted(len(facts.partial), 'row')}, "
            f"first at {labels.row_name(places[int(facts.partial[0, 0])])}. They were filled from "
            "the complete rows around them.",
            use("to read blanks as 0", missing="zero"),
        )
    if earlier is not None:
        places = np.concatenate([np.arange(len(earlier.points)), places])
        points, facts = _joined(earlier.points, earlier.facts, points, facts)
    pooled = _core.pool_rows(facts.with_points(points), places.tolist(), int(places.max()) + 1)
    return pooled.points, RowFacts.of(pooled, facts.sizes_given)


def _mention_pooling(places: np.ndarray, labels: Labels, notes: Notes) -> None:
    steps = len(np.unique(places))
    if steps < len(places) and labels.timeline is not None:
        notes.warn(
            f"Averaged {len(places):,} rows into {counted(steps, 'step')} "
            f"({labels.timeline.frequency}). They are not added up."
        )
