"""The one place that touches `flint.ctx`. It is process-wide, so threads take turns.

Ctrl-C, or the exception of any other signal handler, must leave neither the lock taken nor the settings
changed. CPython runs a handler only when a Python function starts, a call returns or a loop goes round, and
while a call waits. So `one_turn` and `out_of_turn` keep each of these inside a `try`, and use plain
assignments outside it. That is why they repeat a few lines which could otherwise be a function.
"""

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar, copy_context
from functools import wraps
from typing import ParamSpec, TypeVar

from flint import ctx

from .. import limits
from ..errors import LimitExceeded, quoted

P = ParamSpec("P")
R = TypeVar("R")

# Tuning, which cannot affect correctness: a ball encloses its value at any precision.
ROUGH_BITS = 64  # for a value that becomes a double, or is not used at all
AMPLE_BITS = 128  # beyond those that a computation is known to need


class _ThreadState(threading.local):
    has_turn = False


_this_thread = _ThreadState()
_lock = threading.RLock()
"""Taken once, never recursively. It is an RLock because that can be released only by its holder."""
_callers_settings = ctx.prec, ctx.cap
"""What the thread whose turn it is found in `flint.ctx`."""
_ceiling = ContextVar("refimpl precision ceiling", default=limits.PRECISION)


def _forget_other_threads() -> None:
    """Only the thread that forked lives on in the child, so no other would ever give the lock back."""
    global _lock
    if not _this_thread.has_turn:
        _lock = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_other_threads)


def one_turn(function: Callable[P, R]) -> Callable[P, R]:
    """For every way into the package: however the call ends, the lock and the settings are given back.

    Ctrl-C can land inside any context manager that is written in Python, and skip its exit. From Python 3.14
    on it can also land between a `with` and its body. So the lock is taken inside the `try`, and the only
    call in the `finally` comes last.
    """

    @wraps(function)
    def in_turn(*arguments: P.args, **options: P.kwargs) -> R:
        global _callers_settings
        if _this_thread.has_turn:
            return function(*arguments, **options)
        has_saved_the_settings = False
        try:
            _lock.acquire()
            _callers_settings = ctx.prec, ctx.cap
            has_saved_the_settings = True
            _this_thread.has_turn = True
            # In a copy, since a skipped exit could also leave a context variable set.
            return copy_context().run(function, *arguments, **options)
        finally:
            _this_thread.has_turn = False
            if has_saved_the_settings:
                ctx.prec, ctx.cap = _callers_settings
            try:  # noqa: SIM105, since `suppress` would make a call before the lock is free
                _lock.release()
            except RuntimeError:  # the interrupt came before the lock was ours
                pass

    return in_turn


def out_of_turn(wait: Callable[[], R]) -> R:
    """The result of `wait()`, during which other threads may compute.

    An interrupt is raised only when this thread has its turn back, because the code that it unwinds writes
    to `flint.ctx`. Should a second one land in the instant between two attempts to take the lock, `one_turn`
    still gives the settings back.
    """
    global _callers_settings
    if not _this_thread.has_turn:
        return wait()
    our_settings = ctx.prec, ctx.cap
    try:
        ctx.prec, ctx.cap = _callers_settings
        _this_thread.has_turn = False
        _lock.release()
        return wait()
    finally:
        interrupt: BaseException | None = None
        while not _this_thread.has_turn:
            try:
                if interrupt is not None:
                    # It may have come just after the lock was taken. If it came before, this is refused.
                    with suppress(RuntimeError):
                        _lock.release()
                _lock.acquire()
                _this_thread.has_turn = True
            except BaseException as error:
                interrupt = error
        _callers_settings = ctx.prec, ctx.cap
        ctx.prec, ctx.cap = our_settings
        if interrupt is not None:
            raise interrupt


class working_precision:
    """Compute with `bits` bits, then give the settings back. Here every precision meets its ceiling.

    Outside `one_turn`, the outermost one takes the turn itself, though with no protection from Ctrl-C.
    """

    __slots__ = ("_before", "_bits", "_outermost", "_series_length")

    def __init__(self, bits: int, series_length: int | None = None) -> None:
        if bits > _ceiling.get():
            raise LimitExceeded(
                f"this needs {quoted(bits)} bits of working precision, and at most {_ceiling.get():,} are "
                "affordable here; use less extreme inputs, fewer digits or another method"
            )
        self._bits = bits
        self._series_length = series_length

    def __enter__(self) -> None:
        global _callers_settings
        self._outermost = not _this_thread.has_turn
        if self._outermost:
            _lock.acquire()
            _this_thread.has_turn = True
            _callers_settings = ctx.prec, ctx.cap
        self._before = ctx.prec, ctx.cap
        ctx.prec = self._bits
        if self._series_length is not None:
            ctx.cap = self._series_length

    def __exit__(self, *_: object) -> None:
        if self._outermost:
            ctx.prec, ctx.cap = _callers_settings
            _this_thread.has_turn = False
            _lock.release()
        else:
            ctx.prec, ctx.cap = self._before


@contextmanager
def precision_at_most(bits: int) -> Iterator[None]:
    """Inside, a working precision above `bits` raises LimitExceeded. A lower ceiling stays in force."""
    token = _ceiling.set(min(bits, _ceiling.get()))
    try:
        yield
    finally:
        _ceiling.reset(token)


def ceiling() -> int:
    """The highest working precision that is allowed here, in bits."""
    return _ceiling.get()


def precision() -> int:
    """The working precision in bits."""
    return int(ctx.prec)
