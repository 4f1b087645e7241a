import io
import re
import tomllib
from pathlib import Path

import pandas as pd
import pytest

import spherecast as sc
from docs.pictures import README, TRANSCRIPT, current_output, python_code

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*.md"))]
RUNNABLE = [
    ROOT / "README.md",
    ROOT / "docs/intervals.md",
    ROOT / "docs/results.md",
    ROOT / "docs/rows.md",
    ROOT / "docs/sktime.md",
    *sorted(ROOT.glob("docs/tutorial-*")),
]


@pytest.mark.filterwarnings("ignore::spherecast.SpherecastWarning")
@pytest.mark.parametrize("page", RUNNABLE, ids=lambda page: page.stem)
def test_examples_run_and_print_what_they_say(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    code = python_code(page)
    exec(code, {})
    printed = capsys.readouterr().out.splitlines()
    assert printed
    for promised in re.findall(r"print\(.*\)  # prints (.*)", code):
        assert promised in printed
    shown = re.findall(r"\]\((?:docs/)?images/(.*?)\)", page.read_text("utf-8"))
    assert set(shown) <= {path.name for path in tmp_path.iterdir()}


def test_the_readme_shows_what_its_command_prints(tmp_path, monkeypatch):
    """Roughly, so that a small change to a model needs no `make pictures`."""
    monkeypatch.chdir(tmp_path)
    transcript = TRANSCRIPT.search(README.read_text("utf-8"))
    texts = transcript["output"], current_output(transcript)
    shown, printed = (pd.read_csv(io.StringIO(text), index_col="date") for text in texts)
    assert not shown.empty
    pd.testing.assert_frame_equal(shown, printed, check_dtype=False, check_exact=False, rtol=0.05)


def test_the_reference_is_generated_for_every_public_name():
    """`make docs` checks their methods and properties too, on the site that it built."""
    text = (ROOT / "docs/python.rst").read_text("utf-8")
    listed = re.findall(r"(?m)^(?:   |\.\. data:: )([\w.]+)$", text)
    assert sorted(listed) == sorted([*sc.__all__, "sktime.SphereForecaster"])


def test_every_page_is_in_the_site_and_in_the_readme():
    pages = {page.stem: page.read_text("utf-8") for page in ROOT.glob("docs/*.md")}
    contents = [name for name, text in pages.items() if "{toctree}" in text]
    topics = set(pages) - set(contents)
    in_site = re.findall(r"(?m)(?:^|<)([\w-]+)>?$", "".join(pages[name] for name in contents))
    assert topics - set(in_site) == set()
    assert topics - set(re.findall(r"docs/([\w-]+)\.md", README.read_text("utf-8"))) == set()


def test_the_package_and_the_core_have_one_version():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
    assert f"project(spherecast VERSION {version} " in (ROOT / "CMakeLists.txt").read_text("utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_resolve(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)[^)]*\)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
