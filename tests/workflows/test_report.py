import re
import subprocess
import sys
from html.parser import HTMLParser

import numpy as np
import pandas as pd
import pytest

import spherecast as sc
from spherecast._workflows.report import render_report

pytestmark = pytest.mark.filterwarnings("ignore::spherecast.SpherecastWarning")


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


def opening(fit, horizon=12, **options):
    """The sentences that open the report, by topic."""
    html = render_report(fit, horizon, [95], "title", [], **options)
    found = re.findall(r"<p><strong>(.*?)\.</strong> (.*?)</p>", html)
    return {topic: Page(text).text.strip() for topic, text in found}


def days(rising=0.0, rows=1100):
    """The shop has 40%, 10 points more on Sundays, and 10 more in July than in January."""
    dates = pd.date_range("2021-01-01", periods=rows, name="date")
    shop = 0.4 + rising * np.linspace(0, 1, rows) + np.random.default_rng(0).normal(0, 0.004, rows)
    shop += 0.1 * (dates.day_of_week == 6) - 0.05 * np.cos(
        2 * np.pi * (dates.day_of_year - 15) / 365
    )
    return pd.DataFrame({"shop": shop, "web": 0.7 * (1 - shop), "post": 0.3 * (1 - shop)}, dates)


def numbers(text):
    return [float(found) for found in re.findall(r"(\d+\.?\d*)(?:%| points|°)", text)]


def test_the_opening_tells_what_was_planted():
    told = opening(sc.Auto().fit(1000 * days(rising=0.1)), 14, amounts=True)
    assert "the next 14 days, “shop” has the largest share" in told["Forecast"]
    assert "Against the same period a year earlier, “shop” rises most" in told["Forecast"]
    assert "The total averages 1,000 per day" in told["Forecast"]
    assert re.search("“shop” has risen most.*“web” has fallen most", told["Trend"])
    assert "The seasons are weekly and yearly." in told["Seasons"]
    assert re.search("higher on Sundays than.*higher in July than in January", told["Seasons"])
    assert numbers(told["Seasons"]) == pytest.approx([10, 10], abs=1)
    assert not re.search(r"\b(rows?|rad)\b", " ".join(told.values()))


def test_a_season_is_not_told_as_a_trend():
    phases = 2 * np.pi * np.arange(60)[:, None] / 12 + np.arange(3)
    amounts = np.exp(0.3 * np.sin(phases) + np.random.default_rng(0).normal(0, 0.05, (60, 3)))
    assert "moved by less than the noise" in opening(sc.Auto().fit(amounts))["Trend"]


@pytest.mark.parametrize("model", [sc.Auto(), sc.TPSAR(0.2)], ids=repr)
def test_the_opening_tells_a_break_and_the_trend_marks_it(model):
    sales = days(rows=300)
    assert "Breaks" not in opening(model.fit(sales))
    sales.loc["2021-06-15":, ["web", "post"]] += [-0.08, 0.08]
    fit = model.fit(sales)
    told = opening(fit)["Breaks"]
    assert re.match("From 15 Jun 2021, “post” stepped up most.*“web” stepped down most", told)
    assert np.diff(numbers(told))[::2] == pytest.approx([8, -8], abs=1)
    assert "dashed lines are breaks" in render_report(fit, 12, [95], "title", [])


def test_the_opening_tells_a_holiday():
    sales = days()
    sales.loc[(sales.index.month == 7) & (sales.index.day == 4), "post"] += 0.3
    told = opening(sc.Auto().fit(sales, holidays="US"))["Effects"]
    assert told.startswith("Independence Day raises “post” by ")


def test_directions_are_told_by_the_compass():
    hours = pd.date_range("2024-05-01", periods=480, freq="h")
    wind = 45 - 90 * np.cos(2 * np.pi * (hours.hour - 3) / 24)  # NW at 03:00, SE at 15:00
    wind = pd.Series(wind + np.random.default_rng(0).normal(0, 0.5, 480), hours) % 360
    told = opening(sc.Auto().fit(wind, "angle"), 4)
    assert re.search(r"For 21 May 2024, 03:00, it is 31\d° \(NW\)", told["Forecast"])
    assert re.search(r"\(NW\) at 03:00 to 13\d° \(SE\) at 15:00", told["Seasons"])
    assert "degrees on average" in told["Past accuracy"]


def test_the_model_is_compared_with_the_best_way_to_repeat_the_past():
    walk = 0.5 + np.random.default_rng(0).normal(0, 0.01, 200).cumsum()
    told = opening(sc.Auto(period=50).fit(np.c_[walk, 1 - walk]), 2)["Past accuracy"]
    assert "Repeating the last row was off by" in told


def test_the_stated_error_is_that_of_forecasts_that_never_saw_the_outcome(energy):
    told = opening(sc.Auto().fit(energy))["Past accuracy"]
    stated = float(re.search(r"were off by (\S+) percentage points", told)[1])
    assert stated == pytest.approx(sc.backtest(sc.Auto(), energy)["error_points"].mean(), 0.1)


def test_doubts_open_the_page_without_their_remedies(energy):
    doubt = "The last row is small. Use --end 2018-11 to leave it out."
    told = opening(sc.SeasonalNaive().fit(energy), doubts=[doubt])["Check the input"]
    assert told == "The last row is small. The notes at the end say more."


def test_a_long_series_is_tuned_once_more_for_its_report(monkeypatch):
    fit, tuned, tune = sc.Auto().fit(days()), [], sc.Auto._tune
    monkeypatch.setattr(sc.Auto, "_tune", lambda *given: tuned.append(1) or tune(*given))
    assert "from 8 earlier points" in opening(fit)["Past accuracy"]
    assert len(tuned) == 1


def test_a_wide_table_is_cut_into_several_that_hold_every_column():
    wide = pd.DataFrame(np.random.default_rng(0).uniform(1, 2, (20, 30))).add_prefix("part ")
    html = render_report(sc.SeasonalNaive(1).fit(wide), 2, [95], "title", [])
    heads = re.findall(r"<thead>(.*?)</thead>", html.split("<h2>Trend")[0])
    assert len(heads) > 2
    assert re.findall(r"part \d+", "".join(heads)) == list(wide)


def test_a_report_needs_no_matplotlib(energy, tmp_path):
    energy.to_csv(tmp_path / "in.csv")
    program = (
        "import sys; sys.modules['matplotlib'] = None; from spherecast._cli import main;"
        "sys.exit(main('forecast in.csv --report out.html'.split()))"
    )
    subprocess.run([sys.executable, "-c", program], cwd=tmp_path, check=True, capture_output=True)
    assert "<svg" in (tmp_path / "out.html").read_text(encoding="utf-8")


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
@pytest.mark.parametrize("rows", [4, 8])
def test_a_short_series_says_that_it_has_no_backtest(columns, kind, rows):
    values = np.random.default_rng(1).uniform(10, 30, (rows, columns))
    text = Page(render_report(sc.Auto().fit(values, kind), 12, [90], "short", [])).text
    assert "There is no backtest" in text
    assert f"to row {rows + 11}" in text
