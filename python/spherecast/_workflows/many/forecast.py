"""The call that forecasts every series of a long table."""

from collections.abc import Callable, Hashable
from typing import Any, Literal, Unpack

import pandas as pd
from numpy.typing import ArrayLike

from spherecast._base.arguments import Levels, floats_of, horizon_of, levels_of, one_of
from spherecast._base.errors import InputError
from spherecast._base.messages import Advice, Message, for_shell
from spherecast._base.notes import warn
from spherecast._base.threads import get_threads
from spherecast._files.options import KINDS, TableKeywords
from spherecast._models.auto import Auto
from spherecast._models.base import Model
from spherecast._tables.covariates import calendar_of
from spherecast._workflows.many.long_table import LongTable
from spherecast._workflows.many.predictors import SeriesPredictors
from spherecast._workflows.many.running import opened, run
from spherecast._workflows.many.task import Outcome, Task

MAX_RESULT_CELLS = 500_000_000
_EXPLAINED = 10


def forecast_many(
    data: Any,
    horizon: int,
    kind: str | None = None,
    level: Levels = None,
    *,
    id: Hashable | list[Hashable],
    time: Hashable = None,
    model: Model | None = None,
    grid: ArrayLike | None = None,
    radians: bool = False,
    predictors: Any = None,
    holidays: Any = None,
    missing_predictors: Literal["forecast"] | None = None,
    amounts: bool = False,
    executor: Any = None,
    progress: Callable[[int, int], None] | None = None,
    **table: Unpack[TableKeywords],
) -> Any:
    """Tune, fit and forecast each series of a long table.

    Parameters
    ----------
    data : pandas or polars frame
        A row for each id and date, in any order. Every other column holds values.
    horizon, kind, level, grid, radians
        As for `forecast`.
    id : column name, or a list of them
        What tells the series apart.
    time : column name, optional
        The dates. By default the index or the one column of dates; with neither, row order.
    model : Model, optional
        `Auto()` by default.
    predictors, holidays, missing_predictors
        As for `forecast`. A frame of predictors with `id` columns gives each series its own, and
        one without is shared by all.
    amounts : bool, default=False
        Give the amounts and then their total, as their `to_frame` does, in place of the shares.
    executor : Dask client or concurrent.futures.Executor, optional
        Where to run. By default on every core of this machine. Results do not depend on it.
    progress : callable, optional
        Called with the series done and their total.
    **table
        How to read the frame, as for `decompose`. The columns' roles and the kind are found once,
        for all series. A column that is blank throughout a series is no part of that series.

    Returns
    -------
    frame
        `horizon` rows for each id: the id, the date, then the columns of `Forecast.to_frame`.
        A series that fails has no rows and is named in a warning. In pandas,
        ``attrs["failures"]`` maps its id to the reason.
    """
    model = Auto() if model is None else model
    if not isinstance(model, Model):
        raise InputError(f"The model is {model!r}. Give one such as spherecast.TPSAR().")
    horizon, levels = horizon_of(horizon), levels_of(level)
    kind = None if kind is None else one_of(kind, "The kind", KINDS)
    points = None if grid is None else floats_of(grid, "grid", [1])
    kind = "density" if kind is None and grid is not None else kind
    model._require_use_of(predictors, holidays)
    events = calendar_of(holidays, table)
    known = None if predictors is None else SeriesPredictors(data, predictors, id, time, table)
    long = LongTable(known.data if known else data, id, time, kind, table)
    warn([*long.notes, *(known.notes if known else ())])

    # A series gets more than one thread only where cores would otherwise stand idle.
    cores = get_threads()
    threads = max(1, cores // len(long)) if executor is None else 1
    task = Task(
        model,
        horizon,
        levels,
        long.kind,
        points,
        radians,
        threads,
        events,
        missing_predictors,
        amounts,
    )
    names = task.column_names(long.columns)
    if (cells := len(long) * horizon * len(names)) > MAX_RESULT_CELLS:
        raise InputError(
            f"The forecasts would have {cells:,} cells, past the limit of {MAX_RESULT_CELLS:,}. "
            "Use a shorter horizon, or fewer series at a time."
        )

    with opened(executor, cores) as pool:
        members, outcomes = long.split(known)

        def receive(more: list[Outcome]) -> None:
            outcomes.extend(more)
            if progress is not None:
                progress(len(outcomes), len(long))

        run(task, members, pool, receive)

    outcomes.sort(key=lambda outcome: outcome.number)
    failures = _by_id(long, [outcome for outcome in outcomes if outcome.block is None])
    if len(failures) == len(outcomes):
        name, reason = next(iter(failures.items()))
        raise InputError(reason.after(f"No series could be forecast. The first is {name!r}: "))
    result = long.join(outcomes, names, horizon)
    if isinstance(result, pd.DataFrame):
        result.attrs["failures"] = {_key(name): str(reason) for name, reason in failures.items()}
    noted = _by_id(long, [each for each in outcomes if each.block is not None and each.notes])
    warn(
        _listing(f"{len(texts):,} of {len(long):,} series {what}:", texts)
        for what, texts in (("could not be forecast", failures), ("came with notes", noted))
        if texts
    )
    return result


def _by_id(table: LongTable, outcomes: list[Outcome]) -> dict[Hashable, Message]:
    ids = table.ids([outcome.number for outcome in outcomes])
    return {name: Message(*outcome.notes) for name, outcome in zip(ids, outcomes, strict=True)}


def _key(name: Hashable) -> Hashable:
    """Parquet keeps a frame's attrs as JSON, whose keys are text or numbers."""
    return name if isinstance(name, str | int | float) else _JoinedId(name)


class _JoinedId(str):
    """An id as text, which a dict still finds by the id itself."""

    id: Hashable

    def __new__(cls, id: Hashable) -> "_JoinedId":
        key = super().__new__(cls, " / ".join(map(str, id if isinstance(id, tuple) else [id])))
        key.id = id
        return key

    def __eq__(self, other: object) -> bool:
        return bool(self.id == (other.id if isinstance(other, _JoinedId) else other))

    def __hash__(self) -> int:
        return hash(self.id)

    def __getnewargs__(self) -> tuple[Any]:
        return (self.id,)


def _listing(heading: str, texts: dict[Hashable, Message]) -> Message:
    """Every id, the first few with their texts."""
    ids = list(texts)

    def worded(word: Callable[[str], str]) -> str:
        lines = [f"{name!r}: {word(texts[name])}" for name in ids[:_EXPLAINED]]
        if others := ids[_EXPLAINED:]:
            lines.append(f"and {', '.join(map(repr, others))}")
        return "".join(f"\n  {line}" for line in lines)

    return Message(heading, Advice(worded(str), worded(for_shell)))
