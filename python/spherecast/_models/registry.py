"""The models by name, for saved files and the command line."""

from spherecast._models.auto import Auto
from spherecast._models.base import Model
from spherecast._models.sar import DSAR, SAR
from spherecast._models.seasonal_naive import SeasonalNaive
from spherecast._models.tpsar import TPSAR

MODELS: dict[str, type[Model]] = {
    model.__name__: model for model in (Auto, TPSAR, SAR, DSAR, SeasonalNaive)
}
