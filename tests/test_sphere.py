import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.linalg import expm

import spherecast as sc
from spherecast import sphere
from validation import reference

ANGLES = st.sampled_from([0, 1e-9, 1e-4, 2.0, 2.2, np.pi - 1e-4, np.pi - 1e-9]) | st.floats(0, 3.1)
FRAMES = st.builds(
    lambda seed, d: np.linalg.qr(np.random.default_rng(seed).normal(size=(d, d)))[0],
    st.integers(0, 1000),
    st.integers(2, 9),
)


def apart(frame, angle):
    return frame[0], np.cos(angle) * frame[0] + np.sin(angle) * frame[1]


@given(FRAMES, ANGLES)
def test_distance_is_the_angle(frame, angle):
    assert sphere.distance(*apart(frame, angle)) == pytest.approx(angle, abs=2e-15, rel=0)


@given(FRAMES, ANGLES)
def test_exp_undoes_log(frame, angle):
    base, y = apart(frame, angle)
    v = sphere.log(base, y)
    assert abs(v @ base) < 1e-14
    assert_allclose(sphere.exp(base, v), y, atol=1e-14, rtol=0)


@given(FRAMES, ANGLES)
def test_rotate_is_an_isometry_that_its_reverse_undoes(frame, angle):
    src, dst = apart(frame, angle)
    turned = sphere.rotate(src, dst, np.eye(len(src)))
    assert_allclose(turned @ turned.T, np.eye(len(src)), atol=1e-14)
    assert_allclose(sphere.rotate(src, dst, src), dst, atol=1e-14, rtol=0)
    assert_allclose(sphere.rotate(dst, src, turned), np.eye(len(src)), atol=1e-14)


@given(FRAMES, st.floats(0, 3))
def test_rotate_is_the_papers_matrix_exponential(frame, angle):
    src, dst = apart(frame, angle)
    expected = expm(reference.generator(src, dst))
    assert_allclose(sphere.rotate(src, dst, np.eye(len(src))).T, expected, atol=1e-13)


def test_arguments_broadcast_over_rows():
    points = sc.simulate(6, 4).observed
    table = sphere.distance(points[:, None], points)
    assert_allclose(np.cos(table), points @ points.T)
    assert sphere.log(points[0], points).shape == (6, 4)
    assert sphere.distance(points[:0], points[0]).shape == (0,)


def test_frames_keep_their_labels():
    frame = pd.DataFrame(sc.simulate(3, 2).observed, index=list("abc"), columns=["x", "y"])
    assert list(sphere.distance([1, 0], frame).index) == list("abc")
    assert list(sphere.log([1, 0], frame).columns) == ["x", "y"]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sphere.log([0.6, 0.8, 0], [[0, 0, 1], [-0.6, -0.8, 0]]), "row 1.*antipode"),
        (lambda: sphere.rotate([1, 0, 0], [-1, 0, 0], [0, 1, 0]), "not unique"),
        (lambda: sphere.distance([1, 1], [1, 0]), "not a unit vector"),
        (lambda: sphere.distance([1, np.nan], [1, 0]), "column 1.*NaN"),
        (lambda: sphere.distance([1, 0], [1, 0, 0]), "do not match"),
        (lambda: sphere.distance(1, 1), "Expected|do not match"),
        (lambda: sphere.exp([1, 0], [1, 1]), "not tangent"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(sc.InputError, match=message):
        call()
