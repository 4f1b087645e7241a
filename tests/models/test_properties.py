"""What holds for every model."""

import dataclasses
import pickle
import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import spherecast as sc
from validation import real_series

pytestmark = pytest.mark.filterwarnings("ignore:The divisor:spherecast.SpherecastWarning")


@settings(max_examples=5)
@given(seed=st.integers(0, 1000), dimension=st.integers(2, 9))
def test_rotating_the_data_rotates_the_fit_and_the_forecast(model, seed, dimension):
    points = sc.simulate(72, dimension, seed=seed).observed
    turn = np.linalg.qr(np.random.default_rng(seed).normal(size=(dimension, dimension)))[0]
    fit, turned = model.fit(points), model.fit(points @ turn)
    assert_allclose(turned.decomposition.trend, fit.decomposition.trend @ turn, atol=1e-9)
    plain, other = fit.forecast(12, 90), turned.forecast(12, 90)
    assert_allclose(other.mean, plain.mean @ turn, atol=1e-8)
    assert_allclose(other.radius[90], plain.radius[90], atol=1e-7)


def test_reordering_columns_reorders_the_forecast(model, energy):
    shuffled = model.fit(energy[energy.columns[::-1]]).forecast(12).mean
    assert_allclose(shuffled[energy.columns], model.fit(energy).forecast(12).mean, atol=1e-9)


def awkward_amounts(name):
    rng = np.random.default_rng(5)
    amounts = rng.gamma(5, 10, (48, 4))
    return {
        "zeros": amounts * np.c_[np.ones(48), rng.random((48, 3)) < 0.5],
        "zero column": amounts * [1, 0, 1, 1],
        "vanishing column": np.c_[amounts, np.maximum(0, 90 - 2.0 * np.arange(48))],
        "constant": np.tile([1.0, 2.0, 3.0], (30, 1)),
        "exactly periodic": np.tile(amounts[:4], (10, 1)),
        "two columns": amounts[:, :2],
        "wide": rng.gamma(5, 10, (10, 60)),
        "six rows": amounts[:6],
        "huge": amounts * 1e305,
        "tiny": amounts * 1e-310,
    }[name]


@pytest.mark.parametrize(
    "name",
    [
        *("zeros", "zero column", "vanishing column", "constant", "exactly periodic"),
        *("two columns", "wide", "six rows", "huge", "tiny"),
    ],
)
@pytest.mark.filterwarnings("ignore:The series is too short to measure")
def test_forecast_shares_are_shares(model, name):
    fit = model.fit(awkward_amounts(name))
    forecast = fit.forecast(12, 95)
    assert_allclose(forecast.mean.sum(axis=1), 1)
    lower, upper = forecast.lower[95], forecast.upper[95]
    assert ((lower >= 0) & (lower <= forecast.mean) & (forecast.mean <= upper) & (upper <= 1)).all()
    assert np.isfinite(forecast.radius[95]).all()
    assert "nan" not in fit.summary()


def test_a_constant_series_stays_constant(model):
    forecast = model.fit(awkward_amounts("constant")).forecast(5, 95)
    assert_allclose(forecast.mean, np.tile([1 / 6, 2 / 6, 3 / 6], (5, 1)), atol=1e-12)
    assert forecast.radius[95].max() < 1e-9


def test_an_all_zero_column_stays_zero(model):
    assert model.fit(awkward_amounts("zero column")).forecast(5).mean[:, 1].max() < 1e-20


@pytest.mark.parametrize(
    "convert",
    [
        lambda a: a.astype(np.int32),
        lambda a: a.astype(np.float32),
        lambda a: a.astype(">f8"),
        np.asfortranarray,
        lambda a: np.repeat(a, 2, axis=1)[:, ::2],
        np.ndarray.tolist,
    ],
)
def test_the_array_type_does_not_matter(model, convert):
    amounts = awkward_amounts("zeros").round()
    expected = model.fit(amounts).forecast(3).mean
    assert_array_equal(model.fit(convert(amounts)).forecast(3).mean, expected)


def test_angles_on_both_sides_of_north(model):
    degrees = np.random.default_rng(3).normal(0, 5, 80) % 360
    north = model.fit(degrees, "angle").forecast(4, 95)
    south = model.fit((degrees + 180) % 360, "angle").forecast(4, 95)
    assert ((north.mean >= 0) & (north.mean < 360)).all()
    assert_allclose((north.mean + 180) % 360, south.mean, atol=1e-6)
    assert_allclose((north.lower[95] + 180) % 360, south.lower[95], atol=1e-6)
    assert (north.lower[95] > north.upper[95]).all()


@pytest.mark.parametrize("degrees", [[0, 180] * 20, [0, 90, 180, 270] * 10, [0, 120, 240] * 13])
def test_points_without_a_mean_still_get_a_forecast(model, degrees):
    with warnings.catch_warnings(action="ignore", category=sc.SpherecastWarning):
        forecast = model.fit(degrees, "angle").forecast(6, 80)
    assert np.isfinite([forecast.mean, forecast.lower[80], forecast.upper[80]]).all()


def test_tpsar_says_what_it_did_with_wind():
    wind = np.random.default_rng(0).uniform(0, 360, 300)
    with pytest.warns(sc.SpherecastWarning, match="spread too widely.*extrinsic"):
        fit = sc.TPSAR().fit(wind, "angle")
    assert "extrinsic" in fit.summary()


@pytest.mark.parametrize("name", real_series.KINDS)
def test_every_real_series_gets_a_forecast(model, name, shared_data):
    data = real_series.load(name)
    with warnings.catch_warnings(action="ignore", category=sc.SpherecastWarning):
        mean = model.fit(data, real_series.KINDS[name]).forecast(12).mean
    assert np.isfinite(mean.to_numpy()).all()
    assert mean.columns.equals(data.columns)
    assert mean.index[0] > data.index[-1]


def test_a_fit_pickles(model, energy):
    forecast = model.fit(energy).forecast(6, 80)
    copy = pickle.loads(pickle.dumps(forecast))
    pd.testing.assert_frame_equal(copy.to_frame(), forecast.to_frame(), check_exact=True)
    again = copy.fit.forecast(6, 80).to_frame()
    pd.testing.assert_frame_equal(again, forecast.to_frame(), check_exact=True)


def test_nothing_can_be_changed_or_aliases_the_input(model):
    points = np.array(sc.simulate(48))
    fit = model.fit(points)
    forecast = fit.forecast(3, 80)
    before = fit.observed.copy()
    points[:] = 0
    assert_array_equal(fit.observed, before)
    for array in (fit.observed, forecast.mean, forecast.lower[80], forecast.radius[80]):
        assert not array.flags.writeable
    for thing in (model, fit, forecast, fit.decomposition):
        with pytest.raises(dataclasses.FrozenInstanceError):
            thing.period = 3
