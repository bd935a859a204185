"""The one place that touches `flint.ctx`."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from flint import ctx

# flint.ctx is process-wide, so threads take turns.
_lock = threading.RLock()


def _forget_other_threads() -> None:
    global _lock
    _lock = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_other_threads)


@contextmanager
def working_precision(bits: int, series_length: int | None = None) -> Iterator[None]:
    """Compute with `bits` bits, then give the caller's settings back."""
    with _lock:
        saved = ctx.prec, ctx.cap
        try:
            ctx.prec = bits
            if series_length is not None:
                ctx.cap = series_length
            yield
        finally:
            ctx.prec, ctx.cap = saved


def precision() -> int:
    """The working precision in bits."""
    return int(ctx.prec)
