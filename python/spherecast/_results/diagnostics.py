"""How much a decomposition or a model explains, and what it leaves."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from spherecast import _core
from spherecast._base.arguments import Floats
from spherecast._output.dates import Dates
from spherecast._output.summary import aligned
from spherecast._output.units import Units
from spherecast._results.components import expected_rows
from spherecast._tables.observations import Presentation

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from spherecast._output.views import DiagnosticsView

_SIGNIFICANCE = 0.05  # The customary level, which `threshold` has too.
_SHOWN_LAGS = 5  # As many as fit on a line of the summary.


@dataclass(frozen=True, eq=False, repr=False)
class Diagnostics:
    r"""Checks on a decomposition or a fit, as their `diagnostics` gives them.

    Attributes
    ----------
    trend_strength, season_strength : float
        From 0 to 1: the part of the Fréchet variance that the component adds to the residuals.
    distances : ndarray, shape (T,)
        Each row's distance in radians from trend and season combined; NaN at gaps.
    unusual : tuple of (label, float)
        The rows with the largest distances, largest first.
    autocorrelation, threshold : ndarray, shape (K,)
        At lags 1 to K, of a model's one-step errors or a decomposition's residuals; and the size
        within which white noise keeps it 95% of the time.
    statistic : float
        That of a chi-squared test that those errors are white noise.
    freedom : int
        The test's degrees of freedom; 0 if there was nothing to test.
    p_value : float
        Small if a pattern remains in the errors.

    Notes
    -----
    With :math:`V` the Fréchet variance, :math:`r` the residuals and :math:`r^+` the residuals with
    a component put back, that component's strength is :math:`1 - V(r) / V(r^+)`. For errors
    :math:`e_t`, as tangent vectors, the statistic is

    .. math::

        Q = \sum_k \frac{(\sum_t \langle e_t, e_{t-k} \rangle)^2}
                        {\sum_t \langle e_t, e_{t-k} \rangle^2}.

    Each lag :math:`k` adds a degree of freedom, and each fitted coefficient takes one away.

    Examples
    --------
    The energy mix has a strong season, and residuals that an autoregression could still use:

    >>> checks = sc.decompose(sc.datasets.us_energy(), bandwidth=0.1).diagnostics
    >>> round(checks.season_strength, 1), checks.p_value < 0.05
    (0.8, True)
    """

    trend_strength: float
    season_strength: float
    distances: Floats
    unusual: tuple[tuple[Hashable, float], ...]
    autocorrelation: Floats
    threshold: Floats
    statistic: float
    freedom: int
    p_value: float
    _presentation: Presentation = field(repr=False)
    _misses: Floats = field(repr=False)
    _unusual_in_words: dict[int, str] = field(repr=False)

    def plot(self) -> Figure:
        """Draw the strengths, the autocorrelation, and how far each row is from trend and season.

        Returns
        -------
        matplotlib.figure.Figure
            A new figure, to show in a notebook or to save.

        Raises
        ------
        ImportError
            Without matplotlib, which the ``plot`` extra installs.

        Examples
        --------
        >>> sc.TPSAR().fit(sc.datasets.us_energy()).diagnostics.plot().savefig("checks.png")
        """
        from spherecast._output.pictures.assessment import diagnostics_chart
        from spherecast._output.pictures.figure import figure_of

        return figure_of(diagnostics_chart(self._view()))

    def __repr__(self) -> str:
        return aligned(self._facts())

    def _repr_html_(self) -> str:
        from spherecast._output.tables import facts_table

        return facts_table("Diagnostics", self._facts())

    def _view(self) -> DiagnosticsView:
        from spherecast._output.views import DiagnosticsView

        timeline = self._presentation.labels.as_pandas(len(self.distances)).timeline
        assert timeline is not None
        return DiagnosticsView(
            Units(self._presentation.embedding),
            self.trend_strength,
            self.season_strength,
            self.autocorrelation,
            self.threshold,
            self.p_value if self.freedom else None,
            timeline.index,
            self._misses,
            self._unusual_in_words,
        )

    def _facts(self) -> dict[str, str]:
        if self.freedom == 0:
            whiteness = "not tested: too few errors"
        else:
            rejected = self.p_value < _SIGNIFICANCE
            verdict = "autocorrelation remains" if rejected else "no sign of a pattern"
            whiteness = (
                f"p = {self.p_value:.3g} (chi-squared {self.statistic:.1f} on {self.freedom} "
                f"degrees of freedom): {verdict}"
            )
        lags = ", ".join(f"{value:.2f}" for value in self.autocorrelation[:_SHOWN_LAGS])
        return {
            "trend strength": f"{self.trend_strength:.2f}",
            "season strength": f"{self.season_strength:.2f}",
            "autocorrelation": f"{lags} (of residuals, from lag 1)" if lags else "none measured",
            "whiteness": whiteness,
            "most unusual rows": "; ".join(self._unusual_in_words.values()),
        }


def diagnostics_of(
    core: _core.Diagnostics, parts: _core.Decomposition, presentation: Presentation
) -> Diagnostics:
    labels, embedding = presentation.labels, presentation.embedding
    names = range(len(core.distances)) if labels.timeline is None else labels.timeline.index
    units, dates = Units(embedding), Dates(labels.timeline)
    misses = units.difference(*map(embedding.from_sphere, (parts.observed, expected_rows(parts))))
    columns = np.abs(misses).argmax(axis=1)
    misses = misses[np.arange(len(misses)), columns]
    in_words = {}
    for row in core.unusual:
        name = f"{units.label(labels.columns, columns[row])} " * (len(labels.columns) > 1)
        in_words[row] = f"{dates.date(names[row])} ({name}{units.change(misses[row])})"
    whiteness = core.whiteness
    return Diagnostics(
        core.trend_strength,
        core.season_strength,
        core.distances,
        tuple((names[row], float(core.distances[row])) for row in core.unusual),
        whiteness.autocorrelation,
        whiteness.threshold,
        whiteness.statistic,
        whiteness.freedom,
        whiteness.p_value,
        presentation,
        np.abs(misses),
        in_words,
    )
