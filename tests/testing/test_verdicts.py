"""Right code is not blamed, wrong code does not pass, and a failure points to its cause."""

import cmath
import math
import random
from fractions import Fraction
from itertools import permutations

import flint
import mpmath
import numpy as np
import pytest

import refimpl
from refimpl import compare, golden_cases

(THETA,) = golden_cases(match="theta1/tau-generic/z-complex")
(WEIGHTS,) = golden_cases("r_matrix", match="*/eta1over3/generic")
(ROOTS,) = golden_cases(match="bethe_roots/L5-N6/a")
(NORM,) = golden_cases(match="norm/L5-N6/a")


def flat(tau, quantity="eigenvalue", **fields):
    """The last root of this state is so far out that doubles cannot place it."""
    return {
        "quantity": quantity,
        "model": {"eta": "1/3", "tau": tau, "sites": 8},
        "state": {"ground": 3},
        **fields,
    }


@pytest.mark.parametrize("tau", ["8j", "12j"])
def test_an_eigenvalue_is_not_charged_for_a_root_that_it_hardly_depends_on(tau):
    request = flat(tau, u="-1/2")
    true = complex(refimpl.evaluate(request))
    assert compare(true * (1 + 1e-13), request).verdict == "pass"
    assert compare(true * (1 + 1e-9), request).verdict == compare(216.0, request).verdict == "fail"


def test_under_four_digits_never_pass_by_default():
    request = flat("12j", "norm")
    true = complex(refimpl.evaluate(request))
    for number_type in (complex, np.complex64, mpmath.mpc):
        result = compare(number_type(true * (1 + 1.1e-4)), request)
        assert result.verdict == "undecided" and "under 4 digits" in result.message
        assert compare(number_type(true * (1 + 0.9e-4)), request)
    assert compare(true * (1 + 1e-3), request, rtol=1e-2)


def test_five_digits_pass_on_an_ill_conditioned_case():
    (case,) = golden_cases(match="norm/eta1over3-tau8i-N8/ground3")
    assert compare(case.binary64 * (1 + 10**-5.4), case)


def test_rtol_applies_to_the_natural_size_itself():
    (case,) = golden_cases("scalar_product", match="*/L5-N6/orthogonal")
    norms = [abs(complex(refimpl.norm(case.request["model"], case.request[name]))) for name in ("bra", "ket")]
    size = math.sqrt(norms[0] * norms[1])
    for expected in (case, case.request):
        assert compare(0.999e-9 * size, expected, rtol=1e-9).verdict == "pass"
        assert compare(1.001e-9 * size, expected, rtol=1e-9).verdict == "fail"


def test_a_correctly_rounded_subnormal_passes_and_no_other():
    request = {"quantity": "bracket", "model": {"eta": "1/2", "tau": 1j}, "u": 5e-324}  # 1.42 times u
    assert compare(5e-324, request)
    assert not any(compare(wrong, request) for wrong in (0.0, 1e-323, -5e-324, mpmath.mpf("6e-324")))


def test_a_masked_entry_fails_by_name():
    result = compare(np.ma.array(ROOTS.binary64, mask=[0, 1, 0]), ROOTS)
    assert result.verdict == "fail" and "entry [1]: it is masked" in result.message
    assert "masked" in compare(np.ma.masked, THETA).message


@pytest.mark.parametrize(
    ("mistake", "hint"),
    [
        (lambda z: -z, "with the opposite sign"),
        (lambda z: z.conjugate(), "conjugated"),
        (lambda z: 1j * z, "the phase exp(1/2·iπ)"),
        (lambda z: z * cmath.exp(0.4j * math.pi), "the phase exp(2/5·iπ)"),
        (lambda z: 2 * z, "times 2"),
        (lambda z: -z / 4, "divided by 4, with the opposite sign"),
        (lambda z: 5 * z, "times L = 5"),
        (lambda z: z / math.pi, "divided by π"),
    ],
)
def test_a_failure_names_its_pattern(mistake, hint):
    message = compare(mistake(NORM.binary64), NORM).message
    assert hint in message.partition("hint:")[2] and "actual/certified:" in message


def test_no_pattern_is_invented():
    message = compare(NORM.binary64 * (1.2345 + 0.1j), NORM).message
    assert "hint:" not in message and "1.2345 + 0.1j" in message and "need not be your mistake" in message
    assert "log_norm" in compare(math.inf, NORM).message


def test_roots_in_another_order_or_moved_by_periods():
    model, (a, b, c) = ROOTS.inputs.model, ROOTS.binary64
    for roots in ([c, a, b], [b - 2 / model.eta, a + model.tau / model.eta, c]):
        result = compare(roots, ROOTS)
        assert result.verdict == "fail" and "equivalent=True" in result.message
        assert compare(roots, ROOTS, equivalent=True) and compare(roots, ROOTS.request, equivalent=True)
    for roots in ([a, a, c], [c, a, b + 1], [c, a, b + 1e-6], [a, b, b + 1 / model.eta]):
        assert not compare(roots, ROOTS, equivalent=True)
    assert not compare(WEIGHTS.binary64[::-1], WEIGHTS, equivalent=True)


def test_a_failure_says_how_far_the_roots_moved():
    model = refimpl.Model("1/3", "0.75j", sites=2)
    for state in ({"roots": [-0.45], "omega": 1}, refimpl.eigenstate(model, [-0.45], 1)):
        assert "moved by 0.05 " in compare(1, {"quantity": "norm", "model": model, "state": state}).message


def test_a_variational_energy_may_be_above_and_not_below():
    request = {"quantity": "spin_energy", "spin_chain": {"jx": 1, "jy": 1, "jz": 1, "sites": 4}}  # −2
    verdicts = [
        compare(-2 + offset, request, atol=1e-6, variational=True).verdict
        for offset in (-1e-7, -1e-11, -1e-15, 0, 9e-7, 2e-6)
    ]
    assert verdicts == ["fail", "fail", "pass", "pass", "pass", "fail"] and compare(
        -2 - 1e-7, request, atol=1e-6
    )
    assert "below the certified" in compare(-2.1, request, rtol=1, variational=True).message


def balls(*texts):
    with flint.ctx.workprec(400):
        return [flint.arb(text) for text in texts]


@pytest.mark.parametrize(
    ("actual", "expected", "atol", "verdict"),
    [
        # Doubles cannot tell these apart.
        (["1.000000000000000000000002", "1.000000000000000000000001"],
         ["1.000000000000000000000001", "1.000000000000000000000002"], "1e-40", "pass"),
        (["1.000000000000000000000002", "1.000000000000000000000002"],
         ["1.000000000000000000000001", "1.000000000000000000000002"], "1e-40", "fail"),
        # They overflow.
        (["3e400", "1e400", "2e400"], ["1e400", "2e400", "3e400"], "1e380", "pass"),
        # The closest pair is not in the pairing that passes.
        (["12.9", "11.9", "10.9"], ["10", "11", "12"], 1, "pass"),
        (["13.1", "11.9", "10.9"], ["10", "11", "12"], 1, "fail"),
        (["13", "11.9", "10.9"], ["10", "11", "12 +/- 0.01"], 1, "undecided"),
    ],
)  # fmt: skip
def test_balls_choose_the_pairing_of_an_unordered_list(actual, expected, atol, verdict):
    assert compare(actual, balls(*expected), atol=atol, equivalent=True).verdict == verdict


def test_the_pairing_is_the_best_of_all():
    rng = random.Random(0)
    for _ in range(150):
        actual, expected = ([rng.randrange(10, 18) for _ in range(5)] for _ in range(2))
        exists = any(all(abs(a - b) < 2 for a, b in zip(order, expected)) for order in permutations(actual))
        result = compare(actual, balls(*expected), atol=1.5, equivalent=True)
        assert result.verdict == ("pass" if exists else "fail")


def test_a_very_long_list_and_a_very_long_move():
    assert compare(list(range(4200, 0, -1)), balls(*range(1, 4201)), equivalent=True)
    a, b, c = ROOTS.binary64
    far = refimpl.Exact(Fraction(a.real) + 5 * 10**30, Fraction(a.imag))  # L = 5 is a period
    assert compare([b, far, c], ROOTS, equivalent=True)


def test_an_unordered_list_is_still_variational():
    assert compare([2, 1 - 1e-7], balls(1, 2), atol=1e-6, equivalent=True)
    assert not compare([2, 1 - 1e-7], balls(1, 2), atol=1e-6, equivalent=True, variational=True)


def test_a_subnormal_that_may_be_correctly_rounded_is_not_blamed():
    # Values under 7.41e-324 round to 5e-324.
    expected = balls("7.2e-324 +/- 1e-325", "7.4e-324 +/- 1e-325", "7.6e-324 +/- 1e-325")
    assert [compare(5e-324, ball).verdict for ball in expected] == ["pass", "undecided", "fail"]


def test_a_root_is_not_blamed_while_another_period_may_bring_it_within_the_tolerance():
    model = {"eta": "1/3", "tau": "0.375+0.0625j", "sites": 2}
    request = {"quantity": "bethe_roots", "model": model, "state": {"roots": [-0.5], "omega": 1}}
    (root,) = map(complex, refimpl.evaluate(request))
    # The cell around the root reaches 0.094 up, and the period that leads back into it is 1.1 long.
    assert compare([root + 0.1j], request, atol=0.11, equivalent=True).verdict == "pass"
    result = compare([root + 0.1j + 3], request, atol=0.11, equivalent=True)
    assert result.verdict == "undecided" and "smaller tolerance" in result.message
    assert compare([root + 0.1j + 3], request, atol=0.01, equivalent=True).verdict == "fail"
