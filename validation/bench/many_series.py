"""A long table and its forecasts. As a program it times them, under any version of spherecast."""

import sys
import time

import numpy as np
import pandas as pd

import spherecast as sc

PARTS = list("abcdefg")
MONTHS = pd.date_range("2015-01", periods=120, freq="MS", name="date")


def long_table(count: int) -> pd.DataFrame:
    shares = np.vstack([sc.simulate(seed=seed).observed ** 2 for seed in range(count)])
    return pd.DataFrame(shares, columns=PARTS).assign(
        id=np.repeat(np.arange(count), len(MONTHS)), date=np.tile(MONTHS, count)
    )


def forecasts(table: pd.DataFrame) -> np.ndarray:
    return sc.forecast_many(table, 12, id="id", time="date")[PARTS].to_numpy()


def main(count: str, path: str) -> None:
    """Print the seconds that `count` series take on two threads, and save their forecasts."""
    sc.set_threads(2)
    table = long_table(int(count))
    forecasts(table[: 2 * len(MONTHS)])
    start = time.perf_counter()
    shares = forecasts(table)
    print(time.perf_counter() - start)
    np.save(path, shares)


if __name__ == "__main__":
    main(*sys.argv[1:])
