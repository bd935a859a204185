"""Keeping the exceptions of signal handlers, such as Ctrl-C, out of a callback from C."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any


@contextmanager
def collecting_interrupts() -> Iterator[list[BaseException]]:
    """Handlers still run at once, but what they raise goes into the list. The first is raised on exit.

    A `try` in the callback is not enough, as a handler can run before the callback's first statement.
    """
    raised: list[BaseException] = []
    is_collecting = True

    def collecting(handler: Callable[..., Any]) -> Callable[[int, FrameType | None], None]:
        def handle(number: int, frame: FrameType | None) -> None:
            try:
                handler(number, frame)
            except BaseException as error:
                if not is_collecting:
                    raise
                raised.append(error)

        return handle

    # Only the main thread runs handlers.
    numbers = signal.valid_signals() if threading.current_thread() is threading.main_thread() else ()
    originals = {number: handler for number in numbers if callable(handler := signal.getsignal(number))}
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
