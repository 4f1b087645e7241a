"""What follows from a decomposition's components: each season apart, and each row's expectation."""

from collections.abc import Iterator, Sequence

import numpy as np

from spherecast import _core
from spherecast._base.arguments import Floats

_ROWS_PER_TERM = 8  # The terms fit exactly, so a few rows for each determine them.


def each_season(parts: _core.Decomposition) -> list[Floats]:
    """`seasonal`, split by the periods of its Fourier terms; the shortest period first.

    The tangent vectors of the results add up to those of `seasonal`.
    """
    seasons = sorted(parts.seasons, key=lambda season: season.period)
    if len(seasons) < 2:
        return [parts.seasonal] * len(seasons)
    centre, length = parts.detrended_mean[None], len(parts.seasonal)
    groups = list(_frequencies(seasons))
    frequencies = np.concatenate(groups)
    count = min(length, _ROWS_PER_TERM * (2 * len(frequencies) + 1))
    rows = np.random.default_rng(0).choice(length, count, replace=False)
    angles = np.outer(rows, frequencies)
    design = np.c_[np.ones(count), np.cos(angles), np.sin(angles)]
    found = np.linalg.lstsq(design, _core.log(centre, parts.seasonal[rows]), rcond=1e-10)[0]
    terms = zip(frequencies, *np.split(found[1:], 2), strict=True)

    results = []
    for group in groups:
        vectors = np.tile(found[0] / len(groups), (length, 1))
        for _, (frequency, cosine, sine) in zip(group, terms, strict=False):
            angles = frequency * np.arange(length)[:, None]
            vectors += np.cos(angles) * cosine + np.sin(angles) * sine
        results.append(_core.exp(centre, vectors))
    return results


def _frequencies(seasons: Sequence[_core.Season]) -> Iterator[Floats]:
    """In radians a row. One that two seasons share, as a day and a week do, is the first's."""
    taken = np.empty(0)
    for season in seasons:
        own = 2 * np.pi * np.arange(1, season.harmonics + 1) / season.period
        own = own[~np.isclose(own[:, None], taken, rtol=1e-9, atol=0).any(axis=1)]
        taken = np.r_[taken, own]
        yield own


def expected_rows(parts: _core.Decomposition) -> Floats:
    """The series as it would be without its residuals."""
    centre, rest = parts.detrended_mean[None], parts.seasonal
    if parts.regression.size:
        rest = _core.rotate(centre, rest, parts.regression)
    return _core.rotate(parts.observed_mean[None], parts.trend, rest)
