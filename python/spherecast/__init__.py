"""Decompose and forecast time series of shares, distributions and directions.

Each row becomes a point on a sphere and is modelled there, so forecast shares stay shares and
angles stay angles. Results come back in the units, labels and container that were given.

- `forecast` and `decompose` do the usual job in one call, and `read` opens a file for them.
- `Auto`, `TPSAR`, `SAR`, `DSAR` and `SeasonalNaive` are the models. `backtest` compares them, and
  `forecast_many` runs one on many series.
- `frechet_mean`, `local_frechet`, `global_frechet` and `sphere` work on unit vectors. `rcompat` has
  the spherical functions of R's frechet.

Every example in this package takes ``sc``, ``np`` and ``pd`` to be spherecast, NumPy and pandas.

Examples
--------
>>> import spherecast as sc
>>> energy = sc.datasets.us_energy()
>>> sc.decompose(energy).period
12
>>> sc.forecast(energy, 24).mean.shape
(24, 9)
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from spherecast._base.errors import ConvergenceError, InputError, SpherecastWarning

if TYPE_CHECKING:
    from spherecast import datasets, rcompat, sphere
    from spherecast._base.threads import get_threads, set_threads
    from spherecast._core import __version__
    from spherecast._models.auto import Auto, forecast
    from spherecast._models.decompose import decompose
    from spherecast._models.loading import load
    from spherecast._models.regression import (
        MeanSolution,
        frechet_mean,
        global_frechet,
        local_frechet,
        solve_frechet_mean,
    )
    from spherecast._models.sar import DSAR, SAR
    from spherecast._models.seasonal_naive import SeasonalNaive
    from spherecast._models.simulation import Simulation, simulate
    from spherecast._models.tpsar import TPSAR
    from spherecast._results.amounts import Amounts
    from spherecast._results.decomposition import Decomposition
    from spherecast._results.diagnostics import Diagnostics
    from spherecast._results.fit import Fit
    from spherecast._results.forecast import Forecast
    from spherecast._tables.profiles import profiles
    from spherecast._tables.reader import read
    from spherecast._workflows.backtest import backtest, plot_backtest
    from spherecast._workflows.many.forecast import forecast_many

__all__ = [
    "DSAR",
    "SAR",
    "TPSAR",
    "Amounts",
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
    "_base.threads": ("get_threads", "set_threads"),
    "_core": ("__version__",),
    "_models.auto": ("Auto", "forecast"),
    "_models.decompose": ("decompose",),
    "_models.loading": ("load",),
    "_models.regression": (
        "MeanSolution",
        "frechet_mean",
        "global_frechet",
        "local_frechet",
        "solve_frechet_mean",
    ),
    "_models.sar": ("DSAR", "SAR"),
    "_models.seasonal_naive": ("SeasonalNaive",),
    "_models.simulation": ("Simulation", "simulate"),
    "_models.tpsar": ("TPSAR",),
    "_results.amounts": ("Amounts",),
    "_results.decomposition": ("Decomposition",),
    "_results.diagnostics": ("Diagnostics",),
    "_results.fit": ("Fit",),
    "_results.forecast": ("Forecast",),
    "_tables.profiles": ("profiles",),
    "_tables.reader": ("read",),
    "_workflows.backtest": ("backtest", "plot_backtest"),
    "_workflows.many.forecast": ("forecast_many",),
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
