"""Writing files so that nothing is lost: whole or not at all."""

import os
import secrets
import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from boltons.fileutils import atomic_save

from ..errors import CannotWrite, InvalidInput


@contextmanager
def writing_to(path: Path) -> Iterator[None]:
    """A failure of the system inside becomes a named error with this path, which a full disk's lacks."""
    try:
        yield
    except CannotWrite:
        raise
    except OSError as error:
        named = CannotWrite(f"cannot write {path}: {error.strerror or error}")
        named.errno = error.errno
        raise named from None


def _is_a_stream(path: Path) -> bool:
    """Whether it is a FIFO, a device or our own standard output, all of which a rename would destroy."""
    with suppress(OSError, ValueError, AttributeError):
        if os.path.samestat(path.stat(), os.fstat(sys.stdout.fileno())):
            return True
    return path.exists() and not path.is_file()


def _stage(stack: ExitStack, path: Path, data: bytes) -> None:
    """Write the data beside `path`. The file is renamed into place when the stack closes."""
    target = Path(os.path.realpath(path))
    is_a_loop = target.is_symlink()  # any other link has been resolved
    if is_a_loop or (target.exists() and not os.access(target, os.W_OK)):
        raise InvalidInput(f"cannot write {path}: it is read-only, or a loop of links")
    part = target.with_name(f".refimpl-{secrets.token_hex(8)}")
    stack.callback(part.unlink, missing_ok=True)
    file = stack.enter_context(atomic_save(target, part_file=part.name))
    file.write(data)
    file.flush()
    os.fsync(file.fileno())


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Write every file in full beside its target, and only then rename them into place."""
    with ExitStack() as stack:
        for path, data in contents.items():
            stack.enter_context(writing_to(path))
            if _is_a_stream(path):
                with path.open("ab") as stream:
                    stream.write(data)
            else:
                _stage(stack, path, data)
