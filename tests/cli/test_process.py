"""The command as a process: signals, limits, and streams that fail."""

import json
import os
import resource
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from refimpl.evaluation.answers import answer

COMMAND = [sys.executable, "-m", "refimpl"]
THETA = {"quantity": "theta1", "z": "0.3", "tau": "1j"}
ENDLESS = THETA | {"derivative": 1000, "digits": 20000}  # minutes in one call of FLINT


@pytest.fixture(autouse=True)
def in_an_empty_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


def busy_child(run):
    """The helper, once it is well into the endless request."""
    (child,) = psutil.Process(run.pid).children()
    start = child.cpu_times().user
    while child.cpu_times().user < start + 0.2:
        time.sleep(0.02)
    return child


def started(requests):
    Path("requests.json").write_text(json.dumps(requests))
    run = subprocess.Popen(
        [*COMMAND, "eval", "requests.json"], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    )
    assert run.stdout.readline() == "[\n" and json.loads(run.stdout.readline().rstrip(",\n")) == answer(THETA)
    return run


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL], ids=lambda how: how.name)
def test_a_signal_is_obeyed_inside_flint(how):
    with started([THETA, ENDLESS]) as run:
        busy_child(run)
        run.send_signal(how)
        errors = run.communicate(timeout=20)[1]  # the helper shares this pipe, so it ends when both have
    assert (run.returncode, errors) == (
        (-9, "") if how == signal.SIGKILL else (130, "refimpl: interrupted\n")
    )


def test_a_request_that_kills_its_process_spares_the_batch():
    with started([THETA, ENDLESS, THETA]) as run:
        busy_child(run).kill()
        died, last = json.loads("[" + run.stdout.read())
    assert run.returncode == 1 and died["error"]["kind"] == "limit" and last == answer(THETA)


def test_under_a_memory_cap_with_a_timeout():
    norm = {
        "quantity": "norm",
        "model": {"eta": "1/3", "tau": "0.75j", "sites": 4096},
        "state": {"ground": 0},
        "method": "jacobian",
    }
    done = subprocess.run(
        [*COMMAND, "eval", "-"],
        input=json.dumps([norm, ENDLESS | {"timeout": 0.2}, THETA]),
        capture_output=True,
        text=True,
        timeout=60,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (4 * 10**9,) * 2),
    )
    large, slow, last = json.loads(done.stdout)
    assert "GB of memory" in large["error"]["message"] and "timeout" in slow["error"]["message"]
    assert last == answer(THETA)


@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("eval - <&-", 2, "standard input"),
        ("theta1 --z 1 --tau 1j >&-", 2, "standard output is closed"),
        ("theta1 --z 1 --tau 1j >/dev/full", 2, "cannot write standard output: No space"),
        ("golden export --family null_vector -o /dev/full --format csv", 2, "/dev/full: No space"),
        ("theta1 --z 1 --tau 1j 2>&-", 0, ""),
        ("golden verify --match theta1/huge-tau 2>/dev/full", 0, ""),
    ],
)
def test_streams_that_fail(line, status, words):
    done = subprocess.run(["bash", "-c", f'"$@" {line}', "-", *COMMAND], capture_output=True, text=True)
    assert done.returncode == status and words in done.stderr and len(done.stderr.splitlines()) == bool(words)


@pytest.mark.parametrize("words", ["golden export --family null_vector", "--version"])
def test_a_closed_pipe_is_left_in_silence(words):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*COMMAND, *words.split()], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert done.stderr == b""


def test_an_export_is_utf_8_under_any_code_page(cli):
    Path("requests.json").write_text(json.dumps(THETA | {"id": "θ é"}))
    cli("golden", "regenerate", "--requests", "requests.json", "--dir", "set")
    with open("cases.csv", "wb") as file:
        command = [*COMMAND, "golden", "export", "--dir", "set", "--format", "csv"]
        subprocess.run(command, stdout=file, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, check=True)
    assert cli("check", "cases.csv", "--dir", "set")[0] == 0


@pytest.mark.parametrize("unbuffered", ["1", ""])
def test_a_sitecustomize_that_prints(unbuffered):
    Path("sitecustomize.py").write_text("print('welcome\\nto the cluster', end=' ')")
    environment = os.environ | {"PYTHONPATH": str(Path.cwd()), "PYTHONUNBUFFERED": unbuffered}
    command = [*COMMAND, "theta1", "--z", "0.3", "--tau", "1j", "--json"]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=60)
    assert done.returncode == 0
    assert json.loads(done.stdout.removeprefix("welcome\nto the cluster ")) == answer(THETA)


def test_ctrl_c_after_the_work_is_done_gives_no_traceback():
    Path("requests.json").write_text(json.dumps(THETA))
    Path("sitecustomize.py").write_text(
        "import atexit, os, signal, sys, time\n"
        "if 'regenerate' in sys.orig_argv:\n"
        "    atexit.register(lambda: os.kill(os.getpid(), signal.SIGINT) or time.sleep(0.05))\n"
    )
    command = [*COMMAND, "golden", "regenerate", "--requests", "requests.json", "--dir", "set"]
    environment = os.environ | {"PYTHONPATH": str(Path.cwd())}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=60)
    assert done.returncode == 0 and done.stderr.endswith("wrote set\n")
