"""The authors' bandwidths and periods, and fits recorded from a separate NumPy implementation."""

import numpy as np
import pytest

import spherecast as sc
from validation import real_series

ELECTRICITY = """
mean        0.61328062 0.10474852 0.53132095 0.44894327 0.26109096 0.23367988 0.07929594
trend       0.39290874 0.06340658 0.65145982 0.42489965 0.23900494 0.34910131 0.24014086
season      0.63168998 0.11651399 0.49991692 0.45867654 0.26358410 0.23289569 0.05808772
rss         0.87425183 0.77676131 0.41207187 0.39921039
ar          0.72633215 -0.01740020
tpsar_1     0.40629767 0.07289843 0.64249789 0.43960681 0.23924255 0.35104586 0.20755758
tpsar_12    0.39239244 0.06221336 0.64014570 0.43810199 0.23286426 0.36281235 0.23362200
sar_12      0.49660959 0.07969383 0.60711621 0.45069621 0.24786567 0.30443373 0.14557936
dsar_12     0.38202946 0.05234219 0.66053539 0.43852957 0.22892698 0.35825183 0.20480883
"""
ENERGY = """
mean        0.45701853 0.62003567 0.50039629 0.28567375 0.17176685 0.19453467 0.06338121 \
            0.03670651 0.04440450
trend       0.35643928 0.60949443 0.54754907 0.29130197 0.16186563 0.22836506 0.16186948 \
            0.10047286 0.04640217
season      0.44865369 0.58563584 0.55423880 0.28295191 0.16661865 0.18650606 0.05864593 \
            0.02671474 0.04241215
rss         0.82799159 0.72370121 0.15007246 0.14730538
ar          0.68734895 -0.03461608
tpsar_12    0.33716431 0.59008954 0.58532944 0.28698398 0.15500947 0.22299781 0.16460124 \
            0.10119105 0.04533258
sar_12      0.45450042 0.61873723 0.50344561 0.28626513 0.17140884 0.19510683 0.06617240 \
            0.03721381 0.04446424
dsar_12     0.35332289 0.59102303 0.57798340 0.29006548 0.15230366 0.22217928 0.16468468 \
            0.07631200 0.04633918
"""


@pytest.fixture
def series(request):
    if request.param == "energy":
        return sc.datasets.us_energy()
    request.getfixturevalue("shared_data")
    return getattr(real_series, request.param)()


@pytest.mark.parametrize(
    ("series", "estimator", "digits"),
    [
        ("electricity", "extrinsic", "0.1657616"),
        ("electricity", "intrinsic", "0.16731"),
        ("citibike", "extrinsic", "0.3317327"),
        ("citibike", "intrinsic", "0.33173"),
        ("energy", "extrinsic", "0.09858"),
        ("energy", "intrinsic", "0.09856"),
    ],
    indirect=["series"],
)
def test_cross_validated_bandwidth(series, estimator, digits):
    found = sc.decompose(series, bandwidth="cv", period=1, estimator=estimator).bandwidth
    assert f"{found:.{len(digits) - 2}f}" == digits


@pytest.mark.parametrize("estimator", ["intrinsic", "extrinsic"])
@pytest.mark.parametrize(
    ("series", "max_period", "period"),
    [("electricity", 40, 12), ("citibike", 25, 7), ("energy", 40, 12)],
    indirect=["series"],
)
def test_period_by_the_criterion_before_and_after(series, max_period, period, estimator):
    options = {"period": "ic", "max_period": max_period, "estimator": estimator}
    parts = sc.decompose(series, bandwidth="cv", **options)
    assert (parts.period, parts.penalized_rss.argmin() + 1) == (period, period)
    left = sc.decompose(parts.on_sphere().resid, bandwidth=parts.bandwidth, **options)
    assert (left.period, left.periods) == (1, ())


@pytest.mark.parametrize("series", ["electricity"], indirect=True)
def test_the_penalty_as_printed_misses_the_year(series):
    assert sc.decompose(series, bandwidth="cv", period="ic", penalty_scale=1).period == 1


@pytest.mark.parametrize(
    ("series", "bandwidth", "recorded"),
    [("electricity", 0.1657616, ELECTRICITY), ("energy", 0.1, ENERGY)],
    indirect=["series"],
    ids=["electricity", "energy"],
)
def test_fit_and_forecasts(series, bandwidth, recorded):
    points = real_series.root_shares(series)
    fit = sc.TPSAR(bandwidth, period=12, order=2).fit(points)
    ours = {
        "mean": sc.frechet_mean(points),
        "trend": fit.decomposition.trend[-1],
        "season": fit.decomposition.seasonal[0],
        "rss": fit.decomposition.rss[[0, 5, 11, 23]],
        "ar": fit.coefficients,
        "tpsar_1": fit.forecast(1).mean[0],
        "tpsar_12": fit.forecast(12).mean[-1],
        "sar_12": sc.SAR(2).fit(points).forecast(12).mean[-1],
        "dsar_12": sc.DSAR(2).fit(points).forecast(12).mean[-1],
    }
    for name, *digits in map(str.split, recorded.strip().splitlines()):
        np.testing.assert_allclose(ours[name], np.array(digits, float), 0, 5.01e-9, err_msg=name)
