"""The columns of every table that the package returns or prints, and the fields of R's lists."""

import warnings

import numpy as np

import spherecast as sc

from . import samples
from .command_line import output

COMMANDS = [
    "forecast mix.csv",
    "forecast mix.csv --model naive --level 80,95",
    "forecast undated.csv --model naive",
    "forecast regions.csv --model naive --id region --level 95",
    "decompose mix.csv",
    "backtest mix.csv --model naive",
    "backtest mix.csv --model naive --level 80 --level 95",
    "read mix.csv",
    "read undated.csv",
    "read regions.csv --id region",
    "read meter.csv --profiles --step 6h",
    "read events.csv --profiles --events --step 6h",
]


def describe_results():
    """By call, the name of the result's index, if it has one, and then its columns."""
    mix, model = samples.mix(), sc.SeasonalNaive(12)
    many = {"id": "region", "time": "date", "model": model}
    with warnings.catch_warnings(action="ignore", category=sc.SpherecastWarning):
        frames = {
            "datasets.us_energy": sc.datasets.us_energy(),
            "read": sc.read("mix.csv"),
            "Forecast.to_frame": model.fit(mix).forecast(2).to_frame(),
            "Forecast.to_frame, levels": model.fit(mix).forecast(2, [80, 97.5]).to_frame(),
            "Forecast.to_frame, array": model.fit(mix.to_numpy()).forecast(2, 95).to_frame(),
            "Fit.breaks": model.fit(mix).breaks,
            "backtest": sc.backtest({"naive": model}, mix),
            "backtest, levels": sc.backtest({"naive": model}, mix, level=[80, 95]),
            "backtest, array": sc.backtest({"naive": model}, mix.to_numpy()),
            "forecast_many": sc.forecast_many(samples.regions(), 2, **many),
            "forecast_many, levels": sc.forecast_many(samples.regions(), 2, level=95, **many),
            "profiles, readings": sc.profiles(samples.meter(), step="6h"),
            "profiles, events": sc.profiles(samples.events(), step="6h"),
        }
    found = {call: _labels(frame) for call, frame in frames.items()}

    points = np.sqrt(mix.div(mix.sum(axis=1), axis=0).to_numpy()[:12])
    x = np.linspace(0, 1, len(points))
    found["rcompat.LocSpheReg"] = list(sc.rcompat.LocSpheReg(x, points, x[:1], {"bw": 0.3}))
    found["rcompat.GloSpheReg"] = list(sc.rcompat.GloSpheReg(x, points, x[:1]))
    return found


def _labels(frame):
    index = [f"index {name!r}" for name in frame.index.names if name is not None]
    return index + [name if isinstance(name, str) else f"label {name}" for name in frame.columns]


def describe_commands(main, commands=COMMANDS):
    """By command, the header of the CSV that it prints."""
    printed = {command: output(main, command) for command in commands}
    return {command: text.splitlines()[0].split(",") for command, text in printed.items() if text}


def changes(old, new):
    """New columns may come anywhere. The old ones stay, in their order."""
    yield from (f"lost the column {name}" for name in old if name not in new)
    if [name for name in old if name in new] != [name for name in new if name in old]:
        yield f"reordered its columns as {', '.join(new)}"
