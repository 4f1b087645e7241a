"""Numbers in every spelling, and the ones that must be asked about."""

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

from spherecast import InputError


def spelled(frame, thousands, decimal, form="{}"):
    marks = str.maketrans({",": thousands, ".": decimal})
    return frame.map(lambda value: form.format(f"{value:,.2f}".translate(marks)))


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("marks", [",.", ".,", " ,", "\u00a0,", "\u202f.", "'.", ("", ",")])
def test_separators(load, clean, marks, delimiter):
    assert_frame_equal(load(spelled(clean, *marks).to_csv(sep=delimiter)), clean)


@pytest.mark.parametrize(
    "form", ["{}%", "{} %", "${}", "{} €", " {} ", "{} kWh", "{} p", "{}*", "+{}"]
)
def test_signs_and_units(load, clean, form):
    assert_frame_equal(load(spelled(clean, ",", ".", form).to_csv()), clean)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("\u22122.5", -2.5),
        ("(2.5)", -2.5),
        ("2.5-", -2.5),
        ("1e3", 1000),
        (".5", 0.5),
        ('"1,23,456"', 123456),
        ("\uff11\uff12", 12),
    ],
)
def test_one_cell(load, text, value):
    assert load(f"year,a,b\n2001,{text},1.5\n2002,3,2\n2003,4,9\n").iloc[0, 0] == value


@pytest.mark.parametrize(
    "mark", ["", "NA", "--", "..", "-", "n/a", ": c", "#DIV/0!", "NaN", "-9999"]
)
def test_missing_marks_are_never_zero(load, clean, mark):
    cells = clean.astype(object)
    cells.iloc[0, 0] = cells.iloc[7, 2] = mark
    clean.iloc[0, 0] = clean.iloc[7, 2] = np.nan
    assert_frame_equal(load(cells.to_csv()), clean)
    assert_frame_equal(load(cells.to_csv(), missing="zero"), clean.fillna(0))


@pytest.mark.parametrize("text", ["about 12", "1.2k", "12 MWh", ">5", "1.2.3", "12,5"])
@pytest.mark.parametrize("row", [0, 29])
def test_a_bad_cell_is_named(load, clean, text, row):
    cells = clean.astype(object)
    cells.iloc[row, 1] = text
    with pytest.raises(InputError, match=f"Line {row + 2}, column 'gas'.*na="):
        load(cells.to_csv())
    clean.iloc[row, 1] = np.nan
    assert_frame_equal(load(cells.to_csv(), na=text), clean)


def test_one_comma_and_three_digits_is_a_question(load):
    text = 'year,a,b\n2001,"1,234",5\n2002,"2,345",6\n'
    with pytest.raises(InputError, match=r"Line 2, .*'1,234'.*1234 or 1.234.*decimal=.point"):
        load(text)
    assert load(text, decimal="point").a.tolist() == [1234, 2345]
    assert load(text, decimal="comma").a.tolist() == [1.234, 2.345]
    with pytest.raises(InputError, match="decimal="):
        load("year;a;b\n2001;1.234;5\n2002;2.345;6\n")
    assert load("year,a,b\n2001,1.234,5\n2002,2.345,6\n").a.tolist() == [1.234, 2.345]


@pytest.mark.parametrize("mark", ",.")
def test_a_long_count_through_one_thousand_is_no_question(load, mark):
    counts = range(950, 2000, 13)
    text = "a\tb\n" + "".join(f"{n:,}\t7\n".replace(",", mark) for n in counts)
    assert load(text).a.tolist() == list(counts)


def test_percentages_beside_amounts(load, clean):
    text = clean.assign(share="12.5%").to_csv()
    with pytest.raises(InputError, match=r"percentages \('share'\).*exclude="):
        load(text)
    assert_frame_equal(load(text, exclude="share"), clean)


def test_unquoted_thousands_do_not_shift_a_row(load):
    with pytest.raises(InputError, match="Line 3 has more cells"):
        load("year,a,b\n2001,900,5\n2002,1,050,6\n2003,800,7\n")


def test_compass_points(load):
    frame = load(
        "date,wind\n2001-01-01,N\n2001-01-02,nne\n2001-01-03,Calm\n2001-01-04,South-West\n2001-01-05,W\n"
    )
    np.testing.assert_array_equal(frame.wind, [0, 22.5, np.nan, 225, 270])
    assert frame.attrs["kind"] == "angle"


def test_hemispheres(load):
    frame = load("lat,lon\n12.5N,60.1W\n3.5 S,7.25°E\n")
    assert frame.to_numpy().tolist() == [[12.5, -60.1], [-3.5, 7.25]]


def test_one_column_of_decimal_commas(load):
    assert load("degrees\n12,5\n350,25\n7\n").degrees.tolist() == [12.5, 350.25, 7]


def test_rows_of_zeros(load, clean):
    clean.iloc[3] = 0
    assert_frame_equal(load(clean.to_csv()), clean)
    assert_frame_equal(load(clean.to_csv(), zero_rows="missing"), clean.replace(0, np.nan))


def test_negative_amounts(load, clean):
    clean.iloc[3, 2] = -1
    assert_frame_equal(load(clean.to_csv()), clean)
    assert_frame_equal(load(clean.to_csv(), negative="zero"), clean.clip(lower=0))
    assert_frame_equal(load(clean.to_csv(), negative="drop"), clean[["coal", "gas"]])


def test_a_mark_with_a_suffix_leaves_the_bare_number(load):
    frame = load("year,a,b\n2001,1.2,5\n2002,1.2k,6\n2003,3,7\n", na="1.2k")
    assert frame.a.isna().tolist() == [False, True, False]
