"""The tuning options that `decompose` and the models share, checked and put in the core's terms."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from spherecast import _core
from spherecast._base.arguments import (
    floats_of,
    is_sequence,
    positive_number,
    real_number,
    smoothing_of,
    whole_if_possible,
    whole_number,
)
from spherecast._base.errors import InputError

Period: TypeAlias = str | float | Sequence[float]
CorePeriod: TypeAlias = _core.Select | float | list[_core.Season]

# The factor that Xu and Shang put on the period's penalty for real data. At 1, as they print it,
# the criterion finds no season in their own series.
PENALTY_SCALE = 0.1
# A bound on the cost of choosing an order, set by judgement: it leaves room for a year of months.
MAX_ORDER = 20


def _rule(value: object, paper_name: str | None) -> _core.Select | None:
    rules = {"auto": _core.Select.auto, paper_name: _core.Select.paper}
    return rules.get(value) if isinstance(value, str) else None


def bandwidth_of(value: object) -> _core.Select | float:
    rule = _rule(value, "cv")
    remedy = '"auto", "cv", or a positive fraction of the series\' length'
    return positive_number(value, "The bandwidth", remedy) if rule is None else rule


def single_period_of(value: object, paper_name: str | None = None) -> _core.Select | float:
    rule = _rule(value, paper_name)
    return _period_length(value, paper_name) if rule is None else rule


def period_of(value: Any, paper_name: str | None = None) -> CorePeriod:
    if is_sequence(value):
        return [_core.Season(_period_length(period, paper_name), 0) for period in value]
    return single_period_of(value, paper_name)


def _period_length(value: object, paper_name: str | None) -> float:
    rules = f'"auto", "{paper_name}"' if paper_name else '"auto"'
    remedy = f"{rules}, a number of rows from 2 up, or 1 for no season"
    period = real_number(value, "The period", remedy)
    if period != 1 and period < 2:
        raise InputError(f"The period is {value!r}. Give {remedy}.")
    return period


def search_of(max_period: object, hints: list[float]) -> _core.SeasonSearch:
    bound = 0 if max_period is None else whole_number(max_period, "max_period")
    return _core.SeasonSearch(bound, hints)


def order_options_of(order: object, max_order: object) -> _core.OrderOptions:
    rule = _rule(order, "cv")
    if rule is None and isinstance(order, str):
        raise InputError(f'The order is {order!r}. Give "auto", "cv" or a whole number.')
    chosen = whole_number(order, "The order") if rule is None else rule
    return _core.OrderOptions(chosen, whole_number(max_order, "max_order"))


def plain(setting: Any) -> Any:
    """A checked setting as Python values that nothing can change: no list and no NumPy scalar."""
    if is_sequence(setting):
        return tuple(map(plain, setting))
    return (
        setting
        if setting is None or isinstance(setting, str)
        else whole_if_possible(float(setting))
    )


def seasons_to_json(seasons: list[_core.Season]) -> list[list[float]]:
    return [[season.period, season.harmonics] for season in seasons]


def seasons_from_json(saved: Any) -> list[_core.Season]:
    return [
        _core.Season(real_number(period, "The period"), whole_number(harmonics, "The harmonics"))
        for period, harmonics in saved
    ]


def breaks_from_json(saved: Any) -> list[_core.Break]:
    return [
        _core.Break(
            whole_number(row, "The row of a break"),
            floats_of(before, "The level before a break", [1]),
            floats_of(after, "The level after a break", [1]),
            np.empty(0),
        )
        for row, before, after in saved
    ]


def periods_of(saved: list[list[float]]) -> tuple[float, ...]:
    """The periods of saved seasons, in their order."""
    return tuple(whole_if_possible(period) for period, _ in saved)


@dataclass(frozen=True)
class DecompositionSettings:
    """The options of `decompose`."""

    bandwidth: str | float = "auto"
    period: Period = "auto"
    max_period: int | None = None
    kernel: str = "gauss"
    estimator: str = "intrinsic"
    penalty_scale: float = PENALTY_SCALE

    def options(self, hints: list[float], tuned: Any = None) -> _core.DecompositionOptions:
        """For the core. `tuned`, from `tuning_of`, stands in for the rules."""
        return _core.DecompositionOptions(
            bandwidth_of(tuned["bandwidth"] if tuned else self.bandwidth),
            seasons_from_json(tuned["seasons"]) if tuned else period_of(self.period, "ic"),
            search_of(self.max_period, hints),
            positive_number(self.penalty_scale, "penalty_scale"),
            smoothing_of(self.kernel, self.estimator),
            breaks_from_json(tuned.get("breaks", []) if tuned else []),
        )


def tuning_of(parts: _core.Decomposition) -> dict[str, Any]:
    tuning = {"bandwidth": parts.bandwidth, "seasons": seasons_to_json(parts.seasons)}
    breaks = [[each.row, each.before.tolist(), each.after.tolist()] for each in parts.breaks]
    return tuning | {"breaks": breaks} if breaks else tuning
