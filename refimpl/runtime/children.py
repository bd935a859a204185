"""What every process that we start has in common."""

import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

ENVIRONMENT = {"OPENBLAS_NUM_THREADS": "1"}
_PR_SET_PDEATHSIG = 1  # the option of Linux's prctl that asks for a signal when the parent dies
_WATCH_SECONDS = 1  # Tuning: how often a child looks whether its parent is still there.
STDOUT_DESCRIPTOR = 1
_STDERR_DESCRIPTOR = 2


@contextmanager
def starting_children() -> Iterator[None]:
    """Processes started inside inherit a blocked Ctrl-C, which cannot then give them a traceback."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, ())
    try:
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def become_child_of(parent: int) -> None:
    """Leave Ctrl-C and standard output to the parent, and do not outlive it."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(_WATCH_SECONDS)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        os.dup2(_STDERR_DESCRIPTOR, STDOUT_DESCRIPTOR)  # FLINT prints its last words on standard output
    except OSError:  # there is no standard error
        os.dup2(os.open(os.devnull, os.O_WRONLY), STDOUT_DESCRIPTOR)
    if sys.platform == "linux":  # the thread below cannot run while FLINT does
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    if os.name == "posix":  # on Windows a launcher may stand between us and the parent
        threading.Thread(target=watch, daemon=True).start()
