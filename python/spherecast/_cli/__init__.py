"""The ``spherecast`` command."""

from spherecast._cli.program import main

__all__ = ["main"]
