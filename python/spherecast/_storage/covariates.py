"""Predictors and holidays as JSON values, and back."""

from base64 import b64decode, b64encode
from dataclasses import asdict
from typing import Any

import numpy as np

from spherecast._tables.predictors import Predictor, Predictors
from spherecast._time.holidays import Event, Holidays
from spherecast._time.serialization import whole

_FARTHEST_DAY = 10**9


def write_predictors(predictors: Predictors | None) -> dict[str, Any] | None:
    if predictors is None:
        return None
    return {
        "columns": [asdict(column) for column in predictors.columns],
        "values": b64encode(predictors.values.astype("<f8").tobytes()).decode(),
        "named": predictors.named,
    }


def read_predictors(saved: Any) -> Predictors | None:
    if saved is None:
        return None
    columns = tuple(
        Predictor(
            _text(column["name"]),
            None if column["categories"] is None else tuple(map(_text, column["categories"])),
            whole(column["part"], -1, 2**31),
            _text(column["family"]),
            _text(column["level_of"]),
        )
        for column in saved["columns"]
    )
    values = np.frombuffer(b64decode(saved["values"], validate=True), "<f8")
    values = values.reshape(-1, len(columns)).astype(np.float64)
    for column, cells in zip(columns, values.T, strict=True):
        known = cells[~np.isnan(cells)]
        if (
            column.categories is not None
            and not np.isin(known, range(len(column.categories))).all()
        ):
            raise ValueError("unknown category")
    return Predictors(columns, values, bool(saved["named"]))


def write_holidays(holidays: Holidays | None) -> dict[str, Any] | None:
    return None if holidays is None else asdict(holidays)


def read_holidays(saved: Any) -> Holidays | None:
    if saved is None:
        return None
    own, public = (
        tuple(Event(_day(day), _text(name)) for day, name in saved[key])
        for key in ("own", "public")
    )
    return Holidays(tuple(map(_text, saved["regions"])), own, public, _day(saved["until"]))


def _day(value: Any) -> int:
    return whole(value, -_FARTHEST_DAY, _FARTHEST_DAY)


def _text(value: Any) -> str:
    if not isinstance(value, str):
        raise TypeError(f"unexpected {type(value).__name__}")
    return value
