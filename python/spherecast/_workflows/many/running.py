"""Running batches of series on an executor."""

from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any, TypeAlias

from spherecast import _core
from spherecast._base.errors import InputError
from spherecast._base.threads import cancelled_by
from spherecast._workflows.many.task import OneSeries, Outcome, Task, failure

Batch: TypeAlias = list[OneSeries]
Receiver: TypeAlias = Callable[[list[Outcome]], None]
Pending: TypeAlias = Future[list[Outcome]]

# A batch repays the cost of sending it, yet leaves work to share out until near the end.
_MOST_SERIES = 32
_MOST_CELLS = 250_000
_FEWEST_BATCHES = 64
_POLL_SECONDS = 0.5  # only delays noticing a closed client; results arrive by callback


class _DaskExecutor(Executor):
    """Gives Dask's own futures. Those of ``get_executor`` never finish if a restart cancels one."""

    def __init__(self, client: Any, **options: Any) -> None:
        # A pure task would have all its data hashed.
        self._submit = partial(client.submit, **options | {"pure": False})

    def submit(self, function: Any, /, *args: Any, **keywords: Any) -> Any:
        return self._submit(function, *args, **keywords)


class _Cancellable:
    """A task that can be stopped as it runs, unless it was sent to another process."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self.cancellation = _core.Cancellation()

    def __call__(self, batch: Batch) -> list[Outcome]:
        with cancelled_by(self.cancellation):
            return self.task(batch)

    def __reduce__(self) -> tuple[Any, ...]:
        return _Cancellable, (self.task,)


@contextmanager
def opened(executor: Any, threads: int) -> Iterator[Executor]:
    """The caller's executor, which stays open, or else a pool of `threads`."""
    if executor is None:
        pool = ThreadPoolExecutor(threads, "spherecast")
        try:
            yield pool
        finally:
            pool.shutdown(wait=False, cancel_futures=True)
    elif type(executor).__name__ == "ClientExecutor" and hasattr(executor, "_client"):
        yield _DaskExecutor(executor._client, **getattr(executor, "_kwargs", {}))
    elif isinstance(executor, Executor):
        yield executor
    elif hasattr(executor, "get_executor"):
        yield _DaskExecutor(executor)
    else:
        raise InputError(
            f"The executor is {executor!r}. Give a Dask client, a concurrent.futures executor, "
            "or None to use this machine's cores."
        )


def run(task: Task, members: list[OneSeries], executor: Executor, receive: Receiver) -> None:
    """Pass `receive` an outcome for each member, in no fixed order."""
    batches = list(_batches(members))
    lost = _attempt(task, batches, executor, receive)
    nothing_ran = bool(lost) and len(lost) == len(batches)
    if nothing_ran and not isinstance(lost[0][1], CancelledError):
        raise lost[0][1]  # The executor is at fault, and no series is.
    # A series that brings down its worker takes its batch with it. Alone, it takes no other.
    alone = [[member] for batch, _ in lost for member in batch]
    lost = _attempt(task, alone, executor, receive)
    if nothing_ran and len(lost) == len(alone):
        raise lost[0][1]
    for (member,), error in lost:
        receive([failure(member.number, error)])


def _batches(members: list[OneSeries]) -> Iterator[Batch]:
    most = min(_MOST_SERIES, max(1, len(members) // _FEWEST_BATCHES))
    batch: Batch = []
    cells = 0
    for member in members:
        batch.append(member)
        cells += member.values.size
        if len(batch) == most or cells >= _MOST_CELLS:
            yield batch
            batch, cells = [], 0
    if batch:
        yield batch


def _attempt(
    task: Task, batches: list[Batch], executor: Executor, receive: Receiver
) -> list[tuple[Batch, Exception]]:
    """Run `batches`, and return those that the executor lost, each with its error."""
    work = _Cancellable(task)
    futures: dict[Pending, Batch] = {}
    lost: list[tuple[Batch, Exception]] = []
    try:
        for batch in batches:
            try:
                futures[executor.submit(work, batch)] = batch
            except Exception as error:  # The executor is broken or shut down.
                lost.append((batch, error))
        for future in _as_done(set(futures)):
            try:
                outcomes = future.result()
            except Exception as error:
                lost.append((futures[future], error))
            else:
                receive(outcomes)
            del futures[future]
    finally:
        work.cancellation.cancel()
        for future in futures:
            future.cancel()
    return lost


def _as_done(waiting: set[Pending]) -> Iterator[Pending]:
    """Like ``as_completed``, which never hears of the futures that a shutdown cancels."""
    done: SimpleQueue[Pending] = SimpleQueue()
    for future in waiting:
        future.add_done_callback(done.put)
    while waiting:
        try:
            ready = waiting & {done.get(timeout=_POLL_SECONDS)}
        except Empty:  # A Dask client that has closed calls nothing back.
            ready = {future for future in waiting if future.done()}
        waiting -= ready
        yield from ready
