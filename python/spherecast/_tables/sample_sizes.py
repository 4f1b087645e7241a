"""The column of sample sizes, which travels with the parts and is none of them."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from spherecast._base.arguments import Floats, floats_of
from spherecast._base.errors import InputError
from spherecast._base.frames import is_pandas
from spherecast._files.options import UNNAMED_SIZES, Options
from spherecast._tables.selection import resolve


def with_size_column(
    frame: pd.DataFrame, keywords: Mapping[str, Any]
) -> tuple[pd.DataFrame, Mapping[str, Any]]:
    """Sample sizes that were given as a vector become a column, which the keyword then names."""
    given = keywords.get("sample_size")
    if isinstance(given, str | None) or (isinstance(given, Hashable) and given in frame):
        return frame, keywords
    is_labelled = is_pandas(given) and not isinstance(given.index, pd.RangeIndex)
    if is_labelled and not given.index.equals(frame.index):
        if given.index.has_duplicates or not frame.index.isin(given.index).any():
            raise InputError(
                "The sample sizes have other labels than the rows. Give them the data's index."
            )
        given = given.reindex(frame.index)
    sizes = floats_of(given, "sample_size", [0, 1])
    if sizes.ndim == 1 and len(sizes) != len(frame):
        raise InputError(
            f"There are {len(sizes):,} sample sizes for {len(frame):,} rows. Give one for each "
            "row, one for all, or the name of their column."
        )
    frame = frame.copy(deep=False)
    frame[UNNAMED_SIZES] = np.broadcast_to(sizes, len(frame))
    return frame, {**keywords, "sample_size": UNNAMED_SIZES}


def size_column(frame: pd.DataFrame, options: Options) -> str | None:
    if options.sample_size is None:
        return None
    names = frame.columns.tolist()
    found = [options.sample_size] if options.sample_size in names else []
    return (found or resolve([options.sample_size], names, "sample_size"))[0]


def without_sizes(frame: pd.DataFrame, options: Options) -> tuple[pd.DataFrame, Floats | None]:
    if (name := size_column(frame, options)) is None:
        return frame, None
    return frame.drop(columns=name), frame[name].to_numpy(float)
