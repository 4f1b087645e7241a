"""Parquet files, through pyarrow."""

import pandas as pd

from spherecast._base.cells import RawTable
from spherecast._base.errors import InputError
from spherecast._files import limits
from spherecast._files.frame_cells import raw_table_of
from spherecast._files.source import damage_reported

PARQUET_MARK = b"PAR1"
_UNNAMED_INDEX = "__index_level_0__"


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
        # By default, integers with a blank among them would be rounded to floats.
        exact = {pa.int64(): pd.Int64Dtype(), pa.uint64(): pd.UInt64Dtype()}
        frame = file.read(use_threads=False).to_pandas(types_mapper=exact.get, date_as_object=False)
        if _UNNAMED_INDEX in frame:  # Another program has copied the file without pandas' notes.
            frame = frame.set_index(_UNNAMED_INDEX).rename_axis(None)
        raw = raw_table_of(frame, in_file=True)
    if not (len(frame) and raw.columns):
        raise InputError("The file has no rows of data. Export it again.")
    return raw
