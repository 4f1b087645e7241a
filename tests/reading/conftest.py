import io
import warnings

import numpy as np
import pandas as pd
import pytest

from spherecast import SpherecastWarning
from spherecast._reading import read


@pytest.fixture(scope="session")
def load():
    """Read text, bytes or a path, leaving what was left out to `attrs["notes"]`."""

    def load(content, **options):
        content = content.encode() if isinstance(content, str) else content
        with warnings.catch_warnings(action="ignore", category=SpherecastWarning):
            return read(io.BytesIO(content) if isinstance(content, bytes) else content, **options)

    return load


@pytest.fixture
def clean():
    """Two and a half years of a monthly mix, as the reader should return it."""
    values = np.random.default_rng(1).uniform([900, 100, 1], [3000, 2000, 50], (30, 3)).round(2)
    dates = pd.date_range("2001-01-01", periods=30, freq="MS", name="date").as_unit("us")
    return pd.DataFrame(values, pd.DatetimeIndex(dates, freq=None), ["coal", "gas", "wind"])
