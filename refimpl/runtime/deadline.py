"""Work that can be stopped at any moment, because it runs in a helper process."""

import os
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from time import monotonic
from typing import Any, TypeVar

from ..errors import LimitExceeded, as_named
from .helper import Helper, Stopped

R = TypeVar("R")


class _ThreadState(threading.local):
    helper: Helper | None = None


_this_thread = _ThreadState()
_always_in_a_helper = ContextVar("refimpl always in a helper", default=False)


def helper_for(module: str) -> Helper:
    """This thread's helper, started if need be. This does not wait for it."""
    if _this_thread.helper is None or not _this_thread.helper.is_ready:
        try:
            _this_thread.helper = Helper(module)
        except OSError as error:
            raise LimitExceeded(f"no process could be started to compute in: {error}") from None
    return _this_thread.helper


@contextmanager
def always_in_a_helper() -> Iterator[None]:
    """For the command: it stays free to obey signals, and outlives a request that exhausts the memory."""
    token = _always_in_a_helper.set(True)
    try:
        yield
    finally:
        _always_in_a_helper.reset(token)


def _cause_of_death(status: int | None, has_started: bool) -> str:
    if status is None:
        return "the process that computed this sent something that is no answer"
    if not has_started:
        return f"the process to compute in ended with status {status} as it started; see its standard error"
    # Out of memory, the system kills a process and FLINT aborts it. Windows has no such signals.
    if os.name != "posix" or -status in (signal.SIGKILL, signal.SIGABRT):
        return (
            "the process that computed this died, most likely for lack of memory; ask for a smaller size or "
            "fewer digits"
        )
    return f"the process that computed this died with status {status}; see its standard error"


def _started_helper(module: str) -> Helper:
    """This thread's helper, once it has answered a trivial call."""
    helper = helper_for(module)
    try:
        helper.call(bool, seconds=None)
    except Stopped as stopped:
        raise LimitExceeded(_cause_of_death(stopped.status, has_started=False)) from None
    return helper


class Deadline:
    """An allowance of wall-clock seconds, which all the calls of `run` share. None is no limit."""

    def __init__(self, seconds: float | None = None) -> None:
        self._allowed = seconds
        self._left = seconds

    @property
    def needs_a_helper(self) -> bool:
        return self._allowed is not None or _always_in_a_helper.get()

    def run(self, function: Callable[..., R], *arguments: Any) -> R:
        """The function's result, or LimitExceeded if it was stopped. All that goes in or out must pickle."""
        try:
            if self.needs_a_helper:
                return self._in_a_helper(function, arguments)
            return function(*arguments)
        except (MemoryError, OverflowError) as error:
            raise as_named(error) from None

    def _in_a_helper(self, function: Callable[..., R], arguments: tuple[Any, ...]) -> R:
        helper = _started_helper(function.__module__)  # starting up is not the request's time
        start = monotonic()
        try:
            return helper.call(partial(function, *arguments), self._left)
        except Stopped as stopped:
            if self._left is not None and monotonic() - start >= self._left:
                raise LimitExceeded(
                    f"not finished within the `timeout` of {self._allowed:g} s; raise it, or ask for less"
                ) from None
            raise LimitExceeded(_cause_of_death(stopped.status, has_started=True)) from None
        finally:
            if self._left is not None:
                self._left = max(0.0, self._left - (monotonic() - start))
