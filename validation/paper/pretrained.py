"""Pretrained networks, which forecast the coordinates without further training. They need torch."""

import contextlib
import importlib
import io
import pickle
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import torch
from torch import nn

# A checkpoint holds weights alone. These are the settings with which the released one is run.
TIMEPFN = SimpleNamespace(
    seq_len=96,
    pred_len=96,
    patch_size=16,
    embed_dim=256,
    n_heads=8,
    e_layers=8,
    d_model=1024,
    d_ff=512,
    factor=1,
    dropout=0.1,
    activation="gelu",
    use_norm=True,
    output_attention=False,
    class_strategy="projection",
)
TIMEPFN_NEEDS = "einops positional-encodings==6.0.3 reformer-pytorch==1.4.4"


def _on_sphere(rows: np.ndarray) -> np.ndarray:
    rows = rows.astype(float)
    return rows / np.linalg.norm(rows, axis=1, keepdims=True)


class Fracast:
    """The median for each coordinate on its own, from the weights in fracast's package."""

    def __init__(self) -> None:
        from fracast import FracastModel

        torch.set_num_threads(1)
        self.model = FracastModel.from_pretrained()

    def __call__(self, train: np.ndarray, first: int, horizon: int) -> np.ndarray:
        quantiles = self.model.forecast(train.T, horizon=horizon)
        return _on_sphere(quantiles[:, :, self.model.quantiles.index(0.5)].T)


class TimePfn:
    """All coordinates together, from the last 96 rows. The code in `checkout` is run."""

    def __init__(self, checkout: Path, checkpoint: Path) -> None:
        torch.set_num_threads(1)
        self.network = timepfn_class(checkout)(TIMEPFN).eval()
        try:
            self.network.load_state_dict(_weights(checkpoint))
        except RuntimeError as error:
            raise ValueError(f"{checkpoint} does not fit the released TimePFN. {error}") from error

    def __call__(self, train: np.ndarray, first: int, horizon: int) -> np.ndarray:
        if len(train) < TIMEPFN.seq_len or horizon > TIMEPFN.pred_len:
            raise ValueError(
                f"TimePFN forecasts up to {TIMEPFN.pred_len} rows from at least {TIMEPFN.seq_len}, "
                f"not {horizon} from {len(train)}"
            )
        # It expects standardised columns: the 1e-4 that it adds to a variance would flatten ours.
        mean, spread = train.mean(axis=0), train.std(axis=0)
        context = (train[-TIMEPFN.seq_len :] - mean) / np.where(spread > 0, spread, 1)
        with torch.no_grad():
            ahead = self.network(torch.tensor(context[None], dtype=torch.float32), None, None, None)
        return _on_sphere(mean + spread * ahead[0, :horizon].numpy())


def timepfn_class(checkout: Path) -> type[nn.Module]:
    if not (checkout / "model" / "TimePFN.py").is_file():
        raise ValueError(f"{checkout} is not a checkout of TimePFN: it has no model/TimePFN.py")
    before = set(sys.modules)
    sys.path.insert(0, str(checkout))
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # One of its modules prints an example.
            return importlib.import_module("model.TimePFN").Model
    except ModuleNotFoundError as error:
        raise ValueError(
            f"TimePFN needs {error.name}. Run: {sys.executable} -m pip install {TIMEPFN_NEEDS}"
        ) from error
    finally:
        # Its packages have names that any other code might want.
        sys.path.remove(str(checkout))
        for name in set(sys.modules) - before:
            if name.partition(".")[0] in {"model", "layers", "utils"}:
                del sys.modules[name]


def _weights(checkpoint: Path) -> dict[str, torch.Tensor]:
    if not checkpoint.is_file():
        raise ValueError(f"The checkpoint {checkpoint} is not a file")
    not_weights = f"{checkpoint} is not a file of weights alone, as torch.save(state_dict) writes"
    try:
        weights = torch.load(checkpoint, map_location="cpu", weights_only=True)
    except (pickle.UnpicklingError, EOFError, LookupError, OSError, RuntimeError) as error:
        raise ValueError(not_weights) from error
    if not isinstance(weights, dict):
        raise ValueError(not_weights)
    # Training on several GPUs adds the prefix.
    return {name.removeprefix("module."): value for name, value in weights.items()}
