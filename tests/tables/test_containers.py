import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_array_equal

import spherecast as sc

MODEL = sc.SAR(1)


def test_a_frame_keeps_its_labels_and_gets_future_dates(energy):
    energy = energy.rename_axis(columns="source")
    fit = MODEL.fit(energy)
    pd.testing.assert_index_equal(fit.decomposition.trend.index, energy.index)
    mean = fit.forecast(2).mean
    pd.testing.assert_index_equal(mean.columns, energy.columns)
    assert list(mean.index) == list(pd.to_datetime(["2019-01-01", "2019-02-01"]))
    assert_array_equal(mean, MODEL.fit(energy.to_numpy()).forecast(2).mean)


@pytest.mark.parametrize("change", [lambda f: f[::-1], lambda f: f.reset_index()])
def test_dates_may_be_newest_first_or_in_a_column(energy, change):
    expected = MODEL.fit(energy).forecast(2).mean
    pd.testing.assert_frame_equal(
        MODEL.fit(change(energy)).forecast(2).mean, expected, check_freq=False
    )


def test_a_column_of_years_is_not_a_share(energy):
    annual = energy.groupby(energy.index.year.rename("year")).sum().reset_index()
    mean = MODEL.fit(annual).forecast(1).mean
    assert (list(mean.index), list(mean.columns)) == ([2019], list(energy.columns))


def test_a_series_gives_series_and_a_vector_vectors():
    wind = pd.Series(
        np.arange(10.0) % 3, pd.period_range("2020Q1", periods=10, freq="Q"), name="dir"
    )
    mean = MODEL.fit(wind, "angle").forecast(2).mean
    assert (mean.name, str(mean.index[0])) == ("dir", "2022Q3")
    assert MODEL.fit(wind.to_numpy(), "angle").forecast(2).mean.shape == (2,)
    assert MODEL.fit(pl.Series("dir", wind), "angle").forecast(2).mean.name == "dir"


def test_columns_with_levels_are_kept(energy):
    energy.columns = pd.MultiIndex.from_product([list("abc"), [1, 2, 3]], names=["x", "y"])
    pd.testing.assert_index_equal(MODEL.fit(energy).forecast(1).mean.columns, energy.columns)


@pytest.mark.parametrize("dtype", [pl.Date, pl.Datetime("us"), pl.Datetime("ms", "Asia/Tokyo")])
def test_polars_in_gives_polars_out(energy, dtype):
    frame = pl.from_pandas(energy.reset_index()).with_columns(pl.col("date").cast(dtype))
    mean = MODEL.fit(frame).forecast(3).mean
    assert mean.schema == frame.schema
    assert [(day.year, day.month) for day in mean["date"]] == [(2019, 1), (2019, 2), (2019, 3)]
    assert_array_equal(mean.drop("date").to_numpy(), MODEL.fit(energy).forecast(3).mean)
    assert sc.decompose(frame).trend["date"].equals(frame["date"])
    assert sc.decompose(frame.drop("date")).trend.shape == (348, 9)
    assert sc.backtest(MODEL, frame, origins=1)["date"].equals(frame["date"][-12:])


def test_changing_a_returned_frame_changes_no_result(energy):
    forecast = MODEL.fit(energy).forecast(2, 80)
    for get in (lambda: forecast.mean, lambda: forecast.lower[80]):
        frame = get()
        frame.iloc[0, 0] = -1
        frame.index.name = "changed"
        assert (get().iloc[0, 0] > 0, get().index.name) == (True, "date")
