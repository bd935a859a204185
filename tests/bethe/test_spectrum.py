from math import comb

import numpy as np
import pytest
from flint import acb_mat
from support import KAPPA, assert_agree, assert_methods_agree, assert_near, random_model

import refimpl
from refimpl.balls.exact import to_number
from refimpl.balls.linear import product
from refimpl.bethe.spectrum import _invariant
from refimpl.elliptic.bracket import bracket_for
from refimpl.lattice.observables import transfer_matrix
from refimpl.runtime.precision import working_precision

U = "0.3+0.1j"


def assert_traces(model, kappa, n, eigenvalues):
    """The power L is the first odd one whose trace need not vanish: t shifts the height by one."""
    L = model.periods.L
    matrix = acb_mat(transfer_matrix(model, to_number(U), to_number(kappa), n))
    square = matrix * matrix
    for exponent, power in ((1, matrix), (2, square), (L, square * matrix ** (L - 2))):
        assert_agree(power.trace(), sum(value.acb() ** exponent for value in eigenvalues), 24, scale=1)


@pytest.mark.parametrize(("kappa", "homogeneous"), [(KAPPA, False), (1, False), (KAPPA, True)])
@pytest.mark.parametrize(
    ("eta", "sites", "n"),
    [("1/3", 2, 1), ("1/3", 4, 2), ("1/3", 7, 2), ("1/4", 4, 2), ("1/4", 6, 3), ("2/5", 6, 3), ("1/5", 5, 0)],
)
def test_complete_spectra_have_the_traces_of_the_lattice(eta, sites, n, kappa, homogeneous, high_precision):
    model = random_model(eta, sites, homogeneous=homogeneous)
    spectrum = refimpl.spectrum(model, U, kappa)
    assert spectrum.complete and len(spectrum.states) == model.periods.L * comb(sites, n)
    assert_traces(model, kappa, n, spectrum.value)


@pytest.mark.parametrize(
    ("eta", "kappa", "homogeneous"), [("2/5", 1, False), ("1/4", KAPPA, True), ("1/3", KAPPA, False)]
)
@pytest.mark.slow
def test_eight_sites(eta, kappa, homogeneous, high_precision):
    model = random_model(eta, 8, homogeneous=homogeneous)
    spectrum = refimpl.spectrum(model, U, kappa)
    assert spectrum.complete
    assert_traces(model, kappa, 4, spectrum.value)


@pytest.mark.parametrize(
    ("eta", "kappa"), [({"r1": 1, "r2": 2, "L": 3}, KAPPA), ("1/3", "1e-50"), ("1/3", 1000)], ids=str
)
def test_modified_brackets_and_extreme_twists(eta, kappa, high_precision):
    model = random_model(eta, 4)
    spectrum = refimpl.spectrum(model, U, kappa, digits=40)
    assert spectrum.complete
    assert_traces(model, kappa, 2, spectrum.value)


@pytest.mark.slow
def test_the_states_missing_at_kappa_one_are_exact_strings(high_precision):
    """With n ≥ L, two states for each state of n − L roots end on a string v, v + 1, …, v + L − 1."""
    model = random_model("1/3", 6)
    spectrum = refimpl.spectrum(model, U)
    assert (spectrum.complete, spectrum.missing, len(spectrum.value)) == (False, 6, 54)
    shorter = [refimpl.eigenvalue(model, refimpl.eigenstate(model, [], k), U).acb() for k in range(3)]
    matrix = acb_mat(transfer_matrix(model, to_number(U), to_number(1), 3))
    for power in (3, 6):
        total = sum(value.acb() ** power for value in spectrum.value) + 2 * sum(x**power for x in shorter)
        assert_agree((matrix**power).trace(), total, 24)
    nearby = refimpl.spectrum(model, U, "1.0001")
    bracket = bracket_for(model.periods)
    gaps = [
        sorted(float(abs(bracket(a - b + 1))) for a in s.balls() for b in s.balls())[2] for s in nearby.states
    ]
    assert nearby.complete and sum(gap < 1e-3 for gap in gaps) == 6


def test_a_state_moved_by_periods_is_not_counted_twice():
    model = random_model("2/5", 4)
    states = refimpl.spectrum(model, U).states
    roots = np.array([complex(root) for root in states[0].centre])
    moved = refimpl.eigenstate(model, (roots + 2.5 * np.array([complex(model.periods.tau), 1]))[::-1], 2)
    assert [_invariant(moved).overlaps(_invariant(state)) for state in states] == [True] + [False] * 29


def test_the_solutions_near_kappa_zero(high_precision):
    """(E.5) with the phase-free u_j(0), and the Jacobian at the end of that appendix."""
    model, kappa = random_model("2/5", 4), to_number("1e-30")
    bracket, xi = bracket_for(model.periods), [x.ball() for x in model.xi]
    state = refimpl.spectrum(model, U, kappa).states[7]
    v, twist = state.balls(), state.equations.twist()
    near = [next(x for x in xi if abs(x - 1 - root) < 1e-20) for root in v]
    for j, x in enumerate(near):
        common = (
            bracket.one
            / bracket.slope
            * product(bracket(x - y - 1) / bracket(x - y) for y in xi if y is not x)
        )
        common *= bracket.product([y - x - 1 for y in near])
        slope = common / bracket.product([y - x + 1 for y in near])
        assert_near((v[j] - x + 1) / twist, slope, 25)
        assert_near(state.equations.y_jacobian(v)[j][j], common / (twist * slope**2), 25)


@pytest.mark.slow
def test_strings_closer_than_doubles_can_tell():
    model = refimpl.Model("4/5", "0.5j", "0.3+0.2j", sites=8)
    spectrum = refimpl.spectrum(model, U, "1.3-0.4j", digits=5)
    assert spectrum.complete
    with working_precision(256):
        bracket = bracket_for(model.periods)
        state = min(
            spectrum.states,
            key=lambda s: min(float(abs(bracket(a - b + 1))) for a in s.balls() for b in s.balls()),
        )
    roots = [complex(round(z.real, 9), round(z.imag, 9)) for z in map(complex, state.centre)]
    again = refimpl.eigenstate(model, roots, state.omega.label, "1.3-0.4j")
    value = assert_methods_agree(refimpl.norm, ("gaudin", "lattice"), model, again)
    assert_agree(value, refimpl.norm(model, state, digits=50))
