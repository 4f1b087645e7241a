"""The adapter: sktime's calls, horizons and frames on one side, and a `Fit` on the other."""

from __future__ import annotations

from typing import Any, ClassVar

import numpy as np
import pandas as pd
from sktime.forecasting.base import BaseForecaster, ForecastingHorizon

from spherecast._base.arguments import Floats
from spherecast._base.errors import InputError
from spherecast._base.wording import quoted
from spherecast._models.auto import Auto
from spherecast._models.base import Model
from spherecast._models.seasonal_naive import SeasonalNaive
from spherecast._results.forecast import Forecast
from spherecast.sktime._units import kind_of, units_of

# A level must exceed this percentage. A narrower interval, as for the median, is the forecast.
_LEAST_LEVEL = 1


class SphereForecaster(BaseForecaster):  # type: ignore[misc]
    """Forecast shares, amounts or directions on the sphere, as an sktime forecaster.

    Forecasts and intervals are in the units of ``y``, and ``X`` holds the predictors.

    Parameters
    ----------
    model : Auto, TPSAR, SAR, DSAR or SeasonalNaive, optional
        By default ``Auto()``. The last three cannot use ``X``, and sktime then ignores it.
    kind : str, optional
        What a row of ``y`` is: one of the kinds of `spherecast.decompose`, or "values" for numbers
        that are no parts of a whole. By default, a single column and columns with a negative value
        are "values", and all others are a "composition".
    holidays : str or table, optional
        As for `spherecast.forecast`.

    Attributes
    ----------
    kind_ : str
        The kind that was used.
    fit_ : Fit
        The fitted model. For "values" it is in the sphere's coordinates.

    Notes
    -----
    "values" are standardised, and laid on a patch of the sphere so small that it is flat. The model
    is then an ordinary additive one, and its forecasts may have any sign and any sum.

    ``update`` fits again. With ``update_params=False`` it keeps the tuning, as `Fit.update` does,
    unless earlier rows have changed.

    Examples
    --------
    >>> from spherecast.datasets import us_energy
    >>> from spherecast.sktime import SphereForecaster
    >>> forecaster = SphereForecaster().fit(us_energy())
    >>> forecaster.predict(fh=[1, 2, 3]).shape
    (3, 9)
    >>> forecaster.kind_
    'composition'
    """

    _tags: ClassVar[dict[str, Any]] = {
        "authors": "spherecast",
        "maintainers": "spherecast",
        "y_inner_mtype": "pd.DataFrame",
        "X_inner_mtype": "pd.DataFrame",
        "requires-fh-in-fit": False,
        "X-y-must-have-same-index": False,
        "capability:multivariate": True,
        "capability:exogenous": True,
        "capability:categorical_in_X": True,
        "capability:non_contiguous_X": False,  # A predictor may act with a lag.
        "capability:missing_values": True,
        "capability:insample": False,
        "capability:pred_int": True,
        "capability:pred_int:insample": False,
        "capability:update": True,
    }

    def __init__(
        self, model: Model | None = None, kind: str | None = None, holidays: Any = None
    ) -> None:
        self.model = model
        self.kind = kind
        self.holidays = holidays
        super().__init__()
        if isinstance(model, Model):
            self.set_tags(**{"capability:exogenous": model._TAKES_PREDICTORS})

    @classmethod
    def get_test_params(cls, parameter_set: str = "default") -> list[dict[str, Any]]:
        """The settings with which sktime's ``check_estimator`` tests this class."""
        return [{}, {"model": SeasonalNaive(period=1), "kind": "values"}]

    def _fit(self, y: pd.DataFrame, X: pd.DataFrame | None, fh: Any) -> SphereForecaster:
        model = Auto() if self.model is None else self.model
        if not isinstance(model, Model):
            raise InputError(f"The model is {quoted(model)}. Give one such as spherecast.Auto().")
        kind = kind_of(y, self.kind)
        units = units_of(y, kind)
        given = units.arguments(_labelled(y, y))
        predictors = None if X is None else _labelled(X, y)
        self.fit_ = model.fit(**given, predictors=predictors, holidays=self.holidays)
        self.kind_, self._units, self._rows, self._predictors = kind, units, y.copy(), _copy(X)
        return self

    def _update(
        self, y: pd.DataFrame, X: pd.DataFrame | None = None, update_params: bool = True
    ) -> SphereForecaster:
        old = self._rows
        # sktime may send rows again, revise them, or move the cutoff back.
        rows = _overlaid(old, y).loc[: y.index[-1]]
        predictors = self._predictors_with(X)
        new = rows.iloc[len(old) :]
        is_revised = not _same_past(old, rows, old) or (
            predictors is not None and not _same_past(self._predictors, predictors, old)
        )
        if update_params or is_revised or not self._units.holds(new):
            return self._fit(rows, predictors, None)
        if len(new):
            later = None if predictors is None else _labelled(predictors.loc[new.index[0] :], old)
            data = self._units.arguments(_labelled(new, old))["data"]
            self.fit_ = self.fit_.update(data, predictors=later)
        self._rows, self._predictors = rows, predictors
        return self

    def _predict(self, fh: ForecastingHorizon, X: pd.DataFrame | None) -> pd.DataFrame:
        values = self._read(self._forecast(fh, X, []), fh, "mean")
        return pd.DataFrame(values, fh.to_absolute_index(self.cutoff), self._rows.columns)

    def _predict_interval(
        self, fh: ForecastingHorizon, X: pd.DataFrame | None, coverage: list[float]
    ) -> pd.DataFrame:
        levels = [100 * part for part in coverage]
        forecast = self._forecast(fh, X, [level for level in levels if level > _LEAST_LEVEL])
        bounds = [
            self._read(forecast, fh, side, level)
            if level > _LEAST_LEVEL
            else self._read(forecast, fh, "mean")
            for level in levels
            for side in ("lower", "upper")
        ]
        return pd.DataFrame(
            np.stack(bounds, axis=2).reshape(len(fh), -1),
            fh.to_absolute_index(self.cutoff),
            self._get_columns(method="predict_interval", coverage=coverage),
        )

    def _forecast(
        self, fh: ForecastingHorizon, X: pd.DataFrame | None, levels: list[float]
    ) -> Forecast:
        horizon = int(max(fh.to_relative(self.cutoff).to_numpy()))
        ahead = self._predictors_with(X)
        if ahead is not None:
            ahead = _labelled(ahead[ahead.index > self._rows.index[-1]], self._rows)
        return self.fit_.forecast(
            horizon, levels, predictors=None if ahead is None or ahead.empty else ahead
        )

    def _read(
        self, forecast: Forecast, fh: ForecastingHorizon, side: str, level: float | None = None
    ) -> Floats:
        """Rows are found by label, since a forecast of business days skips holidays."""
        wanted = _labelled(pd.DataFrame(index=fh.to_absolute_index(self.cutoff)), self._rows).index
        return self._units.read(forecast, side, level).reindex(wanted).to_numpy(float)

    def _predictors_with(self, X: pd.DataFrame | None) -> pd.DataFrame | None:
        known = self._predictors
        if X is not None and known is None:
            raise InputError(
                "The forecaster was fitted without X. Give X to fit too, or to neither."
            )
        return known if X is None or known is None else _overlaid(known, X)


def _labelled(frame: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    """To sktime, integers count steps; spherecast would read some, such as 200101, as dates."""
    if not pd.api.types.is_integer_dtype(frame.index):
        return frame
    return frame.set_axis(pd.Index(frame.index - rows.index[0]).rename(None))


def _overlaid(old: pd.DataFrame, new: pd.DataFrame) -> pd.DataFrame:
    """The rows of both, and those of `new` where they share a label."""
    if set(new.columns) != set(old.columns):
        raise InputError(
            f"The columns are {list(new.columns)}, and those that were fitted are "
            f"{list(old.columns)}. Give the same ones, or fit again."
        )
    return pd.concat([old[~old.index.isin(new.index)], new[old.columns]]).sort_index()


def _same_past(before: pd.DataFrame | None, after: pd.DataFrame, rows: pd.DataFrame) -> bool:
    end = rows.index[-1]
    return before is not None and before.loc[:end].equals(after.loc[:end])


def _copy(frame: pd.DataFrame | None) -> pd.DataFrame | None:
    return None if frame is None else frame.copy()
