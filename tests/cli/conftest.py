import pytest


@pytest.fixture
def mix(energy, tmp_path):
    """Six years of four sources, also saved as mix.csv."""
    frame = energy.iloc[-72:, :4]
    frame.to_csv(tmp_path / "mix.csv")
    return frame
