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


@contextmanager
def _stopping_cleanly() -> Iterator[None]:
    """The first Ctrl-C or SIGTERM unwinds, which stops the workers; later ones must not disturb that."""
    signals = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()

    def stop(*_: object) -> None:
        for number in signals:
            signal.signal(number, signal.SIG_IGN)
        raise KeyboardInterrupt

    previous = [signal.signal(number, stop) for number in signals]
    try:
        yield
    finally:
        for number, handler in zip(signals, previous):
            signal.signal(number, handler)


def _prepare_streams() -> None:
    for descriptor in range(3):
        try:
            os.fstat(descriptor)
        except OSError:
            os.set_inheritable(os.open(os.devnull, os.O_RDWR), True)  # or a file of ours would get its number
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # the help and the messages have Greek letters


def _settle_streams() -> None:
    """What cannot be written is dropped, or Python would complain again on exit."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _load_and_run(words: Sequence[str], own_process: bool) -> int:
    """The imports are here so that a Ctrl-C during them is caught too, and the helper loads meanwhile."""
    from ..runtime.deadline import helper_for

    if own_process and not {"check", "golden", "--help", "--version"} & set(words[:2]):
        helper_for("refimpl.evaluation.answers")
    from .commands import run

    return run(words, own_process)


def _explained(error: Exception) -> str:
    if isinstance(error, RefimplError) or not isinstance(error, OSError):
        return f"{as_named(error).kind}: {as_named(error)}"
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG) and error.filename is None:
        return f"cannot write standard output: {error.strerror}"  # every file has a named error of its own
    return str(error)


def main(argv: Sequence[str] | None = None) -> int:
    """Exit status: 0 success, 1 a request or a comparison failed, 2 the command could not be carried out."""
    try:
        with _stopping_cleanly():
            _prepare_streams()
            return _load_and_run(sys.argv[1:] if argv is None else argv, own_process=argv is None)
    except BrokenPipeError:
        pass
    except Exception as error:
        note(f"refimpl: {_explained(error)}")
    except KeyboardInterrupt:
        note("refimpl: interrupted")
        return 130
    finally:
        _settle_streams()
    return 2
