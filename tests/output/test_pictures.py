import io
import subprocess
import sys
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex, to_rgb
from numpy.testing import assert_allclose

import spherecast as sc
from spherecast._output.pictures.colours import PALETTE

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


def labels(axis):
    return [text.get_text() for text in axis.get_ticklabels()]


def key(figure):
    legend = figure.legends[0]
    colours = [to_hex(patch.get_facecolor()) for patch in legend.get_patches()]
    return dict(zip([text.get_text() for text in legend.get_texts()], colours, strict=True))


def test_the_mix_stacks_the_forecast_and_amounts_stack_to_their_total(energy):
    forecast = sc.SeasonalNaive().fit(energy).forecast(12, 95)
    stack, total = forecast.plot("amounts").axes
    for axes, values in ((forecast.plot("mix").axes[-1], forecast), (stack, forecast.amounts)):
        # An outline runs along the bottom of a part, and then back along its top.
        tops = [area.get_xy()[len(area.get_xy()) // 2, 1] for area in axes.patches[:9]]
        assert_allclose(tops, values.mean.iloc[-1].cumsum())
    assert_allclose(total.lines[0].get_ydata()[-12:], energy.sum(axis=1)[-12:])
    assert_allclose(total.lines[1].get_ydata(), forecast.total.mean)


def test_a_part_keeps_its_colour_in_every_picture(energy):
    fit = sc.SeasonalNaive().fit(energy)
    forecast = fit.forecast(3)
    colours = key(forecast.plot("mix"))
    assert list(colours) == list(energy)
    assert len(set(colours.values())) == 9
    assert key(forecast.plot("amounts")) == key(fit.decomposition.plot_seasons()) == colours
    for panels in (forecast.plot("columns").axes, fit.decomposition.plot().axes[:9]):
        assert {axes.get_title("left"): axes.lines[1].get_color() for axes in panels} == colours


@pytest.mark.parametrize(
    "seen",
    [  # Linear RGB as people without red, green or blue cones see it; Machado and others, 2009.
        [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
        [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
        [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
    ],
)
def test_the_colours_stay_apart_in_colour_blindness(seen):
    def cielab(colour):
        linear = (np.array(seen) @ ((np.array(to_rgb(colour)) + 0.055) / 1.055) ** 2.4).clip(0, 1)
        to_xyz = [[0.434, 0.376, 0.190], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]]
        x, y, z = np.cbrt(to_xyz @ linear)
        return np.array([116 * y, 500 * (x - y), 200 * (y - z)])

    nearest = min(np.linalg.norm(cielab(a) - cielab(b)) for a, b in combinations(PALETTE, 2))
    assert nearest > 10  # About 2 can just be told apart.


def test_each_season_has_one_cycle_by_the_calendar():
    dates = pd.date_range("2021-03-03", periods=1100)
    first = (
        0.4 + 0.1 * (dates.day_of_week == 5) + 0.05 * np.sin(2 * np.pi * dates.day_of_year / 365.25)
    )
    parts = sc.decompose(pd.DataFrame({"a": first, "b": 1 - first}, dates), period=(7, 365.25))
    week, year = parts.plot_seasons().axes
    assert " ".join(labels(week.xaxis)) == "Mon Tue Wed Thu Fri Sat Sun"
    assert week.lines[1].get_ydata().argmax() == 5
    assert np.ptp(week.lines[1].get_ydata()) == pytest.approx(10, abs=0.3)
    assert labels(year.xaxis)[::11] == ["Jan", "Dec"]
    assert year.lines[1].get_xdata()[year.lines[1].get_ydata().argmax()] == pytest.approx(
        3, abs=0.5
    )
    with pytest.raises(sc.InputError, match="no season"):
        sc.decompose(SHARES, period=1).plot_seasons()


def test_a_profile_is_drawn_beside_the_same_weekday():
    days = pd.DataFrame(RNG.uniform(1, 2, (70, 24)), pd.date_range("2024-01-01", periods=70))
    forecast = sc.SeasonalNaive(7).fit(days, "density").forecast(2)
    tuesday = forecast.plot("profile").axes[1]
    assert tuesday.get_title("left") == "Tue 12 Mar 2024"
    *earlier, ahead = (line.get_ydata() for line in tuesday.lines)
    assert_allclose(earlier, forecast.fit.observed[days.index.day_of_week == 1][-5:])
    assert_allclose(ahead, forecast.mean.iloc[1])


def test_a_rose_has_north_up_and_the_forecast_s_sector():
    forecast = sc.SAR(1).fit(np.random.default_rng(0).normal(85, 3, 200), "angle").forecast(1, 90)
    (rose,) = forecast.plot("rose").axes
    places = {text.get_text(): text.get_position() for text in rose.texts}
    assert_allclose(np.sign(np.round([places["N"], places["E"]], 6)), [[0, 1], [1, 0]])
    edge = rose.patches[-1].get_xy()[[1, -2]]
    ends = [forecast.lower[90][0], forecast.upper[90][0]]
    assert_allclose(np.degrees(np.arctan2(*edge.T)), ends)
    with pytest.raises(sc.InputError, match=r"no view 'mix'.*'rose'"):
        forecast.plot("mix")


def test_many_parts_share_a_grey_and_labels_do_not_overlap():
    amounts = RNG.uniform(1, 1.2, (3000, 30)) * np.arange(1, 31)
    wide = pd.DataFrame(amounts, pd.date_range("2016", periods=3000)).add_prefix("product line ")
    figure = sc.SeasonalNaive(7).fit(wide).forecast(14).plot()
    assert list(key(figure)) == [*wide.columns[-9:], "21 others"]
    assert len(figure.axes) == 2 + 30
    for axes in figure.axes[:3]:
        boxes = [text.get_window_extent() for text in axes.get_xticklabels()]
        assert len(boxes) > 1
        assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
