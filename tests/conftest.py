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
