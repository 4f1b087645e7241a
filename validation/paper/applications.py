"""The paper's two real series."""

from dataclasses import dataclass

import pandas as pd

import spherecast as sc
from validation import real_series
from validation.paper.networks import Networks
from validation.paper.studies import compare

# The amounts, their kind, the published period, and the largest period tried.
SERIES = {
    "electricity": (real_series.electricity, "composition", 12, 40),
    "Citi Bike": (real_series.citibike, "density", 7, 25),
}


@dataclass(frozen=True)
class Application:
    name: str
    published_period: int
    parts: sc.Decomposition
    leftover: sc.Decomposition  # Of the residuals.
    errors: pd.DataFrame  # A column for each model, by the number of steps.


def forecasting(name: str, retune: bool, networks: Networks) -> pd.DataFrame:
    load, _, period, _ = SERIES[name]
    return compare(real_series.root_shares(load()), period, retune, networks, 0).assign(series=name)


def decomposed(errors: pd.DataFrame) -> list[Application]:
    """Each series, with its rows of the results of `forecasting`."""
    found = []
    for name, (load, kind, period, max_period) in SERIES.items():
        options = {"period": "ic", "max_period": max_period}
        parts = sc.decompose(load(), kind, bandwidth="cv", **options)
        leftover = sc.decompose(parts.on_sphere().resid, bandwidth=parts.bandwidth, **options)
        rows = errors[errors["series"] == name]
        by_model = rows.pivot(index="steps", columns="model", values="error")
        found.append(Application(name, period, parts, leftover, by_model))
    return found


def weekdays_and_weekends(days: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    weekend = days.index.day_of_week >= 5
    return days[~weekend], days[weekend]
