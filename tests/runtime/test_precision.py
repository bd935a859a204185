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
