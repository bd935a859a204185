"""How much more memory this process can get. FLINT aborts when it runs out, so we look beforehand."""

import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from ..errors import LimitExceeded

_ALWAYS_THERE = 32 * 2**20  # Tuning: so few bytes are assumed to fit, without asking the system.
_OWN_GROUPS = Path("/proc/self/cgroup")
_GROUPS = Path("/sys/fs/cgroup")


class _Hierarchy(NamedTuple):
    """Where one version of Linux's control groups keeps its limits on memory."""

    root: Path
    file_name: str


def _group_limit_files() -> Iterator[Path]:
    """The files that may hold a limit for our control group, or for one above it.

    A batch system limits a job and not its steps, so our own group is not enough.
    """
    version_2 = _Hierarchy(_GROUPS, "memory.max")
    version_1 = _Hierarchy(_GROUPS / "memory", "memory.limit_in_bytes")
    memberships = [(version_2, "/"), (version_1, "/")]
    with suppress(OSError, ValueError):
        for line in _OWN_GROUPS.read_text().splitlines():
            _, controllers, group = line.split(":", 2)
            if not controllers:
                memberships.append((version_2, group))
            elif "memory" in controllers.split(","):
                memberships.append((version_1, group))
    for hierarchy, group in memberships:
        own = PurePosixPath(group.lstrip("/"))
        for level in (own, *own.parents):
            yield hierarchy.root / level / hierarchy.file_name


def _allowances() -> Iterator[int]:
    """The bytes that each limit leaves us. A limit that the system will not tell is left out."""
    import psutil

    will_not_tell = (psutil.Error, OSError, RuntimeError)  # the last on Windows without performance counters
    used: dict[str, int] = {}
    with suppress(*will_not_tell):
        usage = psutil.Process().memory_info()
        used = {part: getattr(usage, part, 0) for part in ("vms", "data", "rss")}  # not every system has all

    free_swap = 0
    with suppress(*will_not_tell):
        free_swap = psutil.swap_memory().free
    with suppress(*will_not_tell):
        yield psutil.virtual_memory().available + free_swap

    with suppress(ImportError):  # Windows has no `ulimit`
        import resource

        for kind, part in ((resource.RLIMIT_AS, "vms"), (resource.RLIMIT_DATA, "data")):
            soft_limit, _ = resource.getrlimit(kind)
            if soft_limit != resource.RLIM_INFINITY:
                yield soft_limit - used.get(part, 0)

    for path in _group_limit_files():
        with suppress(OSError, ValueError):  # no such group, or "max"
            yield int(path.read_text()) - used.get("rss", 0)


def available() -> int:
    """In bytes: the least of what the machine, the control groups and `ulimit` leave."""
    return max(0, min(_allowances(), default=sys.maxsize))


def fits(size: float) -> bool:
    """Whether this many more bytes can be had."""
    return size <= _ALWAYS_THERE or size <= available()


def shortage(what: str, size: float, advice: str = "ask for a smaller size or fewer digits") -> LimitExceeded:
    """The error for work that needs `size` bytes, which do not fit."""
    free = available() / 1e9
    return LimitExceeded(
        f"{what} would need about {size / 1e9:.2g} GB of memory, with {free:.2g} GB free; {advice}"
    )
