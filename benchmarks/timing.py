"""What the benchmarks share: cold runs, and reports against targets."""

import functools
import gc
import json
import os
import re
import subprocess
import sys
from pathlib import Path
from time import perf_counter

os.environ.setdefault("REFIMPL_PROGRESS", "0")
missed = []


def forget_results():
    """Empty every cache of the package, so that the next run starts from nothing."""
    for item in gc.get_objects():
        if isinstance(item, functools._lru_cache_wrapper) and item.__module__.startswith("refimpl"):
            item.cache_clear()


def cold(function, repeats=1):
    """(the least time in seconds, the result)"""
    times = []
    for _ in range(repeats):
        forget_results()
        start = perf_counter()
        result = function()
        times.append(perf_counter() - start)
    return min(times), result


def alone(script, *words):
    """What a script prints as JSON.

    In a process of its own it has its own peak memory, and LAPACK one thread.
    """
    one_thread = os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "REFIMPL_JOBS": "1"}
    return json.loads(subprocess.check_output([sys.executable, script, *map(str, words)], env=one_thread))


def peak_megabytes():
    """Linux only. getrusage would report the parent's peak."""
    return int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024


def report(label, figure, unit="", *, at_most=None, at_least=None):
    met = (at_most is None or figure <= at_most) and (at_least is None or figure >= at_least)
    target = f"at most {at_most}" if at_most is not None else f"at least {at_least}" if at_least else ""
    verdict = f"  ({target}: {'met' if met else 'MISSED'})" if target else ""
    print(f"{label:68} {figure:9.4g} {unit}{verdict}", flush=True)
    if not met:
        missed.append(label)
