"""Finding the columns that a user names."""

from collections.abc import Sequence

from spherecast._base.cells import matching
from spherecast._base.errors import InputError
from spherecast._base.messages import use
from spherecast._base.wording import listed, quoted
from spherecast._files.options import Options


def resolve(patterns: Sequence[str], names: Sequence[str], keyword: str) -> list[str]:
    """The names that `patterns` pick, in their order. Every pattern must pick one."""
    found, unknown = _picked(patterns, names)
    if unknown:
        raise _no_such_name(unknown[0], names, keyword)
    return found


def key_names(names: Sequence[str], options: Options) -> list[str]:
    """The columns that `id`, `where` and `category` make labels, whatever they hold."""
    keys = resolve(options.id, names, "id") + resolve([*options.where], names, "where")
    keys += resolve([options.category] if options.category else [], names, "category")
    return list(dict.fromkeys(keys))


def _picked(patterns: Sequence[str], names: Sequence[str]) -> tuple[list[str], list[str]]:
    """Names found and patterns left over. A comma separates names, unless it is part of one."""
    found: list[str] = []
    unknown = []
    for pattern in patterns:
        pieces = pattern.split(",")
        left: list[str] = []
        while pieces:
            runs = ((n, matching(",".join(pieces[:n]), names)) for n in range(len(pieces), 0, -1))
            length, matches = next((run for run in runs if run[1]), (1, []))
            found += matches
            left += [] if matches else pieces[:1]
            pieces = pieces[length:]
        unknown += [",".join(left)] if left else []
    return list(dict.fromkeys(found)), unknown


def _no_such_name(pattern: str, names: Sequence[str], keyword: str) -> InputError:
    return InputError(
        f"There is no {quoted(pattern)}: the table has {listed(names, 30)}.",
        use("with one of these", **{keyword: ...}),
    )


class Selection:
    """`columns` and `exclude`, which name a table's columns and then, if long, its categories."""

    def __init__(self, options: Options) -> None:
        self._columns = list(options.columns)
        if options.columns and options.sample_size:
            self._columns.append(options.sample_size)
        self._exclude = list(options.exclude)
        self._seen: list[str] = []
        self.explicit = False
        self.excluded: list[str] = []

    def apply(self, names: Sequence[str], *, ignoring: Sequence[str] = ()) -> list[str]:
        """Those of `names` to keep. Patterns that match nothing wait for the next call."""
        self._seen = list(dict.fromkeys([*names, *self._seen]))
        chosen, self._columns = _picked(self._columns, [*names, *ignoring])
        dropped, self._exclude = _picked(self._exclude, [*names, *ignoring])
        chosen = [name for name in chosen if name not in ignoring]
        self.explicit = bool(chosen)
        self.excluded = dropped
        return [name for name in chosen or names if name not in dropped]

    def check_all_used(self) -> None:
        for keyword, patterns in (("columns", self._columns), ("exclude", self._exclude)):
            if patterns:
                raise _no_such_name(patterns[0], self._seen, keyword)
