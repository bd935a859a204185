"""Running independent tasks on several cores, or on any `concurrent.futures` executor.

A task is a function of picklable, exact data, so its result does not depend on where it runs.
"""

import multiprocessing
import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, Executor, Future
from contextlib import contextmanager, nullcontext, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any, Generic, TypeVar

from ..errors import InvalidInput, quoted
from .children import ENVIRONMENT, become_child_of, starting_children
from .precision import ceiling, one_turn, out_of_turn, precision_at_most
from .progress import note, progress, silenced

T = TypeVar("T")
R = TypeVar("R")

_WORTH_PROCESSES = 2.5  # seconds of work, against about half a second to start them
_RESTARTS = 3
_POLL_SECONDS = 0.2
_workers: ContextVar[Executor | int | None] = ContextVar("refimpl workers", default=None)


@dataclass(frozen=True)
class Tasks(Generic[T, R]):
    function: Callable[[T], R]
    items: Sequence[T]
    seconds: float
    """Roughly their total cost."""
    label: str
    ceiling: int


delegate: ContextVar[Callable[[Tasks[Any, Any]], dict[int, Any]] | None] = ContextVar(
    "refimpl delegate", default=None
)
"""Set in a helper process, which has no workers: it asks its parent for `on_workers`."""


def _number_of_processes(value: Any) -> int:
    """From a whole number of any type."""
    with suppress(TypeError, ValueError, OverflowError):
        if value == int(value) > 0:
            return int(value)
    raise InvalidInput(
        f"expected a concurrent.futures executor or a number of processes, got {quoted(value)}"
    )


@contextmanager
def using(workers: Any) -> Iterator[None]:
    """Inside, tasks go to this executor or Dask client, or to this many processes. None changes nothing."""
    if hasattr(workers, "get_executor"):
        workers = workers.get_executor(pure=False)
    if not (workers is None or hasattr(workers, "submit")):
        workers = _number_of_processes(workers)
    token = _workers.set(_workers.get() if workers is None else workers)
    try:
        yield
    finally:
        _workers.reset(token)


@one_turn
def _run_task(function: Callable[[T], R], bits: int, item: T) -> tuple[R | None, Exception | None]:
    """The task's own error is returned, so that whatever a future raises is the executor's failure."""
    with using(1), silenced(), precision_at_most(bits):
        try:
            return function(item), None
        except Exception as error:
            return None, error


def _default_processes(seconds: float) -> int:
    if seconds < _WORTH_PROCESSES or multiprocessing.parent_process() is not None:
        return 1
    jobs = os.environ.get("REFIMPL_JOBS", "")
    if jobs and not (jobs.isascii() and jobs.isdigit() and len(jobs) < 5 and int(jobs) > 0):
        raise InvalidInput(f"REFIMPL_JOBS must be a number of processes, got {quoted(jobs)}")
    import loky

    return int(jobs or loky.cpu_count())


def _process_pool(processes: int) -> Executor | None:
    """None where processes cannot be had, as with a read-only /dev/shm.

    loky's workers do not import the caller's script, so it needs no `if __name__` guard.
    """
    try:
        import loky

        pool: Executor = loky.ProcessPoolExecutor(
            processes, initializer=become_child_of, initargs=(os.getpid(),), env=ENVIRONMENT
        )
    except (OSError, ImportError, NotImplementedError) as error:
        note(f"no worker processes can be started ({error}), so the tasks run here")
        return None
    return pool


class _ExecutorFailed(Exception):
    pass


def _outcomes(
    executor: Executor,
    task: Callable[[T], Any],
    ours: bool,
    items: dict[int, T],
    futures: dict[Future[Any], int],
    abandoned: Callable[[], bool],
) -> Iterator[tuple[int, Any]]:
    """The unfinished ones are left in `futures`."""
    finished: SimpleQueue[Future[Any]] = SimpleQueue()
    client = getattr(executor, "_client", None)  # the futures of a Dask client that has closed never end
    try:
        for index, item in items.items():
            with starting_children() if ours else nullcontext():
                future = executor.submit(task, item)
            futures[future] = index
            future.add_done_callback(finished.put)
            if abandoned():
                return
        while futures and not abandoned():
            try:
                future = out_of_turn(partial(finished.get, timeout=_POLL_SECONDS))
            except Empty:
                if getattr(client, "status", "running") != "running":
                    raise CancelledError from None
            else:
                yield futures.pop(future), future.result()
    except Exception as error:
        raise _ExecutorFailed(type(error).__name__) from error


def on_workers(tasks: Tasks[T, R], abandoned: Callable[[], bool] = lambda: False) -> Iterator[tuple[int, R]]:
    """(index, result) of as many tasks as the workers finish. If one dies, our own pool is restarted."""
    workers = _workers.get() or _default_processes(tasks.seconds)
    pending, task = dict(enumerate(tasks.items)), partial(_run_task, tasks.function, tasks.ceiling)
    ours = isinstance(workers, int)
    for _ in range(0 if workers == 1 else 1 + _RESTARTS * ours):
        if not pending or abandoned():
            return
        executor = _process_pool(min(workers, len(pending))) if isinstance(workers, int) else workers
        if executor is None:
            return
        futures: dict[Future[Any], int] = {}
        try:
            for index, (result, error) in _outcomes(executor, task, ours, dict(pending), futures, abandoned):
                if error is not None:
                    raise error
                del pending[index]
                yield index, result
        except _ExecutorFailed as failure:
            if not ours:
                note(f"the executor failed ({failure}), so the remaining {len(pending)} tasks run here")
        finally:
            if ours:
                executor.shutdown(kill_workers=bool(pending))  # type: ignore[call-arg]
            else:
                for future in futures:
                    with suppress(Exception):
                        future.cancel()


def _all_results(tasks: Tasks[T, R]) -> Iterator[tuple[int, R]]:
    """What the workers leave undone is done here."""
    pending, ask_parent = dict(enumerate(tasks.items)), delegate.get()
    for index, result in (
        ask_parent(tasks).items() if ask_parent and not _workers.get() else on_workers(tasks)
    ):
        del pending[index]
        yield index, result
    for index, item in pending.items():
        with using(1):
            result = tasks.function(item)
        yield index, result


def unordered_map(function: Callable[[T], R], items: Sequence[T], seconds: float) -> Iterator[tuple[int, R]]:
    """(index, result) as tasks finish. `seconds` is roughly their total cost."""
    return _all_results(Tasks(function, items, seconds, "tasks", ceiling()))


def ordered_map(function: Callable[[T], R], items: Sequence[T], seconds: float, label: str) -> list[R]:
    results = dict(
        progress(_all_results(Tasks(function, items, seconds, label, ceiling())), len(items), label)
    )
    return [results[index] for index in range(len(items))]
