"""What the reader tells the user, and the wording that its messages share."""

import shlex
from collections.abc import Iterable
from dataclasses import dataclass, field

import pandas as pd


@dataclass
class Notes:
    """Everything worth saying about a read, in order. `warnings` is the part that lost data."""

    lines: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def tell(self, text: str) -> None:
        self.lines.append(text)

    def warn(self, text: str) -> None:
        self.lines.append(text)
        self.warnings.append(text)


def quoted(text: object) -> str:
    """A user's text, short and with control characters escaped, so that it stays text."""
    whole = str(text)
    return repr(whole if len(whole) <= 80 else whole[:77] + "...")


def listed(texts: Iterable[object], most: int = 8) -> str:
    """The first few texts, quoted."""
    items = list(texts)
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(map(quoted, items[:most])) + more


def typed(text: str) -> str:
    """A flag's value, ready to paste into a shell."""
    return shlex.quote(text) if text.isprintable() and len(text) <= 200 else "NAME"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def moment(label: object) -> str:
    """A row's date, without a time of day at midnight, or its number."""
    if isinstance(label, pd.Timestamp):
        return label.isoformat(sep=" ").removesuffix(" 00:00:00")
    return f"row {label}"
