"""The settings of one read. Each has a flag of the same name on the command line."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias, TypedDict

from spherecast._base.errors import InputError
from spherecast._base.messages import use

CHOICES = {
    "decimal": ("point", "comma"),
    "date_order": ("dmy", "mdy", "ymd"),
    "repeated": ("sum", "first", "last"),
    "subtotals": ("parts", "totals"),
    "negative": ("zero", "drop"),
    "missing": ("zero",),
    "zero_rows": ("missing",),
}


@dataclass(frozen=True)
class Options:
    """See `spherecast.read` for the meaning of each field."""

    columns: Sequence[str] = ()
    exclude: Sequence[str] = ()
    where: Mapping[str, str] = field(default_factory=dict)
    id: Sequence[str] = ()
    category: str | None = None
    time: Sequence[str] | None = None
    start: str | None = None
    end: str | None = None
    date_order: str | None = None
    timezone: str | None = None
    decimal: str | None = None
    na: Sequence[str] = ()
    missing: str | None = None
    zero_rows: str | None = None
    negative: str | None = None
    repeated: str | None = None
    subtotals: str | None = None
    events: bool = False
    sheet: str | None = None
    header: int | None = None
    delimiter: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            value = getattr(self, name)
            if value is not None and value not in choices:
                raise InputError(
                    f"{value!r} is not {' or '.join(choices)}.",
                    *(use(**{name: c}) for c in choices),
                )
        if self.header is not None and not (isinstance(self.header, int) and self.header >= 0):
            raise InputError(
                f"The header must be a line number, or 0 for none, not {self.header!r}."
            )


Names: TypeAlias = Hashable | Sequence[Hashable]


class TableKeywords(TypedDict, total=False):
    """Those keywords of `spherecast.read` that whatever takes a frame takes too, but for `time`."""

    columns: Names
    exclude: Names
    where: Mapping[str, object] | None
    category: str | None
    start: object
    end: object
    date_order: Literal["dmy", "mdy", "ymd"] | None
    timezone: str | None
    decimal: Literal["point", "comma"] | None
    na: Names
    missing: Literal["zero"] | None
    zero_rows: Literal["missing"] | None
    negative: Literal["zero", "drop"] | None
    repeated: Literal["sum", "first", "last"] | None
    subtotals: Literal["parts", "totals"] | None
    cumulative: Literal["difference", "keep"] | None


class FrameKeywords(TableKeywords, total=False):
    time: Names
