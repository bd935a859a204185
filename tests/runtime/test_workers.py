"""Work on other processes gives the same bytes as a serial run, also when a worker dies."""

import json
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import pytest
from distributed import Client, LocalCluster
from support import KAPPA, random_model

import refimpl
from refimpl.bethe.spectrum import find_states
from refimpl.evaluation.answers import answer
from refimpl.runtime.workers import ordered_map, using

REQUESTS = [case.request for case in refimpl.golden_cases("form_factor", max_sites=6)][:40]


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


@pytest.fixture(scope="module")
def serial(tmp_path_factory):
    folder = tmp_path_factory.mktemp("serial")
    refimpl.regenerate_golden(folder, REQUESTS, executor=1)
    return contents(folder)


@pytest.fixture
def cluster():
    options = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, threads_per_worker=1, scheduler_kwargs=scheduler, **options) as cluster:
        yield cluster


def spawned_pool():
    return ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))


def kill_during(folder, find_pid, work):
    """Runs `work`, and kills one of our own workers once the first case is in the journal."""
    killed, journal = [], Path(folder) / ".refimpl-journal"

    def killer():
        for _ in range(6000):
            if journal.exists():
                os.kill(pid := find_pid(), signal.SIGKILL)
                killed.append((pid, journal.exists()))
                return
            time.sleep(0.005)

    thread = threading.Thread(target=killer)
    thread.start()
    work()
    thread.join()
    assert killed and killed[0][1], "the kill must come while the run is unfinished"


def test_our_own_processes_with_one_killed(serial, tmp_path):
    def worker():
        return multiprocessing.active_children()[0].pid

    kill_during(tmp_path, worker, lambda: refimpl.regenerate_golden(tmp_path, REQUESTS, executor=2))
    assert contents(tmp_path) == serial


def test_a_users_pool_with_one_killed(serial, tmp_path):
    with spawned_pool() as pool:
        kill_during(
            tmp_path,
            lambda: next(iter(pool._processes)),
            lambda: refimpl.regenerate_golden(tmp_path, REQUESTS, executor=pool),
        )
    assert contents(tmp_path) == serial


@pytest.mark.slow
def test_a_dask_cluster_with_one_killed(serial, cluster, cli):
    Path("requests.json").write_text(json.dumps(REQUESTS))
    with Client(cluster, set_as_default=False) as client:
        pid = next(iter(client.run(os.getpid).values()))
    command = (
        "golden",
        "regenerate",
        "--requests",
        "requests.json",
        "--dir",
        "set",
        "--dask",
        cluster.scheduler_address,
    )
    kill_during("set", lambda: pid, lambda: cli(*command))
    assert contents("set") == serial


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, spawned_pool], ids=["threads", "processes"])
@pytest.mark.slow
def test_spectra_and_sums_on_any_executor(pool):
    model = random_model("1/3", 4)
    spectrum = {"quantity": "spectrum", "model": model, "u": "0.3", "kappa": KAPPA}

    def answers(workers):
        find_states.cache_clear()
        with using(workers):
            first = answer(spectrum)
            state = {
                "quantity": "generating_function",
                "model": model,
                "state": first["states"][0],
                "m": 2,
                "kappa": 2,
            }
            return json.dumps(
                [first, *(answer(state | {"method": m}) for m in ("form_factors", "contour_roots"))]
            )

    with pool() as executor:
        assert answers(executor) == answers(1)
        assert "error" not in answers(1)


def test_an_error_in_a_task_reaches_the_caller():
    with ThreadPoolExecutor(2) as pool, using(pool), pytest.raises(refimpl.InvalidInput, match="quantity"):
        ordered_map(refimpl.evaluate, [{}] * 3, 0, "tasks")


def test_a_script_needs_no_main_guard(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import refimpl\nmodel = refimpl.Model('1/3', '1j', sites=2)\n"
        "print(refimpl.spectrum(model, 0.3, 2, executor=2).complete)"
    )
    assert (
        subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=60).stdout
        == "True\n"
    )


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL], ids=lambda how: how.name)
@pytest.mark.slow
def test_a_stopped_command_leaves_no_workers_and_resumes(serial, cli, how):
    Path("requests.json").write_text(json.dumps(REQUESTS))
    command = "golden", "regenerate", "--requests", "requests.json", "--dir", "set", "--jobs", "2"
    with subprocess.Popen(
        [sys.executable, "-m", "refimpl", *command], stderr=subprocess.PIPE, text=True
    ) as run:
        journal = Path("set/.refimpl-journal")
        while not (journal.exists() and journal.read_bytes().endswith(b"}\n")) and run.poll() is None:
            time.sleep(0.01)
        run.send_signal(how)
        errors = run.communicate(timeout=30)[1]  # the workers share this pipe, so it ends when they do
    assert run.returncode != 0 and "Traceback" not in errors
    assert "resuming" in cli(*command)[2] and contents("set") == serial


def test_a_worker_whose_parent_died_while_it_started_exits():
    script = "import time; from refimpl.runtime.children import become_child_of as f; f(-1); time.sleep(60)"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=30)
    assert (done.returncode, done.stderr) == (1, b"")


def test_a_dask_client_is_an_executor_and_its_cluster_may_close(serial, cluster, tmp_path, capsys):
    journal = tmp_path / ".refimpl-journal"

    def close():
        while not journal.exists():
            time.sleep(0.005)
        cluster.close()

    with Client(cluster, set_as_default=False) as client:
        closer = threading.Thread(target=close, daemon=True)
        closer.start()
        refimpl.regenerate_golden(tmp_path, REQUESTS, executor=client)
        closer.join()
    assert contents(tmp_path) == serial and "tasks run here" in capsys.readouterr().err


def test_an_executor_that_is_shut_down_leaves_the_work_to_us():
    with ThreadPoolExecutor(1) as pool:
        pass
    with using(pool):
        assert ordered_map(abs, [-1, -2], 0, "tasks") == [1, 2]
