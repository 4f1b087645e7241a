import re
from pathlib import Path

import pytest

import spherecast as sc

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*.md"))]
RUNNABLE = [
    ROOT / "README.md",
    ROOT / "docs/intervals.md",
    ROOT / "docs/rows.md",
    ROOT / "docs/sktime.md",
    *sorted(ROOT.glob("docs/tutorial-*")),
]


@pytest.mark.filterwarnings("ignore::spherecast.SpherecastWarning")
@pytest.mark.parametrize("page", RUNNABLE, ids=lambda page: page.stem)
def test_examples_run_and_print_what_they_say(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    code = "\n".join(re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.DOTALL))
    exec(code, {})
    printed = capsys.readouterr().out.splitlines()
    assert printed
    for promised in re.findall(r"print\(.*\)  # prints (.*)", code):
        assert promised in printed


def missing_from_code_spans(names, text):
    # Spans are taken in turn, so that a closing backtick never opens one.
    spans = [code for _, code in re.findall(r"(`+)(.+?)\1", text, re.DOTALL)]
    return sorted(set(names) - set(re.findall(r"\w+", " ".join(spans))))


def test_a_name_in_prose_or_within_another_counts_as_missing():
    text = "`sc.read(path)` can load a `Fit`.\n```python\nfit.plot_period()\n```\nThen save `it`."
    names = ["read", "load", "Fit", "plot", "plot_period", "save"]
    assert missing_from_code_spans(names, text) == ["load", "plot", "save"]


def test_the_reference_has_every_public_name():
    text = (ROOT / "docs/api.md").read_text("utf-8")
    results = (sc.Decomposition, sc.Fit, sc.Forecast, sc.Amounts, sc.Diagnostics)
    names = {*sc.__all__, *(name for result in results for name in dir(result) if name[0] != "_")}
    assert missing_from_code_spans(names, text) == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_resolve(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)[^)]*\)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
