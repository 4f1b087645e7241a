import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import trapezoid

import spherecast as sc

RNG = np.random.default_rng(0)
AMOUNTS = RNG.gamma(20, 1, (30, 4))
PLACES = np.c_[RNG.normal(50, 1, 30), RNG.normal(180, 1, 30)]


def test_the_kind_is_recognised():
    assert sc.decompose(AMOUNTS).kind == "composition"
    assert sc.decompose(sc.simulate()).kind == "sphere"
    assert sc.decompose(sc.simulate().observed.astype(np.float32)).kind == "sphere"


@pytest.mark.parametrize(
    "data",
    [
        AMOUNTS[:, 0],
        AMOUNTS - 20,
        pd.DataFrame(PLACES, columns=["decimalLatitude", "GPS_LON (deg)"]),
    ],
)
def test_a_doubtful_kind_is_asked_for(data):
    with pytest.raises(sc.InputError, match="composition, density, angle, latlon, sphere"):
        sc.decompose(data)


def test_shares_are_squares_of_the_unit_vectors():
    parts = sc.decompose(AMOUNTS)
    assert_allclose(parts.observed, AMOUNTS / AMOUNTS.sum(axis=1, keepdims=True))
    assert_allclose(parts.on_sphere().trend ** 2, parts.trend)
    assert parts.on_sphere().kind == "sphere"


def test_densities_integrate_to_one_on_their_grid():
    grid = np.array([0, 1, 3, 7])
    fit = sc.TPSAR().fit(AMOUNTS, "density", grid=grid)
    assert_allclose(fit.observed, AMOUNTS / trapezoid(AMOUNTS, grid)[:, None])
    assert_allclose(trapezoid(fit.forecast(3).mean, grid), 1)
    assert_allclose(sc.TPSAR().fit(AMOUNTS, "density").forecast(3).mean.sum(axis=1), 1)


def test_angles_return_in_their_unit_and_range():
    degrees = np.array([-10, 360, 365, -1e-15, 359.5, 20])
    fit = sc.SeasonalNaive(1).fit(degrees, "angle")
    assert_allclose(fit.observed, [350, 0, 5, 0, 359.5, 20], atol=1e-12)
    assert_allclose(fit.on_sphere().observed[-1], [np.cos(np.pi / 9), np.sin(np.pi / 9)])
    radians = sc.SeasonalNaive(1).fit(np.radians(degrees), "angle", radians=True)
    assert_allclose(radians.observed, np.radians(fit.observed), atol=1e-12)


def test_longitudes_keep_their_convention_across_the_date_line():
    westward = np.c_[PLACES[:, 0], (PLACES[:, 1] + 180) % 360 - 180]
    for places in (PLACES, westward):
        assert_allclose(sc.decompose(places, "latlon").observed, places)
    forecast = sc.SAR(1).fit(westward, "latlon").forecast(2, 95)
    assert (forecast.lower[95][:, 1] > 170).all()
    assert (forecast.upper[95][:, 1] < -170).all()


def test_columns_named_longitude_then_latitude_are_read_so():
    frame = pd.DataFrame(PLACES, columns=["lat", "lon"])
    swapped = sc.decompose(frame[["lon", "lat"]], "latlon")
    assert_allclose(swapped.trend[["lat", "lon"]], sc.decompose(frame, "latlon").trend)
    assert list(swapped.on_sphere().trend.columns) == ["x", "y", "z"]


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (AMOUNTS, {"kind": "shares"}, "'composition'"),
        (AMOUNTS, {"kind": "angle"}, "exactly one column"),
        (AMOUNTS, {"kind": "latlon"}, "exactly two columns"),
        (AMOUNTS, {"kind": "sphere"}, "Row 0: not a unit vector"),
        (AMOUNTS[:, :1], {"kind": "composition"}, "at least 2 columns"),
        (PLACES[:, ::-1], {"kind": "latlon"}, "Row 0, column 0: a latitude"),
        (AMOUNTS, {"kind": "density", "grid": [0, 1, 2]}, "3 points for 4 columns"),
        (AMOUNTS, {"kind": "density", "grid": [0, 2, 1, 3]}, "increasing"),
        (AMOUNTS, {"kind": "composition", "grid": [0, 1, 2, 3]}, "density"),
        (AMOUNTS, {"radians": True}, "angle"),
    ],
)
def test_data_of_another_kind_is_refused(data, options, message):
    with pytest.raises(sc.InputError, match=message):
        sc.decompose(data, **options)
