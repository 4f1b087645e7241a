"""Amounts and their total."""

import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose

import spherecast as sc

MODELS = [sc.Auto(), sc.TPSAR(), sc.SAR(), sc.DSAR(), sc.SeasonalNaive()]
DAYS = pd.date_range("2023-01-02", periods=154, name="date")
WEEK = np.array([1.0, 1.0, 1.1, 1.2, 1.5, 2.0, 0.5])[DAYS.day_of_week]
quiet = pytest.mark.filterwarnings("ignore::spherecast.SpherecastWarning")


def sales(totals=1000 * WEEK, seed=0, noise=0.01):
    """Steady shares of a total that has a season of its own."""
    errors = np.random.default_rng(seed).lognormal(0, noise, (len(DAYS), 3))
    return pd.DataFrame(np.outer(totals, [0.5, 0.3, 0.2]) * errors, DAYS, list("abc"))


@pytest.mark.parametrize("model", MODELS, ids=repr)
def test_every_model_gives_amounts_that_add_up(model):
    data = sales()
    fc = model.fit(data[:-14]).forecast(14, [50, 90], paths=20)
    assert_allclose(fc.amounts.mean, data[-14:], rtol=0.06)
    assert fc.total.mean.index.equals(fc.mean.index)
    assert_allclose(fc.amounts.mean.sum(axis=1), fc.total.mean, rtol=1e-12)
    assert_allclose(fc.amounts.paths.sum(axis=2), fc.total.paths, rtol=1e-12)
    for result in (fc.amounts, fc.total):
        ladder = [
            result.lower[90],
            result.lower[50],
            result.mean,
            result.upper[50],
            result.upper[90],
        ]
        assert (np.diff(np.array(ladder), axis=0) > 0).all()


def test_other_models_share_out_the_total_by_their_own_shares():
    fc = sc.TPSAR().fit(sales()).forecast(7)
    assert_allclose(fc.amounts.mean.div(fc.total.mean, axis=0), fc.mean, atol=1e-12)


def test_the_units_do_not_matter():
    small, large = (sc.forecast(factor * sales(), 7, level=90) for factor in (1e-9, 1e12))
    assert_allclose(1e21 * small.amounts.to_frame(), large.amounts.to_frame(), rtol=1e-6)


def test_intervals_know_that_a_noisy_part_moves_the_total_and_its_own_share():
    rng = np.random.default_rng(1)
    data = pd.DataFrame(
        {"steady": rng.normal(500, 2, 154), "noisy": rng.normal(500, 50, 154)}, DAYS
    )
    fc = sc.forecast(data, 5, level=90)
    widths = (fc.amounts.upper[90] - fc.amounts.lower[90]).mean() / (2 * 1.645)
    assert widths["noisy"] == pytest.approx(50, rel=0.3)
    assert widths["steady"] < 8  # Were total and shares independent, it would be 35.


def test_the_bounds_cover():
    scores = pd.concat(
        sc.backtest(sc.Auto(), sales(seed=seed, noise=0.1), 7, level=90, origins=3, amounts=True)
        for seed in range(12)
    )
    assert 0.85 < scores["amounts_coverage_90"].mean() < 0.96
    assert 0.85 < scores["total_coverage_90"].mean() < 0.96


def test_the_total_uses_predictors_and_holidays():
    heat = pd.DataFrame({"heat": np.random.default_rng(2).normal(size=len(DAYS))}, DAYS)
    fairs = DAYS[5::18]
    data = sales(1000 * np.exp(0.2 * heat["heat"] - 0.5 * DAYS.isin(fairs)))
    fit = sc.Auto().fit(data[:-14], predictors=heat, holidays=list(fairs))
    assert_allclose(fit.forecast(14).total.mean, data[-14:].sum(axis=1), rtol=0.07)
    warmer = fit.forecast(14, predictors=heat[-14:] + 0.5).total.mean
    assert (warmer / fit.forecast(14).total.mean).mean() == pytest.approx(np.exp(0.1), rel=0.02)


def test_a_row_of_zeros_is_a_total_of_zero():
    data = sales(1000 * WEEK * (DAYS.day_of_week != 6))
    with pytest.warns(sc.SpherecastWarning, match="rows of zeros as a total of 0"):
        fc = sc.forecast(data[:-15], 7, level=90)
    assert_allclose(fc.mean, np.tile([0.5, 0.3, 0.2], (7, 1)), atol=0.01)
    assert_allclose(fc.total.mean, data[-15:-8].sum(axis=1), rtol=0.03, atol=2)
    assert (fc.amounts.lower[90] >= 0).all(axis=None)


@pytest.mark.parametrize("whole", [1, 100])
def test_shares_have_no_amounts(whole):
    data = sales()
    fc = sc.forecast((whole * data.div(data.sum(axis=1), axis=0)).round(3), 3)
    with pytest.raises(sc.InputError, match=f"given as shares: the rows add up to {whole}"):
        _ = fc.amounts


def test_directions_and_old_files_have_no_amounts():
    with pytest.raises(sc.InputError, match="'angle' has no amounts"):
        _ = sc.forecast([10, 20] * 9, 2, "angle").total
    old = sc.load(Path(__file__).parents[1] / "storage/fixtures/release-0.1/Auto-energy.spherecast")
    with pytest.raises(sc.InputError, match=r"release 0\.1 saved it"):
        _ = old.forecast(2).amounts


def test_a_density_on_a_grid_keeps_its_values():
    data = sales()
    assert_allclose(sc.forecast(data[:-7], 7, grid=[0, 1, 5]).amounts.mean, data[-7:], rtol=0.05)


def test_containers():
    data = sales()
    expected = sc.forecast(data, 3).total.mean.to_numpy()
    in_polars = sc.forecast(pl.from_pandas(data.reset_index()), 3)
    assert in_polars.amounts.mean.columns == ["date", *"abc"]
    assert_allclose(in_polars.total.mean, expected)
    assert_allclose(sc.forecast(data.to_numpy(), 3).total.mean, expected, rtol=0.01)


@pytest.mark.parametrize("model", MODELS[:2], ids=repr)
def test_amounts_survive_update_save_and_pickle(model, tmp_path):
    data = sales(1000 * WEEK * np.exp(np.arange(len(DAYS)) / 200))
    fit = model.fit(data[:100]).update(data[100:-7])
    fc = fit.forecast(7, 90)
    assert_allclose(fc.amounts.mean, data[-7:], rtol=0.05)
    fit.save(tmp_path / "fit")
    for copy in (sc.load(tmp_path / "fit").forecast(7, 90), pickle.loads(pickle.dumps(fc))):
        assert_allclose(copy.amounts.to_frame(), fc.amounts.to_frame(), rtol=1e-12)


def test_a_backtest_scores_amounts():
    data = sales()
    scores = sc.backtest(lambda train, h: 1.1 * train[-h:], data, 7, origins=1, amounts=True)
    errors = 1.1 * data[-14:-7].to_numpy() - data[-7:].to_numpy()
    assert_allclose(scores["amounts_error"], np.abs(errors).sum(axis=1))
    assert_allclose(scores["total_error"], np.abs(errors.sum(axis=1)))


def test_many_series_and_the_command_line(run):
    tables = {"x": sales(), "y": 7 * sales(seed=1)}
    pd.concat(tables, names=["shop"]).to_csv("long.csv")
    words = ("forecast", "long.csv", "--amounts", "--horizon", 3, "--level", 90)
    many, one = run(*words, "--id", "shop").table, run(*words, "--where", "shop=y").table
    fc = sc.forecast(tables["y"], 3, level=90)
    expected = fc.amounts.to_frame().join(fc.total.to_frame())
    assert list(one.columns) == list(many.columns[1:]) == list(expected.columns)
    assert_allclose(one, expected, rtol=1e-5)
    assert_allclose(many.loc["y"].iloc[:, 1:], expected, rtol=1e-5)


@quiet
@pytest.mark.parametrize("reading", ["start", "cumulative"])
def test_profiles_can_keep_each_day_s_total(reading):
    times = pd.date_range("2024-03-29", "2024-04-03", freq="15min", tz="Europe/Berlin")
    used = pd.Series(np.random.default_rng(3).uniform(1, 2, len(times)), times)
    meter = used if reading == "start" else used.cumsum().shift(fill_value=0)
    days = sc.profiles(meter, reading=reading, step="1h", amounts=True)
    assert_allclose(days.sum(axis=1), used.resample("D").sum()[:-1])
    assert_allclose(
        days.div(days.sum(axis=1), axis=0), sc.profiles(meter, reading=reading, step="1h")
    )
