"""One self-contained HTML page. Everything that comes from the data goes through `escape`."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import TypeAlias

from spherecast._output.pictures import svg

Topic: TypeAlias = tuple[str, str]  # Sentences as text, and a section as HTML.

LINE = 115  # characters of a table that fit across the page

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #222833; background: #fff; margin: 0 auto;
       max-width: 62rem; padding: 1.5rem 1rem; overflow-wrap: break-word; }
h1 { font-size: clamp(1.15rem, 5vw, 1.6rem); line-height: 1.2; margin: 0; }
h2 { font-size: 1.2rem; margin-top: 2.2rem; border-bottom: 1px solid #dde1e8; break-after: avoid; }
.findings { border-left: 4px solid #0072b2; padding-left: 1rem; max-width: 50rem; }
.findings p { margin: .5rem 0; }
.quiet, td small { color: #5c6577; }
summary { cursor: pointer; margin: .8rem 0; }
pre { font-size: .8rem; overflow-x: auto; background: #f5f6f9; padding: .8rem; }
table { border-collapse: collapse; margin-bottom: 1rem; font-size: .85rem;
        font-variant-numeric: tabular-nums; }
th, td { padding: .25rem .6rem; text-align: right; white-space: nowrap; line-height: 1.3; }
th:first-child { text-align: left; position: sticky; left: 0; background: #fff; }
tr { border-bottom: 1px solid #eceef2; }
"""


def bullets(texts: Sequence[str]) -> str:
    return f"<ul>{''.join(f'<li>{escape(text)}</li>' for text in texts)}</ul>" if texts else ""


def folded(title: str, content: str, *, is_open: bool = False) -> str:
    """`content` is HTML, which shows when the reader asks."""
    return f"<details{' open' * is_open}><summary>{escape(title)}</summary>{content}</details>"


def preformatted(text: str) -> str:
    return f"<pre>{escape(text)}</pre>"


def to_html(title: str, subject: str, topics: Mapping[str, Topic]) -> str:
    """The topics' sentences open the page, and their sections follow. Empty ones are left out."""
    opening = "\n".join(
        f"<p><strong>{escape(name)}.</strong> {escape(text)}</p>"
        for name, (text, _) in topics.items()
        if text
    )
    body = "\n".join(
        f"<h2>{escape(name)}</h2>\n{content}" for name, (_, content) in topics.items() if content
    )
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>{escape(title)}</title>
<style>{_STYLE}{svg.STYLE}</style>
</head>
<body>
<h1>{escape(title)}</h1>
<p class="quiet">{escape(subject)}</p>
<div class="findings">
{opening}
</div>
{body}
</body>
</html>
"""
