"""The paper's two neural baselines. They need torch."""

import copy

import numpy as np
import torch
from torch import nn

WINDOW = 20
WIDTH = 64
MOST_EPOCHS = 300
PATIENCE = 20


class Network(nn.Module):
    def __init__(self, inputs: int, dimension: int) -> None:
        super().__init__()
        self.lstm = nn.LSTM(inputs, WIDTH, batch_first=True)
        self.head = nn.Sequential(
            nn.LayerNorm(WIDTH), nn.Linear(WIDTH, WIDTH), nn.Tanh(), nn.Linear(WIDTH, dimension)
        )

    def forward(self, windows: torch.Tensor) -> torch.Tensor:
        return nn.functional.normalize(self.head(self.lstm(windows)[0][:, -1]), dim=1)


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
        torch.set_num_threads(1)
        torch.manual_seed(self.seed)
        windows = self._inputs(rows, first)[:-1].unfold(0, WINDOW, 1).transpose(1, 2)
        targets = rows[WINDOW:]
        split = int(0.8 * len(targets))
        network = Network(windows.shape[2], rows.shape[1])
        decay = 0 if self.period is None else 1e-3
        optimiser = torch.optim.Adam(network.parameters(), lr=0.005, weight_decay=decay)

        best, least, best_epoch = network, np.inf, 0
        for epoch in range(MOST_EPOCHS):
            optimiser.zero_grad()
            _squared_error(network(windows[:split]), targets[:split]).backward()
            optimiser.step()
            with torch.no_grad():
                loss = _squared_error(network(windows[split:]), targets[split:]).item()
            if loss < least:
                best, least, best_epoch = copy.deepcopy(network), loss, epoch
            if epoch - best_epoch >= PATIENCE:
                break
        return best


def _squared_error(predicted: torch.Tensor, actual: torch.Tensor) -> torch.Tensor:
    return (predicted - actual).square().sum(dim=1).mean()


def networks(period: int, seed: int) -> dict[str, Lstm]:
    return {"LSTM-S": Lstm(None, seed), "LSTM-P": Lstm(period, seed)}
