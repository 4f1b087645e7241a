import contextlib
import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import spherecast as sc


@pytest.mark.parametrize(
    ("column", "value", "kind", "message"),
    [
        ("gas", np.inf, None, "column 'gas'.*infinite"),
        ("gas", -np.inf, None, "column 'gas'.*infinite"),
        ("gas", -1, None, "column 'gas' is negative.*the only one.*negative=.zero"),
        ("gas", -1, "composition", "column 'gas' is negative.*negative=.zero"),
        ("gas", "lots", None, "column 'gas' holds 'lots'"),
    ],
)
def test_a_bad_cell_is_named_by_its_labels(energy, column, value, kind, message):
    energy = energy.astype(object)
    energy.loc["1991-02-01", column] = value
    with pytest.raises(sc.InputError, match=f"Row 1991-02-01.*{message}"):
        sc.TPSAR().fit(energy, kind)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (np.ones((3, 4)) * 2, "few rows"),
        (np.ones((0, 4)), "few rows"),
        (np.ones((9, 2, 2)), "dimensions"),
        ([[1, 2], [3]], "differ in length"),
        ([[1, 2], [3, "x"]], "row 1, column 1 holds 'x'"),
        (np.ones((9, 2)) * 1j, "not a real number"),
        (np.full((9, 2), np.nan), "many gaps"),
        ("energy.csv", "spherecast.read"),
        (None, "NoneType"),
    ],
)
def test_bad_data_names_its_cause(data, message):
    with pytest.raises(sc.InputError, match=message):
        sc.decompose(data)


@pytest.mark.parametrize(
    ("setting", "values"),
    [
        ("period", [0, -12, 1.5, 175, 10**30, np.nan, "cv", None, True, (12, 12), (12, "x")]),
        ("bandwidth", [0, -0.1, np.inf, np.nan, 1e-200, "ic", None]),
        ("order", [0, -1, 1.5, 347, 10**30, "aic", None]),
        ("max_order", [0, 10**4]),
        ("max_period", [0, -1, "all"]),
        ("kernel", ["box", None]),
        ("estimator", ["fast"]),
        ("penalty_scale", [0, "x"]),
    ],
)
def test_an_impossible_setting_is_named(energy, setting, values):
    for value in values:
        with pytest.raises(sc.InputError, match=setting):
            sc.TPSAR(**{setting: value}).fit(energy)


@pytest.mark.parametrize(
    ("setting", "values"),
    [
        ("horizon", [0, -1, 1.5, "12", None, 10**6, 10**30]),
        ("level", [0, 0.95, 100, [80, 120], "high", np.nan]),
        ("paths", [-1, 10**8]),
        ("seed", [-1, 2**64]),
    ],
)
def test_an_impossible_forecast_is_named(energy, setting, values):
    fit = sc.SAR(1).fit(energy)
    for value in values:
        with pytest.raises(sc.InputError, match=setting):
            fit.forecast(**{"horizon": 3, setting: value})


CELLS = st.sampled_from([0, 0, 1, 90, 180, 5e-324, 1e308]) | st.floats(0, 90)
MODELS = [
    *(sc.Auto(), sc.Auto(2.5), sc.TPSAR(), sc.TPSAR("cv", "ic", "cv"), sc.SAR(), sc.DSAR()),
    *(sc.TPSAR(1e-9, (2, 3), 3, kernel="gausvar"), sc.TPSAR("cv", 2, kernel="quar")),
    *(sc.SeasonalNaive(), sc.SeasonalNaive(5)),
]


@settings(max_examples=300)
@given(
    st.data(),
    st.sampled_from([("composition", 2), ("composition", 9), ("angle", 1), ("latlon", 2)]),
    st.integers(1, 40),
    st.sampled_from(MODELS),
)
def test_any_table_gives_finite_numbers_or_an_input_error(data, shape, rows, model):
    kind, columns = shape
    values = data.draw(arrays(float, (rows, columns), elements=CELLS))
    values[data.draw(st.lists(st.integers(0, rows - 1), max_size=rows // 2))] = np.nan
    with contextlib.suppress(sc.InputError), warnings.catch_warnings():
        warnings.simplefilter("ignore", sc.SpherecastWarning)
        fit = model.fit(values, kind)
        forecast = fit.forecast(7, 90, paths=2)
        assert np.isfinite(forecast.to_frame().to_numpy()).all()
        assert np.isfinite(forecast.paths).all()
        assert "nan" not in fit.summary()
