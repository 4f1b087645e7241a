"""Pictures of frames and numbers. Importing this needs matplotlib."""

from importlib.util import find_spec

if find_spec("matplotlib") is None:
    raise ImportError("Plots need matplotlib, the 'plot' extra: pip install matplotlib")
