"""Which neural baselines run. Importing this does not need torch."""

from dataclasses import dataclass
from pathlib import Path

from validation.paper.rolling import Forecaster


@dataclass(frozen=True)
class Networks:
    lstms: bool = False
    fracast: bool = False
    timepfn: tuple[Path, Path] | None = None  # The checkout and the checkpoint.

    def names(self) -> list[str]:
        return [name for name, chosen in vars(self).items() if chosen]

    def forecasters(self, period: int, seed: int) -> dict[str, Forecaster]:
        found: dict[str, Forecaster] = {}
        if self.lstms:
            from validation.paper.lstm import Lstm

            found |= {"LSTM-S": Lstm(None, seed), "LSTM-P": Lstm(period, seed)}
        if self.fracast:
            from validation.paper.pretrained import Fracast

            found["fracast"] = Fracast()
        if self.timepfn:
            from validation.paper.pretrained import TimePfn

            found["TimePFN"] = TimePfn(*self.timepfn)
        return found
