import copy
import json
import pickle
from fractions import Fraction

import pytest
from support import assert_near

import refimpl


@pytest.mark.parametrize("sites", [2, 8])
@pytest.mark.parametrize("eta", ["2/5", "1/10", "3/7"])
def test_a_float_eta_gives_the_same_state_or_names_the_fraction(eta, sites):
    exact, rounded = (refimpl.Model(x, "0.5j", sites=sites) for x in (eta, float(Fraction(eta))))
    for index in range(6):
        state = refimpl.ground_state(exact, index)
        if int(state.omega):
            with pytest.raises(refimpl.NotCertified, match=f"pass the string '{eta}'"):
                refimpl.eigenstate(rounded, state.roots, state.omega)
        else:
            same = refimpl.eigenstate(rounded, state.roots, state.omega)
            assert_near(
                refimpl.eigenvalue(rounded, same, "-0.3"), refimpl.eigenvalue(exact, state, "-0.3"), 13
            )


@pytest.mark.parametrize("eta", ["37/101", "3001/10001", "0.44721"])
def test_another_label_is_refused_at_any_L(eta):
    model = refimpl.Model(eta, "0.5j", sites=8)
    state = refimpl.ground_state(model, 0)
    rough = [complex(-0.5, round(root.imag, 4)) for root in state.roots]
    assert refimpl.eigenstate(model, rough, state.omega).roots == state.roots
    with pytest.raises(refimpl.NotCertified, match="these roots fit"):
        refimpl.eigenstate(model, rough, int(state.omega) + model.periods.L // 25)


def test_ground_states_need_no_sum_over_heights():
    model = refimpl.Model("0.44721", "0.5j", sites=4)
    for index in (0, 3, 2 * 55279 - 1):
        values = [
            refimpl.eigenvalue(model, {"ground": index}, "0.25", method=m)
            for m in ("formula", "interpolation")
        ]
        assert_near(*values, 30)
    with pytest.raises(refimpl.LimitExceeded, match="'2/5'"):
        refimpl.ground_state(refimpl.Model(0.4, "0.5j", sites=4))


def test_a_live_state_can_be_passed_back():
    model = refimpl.Model("0.3+0.1j", "1j", sites=2)
    state = refimpl.eigenstate(model, [-0.5], omega_value=1j, kappa=-1)
    assert refimpl.eigenstate(model, state.roots, state.omega, state.kappa).roots == state.roots == (-0.5,)


def test_a_live_state_has_the_omega_of_its_golden_case():
    for case in refimpl.golden_cases("norm", max_sites=4, tags="twisted"):
        stored, fields = case.inputs.state, case.request["state"]
        live = refimpl.eigenstate(case.request["model"], **fields)
        assert isinstance(live.omega, int) and live.omega == stored.omega and live.kappa == stored.kappa
        assert (2 * live.omega + 1) % 3 == (2 * stored.omega + 1) % 3 and {stored.omega: 1}[live.omega]
        assert json.dumps(live.omega) == repr(live.omega) == f"{live.omega}" == str(stored.omega)
        assert live.omega_value == pytest.approx(stored.omega_value, rel=1e-15)
        assert pickle.loads(pickle.dumps(live.omega)) == copy.deepcopy(live.omega) == stored.omega


def test_an_omega_with_no_label_is_no_number_and_can_be_passed_back():
    model = refimpl.Model("0.3+0.1j", "1j", "0.37", sites=2)
    state = refimpl.bethe_state(model, ["0.25"], omega_value="1/3+2j")
    assert state.omega_value == 1 / 3 + 2j and refimpl.bethe_state(model, ["0.25"], state.omega) == state
    with pytest.raises(TypeError):
        complex(state.omega)
    assert refimpl.bethe_state(model, ["0.25"], omega=1).omega_value is None


def test_a_label_is_not_taken_for_the_value_of_omega():
    state = refimpl.ground_state(refimpl.Model("1/3", "0.75j", "0.25+0.25j", sites=4))
    with pytest.raises(refimpl.InvalidInput, match="label of ω"):
        refimpl.bethe_state(state.model, state.roots, omega_value=state.omega)
    assert refimpl.Eigenstate(state.omega, state.kappa, state.centre, state.depth) == state
