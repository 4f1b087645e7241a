"""Trend, season and residuals."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from spherecast import _core
from spherecast._base.arguments import Floats, estimator_of
from spherecast._base.errors import InputError
from spherecast._base.settings import (
    DecompositionSettings,
    periods_of,
    seasons_to_json,
    tuning_of,
)
from spherecast._base.threads import execution
from spherecast._output.effects import effect_lines
from spherecast._output.summary import aligned, describe_rows, describe_seasons
from spherecast._results.components import each_season
from spherecast._results.diagnostics import Diagnostics, diagnostics_of
from spherecast._results.effects import as_polars, effects_frame
from spherecast._results.levels import by_period
from spherecast._results.result import Result, computed_once
from spherecast._tables.labels import read_only
from spherecast._tables.observations import Observations, Presentation, count_gaps
from spherecast._tables.predictors import Predictors
from spherecast._tables.row_facts import RowFacts

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from spherecast._output.views import DecompositionView
    from spherecast._time.holidays import Holidays

# These shape the curves of RSS by period, and no forecast. They were set by judgement.
# `rss` runs this far past the season, so that its dip shows with both sides.
_RSS_PAST_PERIOD = 1.25
# Each period costs a pass over the series, so `rss` goes further only if `max_period` says so.
_LONGEST_RSS = 500
# The criterion is defined for bandwidths below 1. Wider trends hardly differ from this one, the
# widest that "auto" tries.
_WIDE_BANDWIDTH = 0.5


@dataclass(frozen=True, eq=False, repr=False)
class Decomposition(Result):
    """A series split into trend, season and residuals, as `decompose` returns it.

    Each component has the rows, columns and container of the data; amounts come back as shares. On
    the sphere, ``observed = rotate(observed_mean, trend, detrended)`` and
    ``detrended = rotate(detrended_mean, seasonal, resid)``. With predictors or holidays,
    ``rotate(detrended_mean, regression, resid)`` stands in the place of ``resid``. It is immutable,
    and can be pickled.

    Attributes
    ----------
    notes : tuple of str
        What was missing, and any fallback that was needed.

    Examples
    --------
    Components of shares are shares too, so they do not add up to the series. They rotate into it:

    >>> dec = sc.decompose(sc.datasets.us_energy()).on_sphere()
    >>> detrended = sc.sphere.rotate(dec.detrended_mean, dec.seasonal, dec.resid)
    >>> np.allclose(sc.sphere.rotate(dec.observed_mean, dec.trend, detrended), dec.observed)
    True
    """

    _parts: _core.Decomposition
    _settings: DecompositionSettings
    _predictors: Predictors | None = None
    _holidays: Holidays | None = None

    @property
    def observed(self) -> Any:
        """The series; NaN at gaps."""
        return self._presentation.past(self._parts.observed)

    @property
    def trend(self) -> Any:
        """The trend, at gaps too. It is smooth, but an automatic one jumps at each break."""
        return self._presentation.past(self._parts.trend)

    @property
    def seasonal(self) -> Any:
        """The season around the mean, at gaps too; that mean itself if there is no season."""
        return self._presentation.past(self._parts.seasonal)

    @property
    def seasons(self) -> Mapping[float, Any]:
        """By period, each season alone around the mean, T x d.

        Their tangent vectors at `detrended_mean` add up to those of `seasonal`. A cycle that fits
        two periods, as a day's does a week, belongs to the shorter.
        """
        return by_period({p: self._presentation.past(rows) for p, rows in self._seasons.items()})

    @property
    def regression(self) -> Any:
        """What predictors and holidays do, around the mean and at gaps too; None without them."""
        return self._presentation.past(self._parts.regression) if self._regresses else None

    @property
    def effects(self) -> Any:
        """A frame of what each predictor and holiday does to each part, as `Fit.effects` is."""
        frame = self._effects.copy()
        return as_polars(frame) if self._presentation.labels.library == "polars" else frame

    @property
    def detrended(self) -> Any:
        """The series with its trend turned onto its mean."""
        return self._presentation.past(self._parts.detrended)

    @property
    def resid(self) -> Any:
        """`detrended` with its season, and then any `regression`, turned onto its mean."""
        return self._presentation.past(self._parts.resid)

    @property
    def observed_mean(self) -> Floats:
        """The Fréchet mean of `observed` without any `regression`, as a unit vector."""
        return self._parts.observed_mean

    @property
    def detrended_mean(self) -> Floats:
        """The Fréchet mean of `detrended` without any `regression`, as a unit vector."""
        return self._parts.detrended_mean

    @property
    def bandwidth(self) -> float:
        """Of the trend, as a fraction of the series' length."""
        return self._parts.bandwidth

    @property
    def period(self) -> float:
        """The strongest season's period in rows, an int if it is whole; 1 means no season."""
        return (*self._periods, 1)[0]

    @property
    def periods(self) -> tuple[float, ...]:
        """Every season's period, shortest first."""
        return tuple(sorted(self._periods))

    @property
    def gaps(self) -> int:
        """The number of missing rows."""
        return count_gaps(self._parts.observed)

    @computed_once
    def rss(self) -> Floats:
        """The residual sum of squares of `detrended` by period: ``rss[k]`` is for period k + 1."""
        rows = len(self._parts.observed)
        bound = self._settings.max_period or max(
            _core.default_max_period(rows),
            min(math.ceil(_RSS_PAST_PERIOD * self.period), _LONGEST_RSS),
        )
        estimator = estimator_of(self._settings.estimator)
        rss = _core.period_rss(
            self._parts.detrended, min(int(bound), rows // 2), estimator, execution()
        )
        return read_only(rss)

    @property
    def penalized_rss(self) -> Floats:
        """`rss` plus lambda times the period, with the paper's criterion choosing lambda."""
        bandwidth = self.bandwidth if self.bandwidth < 1 else _WIDE_BANDWIDTH
        rows, scale = len(self._parts.observed), self._settings.penalty_scale
        choice = _core.choose_period(self.rss, rows, bandwidth, scale)
        return self.rss + choice.penalty * np.arange(1.0, len(self.rss) + 1)

    @computed_once
    def diagnostics(self) -> Diagnostics:
        """Strength of trend and season, whiteness of the residuals, and unusual rows."""
        core = _core.diagnose_decomposition(self._parts, execution())
        return diagnostics_of(core, self._parts, self._presentation)

    def summary(self) -> str:
        """Describe the settings that were found, the diagnostics and the notes.

        Returns
        -------
        str
            Lines to print. Their wording may change; programs should read the attributes.

        Examples
        --------
        >>> print(sc.decompose(sc.datasets.us_energy(), bandwidth=0.1).summary())
        Decomposition of 348 x 9 composition, monthly
        seasons            yearly (period 12)
        bandwidth          0.1
        trend strength     0.92
        season strength    0.82
        ...
        """
        lines = [self._heading, aligned(self._facts())]
        if self._regresses:
            lines += effect_lines(self._effects, self._units)
        return "\n".join([*lines, repr(self.diagnostics), *self.notes])

    def plot(self) -> Figure:
        """Draw each column with its trend, a cycle of each season, any regression, and residuals.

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
        >>> sc.decompose(sc.datasets.us_energy()).plot().savefig("components.png")
        """
        from spherecast._output.pictures.decomposition import decomposition_chart
        from spherecast._output.pictures.figure import figure_of

        return figure_of(decomposition_chart(self._view()))

    def plot_seasons(self) -> Figure:
        """Draw one cycle of each season, by month, weekday or hour where the dates allow.

        Returns
        -------
        matplotlib.figure.Figure
            A panel for each season, with the difference that it makes to each column.

        Raises
        ------
        InputError
            If there is no season.
        ImportError
            Without matplotlib, which the ``plot`` extra installs.

        Examples
        --------
        >>> sc.decompose(sc.datasets.us_energy()).plot_seasons().savefig("seasons.png")
        """
        from spherecast._output.pictures.decomposition import seasons_chart
        from spherecast._output.pictures.figure import figure_of

        if not self.periods:
            raise InputError("There is no season to draw. If you know of one, give its period.")
        return figure_of(seasons_chart(self._view()))

    def plot_period(self) -> Figure:
        """Draw `penalized_rss` by period. A season shows as dips at its period and its multiples.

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
        >>> dec = sc.decompose(sc.datasets.us_energy())
        >>> dec.plot_period().savefig("period.png")
        >>> print(dec.penalized_rss.argmin() + 1)  # the lowest point of the curve
        12
        """
        from spherecast._output.pictures.decomposition import period_chart
        from spherecast._output.pictures.figure import figure_of

        return figure_of(period_chart(self.penalized_rss, self.periods))

    def __repr__(self) -> str:
        return (
            f"<{self._heading}: {describe_seasons(self.periods, self._dates, noun=True)}, "
            f"bandwidth {self.bandwidth:.4g}{', with a regression' if self._regresses else ''}>"
        )

    def _repr_html_(self) -> str:
        from spherecast._output.tables import facts_table

        return facts_table(self._heading, self._facts(), self.notes)

    def __reduce__(self) -> tuple[Any, ...]:
        state = (self._presentation, self.notes, self._settings, self._predictors, self._holidays)
        return _restore, (self._parts.observed, tuning_of(self._parts), *state)

    @property
    def _heading(self) -> str:
        return f"Decomposition of {describe_rows(self._parts.observed, self._presentation)}"

    def _facts(self) -> dict[str, str]:
        seasons = describe_seasons(self.periods, self._dates)
        return {"seasons": seasons, "bandwidth": f"{self.bandwidth:.4g}"}

    def _view(self, breaks: Sequence[_core.Break] = ()) -> DecompositionView:
        """`breaks` are those to show, if not the trend's own."""
        from spherecast._output.views import BreakView, DecompositionView

        parts, embedding = self._parts, self._presentation.embedding
        centre = embedding.from_sphere(self.detrended_mean[None])

        def changes(points: Floats) -> Floats:
            return self._units.difference(embedding.from_sphere(points), centre)

        return DecompositionView(
            self._units,
            self._dates,
            self._past_frame(parts.observed),
            self._past_frame(parts.trend),
            centre[0],
            {period: changes(points) for period, points in self._seasons.items()},
            changes(parts.regression) if self._regresses else None,
            changes(parts.resid),
            tuple(
                BreakView(each.row, *embedding.from_sphere(np.stack([each.before, each.after])))
                for each in breaks or parts.breaks
            ),
        )

    @computed_once
    def _seasons(self) -> dict[float, Floats]:
        return dict(zip(self.periods, each_season(self._parts), strict=True))

    @property
    def _regresses(self) -> bool:
        return self._parts.regression.size > 0

    @computed_once
    def _effects(self) -> pd.DataFrame:
        return effects_frame(self._parts.effects, self._presentation, self._predictors)

    @property
    def _periods(self) -> tuple[float, ...]:
        return periods_of(seasons_to_json(self._parts.seasons))


def _restore(
    points: Floats,
    tuned: dict[str, Any],
    presentation: Presentation,
    notes: tuple[str, ...],
    settings: DecompositionSettings,
    predictors: Predictors | None = None,
    holidays: Holidays | None = None,
) -> Decomposition:
    # Uneven rows are at their places already, and most of those may be gaps.
    uneven = "freq" in presentation.labels.keywords
    facts = RowFacts(vectors={"offsets": np.zeros(len(points))} if uneven else {})
    series = Observations(points, presentation, notes, predictors, holidays, facts)
    parts = _core.decompose(series.core_to_decompose, settings.options([], tuned), execution())
    return Decomposition(presentation, notes, parts, settings, predictors, holidays)
