"""Running independent tasks on several cores, or on any `concurrent.futures` executor.

A task is a function of picklable, exact data, so its result does not depend on where it runs.
"""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, as_completed
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from typing import TypeVar

from flint import acb

from ..errors import InvalidInput, quoted
from .context import other_threads_may_compute, precision, working_precision
from .linear import total
from .magnitude import Indeterminate
from .progress import progress, silenced
from .result import Ball, freeze

T = TypeVar("T")
R = TypeVar("R")

_WORTH_PROCESSES = 2.5  # seconds of work, against about half a second to start them
_RESTARTS = 3
_workers: ContextVar[Executor | int | None] = ContextVar("refimpl workers", default=None)


@contextmanager
def using(workers: Executor | int | None) -> Iterator[None]:
    """Inside, tasks go to this executor, or to this many processes. None changes nothing."""
    if not (workers is None or hasattr(workers, "submit") or (isinstance(workers, int) and workers > 0)):
        raise InvalidInput(
            f"expected a concurrent.futures executor or a number of processes, got {quoted(workers)}"
        )
    token = _workers.set(_workers.get() if workers is None else workers)
    try:
        yield
    finally:
        _workers.reset(token)


def _run_task(function: Callable[[T], R], item: T) -> R:
    with using(1), silenced():
        return function(item)


def _default_processes(seconds: float) -> int:
    if seconds < _WORTH_PROCESSES or multiprocessing.parent_process() is not None:
        return 1
    jobs = os.environ.get("REFIMPL_JOBS", "")
    if jobs and not (jobs.isascii() and jobs.isdigit() and 0 < int(jobs) < 10_000):
        raise InvalidInput(f"REFIMPL_JOBS must be a number of processes, got {quoted(jobs)}")
    import loky

    return int(jobs or loky.cpu_count())


def _start_worker(parent: int) -> None:
    """Leave Ctrl-C to the parent, and do not outlive it."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(1)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":  # on Windows a launcher may stand between us and the parent
        threading.Thread(target=watch, daemon=True).start()


def _process_pool(processes: int) -> Executor:
    """loky's workers do not import the caller's script, so it needs no `if __name__` guard."""
    import loky

    return loky.ProcessPoolExecutor(
        processes, initializer=_start_worker, initargs=(os.getpid(),), env={"OPENBLAS_NUM_THREADS": "1"}
    )


def unordered_map(function: Callable[[T], R], items: Sequence[T], seconds: float) -> Iterator[tuple[int, R]]:
    """(index, result) as tasks finish. `seconds` is roughly their total cost.

    If a worker dies, our own pool is restarted. What a broken executor leaves undone is done here.
    """
    workers = _workers.get() or _default_processes(seconds)
    pending = dict(enumerate(items))
    for _ in range(0 if workers == 1 else 1 + _RESTARTS * isinstance(workers, int)):
        if not pending:
            break
        executor = _process_pool(workers) if isinstance(workers, int) else workers
        futures = {}
        try:
            for index, item in pending.items():
                futures[executor.submit(_run_task, function, item)] = index
            finished = as_completed(futures)
            for _ in futures:
                with other_threads_may_compute():
                    future = next(finished)
                result = future.result()
                del pending[futures[future]]
                yield futures[future], result
        except BrokenExecutor:
            continue
        finally:
            if isinstance(workers, int):
                executor.shutdown(kill_workers=bool(pending))  # type: ignore[call-arg]
            elif pending:
                for future in futures:
                    future.cancel()
    for index, item in pending.items():
        with using(1):
            result = function(item)
        yield index, result


def ordered_map(function: Callable[[T], R], items: Sequence[T], seconds: float, label: str) -> list[R]:
    results = dict(progress(unordered_map(function, items, seconds), len(items), label))
    return [results[index] for index in range(len(items))]


def _frozen_term(term: Callable[[T], acb], bits: int, item: T) -> Ball:
    with working_precision(bits):
        value = term(item)
    if not value.is_finite():
        raise Indeterminate
    return freeze(value, 0)


def parallel_sum(term: Callable[[T], acb], items: Sequence[T], seconds: float, label: str) -> acb:
    """The sum of the terms at the working precision, always added in the order of the items."""
    terms = ordered_map(partial(_frozen_term, term, precision()), items, seconds, label)
    return total(ball.acb() for ball in terms)
