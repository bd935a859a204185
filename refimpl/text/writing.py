"""Writing files so that nothing is lost: whole or not at all, and one writer to a folder."""

import os
import secrets
import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from boltons.fileutils import atomic_save

from ..errors import InvalidInput
from ..runtime.progress import note

LOCK_FILE = ".refimpl-lock"


def _is_a_stream(path: Path) -> bool:
    """A FIFO, a device, or a name for our own standard output, all of which a rename would destroy."""
    with suppress(OSError, ValueError, AttributeError):
        if os.path.samestat(path.stat(), os.fstat(sys.stdout.fileno())):
            return True
    return path.exists() and not path.is_file()


def _stage(stack: ExitStack, path: Path, data: bytes) -> None:
    """The file is renamed into place when the stack closes."""
    target = Path(os.path.realpath(path))
    if target.is_symlink() or (target.exists() and not os.access(target, os.W_OK)):
        raise InvalidInput(f"cannot write {path}: it is read-only, or a loop of links")
    part = target.with_name(f".refimpl-{secrets.token_hex(8)}")
    stack.callback(part.unlink, missing_ok=True)
    file = stack.enter_context(atomic_save(target, part_file=part.name))
    file.write(data)
    file.flush()
    os.fsync(file.fileno())


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Write every file in full beside its target, and only then rename them into place."""
    try:
        with ExitStack() as stack:
            for path, data in contents.items():
                if _is_a_stream(path):
                    with path.open("ab") as stream:
                        stream.write(data)
                else:
                    _stage(stack, path, data)
    except OSError as error:
        raise InvalidInput(f"cannot write {path}: {error.strerror}") from None


@contextmanager
def locked(directory: Path) -> Iterator[bool]:
    """Make the folder and be its only writer. Gives whether another had to finish first."""
    from filelock import lock_descriptor

    with ExitStack() as stack:
        try:
            directory.mkdir(parents=True, exist_ok=True)
            try:
                stack.callback(os.close, handle := os.open(directory, os.O_RDONLY))
                free = lock_descriptor(handle, blocking=False)
            except OSError:  # Windows and NFS lock only files
                stack.callback(
                    os.close, handle := os.open(directory / LOCK_FILE, os.O_RDWR | os.O_CREAT, 0o666)
                )
                free = lock_descriptor(handle, blocking=False)
        except OSError as error:
            raise InvalidInput(f"cannot write to {directory}: {error.strerror}") from None
        if not free:
            note(f"waiting for another run that is writing {directory}")
            lock_descriptor(handle)
        yield not free
