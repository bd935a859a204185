"""A process that computes for one thread. FLINT cannot be interrupted, but a process can be killed.

It is a plain subprocess because those of `multiprocessing` cannot be started from a pool's worker. Messages
are pickles on its standard input and output. It is kept for the next call, and so are its caches.

The parent sends a `_Call`, and the helper answers with its `Outcome`. Before that the helper may send
`Tasks`, any number of times. The parent shares those out to its workers, and answers with their `Outcome`.
"""

import json
import os
import pickle
import subprocess
import sys
import threading
import traceback
import weakref
from collections.abc import Callable
from contextlib import nullcontext, suppress
from contextvars import copy_context
from functools import partial
from importlib import import_module
from typing import IO, Any, NamedTuple, TypeVar

from .children import ENVIRONMENT, STDOUT_DESCRIPTOR, become_child_of, starting_children
from .outcome import Outcome, Raised, Returned
from .precision import out_of_turn
from .progress import is_silent, progress, silenced
from .workers import Tasks, delegate, on_workers

R = TypeVar("R")

_START = (
    "import json, sys; _, path, parent, module = sys.argv; sys.path[:] = json.loads(path); "
    f"from {__name__} import serve; serve(int(parent), module)"
)
_GREETING = b"\0refimpl's messages start here\0\n"
"""What comes before it was printed while Python started, as by a sitecustomize."""
_EXIT_SECONDS = 2.0  # Tuning: how long to wait for the exit status of a helper that has stopped talking.


class Stopped(Exception):
    """The helper ended before it answered."""

    def __init__(self, status: int | None) -> None:
        self.status = status
        """As `subprocess` gives it: minus the signal, if one ended it. None if it is still running."""


class _Call(NamedTuple):
    function: Callable[[], object]
    silent: bool
    """Whether to print no progress."""


def _send(stream: IO[bytes], message: object) -> None:
    stream.write(pickle.dumps(message))
    stream.flush()


def _outcome(function: Callable[[], R]) -> Outcome[R]:
    try:
        return Returned(function())
    except Exception as error:
        if not hasattr(error, "kind"):  # a fault, whose place would be lost in the pickle
            error.add_note("".join(traceback.format_tb(error.__traceback__)))
        return Raised(error)


def serve(parent: int, module: str) -> None:
    """The helper's whole life: import `module`, then answer calls until the parent hangs up."""
    calls = sys.stdin.buffer
    answers = os.fdopen(os.dup(STDOUT_DESCRIPTOR), "wb")  # a copy, as the next line redirects the original
    become_child_of(parent)
    answers.write(_GREETING)

    def ask_parent(tasks: Tasks[Any, R]) -> dict[int, R]:
        _send(answers, tasks)
        outcome: Outcome[dict[int, R]] = pickle.load(calls)
        return outcome.result()

    delegate.set(ask_parent)
    import_module(module)
    with suppress(EOFError, BrokenPipeError):
        while True:
            call: _Call = pickle.load(calls)
            with silenced() if call.silent else nullcontext():
                _send(answers, _outcome(partial(copy_context().run, call.function)))
    os._exit(0)


def _stop(process: "subprocess.Popen[bytes]", owner: int) -> None:
    if os.getpid() == owner:  # a forked copy of us leaves it alone
        process.kill()
        with suppress(OSError), process:  # leaving it closes the pipes, and waits for the process
            pass


class Helper:
    """The parent's end of the conversation."""

    def __init__(self, module: str) -> None:
        """It starts by importing `module`."""
        self._owner = os.getpid()
        import_path = json.dumps([str(folder) for folder in sys.path])
        with starting_children():
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START, import_path, str(self._owner), module],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | ENVIRONMENT,
            )
        self.stop = weakref.finalize(self, _stop, self._process, self._owner)
        self._busy = False
        self._killed = False
        self._greeted = False

    @property
    def is_ready(self) -> bool:
        """Whether it is this process's own, alive, and not in the middle of a call."""
        return self._owner == os.getpid() and not self._busy and not self._has_ended()

    def _has_ended(self) -> bool:
        return self._killed or self._process.poll() is not None

    def _kill(self) -> None:
        self._killed = True
        self._process.kill()

    def _receive(self) -> Any:
        stream = self._process.stdout
        assert stream
        while not self._greeted:
            line = stream.readline()
            if not line:
                raise EOFError
            self._greeted = line.endswith(_GREETING)
        return pickle.load(stream)

    def _exchange(self, message: object) -> Any:
        """The helper's reply to this message."""
        assert self._process.stdin
        try:
            _send(self._process.stdin, message)
            return out_of_turn(self._receive)
        except (OSError, EOFError, pickle.UnpicklingError):
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(_EXIT_SECONDS)
            raise Stopped(self._process.returncode) from None

    def _share_out(self, tasks: Tasks[Any, R]) -> dict[int, R]:
        """The results that our workers reach, by index. The helper computes the rest itself."""
        finished = on_workers(tasks, abandoned=self._has_ended)
        return dict(progress(finished, len(tasks.items), tasks.label))

    def call(self, function: Callable[[], R], seconds: float | None) -> R:
        """The function's result. Raises Stopped if the time runs out, or if the process dies."""
        timer = None
        if seconds is not None:
            timer = threading.Timer(seconds, self._kill)
            timer.daemon = True
        self._busy = True
        try:
            if timer is not None:
                timer.start()
            reply: Tasks[Any, Any] | Outcome[R] = self._exchange(_Call(function, is_silent()))
            while isinstance(reply, Tasks):
                reply = self._exchange(_outcome(partial(self._share_out, reply)))
        except BaseException:
            self.stop()
            raise
        finally:
            if timer is not None:
                timer.cancel()
        if timer is not None:
            timer.join()  # or it might yet kill the next call
        self._busy = False
        return reply.result()
