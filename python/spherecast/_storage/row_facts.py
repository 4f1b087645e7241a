"""How rows were observed, as JSON values and further columns beside the points, and back."""

from base64 import b64decode, b64encode
from typing import Any

import numpy as np

from spherecast._base.arguments import Floats
from spherecast._tables.row_facts import VECTORS, RowFacts


def write_facts(facts: RowFacts) -> dict[str, Any]:
    return {
        "are_shares": facts.are_shares,
        "columns": list(facts.vectors),
        "partial": b64encode(facts.partial.astype("<f8").tobytes()).decode(),
        "sizes_given": facts.sizes_given,
    }


def beside(points: Floats, facts: RowFacts) -> Floats:
    return np.column_stack([points, *facts.vectors.values()]) if facts.vectors else points


def read_facts(saved: Any, block: Floats) -> tuple[Floats, RowFacts]:
    """The points and the facts of a `block` that `beside` made."""
    if saved is None:
        return block, RowFacts()
    names = list(saved["columns"])
    if unknown := [name for name in names if name not in VECTORS]:
        raise ValueError(f"unknown column {unknown[0]!r}")
    width = block.shape[1] - len(names)
    vectors = dict(zip(names, block[:, width:].T.copy(), strict=True))
    partial = np.frombuffer(b64decode(saved["partial"], validate=True), "<f8")
    partial = partial.reshape(-1, width + 2).astype(np.float64)
    facts = RowFacts(bool(saved["are_shares"]), vectors, partial, bool(saved["sizes_given"]))
    return np.ascontiguousarray(block[:, :width]), facts
