"""Parquet files, through pyarrow."""

from typing import Any

import numpy as np
import pandas as pd

from spherecast._base.cells import Column, RawTable, text_of
from spherecast._base.errors import InputError
from spherecast._files import limits
from spherecast._files.source import damage_reported

PARQUET_MARK = b"PAR1"


def read_parquet(data: bytes) -> RawTable:
    try:
        import pyarrow as pa  # type: ignore[import-untyped,unused-ignore]
        import pyarrow.parquet as pq  # type: ignore[import-untyped,unused-ignore]
    except ImportError:
        raise InputError(
            "Reading Parquet needs pyarrow. Run pip install 'spherecast[parquet]'."
        ) from None
    with damage_reported("Parquet file"):
        metadata = pq.read_metadata(pa.BufferReader(data))
        groups = [metadata.row_group(i) for i in range(metadata.num_row_groups)]
        chunks = [group.column(i) for group in groups for i in range(group.num_columns)]
        limits.check_shape(metadata.num_rows, metadata.num_columns)
        limits.check(sum(chunk.num_values for chunk in chunks), limits.CELLS, "cells")
        unpacked = sum(chunk.total_uncompressed_size for chunk in chunks)
        limits.check(unpacked, limits.UNPACKED_BYTES, "bytes when unpacked")
        # Text stays a dictionary, so that a long label is not copied into every row.
        text = {c.path_in_schema for c in chunks if c.physical_type == "BYTE_ARRAY"}
        file = pq.ParquetFile(pa.BufferReader(data), read_dictionary=list(text))
        frame = file.read(use_threads=False).to_pandas()
        if not isinstance(frame.index, pd.RangeIndex):
            frame = frame.reset_index(allow_duplicates=True)
        columns = [_column(text_of(str(name)), cells) for name, cells in frame.items()]
    if frame.empty:
        raise InputError("The file has no rows of data. Export it again.")
    return RawTable(columns, np.arange(1, len(frame) + 1))


def _column(name: str, cells: "pd.Series[Any]") -> Column:
    if isinstance(cells.dtype, pd.PeriodDtype):
        cells = cells.dt.to_timestamp()
    if isinstance(cells.dtype, pd.DatetimeTZDtype):
        return Column(name, cells.dt.tz_convert(None).to_numpy(), cells.dtype.tz)
    if cells.dtype.kind == "M":
        return Column(name, cells.to_numpy())
    if cells.dtype.kind in "iuf":
        return Column(name, cells.to_numpy(dtype=float, na_value=np.nan))
    texts = np.array([str(cell) for cell in cells], dtype=object)
    texts[cells.isna().to_numpy()] = ""
    return Column(name, texts)
