"""The one place that touches `flint.ctx`. It is process-wide, so threads take turns."""

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from flint import ctx

from .. import limits
from ..errors import LimitExceeded, quoted

P = ParamSpec("P")
R = TypeVar("R")

_lock: Any = threading.RLock()  # taken once, never recursively: an RLock because it knows its owner
_callers = ctx.prec, ctx.cap
"""What the thread whose turn it is found in `flint.ctx`."""
_ceiling = ContextVar("refimpl precision ceiling", default=limits.PRECISION)


def _forget_other_threads() -> None:
    if not _lock._is_owned():
        _lock._at_fork_reinit()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_other_threads)


def one_turn(function: Callable[P, R]) -> Callable[P, R]:
    """For every way into the package: however the call ends, the lock and the settings are given back.

    Ctrl-C can land inside any context manager that is written in Python, and skip its exit. It cannot land
    between the steps here, as the lock is written in C and the `finally` makes no call.
    """

    @wraps(function)
    def in_turn(*arguments: P.args, **options: P.kwargs) -> R:
        global _callers
        if _lock._is_owned():
            return function(*arguments, **options)
        with _lock:
            _callers = ctx.prec, ctx.cap
            try:
                return copy_context().run(function, *arguments, **options)
            finally:
                ctx.prec, ctx.cap = _callers

    return in_turn


def out_of_turn(wait: Callable[[], R]) -> R:
    """Let other threads compute while this one waits."""
    global _callers
    if not _lock._is_owned():
        return wait()
    ours, ownership = (ctx.prec, ctx.cap), (1, threading.get_ident())
    try:
        ctx.prec, ctx.cap = _callers
        _lock.release()
        return wait()
    finally:
        _lock._acquire_restore(ownership)  # unlike acquire, it cannot be interrupted
        _callers = ctx.prec, ctx.cap
        ctx.prec, ctx.cap = ours


class working_precision:
    """Compute with `bits` bits, then give the settings back. Here every precision meets its ceiling."""

    __slots__ = ("_before", "_bits", "_outermost", "_series_length")

    def __init__(self, bits: int, series_length: int | None = None) -> None:
        if bits > _ceiling.get():
            raise LimitExceeded(
                f"this needs {quoted(bits)} bits of working precision, and at most {_ceiling.get():,} are "
                "affordable here; use less extreme inputs, fewer digits or another method"
            )
        self._bits, self._series_length = bits, series_length

    def __enter__(self) -> None:
        global _callers
        self._outermost = not _lock._is_owned()
        if self._outermost:
            _lock.acquire()
            _callers = ctx.prec, ctx.cap
        self._before = ctx.prec, ctx.cap
        ctx.prec = self._bits
        if self._series_length is not None:
            ctx.cap = self._series_length

    def __exit__(self, *_: object) -> None:
        ctx.prec, ctx.cap = _callers if self._outermost else self._before
        if self._outermost:
            _lock.release()


@contextmanager
def precision_at_most(bits: int) -> Iterator[None]:
    token = _ceiling.set(min(bits, _ceiling.get()))
    try:
        yield
    finally:
        _ceiling.reset(token)


def ceiling() -> int:
    return _ceiling.get()


def precision() -> int:
    """The working precision in bits."""
    return int(ctx.prec)
