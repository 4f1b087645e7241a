"""Errors and notes as data: a cause, a place and remedies, worded for Python or for a shell."""

import json
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import Any, NamedTuple, Self

from spherecast._base.wording import label_text, quoted, typed


@dataclass(frozen=True)
class Place:
    """Where a fault is. Python names the row's label if it has one; a shell, the file's line."""

    row: Hashable = None
    column: Hashable = None
    line: int | None = None

    def worded(self, shell: bool) -> str:
        words = []
        if self.line is not None and (shell or self.row is None):
            words.append(f"line {self.line}")
        if self.row is not None:
            words.append(f"({label_text(self.row)})" if words else f"row {label_text(self.row)}")
        name = self.column if isinstance(self.column, int) else quoted(self.column)
        column = [] if self.column is None else [f"column {name}"]
        return ", ".join(filter(None, [" ".join(words), *column]))


@dataclass(frozen=True)
class Remedy:
    """Settings that settle a fault. A value of ``...`` is the user's to choose.

    `flags` are the same settings on the command line. A side with none is not offered the remedy.
    """

    purpose: str
    keywords: Mapping[str, Any]
    flags: Mapping[str, Any]

    def worded(self, shell: bool) -> str:
        if shell:
            text = " ".join(word for item in self.flags.items() for word in _as_flags(*item))
        else:
            text = ", ".join(f"{name}={_as_python(value)}" for name, value in self.keywords.items())
        return text and f"{text} {self.purpose}".rstrip()


def use(purpose: str = "", /, **keywords: Any) -> Remedy:
    """The remedy whose flags are named as its keywords: ``use("to drop it", exclude="n")``."""
    return Remedy(purpose, keywords, keywords)


class Advice(NamedTuple):
    """A sentence that is no setting, and that differs between the two sides."""

    python: str = ""
    shell: str = ""


class Message(str):
    """Text in Python's words that keeps its parts, so that the command line can word it again.

    The remedies follow the cause in order. Neighbouring `Remedy` objects share one sentence.
    """

    cause: str
    remedies: tuple[Remedy | Advice | str, ...]
    place: Place | None

    def __new__(
        cls, cause: str, *remedies: Remedy | Advice | str, place: Place | None = None
    ) -> Self:
        if isinstance(cause, Message):
            remedies, place = cause.remedies + remedies, place or cause.place
        cause = cause.cause if isinstance(cause, Message) else str(cause)
        message = super().__new__(cls, _worded(cause, remedies, place, shell=False))
        message.cause, message.remedies, message.place = cause, remedies, place
        return message

    def __getnewargs_ex__(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        return (self.cause, *self.remedies), {"place": self.place}

    def after(self, context: str) -> "Message":
        """The same message, with `context` such as "Model 'auto': " before its place and cause."""
        return Message(context + _worded(self.cause, (), self.place, shell=False), *self.remedies)


def for_shell(text: str) -> str:
    """`text` with flags and file lines, where it has keywords and row labels."""
    if not isinstance(text, Message):
        return text
    return _worded(text.cause, text.remedies, text.place, shell=True)


def flag(keyword: str) -> str:
    return "--" + keyword.replace("_", "-")


def _worded(
    cause: str, remedies: tuple[Remedy | Advice | str, ...], place: Place | None, shell: bool
) -> str:
    if place is not None:  # Its cause reads on from it: "is negative", or ": the value is ...".
        where = place.worded(shell)
        cause = f"{where[:1].upper()}{where[1:]}{'' if cause.startswith(':') else ' '}{cause}"
    sentences = [cause]
    for are_settings, run in groupby(remedies, lambda remedy: isinstance(remedy, Remedy)):
        texts = list(filter(None, (_sentence(remedy, shell) for remedy in run)))
        if are_settings and texts:
            *others, last = texts
            texts = [f"Use {'; '.join([*others, f'or {last}' if others else last])}."]
        sentences += texts
    return " ".join(sentences).replace(" \n", "\n")


def _sentence(remedy: Remedy | Advice | str, shell: bool) -> str:
    if isinstance(remedy, Remedy):
        return remedy.worded(shell)
    if isinstance(remedy, Advice):
        return remedy.shell if shell else remedy.python
    return for_shell(remedy) if shell else remedy


def _as_python(value: Any) -> str:
    match value:
        case str():
            return json.dumps(value, ensure_ascii=False) if value.isprintable() else repr(value)
        case list():
            return f"[{', '.join(map(_as_python, value))}]"
        case dict():
            pairs = (f"{_as_python(key)}: {_as_python(item)}" for key, item in value.items())
            return f"{{{', '.join(pairs)}}}"
        case _:
            return "..." if value is ... else repr(value)


def _as_flags(keyword: str, value: Any) -> Iterator[str]:
    if value is ... or value is True:
        yield flag(keyword)
        return
    if isinstance(value, dict):
        texts = [f"{column}={label}" for column, label in value.items()]
    else:
        texts = [",".join(map(str, value)) if isinstance(value, list) else str(value)]
    for text in texts:
        yield f"{flag(keyword)}{'=' if text.startswith('-') else ' '}{typed(text)}"
