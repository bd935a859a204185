"""Closed limits and selection rules against the lattice, with the mean over a circle switched off."""

from itertools import product

import pytest
from flint import acb
from support import assert_agree

import refimpl


def assert_like_the_lattice(function, *arguments):
    quick, lattice = (function(*arguments, digits=20, method=name) for name in ("determinant", "lattice"))
    assert quick.zero == lattice.zero
    if not quick.zero:
        assert_agree(quick, lattice, 20)
    else:
        assert quick.acb().rad() < 1e-300 and lattice.acb().rad() < 1e-300
    return quick


@pytest.mark.parametrize(
    ("eta", "xi", "kappa"),
    [
        ("1/3", [0] * 4, 1),
        ("2/5", [0.25, 0.125j], 1),
        ("1/4", [0] * 4, "0.5+0.25j"),
        ("1/3", [0] * 5, 1),
        ("1/2", [0.25, 0.125j], 1),
        ({"r1": 1, "r2": 2, "L": 4}, [0.25, 0.125j], 1),
    ],
    ids=str,
)
@pytest.mark.slow
def test_pairs_of_a_spectrum(eta, xi, kappa, no_circle):
    model = refimpl.Model(eta, "0.75j", "0.375+0.21875j", xi=xi)
    states = refimpl.spectrum(model, 0.3, kappa, n=1 if len(xi) == 5 else None).states
    for bra, ket in product(states[::7], states):
        assert_like_the_lattice(refimpl.form_factor, model, bra, ket, "E++", 2)
        overlap = refimpl.scalar_product(model, bra, ket, method="determinant")
        assert (overlap.acb() == 0) == (bra is not ket)


@pytest.mark.parametrize("omega", [0, 1, 2])
@pytest.mark.parametrize("gamma", [0, 3, 2.25j, -3 - 4.5j])
def test_free_parameters_with_gamma_on_a_period(gamma, omega, no_circle):
    model = refimpl.Model("1/3", "0.75j", "0.375+0.21875j", sites=4)
    ket = {"parameters": [-0.25 + 0.5j + gamma, -0.75 - 0.5j], "omega": omega}  # the bra's roots add up to −1
    assert_like_the_lattice(refimpl.scalar_product, model, {"ground": 0}, ket)


def test_zeros_of_a_long_chain_are_exact(no_circle):
    model = refimpl.Model("1/5", "0.5j", "0.37+0.21j", sites=128)
    for bra, ket in ((0, 7), (1, 1), (1, 2)):
        value = refimpl.form_factor(model, {"ground": bra}, {"ground": ket}, "sigma_z", 3)
        assert value.zero and value.acb() == acb(0)


@pytest.mark.parametrize("eta", ["1/5", "1/4"])
def test_dual_states_of_an_inhomogeneous_chain(eta, no_circle):
    plain = refimpl.Model(eta, "0.5j", "0.37+0.21j", sites=6)
    model = refimpl.Model(eta, "0.5j", "0.37+0.21j", xi=[0.01, -0.02j, 0.03j, -0.02, 0.01j, 0])
    states = [refimpl.ground_state(plain, k).to_json() for k in range(2 * model.periods.L - 2)]
    pairs = [(a, b) for k, a in enumerate(states) for b in states[k : k + 3]]
    values = [assert_like_the_lattice(refimpl.form_factor, model, a, b, "sigma_z", 2) for a, b in pairs]
    zeros = [value for value in values if value.zero]
    assert len(zeros) >= 4 and all(value.acb() == 0 for value in zeros)
