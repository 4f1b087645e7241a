"""Reading a series together with its predictors and holidays.

pandas is imported only once there are any.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from spherecast._base.errors import InputError
from spherecast._base.notes import Notes
from spherecast._base.wording import listed, quoted
from spherecast._tables.embed import embed
from spherecast._tables.embedding import embedding_for
from spherecast._tables.observations import Observations, table_for
from spherecast._tables.predictors import Predictors, with_families
from spherecast._tables.table import Table, table_after

if TYPE_CHECKING:
    from spherecast._tables.given_predictors import GivenPredictors
    from spherecast._time.holidays import Holidays


def observations_of(
    data: Any,
    kind: str | None = None,
    grid: ArrayLike | None = None,
    radians: bool = False,
    keywords: Mapping[str, Any] = {},
    predictors: Any = None,
    holidays: Any = None,
) -> tuple[Observations, Table]:
    """All that is known of the series, and the table that its points came from."""
    data, given = _apart(data, predictors, keywords)
    table = table_for(data, kind, grid, keywords)
    series = embed(table, embedding_for(table, grid, radians))
    return informed(series, given, calendar_of(holidays, keywords)), table


def informed(
    series: Observations, given: GivenPredictors | None, holidays: Holidays | None
) -> Observations:
    """`series` with these predictors and holidays, and the notes on them."""
    if given is None and holidays is None:
        return series
    labels, notes = series.presentation.labels, Notes()
    if given is not None:
        from spherecast._files.frame_cells import name_of

        predictors = given.placed(
            labels.timeline,
            len(series.points),
            notes,
            levels={} if series.facts.is_uneven else None,
        )
        if series.presentation.embedding.kind == "composition" and labels.library != "numpy":
            predictors = with_families(predictors, list(map(name_of, labels.columns)))
        series = replace(series, predictors=predictors)
    return _noted(replace(series, holidays=holidays), notes)


def extended(
    earlier: Observations,
    new_rows: Any,
    keywords: Mapping[str, Any],
    predictors: Any = None,
    holidays: Any = None,
) -> Observations:
    """`earlier` followed by `new_rows`, which are read as it was."""
    embedding, labels = earlier.presentation.embedding, earlier.presentation.labels
    known, rows, notes = earlier.predictors, len(earlier.points), Notes()
    require_fitted_with(earlier, predictors, holidays)
    if predictors is None and known is not None and known.named:
        from spherecast._tables.given_predictors import names_among

        predictors = names_among(new_rows, known.names) or None
    new_rows, given = _apart(new_rows, predictors, {**labels.keywords, **keywords}, known)
    table = table_after(labels, rows, new_rows, embedding.kind, keywords)
    series = embed(table, embedding, earlier)
    if known is not None and given is not None:
        new = given.placed(
            table.labels.timeline, len(series.points), notes, rows, category_levels(earlier)
        )
        known = known.overlaid(like(new, known), rows)
    if known is not None:
        _require_new_values(known, series, rows)
    elif earlier.holidays is None:
        return series
    events = with_more(earlier.holidays, holidays, keywords)
    return _noted(replace(series, predictors=known, holidays=events), notes)


def require_fitted_with(series: Observations, predictors: Any, holidays: Any) -> None:
    pairs = ("predictors", predictors, series.predictors), ("holidays", holidays, series.holidays)
    for name, given, known in pairs:
        if given is not None and known is None:
            raise InputError(
                f"The model was fitted without {name}, so it knows nothing of their effects. Give "
                f"them to fit, as in fit(data, {name}=...)."
            )


def like(new: Predictors, known: Predictors) -> Predictors:
    """`new`, once it is seen to have columns of `known` alone. An array's have no names."""
    if new.names == [f"x{i + 1}" for i in range(len(known.names))]:
        columns = (replace(c, name=name) for c, name in zip(new.columns, known.names, strict=True))
        new = replace(new, columns=tuple(columns))
    if unknown := [name for name in new.names if name not in known.names]:
        raise InputError(
            f"The model has no predictor {quoted(unknown[0])}: it was fitted with "
            f"{listed(known.names, 30)}. Give some or all of those, or fit again."
        )
    for column in new.columns:
        if column.categories and known.columns[known.names.index(column.name)].categories is None:
            raise InputError(
                f"The predictor {quoted(column.name)} was a number, and now holds "
                f"{quoted(column.categories[0])}. Give numbers."
            )
    return new


def calendar_of(holidays: Any, keywords: Mapping[str, Any]) -> Holidays | None:
    if holidays is None:
        return None
    from spherecast._tables.events import holidays_of

    return holidays_of(holidays, keywords.get("date_order"))


def with_more(known: Holidays | None, more: Any, keywords: Mapping[str, Any]) -> Holidays | None:
    added = calendar_of(more, keywords)
    return known if known is None or added is None else known.joined(added)


def categories_of(known: Predictors | None) -> Collection[str]:
    columns = known.columns if known else ()
    return {c.level_of or c.name for c in columns if c.categories is not None or c.level_of}


def category_levels(series: Observations) -> dict[str, list[str]] | None:
    """For rows at uneven times, the columns that each category was spread over."""
    if not series.facts.is_uneven or series.predictors is None:
        return None
    columns = series.predictors.columns
    sources = {column.level_of for column in columns} - {""}
    return {name: [c.name for c in columns if c.level_of == name] for name in sources}


def _apart(
    data: Any, predictors: Any, keywords: Mapping[str, Any], known: Predictors | None = None
) -> tuple[Any, GivenPredictors | None]:
    if predictors is None:
        return data, None
    from spherecast._tables.given_predictors import apart

    return apart(data, predictors, keywords, categories_of(known))


def _require_new_values(known: Predictors, series: Observations, first: int) -> None:
    observed = ~np.isnan(series.points[first:, 0])
    absent = np.isnan(known.rows(first, len(series.points))[observed]).all(axis=0)
    if observed.any() and absent.any():
        name = series.presentation.labels.row_name(first + int(observed.argmax()))
        raise InputError(
            f"The predictor {quoted(known.names[absent.argmax()])} has no value for the new rows, "
            f"from {name}. Give them, as in update(new_rows, predictors=...)."
        )


def _noted(series: Observations, notes: Notes) -> Observations:
    found = [*series.notes, *notes.warnings]
    if series.predictors is not None:
        observed = ~np.isnan(series.points[:, 0])
        found += series.predictors.notes(observed, series.presentation.labels.row_name)
    if series.holidays is not None:
        if (spans := series.spans) is None:
            raise InputError(
                "Holidays need dates, and the series has none. Give its rows their dates, or give "
                "the events as a predictor of 0 and 1."
            )
        start, end = spans.starts[0], spans.ends[-1]
        holidays = series.holidays.covering(start, end)
        if not any(start - 1 < event.day < end for event in holidays.near(start, end)):
            found.append("No holiday falls within the series, so none has an effect.")
        series = replace(series, holidays=holidays)
    return replace(series, notes=tuple(found))
