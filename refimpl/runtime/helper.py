"""A process that computes for one thread. FLINT cannot be interrupted, but a process can be killed.

It is a plain subprocess because those of `multiprocessing` cannot be started from a pool's worker. Messages
are pickles on its standard input and output. It is kept for the next call, and so are its caches.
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
from typing import IO, Any

from .children import ENVIRONMENT, become_child_of, starting_children
from .precision import out_of_turn
from .progress import is_silent, progress, silenced
from .workers import Tasks, delegate, on_workers

_START = f"import json, sys; sys.path[:] = json.loads(sys.argv[1]); from {__name__} import serve; serve()"
_GREETING = b"\0refimpl's messages start here\0\n"
"""What comes before it was printed while Python started, as by a sitecustomize."""
_EXIT_SECONDS = 2.0


class Stopped(Exception):
    """The helper ended before it answered."""

    def __init__(self, status: int | None) -> None:
        self.status = status
        """As `subprocess` gives it: minus the signal, if one ended it. None if it is still running."""


def _send(stream: IO[bytes], message: object) -> None:
    stream.write(pickle.dumps(message))
    stream.flush()


def _outcome(function: Callable[[], Any]) -> tuple[Any, Exception | None]:
    try:
        return function(), None
    except Exception as error:
        if not hasattr(error, "kind"):  # a fault, whose place would be lost in the pickle
            error.add_note("".join(traceback.format_tb(error.__traceback__)))
        return None, error


def _value(outcome: tuple[Any, Exception | None]) -> Any:
    if outcome[1] is not None:
        raise outcome[1]
    return outcome[0]


def serve() -> None:
    calls, answers = sys.stdin.buffer, os.fdopen(os.dup(1), "wb")
    become_child_of(int(sys.argv[2]))
    answers.write(_GREETING)

    def ask_parent(tasks: Tasks[Any, Any]) -> Any:
        _send(answers, tasks)
        return _value(pickle.load(calls))

    delegate.set(ask_parent)
    import_module(sys.argv[3])
    with suppress(EOFError, BrokenPipeError):
        while True:
            function, silent = pickle.load(calls)
            with silenced() if silent else nullcontext():
                _send(answers, _outcome(partial(copy_context().run, function)))
    os._exit(0)


def _stop(process: "subprocess.Popen[bytes]", owner: int) -> None:
    if os.getpid() == owner:  # a forked copy of us leaves it alone
        process.kill()
        with suppress(OSError), process:
            pass


class Helper:
    def __init__(self, module: str) -> None:
        """It starts by importing `module`."""
        self._owner, path = os.getpid(), json.dumps(list(map(str, sys.path)))
        with starting_children():
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START, path, str(self._owner), module],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | ENVIRONMENT,
            )
        self.stop = weakref.finalize(self, _stop, self._process, self._owner)
        self._busy = self._killed = self._greeted = False

    @property
    def is_ready(self) -> bool:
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
            if not (line := stream.readline()):
                raise EOFError
            self._greeted = line.endswith(_GREETING)
        return pickle.load(stream)

    def _exchange(self, message: object) -> Any:
        assert self._process.stdin
        try:
            _send(self._process.stdin, message)
            return out_of_turn(self._receive)
        except (OSError, EOFError, pickle.UnpicklingError):
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(_EXIT_SECONDS)
            raise Stopped(self._process.returncode) from None

    def _share_out(self, tasks: Tasks[Any, Any]) -> dict[int, Any]:
        return dict(progress(on_workers(tasks, self._has_ended), len(tasks.items), tasks.label))

    def call(self, function: Callable[[], Any], seconds: float | None) -> Any:
        """Raises Stopped if the time runs out, or if the process dies."""
        timer = threading.Timer(seconds or 0, self._kill)
        timer.daemon = self._busy = True
        try:
            if seconds is not None:
                timer.start()
            reply = self._exchange((function, is_silent()))
            while isinstance(reply, Tasks):
                reply = self._exchange(_outcome(partial(self._share_out, reply)))
        except BaseException:
            self.stop()
            raise
        finally:
            timer.cancel()
        if seconds is not None:
            timer.join()  # or it might yet kill the next call
        self._busy = False
        return _value(reply)
