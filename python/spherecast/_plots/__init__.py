"""Pictures of results. Importing this needs matplotlib."""

from importlib.util import find_spec

if find_spec("matplotlib") is None:
    raise ImportError("Plots need matplotlib, the 'plot' extra: pip install matplotlib")

from spherecast._plots.assessment import plot_diagnostics, plot_errors
from spherecast._plots.decomposition import plot_decomposition, plot_period
from spherecast._plots.forecast import plot_forecast

__all__ = ["plot_decomposition", "plot_diagnostics", "plot_errors", "plot_forecast", "plot_period"]
