"""`read`: the steps from a file to a frame, in order."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Literal

import numpy as np
import pandas as pd

from spherecast._base.cells import RawTable
from spherecast._base.errors import InputError
from spherecast._base.notes import Notes, warn
from spherecast._base.wording import counted, listed, moment
from spherecast._files.column_names import with_unique_names
from spherecast._files.decoding import decode
from spherecast._files.delimited import read_delimited
from spherecast._files.options import Options, options_of
from spherecast._files.parquet import PARQUET_MARK, read_parquet
from spherecast._files.source import Source, load
from spherecast._files.workbook import WORKBOOK_MARKS, read_workbook
from spherecast._tables.wide import Known, Wide, wide_table

Names = str | Sequence[str] | None


def read(
    path: Source,
    *,
    columns: Names = None,
    exclude: Names = None,
    where: Mapping[str, object] | None = None,
    id: Names = None,
    category: str | None = None,
    time: Names = None,
    start: object = None,
    end: object = None,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    timezone: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    na: Names = None,
    missing: Literal["zero", "unknown"] | None = None,
    zero_rows: Literal["missing"] | None = None,
    negative: Literal["zero", "drop"] | None = None,
    repeated: Literal["sum", "first", "last"] | None = None,
    subtotals: Literal["parts", "totals"] | None = None,
    cumulative: Literal["difference", "keep"] | None = None,
    freq: str | None = None,
    sample_size: str | None = None,
    kind: str | None = None,
    events: bool = False,
    sheet: str | int | None = None,
    header: int | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
) -> pd.DataFrame:
    """Read a series from a CSV, TSV, Excel or Parquet file, as it was downloaded or saved.

    The format, the layout and the spelling of numbers and dates are found from the content.
    What the file leaves open raises an error that names the keyword to give.

    Parameters
    ----------
    path : path or open file
        ``"-"`` is standard input. A gzip file, or a zip archive of one file, is unpacked.
    columns, exclude : str or list of str, optional
        The columns (or a long table's categories) to use, or to leave out. ``*`` is a wildcard.
    where : dict, optional
        Keep the rows that have these labels, as in ``{"region": "North"}``.
    id : str or list of str, optional
        Keep every series, told apart by this column. Several are joined into one, by " / ".
    category : str, optional
        The column of a long table whose values become the columns.
    time : str or list of str, optional
        The column of dates, or the columns of their parts. ``"none"`` takes the rows in order.
    start, end : str or date, optional
        The first and last dates to keep, as ISO dates. ``end="2014"`` keeps all of 2014.
    date_order : {"dmy", "mdy", "ymd"}, optional
        How to read 01/02/03. Week numbers are US (MMWR) weeks with "mdy", else ISO weeks.
    timezone : str, optional
        The zone of the times, such as ``"Europe/Berlin"``.
    decimal : {"point", "comma"}, optional
        The decimal mark. The other one separates thousands.
    na : str or list of str, optional
        More marks or numbers that mean missing.
    missing : {"zero", "unknown"}, optional
        Read every blank as 0 where the rest of its row has values, or none. By default a model
        reads as 0 only the long runs of blanks with which a part begins or ends.
    zero_rows : {"missing"}, optional
        Treat a row of zeros as a gap, and not as a total of 0.
    negative : {"zero", "drop"}, optional
        Set negative amounts to 0, or leave out the columns that have any.
    repeated : {"sum", "first", "last"}, optional
        What to do with several rows for one date.
    subtotals : {"parts", "totals"}, optional
        Where columns are sums of others, keep the finest parts or the subtotals.
    cumulative : {"difference", "keep"}, optional
        Where the columns are running totals, take each row's rise, or keep them as they are.
    freq : str, optional
        The calendar to forecast on, as pandas names it: "D", "W", "MS". Rows may then come at any
        time, and several on one date. They are read as they are, so give the model `freq` too.
    sample_size : str, optional
        The column of sample sizes. It comes last, and is no part; name it to the model too.
    kind : str, optional
        What the values are, as in `forecast`. With "angle", calms are read as missing.
    events : bool, default False
        Each row is one event: keep repeated times, and only the `columns` that are named.
    sheet : str or int, optional
        A workbook's sheet, by name or by number from 1.
    header : int, optional
        The line that holds the column names, from 1; 0 if none does.
    delimiter, encoding : str, optional
        The character between cells, and the text encoding.

    Returns
    -------
    pandas.DataFrame, shape (T, d)
        Floats, NaN where missing, oldest row first. The index holds the dates, or the row
        numbers if there are none. With `id`, that column comes first, as text.
        ``attrs["notes"]`` lists what was read, assumed and left out. ``attrs["kind"]`` is
        `kind`, or ``"angle"`` for compass points. ``attrs["parts"]`` lists the columns if none
        is in doubt; otherwise a model that is given the frame asks about it.

    Raises
    ------
    InputError
        If the file is unreadable, ambiguous or past a limit.

    Warns
    -----
    SpherecastWarning
        For each thing left out, such as a total.
    """
    options = options_of({name: value for name, value in locals().items() if name != "path"})
    notes = Notes()
    wide = read_cells(cells_in(path, options, notes), options, notes)
    warn(notes.warnings)
    frame = wide.frame
    frame.attrs["notes"] = notes.lines + ([wide.question] if wide.question else [])
    return frame


def cells_in(path: Source, options: Options, notes: Notes) -> RawTable:
    with _reading():
        return _raw_table(load(path), options, notes)


def read_cells(raw: RawTable, options: Options, notes: Notes) -> Wide:
    with _reading():
        wide = wide_table(raw, options, notes, Known())
    frame = wide.frame
    if isinstance(frame.index, pd.DatetimeIndex):
        frame.index = frame.index.rename("date")
    notes.lines.insert(0, _overview(frame))
    if wide.kind:
        frame.attrs["kind"] = wide.kind
    if not wide.question:
        frame.attrs["parts"] = frame.columns.tolist()
    if wide.identity:
        frame.insert(0, wide.identity.name, wide.identity.cells, allow_duplicates=True)
    return wide


@contextmanager
def _reading() -> Iterator[None]:
    try:
        with np.errstate(over="ignore", invalid="ignore"):  # 1e308 in a cell is no reason to warn
            yield
    except MemoryError:
        raise InputError(
            "The file does not fit in memory. Keep only the rows and columns that you need."
        ) from None


def _raw_table(data: bytes, options: Options, notes: Notes) -> RawTable:
    if data.startswith(PARQUET_MARK):
        raw = read_parquet(data)
    elif data.startswith(WORKBOOK_MARKS):
        raw = read_workbook(data, options, notes)
    else:
        raw = read_delimited(decode(data, options.encoding, notes), options, notes)
    return with_unique_names(raw, options)


def _overview(frame: pd.DataFrame) -> str:
    rows, width = frame.shape
    text = f"Read {counted(rows, 'row' if width else 'event')}"
    if width:
        text += f" of {counted(width, 'column')} ({listed(frame.columns, 12)})"
    if isinstance(frame.index, pd.DatetimeIndex):
        text += f", from {moment(frame.index[0])} to {moment(frame.index[-1])}"
    else:
        text += ", without dates"
    return text + "."
