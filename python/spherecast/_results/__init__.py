"""Decompositions, fits, forecasts and diagnostics."""
