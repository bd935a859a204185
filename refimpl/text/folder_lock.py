"""One writer to a folder: by the system's lock, or by a marker file where the file system has none."""

import errno
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from ..runtime.progress import note
from .writing import writing_to

LOCK_FILE = ".refimpl-lock"
MARKER_FILE = ".refimpl-writer"
_NO_LOCKS_HERE = (errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP, errno.ENOTSUP)
_CLEARING_SECONDS = 0.25  # Tuning: time to clear a dead run's marker, before we say that we are waiting.

_handles: set[int] = set()


def _close_inherited_handles() -> None:
    """A forked worker would share the lock, and keep it even if its parent were killed."""
    while _handles:
        with suppress(OSError):
            os.close(_handles.pop())


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_close_inherited_handles)


@contextmanager
def _system_lock(path: Path, flags: int, directory: Path) -> Iterator[bool]:
    """Hold the system's lock on `path`. Gives whether another run had to finish first."""
    from filelock import lock_descriptor, unlock_descriptor

    handle = os.open(path, flags, 0o666)
    _handles.add(handle)
    try:
        had_to_wait = not lock_descriptor(handle, blocking=False)
        if had_to_wait:
            note(f"waiting for another run that is writing {directory}")
            lock_descriptor(handle)
        try:
            yield had_to_wait
        finally:
            with suppress(OSError):
                unlock_descriptor(handle)  # closing is not enough while any copy of the handle is open
    finally:
        _handles.discard(handle)
        os.close(handle)


@contextmanager
def _marker_lock(directory: Path) -> Iterator[bool]:
    """Hold the folder's marker file. Gives whether another run had to finish first.

    filelock removes the marker of a run that died on this host. Of other hosts it cannot know.
    """
    from filelock import SoftFileLock, Timeout

    marker = directory / MARKER_FILE
    lock = SoftFileLock(marker)
    had_to_wait = False
    try:
        lock.acquire(timeout=_CLEARING_SECONDS)
    except Timeout:
        had_to_wait = True
        note(f"waiting for another run that is writing {directory}; if there is none, delete {marker}")
        lock.acquire()
    try:
        yield had_to_wait
    finally:
        lock.release()


def _acquire(stack: ExitStack, directory: Path) -> bool:
    """Put the first kind of lock that works here on the stack. Gives whether it had to wait."""
    try:
        return stack.enter_context(_system_lock(directory, os.O_RDONLY, directory))
    except OSError as error:
        if error.errno in _NO_LOCKS_HERE:
            return stack.enter_context(_marker_lock(directory))
    try:  # Windows and NFS lock only files
        return stack.enter_context(_system_lock(directory / LOCK_FILE, os.O_RDWR | os.O_CREAT, directory))
    except OSError as error:
        if error.errno not in _NO_LOCKS_HERE:
            raise
    return stack.enter_context(_marker_lock(directory))


@contextmanager
def locked(directory: Path) -> Iterator[bool]:
    """Make the folder and be its only writer. Gives whether another had to finish first."""
    with ExitStack() as stack:
        with writing_to(directory):
            directory.mkdir(parents=True, exist_ok=True)
            had_to_wait = _acquire(stack, directory)
        yield had_to_wait
