"""The predictors of each series of a long table."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any

from spherecast._base.errors import InputError
from spherecast._base.frames import as_frame, is_pandas, is_polars
from spherecast._files.frame_cells import name_of
from spherecast._files.options import frame_options
from spherecast._tables.given_predictors import GivenPredictors, given_apart, names_in, split_frame

_JOINT = " / "  # between the parts of an id that the reader has joined


class SeriesPredictors:
    """A table with some or all of the id's columns is split by them; one with none is shared.

    `data` is the long table without any predictors and future rows.
    """

    def __init__(
        self,
        data: Any,
        predictors: Any,
        id: Hashable | list[Hashable],
        time: Hashable,
        keywords: Mapping[str, Any],
    ) -> None:
        self.data = as_frame(data)
        self._names = [name_of(name) for name in (id if isinstance(id, list) else [id])]
        options = frame_options({**keywords, "time": None if time is None else name_of(time)})
        options = replace(options, id=self._names)
        if (patterns := names_in(predictors)) and (is_pandas(self.data) or is_polars(self.data)):
            self.data, given = split_frame(self.data, patterns, options)
        else:
            given = given_apart(predictors, options)
        if not (given.indexed or given.ids):
            raise InputError(
                "The predictors of many series need dates, to be matched by. Give a frame with "
                "dates, or the names of columns of the data."
            )
        self.notes, self._ids, self._tables = given.notes, given.ids, given.by_series()

    def of(self, id: Hashable) -> GivenPredictors:
        texts = [name_of(part) for part in (id if isinstance(id, tuple) else [id])]
        own = dict(zip(self._names, texts, strict=False))
        own |= (
            zip(self._names[0].split(_JOINT), texts[0].split(_JOINT), strict=False)
            if _JOINT in self._names[0]
            else ()
        )
        found = self._tables.get(tuple(own[name] for name in self._ids))
        if found is None:
            raise InputError("The predictors have no rows for this series. Add them.")
        return found
