"""Auto's combination, as rows of a table."""

from typing import Any, NamedTuple

import numpy as np


class Weight(NamedTuple):
    member: str
    weight: float
    error: float
    relative_error: float


def weights_of(plan: dict[str, Any]) -> list[Weight]:
    """Heaviest first. They add up to 1."""
    # Forecasters x leads, of which each lead's add up to 1.
    blend = plan["parameters"].get("blend", [1.0, 0.0])
    structural, *growth, log_ratios = np.reshape(blend, (-1, round(sum(blend)))).mean(axis=1)
    best = min(member["error"] for member in plan["members"]) or np.nan
    rows = [
        Weight(each["name"], structural * each["weight"], each["error"], each["error"] / best)
        for each in plan["members"]
    ]
    others = {"logistic growth": sum(growth), "the combination on log-ratios": log_ratios}
    rows += [Weight(name, weight, np.nan, np.nan) for name, weight in others.items() if weight]
    return sorted(rows, key=lambda row: -row.weight)
