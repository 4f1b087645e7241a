"""A fitted model."""

from __future__ import annotations

import os
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Literal, Protocol, Unpack

from spherecast import _core
from spherecast._base.arguments import Floats, Levels, horizon_of, levels_of, whole_number
from spherecast._base.errors import InputError
from spherecast._base.notes import sentences, warn
from spherecast._base.plans import plan_from_json, plan_to_json
from spherecast._base.settings import DecompositionSettings, period_of, periods_of, search_of
from spherecast._base.threads import execution
from spherecast._files.options import FrameKeywords
from spherecast._output.dates import Dates
from spherecast._output.effects import effect_lines
from spherecast._output.summary import aligned, describe_rows, describe_seasons
from spherecast._results.amounts import require_amounts
from spherecast._results.breaks import breaks_as_polars, breaks_frame, breaks_of
from spherecast._results.decomposition import Decomposition
from spherecast._results.diagnostics import Diagnostics, diagnostics_of
from spherecast._results.effects import as_polars, effects_frame
from spherecast._results.forecast import Forecast, Request
from spherecast._results.future import future_of, supposing
from spherecast._results.outlook import outlook_of
from spherecast._results.result import Result, already_computed, computed_once, set_computed
from spherecast._results.weights import weights_of
from spherecast._storage.saved_fit import FIRST_ALGORITHM, SavedFit
from spherecast._tables.covariates import extended
from spherecast._tables.observations import Observations, count_gaps
from spherecast._tables.row_notes import with_age

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from spherecast._output.pictures.chart import Chart


class Fittable(Protocol):
    """What a fit asks of its model. `Model` documents each method."""

    @property
    def _settings(self) -> DecompositionSettings: ...
    def _tuning(self, core: Any) -> dict[str, Any]: ...
    def _follow(self, series: Observations, tuning: dict[str, Any]) -> _core.FittedModel: ...
    def _widened(self, tuning: dict[str, Any], before: int, after: int) -> dict[str, Any]: ...
    def _explain(self, tuning: dict[str, Any], dates: Dates) -> list[str]: ...
    def _decompose(self, core: Any, series: Observations) -> _core.Decomposition: ...
    def _saved(self) -> tuple[str, dict[str, Any]]: ...
    def fit(self, data: Any, kind: str | None = None) -> Fit: ...


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Result):
    """A model fitted to a series, as a model's `fit` and `load` return it.

    It is immutable, and can be pickled. A property that the model does not have is None.

    Attributes
    ----------
    notes : tuple of str
        What was missing, and any fallback that was needed. Each was also a warning.
    model : Auto, TPSAR, SAR, DSAR or SeasonalNaive
        The settings as they were given. What tuning chose is in `period`, `bandwidth` and `order`.

    Examples
    --------
    >>> fit = sc.SeasonalNaive().fit(sc.datasets.us_energy())
    >>> fit.model
    SeasonalNaive(period='auto')
    >>> fit.period, fit.bandwidth
    (12, None)
    """

    model: Fittable
    _fitted: _core.FittedModel
    _series: Observations
    _saved_amounts: list[dict[str, Any]] | None = None

    @property
    def period(self) -> float:
        """The strongest season's period in rows, an int if it is whole; 1 means no season."""
        return (*periods_of(self._tuning.get("seasons", [])), 1)[0]

    @property
    def periods(self) -> tuple[float, ...]:
        """Every season's period, shortest first."""
        return tuple(sorted(periods_of(self._tuning.get("seasons", []))))

    @property
    def bandwidth(self) -> float | None:
        """Of the trend, as a fraction of the series' length."""
        return self._tuning.get("bandwidth")

    @property
    def order(self) -> int | None:
        """Of the autoregression."""
        return self._tuning.get("order")

    @property
    def coefficients(self) -> Floats | None:
        """Of the autoregression, one for each lag."""
        return getattr(self._fitted, "coefficients", None)

    @property
    def weights(self) -> Any:
        """A frame of the members of Auto's combination, heaviest first.

        The ``weight`` of each ``member`` is averaged over horizons, and they add up to 1. ``error``
        is that of its recent one-step forecasts, in radians, and ``relative_error`` is that over
        the best member's. Logistic growth and log-ratios have a row each, without errors.
        """
        import pandas as pd

        if "members" not in self._tuning:
            return None
        return self._in_library(pd.DataFrame(weights_of(self._tuning)))

    @property
    def observed(self) -> Any:
        """The series, in the units that results have; NaN at gaps."""
        return self._presentation.past(self._points)

    @property
    def fitted(self) -> Any:
        """Each row's forecast from the row before, T x d; NaN where there is none yet.

        The settings, and TPSAR's trend and season, come from the whole series, so these forecasts
        are closer than those of a `backtest`. Auto's leave out any logistic growth or log-ratios.
        """
        return self._presentation.past(self._one_step)

    @property
    def residuals(self) -> Any:
        """`observed` less `fitted`, T x d. Angles differ the short way round."""
        embedding = self._presentation.embedding
        values = map(embedding.from_sphere, (self._points, self._one_step))
        return self._presentation.labels.past(embedding.difference(*values))

    @property
    def gaps(self) -> int:
        """The number of missing rows."""
        return count_gaps(self._points)

    @computed_once
    def decomposition(self) -> Decomposition:
        """TPSAR's own decomposition; else an automatic one, with any seasons that Auto found."""
        parts = self.model._decompose(self._fitted, self._observations)
        notes = sentences([*self.notes, *parts.notes])
        known = self._series.predictors, self._series.holidays
        return Decomposition(self._presentation, notes, parts, self.model._settings, *known)

    @computed_once
    def diagnostics(self) -> Diagnostics:
        """Strength of trend and season, whiteness of the one-step errors, and unusual rows."""
        core = _core.diagnose_model(self.decomposition._parts, self._fitted, execution())
        return diagnostics_of(core, self.decomposition._parts, self._presentation)

    @property
    def breaks(self) -> Any:
        """A frame of the lasting changes of level, indexed by the first date after each.

        ``parts`` names those that moved, largest first, and ``changes`` says by how much, in the
        units of the forecasts. ``size`` is the share of the whole that changed hands, or how far a
        proportion, an angle or a position moved. Trend, seasons, predictors and autocorrelation
        are allowed for.
        """
        frame, labels = breaks_frame(self._breaks, self._presentation), self._presentation.labels
        return breaks_as_polars(frame, labels) if labels.library == "polars" else frame

    @property
    def effects(self) -> Any:
        """A frame of what each predictor, holiday and day of the calendar does to each part.

        With all else as usual, ``effect`` moves ``part`` from ``baseline`` by ``change``, whose 95%
        interval is ``lower`` to ``upper``, in the units of the forecasts. ``source`` is
        "predictor", "holiday" or "calendar". A predictor goes ``from`` its lower quartile ``to``
        its upper one, or from its commonest category to each of the others.
        """
        frame = self._effects.copy()
        return as_polars(frame) if self._presentation.labels.library == "polars" else frame

    def plot_effects(self) -> Figure:
        """Draw the largest `effects` on each part, with their intervals. This needs matplotlib.

        Returns
        -------
        matplotlib.figure.Figure
            A panel for each effect.

        Raises
        ------
        InputError
            If the fit has no effects.

        Examples
        --------
        >>> fit = sc.Auto().fit(sc.datasets.us_energy(), holidays="US")
        >>> fit.plot_effects().savefig("effects.png")
        """
        from spherecast._output.pictures.figure import figure_of

        if self._effects.empty:
            raise InputError("The fit has no effects to draw. Give it predictors or holidays.")
        return figure_of(self._effects_chart())

    def forecast(
        self,
        horizon: int,
        level: Levels = None,
        *,
        paths: int = 0,
        seed: int = 0,
        predictors: Any = None,
        holidays: Any = None,
        missing_predictors: Literal["forecast"] | None = None,
    ) -> Forecast:
        """Forecast the steps after the last row.

        Parameters
        ----------
        horizon : int
            The number of steps, from 1 to 100,000.
        level : float or sequence of float, optional
            The percentages of the intervals, each above 1 and below 100. By default there are none.
        paths : int, default=0
            The number of sample paths to draw, from 0 to 1,000,000.
        seed : int, default=0
            From 0 to 2**64 - 1. The same seed gives the same paths.
        predictors : frame or array_like, optional
            Values for the steps ahead, of some or all of the fit's predictors. They replace any
            that were given before, so this is a scenario; nothing is fitted again. Without dates
            there must be a row for each step.
        holidays : table, optional
            Events to come, in addition to those that the fit knows.
        missing_predictors : {"forecast"}, optional
            Forecast any future value that is missing, and widen the intervals for it. By default
            that is an error.

        Returns
        -------
        Forecast
            The point forecasts, with any intervals and paths.

        Raises
        ------
        InputError
            If an argument is out of range, a predictor lacks a future value, or the forecast or its
            paths exceed 100,000,000 values.

        Warns
        -----
        SpherecastWarning
            If a fallback was needed. In a series too short to measure the model's own errors,
            intervals and paths rest on those of repeating the last row.

        Notes
        -----
        Intervals and paths assume no distribution. They come from the model's errors in forecasts
        from earlier origins in its own series, so they cannot foresee a break. The first call that
        asks for them makes those forecasts, and later calls reuse them.

        Examples
        --------
        Paths answer what an interval cannot, such as the chance that coal stays below 16% all year:

        >>> fit = sc.TPSAR().fit(sc.datasets.us_energy())
        >>> paths = fit.forecast(12, paths=1000).paths
        >>> paths.shape
        (1000, 12, 9)
        >>> chance = (paths[:, :, 0] < 0.16).all(axis=1).mean()
        >>> print(chance > 0.5)
        True
        """
        known = None
        if predictors is not None or holidays is not None:
            known = supposing(self._observations, horizon_of(horizon), predictors, holidays)
        forecast = self._forecast(horizon, level, paths, seed, missing_predictors, known)
        warn(note for note in forecast.notes if note not in self.notes)
        return forecast

    def update(
        self,
        new_rows: Any,
        *,
        predictors: Any = None,
        holidays: Any = None,
        **table: Unpack[FrameKeywords],
    ) -> Fit:
        """Add later rows to the series, without tuning again.

        The periods, the order, TPSAR's breaks and Auto's weights are kept, and the rest is
        estimated anew. TPSAR's bandwidth keeps its width in rows, so as a fraction of the length it
        falls.

        Parameters
        ----------
        new_rows : array_like or frame, shape (n, d)
            Rows with the same columns and units as the data that was fitted, and later dates on the
            same calendar. Dates that they skip are gaps. A composition may gain a part.
        predictors : frame, array_like or names, optional
            Those of the new rows, and of any after them. They are needed unless the fit already
            has them, or they are columns of `new_rows` as they were of the data.
        holidays : table, optional
            Further events. A country's holidays need not be given again.
        **table
            As for `decompose`. By default the new rows are read as the fitted ones were.

        Returns
        -------
        Fit
            A new fit to all the rows. This one does not change.

        Raises
        ------
        InputError
            If the columns differ, the dates overlap or are off the calendar, or a value is invalid.

        Warns
        -----
        SpherecastWarning
            If rows are missing, or a fallback was needed.

        Examples
        --------
        A bandwidth of 24 months stays one of 24 months:

        >>> energy = sc.datasets.us_energy()
        >>> fit = sc.TPSAR(bandwidth=0.1).fit(energy[:240])
        >>> round(fit.update(energy[240:300]).bandwidth, 6)
        0.08
        """
        series = extended(self._observations, new_rows, table, predictors, holidays)
        before, after = self._points.shape[1], series.points.shape[1]
        if isinstance(self._fitted, _core.Auto) and before == after:
            fit = self._carried_on(self._fitted, series)
        else:
            tuning = self._tuning_for(len(series.points))
            if before < after:
                tuning = self.model._widened(tuning, before, after)
            fit = restore(self.model, series, tuning)
        warn(fit.notes)
        return fit

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the fit to a file that `load` opens, in this release and every later one.

        The file contains the series, so share it only where you would share the data.

        Parameters
        ----------
        path : str or path-like
            The file. One that exists is replaced, whole or not at all.

        Raises
        ------
        InputError
            If the file cannot be written, the model is not a built-in one, or the series has over
            500,000,000 numbers.

        Examples
        --------
        >>> fit = sc.TPSAR().fit(sc.datasets.us_energy())
        >>> fit.save("energy.spherecast")
        >>> sc.load("energy.spherecast").forecast(12).mean.equals(fit.forecast(12).mean)
        True
        """
        from spherecast._storage.files import save  # It loads pandas.

        save(self._saved(), path)

    def summary(self) -> str:
        """Describe what was chosen and why, the diagnostics and the notes.

        Returns
        -------
        str
            Lines to print. Their wording may change; programs should read the attributes.

        Examples
        --------
        >>> print(sc.TPSAR(bandwidth=0.1, order=2).fit(sc.datasets.us_energy()).summary())
        TPSAR on 348 x 9 composition, monthly
        seasons            yearly (period 12)
        bandwidth          0.1
        order              2
        coefficients       0.687 -0.035
        ...
        """
        lines = [self._heading, aligned(self._facts())]
        lines += self.model._explain(self._tuning, self._dates)
        lines += self._effect_lines()
        if len(self._points) - self.gaps >= _core.FEWEST_ROWS:
            lines.append(repr(self.diagnostics))
        return "\n".join([*lines, *self.notes])

    def __repr__(self) -> str:
        facts = [
            f"{n} {value}" for n, value in self._facts().items() if n in ("bandwidth", "order")
        ]
        if "seasons" in self._tuning:
            facts.insert(0, describe_seasons(self.periods, self._dates, noun=True))
        rows = describe_rows(self._points, self._presentation)
        return f"<{type(self.model).__name__} fit to {rows}: {', '.join(facts)}>"

    def _repr_html_(self) -> str:
        from spherecast._output.tables import facts_table, text_table

        table = facts_table(self._heading, self._facts(), self.notes)
        if "members" not in self._tuning:
            return table
        rows = [(row.member, f"{row.weight:.1%}") for row in weights_of(self._tuning)]
        return table + text_table(["member", "weight"], rows)

    def __reduce__(self) -> tuple[Any, ...]:
        tuning = self._tuning | {"amounts": self._saved_amounts}
        return restore, (self.model, self._observations, tuning)

    def _saved(self) -> SavedFit:
        """With the plans for the amounts, so that later releases forecast the same ones."""
        model, plans = self.model._saved(), self._saved_amounts
        if plans is None:
            with suppress(InputError):
                plans = list(map(plan_to_json, self._amounts.plans))
        return SavedFit(*model, self._tuning | {"amounts": plans}, self._observations)

    @property
    def _heading(self) -> str:
        return f"{type(self.model).__name__} on {describe_rows(self._points, self._presentation)}"

    @property
    def _observations(self) -> Observations:
        series = self._series
        if series.presentation is self._presentation and not (series.notes or self.notes):
            return series
        return replace(series, presentation=self._presentation, notes=self.notes)

    @property
    def _points(self) -> Floats:
        return self._series.points

    @computed_once
    def _tuning(self) -> dict[str, Any]:
        return {"algorithm": FIRST_ALGORITHM} | self.model._tuning(self._fitted)

    @computed_once
    def _one_step(self) -> Floats:
        return self._fitted.in_sample(execution())

    @computed_once
    def _breaks(self) -> list[_core.Break]:
        if len(self._points) - self.gaps < _core.FEWEST_ROWS:
            return []
        return breaks_of(self.decomposition._parts)

    @computed_once
    def _core_effects(self) -> list[_core.Effect]:
        return self._fitted.effects()

    @computed_once
    def _effects(self) -> pd.DataFrame:
        return effects_frame(self._core_effects, self._presentation, self._series.predictors)

    def _effect_lines(self) -> list[str]:
        return effect_lines(self._effects, self._units) if self._core_effects else []

    def _effects_chart(self) -> Chart:
        from spherecast._output.pictures.effects import effects_chart

        return effects_chart(self._effects, self._past_frame(self._points), self._units)

    def _carried_on(self, core: _core.Auto, series: Observations) -> Fit:
        """As `restore`, but the filters and the measured errors go on from where they stand."""
        later = core.updated(series.whole_core, execution())
        fit = fit_of(self.model, series, later)
        errors = already_computed(self, "_uncertainty")
        if errors is not None and later.keeps_errors:
            set_computed(fit, "_uncertainty", errors.moved_to(later))
        return fit

    def _tuning_for(self, rows: int) -> dict[str, Any]:
        """The same tuning for a series of `rows` rows: a bandwidth keeps its width in rows."""
        if self.bandwidth is None:
            return self._tuning
        return self._tuning | {"bandwidth": self.bandwidth * (len(self._points) / rows)}

    @computed_once
    def _uncertainty(self) -> _core.Uncertainty:
        return _core.Uncertainty.of(self._fitted, execution())

    @computed_once
    def _amounts(self) -> _core.Amounts:
        series = self._observations
        require_amounts(series)
        given = self._fitted, series.whole_core, self._presentation.embedding.units
        if self._saved_amounts is not None:
            plans = list(map(plan_from_json, self._saved_amounts))
            return _core.Amounts.follow(*given, plans, execution())
        options = _core.AutoOptions(period_of("auto"), search_of(None, self._presentation.hints))
        return _core.Amounts.fit(*given, options, execution())

    @computed_once
    def _amounts_uncertainty(self) -> _core.Uncertainty:
        return _core.Uncertainty.of(self._amounts, execution())

    def _interval_notes(self, levels: tuple[float, ...], paths: int = 0) -> list[str]:
        """The fallbacks behind these intervals and paths. With neither, nothing is replayed."""
        return self._uncertainty.notes if levels or paths else []

    def _forecast(
        self,
        horizon: int,
        level: Levels = None,
        paths: int = 0,
        seed: int = 0,
        missing_predictors: str | None = None,
        known: Observations | None = None,
        *,
        skips_holidays: bool = True,
    ) -> Forecast:
        """As `forecast`, without warnings. `known` is the series with another future."""
        horizon, levels = horizon_of(horizon), levels_of(level)
        paths = whole_number(paths, "paths", 0)
        seed = whole_number(seed, "The seed", 0, 2**64 - 1)
        series = known or self._observations
        future = future_of(series, horizon, missing_predictors, skips_holidays=skips_holidays)
        outlook, fallbacks = outlook_of(self._fitted, future, bool(levels or paths))
        notes = [*self.notes, *series.notes, *future.notes, *fallbacks]
        embedding = self._presentation.embedding
        return Forecast(
            self._presentation.closing(future.closed),
            sentences([*notes, *self._interval_notes(levels, paths)]),
            self,
            outlook,
            {level: outlook.radius(self._uncertainty, level) for level in levels},
            {level: outlook.bounds(self._uncertainty, embedding, level) for level in levels},
            outlook.paths(self._uncertainty, paths, seed) if paths else None,
            Request(known, missing_predictors, skips_holidays, paths, seed),
        )

    def _facts(self) -> dict[str, str]:
        facts = {}
        if "seasons" in self._tuning:
            facts["seasons"] = describe_seasons(self.periods, self._dates)
        if self.bandwidth is not None:
            facts["bandwidth"] = f"{self.bandwidth:.4g}"
        if self.coefficients is not None:
            facts["order"] = str(self.order)
            facts["coefficients"] = " ".join(f"{value:.3f}" for value in self.coefficients)
        return facts


def fit_of(model: Fittable, series: Observations, core: _core.FittedModel) -> Fit:
    used, facts = core.series, series.facts
    notes = sentences([*with_age(series.notes, used, series.presentation.labels), *core.notes])
    if not len(facts.partial) and not facts.is_uneven:
        series = replace(series, points=used)  # One copy serves both.
    return Fit(series.presentation, notes, model, core, series)


def restore(model: Fittable, series: Observations, tuning: dict[str, Any]) -> Fit:
    """The fit that `tuning` describes. A fit is its model, its series and its tuning, no more."""
    fit = fit_of(model, series, model._follow(series, tuning))
    if (plans := tuning.get("amounts")) is None:
        return fit
    return replace(fit, _saved_amounts=[plan_to_json(plan_from_json(plan)) for plan in plans])
