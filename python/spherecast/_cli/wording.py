"""The library's messages, in terms of flags."""

import re
from collections.abc import Sequence

_KEYWORD = re.compile(
    r"""(?<![\w='"-])(kind|step|reading|time|tz|period|max_period|level)=(?:(["'])([\w.]+)\2|(?=[\s.,;]))"""
)
_FLAGS = {"tz": "timezone", "max_period": "max-period"}
_REMEDIES = {
    r"^Row .* negative": "--negative zero sets negative amounts to 0, and --negative drop leaves "
    "out their columns.",
    r"^Row .*(all|every).* (zero|0)\b": "--zero-rows missing treats such rows as gaps.",
    r"^One column has no shares": "For meter readings through the day, use --profiles.",
}
_ABOUT_GAPS = re.compile(r"too (many gaps|few rows)", re.IGNORECASE)


def in_flags(message: str) -> str:
    """`message` with ``kind="angle"`` written as ``--kind angle``."""
    return _KEYWORD.sub(lambda m: f"--{_FLAGS.get(m[1], m[1])} {m[3] or ''}".rstrip(), message)


def with_remedy(message: str, notes: Sequence[str]) -> str:
    """`message`, followed by the flag that settles it if the library could not name one."""
    remedies = [text for cause, text in _REMEDIES.items() if re.search(cause, message)]
    if _ABOUT_GAPS.search(message):
        remedies += [note for note in notes if "--missing zero" in note]
        remedies += ["--start and --end choose a stretch."] * ("gaps" in message)
    sentence = message[:1].upper() + message[1:] + ("" if message.endswith((".", "?")) else ".")
    return " ".join([sentence, *remedies])
