"""Typed frames as cells, directly and by way of Parquet."""

from datetime import UTC, date, datetime, timedelta, timezone
from decimal import Decimal

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from numpy.testing import assert_array_equal

from spherecast._files.frame_cells import raw_table_of

MIX = pd.DataFrame({"a": [3.0, 1, 4, 1, 5, 9, 2, 6], "b": [2.0, 7, 1, 8, 2, 8, 1, 8]})
MONTHS = pd.date_range("2020-01-01", periods=8, freq="MS")


def column_of(cells, dtype=None):
    (column,) = raw_table_of(pd.DataFrame({"x": pd.Series(cells, dtype=dtype)})).columns
    return column


@pytest.mark.parametrize(
    "dtype", ["Int8", "UInt64", "Float32", "int64[pyarrow]", "category", object, "Sparse[float]"]
)
def test_numbers_are_floats(dtype):
    cells = column_of([3, None, 7], dtype).cells
    assert cells.dtype == float
    assert_array_equal(cells, [3, np.nan, 7])


@pytest.mark.parametrize("dtype", [object, pd.ArrowDtype(pa.decimal128(5, 2))])
def test_decimals_are_floats(dtype):
    assert_array_equal(column_of([Decimal("1.25"), None], dtype).cells, [1.25, np.nan])


@pytest.mark.parametrize(
    "dtype", [object, "category", "date32[pyarrow]", "date64[pyarrow]", "period[M]", "M8[s]"]
)
def test_dates_are_datetimes(dtype):
    cells = column_of([date(2020, 3, 1), None], dtype).cells
    assert_array_equal(cells, np.array(["2020-03-01", "NaT"], "M8[D]"))


@pytest.mark.parametrize(
    "dtype", [None, object, "category", pd.ArrowDtype(pa.timestamp("us", "Asia/Tokyo"))]
)
def test_a_zone_is_kept(dtype):
    column = column_of([pd.Timestamp("2020-03-01 09:00", tz="Asia/Tokyo"), None], dtype)
    assert_array_equal(column.cells, np.array(["2020-03-01", "NaT"], "M8[D]"))
    assert str(column.zone) == "Asia/Tokyo"


def test_other_cells_are_text():
    times = [datetime(2020, 1, 1, tzinfo=zone) for zone in (UTC, timezone(timedelta(hours=1)))]
    assert list(column_of(times, object).texts) == list(map(str, times))
    assert list(column_of(["x", None, 2, b"y", [1, 2]]).cells) == ["x", "", 2.0, "y", "[1, 2]"]
    assert list(column_of(["x", None], "string[pyarrow]").cells) == ["x", ""]


@pytest.mark.parametrize("dtype", ["Int64", "uint64[pyarrow]", "category", object])
@pytest.mark.parametrize("first", [10**15, 2**53, 2**63 - 2])
def test_long_integers_stay_apart(dtype, first):
    cells = pd.Series([first, first + 1, None], dtype="Int64").astype(dtype)
    assert list(column_of(cells).texts) == [str(first), str(first + 1), ""]


def test_true_and_false_are_amounts_only_where_nothing_else_is():
    chosen = pd.get_dummies(["a", "b", "a"])
    assert_array_equal(raw_table_of(chosen).columns[0].cells, [1.0, 0.0, 1.0])
    assert list(raw_table_of(chosen.assign(c=2)).columns[0].cells) == ["True", "False", "True"]


def test_a_place_in_a_frame_is_its_label():
    raw = raw_table_of(MIX.set_axis(MONTHS))
    assert raw.names == ["index", "a", "b"]
    assert raw.take(MONTHS.month > 2).row_name(0) == "row 2020-03-01"


@pytest.mark.filterwarnings("ignore:Left out")
@pytest.mark.parametrize("name", [None, "sample"])
@pytest.mark.parametrize("index", [[0, 2, 3, 7, 11, 12, 40, 41], [5, 1, 7, 3, 0, 2, 6, 4]])
def test_a_leftover_index_is_no_share(load, index, name):
    frame = load(MIX.assign(date=MONTHS).set_axis(pd.Index(index, name=name)).to_parquet())
    assert_array_equal(frame, MIX)
    assert list(frame.index) == list(MONTHS)


def test_a_leftover_index_in_a_file_that_another_program_copied(load, tmp_path):
    table = pa.Table.from_pandas(MIX.iloc[[0, 1, 3, 4, 7]]).replace_schema_metadata()
    pq.write_table(table, tmp_path / "copy")
    assert list(load(tmp_path / "copy")) == ["a", "b"]


@pytest.mark.parametrize("name", ["year", None])
def test_a_range_of_years_is_the_time(load, name):
    frame = load(MIX.set_axis(pd.RangeIndex(2001, 2009, name=name)).to_parquet())
    assert list(frame.index.year) == list(range(2001, 2009))
    assert_array_equal(frame, MIX)


@pytest.mark.parametrize("dtype", ["date32[pyarrow]", "timestamp[ms][pyarrow]"])
def test_arrow_dates_in_parquet(load, dtype):
    frame = load(MIX.assign(date=pd.Series(MONTHS).astype(dtype)).to_parquet())
    assert list(frame.index) == list(MONTHS)


@pytest.mark.parametrize("first", [10**15, 2**62])
def test_long_ids_in_parquet(load, first):
    table = pd.concat([MIX.assign(date=MONTHS, shop=first + n) for n in (0, 1)])
    assert set(load(table.to_parquet(), id="shop")["shop"]) == {str(first), str(first + 1)}
