import mpmath
import pytest
from support import KAPPA, assert_agree, assert_methods_agree, assert_near, random_eigenstate, random_model

import refimpl

MODEL = random_model("2/5", 6)


@pytest.fixture(scope="module")
def states():
    return [random_eigenstate(MODEL, 3, label, KAPPA) for label in (1, 2)]


def test_log_norm(states, high_precision):
    value = assert_methods_agree(refimpl.log_norm, ("gaudin", "jacobian", "lattice"), MODEL, states[0])
    assert_agree(value.acb().exp(), abs(refimpl.norm(MODEL, states[0], digits=55).acb()), 48)


@pytest.mark.parametrize("operator", ["sigma_z", "E++", "E--"])
def test_expectations_and_weights(states, operator, high_precision):
    a, b = states
    mean = assert_methods_agree(
        refimpl.expectation, ("derivative", "lattice", "circle"), MODEL, a, operator, [2, 6]
    )
    diagonal = assert_methods_agree(
        refimpl.transition_weight, ("determinant", "lattice"), MODEL, a, a, operator, 6
    )
    assert_agree(diagonal, mean[1].acb() ** 2, 48)
    weight = assert_methods_agree(
        refimpl.transition_weight, ("determinant", "lattice", "rank_one"), MODEL, a, b, operator, 3
    )
    moved = refimpl.eigenstate(MODEL, [a.roots[0] + complex(MODEL.periods.tau) * 2.5, *a.roots[1:]], 3, KAPPA)
    assert_agree(refimpl.transition_weight(MODEL, moved, b, operator, 3, digits=50), weight)


def test_the_closed_form_needs_proof_that_the_states_are_one():
    model = refimpl.Model("1/4", "0.625j", "0.3+0.2j", sites=4)  # ground states 0 and 1 differ only in ω
    rough = refimpl.ground_state(model, 0).to_json() | {"roots": ["-0.5-0.27j", "-0.5+0.27j"]}
    for ket in ({"ground": 1}, rough):
        assert_methods_agree(
            refimpl.form_factor, ("determinant", "lattice", "circle"), model, {"ground": 0}, ket, "E++", 2
        )


def test_translation_gives_the_share_of_down_spins():
    model = random_model("1/3", 5, homogeneous=True)
    state = random_eigenstate(model, 1, 1, KAPPA)
    value = assert_methods_agree(
        refimpl.expectation, ("translation", "derivative", "lattice"), model, state, "sigma_z", 4
    )
    assert_agree(value, "3/5")


@pytest.mark.parametrize("order", [1, 2, 9])
def test_derivatives_of_the_eigenvalue_at_its_own_root(order):
    model = refimpl.Model("2/5", "0.5j", "0.3+0.2j", sites=6)
    methods = ("formula", "lattice", "interpolation")
    assert_methods_agree(refimpl.eigenvalue, methods, model, {"ground": 0}, "-1/2", order, digits=30)


def test_a_derivative_against_differences(states):
    with mpmath.workdps(120):
        step = mpmath.mpf(2) ** -100
        low, middle, high = (
            refimpl.eigenvalue(MODEL, states[0], 0.25 + k * step, digits=120).mpc() for k in (-1, 0, 1)
        )
        expected = (high - low) / (2 * step), (high - 2 * middle + low) / step**2
    for order, value in enumerate(expected, 1):
        assert_near(refimpl.eigenvalue(MODEL, states[0], 0.25, order, digits=50), value, 50)
