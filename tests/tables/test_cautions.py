import numpy as np
import pytest

import spherecast as sc


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda f: f.set_axis([f"run {n} of 1990" for n in range(len(f))]), "not read as dates"),
        (lambda f: f.assign(All=f.sum(axis=1).round()), "Left out 'All': it is the total"),
        (lambda f: f.assign(Month=f.index.month), "Left out 'Month'"),
    ],
)
def test_a_doubtful_table_gets_a_warning(energy, change, message):
    with pytest.warns(sc.SpherecastWarning, match=message):
        sc.SAR(1).fit(change(energy))


def test_a_constant_half_is_no_total(energy):
    constant = energy.iloc[:, :3] * 0 + [1, 2, 3]
    assert sc.SAR(1).fit(constant).notes == ()


def test_a_missing_value_code_is_noticed_and_an_unwrapped_angle_is_not():
    with pytest.warns(sc.SpherecastWarning) as caught:
        fit = sc.SeasonalNaive(1).fit([10, 20, 30, 999], "angle")
    assert "999 is a code" in str(caught[0].message)
    assert fit.forecast(1).mean == pytest.approx([30])
    with pytest.warns(sc.SpherecastWarning, match="1234 are wrapped"):
        sc.SeasonalNaive(1).fit([10, 20, 1234, 30], "angle")
    assert sc.SeasonalNaive(1).fit(50.0 * np.arange(40), "angle").notes == ()
