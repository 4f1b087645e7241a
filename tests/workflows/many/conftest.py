import pandas as pd
import pytest

import spherecast as sc


@pytest.fixture(scope="session")
def regions():
    """Series that differ in their values, and some in their dates."""
    energy = sc.datasets.us_energy().iloc[:, :4].rename_axis("date")
    spans = {"west": (0, 60), "east": (24, 96), "north": (100, 160), "south": (0, 60)}
    return {
        name: energy.iloc[start:stop] * [1, 1 + number, 1, 2]
        for number, (name, (start, stop)) in enumerate(spans.items())
    }


@pytest.fixture
def long(regions):
    return pd.concat(regions, names=["region"]).reset_index()


@pytest.fixture
def crowd(regions):
    """Enough series for a batch to hold several."""
    west = regions["west"].iloc[:30]
    return pd.concat({n: west + n for n in range(130)}, names=["shop"]).reset_index()
