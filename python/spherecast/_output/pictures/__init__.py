"""Pictures of frames and numbers. Importing this needs matplotlib.

Sizes, and the limits on how much is drawn, are matters of taste. None changes a result.
"""

from importlib.util import find_spec

if find_spec("matplotlib") is None:
    raise ImportError("Plots need matplotlib, the 'plot' extra: pip install matplotlib")
