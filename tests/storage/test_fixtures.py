"""Files that earlier releases saved must open, and forecast what they did then."""

from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import spherecast as sc
from spherecast._models import MODELS
from spherecast._storage.container import VERSION

FOLDER = Path(__file__).parent / "fixtures"
FILES = sorted(FOLDER.glob("*/*.spherecast"))


def test_every_model_has_a_file_in_the_current_format():
    assert {path.stem for path in FILES if path.parent.name == f"format-{VERSION}"} == set(MODELS)


@pytest.mark.parametrize("path", FILES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_saved_file_still_gives_its_forecasts(path, energy):
    expected = pd.read_csv(path.with_suffix(".csv"), index_col=0, parse_dates=True)
    fit = sc.load(path)
    forecast = fit.forecast(12).mean
    assert type(fit.model).__name__ == path.stem
    assert forecast.index.tolist() == expected.index.tolist()
    assert forecast.columns.tolist() == expected.columns.tolist()
    assert_allclose(forecast, expected, rtol=0, atol=1e-9)
    assert fit.update(energy.loc["2018"]).forecast(1).mean.index[0] == pd.Timestamp("2019-01-01")
