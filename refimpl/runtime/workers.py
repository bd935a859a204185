"""Running independent tasks on several cores, or on any `concurrent.futures` executor.

A task is a function of picklable, exact data, so its result does not depend on where it runs.
"""

import multiprocessing
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import CancelledError, Executor, Future
from contextlib import contextmanager, nullcontext, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any, Generic, TypeVar

from ..errors import InvalidInput, quoted
from .children import ENVIRONMENT, become_child_of, starting_children
from .outcome import Outcome, Raised, Returned
from .precision import ceiling, one_turn, out_of_turn, precision_at_most
from .progress import note, progress, silenced

T = TypeVar("T")
R = TypeVar("R")

# Tuning: none of these can change a result.
_WORTH_PROCESSES = 2.5  # seconds of work, against about half a second to start them
_RESTARTS = 3  # of our own pool, when a worker dies
_POLL_SECONDS = 0.2  # between looks at whether the results are still wanted, and can still come

_MOST_DIGITS_OF_JOBS = 4  # a longer REFIMPL_JOBS is refused


@dataclass(frozen=True)
class _Workers:
    executor: Executor
    is_ours: bool = False
    dask_client: object = None
    """The client behind the executor, if it is one of Dask's."""

    @property
    def has_closed(self) -> bool:
        """The futures of a Dask client that has closed never end, so waiting for them does not tell."""
        return getattr(self.dask_client, "status", "running") != "running"


_chosen: ContextVar[_Workers | int | None] = ContextVar("refimpl workers", default=None)
"""The user's executor or number of processes, if `using` was given one."""


@dataclass(frozen=True)
class Tasks(Generic[T, R]):
    """The calls `function(item)`, one for each item."""

    function: Callable[[T], R]
    items: Sequence[T]
    seconds: float
    """Roughly their total cost."""
    label: str
    """What the lines of progress call them."""
    ceiling: int
    """The highest working precision that they may use."""


delegate: ContextVar[Callable[[Tasks[Any, Any]], dict[int, Any]] | None] = ContextVar(
    "refimpl delegate", default=None
)
"""Set in a helper process, which has no workers: it asks its parent for `on_workers`."""


def _number_of_processes(value: Any) -> int:
    """A positive whole number of any type, as an int."""
    with suppress(TypeError, ValueError, OverflowError):
        count = int(value)
        if value == count and count > 0:
            return count
    raise InvalidInput(
        f"expected a concurrent.futures executor or a number of processes, got {quoted(value)}"
    )


def _read_workers(workers: Any) -> _Workers | int:
    if hasattr(workers, "get_executor"):
        return _Workers(workers.get_executor(pure=False), dask_client=workers)
    if hasattr(workers, "submit"):
        # An executor that the user took from a Dask client has no public way back to it. Without this
        # private one the tasks run all the same, and only a cluster that closes meanwhile goes unnoticed.
        return _Workers(workers, dask_client=getattr(workers, "_client", None))
    return _number_of_processes(workers)


@contextmanager
def using(workers: object) -> Iterator[None]:
    """Inside, tasks go to this executor or Dask client, or to this many processes. None changes nothing."""
    choice = _chosen.get() if workers is None else _read_workers(workers)
    token = _chosen.set(choice)
    try:
        yield
    finally:
        _chosen.reset(token)


@one_turn
def _run_task(function: Callable[[T], R], most_bits: int, item: T) -> Outcome[R]:
    """The task's own error is returned, so that whatever a future raises is the executor's failure."""
    with using(1), silenced(), precision_at_most(most_bits):
        try:
            return Returned(function(item))
        except Exception as error:
            return Raised(error)


def _default_processes(seconds: float) -> int:
    """How many processes work of this cost gets, when the user has not said."""
    is_in_a_worker = multiprocessing.parent_process() is not None
    if seconds < _WORTH_PROCESSES or is_in_a_worker:
        return 1
    jobs = os.environ.get("REFIMPL_JOBS", "")
    if not jobs:
        import loky

        return int(loky.cpu_count())
    is_a_number = jobs.isascii() and jobs.isdigit() and len(jobs) <= _MOST_DIGITS_OF_JOBS
    if not is_a_number or int(jobs) == 0:
        raise InvalidInput(f"REFIMPL_JOBS must be a number of processes, got {quoted(jobs)}")
    return int(jobs)


def _process_pool(processes: int) -> Executor | None:
    """A new pool, or None where processes cannot be had, as with a read-only /dev/shm.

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
    """The fault is the executor's and not a task's, so the tasks can still be run elsewhere."""


class _Batch(Generic[T, R]):
    """Tasks on their way through an executor. Its iterators give (index, result) as the tasks finish."""

    def __init__(self, tasks: Tasks[T, R], abandoned: Callable[[], bool]) -> None:
        self._task = partial(_run_task, tasks.function, tasks.ceiling)
        self._abandoned = abandoned
        self._pending = dict(enumerate(tasks.items))
        """The items that have no result yet, by index."""
        self._submitted: dict[Future[Outcome[R]], int] = {}
        """The index of each future that the present executor has yet to finish."""

    def on_own_pool(self, processes: int) -> Iterator[tuple[int, R]]:
        """If a worker dies, a new pool takes the tasks that are left."""
        for _ in range(1 + _RESTARTS):
            if not self._has_work():
                return
            pool = _process_pool(min(processes, len(self._pending)))
            if pool is None:
                return
            try:
                yield from self._results(_Workers(pool, is_ours=True))
            except _ExecutorFailed:
                continue
            finally:
                pool.shutdown(kill_workers=bool(self._pending))  # type: ignore[call-arg]

    def on_users_executor(self, workers: _Workers) -> Iterator[tuple[int, R]]:
        """The executor is left running, with none of our tasks in its queue."""
        if not self._has_work():
            return
        try:
            yield from self._results(workers)
        except _ExecutorFailed as failure:
            note(f"the executor failed ({failure}), so the remaining {len(self._pending)} tasks run here")
        finally:
            for future in self._submitted:
                with suppress(Exception):
                    future.cancel()

    def _has_work(self) -> bool:
        return bool(self._pending) and not self._abandoned()

    def _results(self, workers: _Workers) -> Iterator[tuple[int, R]]:
        """Raises a task's own error as it is."""
        for index, outcome in self._outcomes(workers):
            result = outcome.result()
            del self._pending[index]
            yield index, result

    def _outcomes(self, workers: _Workers) -> Iterator[tuple[int, Outcome[R]]]:
        """Submits every pending task. Whatever goes wrong here is raised as _ExecutorFailed."""
        self._submitted = {}
        finished: SimpleQueue[Future[Outcome[R]]] = SimpleQueue()
        try:
            for index, item in self._pending.items():
                with starting_children() if workers.is_ours else nullcontext():
                    future = workers.executor.submit(self._task, item)
                self._submitted[future] = index
                future.add_done_callback(finished.put)
                if self._abandoned():
                    return
            while self._submitted and not self._abandoned():
                try:
                    future = out_of_turn(partial(finished.get, timeout=_POLL_SECONDS))
                except Empty:
                    if workers.has_closed:
                        raise CancelledError from None
                else:
                    yield self._submitted.pop(future), future.result()
        except Exception as error:
            raise _ExecutorFailed(type(error).__name__) from error


def on_workers(tasks: Tasks[T, R], abandoned: Callable[[], bool] = lambda: False) -> Iterator[tuple[int, R]]:
    """(index, result) of as many tasks as the workers finish. It stops early once `abandoned()` is true.

    One process means no workers, so then there are no results.
    """
    workers = _chosen.get()
    if workers is None:
        workers = _default_processes(tasks.seconds)
    if isinstance(workers, _Workers):
        yield from _Batch(tasks, abandoned).on_users_executor(workers)
    elif workers > 1:
        yield from _Batch(tasks, abandoned).on_own_pool(workers)


def _from_elsewhere(tasks: Tasks[T, R]) -> Iterable[tuple[int, R]]:
    """(index, result) from our workers, or in a helper process from its parent's."""
    ask_parent = delegate.get()
    if ask_parent is not None and _chosen.get() is None:
        return ask_parent(tasks).items()
    return on_workers(tasks)


def _all_results(tasks: Tasks[T, R]) -> Iterator[tuple[int, R]]:
    """(index, result) of every task. What the workers leave undone is done here."""
    pending = dict(enumerate(tasks.items))
    for index, result in _from_elsewhere(tasks):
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
    """The results in the order of the items. Long work reports its progress under `label`."""
    tasks = Tasks(function, items, seconds, label, ceiling())
    results = dict(progress(_all_results(tasks), len(items), label))
    return [results[index] for index in range(len(items))]
