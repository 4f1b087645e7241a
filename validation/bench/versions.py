"""This version beside version 0.1, each in a new process."""

import os
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from validation.bench import calls, machine, many_series, released
from validation.bench.timing import Benchmarks, Comparison, agreeing_shares, medians


def run(python: Path | str, *arguments: Path | str) -> str:
    variables = os.environ if python == sys.executable else released.isolated()
    command = [python, "-P", "-W", "ignore", *arguments]
    done = subprocess.run(command, env=variables, capture_output=True, text=True, check=False)
    if done.returncode:
        raise RuntimeError(f"{command} failed:\n{done.stderr}")
    return done.stdout


def installation(folder: Path) -> Comparison:
    """Both are built from nothing; ours from the last commit. The later rows use the peer's."""
    work = "Processor time of `pip install .`"
    if not released.is_available():
        return Comparison(work, released.NAME, None, None, 1 / 0.7)
    times = released.install("HEAD", folder), released.reinstall()
    return Comparison(work, released.NAME, *times, 1 / 0.7)


def forecast_many(folder: Path) -> Comparison:
    """One run of each, which is itself a sum over many series."""
    count = machine.MANY_SERIES
    work = f"`forecast_many`, {count:,} series of 120 x 7, two threads"
    if not released.is_available():
        return Comparison(work, released.NAME, None, None, 4)
    times, shares, path = [], [], folder / "shares.npy"
    for python in (sys.executable, released.python()):
        times.append(float(run(python, many_series.__file__, str(count), path)))
        shares.append(np.load(path))
    return Comparison(work, released.NAME, *times, 4, agreeing_shares(work, *shares, typical=True))


def report(folder: Path) -> Comparison:
    frame = calls.daily_amounts()
    work = f"`spherecast forecast --report`, {calls.label('simulated days', frame)}"
    if not released.is_available():
        return Comparison(work, released.NAME, None, None, 3)
    frame.to_csv(source := folder / "daily.csv")
    command = ["-m", "spherecast", "forecast", source, "--horizon", "12", "--threads", "1"]
    outputs = [folder / "ours.csv", folder / "theirs.csv"]
    works = [
        partial(run, python, *command, "--output", output, "--report", output.with_suffix(".html"))
        for python, output in zip((sys.executable, released.python()), outputs, strict=True)
    ]
    times = medians(*works, repeats=3)
    remark = agreeing_shares(work, *(pd.read_csv(output)[frame.columns] for output in outputs))
    return Comparison(work, released.NAME, *times, 3, remark)


def in_new_folder(measure: Callable[[Path], Comparison]) -> list[Comparison]:
    with TemporaryDirectory() as folder:
        return [measure(Path(folder))]


BENCHMARKS: Benchmarks = {
    "install": partial(in_new_folder, installation),
    "many": partial(in_new_folder, forecast_many),
    "report": partial(in_new_folder, report),
}
