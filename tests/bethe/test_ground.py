from fractions import Fraction
from math import gcd

import numpy as np
import pytest
from support import assert_agree, assert_methods_agree

import refimpl
from refimpl.bethe.ground import counting_of, quantum_numbers
from refimpl.bethe.real_states import has_quantum_numbers


@pytest.mark.parametrize(
    ("r", "L", "sites"), [(1, 3, 6), (2, 5, 4), (1, 4, 6), (3, 5, 4), (1, 2, 4), (1, 7, 4)]
)
def test_ground_states_have_the_largest_eigenvalues(r, L, sites):
    model, count = refimpl.Model(f"{r}/{L}", "0.7j", "0.3+0.2j", sites=sites), 2 * (L - r)
    dense = np.array([[complex(x) for x in row] for row in refimpl.transfer_matrix(model, "-1/2", digits=16)])
    largest = sorted(np.linalg.eigvals(dense), key=abs)[-count:]
    ours = [complex(refimpl.eigenvalue(model, {"ground": i}, "-1/2")) for i in range(count)]
    scale = abs(largest[-1])
    assert np.allclose(np.poly(np.array(largest) / scale), np.poly(np.array(ours) / scale), atol=1e-8)


@pytest.mark.parametrize("tau", ["0.05j", "0.3j", "5j", "60j"])
@pytest.mark.parametrize("eta", ["1/20", "1/3", "1/2", "4/7", "19/20"])
def test_the_whole_range_of_parameters(eta, tau):
    model = refimpl.Model(eta, tau, sites=14)
    last = 2 * (model.periods.L - model.periods.r) - 1
    for index in {0, last // 2, last}:
        roots = assert_methods_agree(
            refimpl.bethe_roots, ("krawczyk", "interval_newton"), model, {"ground": index}, digits=30
        )
        assert all(root.acb().real.contains(-0.5) for root in roots)


def test_the_middle_root_is_minus_one_half():
    model = refimpl.Model("1/5", "0.5j", sites=6)
    assert_agree(refimpl.bethe_roots(model, {"ground": 0}, digits=50)[1], "-1/2")


def test_numbering():
    model = refimpl.Model("1/4", "1j", sites=4)
    halves = [(0, 1), (0, 3), (-1, 0), (-1, 2), (1, 0), (1, 2)]
    assert [quantum_numbers(model, i) for i in range(6)] == [(Fraction(j, 2), k) for j, k in halves]


def test_the_branch_check_tells_states_with_one_omega_apart():
    model = refimpl.Model("1/4", "1j", sites=4)
    state = refimpl.ground_state(model, 2)
    assert has_quantum_numbers(state, counting_of(model, Fraction(-1, 2)))
    assert not has_quantum_numbers(state, counting_of(model, Fraction(1, 2)))


@pytest.mark.parametrize(
    ("change", "index"),
    [
        ({}, 4),
        ({}, -1),
        ({"tau": "0.1+1j"}, 0),
        ({"eta": "4/3"}, 0),
        ({"sites": 5}, 0),
        ({"xi": [0, 1, 2, 3]}, 0),
    ],
)
def test_where_ground_states_are_not_defined(change, index):
    with pytest.raises(refimpl.InvalidInput, match="ground"):
        refimpl.ground_state({"eta": "1/3", "tau": "1j", "sites": 4} | change, index)


def test_the_outermost_state_at_a_very_large_tau():
    model = refimpl.Model("1/3", "600j", sites=4)
    assert_agree(refimpl.bethe_roots(model, {"ground": 3})[-1], "-1/2+900j", 30)


@pytest.mark.parametrize("tau", ["1e400j", "1e-400j"])
def test_a_tau_beyond_doubles_is_a_named_error(tau):
    with pytest.raises(refimpl.NotCertified):
        refimpl.ground_state(refimpl.Model("1/3", tau, sites=4))


def test_the_numbering_is_the_sorted_list_of_pairs():
    for r, L, n in ((a, b, n) for b in range(2, 15) for a in range(1, b) if gcd(a, b) == 1 for n in (1, 2)):
        pairs = [
            (x, k) for k in range(L) for x in range(r - L + 1, L - r + 1) if (x + r * n + 2 * k) % L == 0
        ]
        expected = [(Fraction(x, L), k) for x, k in sorted(pairs, key=lambda pair: (abs(pair[0]), *pair))]
        model = refimpl.Model(f"{r}/{L}", "1j", sites=2 * n)
        assert [quantum_numbers(model, i) for i in range(2 * (L - r))] == expected
