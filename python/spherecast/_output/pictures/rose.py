"""Wind roses: how often each direction came, and the sector of the forecast."""

import math

import numpy as np

from spherecast._base.arguments import Floats
from spherecast._output.pictures.axes import multiples, round_step
from spherecast._output.pictures.chart import Axis, Block, Dots, Line, Mark, Panel, Polygon, Text
from spherecast._output.pictures.colours import ACCENT, GREY
from spherecast._output.units import COMPASS
from spherecast._output.views import ForecastView

_PETALS = len(COMPASS)
_PETAL_WIDTH = 0.86  # of its sector
_EDGE = Axis(-1.25, 1.25)


def roses(forecast: ForecastView) -> Block:
    """For the first step, the middle one and the last. North is up, and angles run clockwise."""
    units, turn = forecast.units, forecast.units.turn(0)
    past = _past(forecast.history.dropna().to_numpy()[:, 0] / turn, compass=units.has_compass)
    panels = []
    for step in sorted({0, (forecast.horizon - 1) // 2, forecast.horizon - 1}):
        mean = forecast.mean.to_numpy()[step, 0]
        marks = list(past)
        for level in forecast.levels:
            low, high = (
                s[level].to_numpy()[step, 0] / turn for s in (forecast.lower, forecast.upper)
            )
            marks.append(_sector(low, low + (high - low) % 1, 1, ACCENT, 0.2))
        x, y = _points(np.full(2, mean / turn), np.array([0.0, 1.0]))
        marks += [Line(x, y, ACCENT, 2.6), Dots(x[1:], y[1:], ACCENT, 9)]
        title = f"{forecast.dates.date(forecast.mean.index[step])}: {units.value(mean)}"
        panels.append(Panel(title, _EDGE, _EDGE, marks, is_round=True))
    legend = [("forecast, and its sector", ACCENT), ("share of the past in each direction", GREY)]
    return Block(panels, len(panels), 260, legend)


def _past(turns: Floats, *, compass: bool) -> list[Mark]:
    petals = np.round(turns * _PETALS).astype(int) % _PETALS
    percents = 100 * np.bincount(petals, minlength=_PETALS) / len(turns)
    step = round_step(percents.max() / 3)
    rim = step * math.ceil(percents.max() / step)
    rings, half = multiples(step, step, rim), _PETAL_WIDTH / _PETALS / 2
    marks: list[Mark] = [Line(*_points(np.linspace(0, 1, 73), r / rim), GREY, 0.6) for r in rings]
    marks += [
        _sector(petal / _PETALS - half, petal / _PETALS + half, percent / rim, GREY, 1)
        for petal, percent in enumerate(percents)
        if percent
    ]
    names = COMPASS[::2] if compass else ["0", "π/2", "π", "3π/2"]
    places = _points(np.arange(len(names)) / len(names), 1.14)
    marks += [Text(*each) for each in zip(*places, names, strict=True)]
    # The rings are named opposite the longest petal, where there is room.
    places = _points(
        np.full(len(rings), (percents.argmax() + 0.5) / _PETALS + 0.5), rings / rim - 0.1
    )
    return marks + [Text(x, y, f"{ring:g}%") for x, y, ring in zip(*places, rings, strict=True)]


def _points(turns: Floats, radius: Floats | float) -> tuple[Floats, Floats]:
    return radius * np.sin(math.tau * turns), radius * np.cos(math.tau * turns)


def _sector(start: float, end: float, radius: float, colour: str, opacity: float) -> Polygon:
    x, y = _points(np.linspace(start, end, 2 + int(72 * (end - start))), radius)
    return Polygon(np.r_[0, x], np.r_[0, y], colour, opacity)
