"""From records to one row a date: long tables, several series, repeated dates and clock changes."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any
from unicodedata import normalize

import numpy as np
import pandas as pd

from spherecast._base.cells import Column, Integers, matching
from spherecast._base.errors import InputError
from spherecast._base.messages import Advice, Remedy, use
from spherecast._base.notes import Notes
from spherecast._base.wording import counted, label_text, listed, moment, quoted
from spherecast._base.words import plain
from spherecast._files import limits
from spherecast._files.options import Options
from spherecast._tables.records import Records
from spherecast._tables.selection import resolve
from spherecast._tables.vocabulary import DIRECTION_NAME, REGION_NAME, UNIT_NAME
from spherecast._tables.zones import localized

_REPEATS = {"sum": "to add them up", "first": "", "last": "to keep one"}


def spread_records(
    records: Records, options: Options, notes: Notes
) -> tuple[pd.DataFrame, Column | None, Integers | None]:
    """The values by ascending time, each row's series if several, and its line unless pivoted."""
    by_name = {label.name: label for label in records.labels}
    ids = [by_name[name] for name in resolve(options.id, list(by_name), "id")]
    if records.time is None:
        if options.category or options.events:
            raise InputError("Found no dates.", use("to name their column", time=...))
        tell_unused(records.labels, ids, options, notes)
        return records.values.reset_index(drop=True), _joined(ids), records.lines
    if options.events:
        time = localized(records.time, np.zeros(len(records.time), dtype=np.intp), options)
        return records.values.set_axis(time, axis=0).sort_index(kind="stable"), None, None

    # With a freq, the rows of one date are so many observations of the same parts.
    pools = bool(options.freq) and not options.category and records.values.shape[1] > 1
    keys = [] if pools else _keys(records, ids, options)
    category = _category(records, keys, options)
    used = ids + ([category] if category else [])
    tell_unused(records.labels, used, options, notes)
    series = _groups([label.texts for label in used], len(records.lines))
    records = replace(records, time=localized(records.time, series, options), labels=used)
    if options.repeated or category or not options.freq:
        records = _without_repeats(records, series, options, notes)
    identity = _joined(records.labels[: len(ids)])
    assert records.time is not None
    frame = records.values.set_axis(records.time, axis=0)
    if category:
        frame, identity = _pivoted(frame, records.labels[-1], identity)
    lines = None if category else records.lines
    if not frame.index.is_monotonic_increasing:
        order = np.argsort(frame.index, kind="stable")
        frame, identity = frame.iloc[order], identity and identity.take(order)
        lines = None if lines is None else lines[order]
        if not used:
            notes.tell("Sorted the rows, oldest first.")
    return frame, identity, lines


def _groups(arrays: Sequence[Any], length: int) -> Integers:
    """A number for each distinct combination, in order of appearance."""
    groups = np.zeros(length, dtype=np.intp)
    for array in arrays:
        codes, distinct = pd.factorize(array, use_na_sentinel=False)
        groups = pd.factorize(groups * len(distinct) + codes)[0]
    return groups


def _joined(ids: Sequence[Column]) -> Column | None:
    if len(ids) < 2:
        return Column(ids[0].name, ids[0].texts) if ids else None
    texts = [" / ".join(row) for row in zip(*(label.texts for label in ids), strict=True)]
    return Column(" / ".join(label.name for label in ids), np.array(texts, dtype=object))


def _keys(records: Records, ids: list[Column], options: Options) -> list[Column]:
    """The fewest labels that, with the date and the ids, tell the rows apart."""
    length = len(records.lines)
    keys = [label for label in records.labels if label not in ids and len(label.distinct[1]) > 1]
    if not keys:
        return []
    base = _groups([records.time, *(label.texts for label in ids)], length)

    def count(labels: list[Column]) -> int:
        return int(_groups([base, *(label.distinct[0] for label in labels)], length).max()) + 1

    # Finest first, so that a code for every region and fuel gives way to the region and the fuel.
    enough = 0.9 * count(keys)
    for label in sorted(keys, key=lambda label: (-len(label.distinct[1]), _wordiness(label))):
        rest = [key for key in keys if key is not label]
        asked = options.category and matching(options.category, [label.name])
        if not asked and count(rest) >= enough:
            keys = rest
    units = [label for label in records.labels if UNIT_NAME.fullmatch(plain(label.name))]
    mixed = [
        label for label in units if len(set(label.texts) - {""}) > 1 and label not in keys + ids
    ]
    return keys + (mixed if keys and not options.columns and not options.exclude else [])


def _wordiness(label: Column) -> float:
    """Names have more small letters than their codes."""
    text = "".join(map(str, label.distinct[1][:50]))
    return sum(map(str.islower, text)) / len(text)


def _category(records: Records, keys: list[Column], options: Options) -> Column | None:
    """The label whose values become the columns of a long table."""
    names = list(records.values.columns)
    asked = [c for c in records.labels if options.category and matching(options.category, [c.name])]
    rest = [key for key in keys if key not in asked]
    directions = records.compass or any(DIRECTION_NAME.search(plain(name)) for name in names)
    if asked and len(names) > 1:
        raise InputError(
            f"A category needs one column of values, and there are {listed(names)}.",
            use("to choose one", columns=...),
        )
    if not rest:
        return asked[0] if asked else None
    if not asked and len(rest) == len(names) == 1 and not directions:
        return rest[0]
    if len(names) > 1:
        one = use(f"to pick one of {listed(names)}, if those are parts of one whole", columns=...)
        raise _several_series(rest, options, *[one] * (len(rest) == 1))
    candidates = [key for key in rest if not UNIT_NAME.fullmatch(plain(key.name))]
    if asked or directions or not candidates:
        raise _several_series(rest, options)
    parts = min(reversed(candidates), key=lambda key: bool(REGION_NAME.search(plain(key.name))))
    raise _several_series(
        [key for key in rest if key is not parts],
        options,
        f"The values of {quoted(parts.name)} then become the columns.",
        use("to name another", category=...),
    )


def _several_series(keys: list[Column], options: Options, *advice: Remedy | str) -> InputError:
    found = "; ".join(
        f"{quoted(key.name)} has {listed(dict.fromkeys(key.texts), 4)}" for key in keys
    )
    where = {**options.where, **{key.name: key.texts[0] for key in keys}}
    ids = [*options.id, *(key.name for key in keys)]
    every = {"id": ids[0] if len(ids) == 1 else ids}
    return InputError(
        f"The table holds several series: {found}.",
        use("to choose one", where=where),
        Remedy("to take them all", every if options.takes_id else {}, every),
        *advice,
        Advice(python="" if options.takes_id else "forecast_many takes them all."),
    )


def tell_unused(
    labels: Sequence[Column], used: list[Column], options: Options, notes: Notes
) -> None:
    filters = resolve([*options.where], [label.name for label in labels], "where")
    unused = [label.name for label in labels if label not in used and label.name not in filters]
    if unused and not options.columns:
        notes.warn(f"Left out {counted(len(unused), 'column')} of labels: {listed(unused)}.")


def _without_repeats(records: Records, series: Integers, options: Options, notes: Notes) -> Records:
    assert records.time is not None
    if not series.any() and records.time.is_unique:
        return records
    slots = pd.Series(_groups([records.time, series], len(series)))
    again = slots.duplicated().to_numpy()
    if not again.any():
        return records
    if options.repeated:
        notes.warn(
            f"Took the {options.repeated} where dates repeat, in {counted(again.sum(), 'row')}."
        )
    if options.repeated == "sum":
        grouped = records.values.groupby(slots.to_numpy())
        sums = grouped.sum().where(grouped.count().eq(grouped.size(), axis=0))
        return replace(records.take(~again), values=sums)
    if options.repeated:
        return records.take(
            ~slots.duplicated(keep="last").to_numpy() if options.repeated == "last" else ~again
        )
    values = records.values.to_numpy()
    first = np.flatnonzero(~again)[slots.to_numpy()]
    same = ((values == values[first]) | (np.isnan(values) & np.isnan(values[first]))).all(axis=1)
    line = "line" if records.in_file else "row"
    if same.all():
        notes.warn(
            f"Left out {counted(len(set(records.lines[again])), line)} that repeated an "
            f"earlier one exactly, from {line} {label_text(records.lines[again][0])}."
        )
        return records.take(~again)
    row = int(np.argmin(same))
    when = records.time[row]
    label = "".join(f" for {quoted(label.texts[row])}" for label in records.labels)
    remedies = [use(purpose, repeated=how) for how, purpose in _REPEATS.items()]
    if not records.labels or options.id:
        remedies.append(use("if each row is a sample, such as a poll", freq="D"))
    local = isinstance(when, pd.Timestamp) and when.tz is None
    if local and again.mean() < 0.05 and when.hour in (1, 2, 3, 23):
        remedies.insert(
            0, use("to name the zone, such as Europe/Berlin, if the clocks went back", timezone=...)
        )
    elif again.mean() > 0.3:
        remedies += [
            use("if a column tells several series apart", where=...),
            use("if it names the parts", category=...),
            *[use("if each row is one event", events=True)] * records.in_file,
        ]
    lines = [label_text(records.lines[each]) for each in (first[row], row)]
    places = f", on {line}s {' and '.join(lines)}" if lines[0] != lines[1] else ""
    raise InputError(
        f"The date {moment(when)} is repeated{label}, with other values{places}.", *remedies
    )


def _pivoted(
    frame: pd.DataFrame, category: Column, identity: Column | None
) -> tuple[pd.DataFrame, Column | None]:
    rows = _groups([frame.index, *([identity.texts] if identity else [])], len(frame))
    columns, names = _categories(category, rows)
    limits.check_shape(rows.max() + 1, len(names))
    values = np.full((rows.max() + 1, len(names)), np.nan)
    values[rows, columns] = frame.iloc[:, 0]
    firsts = np.unique(rows, return_index=True)[1]
    wide = pd.DataFrame(
        values, index=frame.index[firsts], columns=[name or "(blank)" for name in names]
    )
    return wide, identity and identity.take(firsts)


def _categories(category: Column, rows: Integers) -> tuple[Integers, list[str]]:
    """Each record's column, and their names. "Coal" and "coal." are one if they share no date."""
    exact, names = pd.factorize(category.texts)
    keys = [normalize("NFKC", name).casefold().rstrip(".*") for name in names]
    loose = pd.factorize(np.array(keys, dtype=object))[0]
    all_differ = loose.max() + 1 == len(names)
    if all_differ or _groups([rows, loose[exact]], len(rows)).max() + 1 < len(rows):
        return exact, list(names)
    usual = pd.Series(np.bincount(exact)).groupby(loose).idxmax()
    return loose[exact], list(names[usual])
