"""A full regeneration on one core and on two, into scratch folders that must come out identical."""

import subprocess
import sys
import tempfile
from pathlib import Path

from timing import cold, missed, report


def regenerate(jobs):
    with tempfile.TemporaryDirectory() as folder:
        command = [
            sys.executable,
            "-m",
            "refimpl",
            "golden",
            "regenerate",
            "--dir",
            folder,
            "--jobs",
            str(jobs),
        ]
        seconds, _ = cold(lambda: subprocess.run(command, check=True, capture_output=True))
        return seconds, {path.name: path.read_bytes() for path in Path(folder).iterdir()}


if __name__ == "__main__":
    (one, serial), (two, parallel) = regenerate(1), regenerate(2)
    assert serial == parallel
    report("regeneration on two cores", two, "s", at_most=600)
    report(f"  faster than on one ({one:.0f} s) by", one / two, "times", at_least=1.7)
    sys.exit(bool(missed))
