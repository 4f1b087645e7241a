"""Files are written whole, never over the input, and hold no formulas."""

import csv
import io
import sys
from pathlib import Path

import pytest
from numpy.testing import assert_allclose

import spherecast as sc


def test_output_holds_what_standard_output_would(run, mix):
    printed = run("forecast", "mix.csv").out
    assert run("forecast", "mix.csv", "--output", "out.csv")[:2] == (0, "")
    assert Path("out.csv").read_text() == printed
    run("forecast", "mix.csv", "-o", "out.tsv")
    assert Path("out.tsv").read_text() == printed.replace(",", "\t")


@pytest.mark.parametrize("flag", ["--output", "--report"])
@pytest.mark.parametrize("name", ["mix.csv", "./mix.csv", "soft.csv", "hard.csv"])
def test_never_over_the_input(run, mix, flag, name):
    Path("soft.csv").symlink_to("mix.csv")
    Path("hard.csv").hardlink_to("mix.csv")
    assert "is the input file" in run("forecast", "mix.csv", flag, name).refusal
    assert Path("mix.csv").read_text() == mix.to_csv()


def test_never_over_redirected_input(run, mix, monkeypatch):
    with Path("mix.csv").open() as stream:
        monkeypatch.setattr(sys, "stdin", stream)
        assert "is the input file" in run("forecast", "-", "-o", "mix.csv").refusal


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--plot a.gif", ".png, .svg or .pdf"),
        ("--plot absent/a.png", "folder that exists"),
        ("--report .", "must name a file"),
        ("--report out.csv", "same file"),
        ("--period 500", "period"),
    ],
)
def test_a_failure_leaves_the_old_output(run, mix, flags, cause):
    Path("out.csv").write_text("old")
    assert cause in run("forecast", "mix.csv", "-o", "out.csv", *flags.split()).refusal
    assert sorted(path.name for path in Path().iterdir()) == ["mix.csv", "out.csv"]
    assert Path("out.csv").read_text() == "old"


def test_names_stay_text_in_a_spreadsheet_and_a_terminal(run, mix):
    mix.set_axis(["=1+1", "@SUM(A1)", "-2.5", "\x1b[31mred"], axis=1).to_csv("odd.csv")
    ran = run("forecast", "odd.csv")
    header = next(csv.reader(io.StringIO(ran.out)))
    assert header == ["date", "'=1+1", "'@SUM(A1)", "-2.5", "\ufffd[31mred"]
    assert "\x1b" not in ran.err


def test_a_terminal_gets_few_digits_and_a_pipe_or_a_file_all(run, mix, monkeypatch):
    piped, read = run("forecast", "mix.csv"), run("read", "mix.csv").out
    assert_allclose(piped.table, sc.forecast(mix, 12).mean, rtol=1e-12)
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    shown = run("forecast", "mix.csv").out.splitlines()[1].split(",")
    assert shown[1] == f"{piped.table.iloc[0, 0]:.4f}"
    assert run("read", "mix.csv").out == read
    run("forecast", "mix.csv", "-o", "out.csv")
    assert Path("out.csv").read_text() == piped.out


def test_a_terminal_gets_the_digits_in_which_a_column_moves(run, monkeypatch):
    rows = [f"{48 + 1e-6 * (row % 2)},11" for row in range(12)]
    Path("mast.csv").write_text("\n".join(["lat,lon", *rows]))
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    ran = run("forecast", "mast.csv", "--kind", "latlon", "--model", "naive", "--period", 2)
    assert list(ran.table["lat"][:2]) == [48, 48.000001]
