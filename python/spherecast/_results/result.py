"""What decompositions, fits and forecasts have in common."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import wraps
from typing import TYPE_CHECKING, Any, Self

from spherecast._base.arguments import Floats
from spherecast._base.frames import pandas_to_polars
from spherecast._output.dates import Dates
from spherecast._output.units import Units
from spherecast._tables.observations import Presentation

if TYPE_CHECKING:
    from functools import cached_property as computed_once

    import pandas as pd
else:

    def computed_once(method: Callable[[Any], Any]) -> property:
        """As `cached_property`, whose one lock for all instances (Python 3.11) queues threads."""
        key = _COMPUTED + method.__name__

        @wraps(method)
        def get(self: Any) -> Any:
            if key not in vars(self):
                vars(self)[key] = method(self)
            return vars(self)[key]

        return property(get)


__all__ = ["Result", "already_computed", "computed_once", "set_computed"]

_COMPUTED = "_computed_"


def already_computed(owner: object, name: str) -> Any:
    """The value of a `computed_once` property, or None if nothing has asked for it yet."""
    return vars(owner).get(_COMPUTED + name)


def set_computed(owner: object, name: str, value: object) -> None:
    vars(owner)[_COMPUTED + name] = value


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """Unit vectors from the core, shown in the caller's units, labels and container."""

    _presentation: Presentation

    notes: tuple[str, ...]
    """What was missing, and any fallback that was needed. Each was also a warning."""

    @property
    def kind(self) -> str:
        """The kind of data: "composition", "density", "proportion", "angle" and so on."""
        return self._presentation.embedding.kind

    def on_sphere(self) -> Self:
        """Give the same result as unit vectors.

        Shares lose the sign of any coordinate that a rotation made negative; unit vectors keep it.

        Returns
        -------
        Decomposition or Fit
            Of the same class as this one, and of kind "sphere".

        Examples
        --------
        On the sphere, shares are their square roots:

        >>> fit = sc.SeasonalNaive(1).fit([[9, 16], [16, 9]])
        >>> fit.on_sphere().observed.round(2)
        array([[0.6, 0.8],
               [0.8, 0.6]])
        """
        return replace(self, _presentation=self._presentation.on_sphere())

    @property
    def _units(self) -> Units:
        return Units(self._presentation.embedding)

    @property
    def _dates(self) -> Dates:
        return Dates(self._presentation.labels.timeline)

    def _past_frame(self, points: Floats) -> "pd.DataFrame":
        frame: pd.DataFrame = self._presentation.as_pandas(len(points)).past(points)
        return frame

    def _in_library(self, frame: "pd.DataFrame") -> Any:
        return pandas_to_polars(frame) if self._presentation.labels.library == "polars" else frame

    def _in_pandas(self, rows: int) -> Self:
        return replace(self, _presentation=self._presentation.as_pandas(rows))
