"""Example data."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["us_energy"]


def us_energy() -> pd.DataFrame:
    """US primary energy consumption by source, monthly from 1990 to 2018, in trillion Btu.

    From table 1.3 of the US Energy Information Administration's Monthly Energy Review, which is in
    the public domain.

    Returns
    -------
    DataFrame, shape (348, 9)
        A new copy, with a column for each source and a row for each month, dated by its first day.

    Examples
    --------
    Coal's percentage of the total, in the first year and the last:

    >>> yearly = sc.datasets.us_energy().resample("YS").sum()
    >>> (100 * yearly["coal"] / yearly.sum(axis=1)).iloc[[0, -1]].round().tolist()
    [23.0, 13.0]
    """
    from importlib.resources import files

    import pandas as pd

    with files(__name__).joinpath("us_energy.csv").open("rb") as stream:
        return pd.read_csv(stream, index_col="date", parse_dates=True).asfreq("MS")
