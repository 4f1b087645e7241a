"""Pictures and reports reach their files."""

from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("command", "name", "start"),
    [
        ("forecast", "a.png", b"\x89PNG"),
        ("decompose", "a.PDF", b"%PDF"),
        ("backtest --model naive", "a.svg", b"<?xml"),
    ],
)
def test_plot(run, mix, command, name, start):
    assert len(run(*command.split(), "mix.csv", "--plot", name).table) > 0
    assert Path(name).read_bytes().startswith(start)


def test_report_holds_the_notes_as_text(run, mix):
    mix.assign(**{"<script>": "remark"}).to_csv("odd.csv")
    assert run("forecast", "odd.csv", "--report", "a.html").status == 0
    page = Path("a.html").read_text(encoding="utf-8")
    assert "odd.csv" in page
    assert "&lt;script&gt;" in page
    assert "<script>" not in page


def test_the_demo_saves_its_figures(run):
    assert run("demo").status == 0
    names = sorted(path.name for path in Path("demo-output").iterdir())
    assert names == ["backtest.png", "decomposition.png", "forecast.png", "period.png"]
