import io
from typing import NamedTuple

import pandas as pd
import pytest

from spherecast._cli import main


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


@pytest.fixture
def mix(energy, tmp_path):
    """Six years of four sources, also saved as mix.csv."""
    frame = energy.iloc[-72:, :4]
    frame.to_csv(tmp_path / "mix.csv")
    return frame
