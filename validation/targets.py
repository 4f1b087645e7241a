"""A measured figure beside the range that it should lie in."""

import math
from collections.abc import Iterable
from typing import NamedTuple


class Target(NamedTuple):
    name: str
    figure: float
    least: float = -math.inf
    most: float = math.inf

    @property
    def is_met(self) -> bool:
        return self.least <= self.figure <= self.most

    def __str__(self) -> str:
        bound = f"below {self.least}" if self.figure < self.least else f"above {self.most}"
        return f"{self.name} is {self.figure:.4f}, {bound}"


def misses(targets: Iterable[Target]) -> str | None:
    """What `sys.exit` should say."""
    missed = [str(target) for target in targets if not target.is_met]
    return f"Missed: {'; '.join(missed)}" if missed else None
