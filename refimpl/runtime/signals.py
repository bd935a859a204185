"""Keeping the exceptions of signal handlers, such as Ctrl-C, out of a callback from C."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import TypeAlias

_Handler: TypeAlias = Callable[[int, FrameType | None], object]


def _python_handlers() -> dict[int, _Handler]:
    """The handlers that can raise an exception in this thread, by the number of their signal."""
    if threading.current_thread() is not threading.main_thread():
        return {}  # only the main thread runs handlers
    handlers: dict[int, _Handler] = {}
    for number in signal.valid_signals():
        handler = signal.getsignal(number)
        if callable(handler):
            handlers[number] = handler
    return handlers


@contextmanager
def collecting_interrupts() -> Iterator[list[BaseException]]:
    """Handlers still run at once, but what they raise goes into the list. The first is raised on exit.

    A `try` in the callback is not enough, as a handler can run before the callback's first statement.
    """
    raised: list[BaseException] = []
    is_collecting = True

    def collecting(handler: _Handler) -> _Handler:
        def handle(number: int, frame: FrameType | None) -> None:
            try:
                handler(number, frame)
            except BaseException as error:
                if not is_collecting:
                    raise
                raised.append(error)

        return handle

    originals = _python_handlers()
    stand_ins = {number: collecting(handler) for number, handler in originals.items()}
    try:
        for number, stand_in in stand_ins.items():
            signal.signal(number, stand_in)
        yield raised
    finally:
        is_collecting = False
        for number, handler in originals.items():
            if signal.getsignal(number) is stand_ins[number]:  # unless the handler has chosen another
                signal.signal(number, handler)
    if raised:
        raise raised[0]
