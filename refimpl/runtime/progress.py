"""Lines on standard error, for work that lasts. REFIMPL_PROGRESS=0 turns progress off."""

import os
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from math import inf
from time import monotonic
from typing import TypeVar

T = TypeVar("T")
INTERVAL_SECONDS = 3.0  # Tuning: the least time between two lines.


class _ThreadState(threading.local):
    last_line_at = -inf
    """Nested loops share it, so that together they print no more often than one would."""


_this_thread = _ThreadState()
_silent = ContextVar("refimpl silent", default=False)


def note(line: str) -> None:
    """Print on standard error. If that is closed or full, it costs the line and not the work."""
    if sys.stderr is not None:
        with suppress(OSError, ValueError):
            print(line, file=sys.stderr, flush=True)


@contextmanager
def silenced() -> Iterator[None]:
    """For a task whose caller reports the progress."""
    token = _silent.set(True)
    try:
        yield
    finally:
        _silent.reset(token)


def is_silent() -> bool:
    return _silent.get() or os.environ.get("REFIMPL_PROGRESS") == "0"


def progress(items: Iterable[T], count: int, label: str, *, always: bool = False) -> Iterator[T]:
    """Yield `items`. Quick work prints nothing unless `always` is set."""
    if is_silent():
        yield from items
        return
    start = monotonic()
    if always:
        _this_thread.last_line_at = start
        note(f"{label}: 0/{count}")
    for done, item in enumerate(items, 1):
        yield item
        now = monotonic()
        quiet_since = max(start, _this_thread.last_line_at)
        if (always and done == count) or now - quiet_since >= INTERVAL_SECONDS:
            _this_thread.last_line_at = now
            note(f"{label}: {done}/{count} after {now - start:.0f} s")
