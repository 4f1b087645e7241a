"""Writing measured tables into the manual."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def table(header: Sequence[str], rows: Iterable[Sequence[str]], text_columns: int = 1) -> str:
    """Markdown, with the columns after the first `text_columns` aligned right."""
    rule = ["---"] * text_columns + ["--:"] * (len(header) - text_columns)
    return "\n".join(f"| {' | '.join(cells)} |" for cells in [header, rule, *rows])


def rows_in(page: str, name: str) -> list[list[str]]:
    """The cells of the `table` in a section of docs/`page`, without its header."""
    text = (ROOT / "docs" / page).read_text("utf-8")
    body = text.partition(f"<!-- {name} -->\n")[2].partition(f"<!-- /{name} -->")[0]
    return [line[2:-2].split(" | ") for line in body.splitlines()[2:]]


def write_section(page: str, name: str, body: str) -> None:
    """Put `body` between ``<!-- name -->`` and ``<!-- /name -->`` in docs/`page`, and print it."""
    path = ROOT / "docs" / page
    marked = re.compile(f"(<!-- {name} -->\n).*?(<!-- /{name} -->)", re.DOTALL)
    text, found = marked.subn(lambda at: f"{at[1]}{body}\n{at[2]}", path.read_text("utf-8"))
    if found != 1:
        raise ValueError(f"{path} needs one section marked <!-- {name} -->, and has {found}")
    path.write_text(text, "utf-8")
    print(f"{body}\n")
