"""The models: immutable settings that `fit` turns into a `Fit`."""

from spherecast._models.auto import Auto, forecast
from spherecast._models.base import Model
from spherecast._models.sar import DSAR, SAR
from spherecast._models.seasonal_naive import SeasonalNaive
from spherecast._models.tpsar import TPSAR

MODELS: dict[str, type[Model]] = {
    model.__name__: model for model in (Auto, TPSAR, SAR, DSAR, SeasonalNaive)
}

__all__ = ["DSAR", "MODELS", "SAR", "TPSAR", "Auto", "Model", "SeasonalNaive", "forecast"]
