import io
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import spherecast as sc

pytestmark = pytest.mark.filterwarnings("ignore::spherecast.SpherecastWarning")

RNG = np.random.default_rng(0)
SHARES = sc.simulate(60, 3).observed ** 2


def drawn(figure):
    content = io.BytesIO()
    figure.savefig(content, format="png", dpi=30)
    assert content.getvalue().startswith(b"\x89PNG")
    return figure


def dated(index):
    return pd.DataFrame(SHARES, index)


@pytest.mark.parametrize(
    ("data", "kind"),
    [
        (np.where(np.arange(60)[:, None] % 9 == 4, np.nan, SHARES), "composition"),
        (dated(pd.period_range("2001Q1", periods=60, freq="Q")), "density"),
        (dated(pd.date_range("2024-03-30", periods=60, freq="h", tz="Europe/Paris")), None),
        (dated([f"row {i}" for i in range(60)]) ** 0.5, "sphere"),
        (RNG.uniform(0, 360, 60), "angle"),
        (RNG.normal([50, 179], 2, (60, 2)), "latlon"),
    ],
)
def test_every_kind_and_calendar_draws(data, kind):
    fit = sc.SAR(1).fit(data, kind)
    assert "Decomposition" in drawn(fit.decomposition.plot()).get_suptitle()
    assert "80%" in drawn(fit.forecast(1, 80).plot()).get_suptitle()
    assert "season strength" in drawn(fit.diagnostics.plot()).get_suptitle()


def test_a_forecast_is_drawn_after_its_history_with_its_bands(energy):
    forecast = sc.SAR(1).fit(energy).forecast(12, [80, 95])
    coal = forecast.plot("columns").axes[0]
    history, ahead = coal.lines
    assert_allclose(ahead.get_ydata(), forecast.mean["coal"])
    assert ahead.get_xdata()[0] - history.get_xdata()[-1] == 31
    assert coal.patches[-1].get_xy()[:, 1].max() == forecast.upper[95]["coal"].max()


def test_no_line_crosses_the_circle():
    turning = (7.0 * np.arange(200) + RNG.normal(0, 1, 200)) % 360
    fit = sc.DSAR(1).fit(turning, "angle")
    for figure in (fit.forecast(60, 90).plot(), fit.decomposition.plot()):
        lines = [line for axes in figure.axes for line in axes.lines if line.get_ls() == "-"]
        assert max(np.nanmax(np.abs(np.diff(line.get_ydata()))) for line in lines) <= 180


def test_a_band_across_north_stays_narrow():
    forecast = sc.SAR(1).fit(RNG.normal(0, 4, 100) % 360, "angle").forecast(5, 95)
    low, high = forecast.plot("columns").axes[0].get_ylim()
    assert high - low < 40


def test_the_period_plot_dips_at_the_period(energy):
    curve, _, mark = drawn(sc.decompose(energy).plot_period()).axes[0].lines
    assert curve.get_xdata()[curve.get_ydata().argmin()] == mark.get_xdata()[0] == 12


def test_errors_are_drawn_by_model_and_names_stay_text(energy):
    scores = sc.backtest({"_a": sc.SAR(1), "$x^$": sc.DSAR(1)}, energy, 4)
    figure = drawn(sc.plot_backtest(scores))
    assert [text.get_text() for text in figure.legends[0].get_texts()] == [" _a", r"\$x^\$"]
    expected = scores[scores["model"] == "_a"].groupby("step")["error_points"].mean()
    assert_allclose(figure.axes[0].lines[0].get_ydata(), expected)


def test_a_long_series_keeps_its_extremes():
    points = np.array(sc.simulate(20_000, 2))
    points[12_345] = [-1, 0]
    line = sc.decompose(points, bandwidth=0.5, period=1).plot().axes[0].lines[0].get_ydata()
    assert (len(line), line.min()) == (1200, -1)


def test_without_matplotlib_the_error_names_it():
    program = (
        "import sys, spherecast as sc; sys.modules['matplotlib'] = None;"
        "sc.decompose(sc.simulate()).plot()"
    )
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert "pip install matplotlib" in run.stderr
