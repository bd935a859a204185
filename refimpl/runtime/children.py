"""What every process that we start has in common."""

import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

ENVIRONMENT = {"OPENBLAS_NUM_THREADS": "1"}
_PR_SET_PDEATHSIG = 1


@contextmanager
def starting_children() -> Iterator[None]:
    """They inherit a blocked Ctrl-C, so that it cannot give them a traceback while they start."""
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
            time.sleep(1)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        os.dup2(2, 1)  # FLINT prints its last words on standard output
    except OSError:  # there is no standard error
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    if sys.platform == "linux":  # the thread below cannot run while FLINT does
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    if os.name == "posix":  # on Windows a launcher may stand between us and the parent
        threading.Thread(target=watch, daemon=True).start()
