"""Files that earlier releases saved must open, and forecast what they did then."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import spherecast as sc
from spherecast._models.registry import MODELS

FOLDER = Path(__file__).parent / "fixtures"
SHORT = sorted(FOLDER.glob("format-1/*.spherecast"))
RELEASED = sorted([*FOLDER.glob("release-*/*.spherecast"), *FOLDER.glob("format-2/*.spherecast")])
KINDS = ("composition", "density", "angle", "latlon", "sphere")


def test_every_model_has_a_file_of_every_kind():
    wanted = {f"{model}-{kind}" for model in MODELS for kind in KINDS}
    assert wanted <= {path.stem for path in RELEASED}


@pytest.mark.parametrize("path", SHORT, ids=lambda path: path.stem)
def test_a_saved_file_still_gives_its_forecasts_and_takes_new_rows(path, energy):
    expected = pd.read_csv(path.with_suffix(".csv"), index_col=0, parse_dates=True)
    fit = sc.load(path)
    forecast = fit.forecast(12).mean
    assert type(fit.model).__name__ == path.stem
    assert forecast.index.tolist() == expected.index.tolist()
    assert forecast.columns.tolist() == expected.columns.tolist()
    assert_allclose(forecast, expected, rtol=0, atol=1e-9)
    assert fit.update(energy.loc["2018"]).forecast(1).mean.index[0] == pd.Timestamp("2019-01-01")


@pytest.mark.filterwarnings("ignore::spherecast.SpherecastWarning")
@pytest.mark.parametrize("path", RELEASED, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_point_forecasts_hold_for_a_thousand_steps_also_when_saved_again(path, tmp_path):
    expected = pd.read_csv(path.with_suffix(".csv"), index_col=0)
    steps = expected.pop("step").to_numpy()
    sc.load(path).save(tmp_path / "again")
    for fit in (sc.load(path), sc.load(tmp_path / "again")):
        forecast = pd.DataFrame(fit.forecast(int(steps[-1])).mean).iloc[steps - 1]
        assert forecast.index.astype(str).tolist() == expected.index.astype(str).tolist()
        assert forecast.columns.astype(str).tolist() == expected.columns.tolist()
        assert_allclose(forecast, expected, rtol=0, atol=1e-9)


@pytest.mark.filterwarnings("ignore::spherecast.SpherecastWarning")
@pytest.mark.parametrize("path", sorted(FOLDER.glob("*/*.amounts.txt")), ids=lambda path: path.name)
def test_amounts_hold_too(path):
    stem = path.parent / path.name.removesuffix(".amounts.txt")
    steps = pd.read_csv(stem.with_suffix(".csv"))["step"].to_numpy()
    amounts = sc.load(stem.with_suffix(".spherecast")).forecast(int(steps[-1])).amounts.mean
    assert_allclose(np.asarray(amounts)[steps - 1], np.loadtxt(path), rtol=1e-8, atol=1e-9)
