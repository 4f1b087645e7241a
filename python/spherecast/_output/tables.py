"""Results as HTML tables, for notebooks and the report. All text goes through `escape`."""

from __future__ import annotations

import html
import math
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from spherecast._output.views import Ahead

_NOTEBOOK_ROWS, _NOTEBOOK_COLUMNS = 60, 50
_PADDING, _SMALL_PRINT = 2.5, 0.8  # in characters of a cell
_LEFT = ' style="text-align: left"'


def escape(text: str) -> str:
    """A notebook would typeset what stands between two dollar signs in one element."""
    return html.escape(text).replace("$", "<span>$</span>")


def facts_table(title: str, facts: Mapping[str, str], notes: Sequence[str] = ()) -> str:
    rows = "".join(
        f"<tr><th{_LEFT}>{escape(name)}</th><td{_LEFT}>{escape(value)}</td></tr>"
        for name, value in [*facts.items(), *(("note", note) for note in notes)]
    )
    return f"<p><strong>{escape(title)}</strong></p><table>{rows}</table>"


def text_table(header: Iterable[str], rows: Iterable[Sequence[str]]) -> str:
    """The first cell of each row names it."""
    return _table(header, ((row[0], map(escape, row[1:])) for row in rows))


def notebook_table(title: str, forecast: Ahead) -> str:
    table = forecast_table(forecast, _NOTEBOOK_ROWS, _NOTEBOOK_COLUMNS)
    return f"<p><strong>{escape(title)}</strong></p>{table}"


def forecast_table(
    forecast: Ahead, most_rows: int, most_columns: int, line: float = math.inf
) -> str:
    """Each value over its widest interval, in as many tables as fit a `line` of characters."""
    units, (steps, width) = forecast.units, forecast.mean.shape
    mean = forecast.mean.iloc[:most_rows, :most_columns]
    names = ["" if name is None else str(name) for name in mean.columns]
    cells = np.vectorize(units.value, [str])(mean.to_numpy())
    widths = np.maximum(np.char.str_len(cells).max(axis=0), list(map(len, names)))
    remarks = []
    for level in forecast.levels[-1:]:
        remarks.append(f"Each forecast has its {level}% interval below it.")
        ends = (
            s[level].to_numpy()[:most_rows, :most_columns] for s in (forecast.lower, forecast.upper)
        )
        below = np.vectorize(units.interval, [str])(*ends)
        widths = np.maximum(widths, _SMALL_PRINT * np.char.str_len(below).max(axis=0))
        cells = np.vectorize("{}<br><small>{}</small>".format, [str])(cells, below)
    for shown, count, what in zip(mean.shape, (steps, width), ("steps", "columns"), strict=True):
        if shown < count:
            remarks.append(f"The first {shown:,} of {count:,} {what} are shown.")
    dates = list(map(forecast.dates.day, mean.index))
    count = math.ceil((widths + _PADDING).sum() / max(1, line - max(map(len, dates))))
    tables = "".join(
        _table(["", *(names[c] for c in columns)], zip(dates, cells[:, columns], strict=True))
        for columns in np.array_split(np.arange(len(names)), min(max(1, count), len(names)))
    )
    return tables + (f'<p class="quiet">{" ".join(remarks)}</p>' if remarks else "")


def _table(header: Iterable[str], rows: Iterable[tuple[str, Iterable[str]]]) -> str:
    """The cells after each row's name are HTML already."""
    head = "".join(f'<th scope="col">{escape(name)}</th>' for name in header)
    body = "".join(
        f'<tr><th scope="row">{escape(name)}</th>{"".join(f"<td>{c}</td>" for c in cells)}</tr>'
        for name, cells in rows
    )
    return (
        f'<div style="overflow-x: auto"><table><thead><tr>{head}</tr></thead>'
        f"<tbody>{body}</tbody></table></div>"
    )
