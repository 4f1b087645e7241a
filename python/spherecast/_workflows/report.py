"""The report on a fit: what it says, in sentences and pictures, and how it did in a backtest."""

import re
from collections.abc import Sequence

from spherecast import _core
from spherecast._base.arguments import levels_of
from spherecast._base.messages import for_shell
from spherecast._output import findings, page
from spherecast._output.effects import largest_effects
from spherecast._output.pictures.assessment import diagnostics_chart
from spherecast._output.pictures.chart import Chart
from spherecast._output.pictures.decomposition import season_blocks, trend_blocks
from spherecast._output.pictures.forecast import amounts_chart, forecast_chart
from spherecast._output.pictures.svg import html_of
from spherecast._output.tables import forecast_table
from spherecast._output.views import ForecastView
from spherecast._results.fit import Fit
from spherecast._results.forecast import Forecast
from spherecast._workflows.past_accuracy import past_accuracy

# By judgement, to keep the page small enough to send and its opening short.
_MOST_CELLS = 20_000
_MOST_OPEN_ROWS = 15
_MOST_DOUBTS = 3
_SENTENCE_END = re.compile(r"(?<=\.) (?=[A-Z])")
_SUBJECTS = {
    "composition": "Shares of {} parts",
    "density": "A profile over {} points",
    "proportion": "A rate",
    "angle": "A direction",
    "latlon": "A position",
    "sphere": "Unit vectors with {} coordinates",
}


def render_report(
    fit: Fit,
    horizon: int,
    levels: Sequence[float],
    title: str,
    notes: Sequence[str],
    doubts: Sequence[str] = (),
    *,
    amounts: bool = False,
) -> str:
    """One page. `notes` say how the data were read, and `doubts` are those that were warnings."""
    if fit._presentation.labels.library != "pandas" or fit._presentation.labels.timeline is None:
        fit = fit._in_pandas(len(fit._points))
    levels = levels_of(levels)
    forecast = fit._forecast(horizon, levels, missing_predictors="forecast")
    ahead = forecast._view()
    doubts = list(dict.fromkeys(map(for_shell, [*doubts, *forecast.notes])))
    topics = {"Forecast": _forecast(forecast, ahead, amounts=amounts)}
    details = page.folded("What was chosen, and why", page.preformatted(fit.summary()))
    if len(fit._points) - fit.gaps >= _core.FEWEST_ROWS:
        topics |= _components(fit)
        checks = html_of(diagnostics_chart(fit.diagnostics._view()))
        details = page.folded("Diagnostics", checks) + details
    if fit._core_effects:
        topics["Effects"] = (
            largest_effects(fit._effects, ahead.units),
            html_of(fit._effects_chart()),
        )
    topics |= {
        "Past accuracy": past_accuracy(fit, ahead),
        "Check the input": (_doubts(doubts), ""),
        "Notes": ("", page.bullets(list(dict.fromkeys([*map(for_shell, notes), *doubts])))),
        "The model": ("", details),
    }
    return page.to_html(title, _subject(ahead), topics)


def _forecast(forecast: Forecast, ahead: ForecastView, *, amounts: bool) -> page.Topic:
    text, content = findings.outlook(ahead), html_of(forecast_chart(ahead)) + _table(ahead)
    if not amounts:
        return text, content
    totals = forecast._amounts_view()
    chart = html_of(amounts_chart(totals, ahead.history))
    return f"{text} {findings.total_outlook(totals)}", chart + _table(totals) + content


def _components(fit: Fit) -> dict[str, page.Topic]:
    parts = fit.decomposition._view(fit._breaks)
    cycles = html_of(Chart("", season_blocks(parts))) if parts.seasons else ""
    return {
        "Trend": (findings.trend(parts), html_of(Chart("", trend_blocks(parts)))),
        "Breaks": (findings.breaks(parts), ""),
        "Seasons": (findings.seasons(parts), cycles),
    }


def _subject(forecast: ForecastView) -> str:
    history, dates = forecast.history, forecast.dates
    words = [_SUBJECTS[forecast.units.kind].format(history.shape[1])]
    words += [dates.frequency] * (dates.frequency != "undated")
    first, last = (dates.date(history.index[row]) for row in (0, -1))
    return f"{', '.join(words)}, from {first} to {last}"


def _table(forecast: ForecastView) -> str:
    width = forecast.mean.shape[1]
    table = forecast_table(forecast, max(1, _MOST_CELLS // width), width, page.LINE)
    return page.folded("As a table", table, is_open=table.count("<tr>") <= _MOST_OPEN_ROWS)


def _doubts(doubts: Sequence[str]) -> str:
    """The first sentence of each states the doubt, and the rest is for whoever can mend it."""
    stated = [_SENTENCE_END.split(doubt, maxsplit=1)[0] for doubt in doubts[:_MOST_DOUBTS]]
    return " ".join(stated if stated == doubts else [*stated, "The notes at the end say more."])
