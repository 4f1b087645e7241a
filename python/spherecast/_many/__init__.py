"""Forecasting every series of a long table."""

from spherecast._many.forecast import forecast_many

__all__ = ["forecast_many"]
