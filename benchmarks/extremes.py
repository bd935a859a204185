"""Extreme requests through `refimpl eval` under a memory cap. `python extremes.py N` draws N of them."""

import json
import resource
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from time import perf_counter

from timing import missed, report

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from extreme_requests import is_named, request

CAP = 4 * 10**9
TIMEOUT = 1


def batch(seeds):
    """(seed, answer, the seconds since the answer before)"""
    with tempfile.NamedTemporaryFile("w") as file, tempfile.TemporaryFile() as errors:
        json.dump([request(seed) | {"timeout": TIMEOUT} for seed in seeds], file)
        file.flush()
        command = [sys.executable, "-m", "refimpl", "eval", file.name]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors) as run:
            assert run.stdout.readline() == b"[\n"
            rows, last = [], perf_counter()
            for seed, line in zip(seeds, run.stdout):
                rows.append((seed, json.loads(line.rstrip(b",\n")), perf_counter() - last))
                last = perf_counter()
            assert run.stdout.read() == b"]\n" and len(rows) == len(seeds)
        errors.seek(0)
        assert not (text := errors.read()), text[:2000]
    return rows


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else 5000
    resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))
    with ThreadPoolExecutor(2) as pool:
        batches = pool.map(batch, (range(start, min(count, start + 250)) for start in range(0, count, 250)))
        rows = [row for rows in batches for row in rows]
    kinds = Counter(reply.get("error", {"kind": "value"})["kind"] for _, reply, _ in rows)
    for kind, number in kinds.most_common():
        report(kind, number)
    report("of these, stopped by the timeout", sum("`timeout`" in str(reply) for _, reply, _ in rows))
    faults = [(seed, reply) for seed, reply, _ in rows if not is_named(reply)]
    for seed, reply in faults:
        print(seed, str(reply)[:200])
    report("neither a value nor a named error", len(faults), at_most=0)
    report("longest wait past the timeout", max(seconds for _, _, seconds in rows) - TIMEOUT, "s", at_most=2)
    sys.exit(bool(missed))
