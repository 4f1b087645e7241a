"""Intervals by their level."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, NoReturn


class _Levels(dict[float, Any]):
    def __missing__(self, level: object) -> NoReturn:
        raise KeyError(f"The forecast has the levels {list(self)}. Ask for level={level!r}.")


def by_level(values: dict[float, Any]) -> Mapping[float, Any]:
    return MappingProxyType(_Levels(values))
