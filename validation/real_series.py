"""The real series that validation uses. All but the bundled one are found by SPHERECAST_DATA."""

import os
from pathlib import Path

import numpy as np
import pandas as pd

import spherecast as sc

KINDS = {
    "us_energy": "composition",
    "us_electricity": "composition",
    "citibike_2019": "density",
    "aus_retail_victoria": "composition",
    "us_unemployed_industry": "composition",
    "aus_arrivals": "composition",
    "us_flu_types": "composition",
    "us_employment_sa": "composition",
    "bikeshare_hourly": "density",
    "wind_seattle_daily": "angle",
    "aus_pbs_scripts": "composition",
    "world_co2_by_fuel_annual": "composition",
    "nyc_taxi_halfhourly": "density",
    "wind_london_hourly": "angle",
    "earth_pole_sphere": "latlon",
}

ABSENT = "SPHERECAST_DATA does not name the folder that holds series/ (see docs/validation.md)"


def data_folder() -> Path | None:
    """The folder that holds series/, or None."""
    folder = os.environ.get("SPHERECAST_DATA")
    return Path(folder) if folder and Path(folder, "series").is_dir() else None


def load(name: str) -> pd.DataFrame:
    if name == "us_energy":
        return sc.datasets.us_energy()
    folder = data_folder()
    if folder is None:
        raise FileNotFoundError(f"{name} is absent: {ABSENT}")
    return pd.read_csv(folder / "series" / f"{name}.csv", index_col="date", parse_dates=True)


def electricity() -> pd.DataFrame:
    """The paper's first application: 276 months of US electricity generation."""
    return load("us_electricity").iloc[:276]


def citibike() -> pd.DataFrame:
    """The paper's second application: 214 days of Citi Bike trips by half hour."""
    return load("citibike_2019")


def root_shares(amounts: pd.DataFrame) -> np.ndarray:
    """Amounts as unit vectors, independently of the package."""
    values = amounts.to_numpy(float)
    return np.ascontiguousarray(np.sqrt(values / values.sum(axis=1, keepdims=True)))
