"""Results as HTML tables."""

import re

import numpy as np
import pandas as pd
import polars as pl
import pytest

import spherecast as sc


def cells(result):
    return re.findall(r"<td.*?>(.*?)</td>", result._repr_html_())


def test_a_forecast_shows_percentages_over_their_widest_interval(energy):
    forecast = sc.SeasonalNaive().fit(energy).forecast(2, [80, 95])
    mean, low, high = (
        100 * frame.iloc[0, 0] for frame in (forecast.mean, forecast.lower[95], forecast.upper[95])
    )
    assert len(cells(forecast)) == 2 * 9
    assert cells(forecast)[0] == f"{mean:.1f}%<br><small>{low:.1f}\N{EN DASH}{high:.1f}</small>"
    assert cells(forecast.total)[0].startswith(f"{forecast.total.mean.iloc[0]:,.0f}<br>")
    assert "Jan 2019" in forecast.amounts._repr_html_()


@pytest.mark.parametrize(
    ("value", "options", "shown"),
    [
        (200.0, {"kind": "angle"}, "200° (SSW)"),
        (359.8, {"kind": "angle"}, "0° (N)"),
        (1.5, {"kind": "angle", "radians": True}, "1.500"),
        (12.5, {"kind": "proportion"}, "12.5%"),
        (0.05, {"kind": "proportion"}, "5.00%"),
    ],
)
def test_values_are_in_the_units_of_their_kind(value, options, shown):
    assert cells(sc.SeasonalNaive(1).fit([value] * 6, **options).forecast(1)) == [shown]


@pytest.mark.parametrize("container", [pd.DataFrame, pl.DataFrame])
def test_names_stay_text(container):
    values = np.random.default_rng(0).uniform(1, 2, (2, 30))
    fit = sc.Auto().fit(container(dict(zip(["<script>", "$a$"], values, strict=True))))
    forecast = fit.forecast(2)
    for result in (fit, fit.decomposition, fit.diagnostics, forecast, forecast.amounts):
        html = result._repr_html_()
        assert "<table>" in html
        assert "<script>" not in html
        assert "$a$" not in html  # A notebook would typeset it.
    assert "&lt;script&gt;" in html


def test_a_large_forecast_says_what_it_leaves_out():
    forecast = sc.SeasonalNaive(1).fit(np.ones((6, 70))).forecast(100)
    assert len(cells(forecast)) == 60 * 50
    assert "The first 60 of 100 steps" in forecast._repr_html_()


@pytest.mark.parametrize(
    ("freq", "period", "name"),
    [
        ("MS", 12, "yearly"),
        ("QS", 4, "yearly"),
        ("W", 52, "yearly"),
        ("B", 5, "weekly"),
        ("h", (24, 168), "daily and weekly"),
        ("30min", 48, "daily"),
        ("h", 24.84, "24.8-hour"),
        ("D", 10, "10-day"),
    ],
)
def test_seasons_are_named_by_the_calendar(freq, period, name):
    values = np.random.default_rng(0).uniform(1, 2, (400, 2))
    frame = pd.DataFrame(values, pd.date_range("2001", periods=400, freq=freq))
    assert cells(sc.decompose(frame, period=period))[0].startswith(f"{name} (period ")
