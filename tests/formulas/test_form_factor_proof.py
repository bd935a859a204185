"""The formulas of docs/proofs/form_factors.md, as they are written there."""

from functools import cache, reduce
from itertools import combinations, permutations
from types import SimpleNamespace

import numpy as np
import pytest
from flint import acb, acb_mat
from support import assert_agree, assert_near

import refimpl
from refimpl.balls.exact import to_number
from refimpl.balls.linear import product, total
from refimpl.elliptic.bracket import bracket_for
from refimpl.elliptic.periods import Periods
from refimpl.formulas.norm import gaudin
from refimpl.lattice import observables
from refimpl.model.spin_chain import read_level
from refimpl.model.state import FreeState, Omega
from refimpl.spins.form_factor import with_roots
from refimpl.spins.named_level import NamedLevel

pytestmark = pytest.mark.usefixtures("high_precision")

DIGITS = 30
BETA = acb(0.3125, 0.1875)


def det(rows):
    return acb_mat(rows).det()


class Page:
    """Its symbols, for a bra and a ket."""

    def __init__(self, bra, ket):
        self.bra, self.ket, self.chain = bra, ket, bra.chain
        self.bracket = bracket_for(bra.chain.regime)
        self.slope = self.bracket.slope
        self.u, self.v, self.n = bra.balls(), ket.balls(), bra.n
        self.sign, self.kappa = bra.sign, bra.kappa.ball()
        self.x = ket.exact_omega.ball() / bra.exact_omega.ball()
        self.t_u, self.t_v = (self.kappa / state.exact_omega.ball() ** 2 for state in (bra, ket))
        self.gamma = total(self.v) - total(self.u)
        pairs = list(combinations(range(self.n), 2))
        of_u, of_v = (product(self.bracket(z[j] - z[k]) for j, k in pairs) for z in (self.u, self.v))
        self.F = product(map(self.d, self.u)) / (of_u * of_v * (-1) ** len(pairs))
        self.Pi = of_v / of_u
        shifted = product(self.V(v - 1) for v in self.v)
        self.norm_factor = shifted / ((-self.t_v * self.slope) ** self.n * of_v**2 * (-1) ** len(pairs))
        is_ring = not isinstance(self.chain, refimpl.Model)
        self.heights = [] if is_ring else [self.chain.height(h).ball() for h in range(self.chain.cycle())]
        terms = [self.phase(s) * self.bracket(self.gamma + s) / self.bracket(s) for s in self.heights]
        self.m = acb(1) if is_ring else total(terms) / len(terms)

    def phase(self, s):
        return self.ket.exact_omega.power(s) / self.bra.exact_omega.power(s)

    def d(self, z):
        return self.chain.d(self.bracket, z)

    def U(self, z):
        return product(self.bracket(u - z) for u in self.u)

    def V(self, z):
        return product(self.bracket(v - z) for v in self.v)

    def S(self, z):
        return self.U(z) / self.V(z)

    def psi(self, beta, z):
        return self.bracket(z + beta) / (self.bracket(z) * self.bracket(beta))

    def K(self, z):
        return self.bracket.log_derivative(z - 1) - self.bracket.log_derivative(z + 1)

    def omega(self, gamma, mu, v):
        def entry(u, point):
            k_plus, k_minus = (
                self.psi(gamma, u - point) - mu**c * self.psi(gamma, u - point + c) for c in (1, -1)
            )
            return self.sign * k_plus * self.U(point - 1) + self.t_u * self.d(point) * k_minus * self.U(
                point + 1
            )

        return [[entry(u, point) for point in v] for u in self.u]

    def rho(self, xi):
        return self.S(xi - 1) / (self.x * self.S(xi))

    def g(self, j):
        v = self.v[j]
        others = product(self.bracket(other - v) for k, other in enumerate(self.v) if k != j)
        return self.slope * others / self.U(v) * (self.x * self.S(v + 1) - self.S(v - 1) / self.x)

    def reduced(self, kernel):
        return [
            [(self.g(j) if j == k else 0) + kernel(v - w) for j, v in enumerate(self.v)]
            for k, w in enumerate(self.v)
        ]

    def with_marker(self, marker):
        return self.reduced(
            lambda z: self.slope * (self.psi(BETA, z + 1) / marker - marker * self.psi(BETA, z - 1))
        )

    def weights_and_markers(self, s):
        """w_ℓ(s) at γ = γ_0 − β, and q^-ℓ."""
        periods = self.chain.periods
        L = periods.L
        eta, tau = periods.balls()
        long = bracket_for(Periods.plain(periods.eta, periods.tau * L))
        for ell in range(L):
            z = self.gamma - BETA + ell * tau / eta
            weight = (2 * eta * ell * s).exp_pi_i() * long(L * s + z) * long.slope / (long(L * s) * long(z))
            yield weight, (-2 * eta * ell).exp_pi_i()

    def p1(self):
        return self.m * self.F * det(self.omega(self.gamma, self.x, self.v))

    def p2(self, s):
        gamma = self.gamma - BETA
        terms = (w * det(self.omega(gamma, marker, self.v)) for w, marker in self.weights_and_markers(s))
        factor = self.bracket(gamma) * self.bracket(s) / (self.slope * self.bracket(s + gamma - self.gamma))
        return self.phase(s) / len(self.heights) * factor * self.F * total(terms)

    def p3(self, xi):
        terms = (
            self.d(v)
            * self.V(v + 1)
            * det(self.omega(self.gamma, self.x, [*self.v[:j], xi, *self.v[j + 1 :]]))
            for j, v in enumerate(self.v)
        )
        return (
            -self.sign
            * self.kappa
            * self.m
            / (self.ket.exact_omega.ball() * self.V(xi))
            * self.F
            * total(terms)
        )

    def p4_at_site_2(self):
        first, second = (xi.ball() for xi in self.chain.xi[:2])
        return (
            self.rho(first)
            * self.p3(second)
            * self.V(second)
            / (self.ket.exact_omega.ball() * self.V(second - 1))
        )

    def claim_a_at_site_2(self):
        first, second = (xi.ball() for xi in self.chain.xi[:2])
        rows = self.reduced(lambda z: -self.K(z))
        bordered = det([*([*row, 1] for row in rows), [1] * self.n + [0]])
        factor = self.norm_factor * self.x**-self.n * self.slope * self.m / self.bracket(self.gamma)
        return factor * (self.rho(second) - 1) * self.rho(first) * bordered

    def claim_b(self, s):
        terms = (w * det(self.with_marker(marker / self.x)) for w, marker in self.weights_and_markers(s))
        factor = self.bracket(s) / self.bracket(s - BETA) * -self.bracket(BETA) / self.slope
        return self.norm_factor * self.x**-self.n * self.phase(s) / len(self.heights) * factor * total(terms)

    def determinant_of_x(self, functions):
        others = [
            product(self.bracket(w - u) for k, w in enumerate(self.u) if k != i) for i, u in enumerate(self.u)
        ]
        R = [-self.V(u) / (self.slope * rest) for u, rest in zip(self.u, others)]
        return det([[Z(u) * residue for u, residue in zip(self.u, R)] for Z in functions])

    def rows_for_a(self):
        zeta = self.bracket.log_derivative
        return [*(lambda z, v=v: zeta(z - v) - zeta(z - self.v[-1]) for v in self.v[:-1]), lambda _: 1]


@cache
def twisted_states(sites, n):
    xi = (0.1, 0.2j, -0.15, 0.05j, 0.07 + 0.03j)[:sites]
    return refimpl.spectrum(
        refimpl.Model("1/3", "0.75j", "0.375+0.21875j", xi=xi), 0.3, 0.5 + 0.25j, n=n
    ).states


@pytest.mark.parametrize(("sites", "n"), [(4, 2), (5, 1)])
def test_the_cyclic_model_against_the_lattice(sites, n):
    states = twisted_states(sites, n)
    free = FreeState(Omega.labelled(states[0].model, n, 1), tuple(map(to_number, [0.25j, 0.4][:n])))
    off_shell = Page(states[0], free)
    assert_agree(off_shell.p1(), observables.scalar_product(states[0], free), DIGITS)
    assert_agree(
        list(map(off_shell.p2, off_shell.heights)), observables.height_projections(states[0], free), DIGITS
    )
    for bra, ket in permutations(states[::7], 2):
        page = Page(bra, ket)
        true = observables.form_factors(bra, ket, "E--", [2])
        assert_agree([page.p4_at_site_2(), page.claim_a_at_site_2()], true * 2, DIGITS, scale=1)
        assert_agree(
            list(map(page.claim_b, page.heights)), observables.height_projections(bra, ket), DIGITS, scale=1
        )


def test_the_determinants_of_steps_3_and_4():
    states = twisted_states(4, 2)
    page = Page(states[0], states[7])
    bracket, n = page.bracket, page.n
    rows_for_b = [lambda z, v=v: page.psi(BETA, z - v) for v in page.v]
    of_step_3 = -bracket(page.gamma - BETA) * page.Pi / (bracket(BETA) * page.slope**n)
    assert_agree(page.determinant_of_x(rows_for_b), of_step_3, DIGITS)
    assert_agree(
        page.determinant_of_x(page.rows_for_a()), -bracket(page.gamma) * page.Pi / page.slope, DIGITS
    )
    around = page.sign**n * page.F * product(page.V(v - 1) for v in page.v) / page.Pi
    assert_agree(around, page.x ** (-2 * n) * (-page.slope) ** n * page.norm_factor, DIGITS)


def test_the_diagonal_is_real_between_real_roots():
    model = refimpl.Model("2/5", "0.75j", "0.375+0.21875j", sites=4)
    page = Page(refimpl.ground_state(model, 0), refimpl.ground_state(model, 3))
    assert not page.x.imag.contains(0)
    assert_agree([page.g(j) for j in range(2)], [acb(page.g(j).real) for j in range(2)], DIGITS)


def six_vertex_monodromy(bracket, sites, z):
    """In doubles. Entry [a, b] is an operator on the spins."""
    b, c = (complex(bracket(numerator) / bracket(z + 1)) for numerator in (z, 1))
    R = np.array([[1, 0, 0, 0], [0, b, c, 0], [0, c, b, 0], [0, 0, 0, 1]]).reshape(2, 2, 2, 2)
    T = np.eye(2).reshape(2, 2, 1, 1)
    for site in range(1, sites + 1):
        T = np.einsum("aibj,bckl->ackilj", R, T).reshape(2, 2, 2**site, 2**site)
    return T


@pytest.mark.parametrize(("jx", "jz", "sites"), [(1, 0.3, 6), (1, 1, 6), (1, 2, 6), (-1, 0.3, 7)])
def test_the_ring_against_the_states_of_the_six_vertex_model(jx, jz, sites):
    chain = refimpl.SpinChain(jx, jx, jz, sites)
    levels = [
        read_level(chain, {"quantum_numbers": numbers}, "state") for numbers in ([-0.5, 0.5], [-0.5, 1.5])
    ]
    bra, ket = (with_roots(NamedLevel(chain, level).member().solution).state for level in levels)
    page = Page(bra, ket)
    up = np.eye(2**sites)[0]

    def vector(entry, roots):
        operators = [six_vertex_monodromy(page.bracket, sites, root)[entry] for root in roots]
        return reduce(np.matmul, operators)

    row, column = up @ vector((1, 0), page.u), vector((0, 1), page.v) @ up
    down_at_site_2 = np.kron(np.kron([1, 1], [0, 1]), np.ones(2 ** (sites - 2)))
    assert_near(page.p4_at_site_2(), complex(row @ (down_at_site_2 * column)), 10)
    assert_agree(page.claim_a_at_site_2(), page.p4_at_site_2(), DIGITS)
    assert_agree(page.determinant_of_x(page.rows_for_a()), -page.bracket(page.gamma) * page.Pi, DIGITS)
    assert_near(gaudin(ket), complex(up @ vector((1, 0), page.v) @ column), 10)

    free = [acb(0.25, 0.125), acb(0.5, -0.25)]
    off_shell = Page(bra, SimpleNamespace(exact_omega=ket.exact_omega, balls=lambda: free))
    assert_near(off_shell.p1(), complex(row @ vector((0, 1), free) @ up), 10)
    D = six_vertex_monodromy(page.bracket, sites, acb(0))[1, 1]
    assert_near(off_shell.p3(acb(0)), complex(off_shell.kappa) * (row @ D @ vector((0, 1), free) @ up), 10)
