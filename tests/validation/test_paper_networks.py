"""The neural baselines. TimePFN's tests need TIMEPFN_CHECKOUT to name a checkout of its code."""

import os
import re
import sys
from datetime import date
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import spherecast as sc
from validation.paper.__main__ import arguments
from validation.paper.networks import Networks

torch = pytest.importorskip("torch", reason="the networks need torch: pip install '.[networks]'")

from validation.paper.pretrained import TimePfn, timepfn_class  # noqa: E402

PERIOD = 12


def season(rows, radius, drift=0.0):
    """A circle round a centre that moves by `drift` radii a period."""
    turns = np.arange(rows) / PERIOD
    across = radius * np.c_[np.cos(2 * np.pi * turns) + drift * turns, np.sin(2 * np.pi * turns)]
    points = np.c_[across, np.ones(rows)]
    return points / np.linalg.norm(points, axis=1, keepdims=True)


@pytest.mark.parametrize("name", ["LSTM-S", "LSTM-P"])
@pytest.mark.parametrize(("radius", "drift"), [(0.3, 0), (0.01, 1)], ids=["clean", "faint, moving"])
def test_an_lstm_learns_a_season(name, radius, drift, monkeypatch):
    # Without noise the error never stops falling, so training would run to its limit.
    monkeypatch.setattr("validation.paper.lstm.MOST_UPDATES", 100)
    points = season(77, radius, drift)
    lstm = Networks(lstms=True).forecasters(PERIOD, seed=0)[name]
    lstm(points[:60], 0, 1)
    # From a later window, whose phase differs. No constant forecast errs by less than the radius.
    errors = sc.sphere.distance(lstm(points[5:65], 5, PERIOD), points[65:])
    assert errors.mean() < radius / 10


def test_fracast_continues_a_season_past_its_own_horizon():
    pytest.importorskip("fracast", reason="needs fracast: pip install '.[networks]'")
    points = season(300, 0.3)
    predicted = Networks(fracast=True).forecasters(PERIOD, 0)["fracast"](points[:240], 0, 60)
    assert_allclose(np.linalg.norm(predicted, axis=1), 1)
    assert sc.sphere.distance(predicted, points[240:]).mean() < 0.03


@pytest.fixture(scope="module")
def checkout():
    if not os.environ.get("TIMEPFN_CHECKOUT"):
        pytest.skip("TIMEPFN_CHECKOUT does not name a checkout of TimePFN (see docs/validation.md)")
    return Path(os.environ["TIMEPFN_CHECKOUT"])


@pytest.fixture(scope="module")
def network(checkout):
    """With random weights, and the sizes in the checkout's script for the released weights."""
    script = (checkout / "pfn_scripts" / "test" / "testPFN_models.sh").read_text()
    sizes = {name: int(size) for name, size in re.findall(r"--(\w+)[ =](\d+)\s", script)}
    defaults = {"factor": 1, "dropout": 0.1, "activation": "gelu", "use_norm": True}
    settings = SimpleNamespace(**sizes, **defaults, output_attention=False, class_strategy=None)
    torch.manual_seed(1)
    return timepfn_class(checkout)(settings).eval()


@pytest.fixture(scope="module")
def checkpoint(network, tmp_path_factory):
    path = tmp_path_factory.mktemp("timepfn") / "checkpoint.pth"
    torch.save(network.state_dict(), path)
    return path


def test_timepfn_forecasts_as_the_network_that_was_saved(checkout, checkpoint, network):
    train = sc.simulate(108, seed=0).observed
    mean, spread = train.mean(axis=0), train.std(axis=0)
    with torch.no_grad():
        context = torch.tensor((train - mean) / spread).float()[None, 12:]
        expected = mean + spread * network(context, None, None, None)[0, :5].numpy()
    expected /= np.linalg.norm(expected, axis=1, keepdims=True)

    timepfn = Networks(timepfn=(checkout, checkpoint)).forecasters(PERIOD, 0)["TimePFN"]
    assert_allclose(timepfn(train, 0, 5), expected, atol=1e-6)
    assert not {"model", "layers", "utils"} & set(sys.modules)
    with pytest.raises(ValueError, match="not 97 from 108"):
        timepfn(train, 0, 97)
    with pytest.raises(ValueError, match="not 5 from 95"):
        timepfn(train[:95], 0, 5)


def test_timepfn_loads_weights_saved_from_several_gpus(checkout, network, tmp_path):
    torch.save(torch.nn.DataParallel(network).state_dict(), tmp_path / "parallel.pth")
    loaded = TimePfn(checkout, tmp_path / "parallel.pth").network
    torch.testing.assert_close(loaded.state_dict(), network.state_dict())


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "is not a file$"),
        (b"", "weights alone"),
        (b"version 1 of a pointer to a large file", "weights alone"),
        ([1, 2], "weights alone"),
        # Only an unrestricted unpickler would build the date.
        ({"saved": date(2025, 1, 1)}, "weights alone"),
        ({"head.bias": torch.zeros(16)}, "(?s)does not fit.*Missing key"),
    ],
)
def test_a_wrong_checkpoint_is_refused(checkout, tmp_path, content, message):
    path = tmp_path / "wrong.pth"
    if isinstance(content, bytes):
        path.write_bytes(content)
    elif content is not None:
        torch.save(content, path)
    with pytest.raises(ValueError, match=message):
        TimePfn(checkout, path)


def test_a_wrong_checkout_stops_the_run_at_once(tmp_path, capsys):
    with pytest.raises(SystemExit):
        arguments(["--timepfn", str(tmp_path), "checkpoint.pth"])
    assert "has no model/TimePFN.py" in capsys.readouterr().err


def test_a_package_that_the_checkout_lacks_is_named(tmp_path):
    (tmp_path / "model").mkdir()
    (tmp_path / "model" / "TimePFN.py").write_text("import absent_package")
    with pytest.raises(ValueError, match=r"needs absent_package.*pip install"):
        timepfn_class(tmp_path)
