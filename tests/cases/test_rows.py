"""Rows as they were really observed: parts that come and go, thin rows, and uneven dates."""

import re

import pandas as pd
import pytest
from numpy.testing import assert_allclose


def test_a_part_that_has_ended(run, cases):
    ran = run("forecast", cases / "discontinued_blank.csv")
    assert (ran.table["nuclear"] == 0).all()
    assert_allclose(ran.table["wind"], 0.6, atol=0.02)
    assert re.search("'nuclear'.*ended.*--missing unknown", ran.err)


def test_a_part_that_is_only_missing(run, cases):
    ran = run("forecast", cases / "discontinued_blank.csv", "--missing", "unknown")
    assert_allclose(ran.table["nuclear"], 0.3, atol=0.03)
    assert_allclose(ran.table["wind"] / ran.table["coal"], 1.5, atol=0.1)


def test_a_part_that_begins_late(run, cases):
    ran = run("forecast", cases / "new_part_blank.csv")
    assert_allclose(ran.table["solar"], 0.3, atol=0.02)
    assert re.search("'solar'.*begun", ran.err)


def test_dead_variants_stay_dead(run, cases):
    table = run("forecast", cases / "extinct_variants.csv", "--horizon", 60).table
    assert table.iloc[:, :8].sum(axis=1).max() < 0.02


def test_a_takeover_follows_an_s_curve(run, cases):
    step = run("forecast", cases / "s_curve.csv", "--level", 95).table.iloc[3]
    assert step["new"] == pytest.approx(0.61, abs=0.06)
    assert step["new_lower_95"] < 0.61 < step["new_upper_95"]


def test_a_few_counts_sway_nothing(run, cases):
    ran = run("forecast", cases / "thin_last_rows.csv")
    assert_allclose(ran.table["A"], 0.6, atol=0.02)
    assert "total of the last row, 2024-07-27, is only 5" in ran.err


@pytest.mark.parametrize(
    ("words", "freq", "column", "expected", "tolerance"),
    [
        (["polls_irregular.csv"], "W", "Red", 0.4, 0.015),
        (["retail_454.csv"], "MS", "a", 0.6, 0.015),
        (["wind_specials.csv", "--kind", "angle"], "h", "dir", 90, 10),
    ],
)
def test_uneven_dates_ask_for_a_freq(run, cases, words, freq, column, expected, tolerance):
    command = ("forecast", cases / words[0], *words[1:])
    assert f"--freq {freq} " in run(*command).refusal
    table = run(*command, "--freq", freq, "--report", "report.html").table
    assert_allclose(table[column], expected, atol=tolerance)
    dates = pd.DatetimeIndex(table.index)
    assert list(dates) == list(pd.date_range(dates[0], periods=12, freq=freq))
    assert dates[0] > pd.Timestamp(pd.read_csv(cases / words[0]).iloc[-1, 0])


def test_a_sample_size_by_name(run, cases):
    assert "--sample-size n " in run("forecast", cases / "polls_n.csv").err
    ran = run("forecast", cases / "polls_n.csv", "--sample-size", "n")
    assert "n" not in ran.table
    assert_allclose(ran.table["Red"], 0.4, atol=0.02)
