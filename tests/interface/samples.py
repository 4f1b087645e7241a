"""Small inputs on which every release can be asked for its results."""

from contextlib import chdir, contextmanager
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

import spherecast as sc


def mix():
    return sc.datasets.us_energy().iloc[-96:, :3].set_axis(["a", "b", "c"], axis=1)


def regions():
    return pd.concat(mix().reset_index().assign(region=name) for name in ("north", "south"))


def meter():
    times = pd.date_range("2020-01-01", periods=72, freq="h", name="time")
    return pd.Series(1.0 + np.arange(72) % 5, times, name="load")


def events():
    return pd.Series(pd.date_range("2020-01-01", "2020-01-04", freq="7min"), name="time")


@contextmanager
def files():
    """Work in a new folder that holds each sample as a CSV file."""
    with TemporaryDirectory() as folder, chdir(folder):
        mix().to_csv("mix.csv")
        mix().to_csv("undated.csv", index=False)
        regions().to_csv("regions.csv", index=False)
        meter().to_csv("meter.csv")
        events().to_csv("events.csv", index=False)
        yield
