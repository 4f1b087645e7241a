"""Auto's plans as JSON values, and back."""

from typing import Any

import numpy as np

from spherecast import _core
from spherecast._base.settings import seasons_from_json, seasons_to_json


def plan_to_json(plan: _core.AutoPlan) -> dict[str, Any]:
    return {
        "algorithm": plan.algorithm,
        "seasons": seasons_to_json(plan.seasons),
        "members": [
            {"name": m.name, "weight": m.weight, "error": m.error, "parameters": m.parameters}
            for m in plan.members
        ],
        "parameters": plan.parameters,
        "reason": plan.reason,
        "regression": {
            "variances": plan.variances,
            "rows": plan.regression_rows,
            "member": plan.regression_member,
        },
        "log_ratios": list(map(plan_to_json, plan.log_ratios)),
    }


def plan_from_json(saved: dict[str, Any]) -> _core.AutoPlan:
    plan = _core.AutoPlan()
    plan.algorithm = saved["algorithm"]
    plan.seasons = seasons_from_json(saved["seasons"])
    plan.members = [
        _core.AutoMember(m["name"], m["weight"], m["error"], m["parameters"])
        for m in saved["members"]
    ]
    plan.parameters = saved["parameters"]
    plan.reason = saved["reason"]
    if regression := saved.get("regression"):
        plan.variances = regression["variances"]
        plan.regression_rows, plan.regression_member = regression["rows"], regression["member"]
    plan.log_ratios = list(map(plan_from_json, saved.get("log_ratios", ())))
    return plan


def with_more_parts(saved: dict[str, Any], before: int, after: int) -> dict[str, Any]:
    """The same plan for `after` coordinates, of which the first `before` were tuned."""
    directions = np.reshape(saved["parameters"]["directions"], (-1, before))
    padded = np.pad(directions, ((0, 0), (0, after - before))).ravel().tolist()
    return saved | {
        "parameters": saved["parameters"] | {"directions": padded},
        "log_ratios": [with_more_parts(plan, before, after) for plan in saved["log_ratios"]],
    }
