"""One self-contained HTML page. Everything that comes from the data goes through `escape`."""

import base64
import io
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

import pandas as pd
from matplotlib.figure import Figure

from spherecast._base.wording import label_text
from spherecast._output.pictures.assessment import plot_errors
from spherecast._output.pictures.forecast import plot_forecast
from spherecast._output.views import ForecastView

# By judgement, to keep the page small enough to send.
_MOST_CELLS = 20_000
_DOTS_PER_INCH = 130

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


@dataclass(frozen=True)
class Report:
    """The parts of a report. Without a backtest `scores` is None, and `verdict` says why."""

    title: str
    subject: str
    finding: str
    forecast: ForecastView
    decomposition: Figure
    verdict: str
    scores: pd.DataFrame | None
    diagnostics: Figure
    summary: str
    notes: Sequence[str]


def to_html(report: Report) -> str:
    remarks = "".join(f"<li>{escape(note)}</li>" for note in report.notes)
    errors = "" if report.scores is None else _image(plot_errors(report.scores))
    sections = {
        "Forecast": _image(plot_forecast(report.forecast)),
        "Decomposition": _image(report.decomposition),
        "Backtest": f"<p>{escape(report.verdict)}</p>{errors}",
        "Diagnostics": f"{_image(report.diagnostics)}<pre>{escape(report.summary)}</pre>",
        "Table": _table(report.forecast),
    } | ({"Notes": f"<ul>{remarks}</ul>"} if remarks else {})
    body = "\n".join(f"<h2>{heading}</h2>\n{content}" for heading, content in sections.items())
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>{escape(report.title)}</title>
<style>{_STYLE}</style>
</head>
<body>
<h1>{escape(report.title)}</h1>
<p class="quiet">{escape(report.subject)}</p>
<p class="finding">{escape(report.finding)}</p>
{body}
</body>
</html>
"""


def _image(figure: Figure) -> str:
    content = io.BytesIO()
    figure.savefig(content, format="png", dpi=_DOTS_PER_INCH)
    source = f"data:image/png;base64,{base64.b64encode(content.getvalue()).decode()}"
    return f'<img alt="{escape(figure.get_suptitle())}" src="{source}">'


def _table(forecast: ForecastView) -> str:
    mean, level = forecast.mean, forecast.levels[-1]
    steps = min(len(mean), max(1, _MOST_CELLS // mean.shape[1]))
    form = {"composition": ".2%", "latlon": ".10g"}.get(forecast.embedding.kind, ".4g")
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
