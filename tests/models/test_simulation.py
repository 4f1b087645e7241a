import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import spherecast as sc
from spherecast.sphere import distance, rotate
from validation.reference import unit

MU = unit(np.arange(1.0, 8))


def test_the_components_are_the_papers():
    drawn = sc.simulate(120)
    assert_allclose(distance(MU, drawn.seasonal), 0.3)
    assert_allclose(drawn.seasonal[12:], drawn.seasonal[:-12], atol=1e-15)
    assert_allclose(distance(MU, drawn.trend), 0.6 * abs(np.arange(1, 121) / 120 - 0.5), atol=1e-15)
    assert (np.diff(drawn.trend[:, :3], axis=0) > 0).all()
    assert_allclose(
        rotate(MU, drawn.trend, rotate(MU, drawn.seasonal, drawn.resid)), drawn.observed
    )


@pytest.mark.parametrize(("dimension", "concentration"), [(2, 3), (7, 140), (48, 960)])
def test_innovations_are_von_mises_fisher(dimension, concentration):
    mu = unit(np.arange(1.0, dimension + 1))
    drawn = sc.simulate(20_000, dimension, coefficients=[], concentration=concentration).resid
    angles = np.linspace(0, np.pi, 100_001)
    density = np.exp(concentration * (np.cos(angles) - 1)) * np.sin(angles) ** (dimension - 2)
    exact = np.cumsum(density) / density.sum()
    assert stats.kstest(distance(mu, drawn), lambda at: np.interp(at, angles, exact)).pvalue > 0.01
    assert distance(mu, unit(drawn.mean(axis=0))) < 4 * np.sqrt(dimension / concentration / 20_000)


def test_the_seed_fixes_the_series():
    assert_array_equal(sc.simulate(seed=7), sc.simulate(seed=7))
    assert not np.array_equal(sc.simulate(seed=7), sc.simulate(seed=8))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"coefficients": [0.6, 0.5]}, "stationary"),
        ({"dimension": 1}, "dimension"),
        ({"length": 10**9}, "at most"),
        ({"period": 0}, "period"),
        ({"concentration": -1}, "concentration"),
    ],
)
def test_impossible_options_are_named(options, message):
    with pytest.raises(sc.InputError, match=message):
        sc.simulate(**options)
