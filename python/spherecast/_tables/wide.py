"""From cells to one row a date and one column a part: the road that files and frames share."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from spherecast._base.cells import Column, Integers, RawTable
from spherecast._base.errors import InputError
from spherecast._base.messages import Advice, Message, use
from spherecast._base.notes import Notes
from spherecast._base.wording import listed, quoted
from spherecast._files.options import KINDS, Options
from spherecast._tables.across import dates_in_header, read_across
from spherecast._tables.blanks import (
    settle_blanks,
    settle_negatives,
    settle_zero_rows,
    without_blank_ends,
    without_empty_columns,
)
from spherecast._tables.cumulative import mention_rising, settle_cumulative
from spherecast._tables.records import Records, read_down
from spherecast._tables.roles import Roles, mention_sums, roles_of
from spherecast._tables.sample import Sample
from spherecast._tables.sample_sizes import size_column, without_sizes
from spherecast._tables.selection import Selection
from spherecast._tables.span import within_span
from spherecast._tables.spreading import spread_records
from spherecast._tables.time_columns import find_time


@dataclass(frozen=True, eq=False)
class Wide:
    """Floats by time, with each row's series if there are several.

    Attributes
    ----------
    time_names
        The columns that the dates came from.
    question
        What must be settled before the columns are taken as shares.
    lines
        Each date's line, where it has just one.
    """

    frame: pd.DataFrame
    identity: Column | None = None
    kind: str | None = None
    time_names: tuple[str, ...] = ()
    question: Message | None = None
    compass: bool = False
    left_out: tuple[str, ...] = ()
    lines: "pd.Series[int] | None" = None


@dataclass(frozen=True)
class Known:
    """What an earlier read found. With `left_out`, every other column is a part."""

    parts: Collection[str] = ()
    kind: str | None = None
    left_out: Collection[str] | None = None

    @classmethod
    def of(cls, frame: pd.DataFrame, left_out: Collection[str] | None = None) -> "Known":
        """From the marks of `spherecast.read`. A kind is out of date once columns are added."""
        parts = frame.attrs.get("parts")
        parts = parts if isinstance(parts, list) else []
        kind = frame.attrs.get("kind")
        current = kind in KINDS and (not parts or _float_columns(frame) <= set(parts))
        if left_out is None and frame.columns.dtype.kind == "i" and 0 in frame.columns:
            left_out = ()  # Numbered columns are an array's, and are taken as given.
        return cls(parts, kind if current else None, left_out)


def _float_columns(frame: pd.DataFrame) -> set[str]:
    return {str(name) for name, dtype in frame.dtypes.items() if dtype.kind == "f"}


def wide_table(raw: RawTable, options: Options, notes: Notes, known: Known) -> Wide:
    """The table that `raw` holds."""
    selection = Selection(options)
    records = within_span(_records(raw, selection, options, notes), options, notes)
    if records.values.columns.empty and not options.events:
        raise InputError(
            f"Found no column of numbers among {listed(raw.names)}.",
            *[use("if each row is one event", events=True)] * raw.in_file,
            Advice(shell="Otherwise check --exclude, --delimiter and --header."),
        )
    frame, identity, lines = spread_records(records, options, notes)
    if lines is None and not options.events:
        frame = frame[selection.apply(list(frame.columns)) + selection.excluded]
    selection.check_all_used()
    wide = Wide(frame, identity, time_names=records.time_names)
    if lines is not None:
        wide = replace(wide, lines=pd.Series(lines, frame.index))
    if not options.events:
        wide = settled(wide, selection, options, notes, known, records.compass)
    if not options.events and not identity and isinstance(frame.index, pd.DatetimeIndex):
        wide = replace(wide, frame=without_blank_ends(wide.frame, notes))
    return wide


def settled(
    wide: Wide,
    selection: Selection,
    options: Options,
    notes: Notes,
    known: Known,
    compass: Collection[str] = (),
) -> Wide:
    """`wide` with its parts alone, and its values changed as `options` ask."""
    series = None if wide.identity is None else wide.identity.distinct[0]
    frame, sizes = without_sizes(wide.frame, options)
    if known.left_out is None:
        frame = without_empty_columns(frame, selection.excluded, notes)
    elif known.left_out:
        frame = frame.drop(columns=list(known.left_out), errors="ignore")
    frame = settle_cumulative(frame, series, options, notes)
    kind = options.kind or ("angle" if any(name in frame for name in compass) else None)
    of_kind = options if kind == options.kind else replace(options, kind=kind)
    roles = _roles(frame, series, selection, of_kind, notes, known)
    if len(roles.parts) < frame.shape[1]:
        frame = frame[roles.parts]
    if (points := [name for name in compass if name in frame]) and frame.shape[1] > len(points):
        raise InputError(
            f"Column {quoted(points[0])} holds compass points, which cannot be mixed with other "
            "columns.",
            use("for the directions", columns=points[0]),
            options.excluding(points, "for the rest"),
        )
    frame = settle_negatives(frame, options, notes)
    frame = settle_zero_rows(frame, options, notes)
    frame = settle_blanks(frame, series, options, notes)
    if sizes is not None:
        frame = frame.assign(**{str(size_column(wide.frame, options)): sizes})
    left_out: tuple[str, ...] = ()
    if frame is not wide.frame:
        left_out = tuple(set(wide.frame.columns.tolist()) - set(frame.columns.tolist()))
    return replace(
        wide,
        frame=frame,
        kind=kind,
        question=roles.question,
        compass=bool(points),
        left_out=left_out,
    )


def _roles(
    frame: pd.DataFrame,
    series: Integers | None,
    selection: Selection,
    options: Options,
    notes: Notes,
    known: Known,
) -> Roles:
    names = frame.columns.tolist()
    chosen = [name for name in names if name not in selection.excluded]
    shares = options.kind in (None, "composition", "density")
    if (
        not shares
        or known.left_out is not None
        or len(chosen) < 2
        or set(chosen) <= set(known.parts)
    ):
        return Roles(chosen)
    with np.errstate(all="ignore"):
        sample = Sample.of(names, frame.to_numpy(), series)
        if selection.explicit and not options.subtotals:
            roles = Roles(chosen)
            mention_sums(sample.without(selection.excluded), notes)
        else:
            roles = roles_of(
                sample, selection.excluded, known.parts, selection.explicit, options, notes
            )
    mention_rising(sample.without(set(names) - set(roles.parts)), options, notes)
    return roles


def _records(raw: RawTable, selection: Selection, options: Options, notes: Notes) -> Records:
    header = dates_in_header(raw) if options.time is None else None
    time = find_time(raw, options, guess=header is None)
    if header and (time is None or len(time.column.distinct[1]) <= len(raw.lines) / 2):
        return read_across(raw, header, options, notes)
    return read_down(raw, time, selection, options, notes)
