"""spherecast's models as an sktime forecaster. This needs the extra ``sktime``."""

from importlib.util import find_spec

if find_spec("sktime") is None:
    raise ModuleNotFoundError(
        "spherecast.sktime needs sktime. Install it with: pip install sktime", name="sktime"
    )

from spherecast.sktime._forecaster import SphereForecaster

__all__ = ["SphereForecaster"]
