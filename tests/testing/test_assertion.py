import math
import shlex
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import gmpy2
import mpmath
import numpy as np
import pytest
from flint import acb, acb_mat, arb
from hypothesis import given, settings
from hypothesis import strategies as st
from support import assert_agree

import refimpl
from refimpl import assert_close, compare, golden_cases
from refimpl.runtime.precision import working_precision
from refimpl.text.reading import parse_json

(THETA,) = golden_cases(match="theta1/tau-generic/z-complex")
(WEIGHTS,) = golden_cases("r_matrix", match="*/eta1over3/generic")
(ORTHOGONAL,) = golden_cases("scalar_product", match="*/L5-N6/orthogonal")
LIVE = {"quantity": "theta1", "z": 0.5, "tau": 1j}


def test_every_kind_of_value_can_be_compared():
    z = THETA.binary64
    for value in (z, np.complex128(z), np.array(z), mpmath.mpc(z), gmpy2.mpc(z), acb(z), str(z), THETA.value):
        assert_close(value, THETA)
    rows = WEIGHTS.binary64
    for value in (rows, np.array(rows), mpmath.matrix(rows), acb_mat(rows), WEIGHTS.value):
        assert_close(value, WEIGHTS)


@pytest.mark.parametrize(
    "value",
    [math.nan, math.inf, complex(1, math.nan), acb("nan"), arb(0, "inf"), None, [], [THETA.binary64], "x"],
    ids=repr,
)
def test_what_is_not_one_finite_number_never_passes(value):
    assert compare(value, THETA, atol="1e100").verdict == "fail"


def test_a_wrong_shape_never_passes():
    rows = np.array(WEIGHTS.binary64)
    for value in (rows.ravel(), rows[:3], rows[:, :3], rows[None], 1.0, np.empty((0, 4))):
        result = compare(value, WEIGHTS, atol=1e9)
        assert result.verdict == "fail" and "shape" in result.message
    assert not compare([], ())


def test_each_kind_of_tolerance_has_a_sharp_edge():
    off, size = THETA.binary64 * (1 + 1e-8), abs(THETA.binary64)
    ulps = 1e-8 * size / math.ulp(size)
    for name, edge in (("rtol", 1e-8), ("atol", 1e-8 * size), ("ulps", ulps)):
        assert compare(off, THETA, **{name: edge * 1.001}).verdict == "pass"
        assert compare(off, THETA, **{name: edge * 0.999}).verdict == "fail"
    assert compare(off, THETA).verdict == "fail" and compare(off, THETA).digits == pytest.approx(8)
    with pytest.raises(refimpl.InvalidInput):
        compare(off, THETA, rtol=-1)


def test_undecided_is_refined_only_if_live():
    accurate = refimpl.evaluate(THETA.request | {"digits": 100})
    assert compare(accurate, THETA, rtol="1e-80").verdict == "undecided"
    assert compare(accurate, THETA.request, rtol="1e-80").verdict == "pass"
    with working_precision(400):
        assert compare(accurate.acb() * (1 + arb(10) ** -70), THETA.request, rtol="1e-80").verdict == "fail"
    with pytest.raises(AssertionError, match="undecided"):
        assert_close(acb(THETA.binary64) + arb(0, 1e-3), THETA)


def test_a_zero_is_judged_against_the_natural_size():
    norm = abs(complex(refimpl.norm(ORTHOGONAL.request["model"], ORTHOGONAL.request["bra"])))
    assert "zero" in ORTHOGONAL.tags
    assert compare(norm * 1e-15, ORTHOGONAL) and compare(0, ORTHOGONAL, rtol=1e-12)
    assert not compare(norm * 1e-5, ORTHOGONAL)


def test_a_failure_says_all_that_is_needed():
    with pytest.raises(AssertionError) as failure:
        assert_close(THETA.binary64 * 1.001, THETA)
    message = str(failure.value)
    for part in (
        THETA.id,
        THETA.catches,
        "0.25+0.75j",
        f"{THETA.binary64.real * 1.001:.8f}"[:-1],
        str(THETA.value),
        "3.0 correct",
    ):
        assert part in message
    echo, request, *rest = shlex.split(message.partition("reproduce:")[2])
    assert (echo, rest) == ("echo", ["|", "refimpl", "eval", "-"])
    assert_agree(refimpl.evaluate(parse_json(request, "")), THETA.value)


def test_inputs_arrive_in_the_chosen_type():
    cases = {
        kind: golden_cases(match="norm/L5-r2-N4/p", numbers=kind)[0] for kind in ("float", "mpmath", "exact")
    }
    assert cases["float"].inputs.model.eta == 0.4 and cases["exact"].inputs.model.eta == (Fraction(2, 5), 0)
    assert cases["float"].inputs.state.kappa == 0.625 + 0.25j
    with mpmath.workdps(60):
        assert abs(cases["mpmath"].inputs.model.eta - mpmath.mpf(2) / 5) < 1e-58
    for kind, digits in (("float", 14), ("mpmath", 48), ("exact", 48)):
        case = cases[kind]
        model, state = case.request["model"], case.inputs.state
        ours = refimpl.eigenstate(model, state.roots, state.omega, state.kappa)  # as from a user's own solver
        assert_close(state.roots, refimpl.bethe_roots(model, ours, digits=60), rtol=10.0**-digits)
        assert_close(case.binary64, {"quantity": "norm", "model": model, "state": ours})


def test_a_swapped_or_empty_request_is_an_error():
    with pytest.raises(refimpl.InvalidInput, match="comes first"):
        assert_close(THETA.value, 1.0)
    with pytest.raises(refimpl.InvalidInput, match="no golden case"):
        golden_cases("theta1", min_sites=1)
    with pytest.raises(refimpl.InvalidInput, match="Did you mean 'singular'"):
        golden_cases("norm", exclude_tags="singuler")


def test_from_threads():
    cases = golden_cases("bracket")
    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(lambda case: compare(case.binary64, case.request, ulps=1), cases))


@settings(max_examples=25)
@given(st.floats(0.05, 0.95))
def test_with_hypothesis(z):
    value = 2 * sum(
        (-1) ** k * math.exp(-math.pi * (k + 0.5) ** 2) * math.sin((2 * k + 1) * math.pi * z)
        for k in range(5)
    )
    assert_close(value, LIVE | {"z": z})
    assert not compare(value * (1 + 1e-9), LIVE | {"z": z})


def test_the_natural_size_at_a_zero_is_the_local_one():
    request = {"quantity": "theta1", "z": 0, "tau": "0.001j"}  # θ1 is near 1e-330 all around
    assert not compare(1e-300, request, rtol=1e-12) and compare(0.0, request, rtol=1e-12)
    bare = refimpl.theta1(0, "100j")
    assert not compare(1e-50, bare, rtol=1e-12) and compare(0.0, bare) and compare(1e-50, bare, atol=1e-49)


@pytest.mark.parametrize("power", [2_300_000, -2_300_000])
def test_a_value_past_the_exponents_of_inputs_is_judged(power):
    with working_precision(300):
        true = acb(3, -2) * arb(10) ** power
        off = true * (1 + arb("1e-10"))
    with mpmath.workprec(200), gmpy2.context(precision=200):
        right = [mpmath.mpc(3, -2) * mpmath.mpf(10) ** power, gmpy2.mpc(3, -2) * gmpy2.mpfr(10) ** power]
    for value in (*right, true, f"3e{power}-2e{power}j", f"(3d{power}, -2d{power})"):
        assert_close(value, true, rtol="1e-50")
        assert compare(value, off, rtol="1e-11").verdict == "fail"
    assert compare(f"3e{power}+2e{power}j", true).verdict == "fail"
    assert compare(f"3e{power}", THETA).verdict == compare(1.0, true).verdict == "fail"


def test_the_norm_of_a_long_chain_agrees_with_itself():
    model = refimpl.Model("1/5", "0.5j", sites=1024)
    norm = refimpl.norm(model, {"ground": 0})
    request = {"quantity": "norm", "model": model, "state": {"ground": 0}}
    assert abs(norm.mpc()) > mpmath.mpf("1e100000")
    for value in (norm, norm.mpc()):
        assert_close(value, request, rtol=1e-25)
    assert compare(-norm.mpc(), request, rtol=1e-25).verdict == "fail"
