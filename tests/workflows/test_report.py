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
    page = Page(render_report(fit, 12, [80, 95], "</title><b>", ["<u>a note"], ["<q>a doubt"]))
    assert not page.tags & {"script", "b", "u", "q", "img"}
    assert all(source.startswith("data:image/png") for source in page.sources)
    for text in [*energy.columns, "</title><b>", "<u>a note", "<q>a doubt", "yearly season"]:
        assert text in page.text

    mean = fit.forecast(12).mean
    assert f"{mean.iloc[0, 0]:.1%}" in page.text
    before = fit.observed.iloc[-12:].mean()
    faller = (mean.mean() - before).idxmin()
    assert f"from {before[faller]:.1%} to {mean[faller].mean():.1%}" in page.text
    scores = sc.backtest(sc.SeasonalNaive(12), energy, 12)
    stated = re.search(r"last yearly cycle was off by ([\d.]*\d)", page.text)[1]
    assert float(stated) == pytest.approx(scores["error_points"].mean(), 0.05)


@pytest.mark.parametrize(("columns", "kind"), [(1, "angle"), (2, "latlon"), (5, "density")])
def test_a_short_series_says_that_it_has_no_backtest(columns, kind):
    values = np.random.default_rng(1).uniform(10, 30, (8, columns))
    text = Page(render_report(sc.Auto().fit(values, kind), 12, [90], "short", [])).text
    assert "There is no backtest" in text
    assert "to row 19" in text
