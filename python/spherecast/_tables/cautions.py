"""Notes on a table that can be used, but is probably not what its owner means."""

import re
from collections.abc import Iterator
from itertools import compress

import numpy as np

from spherecast._tables.embedding import Embedding
from spherecast._tables.table import Table
from spherecast._time.names import surely_names_part

_DATE_LIKE = re.compile(r"(?<!\d)(1[89]|20)\d\d(?!\d)|\d[-/.]\d\d?[-/.]\d|[A-Za-z]{3}[- ]\d\d$")


def cautions(table: Table, embedding: Embedding) -> Iterator[str]:
    timeline = table.labels.timeline
    label = None if timeline is None else timeline.unread_label
    if not isinstance(label, int | None) and _DATE_LIKE.search(str(label)):
        yield (
            f"Row labels such as {label!r} are not read as dates, so the rows are taken in the "
            "order given, without gaps. Convert them with pandas.to_datetime, or open the file "
            "with spherecast.read."
        )
    if embedding.kind == "angle":
        yield from _on_angles(table, embedding.core.turn(0))
    elif embedding.kind in ("composition", "density") and table.labels.library != "numpy":
        yield from _on_shares(table)


def _on_angles(table: Table, turn: float) -> Iterator[str]:
    angles = table.values[:, 0]
    far = np.abs(angles) > 2 * turn
    # An angle that was unwrapped gets far by small steps.
    if far.any() and (np.abs(np.diff(angles)) > 1.5 * turn).any():
        yield (
            f"Angles such as {angles[far.argmax()]:g} are wrapped around the circle. If that is a "
            "code for a missing value, make it NaN; and check the unit."
        )


def _on_shares(table: Table) -> Iterator[str]:
    columns = table.labels.columns
    for name in compress(columns, map(surely_names_part, map(str, columns))):
        yield f"Column {name!r} is counted as a share. If it is part of the date, leave it out."
