import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import spherecast as sc
from validation import reference

SEEDS = st.integers(0, 10_000)


def on_circle(degrees, dimension=2):
    radians = np.radians(degrees)
    return np.c_[np.cos(radians), np.sin(radians), np.zeros((len(radians), dimension - 2))]


@given(SEEDS, st.integers(2, 50))
def test_the_mean_is_stationary_under_negative_weights(seed, dimension):
    points = sc.simulate(40, dimension, seed=seed).observed
    weights = np.random.default_rng(seed).uniform(-0.5, 2, 40)
    solution = sc.solve_frechet_mean(points, weights)
    gradient = weights @ reference.log(solution.point, points) / weights.sum()
    assert np.linalg.norm(gradient) < 1e-12
    assert solution.gradient_norm == pytest.approx(np.linalg.norm(gradient), abs=1e-14)
    assert 1 <= solution.iterations < 20
    extrinsic = sc.frechet_mean(points, weights, "extrinsic")
    assert_allclose(extrinsic, reference.unit(weights @ points), atol=1e-14)


@given(SEEDS, st.sampled_from([2, 3]))
def test_the_mean_of_spread_points_is_the_global_minimum(seed, dimension):
    rng = np.random.default_rng(seed)
    points = reference.unit(rng.normal(size=(15, dimension)))
    rivals = reference.unit(rng.normal(size=(5000, dimension)))
    candidates = np.vstack([sc.frechet_mean(points), rivals])
    objective = (np.arccos(np.clip(candidates @ points.T, -1, 1)) ** 2).sum(axis=1)
    assert objective.argmin() == 0


@pytest.mark.parametrize("dimension", [2, 3, 6])
@pytest.mark.parametrize("degrees", [[0, 180], [0, 120, 240], [0, 0, 180], [0, 0, 150, 210]])
def test_a_mean_that_is_not_unique_is_an_error(degrees, dimension):
    with pytest.raises(sc.ConvergenceError, match="not unique"):
        sc.frechet_mean(on_circle(degrees, dimension))


def test_a_vanishing_average_has_no_extrinsic_mean():
    with pytest.raises(sc.ConvergenceError, match="not unique"):
        sc.frechet_mean(on_circle([10, 190]), estimator="extrinsic")


def test_a_cusp_is_not_reported_as_a_mean():
    # Each degree toward the antipode of the repelling point gains more than the other point costs.
    with pytest.raises(sc.ConvergenceError):
        sc.frechet_mean(on_circle([0, 100, 170], 3), [-10, 5.5, 5.5])


@pytest.mark.parametrize("kernel", reference.KERNELS)
@pytest.mark.parametrize("dimension", [2, 7])
def test_local_regression_is_the_papers_weighted_mean(kernel, dimension):
    points = sc.simulate(80, dimension).observed
    x = np.random.default_rng(1).uniform(0, 1, 80)
    xout = np.array([0.5, -0.03, 0.0, 1.04, 0.2])
    weights = np.array([reference.local_weights(x, at, 0.25, kernel) for at in xout])
    intrinsic = sc.local_frechet(x, points, xout, 0.25, kernel)
    assert_allclose(intrinsic, [reference.mean(points, row) for row in weights], atol=1e-11)
    extrinsic = sc.local_frechet(x, points, xout, 0.25, kernel, "extrinsic")
    assert_allclose(extrinsic, reference.unit(weights @ points), atol=1e-13)


@given(SEEDS, st.floats(0.004, 2), st.sampled_from(["intrinsic", "extrinsic"]), st.booleans())
def test_interpolation_keeps_its_error_bound(seed, bandwidth, estimator, uneven):
    points = sc.simulate(500, 5, seed=seed).observed
    x = np.linspace(0, 1, 500) ** (1 + uneven)
    options = {"bandwidth": bandwidth, "estimator": estimator}
    exact = sc.local_frechet(x, points, interpolate=False, **options)
    assert sc.sphere.distance(sc.local_frechet(x, points, **options), exact).max() < 1e-11


def test_gaussian_weights_survive_far_beyond_the_data():
    x = np.arange(20.0)
    fitted = sc.local_frechet(x, on_circle(0.01 * x, 3), [-500, 2000], bandwidth=1)
    assert_allclose(fitted, on_circle([-5, 20], 3), atol=1e-10)


@pytest.mark.parametrize("predictors", [1, 3])
def test_global_regression_has_the_least_squares_weights(predictors):
    points = sc.simulate(50).observed
    rng = np.random.default_rng(2)
    x, xout = rng.normal(size=(50, predictors)), rng.normal(size=(4, predictors))
    weights = np.c_[np.ones(4), xout] @ np.linalg.pinv(np.c_[np.ones(50), x])
    expected = [reference.mean(points, row) for row in weights]
    assert_allclose(sc.global_frechet(x + 1e3, points, xout + 1e3), expected, atol=1e-11)


def test_predictors_in_frames_are_matched_by_name():
    x = pd.DataFrame(np.random.default_rng(3).normal(size=(20, 2)), columns=["a", "b"])
    points = sc.simulate(20).observed
    assert_allclose(sc.global_frechet(x, points, x[["b", "a"]]), sc.global_frechet(x, points))


POINTS = on_circle([0, 10, 20, 30])
X = [0.0, 1.0, 2.0, 3.0]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sc.frechet_mean(POINTS[:0]), "no points"),
        (lambda: sc.frechet_mean(POINTS, [1, 1]), "2 weights for 4"),
        (lambda: sc.frechet_mean(POINTS, []), "no weights"),
        (lambda: sc.frechet_mean(POINTS, [0, 0, 0, 0]), "sum must be positive"),
        (lambda: sc.frechet_mean(POINTS, [1, np.inf, 1, 1]), "row 1.*infinity"),
        (lambda: sc.frechet_mean(POINTS, estimator="best"), "intrinsic"),
        (lambda: sc.local_frechet(X, POINTS, bandwidth=0), "bandwidth"),
        (lambda: sc.local_frechet(X, POINTS, [9], 1, "epan"), "widen"),
        (lambda: sc.local_frechet(X, POINTS, kernel="box"), "gausvar"),
        (lambda: sc.local_frechet([1, 1, 1, 1], POINTS), "two distinct"),
        (lambda: sc.local_frechet(X[:3], POINTS), "3 values for 4"),
        (lambda: sc.global_frechet(np.c_[X, X], POINTS), "column 1.*collinear"),
        (lambda: sc.global_frechet(X, POINTS, [[1, 2]]), "same predictors"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(sc.InputError, match=message):
        call()
