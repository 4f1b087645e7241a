"""The paper's two real series."""

from dataclasses import dataclass

import pandas as pd

import spherecast as sc
from validation import real_series
from validation.paper.studies import compare


@dataclass(frozen=True)
class Application:
    name: str
    published_period: int
    parts: sc.Decomposition
    leftover: sc.Decomposition  # Of the residuals.
    errors: pd.DataFrame  # A column for each model, by the number of steps.


def run_applications(networks: bool, retune: bool) -> list[Application]:
    found = []
    for name, amounts, kind, period, max_period in [
        ("electricity", real_series.electricity(), "composition", 12, 40),
        ("Citi Bike", real_series.citibike(), "density", 7, 25),
    ]:
        options = {"period": "ic", "max_period": max_period}
        parts = sc.decompose(amounts, kind, bandwidth="cv", **options)
        leftover = sc.decompose(parts.on_sphere().resid, bandwidth=parts.bandwidth, **options)
        errors = compare(real_series.root_shares(amounts), period, retune, 0 if networks else None)
        by_model = errors.pivot(index="steps", columns="model", values="error")
        found.append(Application(name, period, parts, leftover, by_model))
    return found


def weekdays_and_weekends(days: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    weekend = days.index.day_of_week >= 5
    return days[~weekend], days[weekend]
