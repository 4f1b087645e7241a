"""Each command prints what the library computes."""

import inspect
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import spherecast as sc
from spherecast._cli.parser import READING


def test_forecast(run, mix):
    ran = run("forecast", "--level", 80, 95, "mix.csv", "--horizon", 3)
    expected = sc.forecast(mix, 3, level=[80, 95]).to_frame()
    assert list(ran.table.index) == ["2019-01-01", "2019-02-01", "2019-03-01"]
    assert list(ran.table) == list(expected)
    assert_allclose(ran.table, expected, rtol=1e-9)
    for fact in ("72 rows of 4 columns", "composition", "monthly", "period 12"):
        assert fact in ran.err


def test_settings_reach_the_model(run, mix):
    flags = "--model TPSAR --period 6 --bandwidth 0.2 --order 2 --columns gas,coal"
    expected = sc.TPSAR(0.2, 6, 2).fit(mix[["gas", "coal"]]).forecast(12).mean
    assert_allclose(run("forecast", "mix.csv", *flags.split()).table, expected, rtol=1e-9)


def test_decompose(run, mix):
    table, parts = run("decompose", "mix.csv").table, sc.decompose(mix)
    for name in ("observed", "trend", "seasonal", "detrended", "resid"):
        assert_allclose(table.filter(like=f"_{name}"), getattr(parts, name), rtol=1e-9)


@pytest.mark.filterwarnings("ignore::spherecast.SpherecastWarning")
def test_backtest(run, mix):
    ran = run(
        "backtest", "mix.csv", "--model", "sar,seasonal-naive", "--period", 12, "--origins", 2
    )
    models = {"sar": sc.SAR(), "naive": sc.SeasonalNaive(12)}
    expected = sc.backtest(models, mix, 12, origins=2)
    assert list(ran.table.index) == list(expected.model)
    assert_allclose(ran.table.error, expected.error, rtol=1e-9)
    assert "Mean error in percentage points" in ran.err
    assert f"{expected.error_points[expected.model == 'naive'].mean():#.3g}" in ran.err


def test_read_prints_the_clean_table(run, mix):
    mix.assign(Total=mix.sum(axis=1)).T.to_csv("wide.csv", sep=";", decimal=",")
    ran = run("read", "wide.csv")
    assert_allclose(ran.table, mix)
    assert ran.err.count("Left out 'Total'") == 1


def test_every_keyword_of_read_is_a_flag():
    assert set(inspect.signature(sc.read).parameters) == {"path", "events", "kind", *READING}


def test_compass_points_need_no_kind(run):
    Path("wind.csv").write_text("wind\n" + "N\nE\nSW\n" * 10)
    ran = run("forecast", "wind.csv", "--model", "naive", "--period", 3, "--horizon", 3)
    assert list(ran.table.index) == [30, 31, 32]
    assert_allclose(ran.table.wind, [0, 90, 225], atol=1e-9)


def test_a_grid_from_the_column_names(run, mix):
    mix.set_axis([0, 1, 3, 7], axis=1).to_csv("grid.csv")
    expected = sc.forecast(mix, 12, grid=[0, 1, 3, 7]).mean
    assert_allclose(run("forecast", "grid.csv", "--grid", "names").table, expected, rtol=1e-9)


def test_profiles_of_events(run):
    days = pd.date_range("2024-01-01", periods=20).strftime("%Y-%m-%d")
    trips = [
        f"{day} {time},{size}\n"
        for day in days
        for time, size in (("08:10", 1), ("08:10", 2), ("17:55", 5))
    ]
    Path("trips.csv").write_text("start,riders\n" + "".join(trips))
    assert "--events" in run("forecast", "trips.csv", "--profiles").refusal
    ran = run("forecast", "trips.csv", "--events", "--step", "12h", "--horizon", 1)
    assert ran.table.loc["2024-01-21"].to_dict() == pytest.approx({"00:00": 2 / 3, "12:00": 1 / 3})
    assert "density" in ran.err
    sized = run("read", "trips.csv", "--events", "--step", "12h", "--columns", "riders")
    assert_allclose(sized.table, [[3 / 8, 5 / 8]] * 20)


def test_profiles_of_readings(run):
    times = pd.date_range("2024-01-01", periods=40, freq="6h", name="time")
    pd.DataFrame({"kWh": np.tile([1, 4, 2, 3], 10)}, times).to_csv("meter.csv")
    assert "--profiles" in run("forecast", "meter.csv").refusal
    assert_allclose(run("read", "meter.csv", "--profiles").table, [[0.1, 0.4, 0.2, 0.3]] * 10)


@pytest.mark.parametrize("dated", [True, False])
def test_many_series(run, mix, dated):
    series = {"=North": mix, "South": mix * [1, 2, 3, 4], "short": mix[:2]}
    long = pd.concat(series, names=["region"]).reset_index()
    long.drop(columns=[] if dated else "date").to_csv("regions.csv", index=False)
    ran = run("forecast", "regions.csv", "--id", "region", "--horizon", 2, "--period", 12)
    assert list(ran.table.index) == ["'=North"] * 2 + ["South"] * 2
    expected = sc.Auto(12).fit(series["South"]).forecast(2).mean
    assert_allclose(ran.table.loc["South", list(mix)], expected, rtol=1e-9)
    assert "'short': too few rows" in ran.err


def test_library_warnings_become_notes(run, mix):
    mix.drop(mix.index[30]).to_csv("gap.csv")
    ran = run("forecast", "gap.csv")
    assert "1 of 72 rows is missing" in ran.err
    assert "Warning" not in ran.err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "COMMAND"),
        ("forecast absent.csv", "No such file"),
        ("forecast mix.csv --horizon 0", "horizon"),
        ("forecast mix.csv --horizon many", "--horizon"),
        ("forecast mix.csv --level 0.95", "level"),
        ("forecast mix.csv --level nan", "level"),
        ("forecast mix.csv --period 500", "period"),
        ("forecast mix.csv --model arima", "auto, tpsar"),
        ("forecast mix.csv --model sar --period 12", "--period belongs to"),
        ("forecast mix.csv --model sar,dsar", "one --model"),
        ("forecast mix.csv --kind shares", "'composition'"),
        ("forecast mix.csv --kind angle", "--columns"),
        ("forecast mix.csv --columns coal", "--kind angle"),
        ("forecast mix.csv --where coal", "COLUMN=LABEL"),
        ("forecast mix.csv --decimal dot", "point or comma"),
        ("forecast mix.csv --step 1h", "--profiles"),
        ("decompose mix.csv --id coal", "--where"),
        ("backtest mix.csv --horizon 80", "too short"),
    ],
)
def test_bad_input_gets_one_message(run, mix, words, cause):
    assert cause in run(*words.split()).refusal


@pytest.mark.parametrize(
    ("cells", "value", "flag"),
    [
        (np.s_[5, 1], -1, "--negative zero"),
        (np.s_[2:52, 1], np.nan, "--missing zero"),
    ],
)
def test_the_flag_that_a_message_names_settles_it(run, mix, cells, value, flag):
    mix = mix.copy()
    mix.iloc[cells] = value
    mix.to_csv("odd.csv")
    assert flag in run("forecast", "odd.csv", "--model", "tpsar").refusal
    assert_allclose(run("forecast", "odd.csv", *flag.split()).table.sum(axis=1), 1)


def test_a_direction_beside_a_speed_is_no_composition(run, mix):
    mix.iloc[:, :2].set_axis(["speed", "wind_dir"], axis=1).to_csv("wind.csv")
    assert "--kind angle --columns wind_dir" in run("forecast", "wind.csv").refusal


@pytest.mark.parametrize(
    ("name", "answers", "first", "width"),
    [
        ("cdc_fluview_public_health_labs", [], "2018-09-23", 7),
        ("smard_hamborn_hourly", [], "2023-07-01", 2),
        ("us_energy_eia_wide", [], "2025-12-01", 12),
        ("eia_browser_monthly", [["--negative", "drop"]], "2024-07-01", 7),
        (
            "eia_browser_annual",
            [["--subtotals", "totals"], ["--negative", "drop"]],
            "2026-01-01",
            12,
        ),
        (
            "statcan_2510001501-eng",
            [
                ["--where", "Geography=Canada"],
                ["--where", "Class*=Total*"],
                ["--subtotals", "parts"],
            ],
            "2021-09-01",
            8,
        ),
    ],
)
def test_downloads_ask_for_each_flag_in_turn(run, shared_data, name, answers, first, width):
    words = ["forecast", shared_data / "downloads" / f"{name}.csv", "--horizon", 1]
    for answer in answers:
        assert answer[0] in run(*words).refusal
        words += answer
    table = run(*words).table
    assert (table.index[0], table.shape[1]) == (first, width)
    assert_allclose(table.sum(axis=1), 1)
