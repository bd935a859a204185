"""The one place that touches `flint.ctx`."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from flint import ctx


class _Turn(threading.local):
    """What this thread found in `flint.ctx` at each level of nesting, the caller's own settings first."""

    def __init__(self) -> None:
        self.saved: list[tuple[int, int]] = []


# flint.ctx is process-wide, so threads take turns.
_lock, _turn = threading.Lock(), _Turn()


def _forget_other_threads() -> None:
    global _lock
    _lock = threading.Lock()
    if _turn.saved:
        _lock.acquire()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_other_threads)


@contextmanager
def working_precision(bits: int, series_length: int | None = None) -> Iterator[None]:
    """Compute with `bits` bits, then give the caller's settings back."""
    saved = _turn.saved
    if not saved:
        _lock.acquire()
    saved.append((ctx.prec, ctx.cap))
    try:
        ctx.prec = bits
        if series_length is not None:
            ctx.cap = series_length
        yield
    finally:
        ctx.prec, ctx.cap = saved.pop()
        if not saved:
            _lock.release()


@contextmanager
def other_threads_may_compute() -> Iterator[None]:
    """Give up this thread's turn while it waits for them."""
    saved, ours = _turn.saved, (ctx.prec, ctx.cap)
    if not saved:
        yield
        return
    ctx.prec, ctx.cap = saved[0]
    _turn.saved = []
    _lock.release()
    try:
        yield
    finally:
        _lock.acquire()
        saved[0], _turn.saved = (ctx.prec, ctx.cap), saved
        ctx.prec, ctx.cap = ours


def precision() -> int:
    """The working precision in bits."""
    return int(ctx.prec)
