"""The zeros that symmetry proves, against the lattice: none is wrong, and none of these is missed."""

from itertools import combinations_with_replacement, product

import pytest
from flint import acb, arb
from support import assert_agree, assert_methods_agree

import refimpl
from refimpl.balls.exact import to_number
from refimpl.formulas.form_factor import form_factors
from refimpl.formulas.scalar_product import scalar_product
from refimpl.lattice import observables
from refimpl.model.state import FreeState, Omega
from refimpl.runtime.precision import working_precision

GENERIC = [0.1, 0.2j, -0.15, 0.05j, 0.07 + 0.03j, -0.11j]
SYMMETRIC = [1 / 32, -1 / 32, 1j / 32, -1j / 32, 0, 0]
NUDGE = to_number("1e-45")


def chain(eta, xi):
    return refimpl.Model(eta, "0.75j", "0.375+0.21875j", xi=xi)


def is_zero_like_the_lattice(value, reference):
    if reference.contains(0):
        assert value.is_zero() and reference.rad() < 1e-55
    else:
        assert_agree(value, reference, 12)
    return value.is_zero()


def zeros_like_the_lattice(pairs, site):
    """How many elements of σ^z are zero."""
    return sum(
        is_zero_like_the_lattice(
            *form_factors(bra, ket, (1, -1), [site]), *observables.form_factors(bra, ket, "sigma_z", [site])
        )
        for bra, ket in pairs
    )


@pytest.mark.parametrize(
    ("eta", "xi", "n", "kappa", "site"),
    [
        pytest.param("1/3", GENERIC[:4], 2, 1, 2, id="dual and self-dual"),
        pytest.param("1/4", GENERIC[:4], 2, 1j, 1, id="a twist of i"),
        pytest.param({"r1": 1, "r2": 1, "L": 3}, GENERIC[:4], 2, 1, 3, id="modified bracket"),
        pytest.param("1/3", [0.1, 0.2j, -0.2j, -0.1], 2, -1, 1, id="reflected, at a twist of -1"),
        pytest.param("1/3", [0.1, 0.2j, 0, -0.2j, -0.1], 1, 1, 3, id="the middle site"),
        pytest.param("1/4", [0.125, -0.125] * 3, 1, 1, 2, id="staggered"),
        pytest.param("1/3", [0, 3, 2.25j, 0, 0], 1, 0.5, 2, id="homogeneous but for periods"),
        pytest.param("1/2", GENERIC, 2, 1, 4, id="free fermions"),
        pytest.param("1/2", [0] * 4, 2, 1, 1, id="free fermions with shared roots"),
    ],
)
@pytest.mark.slow
def test_every_zero_of_a_spectrum(eta, xi, n, kappa, site, high_precision):
    states = refimpl.spectrum(chain(eta, xi), 0.3, kappa, n=n).states
    assert zeros_like_the_lattice(combinations_with_replacement(states, 2), site)


PAIRS = {
    "self-dual": (
        ("2/5", SYMMETRIC, 1),
        ([-1.4753 - 0.6101j, -0.5 - 0.6548j, 0.4753 - 0.6101j], 0),
        ([-1.4881, -0.5, 0.4881], 2),
    ),
    "reflected": (
        ("2/5", SYMMETRIC, 1),
        ([-0.5 - 0.5529j, 0.75 + 0.0794j, 0.75 + 0.7852j], 0),
        ([-0.5 + 0.5529j, 0.75 - 0.7852j, 0.75 - 0.0794j], 4),
    ),
    "reflected and dual": (
        ("1/3", SYMMETRIC, 0.5),
        ([-1.8325 - 0.6736j, -1.8621 + 0.1246j, -0.5234 + 0.549j], 0),
        ([-1.8621 - 0.1246j, -1.8325 + 0.6736j, -0.5234 - 0.549j], 0),
    ),
    "staggered by half a period": (
        ("1/3", [0, 1.5] * 4, 1),
        ([-1.25 + 1.125j, -0.5 + 1.125j, 0.25 + 1.125j, 1 + 1.125j], 0),
        ([-1.3319 - 0.1297j, 0.3319 + 0.1297j, 1, 1 + 1.125j], 0),
    ),
}


@pytest.mark.parametrize("name", PAIRS)
def test_a_symmetry_that_is_just_broken_proves_nothing(name):
    (eta, xi, kappa), *guesses = PAIRS[name]
    for nudge in (to_number(0), NUDGE):
        model, twist = (
            chain(eta, [nudge + to_number(xi[0]), *xi[1:]]),
            nudge * (name == "self-dual") + to_number(kappa),
        )
        pair = [refimpl.eigenstate(model, roots, omega=omega, kappa=twist) for roots, omega in guesses]
        value = assert_methods_agree(
            refimpl.form_factor, ("determinant", "lattice"), model, *pair, "sigma_z", 2, digits=10
        )
        assert value.zero == (value.acb() == 0) == nudge.is_zero
        # Here balls cannot see the nudge, so only an exact argument keeps the rules from applying.
        with working_precision(128):
            fresh = [refimpl.load_certificate(state.certificate()) for state in pair]
            assert form_factors(*fresh, (1, -1), [2])[0].is_zero() == nudge.is_zero


@pytest.mark.parametrize(
    ("eta", "xi", "parameters"),
    [
        pytest.param("1/4", [0.1, -0.1, 0.2j, -0.2j], [0.25j, -1 - 0.25j], id="a mirror pair"),
        pytest.param("1/5", [0.1, -0.1], [-0.5], id="a fixed point"),
        pytest.param("1/4", [0] * 8, [0.25j, -1 - 0.25j, -0.5 + 1.5j, -0.5], id="two fixed points"),
        pytest.param("1/2", GENERIC[:4], [0.25j, 1 + 0.25j], id="a full string"),
    ],
)
def test_every_zero_with_free_parameters(eta, xi, parameters, high_precision):
    model, zeros = chain(eta, xi), 0
    L, (*others, last) = model.periods.L, parameters
    half_periods = [h for h in (0, L / 2, 0.375j * L, L / 2 + 0.375j * L) if last + h not in others]
    long = model.sites > 4
    for bra in (
        [refimpl.ground_state(model, k) for k in (0, 2)] if long else refimpl.spectrum(model, 0.3).states[::2]
    ):
        for half_period, label in product(half_periods, range(L)):
            ket = FreeState(
                Omega.labelled(model, bra.n, label), tuple(map(to_number, [*others, last + half_period]))
            )
            zeros += is_zero_like_the_lattice(scalar_product(bra, ket), observables.scalar_product(bra, ket))
    assert zeros


def test_two_balls_are_not_taken_for_mirror_images():
    model, wide = chain("1/5", [0] * 4), acb(arb(0, 1e-20))
    bra = refimpl.ground_state(model, 1)
    exact, nudged, balls = (
        refimpl.scalar_product(model, bra, {"parameters": [0.25j + a, -1 - 0.25j + b], "omega": 4})
        for a, b in ((0, 0), (acb(2**-70), 0), (wide, wide))
    )
    assert exact.acb() == 0 and not nudged.zero and balls.acb().contains(nudged.acb())
    assert balls.acb().rad() < 1e-15


@pytest.mark.parametrize("xi", [[0] * 6, [x / 8 for x in GENERIC]], ids=["homogeneous", "generic"])
@pytest.mark.parametrize("index", [0, 1])
def test_one_state_with_its_roots_in_another_order_and_cell(xi, index, high_precision):
    model, state = chain("1/5", xi), refimpl.ground_state(chain("1/5", [0] * 6), index)
    (a, b, c), label = state.roots, state.omega.label
    bra = refimpl.eigenstate(model, [a, b, c], omega=label)
    ket = refimpl.eigenstate(model, [c + 3.75j, a - 5, b], omega=label + 1)
    assert zeros_like_the_lattice([(bra, ket)], 2) == (index == 0 or not any(xi))


def test_a_chain_of_equal_balls_is_homogeneous():
    state = refimpl.ground_state(chain("1/5", [0] * 4), 1).to_json()
    model = chain("1/5", [acb(arb(0, 1e-20))] * 4)
    for method in ("derivative", "translation"):
        assert refimpl.expectation(model, state, "sigma_z", 1, method=method).acb() == 0
