"""Numbers with limits, flags and marks for no value, as publishers write them."""

import re
import shlex

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import spherecast as sc


def column(cells, **others):
    years = range(2001, 2001 + len(cells))
    return pd.DataFrame({"year": years, "a": 7, "b": cells, **others}).to_csv(index=False, sep="\t")


def test_less_than_one(run, cases):
    path = cases / "less_than_one.csv"
    ran = run("read", path)
    expected = pd.read_csv(path, skiprows=2, index_col=0, na_values="<1")
    assert_array_equal(ran.table, expected.fillna(0.5))
    assert "'<1' as half" in ran.err
    remedy = shlex.split(re.search(r"Use (--na \S+)", ran.err)[1])
    assert_array_equal(run("read", path, *remedy).table, expected)


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["< 5", "12", "≤10", "30"], [2.5, 12, 5, 30]),
        (["1,5", "<0,1", "2,25", "3"], [1.5, 0.05, 2.25, 3]),
        (["4 mg", "<1 mg", "2 mg", "3 mg"], [4, 0.5, 2, 3]),
        (["1 n", "2 f", "3 en", "4"], [1, 2, 3, 4]),
        (["1", "MM", "3", "4"], [1, np.nan, 3, 4]),
    ],
)
def test_limits_flags_and_marks(load, cells, values):
    assert_array_equal(load(column(cells))["b"], values)


@pytest.mark.parametrize("cell", ["<0", "<-2", ">90", "2 bn", "2 in", "1.5k"])
def test_what_has_no_one_value_is_refused_and_each_remedy_works(load, cell):
    text = column(["1.5", cell, "2", "4"])
    with pytest.raises(sc.InputError, match="Line 3, column 'b'") as caught:
        load(text)
    missing, without = (load(text, **remedy) for remedy in caught.value.remedies)
    assert_array_equal(missing["b"], [1.5, np.nan, 2, 4])
    assert list(without) == ["a"]


def test_flag_letters(run, cases):
    rows = [line.split("\t") for line in (cases / "flag_n.tsv").read_text().splitlines()[1:]]
    ran = run("read", cases / "flag_n.tsv")
    for key, *cells in rows:
        assert list(ran.table[key.split(",")[1]]) == [float(cell.split()[0]) for cell in cells]
    assert "marks 'e', 'n'" in ran.err


def test_a_buoy_s_missing_readings(run, load, cases):
    path = cases / "buoy_mm.txt"
    expected = np.genfromtxt(path)[:, -1]
    assert np.isnan(expected).any()
    assert_array_equal(load(path)["WDIR"], expected)
    assert run("forecast", path, "--kind", "angle", "--model", "naive").status == 0


def test_millimetres_are_a_unit(load):
    frame = load("date,north,south\n,mm,mm\n2020-01,1,2\n2020-02,3,4\n2020-03,5,7\n")
    assert_array_equal(frame, [[1, 2], [3, 4], [5, 7]])


def test_true_and_false_are_numbers_only_by_name(load):
    text = column(["TRUE", "false", "", "True"], c=[3, 1, 4, 1])
    assert list(load(text)) == ["a", "c"]
    assert_array_equal(load(text, columns=["a", "b"])["b"], [1, 0, np.nan, 1])


def test_each_decimal_mark_that_is_offered_gives_its_reading(load):
    text = column(["1,234", "2,500", "3,125", "4,000"])
    with pytest.raises(sc.InputError, match=r"1234 or 1\.234") as caught:
        load(text)
    assert [load(text, **r)["b"].iloc[0] for r in caught.value.remedies] == [1234, 1.234]


def test_each_way_to_part_percentages_from_amounts(load):
    text = column([1, 3, 9, 4], x=["5%", "8%", "2%", "4%"], y=["9%", "1%", "7%", "7%"])
    with pytest.raises(sc.InputError, match="mixes percentages") as caught:
        load(text)
    assert [list(load(text, **r)) for r in caught.value.remedies] == [["a", "b"], ["x", "y"]]


def test_a_shell_is_told_flags(run, tmp_path):
    (tmp_path / "t.tsv").write_text(column(["1", "about 2", "3", "4"]))
    assert re.fullmatch(
        r"Line 3, column 'b' .*--na 'about 2'.*--exclude b [^=]*", run("read", "t.tsv").refusal
    )
