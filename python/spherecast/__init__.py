"""Decompose and forecast time series of shares, distributions and directions."""

from spherecast._errors import ConvergenceError, InputError, SpherecastWarning

__all__ = ["ConvergenceError", "InputError", "SpherecastWarning"]
