"""Making a saved fit live again."""

import os

from spherecast._models.registry import MODELS
from spherecast._results.fit import Fit, restore
from spherecast._storage.files import open_saved
from spherecast._storage.saved_fit import SavedFit


def load(path: str | os.PathLike[str]) -> Fit:
    """Open a file that `Fit.save` wrote, in this release or an earlier one.

    Parameters
    ----------
    path : str or path-like
        The file. It holds only numbers and text; nothing in it is run.

    Returns
    -------
    Fit
        The same fit, which gives the same forecasts. Nothing is tuned again.

    Raises
    ------
    InputError
        If the file is missing, cut off, altered, or holds anything that only a later release knows.

    Examples
    --------
    Fit once, and add rows as they arrive:

    >>> energy = sc.datasets.us_energy()
    >>> sc.Auto().fit(energy.loc[:"2017"]).save("energy.spherecast")
    >>> fit = sc.load("energy.spherecast").update(energy.loc["2018"])
    >>> print(fit.forecast(1).mean.index[0].date())
    2019-01-01
    """
    return open_saved(path, _rebuild)


def _rebuild(saved: SavedFit) -> Fit:
    if saved.model not in MODELS:
        raise ValueError(f"unknown model {saved.model!r}")
    model = MODELS[saved.model](**saved.settings)
    if saved.tuning["algorithm"] not in range(1, model._NEWEST_ALGORITHM + 1):
        raise ValueError(f"unknown version {saved.tuning['algorithm']} of the algorithm")
    fit = restore(model, saved.observations, saved.tuning)
    if saved.tuning.get("amounts") is not None:
        _ = fit._amounts  # Their plans are checked now, and not on first use.
    return fit
