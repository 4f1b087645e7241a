import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from pandas.testing import assert_frame_equal

import spherecast as sc

QUICK = sc.SAR(order=1)


def many(data, **options):
    return sc.forecast_many(data, 3, **{"id": "region", "time": "date", "model": QUICK} | options)


@pytest.mark.parametrize("model", [None, sc.TPSAR(period=12)])
def test_each_series_is_forecast_as_it_would_be_alone(long, regions, model):
    alone = {
        name: (model or sc.Auto()).fit(series).forecast(3, [80, 95]).to_frame()
        for name, series in regions.items()
    }
    result = many(long, model=model, level=[95, 80])
    assert_frame_equal(result, pd.concat(alone, names=["region"]).reset_index(), check_exact=True)
    assert result.attrs["failures"] == {}


def test_the_layout_of_the_table_does_not_matter(long):
    expected, before = many(long), long.copy()
    shuffled = many(long.sample(frac=1, random_state=0)).set_index(["region", "date"])
    assert_frame_equal(shuffled.sort_index(), expected.set_index(["region", "date"]).sort_index())
    for table in (long, long.set_index("date"), long.set_index(["region", "date"])):
        assert_frame_equal(many(table), expected)
        assert_frame_equal(many(table, time=None), expected)
    assert_frame_equal(long, before)


def test_ids_and_dates_keep_their_types(long):
    table = long.assign(
        region=long["region"].astype("category"), date=long["date"].dt.to_period("M"), plant=7
    )
    result = many(table, id=["plant", "region"])
    assert result.iloc[0, :3].tolist() == [7, "west", pd.Period("1995-01")]
    assert result.dtypes.to_dict() == table.dtypes.to_dict()


def test_without_dates_rows_are_counted(long):
    result = many(long.drop(columns="date"), time=None)
    assert result["row"].tolist()[:6] == [60, 61, 62, 72, 73, 74]
    assert_array_equal(result.iloc[:, 2:], many(long).iloc[:, 2:])


def test_angles_come_back_in_degrees():
    wind = pd.DataFrame({"mast": [1] * 20 + [2] * 20, "from": [350.0] * 20 + [10.0] * 20})
    result = sc.forecast_many(wind, 1, "angle", id="mast", model=sc.SeasonalNaive(1))
    assert result["from"].tolist() == pytest.approx([350, 10])


def test_polars_in_gives_polars_out(long):
    pl = pytest.importorskip("polars")
    table = pl.DataFrame(long.assign(date=long["date"].dt.date).to_dict("list"))
    table = table.cast({"region": pl.Categorical})
    result, expected = many(table), many(long)
    assert result.schema == table.schema
    assert result["region"].to_list() == expected["region"].tolist()
    assert result["date"].to_list() == expected["date"].dt.date.tolist()
    assert_array_equal(result.drop("region", "date").to_numpy(), expected.iloc[:, 2:])


@pytest.mark.parametrize(
    ("column", "cell", "reason"),
    [
        (2, -1.0, "Row 1992-06-01.*negative"),
        (2, np.inf, "Row 1992-06-01"),
        (2, "n/a", "Row 1992-06-01.*'n/a'"),
        (1, pd.NaT, "has no date"),
        (1, pd.Timestamp("1992-01-01"), "repeated"),
    ],
)
def test_a_bad_series_is_named_and_stops_no_other(long, column, cell, reason):
    expected = many(long[long["region"] != "east"])
    if isinstance(cell, str):
        long = long.astype({long.columns[column]: object})
    long.iloc[65, column] = cell
    with pytest.warns(
        sc.SpherecastWarning, match=f"1 of 4 series could not.*\n  'east': .*{reason}"
    ):
        result = many(long)
    assert list(result.attrs["failures"]) == ["east"]
    assert_frame_equal(result, expected, check_exact=True)


def test_notes_are_given_once_by_id(long):
    with pytest.warns(sc.SpherecastWarning, match="'west': 1 of 60 rows is missing") as caught:
        assert len(many(long.drop(index=5))) == 12
    assert [warning.filename for warning in caught] == [__file__]


def test_progress_counts_every_series(long):
    calls = []
    many(long, progress=lambda *call: calls.append(call))
    assert calls == [(1, 4), (2, 4), (3, 4), (4, 4)]


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (None, {"id": "area"}, "no column 'area'. Choose from 'region'"),
        (None, {"time": "region"}, "a different one"),
        (None, {"kind": "shares"}, "The kind"),
        (None, {"model": sc.SAR}, "The model"),
        (None, {"executor": 4}, "The executor"),
        (lambda long: long.to_numpy(), {}, "frame"),
        (lambda long: long[:0], {}, "no values"),
        (lambda long: long.assign(debt=-1.0), {}, "No series.*'west'.*'debt'"),
        (lambda long: long.assign(region=long["region"].shift()), {}, "Row 0 has no 'region'"),
    ],
)
def test_a_bad_call_is_refused(long, change, options, message):
    with pytest.raises(sc.InputError, match=message):
        many(change(long) if change else long, **options)


def test_a_result_past_the_limit_is_refused(crowd):
    with pytest.raises(sc.InputError, match="limit of 500,000,000"):
        sc.forecast_many(crowd, 100_000, level=[50, 80, 90, 95], id="shop")
