"""The identities of docs/proofs/zeros.md, symmetries.md and expectation.md, as they are written there."""

from functools import cache
from itertools import combinations, permutations

import pytest
from flint import acb, acb_mat, arb
from support import assert_agree

import refimpl
from refimpl.balls.exact import to_number
from refimpl.balls.linear import product, total
from refimpl.elliptic.bracket import bracket_for
from refimpl.formulas.eigenvalue import eigenvalue
from refimpl.formulas.exact_phases import is_period_cancelling
from refimpl.formulas.on_a_period import Period
from refimpl.lattice import observables
from refimpl.model.state import FreeState, Omega

pytestmark = pytest.mark.usefixtures("high_precision")

DIGITS = 30
GENERIC = (0.1, 0.2j, -0.15, 0.05j, 0.07 + 0.03j)
SOME_POINT = acb(0.3125, 0.1875)


@cache
def spectrum(eta, xi, n, kappa=1):
    if isinstance(eta, tuple):
        eta = dict(zip(("r1", "r2", "L"), eta))
    return refimpl.spectrum(refimpl.Model(eta, "0.75j", "0.375+0.21875j", xi=xi), 0.3, kappa, n=n).states


PLAIN = ("1/3", GENERIC[:4], 2)
MODIFIED = ((1, 1, 3), GENERIC[:4], 2)
TWISTED_AND_ODD = ("1/3", GENERIC, 1, 0.5 + 0.25j)


def assert_zero(value):
    assert value.contains(0) and abs(value) < 10.0**-DIGITS


class Pair:
    """The symbols of zeros.md, for a bra and a ket."""

    def __init__(self, bra, ket):
        self.bra = bra
        self.ket = ket
        self.model = bra.model
        self.bracket = bracket_for(bra.model.periods)
        self.zeta = self.bracket.log_derivative
        self.u = bra.balls()
        self.v = ket.balls()
        self.gamma = total(self.v) - total(self.u)
        self.period = Period.at(self.bracket, self.gamma)
        self.log_omega_u = bra.exact_omega.ball().log()
        self.log_omega_v = ket.exact_omega.ball().log()
        self.are_alike = False
        if self.period and (self.period.e(1) * ket.exact_omega.ball()).overlaps(bra.exact_omega.ball()):
            self.are_alike = True
            self.log_omega_v = self.log_omega_u + 2j * acb.pi() * self.period.frequency

    def new_roots(self):
        return sum(not product(self.bracket(v - u) for u in self.u).contains(0) for v in self.v)

    def d(self, z):
        return self.model.d(self.bracket, z)

    def Q_u(self, z):
        return (-z * self.log_omega_u).exp() * product(self.bracket(u - z) for u in self.u)

    def Q_v(self, z):
        return (-z * self.log_omega_v).exp() * product(self.bracket(v - z) for v in self.v)

    def Q_v_slope(self, j):
        others = product(self.bracket(v - self.v[j]) for k, v in enumerate(self.v) if k != j)
        return -self.bracket.slope * (-self.v[j] * self.log_omega_v).exp() * others

    def psi(self, beta, z):
        return self.bracket(z + beta) / (self.bracket(z) * self.bracket(beta))

    def weight(self, z):
        """εκ·d(z)"""
        return self.bra.sign * self.bra.kappa.ball() * self.d(z)

    def baxter(self, H, z):
        Lambda = (self.Q_u(z - 1) + self.weight(z) * self.Q_u(z + 1)) / self.Q_u(z)
        return H(z - 1) + self.weight(z) * H(z + 1) - Lambda * H(z)

    def H(self, i):
        def function(z):
            U = product(self.bracket(u - z) for u in self.u)
            return (-z * self.log_omega_v).exp() * U * self.psi(self.gamma, self.u[i] - z)

        return function

    def X(self, i):
        return lambda z: self.Q_u(z) * self.zeta(z - self.u[i])

    def S(self, functions):
        return acb_mat([[self.baxter(H, v) for v in self.v] for H in functions]).det()

    def E(self, functions, xi):
        rows = [[self.baxter(H, z) for z in (*self.v, xi)] for H in functions]
        return acb_mat([*rows, [*(-self.weight(v) * self.Q_v(v + 1) for v in self.v), 0]]).det()

    def C_times_m(self):
        bracket = self.bracket
        heights = [self.model.height(h).ball() for h in range(self.model.cycle())]
        m = total(
            self.ket.exact_omega.power(s)
            / self.bra.exact_omega.power(s)
            * bracket(self.gamma + s)
            / bracket(s)
            for s in heights
        )
        above = (total(self.v) * self.log_omega_v).exp() * product(map(self.d, self.u))
        below = product(
            bracket(self.u[j] - self.u[k]) * bracket(self.v[k] - self.v[j])
            for j, k in combinations(range(self.bra.n), 2)
        )
        return (-self.bra.sign / self.bra.exact_omega.ball()) ** self.bra.n * above / below * m / len(heights)


def pairs_of(*chain):
    return (Pair(bra, ket) for bra, ket in permutations(spectrum(*chain), 2))


def free_ket(bra, parameters, label):
    return FreeState(Omega.labelled(bra.model, bra.n, label), tuple(map(to_number, parameters)))


@pytest.mark.parametrize("chain", [PLAIN, MODIFIED, TWISTED_AND_ODD])
def test_the_determinants_are_those_of_baxters_operator(chain):
    """Section B, and step 1 of section C."""
    pairs = [pair for pair in pairs_of(*chain) if not pair.period and pair.new_roots() == pair.bra.n]
    assert pairs
    for pair in pairs[::25]:
        xi = pair.model.xi[0].ball()
        basis = [pair.H(i) for i in range(pair.bra.n)]
        element = -pair.C_times_m() * pair.E(basis, xi) / pair.Q_v(xi - 1)
        assert_agree([element], observables.form_factors(pair.bra, pair.ket, "E--", [1]), DIGITS, scale=1)

        free = Pair(pair.bra, free_ket(pair.bra, [0.25j, 0.4][: pair.bra.n], 1))
        overlap = free.C_times_m() * free.S([free.H(i) for i in range(free.bra.n)])
        assert_agree(overlap, observables.scalar_product(free.bra, free.ket), DIGITS)


@pytest.mark.parametrize("chain", [PLAIN, MODIFIED])
def test_the_limiting_basis(chain):
    """Step 4 of section C, for a free ket whose γ is within 2^-200 of the period 3τ."""
    bra = spectrum(*chain)[0]
    period = bra.model.periods.reduced().tau * 3
    first = to_number(0.25j)
    second = to_number(total(bra.balls()).mid()) - first + period
    ket = free_ket(bra, [first, second], bra.omega.label + 1)
    pair = Pair(bra, ket)
    assert pair.are_alike
    factor = pair.period.e(total(pair.u)) / pair.bracket.slope**2
    limit = pair.C_times_m() * factor * pair.S([pair.X(0), pair.X(1)])
    assert abs(limit / observables.scalar_product(bra, ket) - 1) < 10.0**-DIGITS


@pytest.mark.parametrize("chain", [PLAIN, MODIFIED])
def test_the_null_vector_of_states_that_are_alike(chain):
    """Rules 1 and 4."""
    pairs = [pair for pair in pairs_of(*chain) if pair.are_alike and pair.new_roots() == 2]
    assert pairs
    for pair in pairs:
        c = [pair.Q_u(v) / (pair.Q_v_slope(j) * pair.Q_v(v - 1)) for j, v in enumerate(pair.v)]
        for i in range(2):
            terms = [c_j * pair.baxter(pair.X(i), v) for c_j, v in zip(c, pair.v)]
            assert_agree(terms[0], -terms[1], DIGITS)
        assert_agree(c[0] * pair.Q_v(pair.v[0] - 1), -c[1] * pair.Q_v(pair.v[1] - 1), DIGITS)


@pytest.mark.parametrize(
    ("xi", "kappa"), [(GENERIC[:4], 0.5), ((0.1, -0.1, 0.2j, -0.2j), 0.5)], ids=["generic", "reflected"]
)
def test_free_fermions_that_share_all_roots(xi, kappa):
    """Rule 5(b): step 4, and that the element vanishes just if the sum of step 6 does."""
    pairs = [pair for pair in pairs_of("1/2", xi, 2, kappa) if not pair.new_roots()]
    vanishing = 0
    for pair in pairs:
        slopes = [pair.model.log_d_derivative(pair.bracket, u) for u in pair.u]
        own = Pair(pair.bra, pair.bra)
        for j, u in enumerate(pair.u):
            at_root = -slopes[j] * own.Q_v(u - 1) / own.Q_v_slope(j)
            assert abs(at_root / eigenvalue(pair.bra, to_number(u.mid())) - 1) < 10.0**-DIGITS
        (element,) = observables.form_factors(pair.bra, pair.ket, "E--", [1])
        assert element.contains(0) == total(1 / slope for slope in slopes).contains(0)
        vanishing += element.contains(0)
    assert vanishing < len(pairs)
    assert bool(vanishing) == (xi != GENERIC[:4])


def delta_and_residues(own):
    """δ and the R_j of symmetries.md."""
    bracket = own.bracket
    xi = [x.ball() for x in own.model.xi]
    residues = []
    for j, u in enumerate(own.u):
        slope = -bracket.slope * product(bracket(other - u) for k, other in enumerate(own.u) if k != j)
        shifted = product(bracket(other - u + 1) for other in own.u)
        residues.append(product(bracket(u - x) for x in xi) / (slope * shifted))
    return 2 * total(own.u) + len(own.u) - total(xi), residues


@pytest.mark.parametrize("eta", ["1/3", (1, 1, 3)])
def test_the_second_solution(eta):
    """Steps 3 and 6 of section 1 of symmetries.md."""
    state = spectrum(eta, GENERIC[:4], 2, 0.5)[0]
    own = Pair(state, state)
    delta, residues = delta_and_residues(own)

    def second_solution(z):
        Psi = total(R * own.psi(delta, z - u) for R, u in zip(residues, own.u))
        return (-z * state.equations.twist().log()).exp() * Psi * own.Q_u(z)

    assert not second_solution(SOME_POINT).contains(0)
    assert_zero(own.baxter(second_solution, SOME_POINT) / second_solution(SOME_POINT))


@pytest.mark.parametrize("chain", [PLAIN, MODIFIED])
def test_gaudins_matrix_on_the_residues_of_a_self_dual_state(chain):
    """Section 4 of expectation.md."""
    self_dual = 0
    for state in spectrum(*chain):
        own = Pair(state, state)
        delta, residues = delta_and_residues(own)
        period = Period.at(own.bracket, delta)
        if not (period and period.e(1).overlaps(state.equations.twist())):
            continue
        self_dual += 1
        residues = [period.e(-u) * R for R, u in zip(residues, own.u)]
        xi = state.model.xi[0].ball()
        constant = -total(R * (own.zeta(xi - u) - own.zeta(xi - u - 1)) for R, u in zip(residues, own.u))
        for row in state.equations.jacobian(own.u):  # on shell, that is −Φ
            assert_agree(total(entry * R for entry, R in zip(row, residues)), 2 * constant, DIGITS)
    assert self_dual


@pytest.mark.parametrize("chain", [PLAIN, MODIFIED])
def test_moving_a_root_by_a_period_only_scales_the_ket(chain):
    """Claim A2."""
    bra = spectrum(*chain)[0]
    period = bra.model.periods.reduced().tau * 3
    ket = free_ket(bra, [0.25j, 0.4], 0)
    moved = free_ket(bra, [0.25j, to_number(0.4) + period], 1)
    ratios = [
        after / before
        for h in range(3)
        for before, after in zip(*(observables.components(state, h, False) for state in (ket, moved)))
    ]
    assert_agree(ratios, [ratios[0]] * len(ratios), DIGITS)


def test_a_ball_that_may_hold_a_fraction_of_a_period_is_not_taken_for_the_period():
    """The premise allows any period plus a 4N-th of another: here 3 + 3/16."""
    model = refimpl.Model("1/3", "0.75j", sites=4)
    assert is_period_cancelling(model, acb(arb(3, 1e-20)), acb(1))
    assert not is_period_cancelling(model, acb(arb(3, 0.1875)), acb(1))
