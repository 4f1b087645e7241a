"""The demo runs from any folder."""

import sys
from pathlib import Path


def test_without_matplotlib_it_does_the_rest(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    status, out, err = run("demo")
    assert status == 0
    assert "period 12" in out
    assert [line[:7] for line in out.splitlines() if line.startswith("2019-")] == [
        f"2019-{month:02}" for month in range(1, 13)
    ]
    ranking = out.partition("Backtest")[2].splitlines()[1:6]
    assert {line.split()[0] for line in ranking} == {
        "Auto",
        "TPSAR",
        "SAR",
        "DSAR",
        "SeasonalNaive",
    }
    assert "pip install 'spherecast[plot]'" in err
    assert not list(Path().iterdir())


def test_a_folder_that_cannot_be_made(run):
    Path("taken").touch()
    assert "--output" in run("demo", "--output", "taken").refusal
