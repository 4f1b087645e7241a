"""Every case, in named groups, and the file of the references' recorded answers."""

import json
from pathlib import Path

import numpy as np

from . import autoregression, bandwidth, geometry, intrinsic, jitter, regression, samples
from .case import Case

RECORDING = Path(__file__).with_name("recorded.json")


def simulated_groups(inputs: dict) -> dict[str, list[Case]]:
    data = {name: samples.simulated(name, inputs) for name in inputs}
    # These two lie either side of the size at which R's leave-one-out becomes random folds.
    short, long = data.pop("short"), data.pop("long")
    groups = {name: [*_shared(sample), *geometry.cases(sample)] for name, sample in data.items()}
    return groups | {
        "axes": [*geometry.axis_cases()],
        "jitter": [*jitter.cases()],
        "refused": [*regression.refused_cases(data["d7-uneven"])],
        "leave-one-out": [
            *bandwidth.range_cases(short),
            *(bandwidth.fold_case(short, {"kernel": kernel}) for kernel in regression.KERNELS),
            bandwidth.fold_case(short, {"bw": 100.0}),
        ],
        "ten-fold": [
            bandwidth.fold_case(long, {}),
            bandwidth.fold_case(long, {"kernel": "epan", "seed": -7}, exact=False),
        ],
        "rolling": [bandwidth.whole_search_case(long)],
    }


def real_groups(name: str) -> dict[str, list[Case]]:
    return {sample.name: _shared(sample) for sample in samples.real(name)}


def _shared(sample: samples.Sample) -> list[Case]:
    cases = [*regression.cases(sample), *intrinsic.cases(sample)]
    if not sample.name.endswith("uneven"):
        cases += [*bandwidth.search_cases(sample), *autoregression.cases(sample)]
    return cases


def read_recording() -> dict:
    """{"versions": ..., "inputs": ..., "answers": {"group: case": answer}}."""
    return json.loads(RECORDING.read_text(encoding="utf-8"))


def write_recording(recording: dict) -> None:
    """Write an entry a line, so that a new recording gives a readable diff."""

    def section(name: str, entries: dict) -> str:
        # Inputs stay exact: the last bit of an x decides whether R's folds hold it out.
        digits = 17 if name == "inputs" else 13
        lines = (
            f"{json.dumps(key)}:{json.dumps(_plain(value, digits), separators=',:')}"
            for key, value in entries.items()
        )
        return f'"{name}":{{\n' + ",\n".join(lines) + "\n}"

    sections = ",\n".join(section(*item) for item in recording.items())
    RECORDING.write_text(f"{{\n{sections}\n}}\n", encoding="utf-8")


def _plain(value, digits: int):
    if isinstance(value, dict):
        return {key: _plain(item, digits) for key, item in value.items()}
    if isinstance(value, list | np.ndarray):
        return [_plain(item, digits) for item in value]
    if isinstance(value, float):
        return float(f"{value:.{digits}g}")
    return value.item() if isinstance(value, np.generic) else value
