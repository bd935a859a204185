"""Progress lines on standard error, for work that lasts. REFIMPL_PROGRESS=0 turns them off."""

import os
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from time import monotonic
from typing import TypeVar

T = TypeVar("T")
INTERVAL_SECONDS = 3.0
_reporting = threading.local()


@contextmanager
def silenced() -> Iterator[None]:
    """For a task whose caller reports the progress."""
    before, _reporting.silent = getattr(_reporting, "silent", False), True
    try:
        yield
    finally:
        _reporting.silent = before


def progress(items: Iterable[T], count: int, label: str, *, always: bool = False) -> Iterator[T]:
    """Yield `items`. Quick work prints nothing unless `always` is set."""
    if os.environ.get("REFIMPL_PROGRESS") == "0" or getattr(_reporting, "silent", False):
        yield from items
        return
    start = monotonic()
    _reporting.last = start if always else getattr(_reporting, "last", start)
    if always:
        print(f"{label}: 0/{count}", file=sys.stderr, flush=True)
    for done, item in enumerate(items, 1):
        yield item
        now = monotonic()
        if (always and done == count) or now - max(start, _reporting.last) >= INTERVAL_SECONDS:
            _reporting.last = now
            print(f"{label}: {done}/{count} after {now - start:.0f} s", file=sys.stderr, flush=True)
