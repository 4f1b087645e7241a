"""The paper's two LSTMs. They need torch."""

import itertools
import math
from collections.abc import Iterator

import numpy as np
import torch
from torch import nn
from torch.nn.functional import mse_loss
from torch.optim.swa_utils import AveragedModel, get_ema_multi_avg_fn

WINDOW = 20
WIDTH = 64
BATCH = 32
# In updates, since an epoch of a short series has only two or three.
MOST_UPDATES = 1000
PATIENCE = 50


class Network(nn.Module):
    """Takes windows whose first `dimension` columns are points, and gives the next point of each.

    The layers see and predict departures from the window's mean, in units of `scale`. On raw
    points, a trend would take them to levels that they had never seen.
    """

    def __init__(self, inputs: int, dimension: int, scale: float) -> None:
        super().__init__()
        self.dimension = dimension
        self.scale = scale
        self.lstm = nn.LSTM(inputs, WIDTH, batch_first=True)
        self.head = nn.Sequential(
            nn.LayerNorm(WIDTH), nn.Linear(WIDTH, WIDTH), nn.Tanh(), nn.Linear(WIDTH, dimension)
        )

    def forward(self, windows: torch.Tensor) -> torch.Tensor:
        points, phases = windows.tensor_split([self.dimension], dim=2)
        level = points.mean(dim=1)
        inputs = torch.cat([(points - level[:, None]) / self.scale, phases], dim=2)
        departure = self.head(self.lstm(inputs)[0][:, -1])
        return nn.functional.normalize(level + self.scale * departure, dim=1)


class Lstm:
    """LSTM-S; or with a period LSTM-P, which also sees the phase and has weight decay.

    It is trained on the first window that it is given, and forecasts recursively.
    """

    def __init__(self, period: int | None, seed: int) -> None:
        self.period = period
        self.seed = seed
        self.network: Network | None = None

    def __call__(self, train: np.ndarray, first: int, horizon: int) -> np.ndarray:
        rows = torch.tensor(train, dtype=torch.float32)
        self.network = self.network or self._trained(rows, first)
        with torch.no_grad():
            for _ in range(horizon):
                window = self._inputs(rows[-WINDOW:], first + len(rows) - WINDOW)
                rows = torch.cat([rows, self.network(window[None])])
        return rows[-horizon:].double().numpy()

    def _inputs(self, rows: torch.Tensor, first: int) -> torch.Tensor:
        if self.period is None:
            return rows
        phase = 2 * torch.pi * torch.arange(first, first + len(rows))[:, None] / self.period
        return torch.cat([rows, phase.sin(), phase.cos()], dim=1)

    def _trained(self, rows: torch.Tensor, first: int) -> Network:
        """The last 20% choose the number of epochs; then a new network learns from every row."""
        torch.set_num_threads(1)
        windows = self._inputs(rows, first)[:-1].unfold(0, WINDOW, 1).transpose(1, 2)
        targets = rows[WINDOW:]
        # Weight decay can drive unused weights to subnormal numbers, on which arithmetic is slow.
        torch.set_flush_denormal(True)
        try:
            best = self._best_epoch(windows, targets)
            return next(itertools.islice(self._epochs(windows, targets), best, None))
        finally:
            torch.set_flush_denormal(False)

    def _best_epoch(self, windows: torch.Tensor, targets: torch.Tensor) -> int:
        split = int(0.8 * len(targets))
        updates = math.ceil(split / BATCH)
        least, best = math.inf, 0
        for epoch, network in enumerate(self._epochs(windows[:split], targets[:split])):
            with torch.no_grad():
                error = mse_loss(network(windows[split:]), targets[split:]).item()
            if error < least:
                least, best = error, epoch
            if (epoch - best) * updates >= PATIENCE or (epoch + 1) * updates >= MOST_UPDATES:
                break
        return best

    def _epochs(self, windows: torch.Tensor, targets: torch.Tensor) -> Iterator[Network]:
        """Trains a new network, and yields a running average of its weights after each epoch.

        The average smooths out the noise of small batches, which would mislead early stopping.
        """
        torch.manual_seed(self.seed)
        dimension = targets.shape[1]
        scale = windows[..., :dimension].var(dim=1, correction=0).mean().sqrt().item()
        network = Network(windows.shape[2], dimension, scale)
        average = AveragedModel(network, multi_avg_fn=get_ema_multi_avg_fn(0.9))
        decay = 0 if self.period is None else 1e-3
        optimiser = torch.optim.Adam(network.parameters(), 0.005, weight_decay=decay, fused=True)
        while True:
            for batch in torch.randperm(len(targets)).tensor_split(math.ceil(len(targets) / BATCH)):
                optimiser.zero_grad()
                # Standardised too, or weight decay would outweigh the errors of a quiet series.
                (mse_loss(network(windows[batch]), targets[batch]) / scale**2).backward()
                optimiser.step()
                average.update_parameters(network)
            yield average.module
