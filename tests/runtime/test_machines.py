"""Clusters, containers and full disks: each gives the result, or a named error with its cause."""

import _multiprocessing
import errno
import fcntl
import json
import os
import pickle
import resource
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path

import gmpy2
import numpy as np
import psutil
import pytest

import refimpl
from refimpl.runtime import memory
from refimpl.runtime.workers import ordered_map, using
from refimpl.text import folder_lock

REQUESTS = [{"quantity": "theta1", "z": z, "tau": "1j"} for z in ("0.1", "0.2")]
MODEL = refimpl.Model("1/3", "1j", sites=2)


def failing(error):
    def fail(*_, **__):
        raise error

    return fail


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def python(script, *arguments, **options):
    command = [sys.executable, "-c", script, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=60, **options)


def test_one_forking_pool_regenerates_twice(tmp_path):
    done = python(
        f"""
import multiprocessing, sys, refimpl
from concurrent.futures import ProcessPoolExecutor
with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as pool:
    for _ in range(2):
        refimpl.regenerate_golden(sys.argv[1], {REQUESTS}, executor=pool)
""",
        tmp_path,
    )
    assert done.returncode == 0 and "waiting" not in done.stderr and "run here" not in done.stderr
    assert len(refimpl.golden_cases(directory=tmp_path)) == 2


def test_a_forked_worker_does_not_keep_the_lock_of_a_parent_that_died(tmp_path):
    done = python(
        """
import fcntl, os, pathlib, sys, time
from refimpl.text.folder_lock import locked
parent = os.getpid()
with locked(pathlib.Path(sys.argv[1])):
    if os.fork():
        os._exit(0)
    while os.getppid() == parent:
        time.sleep(0.01)
    fcntl.flock(os.open(sys.argv[1], os.O_RDONLY), fcntl.LOCK_EX | fcntl.LOCK_NB)
    print("free", flush=True)
    os._exit(0)
""",
        tmp_path,
    )
    assert done.stdout == "free\n", done.stderr


@pytest.mark.parametrize("code", [errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP], ids=errno.errorcode.get)
def test_a_file_system_without_locks(tmp_path, monkeypatch, code):
    monkeypatch.setattr(fcntl, "flock", failing(OSError(code, os.strerror(code))))
    refimpl.regenerate_golden(tmp_path, REQUESTS, executor=1)
    assert names(tmp_path) == ["schema.json", "theta1.json"]


def test_without_locks_a_second_writer_still_waits(tmp_path, monkeypatch):
    monkeypatch.setattr(fcntl, "flock", failing(OSError(errno.ENOSYS, "no flock")))
    waiting = threading.Event()
    monkeypatch.setattr(folder_lock, "note", lambda line: folder_lock.MARKER_FILE in line and waiting.set())

    def second():
        with folder_lock.locked(tmp_path) as had_to_wait:
            return had_to_wait

    with ThreadPoolExecutor(1) as pool:
        with folder_lock.locked(tmp_path) as had_to_wait:
            future = pool.submit(second)
            assert not had_to_wait and waiting.wait(30) and not future.done()
        assert future.result(30)


def test_without_locks_a_dead_runs_marker_is_cleared(tmp_path, monkeypatch):
    script = (
        "import filelock, os, sys; lock = filelock.SoftFileLock(sys.argv[1]); lock.acquire(); os._exit(0)"
    )
    python(script, tmp_path / folder_lock.MARKER_FILE)
    assert names(tmp_path) == [folder_lock.MARKER_FILE]
    monkeypatch.setattr(fcntl, "flock", failing(OSError(errno.ENOSYS, "no flock")))
    monkeypatch.setattr(folder_lock, "note", pytest.fail)
    with folder_lock.locked(tmp_path) as had_to_wait:
        assert not had_to_wait


def test_without_semaphores_the_tasks_run_here(monkeypatch, capsys):
    import loky.backend.synchronize

    read_only = failing(OSError(errno.EROFS, "Read-only file system"))
    monkeypatch.setattr(_multiprocessing, "SemLock", read_only)
    monkeypatch.setattr(loky.backend.synchronize, "_SemLock", read_only)
    with using(2):
        assert ordered_map(abs, [-1, -2], 0, "tasks") == [1, 2]
    assert "Read-only file system" in capsys.readouterr().err


@pytest.mark.parametrize(
    "count", [np.int64(1), np.uint8(1), gmpy2.mpz(1), 1.0, np.float32(1), Fraction(1)], ids=repr
)
def test_any_whole_number_of_processes(count):
    assert refimpl.spectrum(MODEL, 0.3, 2, executor=count).complete


def test_two_processes_from_numpy():
    with using(np.int64(2)):
        assert os.getpid() not in ordered_map(lambda _: os.getpid(), [0, 1], 0, "tasks")


@pytest.mark.parametrize("count", [0, np.int64(-1), 1.5, float("nan"), "two", [2]], ids=repr)
def test_what_is_no_number_of_processes(count):
    with pytest.raises(refimpl.InvalidInput, match="number of processes"):
        refimpl.spectrum(MODEL, 0.3, 2, executor=count)


@pytest.mark.parametrize("probe", ["swap_memory", "virtual_memory", "Process"])
@pytest.mark.parametrize("error", [RuntimeError("PdhAddEnglishCounterW failed"), PermissionError()], ids=type)
def test_a_system_that_will_not_tell_its_memory(monkeypatch, probe, error):
    monkeypatch.setattr(psutil, probe, failing(error))
    assert memory.fits(2**26) and not memory.fits(1e30)


@pytest.mark.parametrize(
    ("membership", "limits"),
    [
        (
            "0::/slurm/job_7/step_0",
            {"slurm/job_7/memory.max": 2**40 + 1, "slurm/job_7/step_0/memory.max": "max"},
        ),
        ("0::/slurm/job_7", {"slurm/job_7/memory.max": 2**40 + 1, "other/memory.max": 1}),
        ("5:cpu:/a\n4:memory:/slurm/job_7/step_0", {"memory/slurm/job_7/memory.limit_in_bytes": 2**40 + 1}),
        ("0::/not/mounted/here", {"memory.max": 2**40 + 1}),
    ],
)
def test_the_limit_of_a_nested_control_group(tmp_path, monkeypatch, membership, limits):
    for name, limit in limits.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{limit}\n")
    (tmp_path / "own").write_text(f"{membership}\n")
    monkeypatch.setattr(memory, "_GROUPS", tmp_path)
    monkeypatch.setattr(memory, "_OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(psutil, "virtual_memory", failing(OSError()))
    assert 2**40 - 2**33 < memory.available() < 2**40


@pytest.mark.parametrize(("room", "file"), [(100, ".refimpl-journal"), (8000, "schema.json")])
def test_a_disk_that_fills_up(tmp_path, room, file):
    """A limit on the size of files stands in for it."""
    (tmp_path / "requests.json").write_text(json.dumps(REQUESTS))
    folder = tmp_path / "set"
    done = subprocess.run(
        [
            sys.executable,
            "-B",
            "-m",
            "refimpl",
            "golden",
            "regenerate",
            "--requests",
            "requests.json",
            "--dir",
            "set",
        ],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
    )
    assert done.returncode == 2 and f"cannot write set/{file}: File too large" in done.stderr
    assert names(folder) == [".refimpl-journal"]
    refimpl.regenerate_golden(folder, REQUESTS)
    assert names(folder) == ["schema.json", "theta1.json"]


def test_a_full_disk_is_a_named_error_in_python(tmp_path, monkeypatch):
    open_file = Path.open
    monkeypatch.setattr(
        Path,
        "open",
        lambda path, mode="r", **options: open_file(
            Path("/dev/full") if "a" in mode else path, mode, **options
        ),
    )
    with pytest.raises(refimpl.RefimplError, match="refimpl-journal: No space") as raised:
        refimpl.regenerate_golden(tmp_path, REQUESTS)
    assert raised.value.errno == errno.ENOSPC and str(pickle.loads(pickle.dumps(raised.value))) == str(
        raised.value
    )
