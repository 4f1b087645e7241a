"""The sktime adapter: sktime's own checks, and that its numbers are the right ones."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from sktime.forecasting.base import ForecastingHorizon
from sktime.utils.estimator_checks import check_estimator

import spherecast as sc
from spherecast.sktime import SphereForecaster

# sktime calls deprecated parts of pandas, and warns that its optional packages are missing.
pytestmark = pytest.mark.filterwarnings(
    *(f"ignore::{name}Warning:sktime" for name in ("Deprecation", "Future")),
    "ignore:.*requires skpro",
    "ignore:.*will drop timezone",
)

STEPS = [1, 2, 3]


@pytest.fixture(scope="module")
def energy():
    return sc.datasets.us_energy()[["coal", "gas", "wind"]].iloc[-72:]


@pytest.fixture(scope="module")
def shop():
    """Sales, and prices that run three days further."""
    random = np.random.default_rng(1)
    days = pd.date_range("2024-01-01", periods=103)
    prices = pd.DataFrame(random.uniform(1, 2, (103, 2)), days, ["price_a", "price_b"])
    sales = 100 * prices.set_axis(["a", "b"], axis=1) ** -2 * random.lognormal(0, 0.02, (103, 2))
    return sales, prices


def line_and_wave(steps):
    return 0.5 * steps - 40 + 6 * np.sin(2 * np.pi * steps / 12)


@pytest.mark.filterwarnings("ignore::spherecast.SpherecastWarning")  # on its random tables
def test_every_check_of_sktime_passes():
    np.random.seed(0)  # noqa: NPY002 - sktime draws its tables from the global generator.
    results = check_estimator(SphereForecaster, raise_exceptions=True, verbose=False)
    assert set(results.values()) == {"PASSED"}
    ran = {name.partition("[")[0] for name in results}
    assert {"test_predict_interval", "test_update_with_exogenous_variables", "test_clone"} <= ran


def test_amounts_and_their_bounds_are_those_of_the_model(energy):
    expected = sc.forecast(energy, 5, level=[50, 90]).amounts
    forecaster = SphereForecaster().fit(energy)
    pd.testing.assert_frame_equal(
        forecaster.predict([2, 5]), expected.mean.iloc[[1, 4]], check_freq=False, check_names=False
    )
    bounds = forecaster.predict_interval([2, 5], coverage=[0.9, 0.5])
    assert_allclose(bounds["gas", 0.9, "lower"], expected.lower[90]["gas"].iloc[[1, 4]])
    assert_allclose(bounds["coal", 0.5, "upper"], expected.upper[50]["coal"].iloc[[1, 4]])
    quantiles = forecaster.predict_quantiles([2, 5], alpha=[0.05, 0.5])
    assert_allclose(quantiles["gas", 0.05], bounds["gas", 0.9, "lower"])
    assert_allclose(quantiles["gas", 0.5], expected.mean["gas"].iloc[[1, 4]])


@pytest.mark.parametrize("whole", [1, 100])
def test_shares_come_back_on_their_own_scale(energy, whole):
    shares = whole * energy.div(energy.sum(axis=1), axis=0)
    forecast = SphereForecaster().fit(shares).predict(STEPS)
    assert_allclose(forecast, whole * sc.forecast(shares, 3).mean)


def test_a_total_among_the_columns_is_kept(energy):
    with pytest.warns(sc.SpherecastWarning, match="Kept 'Total'"):
        forecaster = SphereForecaster().fit(energy.assign(Total=energy.sum(axis=1)))
    assert forecaster.predict(STEPS).notna().all(axis=None)


@pytest.mark.parametrize("unit", [1e-9, 1, -1e9])
def test_a_single_column_is_forecast_in_any_unit(unit):
    y = pd.Series(
        unit * (line_and_wave(np.arange(96)) + np.random.default_rng(0).normal(0, 0.1, 96))
    )
    forecaster = SphereForecaster().fit(y)
    assert forecaster.kind_ == "values"
    forecast = forecaster.predict(np.arange(1, 13))
    assert_allclose(forecast / unit, line_and_wave(np.arange(96, 108)), atol=0.3)


def test_the_intervals_of_plain_values_have_the_width_of_their_noise():
    noise = np.random.default_rng(0).normal(0, [1, 1000], (20, 200, 2))
    bounds = [
        SphereForecaster(kind="values").fit(y).predict_interval(1, coverage=0.8) for y in noise
    ]
    assert_allclose(np.mean(bounds, axis=0)[0], 1.2816 * np.array([-1, 1, -1e3, 1e3]), rtol=0.12)


def test_negative_values_are_kept_with_a_warning():
    wave = line_and_wave(np.arange(36) % 12)
    y = pd.DataFrame({"stock": 100 - wave, "flow": wave})
    with pytest.warns(sc.SpherecastWarning, match="'flow' has negative values"):
        forecaster = SphereForecaster(sc.SeasonalNaive(12)).fit(y)
    assert_allclose(forecaster.predict(STEPS), y.iloc[:3])
    with pytest.raises(sc.InputError, match="negative"):
        SphereForecaster(kind="composition").fit(y)


@pytest.mark.parametrize("value", [0, -3.5])
def test_a_constant_stays(value):
    assert_allclose(
        SphereForecaster().fit(pd.Series([value] * 20)).predict(STEPS), value, atol=1e-9
    )


def test_a_gap_keeps_its_place():
    y = pd.Series(np.tile([1.0, 5, 2], 8))
    y[[4, 23]] = np.nan
    with pytest.warns(sc.SpherecastWarning):
        forecaster = SphereForecaster(sc.SeasonalNaive(3)).fit(y)
    assert_allclose(forecaster.predict(STEPS), [1, 5, 2])


@pytest.mark.parametrize(("centre", "side", "past"), [(3, "lower", 0), (357, "upper", 360)])
def test_an_interval_across_north_stays_in_order(centre, side, past):
    wind = pd.Series(np.random.default_rng(0).normal(centre, 10, 200) % 360, name="wind")
    bounds = SphereForecaster(kind="angle").fit(wind).predict_interval(1)["wind", 0.9].iloc[0]
    assert bounds["lower"] < past < bounds["upper"]
    assert abs(bounds[side] - centre) == pytest.approx(16.4, abs=5)


@pytest.mark.parametrize(
    "index",
    [
        pd.RangeIndex(200101, 200125),
        pd.Index(np.arange(-5, 19), name="step"),
        pd.period_range("2001", periods=24, freq="Q"),
        *(pd.date_range("2001", periods=24, freq=freq) for freq in ("W", "ME", "2MS", "YS")),
        pd.date_range("2024-03-30 02:00", periods=24, freq="h", tz="Europe/Berlin"),
    ],
    ids=lambda index: str(getattr(index, "freqstr", index[0])),
)
def test_each_index_is_continued(index):
    y = pd.Series(np.tile([1.0, 5, 2], 8), index)
    forecaster = SphereForecaster(sc.SeasonalNaive(3)).fit(y.iloc[:18])
    forecaster.update(y.iloc[18:21], update_params=False)
    forecast = forecaster.predict(ForecastingHorizon(index[21:], is_relative=False))
    assert list(forecast.index) == list(index[21:])
    assert_allclose(forecast, [1, 5, 2])


@pytest.mark.parametrize("is_dated", [True, False])
def test_predictors_reach_the_fit_the_update_and_the_forecast(shop, is_dated):
    sales, prices = (t if is_dated else t.set_axis(range(7, 110)) for t in shop)
    forecaster = SphereForecaster().fit(sales.iloc[:90], prices.iloc[:90])
    forecaster.update(sales.iloc[90:100], prices.iloc[90:100], update_params=False)
    assert_allclose(forecaster.predict(STEPS, prices.iloc[100:]), sales.iloc[100:], rtol=0.15)
    with pytest.raises(sc.InputError, match="price_a"):
        forecaster.predict(STEPS)


def test_holidays_reach_the_model():
    days = pd.date_range("2021-01-01", "2023-12-23")
    y = pd.Series(np.random.default_rng(0).normal(10, 0.1, len(days)), days)
    y[(days.month == 12) & (days.day == 25)] = 2
    forecast = SphereForecaster(sc.Auto(period=1), holidays="DE").fit(y).predict([2, 5])
    assert_allclose(forecast, [2, 10], atol=1)


def test_a_closed_business_day_shifts_no_other():
    days = pd.bdate_range("2021-01-04", "2023-12-22")
    y = pd.Series(days.day_of_week, days, dtype=float)
    y[days.strftime("%m-%d").isin(["12-25", "12-26", "01-01"])] = np.nan
    closed = pd.DataFrame({"date": [*y.index[y.isna()], "2023-12-26"], "name": "closed"})
    closed["date"] = pd.to_datetime(closed["date"])
    with pytest.warns(sc.SpherecastWarning):
        forecast = SphereForecaster(sc.Auto(period=5), holidays=closed).fit(y).predict(STEPS)
    assert_allclose(forecast, [0, np.nan, 2], atol=0.05)


def test_an_update_keeps_the_tuning_only_if_asked_to(energy):
    past, new = energy.iloc[:60], energy.iloc[55:]  # They overlap, as sktime's windows do.
    kept = SphereForecaster().fit(past).update(new, update_params=False).predict(STEPS)
    assert_allclose(kept, sc.Auto().fit(past).update(energy.iloc[60:]).forecast(3).amounts.mean)
    tuned = SphereForecaster().fit(past).update(new).predict(STEPS)
    assert_allclose(tuned, sc.forecast(energy, 3).amounts.mean)
    assert not np.allclose(kept, tuned)


@pytest.mark.parametrize(
    ("start", "values"),
    [(19, [50.0]), (5, [5.0, 6.0]), (20, [1e12])],
    ids=["revised", "cutoff moved back", "far outside the past"],
)
def test_an_update_forecasts_from_its_own_last_row(start, values):
    forecaster = SphereForecaster(sc.SeasonalNaive(1)).fit(pd.Series(np.arange(20.0)))
    forecaster.update(pd.Series(values, range(start, start + len(values))), update_params=False)
    assert forecaster.predict(1).to_dict() == {start + len(values): pytest.approx(values[-1])}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda y: SphereForecaster("auto").fit(y), "The model is"),
        (lambda y: SphereForecaster(kind="shares").fit(y), "The kind"),
        (lambda y: SphereForecaster().fit(y["gas"] * np.inf), "'gas' is empty or has an infinite"),
        (lambda y: SphereForecaster().fit(y).predict(1, y), "fitted without X"),
        (lambda y: SphereForecaster().fit(y).update(y[["gas", "coal"]]), "those that were fitted"),
    ],
)
def test_bad_input_is_named(energy, call, message):
    with pytest.raises(sc.InputError, match=message):
        call(energy)


def test_without_sktime_the_error_says_what_to_install():
    code = "import sys; sys.modules['sktime'] = None; import spherecast.sktime"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "pip install sktime" in done.stderr
