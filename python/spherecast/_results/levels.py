"""Intervals by their level, and seasons by their period."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, NoReturn

from spherecast._base.arguments import Floats
from spherecast._tables.labels import Labels


class _Levels(dict[float, Any]):
    def __missing__(self, level: object) -> NoReturn:
        raise KeyError(f"The forecast has the levels {list(self)}. Ask for level={level!r}.")


class _Seasons(dict[float, Any]):
    def __missing__(self, period: object) -> NoReturn:
        raise KeyError(f"There is no season of period {period!r}. The periods are {list(self)}.")


def by_period(values: dict[float, Any]) -> Mapping[float, Any]:
    return MappingProxyType(_Seasons(values))


def by_level(values: dict[float, Any]) -> Mapping[float, Any]:
    return MappingProxyType(_Levels(values))


def one_side(
    bounds: dict[float, tuple[Floats, Floats]], side: int, labels: Labels
) -> Mapping[float, Any]:
    """The lower bounds (0) or the upper ones (1), in the caller's container."""
    return by_level({level: labels.future(pair[side]) for level, pair in bounds.items()})


def bound_columns(result: Any, level: float) -> list[Any]:
    """The frames NAME_lower_95 and NAME_upper_95 of a `result` that gives pandas frames."""
    return [
        result.lower[level].add_suffix(f"_lower_{level}"),
        result.upper[level].add_suffix(f"_upper_{level}"),
    ]
