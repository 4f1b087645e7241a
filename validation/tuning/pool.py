"""The members among which the search chooses: those of version 0.1, and variations on them."""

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
    most_harmonics: float = 0

    @property
    def core(self) -> _core.Member:
        return _core.Member(*self[:-3], [self.lag] if self.lag else [], *self[-2:])


# Each with its log prior.
RELEASED = {
    Member(1, 0, 0, 0, 0, 0, 1, 0, 2, 0.8, 0): 1,
    Member(1, 1e-4, 0, 0, 0, 0, 0.03, 1, 0, 0.8, 0): 2,
    Member(1, 0.001, 3e-5, 0.9, 1e-4, 0, 0.1, 0.03, 3, 1.5, 0): 1,
    Member(1, 0, 3e-4, 0.98, 3e-4, 0.1, 10, 0.3, 2, 1.5, 0.95): 0,
    Member(0.003, 3e-4, 3e-4, 0.98, 1, 1, 3, 3e-6, 3, 1, 0.6): 0,
    Member(1, 0.01, 0, 0, 0, 0.1, 0, 0, 0, 5, 0.95): 0,
    Member(1, 0.01, 1e-4, 0.98, 0, 0.1, 30, 0, 3, 0.5, 0.2): 1,
    Member(0.01, 0.003, 0.01, 0.9, 0, 0.3, 1, 1, 3, 5, 0.8): -1,
    Member(0.03, 0.03, 0.01, 0.9, 0, 1, 0, 0, 0, 3, 0.95): 0,
    Member(0.1, 0.01, 0.03, 0.8, 0, 1, 300, 0.1, 0, 0.8, 0.9): 0,
    Member(1, 0, 0.1, 0.95, 3e-4, 0.3, 30, 1, 3, 1, 0.6): 0,
    Member(0.1, 1, 0.003, 0.9, 0, 0.1, 1, 0.003, 2, 3, 0.98): 1,
    Member(0, 1, 0.03, 0.98, 0.03, 0, 0.03, 0.1, 0, 1.5, 0): 1,
    Member(0.03, 1, 0.1, 0.95, 0, 0, 30, 0.03, 1, 5, 0): 0,
    Member(0, 0.3, 1, 0.995, 0, 0, 0.03, 0, 0, 5, 0): 2,
    Member(0.001, 0, 0, 0, 0, 1, 1, 3e-4, 2, 1.5, 0): 0,
    Member(0.001, 0, 0, 0, 1e4, 1, 1e4, 0, 0, 4, 0): -1,
}

_CHOICES = {
    "noise": [0.01, 0.1, 0.3, 1],
    "level": [0, 1e-4, 1e-3, 0.01, 0.03, 0.1, 0.3, 1],
    "slope": [0, 0, 0, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1],
    "damping": [0.5, 0.8, 0.9, 0.95, 0.98],
    "drift": [0, 0, 1e-4, 1e-3, 0.01],
    "ar": [0, 0.03, 0.1, 0.3, 1],
    "season": [0.03, 0.3, 3, 30],
    "season_change": [0, 1e-3, 0.01, 0.03, 0.1, 0.3, 1, 3],
    "smoothness": [0, 1, 2, 3],
    "huber": [0.5, 0.8, 1.2, 2, 5],
    "lag": [0.3, 0.6, 0.8, 0.9, 0.95, 0.98],
}
_REDRAWN = 0.3  # The chance of each field.
_FAINT = [0, 0, 0.03, 1]
_MOST_HARMONICS = [0, 6, 6, 12]


def pool(size: int, seed: int) -> list[Member]:
    """The released members come first."""
    random, parents = np.random.default_rng(seed), list(RELEASED)
    members = dict.fromkeys(parents)
    for faint, most in ((1, 0), (0.03, 0), (0, 6), (1, 6)):
        changed = (parent._replace(faint=faint, most_harmonics=most) for parent in parents)
        members |= dict.fromkeys(member for member in changed if member.season)
    while len(members) < size:
        redrawn = {
            name: float(random.choice(values))
            for name, values in _CHOICES.items()
            if random.random() < _REDRAWN
        }
        redrawn["faint"] = float(random.choice(_FAINT))
        redrawn["most_harmonics"] = float(random.choice(_MOST_HARMONICS))
        member = parents[len(members) % len(parents)]._replace(**redrawn)
        if max(member.noise, member.level, member.ar) >= 0.3:
            members[_tidy(member, random)] = None
    return list(members)


def _tidy(member: Member, random: np.random.Generator) -> Member:
    """Without settings for the components that it lacks. Only released members estimate lags."""
    if not member.season:
        member = member._replace(season_change=0, smoothness=0, faint=0, most_harmonics=0)
    lag = (member.lag or float(random.choice(_CHOICES["lag"]))) if member.ar else 0
    return member._replace(lag=lag, damping=(member.damping or 0.9) if member.slope else 0)
