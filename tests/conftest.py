import io
import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import settings

import spherecast as sc
from validation import real_series

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared_data():
    """The folder of real series and downloads, which the project may not ship."""
    return real_series.data_folder() or pytest.skip(real_series.ABSENT)


@pytest.fixture
def energy():
    return sc.datasets.us_energy()


@pytest.fixture(scope="session")
def load():
    """Read text, bytes or a path, leaving what was left out to `attrs["notes"]`."""

    def load(content, **options):
        content = content.encode() if isinstance(content, str) else content
        with warnings.catch_warnings(action="ignore", category=sc.SpherecastWarning):
            return sc.read(
                io.BytesIO(content) if isinstance(content, bytes) else content, **options
            )

    return load


@pytest.fixture
def clean():
    """Two and a half years of a monthly mix, as the reader should return it."""
    values = np.random.default_rng(1).uniform([900, 100, 1], [3000, 2000, 50], (30, 3)).round(2)
    dates = pd.date_range("2001-01-01", periods=30, freq="MS", name="date").as_unit("us")
    return pd.DataFrame(values, pd.DatetimeIndex(dates, freq=None), ["coal", "gas", "wind"])
