"""Totals and subtotals, which must not be counted as shares."""

import numpy as np
import pandas as pd

from spherecast._base.errors import InputError
from spherecast._base.notes import Notes
from spherecast._base.wording import listed, quoted, typed
from spherecast._base.words import plain
from spherecast._files.options import Options
from spherecast._tables.blanks import without_empty_columns
from spherecast._tables.selection import Selection
from spherecast._tables.sums import find_sums
from spherecast._tables.vocabulary import SUMMARY, TOTAL, WHOLE


def without_totals(
    frame: pd.DataFrame, selection: Selection, options: Options, notes: Notes
) -> pd.DataFrame:
    """Leave out the total and ask about subtotals. Columns chosen by name only get a warning."""
    found = find_sums(frame.to_numpy())
    every = list(frame.columns)
    leaves = {i for i in range(len(every)) if i not in found and frame.iloc[:, i].any()}
    wholes = [every[total] for total, parts in found.items() if set(parts) == leaves]
    frame = without_empty_columns(frame.drop(columns=selection.excluded, errors="ignore"), notes)
    names: list[str] = list(frame.columns)
    if len(names) < 2:
        return frame
    sums = {
        every[total]: [every[p] for p in parts if every[p] in frame]
        for total, parts in found.items()
    }
    sums = {name: parts for name, parts in sums.items() if parts and name in frame}
    sums |= _named_groups(frame.drop(columns=list(sums)))
    chosen = selection.explicit
    if chosen and not options.subtotals:
        for name, parts in sums.items():
            notes.warn(f"Kept {quoted(name)} as --columns asks, but it includes {listed(parts)}.")
        return frame

    finest = {name for name in names if name not in sums and frame[name].any()}
    totals = [name for name in sums if name in wholes or set(sums[name]) == finest]
    for name in totals:
        notes.warn(f"Left out {quoted(name)}: it is the total of the other columns.")
    worded = [name for name in names if TOTAL.search(plain(name))]
    if len(worded) > len(names) / 2 and not any(TOTAL.fullmatch(plain(name)) for name in worded):
        worded = []  # "Total coal", "Total gas": the word says nothing here
    wholly = [name for name in names if WHOLE.search(plain(name))]
    if len(wholly) > len(names) / 2:
        wholly = []
    for name in names:
        words = plain(name)
        if (
            name not in totals
            and len(names) > 3
            and SUMMARY.fullmatch(words)
            and not TOTAL.match(words)
        ):
            totals.append(name)
            notes.warn(f"Left out {quoted(name)}: it is named as a summary of the other columns.")
        if name in totals or not (name in worded or name in wholly):
            continue
        if TOTAL.fullmatch(words) or _exceeds_others(frame.drop(columns=totals), name):
            totals.append(name)
            notes.warn(
                f"Left out {quoted(name)}: it is named as a total, though it is not the sum of "
                "all the other columns."
            )

    subtotals = {name: sums[name] for name in names if name in sums and name not in totals}
    inside = {part for parts in subtotals.values() for part in parts}
    doubtful = [name for name in worded if name not in {*totals, *subtotals, *inside}]
    if doubtful and not chosen and not options.subtotals:
        raise InputError(
            f"{listed(doubtful)} may be a subtotal, which would be counted twice. Leave it out "
            "with "
            f"--exclude {typed(doubtful[0])}, or name the columns to use with --columns."
        )
    if doubtful:
        notes.warn(f"Kept {listed(doubtful)}: no other columns add up to it.")
    frame = frame.drop(columns=totals + _double_counted(subtotals, options, notes))
    _mention_near_total(frame, notes)
    return frame


def _named_groups(frame: pd.DataFrame) -> dict[str, list[str]]:
    """ "Coal" beside "hard coal" and "brown coal" that nearly fill it; the rest is not listed."""
    words = {str(name): f" {plain(str(name))} " for name in frame.columns[:300]}
    groups = {}
    for name, key in words.items():
        parts = [other for other in words if key in words[other] != key]
        if len(parts) > 1 and len(rows := frame[[name, *parts]].dropna()) > 2:
            filled = rows[parts].sum(axis=1) / rows[name]
            if filled.between(0.8, 1.001).all():
                groups[name] = parts
    return groups


def _mention_near_total(frame: pd.DataFrame, notes: Notes) -> None:
    """Demand beside the sources of supply is such a column. So is a steady half share."""
    rows = frame.iloc[:: len(frame) // 400 + 1].dropna()
    if rows.shape[1] < 4 or len(rows) < 5:
        return
    name = str(rows.sum().idxmax())
    if ((rows.sum(axis=1) - 2 * rows[name]).abs() < 0.05 * rows[name]).mean() >= 0.9:
        notes.warn(
            f"Kept {quoted(name)}, though it is close to the sum of the other columns. If it is "
            f"their total, use --exclude {typed(name)}."
        )


def _exceeds_others(frame: pd.DataFrame, name: str) -> bool:
    total = frame[name].to_numpy()
    others = frame.drop(columns=name).to_numpy()
    if others.shape[1] < 2:
        return False
    largest = np.fmax.reduce(others, axis=1)
    return bool(np.sum(total < largest) <= 0.02 * np.sum(total >= largest))


def _double_counted(subtotals: dict[str, list[str]], options: Options, notes: Notes) -> list[str]:
    if not subtotals:
        return []
    if options.subtotals is None:
        found = "; ".join(
            f"{quoted(name)} includes {listed(parts, 4)}"
            for name, parts in list(subtotals.items())[:4]
        )
        raise InputError(
            f"The file has nested subtotals, which would be counted twice: {found}. Use "
            "--subtotals parts "
            "to keep the finest parts, --subtotals totals to keep the subtotals instead, or "
            "name the "
            "columns to use with --columns."
        )
    if options.subtotals == "parts":
        notes.warn(f"Left out the subtotals {listed(subtotals)}.")
        return list(subtotals)
    covered: list[str] = []
    nested = []
    for name in sorted(subtotals, key=lambda name: -len(subtotals[name])):
        if set(subtotals[name]) <= set(covered):
            nested.append(name)
        elif set(subtotals[name]) & set(covered):
            raise InputError(
                f"The subtotal {quoted(name)} overlaps another. Use --subtotals parts, or "
                "--columns."
            )
        else:
            covered += subtotals[name]
    notes.warn(f"Left out {listed(nested + covered)}: they are parts of subtotals.")
    return nested + covered
