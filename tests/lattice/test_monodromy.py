from itertools import combinations

import by_mpmath
import mpmath
import pytest
from flint import acb
from support import (
    KAPPA,
    assert_agree,
    assert_methods_agree,
    assert_near,
    assert_same_vector,
    points,
    random_eigenstate,
    random_model,
    random_wave,
)

import refimpl
from refimpl.elliptic.bracket import bracket_for
from refimpl.lattice import vectors
from refimpl.lattice.monodromy import apply_monodromy, apply_operator, apply_transfer
from refimpl.lattice.weights import add_to, apply_r, configurations

SECTORS = [
    ("2/5", 4, 2),
    ("1/3", 5, 1),
    pytest.param("1/3", 5, 4, marks=pytest.mark.slow),
    ("3/4", 6, 1),
    ({"r1": 1, "r2": 1, "L": 3}, 5, 1),
]


@pytest.mark.parametrize(
    ("entry", "out_spin", "in_spin"), [("A", 1, 1), ("B", 1, -1), ("C", -1, 1), ("D", -1, -1)]
)
def test_entries_against_mpmath(entry, out_spin, in_spin):
    xi, (u, s) = points(1, 3), points(2, 2)
    model = refimpl.Model("1/4", 1j, xi=xi)
    rows = assert_methods_agree(refimpl.monodromy, ("lattice", "faces"), model, entry, u, s, 1)

    def spins(n):
        return [[-1 if j in down else 1 for j in range(3)] for down in combinations(range(3), n)]

    def bracket(x):
        return by_mpmath.theta1(mpmath.mpc(x) / 4, mpmath.mpc(1j))

    with mpmath.workdps(60):
        for outgoing, row in zip(spins(1 + (out_spin - in_spin) // 2), rows, strict=True):
            for incoming, value in zip(spins(1), row, strict=True):
                arguments = bracket, xi, u, s, outgoing, incoming, out_spin, in_spin
                assert_near(value, by_mpmath.monodromy_element(*arguments), 50)


@pytest.mark.parametrize("eta", ["2/5", "0.3+0.1j"])
def test_rtt(eta, high_precision):
    model, (u1, u2, s) = random_model(eta, 3), map(acb, points(1, 3))
    bracket, first, second = bracket_for(model.periods), 3, 4
    vector = dict(enumerate(map(acb, points(2, 32))))
    left = apply_monodromy(model, apply_monodromy(model, vector, second, u2, s, 1 << first), first, u1, s)
    left = apply_r(bracket, left, (first, second), u1 - u2, s, 0b111)
    right = apply_r(bracket, vector, (first, second), u1 - u2, s)
    right = apply_monodromy(model, apply_monodromy(model, right, first, u1, s, 1 << second), second, u2, s)
    assert_same_vector(left, right)


@pytest.mark.parametrize(("eta", "sites", "n"), SECTORS, ids=str)
def test_twisted_transfer_matrices_commute(eta, sites, n, high_precision):
    model, (u, v, kappa) = random_model(eta, sites), map(acb, points(1, 3))
    wave = random_wave(model, n)
    left = apply_transfer(model, u, apply_transfer(model, v, wave, kappa), kappa)
    right = apply_transfer(model, v, apply_transfer(model, u, wave, kappa), kappa)
    for a, b in zip(left, right):
        assert_same_vector(a, b)


@pytest.mark.parametrize(("eta", "sites", "n"), SECTORS, ids=str)
def test_bethe_vectors_are_left_and_right_eigenvectors(eta, sites, n, high_precision):
    model, u = random_model(eta, sites), 0.25 + 0.125j
    state = random_eigenstate(model, n, 1, KAPPA)
    tau, kappa = refimpl.eigenvalue(model, state, u, digits=70).acb(), state.kappa.ball()
    for image, vector in zip(apply_transfer(model, acb(u), vectors.ket(state), kappa), vectors.ket(state)):
        assert_same_vector(image, add_to({}, vector, tau))
    wave, bra = random_wave(model, n), vectors.bra(state)
    assert_agree(
        vectors.pairing(bra, apply_transfer(model, acb(u), wave, kappa)), tau * vectors.pairing(bra, wave)
    )


def test_the_dense_transfer_matrix_is_the_operator(high_precision):
    model, u = random_model("1/2", 4), 0.25 + 0.125j
    rows = assert_methods_agree(refimpl.transfer_matrix, ("lattice", "faces"), model, u, 2, digits=60)
    wave = random_wave(model, 2)
    flat = [value for vector in wave for value in vector.values()]
    image = [vector[key] for vector in apply_transfer(model, acb(u), wave, 2) for key in configurations(4, 2)]
    assert_agree([sum(entry.acb() * x for entry, x in zip(row, flat)) for row in rows], image)


def test_b_adds_a_down_spin(high_precision):
    model = random_model("1/3", 3)
    raised = apply_operator(model, "B", acb(0.25), random_wave(model, 1))
    assert all(sorted(vector) == sorted(configurations(3, 2)) for vector in raised)


def test_twelve_sites_are_practical():
    model = refimpl.Model("1/3", "0.75j", "0.3+0.2j", sites=12)
    assert_methods_agree(refimpl.norm, ("gaudin", "lattice"), model, {"ground": 0})
