"""The candidates among which the search chooses: those of version 0.1, and variations on them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from spherecast import _core


class Member(NamedTuple):
    """The fields of cpp/src/auto/member.hpp. An AR component whose `lag` is 0 is estimated."""

    noise: float
    level: float
    slope: float
    damping: float
    drift: float
    ar: float
    season: float
    season_change: float
    smoothness: float
    huber: float
    lag: float
    faint: float = 0

    @property
    def core(self) -> _core.Member:
        return _core.Member(*self[:-2], [self.lag] if self.lag else [], self.faint)


class Candidate(NamedTuple):
    """A row of cpp/src/auto/candidates.cpp."""

    trend: str
    season: str
    member: Member
    log_prior: float

    def changed(self, **fields: float) -> "Candidate":
        return self._replace(member=self.member._replace(**fields))


# fmt: off
RELEASED = [
    Candidate("robust mean", "fixed season",
              Member(1, 0, 0, 0, 0, 0, 1, 0, 2, 0.8, 0), 1),
    Candidate("robust slow level", "fast-changing season",
              Member(1, 1e-4, 0, 0, 0, 0, 0.03, 1, 0, 0.8, 0), 2),
    Candidate("slow trend", "slowly changing season",
              Member(1, 0.001, 3e-5, 0.9, 1e-4, 0, 0.1, 0.03, 3, 1.5, 0), 1),
    Candidate("slow trend with lasting swings", "changing season",
              Member(1, 0, 3e-4, 0.98, 3e-4, 0.1, 10, 0.3, 2, 1.5, 0.95), 0),
    Candidate("robust straight trend with brief swings", "fixed season",
              Member(0.003, 3e-4, 3e-4, 0.98, 1, 1, 3, 3e-6, 3, 1, 0.6), 0),
    Candidate("slow level with lasting swings", "no season",
              Member(1, 0.01, 0, 0, 0, 0.1, 0, 0, 0, 5, 0.95), 0),
    Candidate("robust moving level", "fixed season",
              Member(1, 0.01, 1e-4, 0.98, 0, 0.1, 30, 0, 3, 0.5, 0.2), 1),
    Candidate("damped slope with swings", "changing season",
              Member(0.01, 0.003, 0.01, 0.9, 0, 0.3, 1, 1, 3, 5, 0.8), -1),
    Candidate("damped slope with lasting swings", "no season",
              Member(0.03, 0.03, 0.01, 0.9, 0, 1, 0, 0, 0, 3, 0.95), 0),
    Candidate("robust short slope with swings", "changing season",
              Member(0.1, 0.01, 0.03, 0.8, 0, 1, 300, 0.1, 0, 0.8, 0.9), 0),
    Candidate("robust slope under noise", "changing season",
              Member(1, 0, 0.1, 0.95, 3e-4, 0.3, 30, 1, 3, 1, 0.6), 0),
    Candidate("random walk", "slowly changing season",
              Member(0.1, 1, 0.003, 0.9, 0, 0.1, 1, 0.003, 2, 3, 0.98), 1),
    Candidate("random walk with drift", "changing season",
              Member(0, 1, 0.03, 0.98, 0.03, 0, 0.03, 0.1, 0, 1.5, 0), 1),
    Candidate("random walk with local slope", "slowly changing season",
              Member(0.03, 1, 0.1, 0.95, 0, 0, 30, 0.03, 1, 5, 0), 0),
    Candidate("momentum", "fixed season",
              Member(0, 0.3, 1, 0.995, 0, 0, 0.03, 0, 0, 5, 0), 2),
    Candidate("mean with fitted autoregression", "slowly changing season",
              Member(0.001, 0, 0, 0, 0, 1, 1, 3e-4, 2, 1.5, 0), 0),
    Candidate("straight trend with fitted autoregression", "fixed season",
              Member(0.001, 0, 0, 0, 1e4, 1, 1e4, 0, 0, 4, 0), -1),
]
# fmt: on

VARIATIONS = 6  # of each released candidate
_CHANGED_FIELDS = 2
_FACTORS = dict.fromkeys(["level", "slope", "drift", "ar", "season", "season_change"], 3.0)
_FACTORS["huber"] = 1.5
_LARGEST_VARIANCE = 1e4  # that cpp/src/auto/plan.cpp allows


def pool(seed: int) -> list[Candidate]:
    """The released candidates come first."""
    random, found = np.random.default_rng(seed), list(RELEASED)
    for parent in RELEASED:
        found += variations(parent, random)
        if parent.member.season:
            found.append(parent.changed(faint=1))
    return list(dict.fromkeys(found))


def variations(parent: Candidate, random: np.random.Generator) -> Iterator[Candidate]:
    """Each has some of the parent's variances a step higher or lower, so its name still fits."""
    values = parent.member._asdict()
    fields = [name for name in _FACTORS if 0 < values[name] < _LARGEST_VARIANCE]
    for _ in range(VARIATIONS):
        yield parent.changed(
            **{
                str(name): float(f"{values[name] * _FACTORS[name] ** random.choice([-1, 1]):.2g}")
                for name in random.choice(fields, _CHANGED_FIELDS, replace=False)
            }
        )
