import re
from html.parser import HTMLParser

import numpy as np
import pytest

import spherecast as sc
from spherecast._workflows.report import render_report


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.sources, self.text = set(), [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.sources += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += f"{data}\n"


def test_the_page_is_whole_and_its_figures_are_the_forecasts(energy):
    energy = energy.iloc[-96:, :3].set_axis(["<script>", "=1+1", '"><img src=x>'], axis=1)
    fit = sc.TPSAR().fit(energy)
    page = Page(render_report(fit, 12, [80, 95], "</title><b>", ["<i>a note"]))
    assert not page.tags & {"script", "b", "i"}
    assert [source[:14] for source in page.sources] == ["data:image/png"] * 4
    for text in [*energy.columns, "</title><b>", "<i>a note", "repeats every 12 rows"]:
        assert text in page.text

    mean = fit.forecast(12).mean
    assert f"{mean.iloc[0, 0]:.2%}" in page.text
    before = fit.observed.iloc[-12:].mean()
    mover = (mean.mean() - before).abs().idxmax()
    assert f"is {mover}: {mean[mover].mean():.1%} on average" in page.text
    errors = sc.backtest({"a": sc.TPSAR(), "b": sc.SeasonalNaive(12)}, energy, 12)
    stated = re.search(r"TPSAR was (\S+) rad, against (\S+) for", page.text).groups()
    assert list(map(float, stated)) == pytest.approx(errors.groupby("model")["error"].mean(), 0.01)


@pytest.mark.parametrize(("columns", "kind"), [(1, "angle"), (2, "latlon"), (5, "density")])
def test_a_short_series_says_that_it_has_no_backtest(columns, kind):
    values = np.random.default_rng(1).uniform(10, 30, (8, columns))
    text = Page(render_report(sc.Auto().fit(values, kind), 12, [90], "short", [])).text
    assert "There is no backtest" in text
    assert "the forecast for row 19" in text
