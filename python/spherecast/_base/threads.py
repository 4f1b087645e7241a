"""How many threads the core may use, and which kernels."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from spherecast import _core
from spherecast._base.arguments import one_of, whole_number
from spherecast._base.errors import InputError

_MOST_THREADS = 1024
_KERNELS = _core.Kernels.__members__

_chosen: int | None = None
_limit: ContextVar[int | None] = ContextVar("spherecast_thread_limit", default=None)


def set_threads(count: int | None) -> None:
    """Set the most threads that a call uses. Results do not depend on it.

    Parameters
    ----------
    count : int or None
        None restores the default: ``SPHERECAST_THREADS`` if it is set, else one for each core.
    """
    global _chosen
    _chosen = None if count is None else whole_number(count, "The thread count", 1, _MOST_THREADS)


def get_threads() -> int:
    """The most threads that a call uses."""
    return _limit.get() or _chosen or _default_threads()


@contextmanager
def thread_limit(count: int) -> Iterator[None]:
    """Override the thread count in this thread alone, for work that is parallel already."""
    token = _limit.set(count)
    try:
        yield
    finally:
        _limit.reset(token)


def execution() -> _core.Execution:
    """The settings for one call into the core."""
    widest = one_of(
        os.environ.get("SPHERECAST_KERNELS") or "avx512", "SPHERECAST_KERNELS", _KERNELS
    )
    return _core.Execution(get_threads(), _KERNELS[widest])


def _default_threads() -> int:
    setting = os.environ.get("SPHERECAST_THREADS", "").strip()
    if setting:
        if not (setting.isdecimal() and 1 <= int(setting) <= _MOST_THREADS):
            raise InputError(
                f"SPHERECAST_THREADS is {setting!r}. Set it from 1 to {_MOST_THREADS}, or unset it."
            )
        return int(setting)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
