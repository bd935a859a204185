"""Lines on standard error, for work that lasts. REFIMPL_PROGRESS=0 turns progress off."""

import os
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from time import monotonic
from typing import TypeVar

T = TypeVar("T")
INTERVAL_SECONDS = 3.0
_reporting = threading.local()
_silent = ContextVar("refimpl silent", default=False)


def note(line: str) -> None:
    """A standard error that is closed or full costs the line, and not the work."""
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
    _reporting.last = start if always else getattr(_reporting, "last", start)
    if always:
        note(f"{label}: 0/{count}")
    for done, item in enumerate(items, 1):
        yield item
        now = monotonic()
        if (always and done == count) or now - max(start, _reporting.last) >= INTERVAL_SECONDS:
            _reporting.last = now
            note(f"{label}: {done}/{count} after {now - start:.0f} s")
