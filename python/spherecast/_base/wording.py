"""The phrases that messages share."""

import shlex
from collections.abc import Iterable
from datetime import datetime

# In characters, by judgement of what a message can hold and still be read.
_LONGEST_QUOTE = 80
_LONGEST_TYPED = 400


def quoted(text: object) -> str:
    """A user's text, short and with control characters escaped, so that it stays text."""
    whole = str(text)
    return repr(whole if len(whole) <= _LONGEST_QUOTE else whole[: _LONGEST_QUOTE - 3] + "...")


def listed(texts: Iterable[object], most: int = 8) -> str:
    """The first few texts, quoted."""
    items = list(texts)
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(map(quoted, items[:most])) + more


def typed(text: str) -> str:
    """A flag's value, ready to paste, with nothing that a shell would run or a terminal obey."""
    return shlex.quote(text) if text.isprintable() and len(text) <= _LONGEST_TYPED else "NAME"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def label_text(label: object) -> str:
    """A row label as a person writes it: a date has no time at midnight."""
    return str(label).removesuffix(" 00:00:00")


def moment(label: object) -> str:
    """A row's date, or its number."""
    return label_text(label) if isinstance(label, datetime) else f"row {label}"
