import io
import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import pytest
from hypothesis import settings

import spherecast as sc
from spherecast._cli import main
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


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def table(self):
        assert self.status == 0, self.err
        return pd.read_csv(io.StringIO(self.out), index_col=0)

    @property
    def refusal(self):
        """The message of a run that failed as it should: one line, and no result."""
        assert (self.status, self.out) == (2, "")
        (line,) = self.err.splitlines()
        return line.removeprefix("spherecast: error: ")


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Run the command line in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*words):
        status = main([str(word) for word in words])
        return Ran(status, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def cases():
    """The folder of small made-up inputs in the layouts of real downloads."""
    return Path(__file__).parent / "cases" / "inputs"
