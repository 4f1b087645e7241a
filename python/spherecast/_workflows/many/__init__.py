"""Forecasting every series of a long table."""
