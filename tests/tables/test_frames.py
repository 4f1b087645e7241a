"""A frame takes the same road as its file."""

import io

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_allclose

import spherecast as sc

pytestmark = pytest.mark.filterwarnings("ignore::spherecast.SpherecastWarning")
MODEL = sc.SAR(1)


@pytest.fixture
def mix(energy):
    return energy.iloc[-60:, :4].rename_axis("date")


def dated(mix, spelling, name="date"):
    return mix.set_axis(mix.index.strftime(spelling).rename(name)).reset_index()


def long(mix):
    return mix.rename_axis("ds").reset_index().melt("ds", var_name="unique_id", value_name="y")


LAYOUTS = {
    "total": lambda f: dated(f.assign(Total=f.sum(axis=1)), "%Y-%m-%d"),
    "newest first": lambda f: dated(f, "%b %Y")[::-1],
    "numbers": lambda f: dated(f, "%Y%m", "stamp")[::-1],
    "dates last": lambda f: dated(f, "%d.%m.%Y", "Stichtag").iloc[:, ::-1].iloc[:, [3, 2, 1, 0, 4]],
    "year and month": lambda f: f.assign(year=f.index.year, month=f.index.month),
    "remarks": lambda f: dated(f, "%Y-%m").assign(source="survey"),
    "last row a total": lambda f: pd.concat(
        [dated(f, "%Y-%m"), f.sum().to_frame().T.assign(date="Total")]
    ),
    "rows to come": lambda f: dated(f.reindex(f.index.union(f.index.shift(2, "MS"))), "%Y-%m"),
    "long": lambda f: long(f)[["unique_id", "ds", "y"]],
    "across": lambda f: f.set_axis(f.index.strftime("%Y-%m")).T.rename_axis("fuel").reset_index(),
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("reader", [pd.read_csv, pl.read_csv, lambda f: pa.table(pd.read_csv(f))])
def test_any_layout_gives_the_clean_tables_forecast(mix, layout, reader):
    text = LAYOUTS[layout](mix).to_csv(index=False)
    mean = MODEL.fit(reader(io.BytesIO(text.encode()))).forecast(3).mean
    assert list(mean.columns)[-4:] == list(mix)
    assert len(mean.columns) == 4 + isinstance(mean, pl.DataFrame)
    assert_allclose(mean[list(mix)].to_numpy(), MODEL.fit(mix).forecast(3).mean, rtol=1e-9)


def test_a_series_by_date_and_part(mix):
    assert_allclose(MODEL.fit(mix.stack()).forecast(3).mean, MODEL.fit(mix).forecast(3).mean)


def test_own_labels_stay(mix):
    table = mix.to_period().set_axis(pd.MultiIndex.from_product([["x", "y"], [1, 2]]), axis=1)
    table["all", 0] = table.sum(axis=1)
    mean = MODEL.fit(table).forecast(1).mean
    assert mean.columns.equals(table.columns[:4])
    assert mean.index[0] == table.index[-1] + 1
    assert (
        MODEL.fit(table, exclude=("x", 2)).forecast(1).mean.columns.equals(table.columns[[0, 2, 3]])
    )


@pytest.mark.parametrize("layout", ["total", "long", "year and month", "remarks"])
@pytest.mark.parametrize("new", [1, 5])
def test_new_rows_are_read_as_the_fitted_ones_were(mix, layout, new, tmp_path):
    def table(rows):
        return LAYOUTS[layout](rows).reset_index(drop=True)

    MODEL.fit(table(mix[:-new]), negative="zero").save(tmp_path / "fit")
    mix.iloc[-1, 0] = -0.01
    updated = sc.load(tmp_path / "fit").update(table(mix[-new:]))
    expected = MODEL.fit(mix[:-new]).update(mix[-new:].clip(lower=0))
    assert_allclose(updated.forecast(2).mean, expected.forecast(2).mean)


def test_the_kind_that_was_read_reaches_the_model(load):
    wind = load("wind\n" + "N\nE\nSW\n" * 10)
    assert_allclose(sc.SeasonalNaive(3).fit(wind).forecast(3).mean.wind, [0, 90, 225], atol=1e-9)


def test_rows_with_a_single_one_are_shares():
    winners = np.eye(3)[np.random.default_rng(0).choice(3, 200, p=[0.6, 0.3, 0.1])]
    assert_allclose(sc.forecast(winners, 2).mean.sum(axis=1), 1)
    assert_allclose(sc.forecast(pd.DataFrame(winners > 0, columns=[*"abc"]), 2).mean.sum(axis=1), 1)


def test_wide_integers(mix):
    table = pl.DataFrame(mix.round().reset_index(drop=True).to_dict("list")).cast(pl.Int128)
    assert_allclose(MODEL.fit(table).forecast(1).mean, MODEL.fit(mix.round()).forecast(1).mean)


def test_arrays_take_keywords_and_keep_every_column(mix):
    values = mix.assign(total=mix.sum(axis=1)).to_numpy(copy=True)
    values[0, 0] = -1
    assert MODEL.fit(values, negative="zero").forecast(1).mean.shape == (1, 5)
    with pytest.raises(TypeError, match="'colums'"):
        MODEL.fit(values, colums=[0, 1])


def test_backtest_reads_a_frame_too(mix):
    scores = sc.backtest(MODEL, long(mix), 2, exclude=mix.columns[0])
    assert_allclose(scores.error, sc.backtest(MODEL, mix.iloc[:, 1:], 2).error)


@pytest.mark.parametrize(
    "index",
    [
        lambda dates: dates,
        lambda dates: dates.to_period(),
        lambda dates: dates.tz_localize("dateutil/Europe/Berlin"),
        lambda dates: dates.strftime("%Y-%m"),
        lambda dates: pd.Index(dates.date),
        lambda dates: pd.Index(dates.strftime("%Y%m").astype(int)),
        lambda dates: pd.Index(dates.year + (dates.month - 1) / 12),
        lambda dates: pd.Index(range(1900, 1900 + len(dates))),
    ],
)
@pytest.mark.parametrize("name", [None, "when"])
def test_many_series_equal_one_fit_each(mix, index, name):
    one = mix.assign(Total=mix.sum(axis=1)).set_axis(index(mix.index).rename(name))
    one = one.drop(one.index[50])[::-1]
    many = sc.forecast_many(pd.concat([one.assign(id=1), one.assign(id=2)]), 3, id="id")
    expected = sc.forecast(one, 3).mean
    assert_allclose(many.iloc[3:, 2:], expected)
    assert list(many.iloc[3:, 1]) == list(expected.index)


def test_many_series_have_one_kind(mix, tmp_path):
    unit = np.sqrt(mix.div(mix.sum(axis=1), axis=0))
    tables = {("a", 1): mix, ("b", 2): unit, ("c", 3): -mix}
    table = pd.concat(tables, names=["x", "y"]).reset_index()
    many = sc.forecast_many(table, 1, id=["x", "y"], model=MODEL)
    assert_allclose(many[list(mix)].sum(axis=1), 1)
    assert "negative" in many.attrs["failures"]["c", 3]
    many.to_parquet(tmp_path / "many.parquet")
    assert list(pd.read_parquet(tmp_path / "many.parquet").attrs["failures"]) == ["c / 3"]
