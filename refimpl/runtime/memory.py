"""How much more memory this process can get. FLINT aborts when it runs out, so we look beforehand."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from ..errors import LimitExceeded

_ALWAYS_THERE = 32 * 2**20
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def _allowances() -> Iterator[int]:
    import psutil

    used = psutil.Process().memory_info()
    yield psutil.virtual_memory().available + psutil.swap_memory().free
    with suppress(ImportError):
        import resource

        for kind, taken in ((resource.RLIMIT_AS, used.vms), (resource.RLIMIT_DATA, getattr(used, "data", 0))):
            if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                yield limit - taken
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            yield int(Path(path).read_text()) - used.rss


def available() -> int:
    """In bytes: the least of what the machine, the container and `ulimit` leave."""
    return max(0, min(_allowances()))


def fits(size: float) -> bool:
    return size <= _ALWAYS_THERE or size <= available()


def shortage(what: str, size: float, advice: str = "ask for a smaller size or fewer digits") -> LimitExceeded:
    free = available() / 1e9
    return LimitExceeded(
        f"{what} would need about {size / 1e9:.2g} GB of memory, with {free:.2g} GB free; {advice}"
    )
