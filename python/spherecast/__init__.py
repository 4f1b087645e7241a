"""Decompose and forecast time series of shares, distributions and directions."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from spherecast._errors import ConvergenceError, InputError, SpherecastWarning

if TYPE_CHECKING:
    from spherecast import datasets, rcompat, sphere
    from spherecast._backtest import backtest, plot_backtest
    from spherecast._core import __version__
    from spherecast._decomposition import Decomposition, decompose
    from spherecast._diagnostics import Diagnostics
    from spherecast._fit import Fit
    from spherecast._forecast import Forecast
    from spherecast._many import forecast_many
    from spherecast._models import DSAR, SAR, TPSAR, Auto, SeasonalNaive, forecast
    from spherecast._profiles import profiles
    from spherecast._reading import read
    from spherecast._regression import (
        MeanSolution,
        frechet_mean,
        global_frechet,
        local_frechet,
        solve_frechet_mean,
    )
    from spherecast._runtime import get_threads, set_threads
    from spherecast._simulation import Simulation, simulate
    from spherecast._storage import load

__all__ = [
    "DSAR",
    "SAR",
    "TPSAR",
    "Auto",
    "ConvergenceError",
    "Decomposition",
    "Diagnostics",
    "Fit",
    "Forecast",
    "InputError",
    "MeanSolution",
    "SeasonalNaive",
    "Simulation",
    "SpherecastWarning",
    "__version__",
    "backtest",
    "datasets",
    "decompose",
    "forecast",
    "forecast_many",
    "frechet_mean",
    "get_threads",
    "global_frechet",
    "load",
    "local_frechet",
    "plot_backtest",
    "profiles",
    "rcompat",
    "read",
    "set_threads",
    "simulate",
    "solve_frechet_mean",
    "sphere",
]

# Each name loads on first use, so that a program pays for pandas only if it needs it.
_SUBMODULES = ("datasets", "rcompat", "sphere")
_HOMES = {
    "_backtest": ("backtest", "plot_backtest"),
    "_core": ("__version__",),
    "_decomposition": ("Decomposition", "decompose"),
    "_diagnostics": ("Diagnostics",),
    "_fit": ("Fit",),
    "_forecast": ("Forecast",),
    "_many": ("forecast_many",),
    "_models": ("Auto", "DSAR", "SAR", "SeasonalNaive", "TPSAR", "forecast"),
    "_profiles": ("profiles",),
    "_reading": ("read",),
    "_regression": (
        "MeanSolution",
        "frechet_mean",
        "global_frechet",
        "local_frechet",
        "solve_frechet_mean",
    ),
    "_runtime": ("get_threads", "set_threads"),
    "_simulation": ("Simulation", "simulate"),
    "_storage": ("load",),
}


def _load(name: str) -> Any:
    if name in _SUBMODULES:
        return import_module(f"{__name__}.{name}")
    for home, names in _HOMES.items():
        if name in names:
            globals()[name] = getattr(import_module(f"{__name__}.{home}"), name)
            return globals()[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


if not TYPE_CHECKING:  # A type checker would take any misspelt name for a lazy one.
    __getattr__ = _load


def __dir__() -> list[str]:
    return list(__all__)
