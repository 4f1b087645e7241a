"""A fit as plain data."""

from dataclasses import dataclass
from typing import Any

from spherecast._tables.observations import Observations

FIRST_ALGORITHM = 1  # Files that name no version of their model's algorithm have this one.


@dataclass(frozen=True)
class SavedFit:
    """All that a fit is: its model's name and arguments, what tuning decided, and its series."""

    model: str
    settings: dict[str, Any]
    tuning: dict[str, Any]
    observations: Observations
