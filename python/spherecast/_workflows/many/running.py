"""Running batches of series on an executor."""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor, as_completed
from contextlib import contextmanager
from typing import Any, TypeAlias

from spherecast._base.errors import InputError
from spherecast._workflows.many.task import OneSeries, Outcome, Task, failure

Batch: TypeAlias = list[OneSeries]
Receiver: TypeAlias = Callable[[list[Outcome]], None]

# A batch repays the cost of sending it, yet leaves work to share out until near the end.
_MOST_SERIES = 32
_MOST_CELLS = 250_000
_FEWEST_BATCHES = 64


@contextmanager
def opened(executor: Any, threads: int) -> Iterator[Executor]:
    """The caller's executor, which stays open, or else a pool of `threads`."""
    if executor is None:
        pool = ThreadPoolExecutor(threads, "spherecast")
        try:
            yield pool
        finally:
            pool.shutdown(wait=False, cancel_futures=True)  # Ctrl-C need not wait for a batch.
    elif isinstance(executor, Executor):
        yield executor
    elif hasattr(executor, "get_executor"):
        yield executor.get_executor(pure=False)  # Dask would otherwise hash all the data.
    else:
        raise InputError(
            f"The executor is {executor!r}. Give a Dask client, a concurrent.futures executor, "
            "or None to use this machine's cores."
        )


def run(task: Task, members: list[OneSeries], executor: Executor, receive: Receiver) -> None:
    """Pass `receive` an outcome for each member, in no fixed order."""
    batches = list(_batches(members))
    lost = _attempt(task, batches, executor, receive)
    if lost and len(lost) == len(batches):
        raise lost[0][1]  # Nothing ran, so the executor is at fault and no series is.
    # A series that brings down its worker takes its batch with it. Alone, it takes no other.
    alone = [[member] for batch, _ in lost for member in batch]
    for (member,), error in _attempt(task, alone, executor, receive):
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
    futures: dict[Future[list[Outcome]], Batch] = {}
    lost: list[tuple[Batch, Exception]] = []
    try:
        for batch in batches:
            try:
                futures[executor.submit(task, batch)] = batch
            except RuntimeError as error:  # The pool is broken or shut down.
                lost.append((batch, error))
        for future in as_completed(futures):
            try:
                outcomes = future.result()
            except Exception as error:
                lost.append((futures[future], error))
            else:
                receive(outcomes)
    finally:
        for future in futures:
            future.cancel()
    return lost
