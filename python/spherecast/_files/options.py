"""The settings of one read. Each has a flag of the same name on the command line."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias, TypedDict

from spherecast._base.arguments import one_of
from spherecast._base.errors import InputError
from spherecast._base.messages import Remedy, use
from spherecast._base.wording import quoted

KINDS = ("composition", "density", "angle", "latlon", "sphere", "proportion")
UNNAMED_SIZES = "(sample size)"  # the column that a vector of sample sizes becomes
CHOICES = {
    "decimal": ("point", "comma"),
    "date_order": ("dmy", "mdy", "ymd"),
    "repeated": ("sum", "first", "last"),
    "subtotals": ("parts", "totals"),
    "negative": ("zero", "drop"),
    "cumulative": ("difference", "keep"),
    "missing": ("zero", "unknown"),
    "zero_rows": ("missing",),
}
_ROW_KEYWORDS = ("where", "category", "start", "end", "date_order", "timezone", "repeated", "freq")


@dataclass(frozen=True)
class Options:
    """See `spherecast.read` for the meaning of each field. `takes_id` is false for one series."""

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
    cumulative: str | None = None
    freq: str | None = None
    sample_size: str | None = None
    kind: str | None = None
    events: bool = False
    sheet: str | None = None
    header: int | None = None
    delimiter: str | None = None
    encoding: str | None = None
    takes_id: bool = True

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
        if self.kind is not None:
            one_of(self.kind, "The kind", KINDS)

    @property
    def concern_rows(self) -> bool:
        """Whether rows are to be chosen, dated or merged."""
        return self.time is not None or any(getattr(self, name) for name in _ROW_KEYWORDS)

    def for_new_rows(self) -> dict[str, Any]:
        """The keywords that later rows of the same table need too, as plain values."""
        if self is _FOR_A_FRAME:
            return {}
        once = ("drop", UNNAMED_SIZES)
        return {
            name: value for name in _LASTING if (value := getattr(self, name)) and value not in once
        }

    def excluding(self, names: Sequence[str], purpose: str = "") -> Remedy:
        """The remedy that leaves out `names` as well as what is left out already."""
        every = [*self.exclude, *names]
        return use(purpose, exclude=every[0] if len(every) == 1 else every)


def options_of(keywords: Mapping[str, Any]) -> Options:
    """The options that a caller's keywords stand for. Names and labels become text."""
    given = {name: value for name, value in keywords.items() if value is not None}
    where = given.get("where", {})
    if not isinstance(where, Mapping):
        raise InputError(
            f"where must map columns to labels, as in {{'region': 'North'}}, not {quoted(where)}."
        )
    given["where"] = {str(name): str(label) for name, label in where.items()}
    for name in given.keys() & {"columns", "exclude", "id", "time", "na"}:
        several = isinstance(given[name], Iterable) and not isinstance(given[name], str)
        given[name] = [str(item) for item in (given[name] if several else [given[name]])]
    for name in given.keys() & {"category", "start", "end", "sheet", "freq", "sample_size"}:
        given[name] = str(getattr(given[name], "freqstr", given[name]))
    return Options(**given)


def frame_options(
    keywords: Mapping[str, Any], kind: str | None = None, labels: Iterable[Hashable] = ()
) -> Options:
    """The options for one series in a frame, whose columns have these `labels`."""
    if not keywords and kind is None:
        return _FOR_A_FRAME
    if unknown := keywords.keys() - FrameKeywords.__annotations__.keys():
        raise TypeError(f"got an unexpected keyword argument {min(unknown)!r}")
    given = dict(keywords)
    for name in given.keys() & {"columns", "exclude"}:
        if isinstance(given[name], tuple) and given[name] in list(labels):
            given[name] = [given[name]]
        if isinstance(given[name], list):
            given[name] = [
                " ".join(map(str, n)) if isinstance(n, tuple) else n for n in given[name]
            ]
    return options_of({**given, "kind": kind, "takes_id": False})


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
    missing: Literal["zero", "unknown"] | None
    zero_rows: Literal["missing"] | None
    negative: Literal["zero", "drop"] | None
    repeated: Literal["sum", "first", "last"] | None
    subtotals: Literal["parts", "totals"] | None
    cumulative: Literal["difference", "keep"] | None
    freq: str | None
    sample_size: Any


class FrameKeywords(TableKeywords, total=False):
    time: Names


_LASTING = sorted(FrameKeywords.__annotations__.keys() - {"start", "end"})
_FOR_A_FRAME = Options(takes_id=False)
