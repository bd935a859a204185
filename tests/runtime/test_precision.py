import subprocess
import sys

import pytest

import refimpl
from refimpl import limits
from refimpl.runtime.precision import working_precision

INTERRUPTED_LOOP = """
import random, signal, threading, flint, refimpl
model = refimpl.Model("1/3", "1j", sites=2)
ball, state = refimpl.theta1("0.3", "1j"), refimpl.ground_state(model)
calls = [lambda: refimpl.theta1("0.3", "1j"), ball.to_json, lambda: ball.contains(1), state.to_json,
         lambda: refimpl.compare(1, ball)]
for call in calls:
    call()
signal.signal(signal.SIGALRM, signal.default_int_handler)
rng, kept = random.Random(0), []
for count in range(2500):
    try:
        signal.setitimer(signal.ITIMER_REAL, rng.uniform(1e-5, 4e-4))
        while True:
            calls[count % len(calls)]()
    except KeyboardInterrupt as interrupt:
        kept.append(interrupt)  # as an interactive session does
    assert (flint.ctx.prec, flint.ctx.cap) == (53, 10)
other = threading.Thread(target=lambda: print(refimpl.theta1("0.3", "1j") == ball), daemon=True)
other.start()
other.join(20)
"""


def test_interrupts_leave_the_lock_free_and_the_settings_as_they_were():
    done = subprocess.run(
        [sys.executable, "-c", INTERRUPTED_LOOP], capture_output=True, text=True, timeout=60
    )
    assert done.stdout == "True\n", done.stderr


# A lock with the documented methods and no others. It is in place only where precision.py looks for one.
PUBLIC_LOCK = """
import os, signal, sys, threading, time, types, flint
from refimpl.runtime import precision
from refimpl.runtime.precision import one_turn, out_of_turn, working_precision

class PublicLock:
    def __init__(self):
        lock = threading.RLock()
        self.acquire, self.release = lock.acquire, lock.release
    def __enter__(self):
        self.acquire()
    def __exit__(self, *_):
        self.release()

precision.threading = types.SimpleNamespace(RLock=PublicLock)
precision._lock = PublicLock()

def another_thread_gets_a_turn():
    thread = threading.Thread(target=one_turn(int), daemon=True)
    thread.start()
    thread.join(20)
    return not thread.is_alive()

def keep_the_turn(until):
    taken = threading.Event()
    def keep():
        with working_precision(999):
            taken.set()
            until()
    threading.Thread(target=one_turn(keep), daemon=True).start()
    assert taken.wait(20)
"""

INTERRUPTED_WHILE_RETURNING = """
signal.signal(signal.SIGINT, signal.default_int_handler)
seen = []

def interrupt_the_waiting_thread():
    for _ in range(2):
        time.sleep(0.2)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
    time.sleep(0.2)
    seen.append(flint.ctx.prec)

@one_turn
def work():
    with working_precision(200, 30):
        try:
            out_of_turn(lambda: keep_the_turn(until=interrupt_the_waiting_thread))
        except KeyboardInterrupt:
            seen.append(flint.ctx.prec)

work()
print(seen, flint.ctx.prec, flint.ctx.cap, another_thread_gets_a_turn())
"""

INTERRUPTED_ON_TAKING_THE_LOCK = """
acquire = precision._lock.acquire

def acquire_and_be_interrupted():
    precision._lock.acquire = acquire
    acquire()
    raise KeyboardInterrupt

@one_turn
def work():
    with working_precision(200, 30):
        precision._lock.acquire = acquire_and_be_interrupted
        out_of_turn(int)

try:
    work()
except KeyboardInterrupt:
    print(flint.ctx.prec, flint.ctx.cap, another_thread_gets_a_turn())
"""

FORKED = """
def status_of_a_child(fork):
    child = fork()
    if child == 0:
        signal.alarm(20)  # ends a deadlock
        one_turn(out_of_turn)(int)
        os._exit(0 if another_thread_gets_a_turn() else 1)
    return os.waitpid(child, 0)[1]

in_our_turn = status_of_a_child(one_turn(os.fork))
keep_the_turn(until=threading.Event().wait)
print(in_our_turn, status_of_a_child(os.fork))
"""

INTERRUPTED_WAITS = """
import random, signal, threading, flint
from refimpl.runtime.precision import one_turn, out_of_turn, working_precision

@one_turn
def work():
    with working_precision(200, 30):
        while True:
            out_of_turn(int)
            assert (flint.ctx.prec, flint.ctx.cap) == (200, 30)

signal.signal(signal.SIGALRM, signal.default_int_handler)
rng = random.Random(0)
for _ in range(2500):
    try:
        signal.setitimer(signal.ITIMER_REAL, rng.uniform(1e-5, 2e-4))
        work()
    except KeyboardInterrupt:
        assert (flint.ctx.prec, flint.ctx.cap) == (53, 10)
other = threading.Thread(target=one_turn(print), args=["free"], daemon=True)
other.start()
other.join(20)
"""


def printed_by(script):
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=60)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def test_an_interrupt_waits_for_the_turn_and_spares_the_other_threads_precision():
    assert printed_by(PUBLIC_LOCK + INTERRUPTED_WHILE_RETURNING) == "[999, 200] 53 10 True"


def test_an_interrupt_just_after_the_lock_is_taken_does_not_take_it_twice():
    assert printed_by(PUBLIC_LOCK + INTERRUPTED_ON_TAKING_THE_LOCK) == "53 10 True"


def test_a_forked_child_gets_turns_whichever_thread_had_one():
    assert printed_by(PUBLIC_LOCK + FORKED) == "0 0"


def test_interrupts_around_a_wait_leave_the_lock_free_and_the_settings_as_they_were():
    assert printed_by(INTERRUPTED_WAITS) == "free"


def test_every_way_into_the_package_takes_one_turn(monkeypatch, tmp_path):
    enter, outermost = working_precision.__enter__, []

    def watched(self):
        enter(self)
        outermost.append(self._outermost)

    monkeypatch.setattr(working_precision, "__enter__", watched)
    model = refimpl.Model("1/3", "0.875j", sites=2)
    state = refimpl.eigenstate(model, refimpl.bethe_roots(model, refimpl.ground_state(model)), 1)
    refimpl.load_certificate(state.certificate()).recheck()
    request = {"quantity": "norm", "model": model, "state": state}
    refimpl.regenerate_golden(tmp_path, [request])
    (case,) = refimpl.golden_cases(directory=tmp_path)
    ball = refimpl.torus_integral(lambda z: 1 / z, [0], [1])
    assert repr(state) and repr(ball) and case.inputs and ball.overlaps(1)
    assert refimpl.compare(case.binary64, case) and refimpl.compare(case.value, request)
    assert outermost and not any(outermost)


def test_no_precision_passes_the_ceiling():
    with pytest.raises(refimpl.LimitExceeded, match="bits of working precision"):
        working_precision(limits.PRECISION + 1)
