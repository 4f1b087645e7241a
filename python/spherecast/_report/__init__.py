"""One self-contained HTML page about a fit."""

from spherecast._report.page import render_report

__all__ = ["render_report"]
