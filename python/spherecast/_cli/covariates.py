"""From --predictors and --holidays to what the models take."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from spherecast._base.cells import RawTable
from spherecast._base.errors import InputError
from spherecast._base.notes import Notes
from spherecast._base.wording import quoted
from spherecast._files.options import Options
from spherecast._tables.events import events_in, holidays_of
from spherecast._tables.given_predictors import GivenPredictors, given_in, own_options, split_cells
from spherecast._tables.predictor_table import without_time
from spherecast._tables.reader import cells_in
from spherecast._tables.selection import resolve
from spherecast._time.holidays import Holidays

_FILE_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods", ".parquet", ".gz", ".zip")


def split_predictors(
    raw: RawTable, args: Namespace, options: Options, notes: Notes
) -> tuple[RawTable, GivenPredictors | None]:
    """The data's cells without any predictors and future rows, and the predictors."""
    given = getattr(args, "predictors", None)
    if not given:
        return raw, None
    if files := [text for text in given if text not in raw.names and _is_file(text)]:
        if len(given) > 1:
            raise InputError("--predictors takes one file, or names of columns. Join the tables.")
        with _about(files[0]):
            cells = cells_in(files[0], Options(), notes)
            options = own_options(options, cells.names)
            return raw, given_in(*without_time(cells, options), None, options)
    names = resolve(given, raw.names, "predictors")
    by_name = dict(zip(raw.names, raw.columns, strict=True))
    own = replace(raw, columns=[by_name.pop(name) for name in names])
    raw = replace(raw, columns=list(by_name.values()))
    rest, time = without_time(raw, options)
    past, predictors = split_cells(rest, own, time, options)
    return raw.take(past), predictors


def chosen_holidays(args: Namespace) -> Holidays | None:
    if not args.holidays:
        return None
    found = Holidays()
    for text in args.holidays:
        if _is_file(text):
            with _about(text):
                options = Options(date_order=args.date_order)
                found = found.joined(events_in(cells_in(text, options, Notes()), options))
        else:
            found = found.joined(holidays_of(text.split(",")))
    return found


def _is_file(text: str) -> bool:
    with suppress(OSError, ValueError):  # A long list of names is no path at all.
        return text.lower().endswith(_FILE_ENDINGS) or Path(text).is_file()
    return False


@contextmanager
def _about(path: str) -> Iterator[None]:
    """An error says which file it is in, since there are several."""
    try:
        yield
    except InputError as error:
        raise InputError(error._message.after(f"In {quoted(path)}: ")) from None
