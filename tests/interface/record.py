"""Record a release's public interface, and find where a later one breaks it.

At a release, run ``python -m tests.interface.record`` and commit the file that it adds.
"""

import json
import sys
from pathlib import Path

import spherecast as sc

from . import columns, command_line, python_names, samples

RECORDS = Path(__file__).with_name("records")

# Each section's rule: the breaking changes between an entry as it was and as it is.
RULES = {
    "names": python_names.changes,
    "flags": command_line.flag_changes,
    "defaults": command_line.default_changes,
    "result columns": columns.changes,
    "command columns": columns.changes,
}


def describe():
    """The interface of the spherecast that is imported, by section and then by entry."""
    scripts = command_line.scripts()
    with samples.files():
        return {
            "names": python_names.describe(sc),
            "flags": command_line.describe_flags(scripts),
            "defaults": command_line.describe_defaults(scripts["spherecast"]),
            "result columns": columns.describe_results(),
            "command columns": columns.describe_commands(scripts["spherecast"]),
        }


def breaks(section, old, new):
    """A sentence for each promise in the entries `old` that the entries `new` do not keep."""
    return [
        f"{name} {change}"
        for name in old
        for change in (RULES[section](old[name], new[name]) if name in new else ["is gone"])
    ]


def _as_json(interface):
    """With a line for each entry, so that two records can be compared by eye."""

    def block(lines, indent):
        return "{\n" + ",\n".join(f"{indent}  {line}" for line in lines) + f"\n{indent}}}"

    def section(entries):
        return block((f"{json.dumps(k)}: {json.dumps(v)}" for k, v in entries.items()), "  ")

    return block((f'"{name}": {section(entries)}' for name, entries in interface.items()), "")


def main():
    path = RECORDS / f"{sc.__version__}.json"
    if path.exists():
        sys.exit(f"{path} exists, and a release's record never changes. Raise the version first.")
    path.write_text(_as_json(describe()) + "\n", "utf-8")
    print(f"Wrote {path}")


if __name__ == "__main__":
    main()
