"""How many threads the core may use, and which kernels."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from spherecast import _core
from spherecast._base.arguments import one_of, whole_number
from spherecast._base.cpu_quota import cpu_quota
from spherecast._base.errors import InputError

_MOST_THREADS = 1024  # by judgement: a larger count is a slip
_KERNELS = _core.Kernels.__members__

_chosen: int | None = None
_limit: ContextVar[int | None] = ContextVar("spherecast_thread_limit", default=None)
_cancellation: ContextVar[_core.Cancellation | None] = ContextVar(
    "spherecast_cancellation", default=None
)


class Abandoned(BaseException):
    """Nobody waits for this work any more. Like Ctrl-C, it passes ``except Exception``."""


def set_threads(count: int | None) -> None:
    """Set the most threads that a call uses. Results do not depend on it.

    Parameters
    ----------
    count : int or None
        From 1 to 1024, for the whole process. None restores the default: ``SPHERECAST_THREADS``
        if it is set, else one for each core that the process may use, within a container's CPU
        quota.

    Raises
    ------
    InputError
        If `count` is not a whole number in that range.

    See Also
    --------
    get_threads : The count in force.

    Examples
    --------
    >>> sc.set_threads(1)
    >>> sc.get_threads()
    1
    >>> sc.set_threads(None)
    """
    global _chosen
    _chosen = None if count is None else whole_number(count, "The thread count", 1, _MOST_THREADS)


def get_threads() -> int:
    """Return the most threads that a call uses.

    Returns
    -------
    int
        The count given to `set_threads`; else ``SPHERECAST_THREADS`` if it is set; else one for
        each core that the process may use, within a container's CPU quota.

    Raises
    ------
    InputError
        If ``SPHERECAST_THREADS`` decides, and is not a whole number from 1 to 1024.

    See Also
    --------
    set_threads : Change the count.

    Examples
    --------
    >>> sc.set_threads(3)
    >>> sc.get_threads()
    3
    >>> sc.set_threads(None)
    """
    return _limit.get() or _chosen or _default_threads()


@contextmanager
def thread_limit(count: int) -> Iterator[None]:
    """Override the thread count in this thread alone, for work that is parallel already."""
    token = _limit.set(count)
    try:
        yield
    finally:
        _limit.reset(token)


@contextmanager
def cancelled_by(cancellation: _core.Cancellation) -> Iterator[None]:
    """Let another thread stop this one's calls into the core, which Ctrl-C does not reach."""
    token = _cancellation.set(cancellation)
    try:
        yield
    finally:
        _cancellation.reset(token)


def execution() -> _core.Execution:
    """The settings for one call into the core."""
    cancellation = _cancellation.get()
    if cancellation is not None and cancellation.cancelled:
        raise Abandoned
    widest = one_of(
        os.environ.get("SPHERECAST_KERNELS") or "avx512", "SPHERECAST_KERNELS", _KERNELS
    )
    return _core.Execution(get_threads(), _KERNELS[widest], cancellation)


def _default_threads() -> int:
    setting = os.environ.get("SPHERECAST_THREADS", "").strip()
    if setting:
        if not (setting.isdecimal() and 1 <= int(setting) <= _MOST_THREADS):
            raise InputError(
                f"SPHERECAST_THREADS is {setting!r}. Set it from 1 to {_MOST_THREADS}, or unset it."
            )
        return int(setting)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, cpu_quota() or _MOST_THREADS)
