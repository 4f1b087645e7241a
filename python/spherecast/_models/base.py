"""What a model must supply."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields
from typing import Any

from numpy.typing import ArrayLike

from spherecast import _core
from spherecast._arguments import Floats
from spherecast._fit import Fit, fit_of
from spherecast._notes import warn
from spherecast._runtime import execution
from spherecast._series import Series, series_of
from spherecast._settings import DecompositionSettings, plain


@dataclass(frozen=True)
class Model(ABC):
    """Settings for a forecaster. They are checked at once, and never change."""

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
    ) -> Fit:
        """Tune and fit the model.

        Parameters
        ----------
        data : array_like or frame, shape (T, d)
            A row for each time step. Skipped dates and rows with a NaN are gaps.
        kind : {"composition", "density", "angle", "latlon", "sphere"}, optional
            By default sphere if every row has length 1, else composition if nothing is negative.
        grid : array_like, shape (d,), optional
            The points at which a density is given.
        radians : bool
            Angles are in radians, not degrees.
        """
        fit = self._fit(series_of(data, kind, grid, radians))
        warn(fit.notes)
        return fit

    def _fit(self, series: Series) -> Fit:
        """As `fit`, without warnings."""
        return fit_of(self, series, self._tune(series.points, self._options(series.layout.hints)))

    @abstractmethod
    def _options(self, hints: list[float]) -> Any:
        """The settings in the core's terms. Raises InputError for an impossible one."""

    @abstractmethod
    def _tune(self, points: Floats, options: Any) -> _core.FittedModel: ...

    @abstractmethod
    def _tuning(self, core: Any) -> dict[str, Any]:
        """What tuning decided, as JSON values. `Fit` reads "seasons", "bandwidth" and "order"."""

    @abstractmethod
    def _follow(self, points: Floats, tuning: dict[str, Any]) -> _core.FittedModel:
        """Fit `points` as `_tuning` describes, without tuning."""

    def _explain(self, tuning: dict[str, Any]) -> list[str]:
        """Lines for the summary on why these settings were chosen."""
        return []

    @property
    def _settings(self) -> DecompositionSettings:
        """Those of a fit's decomposition."""
        return DecompositionSettings()

    def _decompose(self, core: Any, hints: list[float]) -> _core.Decomposition:
        return _core.decompose(core.series, self._settings.options(hints), execution())
