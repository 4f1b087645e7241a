"""The page itself. Everything that comes from the data goes through `escape`."""

import base64
import io
from collections.abc import Sequence
from html import escape
from typing import TYPE_CHECKING

from spherecast._arguments import levels_of
from spherecast._errors import InputError
from spherecast._fit import Fit
from spherecast._forecast import Forecast
from spherecast._notes import label_text
from spherecast._plots import plot_errors
from spherecast._report.findings import against_baseline, finding, verdict
from spherecast._summary import describe_rows

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_CELLS = 20_000

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #222833; background: #fff; margin: 0 auto;
       max-width: 62rem; padding: 1.5rem 1rem; overflow-wrap: anywhere; }
h1 { font-size: 1.6rem; margin: 0; }
h2 { font-size: 1.2rem; margin-top: 2.2rem; border-bottom: 1px solid #dde1e8; }
.finding { font-size: 1.2rem; border-left: 4px solid #1f6fb5; padding-left: 1rem; }
.quiet, td small { color: #5c6577; }
.wide { overflow-x: auto; }
img { width: 100%; }
pre { font-size: .85rem; white-space: pre-wrap; background: #f5f6f9; padding: .8rem; }
table { border-collapse: collapse; font-size: .85rem; font-variant-numeric: tabular-nums; }
th, td { padding: .25rem .6rem; text-align: right; white-space: nowrap; }
tr { border-bottom: 1px solid #eceef2; }
td small { display: block; }
"""


def render_report(
    fit: Fit, horizon: int, levels: Sequence[float], title: str, notes: Sequence[str]
) -> str:
    """The finding, forecast, decomposition, backtest, diagnostics and table, as one page."""
    fit = fit._in_pandas(len(fit._points))
    levels = levels_of(levels)
    forecast = fit._forecast(horizon, levels)
    remarks = "".join(
        f"<li>{escape(note)}</li>" for note in dict.fromkeys([*notes, *forecast.notes])
    )
    sections = {
        "Forecast": _image(forecast.plot()),
        "Decomposition": _image(fit.decomposition.plot()),
        "Backtest": _backtest(fit, horizon, levels[-1]),
        "Diagnostics": f"{_image(fit.diagnostics.plot())}<pre>{escape(fit.summary())}</pre>",
        "Table": _table(forecast),
    } | ({"Notes": f"<ul>{remarks}</ul>"} if remarks else {})
    body = "\n".join(f"<h2>{heading}</h2>\n{content}" for heading, content in sections.items())
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>{escape(title)}</title>
<style>{_STYLE}</style>
</head>
<body>
<h1>{escape(title)}</h1>
<p class="quiet">{escape(describe_rows(fit._points, fit._layout))}</p>
<p class="finding">{escape(finding(forecast))}</p>
{body}
</body>
</html>
"""


def _image(figure: "Figure") -> str:
    content = io.BytesIO()
    figure.savefig(content, format="png", dpi=130)
    source = f"data:image/png;base64,{base64.b64encode(content.getvalue()).decode()}"
    return f'<img alt="{escape(figure.get_suptitle())}" src="{source}">'


def _backtest(fit: Fit, horizon: int, level: float) -> str:
    try:
        scores = against_baseline(fit, horizon, level)
    except InputError as error:
        return f"<p>There is no backtest. {escape(str(error))}</p>"
    if scores.empty:
        return "<p>There is no backtest: the rows that it would score are missing.</p>"
    return f"<p>{escape(verdict(scores, level))}</p>{_image(plot_errors(scores))}"


def _table(forecast: Forecast) -> str:
    mean, level = forecast.mean, forecast.levels[-1]
    steps = min(len(mean), max(1, _MOST_CELLS // mean.shape[1]))
    form = {"composition": ".2%", "latlon": ".10g"}.get(forecast.kind, ".4g")
    sides = (frame.to_numpy() for frame in (mean, forecast.lower[level], forecast.upper[level]))
    rows = [
        f'<tr><th scope="row">{escape(label_text(label))}</th>'
        + "".join(
            f"<td>{value:{form}}<small>{low:{form}} to {high:{form}}</small></td>"
            for value, low, high in zip(*cells, strict=True)
        )
        + "</tr>"
        for label, *cells in zip(mean.index[:steps], *sides, strict=False)
    ]
    header = "".join(f'<th scope="col">{escape(str(name))}</th>' for name in mean.columns)
    cut = f" The first {steps} of {len(mean)} steps are shown." if steps < len(mean) else ""
    return (
        f'<p class="quiet">Each forecast has its {level}% interval below it.{cut}</p>'
        f'<div class="wide"><table><tr><td></td>{header}</tr>{"".join(rows)}</table></div>'
    )
