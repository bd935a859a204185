import cmath
import signal
import subprocess
import sys
from contextlib import suppress
from functools import partial
from itertools import count

import numpy as np
import pytest
from flint import acb, arb
from support import assert_agree

import refimpl
from refimpl import torus_integral
from refimpl.contours import paths
from refimpl.contours.torus import Rule
from refimpl.runtime.precision import working_precision


@pytest.mark.parametrize(
    ("integrand", "centre", "radii", "expected"),
    [
        (lambda z: 1 / z, [0], [1], "1"),
        (lambda z: z.exp() / z**6, [0], ["1/3"], "1/120"),
        (lambda z: (1 / z).exp() * z, [0], [2], "1/2"),  # an essential singularity
        (lambda z: 1 / ((z - "0.9") * (z - "1.1")), [0], [1], "-5"),  # poles close on both sides
        (lambda z: z.log() / (z - 1) ** 3, [1], ["0.5"], "-1/2"),
        (lambda z: z.sqrt() / (z - 4) ** 2 + z ** "0.25", [4], [1], "1/4"),
        (lambda z: z.cos() / z.sin(), [0], [1], "1"),
        (lambda z, w: (1 + z + w) ** 5 / (z**3 * w**2), [0, 0], [1, 1], "30"),
        (lambda z, w: 1 / (w * (z - w)), [0, 0], [1, "1/4096"], "1"),
        (lambda a, b, c: (a + b + c) ** 3 / (a * b * c) ** 2, [0] * 3, [1] * 3, "6"),
        (lambda a, b, c, d: 1 / ((a - 2j) * b * c * d), [2j, 0, 0, 0], [1] * 4, "1"),
    ],
)
def test_known_integrals(integrand, centre, radii, expected):
    assert_agree(torus_integral(integrand, centre, radii, digits=25), expected, 25)


def test_the_order_of_the_radii_matters():
    assert torus_integral(lambda z, w: 1 / (w * (z - w)), [0, 0], [2.0**-40, 1], digits=5).zero


def test_against_flints_integrator():
    def along_the_circle(t, analytic):
        offset = (2 * t).exp_pi_i() * 0.75
        z = offset + 2
        return offset * z.sqrt(analytic=analytic) * (1 / (z - 2.25)).sin() / (z - acb(2, 0.5))

    ours = torus_integral(
        lambda z: z.sqrt() * (1 / (z - 2.25)).sin() / (z - (2 + 0.5j)), [2], [0.75], digits=40
    )
    with working_precision(180):
        assert_agree(ours, acb.integral(along_the_circle, 0, 1), 40)


@pytest.mark.parametrize(
    ("integrand", "radii"),
    [
        (lambda z: 1 / (z - 1), [1]),
        (lambda z: 1 / (z - "3/5+4/5j"), [1]),
        (lambda z: z.sqrt(), [1]),
        (lambda z: z.log() / z, [1]),
        (lambda z: z**0.5, [1]),
        (lambda z: (1 / (z - 1)).sin() * 0, [1]),
        (lambda z, w: 1 / (z - w), [1, 1]),
        (lambda z, w: 1 / (z + w - "1.5"), [1, 1]),
    ],
)
def test_singularities_on_the_torus_are_refused(integrand, radii):
    with pytest.raises(refimpl.NotCertified, match="holomorphic"):
        torus_integral(integrand, [0] * len(radii), radii)


@pytest.mark.parametrize(
    "integrand", [abs, cmath.exp, lambda z: z.conjugate(), lambda z: z.real, lambda z: 1 if z == 0 else z]
)
def test_what_is_not_holomorphic_is_refused(integrand):
    with pytest.raises(refimpl.InvalidInput, match="holomorphic"):
        torus_integral(integrand, [0], [1])


def test_too_many_nodes_are_refused_before_the_quadrature():
    with pytest.raises(refimpl.LimitExceeded, match="nodes"):
        torus_integral(lambda a, b, c, d: 1 / (a + b + c + d - 9), [0] * 4, [1] * 4, digits=200)


def test_the_aliasing_bound_is_needed_and_suffices(high_precision):
    def f(w):  # its Laurent coefficients are as large as Cauchy's estimate allows, to a constant
        return 1 / (w[0] ** 2 * (1 - w[0]))

    for rule in (
        Rule.around_poles(arb(8), [arb(0.5)], [2], goal=-30),
        Rule.on_annuli(arb(12), [arb(0.25)], arb(2), 30, goal=-30),
    ):
        value = rule.integrate(f)
        assert value.contains(1) and value.rad() < 1e-7
        assert not Rule(rule.radii, rule.nodes, arb(0), -200).integrate(f).contains(1)


def test_constants_that_are_balls_limit_the_digits():
    value = torus_integral(lambda z: z / (z - arb(0.5, 1e-10)), [0], [1])
    assert value.limited_by_input and value.digits >= 7 and value.contains("0.50000000009")


def test_a_zero_in_two_variables_is_found():
    value = torus_integral(lambda z, w: 1 / (z - 20) / (w - 30), [0, 0], [1, 1], digits=5, max_seconds=30)
    assert value.zero and float(value.to_json()["rad"]) < 1e-20


def test_every_spelling_of_a_power(high_precision):
    assert_agree(torus_integral(lambda z: 2 ** (+z) * z**-2.0 * z ** np.int64(0), [0], [1]), acb(2).log(), 30)


@pytest.mark.parametrize("caught", [ArithmeticError, Exception, BaseException])
def test_no_except_in_the_integrand_changes_the_result(caught, high_precision):
    def sinc(z):
        try:
            return z.sin() / z
        except caught:
            return 1

    assert_agree(torus_integral(lambda z: sinc(z - "0.5") / z, [0], [1]), 2 * acb(0.5).sin(), 30)
    with pytest.raises(refimpl.NotCertified):
        torus_integral(lambda z: sinc(z - 1), [0], [1])


@pytest.mark.parametrize(
    "misuse", [abs, cmath.exp, bool, lambda z: z + "one", lambda z: refimpl.Model(z, 1j)]
)
def test_a_refusal_that_the_integrand_swallows_still_ends_the_integral(misuse):
    def integrand(z):
        with suppress(BaseException):
            return misuse(z)
        return 1 / z

    with pytest.raises(refimpl.InvalidInput):
        torus_integral(integrand, [0], [1])


def test_an_integrand_must_be_one_function():
    calls = count(1)
    with pytest.raises(refimpl.InvalidInput, match="different expressions"):
        torus_integral(lambda z: next(calls) / z, [0], [1])
    with pytest.raises(refimpl.InvalidInput, match="another integral"):
        torus_integral(lambda z: torus_integral(lambda w: z / w, [0], [1]), [0], [1])


@pytest.mark.parametrize(
    ("integrand", "radius", "expected"),
    [
        (lambda z: (z**10).exp() / z, 1, lambda: acb(1)),
        (lambda z: (z**100).exp() / z, 1, lambda: acb(1)),
        (lambda z: z.exp() / z, 300, lambda: acb(1)),
        (lambda z: z.exp() / z * "1e-200", 300, lambda: acb(10) ** -200),
        (lambda z: arb.pi() * z.exp() / z, 300, acb.pi),
        (lambda z: z.exp() / z**200, 1, lambda: 1 / acb(200).gamma()),
        (lambda z: (z - 1000000).exp() / z, 1, lambda: acb(-1000000).exp()),
        (lambda z: (z - "1e40").exp() / z, 1, lambda: acb(-(10**40)).exp()),
    ],
)
def test_a_loose_bound_gives_no_mark(integrand, radius, expected, high_precision):
    value = torus_integral(integrand, [0], [radius])
    assert not (value.zero or value.limited_by_input)
    assert_agree(value, expected(), 30)


def test_a_zero_of_large_terms_is_small_all_the_same():
    value = torus_integral(lambda z: z.exp(), [0], [300])
    assert value.zero and value.acb().rad() < arb("1e-400")
    with pytest.raises(refimpl.LimitExceeded, match="nodes"):
        torus_integral(lambda z: z.exp() / z, [0], ["1e30"])


@pytest.mark.parametrize(
    ("integrand", "radii", "expected"),
    [
        (lambda z: 1 / (z - "0.9999"), [1], 1),
        (lambda z: arb.pi() * (arb.pi() * z).cos() / (arb.pi() * z).sin(), ["200.5"], 401),
        (lambda z, w: 1 / ((z - w / 2) * (w - z / 3)), [1, 1], "6/5"),
    ],
)
def test_poles_near_the_torus(integrand, radii, expected):
    assert_agree(torus_integral(integrand, [0] * len(radii), radii, digits=20), expected, 20)


@pytest.mark.parametrize(
    ("f", "path", "expected"),
    [
        (lambda z: z.exp(), [0, 1 + 1j, 2], lambda: acb(2).exp() - 1),
        (lambda z: 1 / z, [1, 1j, -1, -1j, 1], lambda: 2j * acb.pi()),
        (lambda z: z.sqrt(), [-1 + 1j, 1, -1 - 1j], lambda: (acb(-1, -1) ** 1.5 - acb(-1, 1) ** 1.5) * 2 / 3),
        (lambda z: 1 / (z * z + "1e-40"), [-1, 1], lambda: 2 * acb(10) ** 20 * (acb(10) ** 20).atan()),
        (lambda z: (z - 10**6).exp(), [0, 1], lambda: acb(1).expm1() * acb(-(10**6)).exp()),
        (
            lambda z: z.log(),
            ["1e30", "1e30+1j"],
            lambda: (w := acb(10**30, 1)) * w.log() - 10**30 * acb(10**30).log() - 1j,
        ),
    ],
)
def test_polygons(f, path, expected, high_precision):
    assert_agree(refimpl.contour_integral(f, path), expected(), 30)


@pytest.mark.parametrize(
    ("f", "path"),
    [
        (lambda z: 1 / (z - "1/3"), [0, 1]),
        (lambda z: z.sqrt(), [-1 + 1j, -1 - 1j]),
        (lambda z: z.log(), [0, 1]),
        (lambda z: z.sqrt(), [-2, -1]),
        (lambda z: (1 / z).sin(), [-1, 2]),
        (lambda z: z.tan(), [1, 2]),
        (lambda z: z.tanh(), [1j, 2j]),
        (lambda z: 1 / refimpl.theta1(z, 1j), [0.5, 1.5]),
    ],
)
def test_singularities_on_a_path_are_refused(f, path):
    with pytest.raises(refimpl.NotCertified, match="holomorphic"):
        refimpl.contour_integral(f, path)


def test_a_closed_path_round_nothing_and_one_that_is_too_long():
    assert refimpl.contour_integral(lambda z: z.sin(), [0, 1, 1j, 0], digits=10).zero
    with pytest.raises(refimpl.LimitExceeded, match="max_seconds"):
        refimpl.contour_integral(lambda z: (z * z).sin(), [0, 10**4], max_seconds=1)


def test_an_interrupt_inside_flints_integrator_is_not_swallowed(monkeypatch):
    calls, finite_or_nan = count(), paths._finite_or_nan

    def interrupted(*arguments):
        if next(calls) == 10:
            raise KeyboardInterrupt
        return finite_or_nan(*arguments)

    monkeypatch.setattr(paths, "_finite_or_nan", interrupted)
    with pytest.raises(KeyboardInterrupt):
        refimpl.contour_integral(lambda z: z.exp(), [0, 1])


def test_counting_the_zeros_of_theta(high_precision):
    rectangle = [-0.5 - 0.4j, 2.5 - 0.4j, 2.5 + 1.1j, -0.5 + 1.1j, -0.5 - 0.4j]
    winding = refimpl.contour_integral(
        lambda z: refimpl.theta1(z, "0.75j", 1) / refimpl.theta1(z, "0.75j"), rectangle
    )
    assert_agree(winding, 12j * acb.pi(), 30)


@pytest.mark.parametrize("eta", ["2/5", {"r1": 1, "r2": 1, "L": 3}], ids=str)
@pytest.mark.parametrize("order", [0, 1, 3])
def test_the_bracket_in_both_integrators(eta, order, high_precision):
    model = refimpl.Model(eta, "0.1+0.3j")
    at = partial(refimpl.bracket, model, derivative=order, digits=35)
    assert_agree(torus_integral(lambda u: at(u) / (u - 0.25), [0], [0.5], digits=20), at(0.25), 20)
    primitive = refimpl.contour_integral(
        lambda u: refimpl.bracket(model, u, order + 1), [0.25, 1j], digits=20
    )
    assert_agree(primitive, at(1j).acb() - at(0.25).acb(), 20)


def gaussian(z):
    return (-z * z).exp()


@pytest.mark.parametrize(
    ("f", "path", "expected"),
    [
        (gaussian, [-1e5, 1e5], lambda: acb.pi().sqrt()),
        (gaussian, [-1e30, -1e4, 3, 1e30], lambda: acb.pi().sqrt()),
        (lambda z: gaussian(z - 777) + gaussian(z + 5e4), [-1e5, 1e5], lambda: 2 * acb.pi().sqrt()),
        (gaussian, [100, 1e5], lambda: acb.pi().sqrt() * acb(100).erfc() / 2),
        (lambda z: 1 / z.cosh(), [-1e5, 1e5], acb.pi),
        (lambda z: z.tanh(), [-1e5, 2e5], lambda: acb(10**5)),
    ],
)
def test_a_narrow_peak_on_a_long_path_takes_few_nodes(f, path, expected, high_precision):
    """`max_seconds` stands for a number of nodes, whatever the machine."""
    assert_agree(refimpl.contour_integral(f, path, max_seconds=1), expected(), 30)


def test_a_heap_that_overflows_gives_way_to_a_stack(monkeypatch, high_precision):
    monkeypatch.setattr(paths, "_HEAP_PIECES", 4)
    assert_agree(
        refimpl.contour_integral(lambda z: (z * z).sin() * z, [0, 40]), (1 - acb(1600).cos()) / 2, 30
    )


@pytest.mark.parametrize(
    ("f", "path", "expected"),
    [
        (lambda z: 1 / z, ["1e-60", 1], lambda: 60 * acb(10).log()),
        (lambda z: 1 / z, [1, "1e-60"], lambda: -60 * acb(10).log()),
        (lambda z: 1 / z, ["1e-310", 1], lambda: 310 * acb(10).log()),
        (lambda z: z**-2, ["1e-60", 1], lambda: acb(10**60 - 1)),
        (lambda z: 1 / (z - "1e-80j"), [-1, 2], lambda: acb(2, "-1e-80").log() - acb(-1, "-1e-80").log()),
    ],
)
def test_a_singularity_very_near_the_path(f, path, expected, high_precision):
    assert_agree(refimpl.contour_integral(f, path), expected(), 30)


def test_a_pole_very_near_a_circle():
    assert_agree(torus_integral(lambda z: 1 / (z - 1 + "1e-70"), [0], [1]), 1, 30)


INTERRUPTED_INTEGRALS = """
import random, signal, sys, flint, refimpl
integral = lambda: eval(sys.argv[1])
expected, rng = integral(), random.Random(0)
signal.signal(signal.SIGALRM, signal.default_int_handler)
for _ in range(200):
    try:
        signal.setitimer(signal.ITIMER_REAL, rng.uniform(1e-3, 8e-3))
        while True:
            assert integral() == expected
    except KeyboardInterrupt:
        pass
print(flint.ctx.prec, integral() == expected)
"""


@pytest.mark.parametrize(
    "integral",
    [
        "refimpl.contour_integral(lambda z: (z * z).sin(), [0, 30])",
        "refimpl.spin_energy_density(refimpl.SpinChain(1, 1, 0.5), method='modes')",
    ],
    ids=["a contour", "the energy density"],
)
def test_a_signal_at_any_moment_is_a_keyboard_interrupt(integral):
    done = subprocess.run(
        [sys.executable, "-c", INTERRUPTED_INTEGRALS, integral], capture_output=True, text=True, timeout=60
    )
    assert done.stdout == "53 True\n", done.stderr


def test_the_signal_handlers_are_given_back():
    before = signal.getsignal(signal.SIGINT)
    refimpl.contour_integral(lambda z: z, [0, 1])
    assert signal.getsignal(signal.SIGINT) is before
