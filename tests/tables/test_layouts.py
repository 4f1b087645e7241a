"""Titles, footnotes, long tables, several series and totals."""

import io

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from spherecast import InputError, SpherecastWarning
from spherecast._tables.reader import read

DECORATIONS = {
    "title": lambda head, rows: ["Energy, by source", "", head, *rows],
    "details": lambda head, rows: ["Exported,2024-05-06", "Rows,30", "# version 2", head, *rows],
    "units": lambda head, rows: [head, ",TWh,GWh,MWh", *rows],
    "groups": lambda head, rows: [",Fossil,,Renewable", head, *rows],
    "blanks": lambda head, rows: [head, *rows[:5], "", ",,,", "  ", *rows[5:]],
    "footnotes": lambda head, rows: [head, *rows, "", "1) Provisional", "Source: table 3, 2019"],
    "total": lambda head, rows: [head, *rows, "Total,1,2,3"],
    "annual totals": lambda head, rows: [head, *rows[:12], "2001 Total,1,2,3", *rows[12:]],
    "years among months": lambda head, rows: [head, "2001,1,2,3", "2002,1,2,3", *rows],
    "header again": lambda head, rows: [head, *rows[:9], head, *rows[9:]],
    "newest first": lambda head, rows: [head, *rows[::-1]],
    "twice the same": lambda head, rows: [head, *rows, rows[-1]],
    "trailing commas": lambda head, rows: [f"{line},," for line in (head, *rows)],
    "indented": lambda head, rows: [f",{line}" for line in (head, *rows)],
    "row numbers": lambda head, rows: [f",{head}", *(f"{n},{row}" for n, row in enumerate(rows))],
    "no corner": lambda head, rows: [head.removeprefix("date,"), *rows],
    "remarks": lambda head, rows: [f"{head},status", *(f"{row},final" for row in rows)],
    "rows to come": lambda head, rows: [head, *rows, "2003-07-01,,,", "2003-08-01,,,"],
}


@pytest.fixture
def long(clean):
    return clean.reset_index().melt("date", var_name="fuel")


@pytest.fixture
def regions(clean):
    return pd.concat({"North": clean, "South": 2 * clean}, names=["region"]).reset_index()


@pytest.mark.parametrize("name", DECORATIONS)
def test_what_surrounds_a_table(load, clean, name):
    head, *rows = clean.to_csv().splitlines()
    assert_frame_equal(load("\n".join(DECORATIONS[name](head, rows))), clean)


@pytest.mark.parametrize("before", ["", "A title\n", "Rows,30\n\n"])
@pytest.mark.parametrize("after", ["", "Total,1,2\n", "Source: a survey, 2019\n"])
def test_no_dates(load, clean, before, after):
    text = before + clean.to_csv(index=False) + after
    assert_frame_equal(load(text), clean.reset_index(drop=True))


def test_an_unlabelled_total_row(load, clean):
    text = pd.concat([clean, clean.sum().to_frame().T]).to_csv(index=False)
    assert_frame_equal(load(text), clean.reset_index(drop=True))


@pytest.mark.parametrize("dates", [True, False])
def test_no_header(load, clean, dates):
    np.testing.assert_array_equal(load(clean.to_csv(header=False, index=dates)), clean)


@pytest.mark.parametrize("dates", [True, False])
def test_a_header_of_grid_points(load, clean, dates):
    clean.columns = ["0.5", "1.5", "2.5"]
    assert load(clean.to_csv(index=dates)).to_dict("list") == clean.to_dict("list")


def test_a_step_counter_is_no_share(load, clean):
    frame = load(clean.set_axis(pd.RangeIndex(1, 31, name="t")).to_csv())
    assert list(frame.index) == list(range(1, 31))
    np.testing.assert_array_equal(frame, clean)


def test_repeated_names_take_their_group(load):
    frame = load(",Men,,Women,\nyear,young,old,young,old\n2001,1,2,3,4\n2002,5,6,7,9\n")
    assert list(frame.columns) == ["Men young", "Men old", "Women young", "Women old"]


def test_a_second_table_is_not_appended(load):
    with pytest.raises(InputError, match="Line 4 starts another table"):
        load("year,a,b\n2001,1,2\n2002,3,4\nyear,b,a\n2003,1,2\n2004,3,4\n")


def test_across_with_totals_both_ways(load, clean):
    wide = clean.assign(Total=clean.sum(axis=1)).T
    wide.columns = clean.index.strftime("%b %Y")
    text = "Title\n" + wide.assign(Total=wide.sum(axis=1)).to_csv() + "Source: x\n"
    assert_frame_equal(load(text), clean)


def test_long_tables(load, clean, long):
    coded = long.assign(code=long.fuel.str[0].str.upper(), unit_id=224, decimals=2)
    merged = long.sort_values("date", kind="stable").astype({"date": str})
    merged["date"] = merged.date.mask(merged.date.duplicated(), "")
    for table in (long, long[["value", "fuel", "date"]], coded, merged):
        assert_frame_equal(load(table.to_csv(index=False)), clean)
    assert_frame_equal(load(long.to_csv(index=False), columns="wind,coal"), clean[["wind", "coal"]])


def test_remark_letters_are_no_part_of_the_year(load):
    frame = load("Year,Flag,a,b\n2001,E,1,2\n2002,A,3,5\n2003,E,4,7\n")
    assert list(frame.index.year) == [2001, 2002, 2003]


def test_numbered_categories(load, clean, long):
    text = (
        long.assign(fuel=long.fuel.map({"coal": 7, "gas": 3, "wind": 5}))
        .rename(columns={"value": "amount"})
        .to_csv(index=False)
    )
    for options in ({}, {"category": "fuel"}, {"columns": "amount"}):
        assert_frame_equal(load(text, **options), clean.set_axis(["7", "3", "5"], axis=1))


@pytest.mark.parametrize("melted", [False, True])
def test_several_series(load, clean, regions, melted):
    if melted:
        regions = regions.melt(["region", "date"], var_name="fuel")
        regions["vector"] = "v" + regions.region + regions.fuel
    text = regions.to_csv(index=False)
    with pytest.raises(InputError, match=r"several series.*where=..region.: .North.*id=.region"):
        load(text)
    assert_frame_equal(load(text, where={"region": "South"}), 2 * clean)
    both = load(text, id="region")
    assert_frame_equal(both[both.region == "South"].drop(columns="region"), 2 * clean)


def test_regions_are_not_compass_points(load, clean, regions):
    frame = load(regions[["date", "region", "coal"]].to_csv(index=False))
    assert frame.to_dict("list") == {"North": list(clean.coal), "South": list(2 * clean.coal)}


def test_mixed_units_are_not_one_whole(load, long):
    text = long.assign(unit=np.where(long.fuel == "wind", "%", "GWh")).to_csv(index=False)
    with pytest.raises(InputError, match=r"where=..unit.: .GWh"):
        load(text)


@pytest.mark.parametrize(("how", "value"), [("sum", 8), ("first", 3), ("last", 5)])
def test_repeated_dates(load, how, value):
    text = "year,a,b\n2001,1,2\n2002,3,4\n2002,5,6\n2003,7,9\n"
    with pytest.raises(InputError, match=r"2002-01-01 is repeated.*lines 3 and 4.*repeated="):
        load(text)
    assert load(text, repeated=how).a.tolist() == [1, value, 7]


def test_events_keep_their_repeats(load):
    text = (
        "trip,start,end\nA7,2024-01-01 08:00,2024-01-01 09:00\nB2,2024-01-01 08:00,2024-01-01 "
        "08:10\nC1,2024-01-01 07:00,2024-01-01 08:10\n"
    )
    frame = load(text, events=True)
    assert list(frame.index.hour) == [7, 8, 8]
    assert frame.columns.empty


@pytest.mark.parametrize("name", ["Total", "Insgesamt", "energy"])
def test_a_total_column_is_left_out_aloud(clean, name):
    text = clean.assign(**{name: clean.sum(axis=1).round(2) + 0.01}).to_csv()
    with pytest.warns(SpherecastWarning, match=f"Left out '{name}'"):
        frame = read(io.StringIO(text))
    assert_frame_equal(frame, clean)
    assert any(name in note for note in frame.attrs["notes"])


def test_columns_all_called_total_are_parts(load, clean):
    clean = clean.add_prefix("Total ")
    assert_frame_equal(load(clean.to_csv()), clean)


def test_small_counts_are_not_taken_for_totals(load):
    for seed in range(20):
        counts = pd.DataFrame(np.random.default_rng(seed).poisson([1, 1, 2, 4], (12, 4)))
        assert load(counts.add_prefix("bin ").to_csv(index=False)).shape == (12, 4)


def test_nested_subtotals(load, clean):
    table = clean.assign(solar=clean.wind[::-1].to_numpy(), fossil=clean.coal + clean.gas)
    text = table.assign(everything=table.fossil + table.wind + table.solar).to_csv()
    with pytest.raises(InputError, match=r"'fossil' includes 'coal', 'gas'.*subtotals="):
        load(text)
    assert list(load(text, subtotals="parts")) == ["coal", "gas", "wind", "solar"]
    assert list(load(text, exclude="coal,gas")) == ["wind", "solar", "fossil"]
    assert list(load(text, exclude="gas", subtotals="parts")) == ["coal", "wind", "solar"]
    assert list(load(text, subtotals="totals")) == ["wind", "solar", "fossil"]


def test_unknown_names_list_the_known(load, clean):
    with pytest.raises(InputError, match="no 'oil': the table has 'coal', 'gas'"):
        load(clean.to_csv(), columns=["coal", "oil"])


def test_a_category_in_another_letter_case_is_the_same(load, clean, long):
    long.loc[0, "fuel"] = "COAL."
    assert_frame_equal(load(long.to_csv(index=False)), clean)


def test_codes_and_a_station_s_position_are_no_shares(load, clean):
    assert_frame_equal(load(clean.assign(STATION_ID=433, LAT=47.4, LON=-122.3).to_csv()), clean)


def test_a_block_of_details_under_the_titles(load, clean):
    head, *rows = clean.to_csv().splitlines()
    details = ["Unit,t,t,t", "Start,Jan-2001,Jan-2001,Jan-2001", "Count,30,30,30", "ID,A1,A2,A3"]
    assert_frame_equal(load("\n".join([head.removeprefix("date"), *details, *rows])), clean)


def test_labels_packed_into_one_column(load):
    text = "fuel,geo\\time\t2001\t2002\t2003\n" + "".join(
        f"{fuel},{geo}\t{n} \t: \t{n + 1} p\n"
        for n, (fuel, geo) in enumerate(["cD", "gD", "cF", "gF"])
    )
    np.testing.assert_array_equal(load(text, where={"geo": "F"}), [[2, 3], [np.nan] * 2, [3, 4]])


def test_a_demand_beside_its_supplies_is_left_out(load, clean):
    noise = np.random.default_rng(0).uniform(1.02, 1.04, 30)
    frame = load(clean.assign(demand=clean.sum(axis=1) * noise).to_csv())
    assert "Left out 'demand'" in frame.attrs["notes"][-1]


def test_a_subtotal_rounded_more_coarsely_than_its_parts(load, clean):
    table = clean[:6].assign(fossil=(clean.coal + clean.gas).round())
    with pytest.raises(InputError, match="'fossil' includes 'coal', 'gas'"):
        load(table.to_csv())


def test_a_subtotal_with_an_unlisted_part(load, clean):
    table = clean.set_axis(["hard coal", "brown coal", "wind"], axis=1)
    table["coal"] = 1.1 * (clean.coal + clean.gas)
    assert_frame_equal(load(table.to_csv(), subtotals="totals"), table[["wind", "coal"]])


@pytest.mark.parametrize(
    "names",
    [
        ["Mon", "Tue", "Wed"],
        ["day", "evening", "night"],
        ["ID", "IN", "NO"],
        ["All A", "All B", "All C"],
        ["North Station", "Park", "Quay"],
    ],
)
def test_shares_with_names_that_have_other_meanings(load, clean, names):
    shares = clean.div(clean.sum(axis=1), axis=0).round(4).set_axis(names, axis=1)
    by_year = shares.set_axis(pd.RangeIndex(1990, 2020, name="year"))
    for table in (shares, by_year):
        assert load(table.to_csv()).to_dict("list") == shares.to_dict("list")


@pytest.mark.parametrize("dates", [True, False])
def test_compass_points_as_names(load, clean, dates):
    clean.columns = ["N", "E", "SW"]
    assert load(clean.to_csv(index=dates)).to_dict("list") == clean.to_dict("list")


def test_rows_of_figures_are_not_skipped_as_titles(load, clean):
    text = clean[:5].set_axis(list("vwxyz")).to_csv(header=False) + clean.to_csv()
    with pytest.raises(InputError, match=r"figures from line 1.*header="):
        load(text)
    assert_frame_equal(load(text, header=6), clean)
