"""The share of a machine's cores that Linux control groups allow, as in a container."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

_QUOTA_FILES = {"cgroup2": ["cpu.max"], "cgroup": ["cpu.cfs_quota_us", "cpu.cfs_period_us"]}


@cache
def cpu_quota(process: Path = Path("/proc/self")) -> int | None:
    """The tightest quota on the process, rounded up to whole cores. None if it has none."""
    quotas = []
    with suppress(OSError, ValueError):
        for folder, names in _groups(process):
            with suppress(OSError, ValueError):  # No quota is no file, "max" or -1.
                quota, period = map(int, " ".join((folder / n).read_text() for n in names).split())
                if quota > 0 and period > 0:
                    quotas.append(math.ceil(quota / period))
    return min(quotas, default=None)


def _groups(process: Path) -> Iterator[tuple[Path, list[str]]]:
    """The folder of the process's group and of each above it, and the files that hold a quota."""
    paths = {}
    for line in os.fsdecode((process / "cgroup").read_bytes()).splitlines():
        _, controllers, path = line.split(":", 2)
        if not controllers or "cpu" in controllers.split(","):
            paths["cgroup" if controllers else "cgroup2"] = Path(path)
    for line in os.fsdecode((process / "mountinfo").read_bytes()).splitlines():
        mount, _, details = line.partition(" - ")
        version = details.partition(" ")[0]
        if version in paths:
            # A container mounts only its own part of the tree.
            root, top = mount.split()[3:5]
            inside = paths[version].is_relative_to(root)
            own = paths[version].relative_to(root) if inside else Path()
            yield from ((top / group, _QUOTA_FILES[version]) for group in (own, *own.parents))
