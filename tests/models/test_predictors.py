"""Predictors: planted effects, the forms in which they are given, and their future."""

import pickle

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose

import spherecast as sc

ROWS, STEPS = 200, 10
DAYS = pd.date_range("2021-01-04", periods=ROWS + STEPS, name="date")
SLOPE = 0.03

quiet = pytest.mark.filterwarnings("ignore::spherecast.SpherecastWarning")
both_models = pytest.mark.parametrize("model", [sc.Auto(), sc.TPSAR()], ids=["Auto", "TPSAR"])


def mix(share, seed=0, noise=0.005):
    """Two parts, the first of which is `share` with a week and noise."""
    rng = np.random.default_rng(seed)
    share = share + 0.03 * np.sin(2 * np.pi * np.arange(len(DAYS)) / 7)
    share = np.asarray(share + noise * rng.standard_normal(len(DAYS)))
    return pd.DataFrame({"a": share, "b": 1 - share}, DAYS)


def planted(seed=0, noise=0.005):
    heat = pd.DataFrame({"heat": np.random.default_rng([seed, 1]).normal(size=len(DAYS))}, DAYS)
    return mix(0.5 + SLOPE * heat["heat"], seed, noise), heat


def error_of(forecast, truth):
    return np.abs(np.asarray(forecast.mean) - truth[ROWS:].to_numpy()).mean()


@pytest.fixture(scope="module")
def fitted():
    data, heat = planted()
    return sc.Auto().fit(data[:ROWS], predictors=heat)


@both_models
def test_a_planted_effect_is_forecast(model):
    data, heat = planted()
    assert error_of(model.fit(data[:ROWS], predictors=heat).forecast(STEPS), data) < 0.008
    assert error_of(model.fit(data[:ROWS]).forecast(STEPS), data) > 0.015


@both_models
def test_intervals_of_effects_hold_the_planted_one(model):
    held, widths = 0, []
    for seed in range(30):
        data, heat = planted(seed, noise=0.03)
        effect = model.fit(data[:ROWS], predictors=heat).effects.set_index("part").loc["a"]
        truth = SLOPE * (effect["to"] - effect["from"])
        held += effect["lower"] <= truth <= effect["upper"]
        widths.append((effect["upper"] - effect["lower"]) / truth)
    assert held >= 26
    assert np.mean(widths) == pytest.approx(2 * 1.96 * 0.03 / np.sqrt(ROWS) / SLOPE, rel=0.3)


def test_a_curve_is_found_unaided():
    _, heat = planted()
    data = mix(0.4 + 0.08 * heat["heat"].abs())
    assert error_of(sc.forecast(data[:ROWS], STEPS, predictors=heat), data) < 0.01


@both_models
def test_categories_and_flags(model):
    rng = np.random.default_rng(2)
    sky = pd.Series(rng.choice(["sun", "rain", "snow"], len(DAYS), p=[0.6, 0.3, 0.1]), DAYS)
    known = pd.DataFrame({"sky": sky, "sale": rng.random(len(DAYS)) < 0.3})
    data = mix(0.5 + sky.map({"sun": 0, "rain": -0.05, "snow": 0.1}) + 0.04 * known["sale"])
    effects = model.fit(data[:ROWS], predictors=known).effects.query("part == 'a'")
    changes = dict(zip(effects["to"], effects["change"], strict=True))
    assert changes == pytest.approx({"rain": -0.05, "snow": 0.1, 1: 0.04}, abs=0.006)


@quiet
def test_each_part_s_own_price_needs_few_rows():
    rng = np.random.default_rng(3)
    weeks, brands = pd.date_range("2022-01-03", periods=30, freq="7D"), list("ABCDEFGHIJ")
    prices = pd.DataFrame(np.exp(0.15 * rng.normal(size=(30, 10))), weeks, brands)
    sales = prices**-3 * np.exp(0.03 * rng.normal(size=prices.shape))
    forecast = sc.forecast(sales[:14], 16, predictors=prices.add_prefix("price_"))
    truth = sales[14:].div(sales[14:].sum(axis=1), axis=0)
    assert (forecast.mean - truth).abs().mean(axis=None) < 0.25 * (truth - 0.1).abs().mean(
        axis=None
    )


@quiet
@both_models
@pytest.mark.parametrize("more", ["constant", "copy", "sum", "more than rows"])
def test_redundant_predictors_do_no_harm(model, more):
    data, heat = planted()
    noise = pd.DataFrame(np.random.default_rng(5).normal(size=(len(DAYS), 250)), DAYS)
    known = {
        "constant": heat.assign(one=1.0),
        "copy": heat.assign(copy=heat["heat"], fahrenheit=32 + 1.8 * heat["heat"]),
        "sum": heat.assign(u=noise[0], v=heat["heat"] + noise[0]),
        "more than rows": heat.join(noise.add_prefix("n")),
    }[more]
    plain = error_of(model.fit(data[:ROWS]).forecast(STEPS), data)
    error = error_of(model.fit(data[:ROWS], predictors=known).forecast(STEPS), data)
    assert error < (plain if more == "more than rows" else 0.008)


@quiet
def test_noise_costs_next_to_nothing():
    errors = np.zeros(2)
    for seed in range(60):
        data = mix(0.5, seed)
        noise = pd.DataFrame(np.random.default_rng([seed, 6]).normal(size=(len(DAYS), 10)), DAYS)
        for place, known in enumerate([noise.add_prefix("n"), None]):
            errors[place] += error_of(sc.forecast(data[:ROWS], STEPS, predictors=known), data)
    assert errors[0] < 1.01 * errors[1]


@quiet
@pytest.mark.parametrize("form", ["shuffled", "column", "array", "names", "polars", "hourly"])
def test_every_form_gives_the_same_forecast(fitted, form):
    data, heat = planted()
    past, together = data[:ROWS], data[:ROWS].join(heat, how="outer")
    hours = pd.date_range(DAYS[0], periods=24 * len(DAYS), freq="h")
    hourly = heat.reindex(hours, method="ffill").add(hours.hour.to_numpy() - 11.5, axis=0)
    data, predictors = {
        "shuffled": (past, heat.sample(frac=1, random_state=0)),
        "column": (past, heat.reset_index()),
        "array": (past, heat.to_numpy()),
        "names": (together, "heat"),
        "polars": (pl.from_pandas(together.reset_index()), ["heat"]),
        "hourly": (past, hourly),
    }[form]
    mean = sc.forecast(data, STEPS, predictors=predictors).mean
    assert_allclose(mean["a"], fitted.forecast(STEPS).mean["a"], atol=1e-9)


def test_finer_predictors_and_gaps_get_a_note():
    data, heat = planted()
    with pytest.warns(sc.SpherecastWarning, match="predictors are hourly.*their mean"):
        sc.Auto().fit(data[:ROWS], predictors=heat.resample("h").ffill())
    with pytest.warns(sc.SpherecastWarning, match="Bridged.*'heat', in 2 rows"):
        sc.Auto().fit(data[:ROWS], predictors=heat.drop(DAYS[[20, 90]]))


def test_a_missing_future_value_names_the_predictor_the_date_and_the_remedies(fitted):
    with pytest.raises(sc.InputError, match=r"'heat' has no value for 2021-08-02") as caught:
        fitted.forecast(STEPS + 1)
    assert 'missing_predictors="forecast"' in str(caught.value).replace("'", '"')


@both_models
def test_a_forecast_predictor_widens_the_intervals(model):
    widths, deviations = [], []
    for seed in range(8):  # One series measures a width only to within a fifth.
        data, heat = planted(seed)
        given = model.fit(data[:ROWS], predictors=heat).forecast(STEPS, 95)
        fit = model.fit(data[:ROWS], predictors=heat[:ROWS])
        with pytest.warns(sc.SpherecastWarning, match="Forecast the missing values of 'heat'"):
            unknown = fit.forecast(STEPS, 95, paths=500, missing_predictors="forecast")
        assert (given.upper[95] - given.lower[95])["a"].mean() < 0.04
        widths.append((unknown.upper[95] - unknown.lower[95])["a"].mean())
        deviations.append(unknown.paths[:, :, 0].std(axis=0).mean())
    spread = np.hypot(SLOPE, 0.005)
    assert np.mean(widths) == pytest.approx(2 * 1.96 * spread, rel=0.2)
    assert np.mean(deviations) == pytest.approx(spread, rel=0.2)


def test_a_scenario_moves_the_forecast_by_the_effect(fitted):
    calm = pd.DataFrame({"heat": 0.0}, DAYS[ROWS:])
    warm, cool = (fitted.forecast(STEPS, predictors=calm + step).mean["a"] for step in (1, -1))
    assert_allclose(warm - cool, 2 * SLOPE, atol=0.003)
    with pytest.raises(sc.InputError, match="no predictor 'cold'"):
        fitted.forecast(STEPS, predictors=calm.rename(columns={"heat": "cold"}))


@both_models
def test_update_save_and_pickle_keep_the_predictors(model, tmp_path):
    data, heat = planted()
    first = model.fit(data[:150], predictors=heat[:150], holidays="US")
    with pytest.raises(sc.InputError, match="'heat' has no value for the new rows"):
        first.update(data[150:ROWS])
    fit = first.update(data[150:ROWS], predictors=heat[150:])
    forecast = fit.forecast(STEPS, 90)
    assert error_of(forecast, data) < 0.008
    fit.save(tmp_path / "fit")
    for copy in (sc.load(tmp_path / "fit"), pickle.loads(pickle.dumps(fit))):
        assert_allclose(copy.forecast(STEPS, 90).to_frame(), forecast.to_frame(), atol=1e-12)
        pd.testing.assert_frame_equal(copy.effects, fit.effects)


@pytest.mark.parametrize("model", [sc.SAR(), sc.DSAR(), sc.SeasonalNaive()])
def test_a_model_that_cannot_use_them_says_so(model):
    data, heat = planted()
    with pytest.raises(sc.InputError, match="cannot use predictors"):
        model.fit(data, predictors=heat)


@quiet
@both_models
def test_nothing_after_an_origin_reaches_a_fit(model):
    data, heat = planted()
    wild_data, wild_heat = data.copy(), heat.copy()
    wild_data.iloc[-STEPS:], wild_heat.iloc[-STEPS:] = [0.99, 0.01], 1e6
    options = {"origins": 2, "step": STEPS, "level": 90, "holidays": "US"}
    calm = sc.backtest(model, data, STEPS, predictors=heat, **options)
    wild = sc.backtest(model, wild_data, STEPS, predictors=wild_heat, **options)
    pd.testing.assert_frame_equal(calm[:STEPS], wild[:STEPS], check_exact=True)
    assert (wild["error"][STEPS:] > calm["error"][STEPS:]).all()

    fits = [model.fit(data[:ROWS], predictors=known) for known in (heat, wild_heat)]
    pd.testing.assert_frame_equal(fits[0].effects, fits[1].effects, check_exact=True)


def test_a_backtest_says_that_it_used_realised_values():
    data, heat = planted()
    with pytest.warns(sc.SpherecastWarning, match="realised"):
        sc.backtest(sc.Auto(), data, 5, origins=1, predictors=heat)


def test_each_of_many_series_gets_its_own_predictors():
    tables = {shop: planted(seed) for seed, shop in enumerate("xy")}
    joined = {shop: data[:ROWS].join(heat, how="outer") for shop, (data, heat) in tables.items()}
    long = pd.concat(joined, names=["shop"]).reset_index()
    many = sc.forecast_many(long, STEPS, id="shop", predictors="heat")
    for shop, (data, heat) in tables.items():
        alone = sc.forecast(data[:ROWS], STEPS, predictors=heat).mean["a"]
        assert_allclose(many.loc[many["shop"] == shop, "a"], alone, atol=1e-12)


@pytest.mark.parametrize("given", ["file", "columns"])
def test_the_command_line(run, fitted, given):
    data, heat = planted()
    heat.to_csv("heat.csv")
    (data[:ROWS] if given == "file" else data[:ROWS].join(heat, how="outer")).to_csv("mix.csv")
    words = ("forecast", "mix.csv", "--predictors", "heat.csv" if given == "file" else "heat")
    assert_allclose(run(*words, "--horizon", STEPS).table, fitted.forecast(STEPS).mean, atol=1e-5)
    assert "--missing-predictors forecast" in run(*words, "--horizon", STEPS + 1).refusal


def test_the_summary_and_the_picture_give_the_effect(fitted):
    (line,) = [line for line in fitted.summary().splitlines() if line.lstrip().startswith("heat")]
    assert "points" in line
    assert "heat" in fitted.plot_effects().axes[0].get_title(loc="left")


def test_a_decomposition_gains_a_component():
    data, heat = planted()
    parts = sc.decompose(data, predictors=heat)
    assert np.polyfit(heat["heat"], parts.regression["a"], 1)[0] == pytest.approx(SLOPE, rel=0.05)
    assert parts.resid["a"].std() < 0.006
    assert sc.decompose(data).regression is None
    again = pickle.loads(pickle.dumps(parts))
    assert_allclose(again.regression, parts.regression, atol=1e-12)
