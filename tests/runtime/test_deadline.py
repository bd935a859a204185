import os
import signal
import sys
from concurrent.futures import ThreadPoolExecutor

import mpmath
import numpy as np
import pytest
from flint import arb
from support import KAPPA, random_model

import refimpl
from refimpl.evaluation.answers import answer
from refimpl.runtime import helper
from refimpl.runtime.deadline import Deadline
from refimpl.runtime.precision import working_precision

THETA = {"quantity": "theta1", "z": "0.3", "tau": "1j"}
ENDLESS = THETA | {"derivative": 1000, "digits": 20000}  # minutes in one call of FLINT


def test_a_timeout_stops_flint_and_the_next_request_is_answered():
    error = answer(ENDLESS | {"timeout": "0.2"})["error"]
    assert error["kind"] == "limit" and "`timeout` of 0.2 s" in error["message"]
    assert answer(THETA | {"Timeout": 60}) == answer(THETA)


@pytest.mark.parametrize("z", [0.25, np.float32(0.25), mpmath.mpf(0.25), arb(0.25, 1e-9)], ids=repr)
def test_a_timeout_changes_no_result(z):
    assert refimpl.theta1(z, 1j, timeout=60) == refimpl.theta1(z, 1j)


def test_states_and_errors_pass_to_and_from_the_helper():
    model = refimpl.Model("1/3", "1j", sites=4)
    state = refimpl.ground_state(model)
    assert refimpl.norm(model, state, timeout=60).overlaps(refimpl.norm(model, state))
    with pytest.raises(refimpl.Pole, match="u − xi_1"):
        refimpl.eigenvalue(model, state, -1, timeout=60)
    with pytest.raises(refimpl.InvalidInput, match=r"^u: expected a number"):
        refimpl.eigenvalue(model, state, (x for x in ()), timeout=60)


def test_the_helper_hands_its_tasks_to_the_callers_executor():
    class Counting(ThreadPoolExecutor):
        tasks = 0

        def submit(self, *arguments):
            self.tasks += 1
            return super().submit(*arguments)

    model = random_model("1/3", 2, seed=7)
    with Counting(2) as pool:
        timed = refimpl.spectrum(model, 0.3, KAPPA, timeout=60, executor=pool)
    assert pool.tasks >= 3 and timed.complete and timed.states == refimpl.spectrum(model, 0.3, KAPPA).states


def test_comparisons_and_golden_sets_keep_the_timeout(tmp_path):
    with pytest.raises(refimpl.LimitExceeded, match="timeout"):
        refimpl.compare(1, ENDLESS | {"timeout": 0.2})
    with pytest.raises(refimpl.NotCertified, match="timeout"):
        refimpl.regenerate_golden(tmp_path, [ENDLESS | {"timeout": 0.5}], allow_single_route=True, executor=1)
    refimpl.regenerate_golden(tmp_path, [THETA | {"timeout": 60}])
    assert "timeout" not in (tmp_path / "theta1.json").read_text()


def test_a_helper_that_dies_gives_a_named_error_and_is_replaced():
    first = Deadline(60).run(os.getpid)
    with pytest.raises(refimpl.LimitExceeded, match="died"):
        Deadline(60).run(os.kill, first, signal.SIGKILL)
    assert Deadline(60).run(os.getpid) not in (first, os.getpid())


@pytest.mark.parametrize("timeout", [0, -1, "1j", "soon", True])
def test_a_timeout_is_a_positive_number(timeout):
    error = answer(THETA | {"timeout": timeout})["error"]
    assert error["kind"] == "invalid_input" and "timeout" in error["message"]


def test_memory_is_blamed_only_where_it_may_be_the_cause(monkeypatch):
    with pytest.raises(refimpl.LimitExceeded, match="lack of memory"):
        Deadline(60).run(os.kill, Deadline(60).run(os.getpid), signal.SIGKILL)
    with pytest.raises(refimpl.LimitExceeded, match="died with status 3; see"):
        Deadline(60).run(os._exit, 3)
    monkeypatch.setattr(helper, "_START", "raise SystemExit(4)")
    with pytest.raises(refimpl.LimitExceeded, match="status 4 as it started"):
        Deadline(60).run(os.getpid)
    monkeypatch.setattr(sys, "executable", "/no/python/here")
    with pytest.raises(refimpl.LimitExceeded, match="no process could be started"):
        Deadline(60).run(os.getpid)


def test_a_timeout_does_not_wait_for_another_threads_turn(tmp_path):
    model = refimpl.Model("1/3", "1j", sites=4)
    state, expected = refimpl.ground_state(model), refimpl.theta1("0.3", "1j")

    def with_timeouts():
        assert refimpl.theta1("0.3", "1j", timeout=60) == expected
        assert refimpl.norm(model, state, timeout=60).digits == 30
        assert refimpl.compare(np.float32(complex(expected).real), THETA | {"timeout": 60})
        refimpl.regenerate_golden(tmp_path, [THETA | {"timeout": 60}])
        with pytest.raises(refimpl.LimitExceeded, match="timeout"):
            refimpl.evaluate(ENDLESS | {"timeout": 0.1})

    with ThreadPoolExecutor(1) as pool, working_precision(64):  # this thread keeps the turn throughout
        pool.submit(with_timeouts).result(timeout=60)


@pytest.mark.parametrize("timeout", [None, 60])
def test_numpys_truth_values(timeout):
    arguments = refimpl.Model("1/3", "1j", 0.3j, sites=2), {"ground": 0}, 0
    assert refimpl.bethe_vector(*arguments, np.True_, timeout=timeout) == refimpl.bethe_vector(
        *arguments, True
    )
