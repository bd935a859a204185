"""How much more memory this process can get. FLINT aborts when it runs out, so we look beforehand."""

import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

from ..errors import LimitExceeded

_ALWAYS_THERE = 32 * 2**20
_OWN_GROUPS = Path("/proc/self/cgroup")
_GROUPS = Path("/sys/fs/cgroup")


def _group_limit_files() -> Iterator[Path]:
    """Of our control group and of each one above it, as a batch system limits a job and not its steps."""
    version_2 = _GROUPS, "memory.max"
    version_1 = _GROUPS / "memory", "memory.limit_in_bytes"
    memberships = [(version_2, "/"), (version_1, "/")]
    with suppress(OSError, ValueError):
        for line in _OWN_GROUPS.read_text().splitlines():
            _, controllers, group = line.split(":", 2)
            if not controllers:
                memberships.append((version_2, group))
            elif "memory" in controllers.split(","):
                memberships.append((version_1, group))
    for (root, name), group in memberships:
        own = PurePosixPath(group.lstrip("/"))
        yield from (root / level / name for level in (own, *own.parents))


def _allowances() -> Iterator[int]:
    """What the system will not tell is left out."""
    import psutil

    unknown = (psutil.Error, OSError, RuntimeError)  # the last on Windows without performance counters
    used, swap = None, 0
    with suppress(*unknown):
        used = psutil.Process().memory_info()
    with suppress(*unknown):
        swap = psutil.swap_memory().free
    with suppress(*unknown):
        yield psutil.virtual_memory().available + swap
    with suppress(ImportError):
        import resource

        for kind, part in ((resource.RLIMIT_AS, "vms"), (resource.RLIMIT_DATA, "data")):
            if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                yield limit - getattr(used, part, 0)
    for path in _group_limit_files():
        with suppress(OSError, ValueError):  # no such group, or "max"
            yield int(path.read_text()) - getattr(used, "rss", 0)


def available() -> int:
    """In bytes: the least of what the machine, the control groups and `ulimit` leave."""
    return max(0, min(_allowances(), default=sys.maxsize))


def fits(size: float) -> bool:
    return size <= _ALWAYS_THERE or size <= available()


def shortage(what: str, size: float, advice: str = "ask for a smaller size or fewer digits") -> LimitExceeded:
    free = available() / 1e9
    return LimitExceeded(
        f"{what} would need about {size / 1e9:.2g} GB of memory, with {free:.2g} GB free; {advice}"
    )
