"""Counts, uneven times, blank cells, and parts that come and go."""

import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import spherecast as sc

pytestmark = pytest.mark.filterwarnings("ignore::spherecast.SpherecastWarning")
MONTHS = pd.date_range("2015-01-01", periods=96, freq="MS", name="date")
MIX = np.array([0.5, 0.3, 0.2])


def polls(seed=0, count=150, days=300, drift=0.0):
    rng = np.random.default_rng(seed)
    times = np.sort(rng.integers(0, days, count))
    sizes = rng.integers(300, 3000, count)
    counts = rng.multinomial(sizes, MIX + np.outer(drift * times, [1, -1, 0]))
    dates = pd.DatetimeIndex(pd.Timestamp("2024-01-01") + pd.to_timedelta(times, "D"), name="date")
    return pd.DataFrame(100 * counts / sizes[:, None], dates, list("abc")).assign(n=sizes)


def seasonal_mix(seed=0):
    rng = np.random.default_rng(seed)
    amounts = 1000 * MIX * rng.lognormal(0, 0.01, (len(MONTHS), 3))
    amounts[:, 2] *= 1 + 0.8 * np.sin(2 * np.pi * np.arange(len(MONTHS)) / 12)
    return pd.DataFrame(amounts, MONTHS, list("abc"))


def shares_of(frame):
    return frame.div(frame.sum(axis=1), axis=0)


@pytest.mark.parametrize("shares", [[0.02, 0.98], [0.02, 0.49, 0.49], [0.02, 0.08, 0.2, 0.3, 0.4]])
def test_a_rare_part_is_not_biased(shares):
    draws = np.random.default_rng(0).multinomial(10, shares, (100, 150))
    forecasts = [sc.forecast(counts, 4, "composition").mean[:, 0].mean() for counts in draws]
    assert np.mean(forecasts) == pytest.approx(0.02, rel=0.15)


@pytest.mark.parametrize("form", ["counts", "name", "vector"])
def test_small_samples_weigh_less(form):
    rng = np.random.default_rng(1)
    errors = np.zeros(2)
    for _ in range(15):
        sizes = np.where(rng.random(80) < 0.5, 5, 2000)
        truth = 0.5 + 0.01 * rng.normal(size=80).cumsum()
        hits = rng.binomial(sizes, truth)
        counts = pd.DataFrame({"a": hits, "b": sizes - hits})
        weighted = {
            "counts": lambda: sc.forecast(counts, 1, "composition"),  # noqa: B023
            "name": lambda: sc.forecast(shares_of(counts).assign(n=sizes), 1, sample_size="n"),  # noqa: B023
            "vector": lambda: sc.forecast(shares_of(counts), 1, sample_size=sizes),  # noqa: B023
        }[form]()
        for place, forecast in enumerate([weighted, sc.forecast(shares_of(counts), 1)]):
            errors[place] += abs(forecast.mean["a"].iloc[0] - truth[-1]) / 15
    assert errors[0] < 0.015
    assert errors[0] < 0.8 * errors[1]


def test_overdispersed_counts_lose_nothing():
    rng = np.random.default_rng(2)
    counts = (seasonal_mix() * rng.uniform(500, 5000, (96, 1))).round()
    assert_allclose(
        sc.forecast(counts, 12).mean, sc.forecast(shares_of(counts), 12).mean, atol=1e-5
    )


@pytest.mark.parametrize(
    ("sizes", "cause"),
    [([1, 2], "2 sample sizes for 96 rows"), ("m", "no 'm'"), (-3, "sample size of -3")],
)
def test_bad_sample_sizes(sizes, cause):
    with pytest.raises(sc.InputError, match=cause):
        sc.forecast(seasonal_mix(), 1, sample_size=sizes)


def test_polls_on_any_date():
    data = polls(drift=0.0003)
    fit = sc.Auto().fit(data, freq="D", sample_size="n")
    forecast = fit.forecast(14, 90)
    assert forecast.mean.index.equals(pd.date_range(data.index[-1], periods=15)[1:])
    assert_allclose(forecast.mean["a"], 0.5 + 0.0003 * 307, atol=0.012)
    assert fit.periods == ()
    assert fit.decomposition.trend["a"].iloc[[0, -1]].tolist() == pytest.approx(
        [0.5, 0.59], abs=0.015
    )


@pytest.mark.parametrize("model", [sc.Auto(), sc.TPSAR()], ids=repr)
@pytest.mark.parametrize("freq", ["MS", "ME"])
def test_rows_count_at_their_true_times(model, freq):
    days = np.sort(np.random.default_rng(3).choice(1200, 45, replace=False))
    dates = pd.Timestamp("2020-01-01") + pd.to_timedelta(days, "D")
    fit = model.fit(pd.Series(20 + 0.01 * days, dates), "angle", freq=freq)
    for values in (fit.forecast(3).mean, fit.decomposition.trend):
        truth = 20 + 0.01 * (values.index - pd.Timestamp("2020-01-01")).days
        assert_allclose(values, truth, atol=0.06)  # Half a step is 0.15 degrees.


def test_a_pollster_s_lean_is_taken_out():
    data = polls(count=240)
    houses = np.random.default_rng(4).choice(["left", "right", "fair"], len(data))
    houses[-8:] = "left"
    lean = pd.Series(houses).map({"left": 4, "right": -4, "fair": 0}).to_numpy()
    data = data.assign(a=data["a"] + lean, b=data["b"] - lean, house=houses)
    fit = sc.Auto().fit(data, freq="D", sample_size="n", predictors="house")
    assert_allclose(fit.forecast(3).mean["a"], 0.5, atol=0.008)
    ahead = pd.DataFrame({"house": "right"}, fit.forecast(3).mean.index)
    assert_allclose(fit.forecast(3, predictors=ahead).mean["a"], 0.46, atol=0.008)
    later = data[-5:].shift(10, freq="D").assign(house="new")
    assert fit.update(later).forecast(1).mean.index[0] == later.index[-1] + pd.Timedelta(days=1)


@pytest.mark.parametrize("freq", ["D", "W"])
def test_uneven_rows_survive_update_save_pickle_and_many(freq, tmp_path):
    data, options = polls(), {"freq": freq, "sample_size": "n"}
    whole, fit = (
        sc.Auto().fit(data, **options),
        sc.Auto().fit(data[:100], **options).update(data[100:]),
    )
    assert_allclose(fit.observed, whole.observed, atol=0.003)
    fit.save(tmp_path / "fit")
    for copy in (sc.load(tmp_path / "fit"), pickle.loads(pickle.dumps(fit))):
        assert_allclose(copy.forecast(5, 90).to_frame(), fit.forecast(5, 90).to_frame(), atol=1e-12)
    assert_allclose(pickle.loads(pickle.dumps(fit.decomposition)).trend, fit.decomposition.trend)
    long = pd.concat({"x": data, "y": polls(1)}, names=["race"]).reset_index()
    many = sc.forecast_many(long, 5, id="race", **options)
    assert_allclose(many.loc[many["race"] == "x", "a"], whole.forecast(5).mean["a"], atol=1e-12)
    with pytest.raises(sc.InputError, match="overlap"):
        fit.update(data[:3])
    assert sc.backtest(sc.Auto(), data, 7, **options)["error"].mean() < 0.03


@pytest.mark.parametrize("freq", ["h", "D", "15min"])
def test_stamps_that_are_seconds_off_just_work(freq):
    dates = pd.date_range("2024-03-01", periods=96, freq=freq, tz="Europe/Berlin", unit="s")
    exact = seasonal_mix().set_axis(dates)
    off = exact.set_axis(dates + pd.to_timedelta(np.random.default_rng(5).integers(-4, 5, 96), "s"))
    fit = sc.Auto().fit(off[:80])
    assert any(note.startswith("Took the rows as") for note in fit.notes)
    expected = sc.Auto().fit(exact[:80]).update(exact[80:]).forecast(3).mean
    forecast = fit.update(off[80:]).forecast(3).mean
    assert list(forecast.index) == list(expected.index)
    assert_allclose(forecast, expected)


def test_one_row_a_month_on_any_day_just_works():
    exact = seasonal_mix()
    off = exact.set_axis(
        MONTHS + pd.to_timedelta(np.random.default_rng(6).integers(0, 28, 96), "D")
    )
    forecast = sc.Auto().fit(off[:90]).update(off[90:]).forecast(3)
    assert list(forecast.mean.index) == list(pd.date_range("2023-01-01", periods=3, freq="MS"))
    assert_allclose(forecast.mean, sc.Auto().fit(exact[:90]).update(exact[90:]).forecast(3).mean)


def test_other_dates_ask_for_a_freq_and_suggest_one():
    with pytest.raises(sc.InputError) as caught:
        sc.forecast(polls(count=40, days=3000).drop(columns="n").groupby("date").mean(), 3)
    assert {"freq": "QS"} in caught.value.remedies or {"freq": "MS"} in caught.value.remedies
    with pytest.raises(sc.InputError, match="no frequency"):
        sc.forecast(seasonal_mix(), 3, freq="often")
    with pytest.raises(sc.InputError, match="A freq needs dates"):
        sc.forecast(seasonal_mix().to_numpy(), 3, freq="D")


def test_a_late_figure_leaves_the_other_ratios_in_use():
    data = seasonal_mix()
    data.iloc[-15:, 0] *= np.linspace(1, 1.5, 15)
    late = data.copy()
    late.iloc[-3:, 2] = np.nan
    forecast, complete = sc.forecast(late, 3), sc.forecast(data, 3)
    ratios = [each.mean["a"] / each.mean["b"] for each in (forecast, complete)]
    assert_allclose(*ratios, rtol=0.01)
    assert_allclose(forecast.mean["c"], complete.mean["c"], atol=0.02)  # Its season spans 0.25.
    assert_allclose(forecast.total.mean, complete.total.mean, rtol=0.03)
    assert forecast.fit.observed[-3:].isna().all(axis=None)
    assert not any("ended" in note or "that old" in note for note in forecast.notes)
    assert any("2022-09-01, 3 steps before the end" in n for n in sc.TPSAR().fit(late).notes)


def test_most_rows_may_have_a_blank():
    data = seasonal_mix()
    holes = np.random.default_rng(7).integers(0, 5, (96, 1)) == np.arange(3)
    fit = sc.Auto().fit(data.mask(holes))
    assert_allclose(fit.forecast(12).mean, sc.forecast(data, 12).mean, atol=0.03)
    assert "Blank cells" in fit.summary()


def test_a_part_ends_over_several_updates(tmp_path):
    data = seasonal_mix()
    data.iloc[-12:, 1] = np.nan
    sc.Auto().fit(data[:-10]).save(tmp_path / "fit")
    fit = sc.load(tmp_path / "fit")
    assert fit.forecast(1).mean["b"].iloc[0] > 0.2
    for row in range(86, 96):
        fit = fit.update(data[row : row + 1])
    assert (fit.forecast(6).mean["b"] == 0).all()
    assert (fit.forecast(6).amounts.mean["b"] == 0).all()


@pytest.mark.parametrize("model", [sc.Auto(), sc.SeasonalNaive()], ids=repr)
def test_an_update_takes_a_new_part(model):
    data = seasonal_mix()
    wider = data.assign(new=0.1 * data.sum(axis=1))[["new", *"abc"]]
    fit = model.fit(data[:60]).update(wider[60:])
    assert list(fit.observed.columns) == [*"abc", "new"]
    assert (fit.observed["new"][:60] == 0).all()
    assert fit.forecast(12).mean["new"].mean() == pytest.approx(1 / 11, abs=0.005)
    with pytest.raises(sc.InputError, match="same columns"):
        model.fit(data[:60]).update(data[60:].assign(total=1000.0))


def test_a_season_brings_a_part_back():
    hours = pd.date_range("2024-01-01", periods=24 * 10 + 7, freq="h")
    sun = np.maximum(0, np.sin(2 * np.pi * (hours.hour.to_numpy() - 8) / 16)) * (hours.hour > 8)
    forecast = sc.forecast(pd.DataFrame({"solar": sun, "gas": 1.0}, hours), 24).mean["solar"]
    assert forecast.at_time("12:00").iloc[0] == pytest.approx(0.5, abs=0.02)


@pytest.mark.parametrize("whole", [1, 100])
def test_a_proportion_answers_in_its_own_scale(whole, tmp_path):
    shares = shares_of(seasonal_mix())
    pair = sc.forecast(pd.DataFrame({"c": shares["c"], "rest": 1 - shares["c"]}), 6, level=90)
    forecast = sc.forecast(whole * shares["c"], 6, "proportion", 90)
    assert_allclose(forecast.mean, whole * pair.mean["c"])
    assert_allclose(forecast.upper[90], whole * pair.upper[90]["c"])
    forecast.fit.save(tmp_path / "fit")
    assert_allclose(sc.load(tmp_path / "fit").forecast(6).mean, forecast.mean)
    assert forecast.plot().axes
    assert forecast.fit.decomposition.plot().axes
    with pytest.raises(sc.InputError, match="outside 0 to 100"):
        sc.forecast(1000 * shares["c"], 6, "proportion")


@settings(max_examples=40)
@given(st.integers(0, 10_000), st.sampled_from(["D", "W", "MS"]), st.floats(0, 0.1))
def test_laws_under_uneven_times_blanks_and_sample_sizes(seed, freq, blanks):
    rng = np.random.default_rng(seed)
    data = polls(seed, count=int(rng.integers(20, 120)), days=400)
    data = data.mask(rng.random(data.shape) < blanks)

    def forecast(frame):
        return sc.forecast(frame, 5, level=90, freq=freq, sample_size="n", columns=list("abc"))

    first = forecast(data)
    is_partial = data[list("abc")].isna().sum(axis=1).isin([1, 2]).any()
    assert any("lank" in note for note in first.notes) == is_partial
    assert_allclose(first.mean.sum(axis=1), 1)
    assert (first.lower[90] <= first.mean).all(axis=None)
    assert_allclose(first.mean, np.tile(MIX, (5, 1)), atol=0.1)
    in_other_units = data.assign(**{name: 0.0123 * data[name] for name in "abc"})
    assert_allclose(forecast(in_other_units).mean, first.mean, atol=1e-7)
    later = forecast(data.shift(7 * 52 * 28 + 35, freq="D"))  # The calendar repeats in 28 years.
    assert_allclose(later.mean, first.mean, atol=1e-7)
