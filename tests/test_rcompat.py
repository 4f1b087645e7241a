"""What R cannot vouch for: its faults, closed forms, and bad input. See also test_recorded_r.py."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import spherecast as sc
from spherecast import rcompat
from validation.reference import unit

X = np.linspace(0, 1, 60)
NOISE = np.random.default_rng(0).normal(scale=0.05, size=(60, 3))
Y = unit(np.column_stack([np.sin(6 * X), X, np.ones(60)]) + NOISE)

vectors = st.lists(st.integers(-3, 3), min_size=2, max_size=8).filter(any).map(np.array)


def test_defaults_are_rs():
    result = rcompat.LocSpheReg(X, Y)
    assert_array_equal(result["xout"], X)
    assert result["optns"]["kernel"] == "gauss"
    for options in ({"bw": "CV", "kernel": "gauss", "seed": 1}, {"bw": None, "kernel": None}):
        assert_array_equal(rcompat.LocSpheReg(X, Y, X, options)["yout"], result["yout"])
    assert_array_equal(rcompat.GloSpheReg(X, Y)["xout"], X[:, None])


@pytest.mark.parametrize("regress", [rcompat.LocSpheReg, rcompat.GloSpheReg])
def test_results_share_no_memory(regress):
    arrays = [X, Y, *(value for name, value in regress(X, Y).items() if name != "optns")]
    assert not any(np.shares_memory(a, b) for i, a in enumerate(arrays) for b in arrays[:i])


def test_frames_and_lists_work_and_options_are_left_alone():
    options = {"bw": [0.1]}
    result = rcompat.LocSpheReg(list(X), pd.DataFrame(Y), 0.5, options)
    assert_array_equal(result["yout"], rcompat.LocSpheReg(X, Y, [0.5], {"bw": 0.1})["yout"])
    assert (options, result["optns"]) == ({"bw": [0.1]}, {"bw": 0.1, "kernel": "gauss"})


@pytest.mark.parametrize("regress", [rcompat.LocSpheReg, rcompat.GloSpheReg])
@pytest.mark.parametrize("scale", [1 + 1e-6, 1e-200, 1e200, 1 + X[:, None]])
def test_rows_are_standardised_with_a_warning(regress, scale):
    with pytest.warns(sc.SpherecastWarning, match="standardized"):
        result = regress(X, Y * scale)
    assert_allclose(result["yin"], Y, atol=1e-15)
    assert_allclose(result["yout"], regress(X, Y)["yout"], atol=1e-10)


@pytest.mark.parametrize("bw", [-1, 0, 0.006, 0.34, np.inf])
def test_a_bandwidth_outside_rs_range_is_cross_validated(bw):
    with pytest.warns(sc.SpherecastWarning, match=r"outside \[0.00621469, 0.333333\]"):
        result = rcompat.LocSpheReg(X, Y, optns={"bw": bw})
    assert result["optns"] == rcompat.LocSpheReg(X, Y)["optns"]


def test_an_unknown_option_is_named():
    with pytest.warns(sc.SpherecastWarning, match="'bandwidth' is ignored"):
        rcompat.LocSpheReg(X, Y, optns={"bandwidth": 0.1})


def test_cross_validation_takes_repeated_x():
    x = X.round(1)
    result = rcompat.LocSpheReg(x, Y, [0.5])
    assert 0.11 / 3 < result["optns"]["bw"] < 1 / 3
    assert rcompat.SpheGeoDist(result["yout"], unit(Y[x == 0.5].sum(axis=0))) < 0.05


def test_several_predictors_give_normalised_least_squares():
    design = np.column_stack([np.ones(60), X, np.sin(6 * X)])
    expected = unit(design @ np.linalg.lstsq(design, Y, rcond=None)[0])
    assert_allclose(rcompat.GloSpheReg(design[:, 1:], Y)["yout"], expected, atol=1e-13)
    one = rcompat.GloSpheReg(design[:, 1:], Y, design[7, 1:])
    assert one["xout"].shape == (1, 2)
    assert_allclose(one["yout"], expected[7:8], atol=1e-13)


def test_small_distances_keep_their_digits():
    a, b = [1, 0], [1, 1e-9]
    assert_allclose(rcompat.SpheGeoDist(a, b), 1e-9)
    assert_allclose(rcompat.logSphere(a, b), [0, 1e-9], atol=1e-17)
    assert_allclose(rcompat.expSphere(a, [0, 1e-9]), b)
    assert_allclose(rcompat.SpheGeoGrad(a, b), [-1e9, 0])
    assert_allclose(rcompat.SpheGeoHess(a, b), [[-1e27, 0], [0, 0]])


def test_derivatives_match_finite_differences():
    x, y, steps = Y[0], Y[20], 1e-6 * np.eye(3)
    slopes = [np.arccos(x @ (y + h)) - np.arccos(x @ (y - h)) for h in steps]
    bends = [rcompat.SpheGeoGrad(x, y + h) - rcompat.SpheGeoGrad(x, y - h) for h in steps]
    assert_allclose(rcompat.SpheGeoGrad(x, y), np.array(slopes) / 2e-6, atol=1e-8)
    assert_allclose(rcompat.SpheGeoHess(x, y), np.array(bends) / 2e-6, atol=1e-8)


@given(vectors)
def test_a_frame_and_its_point_are_orthonormal(vector):
    basis = np.column_stack([unit(vector), rcompat.frameSphere(unit(vector))])
    assert_allclose(basis.T @ basis, np.eye(len(vector)), atol=1e-14)


@given(st.floats(0, 6.28), st.lists(st.floats(-1.4, 1.4), max_size=4))
def test_a_frame_points_down_each_polar_angle(longitude, latitudes):
    polar = np.array([1, longitude, *latitudes])
    steps = 1e-4 * np.eye(len(polar))[1:]
    falls = np.array([rcompat.pol2car(polar - h) - rcompat.pol2car(polar + h) for h in steps])
    assert_allclose(rcompat.frameSphere(rcompat.pol2car(polar)), unit(falls).T, atol=1e-9)


def changed(array, place, value):
    array = array.copy()
    array[place] = value
    return array


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("LocSpheReg", (), "xin has no default"),
        ("GloSpheReg", (X,), "yin has no default"),
        ("GloSpheReg", (X[1:], Y), "xin has 59 rows and yin has 60"),
        ("GloSpheReg", (np.column_stack([X, 2 * X]), Y), "collinear"),
        ("GloSpheReg", (X, Y, np.ones((2, 2))), "xout has 2 columns"),
        ("GloSpheReg", (X[:0], Y[:0]), "too few rows"),
        ("LocSpheReg", (Y, Y), "shape of xin"),
        ("LocSpheReg", (X, Y[:, :1]), "at least 2 columns"),
        ("LocSpheReg", (X, changed(Y, (4, 1), np.nan)), "row 4, column 1.*yin holds NaN"),
        ("LocSpheReg", (X, changed(Y, 4, 0)), "row 4 of yin is all zero"),
        ("LocSpheReg", (changed(X, 5, np.inf), Y), "row 5.*xin holds infinity"),
        ("LocSpheReg", (X, Y, [np.nan]), "xout holds NaN"),
        ("LocSpheReg", (0 * X, Y), "two distinct values"),
        ("LocSpheReg", (X.round(), Y), "middle three fifths.*give a bw from"),
        ("LocSpheReg", (X, Y, None, 0.1), "Give a dict"),
        ("LocSpheReg", (X, Y, None, {"bw": "cv"}), "one number, or 'CV'"),
        ("LocSpheReg", (X, Y, None, {"bw": [0.1, 0.2]}), "one number"),
        ("LocSpheReg", (X, Y, None, {"bw": np.nan}), "one number"),
        ("LocSpheReg", (X, Y, None, {"kernel": "tri"}), "'gausvar'"),
        ("LocSpheReg", (X, Y, None, {"seed": 0.5}), "whole number"),
        ("SpheGeoDist", ([1, 0], [1, 1]), "not a unit vector"),
        ("SpheGeoDist", ([1, 0], [1, 0, 0]), "do not match"),
        ("SpheGeoDist", (Y, Y), "shape of y1"),
        ("SpheGeoGrad", (Y[0], Y[0]), "no derivative"),
        ("SpheGeoGrad", ([1, 0], [2, 0]), "no derivative"),
        ("SpheGeoHess", (Y[0], -Y[0]), "no derivative"),
        ("SpheGeoHess", ([1, 0], [0, 1, 0]), "same number"),
        ("expSphere", ([1, 0], [1, 1]), "not tangent"),
        ("logSphere", ([1, 0], [-1, 0]), "antipode"),
        ("frameSphere", ([0, 0],), "x is zero"),
        ("pol2car", ([1],), "at least 2 elements"),
        ("pol2car", ([1, np.nan],), "p holds NaN"),
    ],
)
def test_bad_input_is_named(name, arguments, message):
    with pytest.raises(sc.InputError, match=message):
        getattr(rcompat, name)(*arguments)


def test_the_manuals_example_runs():
    page = (Path(__file__).parents[1] / "docs" / "from-r.md").read_text(encoding="utf-8")
    names = {}
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], names)
    assert 0 < sc.sphere.distance(names["fit"]["yout"], names["true"]).max() < 0.01
