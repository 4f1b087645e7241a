"""What a model must supply."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import asdict, dataclass, fields, replace
from typing import Any, ClassVar, Unpack

from numpy.typing import ArrayLike

from spherecast import _core
from spherecast._base.errors import InputError
from spherecast._base.notes import warn
from spherecast._base.settings import DecompositionSettings, plain
from spherecast._base.threads import execution
from spherecast._files.options import FrameKeywords
from spherecast._output.dates import Dates
from spherecast._results.fit import Fit, fit_of
from spherecast._tables.covariates import observations_of
from spherecast._tables.observations import Observations
from spherecast._tables.row_notes import blaming_blanks


@dataclass(frozen=True)
class Model(ABC):
    """Settings for a forecaster. They are checked at once, and never change."""

    _NEWEST_ALGORITHM: ClassVar[int] = 1
    """Raised by any change that would move the forecasts of a fit rebuilt from its tuning."""

    _TAKES_PREDICTORS: ClassVar[bool] = False
    """Whether it can use predictors and holidays."""

    def __post_init__(self) -> None:
        self._options([])
        for field in fields(self):
            object.__setattr__(self, field.name, plain(getattr(self, field.name)))

    def fit(
        self,
        data: Any,
        kind: str | None = None,
        *,
        grid: ArrayLike | None = None,
        radians: bool = False,
        predictors: Any = None,
        holidays: Any = None,
        **table: Unpack[FrameKeywords],
    ) -> Fit:
        """Tune the model and fit it to a series.

        Parameters
        ----------
        data : array_like or frame, shape (T, d)
            As for `decompose`. `Auto` needs only 4 rows, and `SeasonalNaive` 2.
        kind : {"composition", "density", "proportion", "angle", "latlon", "sphere"}, optional
            As for `decompose`.
        grid, radians
            As for `decompose`.
        predictors, holidays
            As for `forecast`. `Auto` and `TPSAR` can use them.
        **table
            As for `decompose`.

        Returns
        -------
        Fit
            The fitted model. The model itself does not change, and can fit other series.

        Raises
        ------
        InputError
            If the data cannot be used as that kind, or are too short for the settings, or the
            model cannot use predictors or holidays.

        Warns
        -----
        SpherecastWarning
            If rows are missing, or a fallback was needed.

        Examples
        --------
        >>> model = sc.TPSAR(bandwidth=0.1, order=2)
        >>> fit = model.fit(sc.datasets.us_energy())
        >>> model.period, fit.period
        ('auto', 12)
        """
        self._require_use_of(predictors, holidays)
        series, _ = observations_of(data, kind, grid, radians, table, predictors, holidays)
        with blaming_blanks(series):
            fit = self._fit(series)
        warn(fit.notes)
        return fit

    def _require_use_of(self, predictors: Any, holidays: Any) -> None:
        if not self._TAKES_PREDICTORS and (predictors is not None or holidays is not None):
            what = "holidays" if predictors is None else "predictors"
            raise InputError(
                f"{type(self).__name__} cannot use {what}. Leave them out, or use Auto or TPSAR."
            )

    def _fit(self, series: Observations) -> Fit:
        """As `fit`, without warnings."""
        work: Any = series
        for step in self._steps():
            work = step(work)
        fit: Fit = work
        return fit

    def _steps(self) -> list[Callable[[Any], Any]]:
        """From observations to a fit. The middle step is the long one, and frees the GIL."""
        return [
            lambda series: (series, self._options(series.presentation.hints)),
            lambda given: (given[0], self._tune(*given)),
            lambda tuned: fit_of(self, *tuned),
        ]

    def _saved(self) -> tuple[str, dict[str, Any]]:
        """The name and the arguments that make this model again."""
        if not type(self).__module__.startswith(f"{__package__}."):
            raise InputError(f"A {type(self).__name__} cannot be saved. Use a built-in model.")
        return type(self).__name__, asdict(self)

    @abstractmethod
    def _options(self, hints: list[float]) -> Any:
        """The settings in the core's terms. Raises InputError for an impossible one."""

    @abstractmethod
    def _tune(self, series: Observations, options: Any) -> _core.FittedModel: ...

    @abstractmethod
    def _tuning(self, core: Any) -> dict[str, Any]:
        """What tuning decided, as JSON values. `Fit` reads "seasons", "bandwidth" and "order"."""

    @abstractmethod
    def _follow(self, series: Observations, tuning: dict[str, Any]) -> _core.FittedModel:
        """Fit `series` as `_tuning` describes, without tuning."""

    def _widened(self, tuning: dict[str, Any], before: int, after: int) -> dict[str, Any]:
        """`tuning`, which was for `before` parts, once there are `after`."""
        return tuning

    def _explain(self, tuning: dict[str, Any], dates: Dates) -> list[str]:
        """Lines for the summary on why these settings were chosen."""
        return []

    @property
    def _settings(self) -> DecompositionSettings:
        """Those of a fit's decomposition."""
        return DecompositionSettings()

    def _decomposition_tuning(self, core: Any) -> dict[str, Any] | None:
        """What the fit has found that its decomposition need not search for."""
        return None

    def _decompose(self, core: Any, series: Observations) -> _core.Decomposition:
        options = self._settings.options(
            series.presentation.hints, self._decomposition_tuning(core)
        )
        if len(series.facts.partial):  # The model may have completed those rows.
            facts = replace(series.facts, partial=series.facts.partial[:0])
            series = replace(series, points=core.series, facts=facts)
        return _core.decompose(series.core_to_decompose, options, execution())
