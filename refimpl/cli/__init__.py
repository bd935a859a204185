"""The command line: it parses, calls and prints."""

import errno
import io
import os
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from ..errors import RefimplError, as_named
from ..runtime.progress import note
from . import status

_NEED_NO_HELPER = {"check", "golden", "--help", "--version"}


@contextmanager
def _stopping_cleanly(own_process: bool) -> Iterator[None]:
    """The first Ctrl-C or SIGTERM unwinds, which stops the workers; later ones must not disturb that.

    In a process of our own, Ctrl-C stays ignored afterwards. Only Python's exit is left, where it would give
    a traceback.
    """
    if threading.current_thread() is not threading.main_thread():  # only that one can handle signals
        yield
        return
    signals = (signal.SIGINT, signal.SIGTERM)

    def stop(*_: object) -> None:
        for number in signals:
            signal.signal(number, signal.SIG_IGN)
        raise KeyboardInterrupt

    afterwards = {number: signal.signal(number, stop) for number in signals}
    if own_process:
        afterwards[signal.SIGINT] = signal.SIG_IGN
    try:
        yield
    finally:
        for number, handler in afterwards.items():
            signal.signal(number, handler)


def _prepare_streams() -> None:
    for descriptor in range(3):  # standard input, output and error
        try:
            os.fstat(descriptor)
        except OSError:
            # It is closed, so the next file to be opened gets its number. That must not be one of ours.
            placeholder = os.open(os.devnull, os.O_RDWR)
            os.set_inheritable(placeholder, True)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # the help and the messages have Greek letters


def _settle_streams() -> None:
    """What cannot be written is dropped, or Python would complain again on exit."""
    for stream in (sys.stdout, sys.stderr):
        if stream is None:
            continue
        try:
            stream.flush()
        except OSError:
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _load_and_run(words: Sequence[str], own_process: bool) -> int:
    """The imports are here so that a Ctrl-C during them is caught too, and the helper loads meanwhile."""
    from ..runtime.deadline import helper_for

    if own_process and _NEED_NO_HELPER.isdisjoint(words[:2]):
        helper_for("refimpl.evaluation.answers")
    from .commands import run

    return run(words, own_process)


def _explained(error: Exception) -> str:
    """The line that the user gets in place of a traceback."""
    if isinstance(error, RefimplError) or not isinstance(error, OSError):
        named = as_named(error)
        return f"{named.kind}: {named}"
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG) and error.filename is None:
        return f"cannot write standard output: {error.strerror}"  # every file has a named error of its own
    return str(error)


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line, by default the process's own, and give its exit status. status.py lists those."""
    words = sys.argv[1:] if argv is None else argv
    own_process = argv is None
    try:
        with _stopping_cleanly(own_process):
            _prepare_streams()
            return _load_and_run(words, own_process)
    except BrokenPipeError:  # the reader has had enough, as `head` does
        return status.NOT_CARRIED_OUT
    except Exception as error:
        note(f"refimpl: {_explained(error)}")
        return status.NOT_CARRIED_OUT
    except KeyboardInterrupt:
        note("refimpl: interrupted")
        return status.INTERRUPTED
    finally:
        _settle_streams()
