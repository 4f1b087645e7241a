"""Real files. The expected values were read from them by eye, or by pandas given the layout."""

import numpy as np
import pandas as pd
import pytest

from spherecast import InputError
from spherecast._tables.reader import read


def test_clean_series_need_no_flag_and_no_remark(shared_data):
    paths = sorted((shared_data / "series").glob("*.csv"))
    assert paths
    for path in paths:
        frame = read(path)
        expected = pd.read_csv(path, index_col=0, parse_dates=True).astype(float)
        assert list(frame.index) == list(expected.index)
        assert list(frame) == list(expected)
        np.testing.assert_allclose(frame, expected, rtol=1e-15)
        assert len(frame.attrs["notes"]) == 1


@pytest.fixture
def downloads(shared_data):
    return shared_data / "downloads"


def test_eia_wide(load, downloads):
    path = downloads / "us_energy_eia_wide.csv"
    frame = load(path)
    assert list(frame.index) == list(pd.date_range("2001-01", "2025-11", freq="MS"))
    np.testing.assert_array_equal(frame, pd.read_csv(path, index_col=0, na_values="--").T)


def test_eia_monthly(load, downloads):
    path = downloads / "eia_browser_monthly.csv"
    frame = load(path)
    expected = pd.read_csv(path, skiprows=4, index_col=0, na_values="--").iloc[:, 2:]
    expected = expected.dropna(how="all").T
    assert list(frame.index) == list(pd.date_range("2001-01", "2024-06", freq="MS"))
    assert list(frame) == list(expected)
    np.testing.assert_array_equal(frame, expected)


def test_eia_annual_parts_add_up_to_its_total(load, downloads):
    path = downloads / "eia_browser_annual.csv"
    with pytest.raises(InputError, match=r"biomass.*all solar.*subtotals="):
        load(path)
    frame = load(path, subtotals="parts", exclude="*small-scale*")
    total = pd.read_csv(path, skiprows=4, index_col=0).iloc[2, 2:].astype(float)
    assert list(frame.index.year) == list(range(2001, 2026))
    np.testing.assert_allclose(frame.sum(axis=1), total, atol=7)


def test_smard(load, downloads):
    path = downloads / "smard_hamborn_hourly.csv"
    hours = pd.date_range("2023-01-01", "2023-06-30 23:00", freq="h", tz="Europe/Berlin")
    assert list(load(path).index) == list(hours.tz_localize(None))
    frame = load(path, timezone="Europe/Berlin")
    assert list(frame.index) == list(hours)
    np.testing.assert_array_equal(frame, pd.read_csv(path, sep=";", na_values="-").iloc[:, 4:])


def test_cdc(load, downloads):
    path = downloads / "cdc_fluview_public_health_labs.csv"
    frame = load(path)
    assert list(frame.index) == list(pd.date_range("2015-10-04", periods=155, freq="7D"))
    np.testing.assert_array_equal(frame, pd.read_csv(path).iloc[:, 5:])


def test_statcan_parts_add_up_to_its_total(load, downloads):
    path = downloads / "statcan_2510001501-eng.csv"
    with pytest.raises(InputError, match=r"several series.*where=..Geography.: .Canada"):
        load(path)
    where = {"Geography": "Canada", "Class of electricity producer": "Total all classes*"}
    with pytest.raises(InputError, match="subtotals="):
        load(path, where=where)
    total = pd.read_csv(path, skiprows=10, nrows=5, header=None, thousands=",")[3]
    for subtotals, width in (("parts", 8), ("totals", 7)):
        frame = load(path, where=where, subtotals=subtotals)
        assert list(frame.index) == list(pd.date_range("2021-04", periods=5, freq="MS"))
        assert frame.shape[1] == width
        np.testing.assert_allclose(frame.sum(axis=1), total, atol=4)
