import pytest
from flint import acb
from support import KAPPA, assert_agree, assert_methods_agree, random_eigenstate, random_model

import refimpl
from refimpl.balls.exact import to_number
from refimpl.bethe.equations import Equations
from refimpl.elliptic.bracket import bracket_for
from refimpl.formulas import contour_roots
from refimpl.formulas.master_integrand import Integrand
from refimpl.model.state import Omega
from refimpl.runtime.precision import working_precision

METHODS = ("lattice", "form_factors", "contour_roots", "contour_poles", "residues")


def piece(quantity, model, state, **fields):
    return refimpl.evaluate({"quantity": quantity, "model": model, "state": state, "m": 2, **fields})


@pytest.mark.parametrize(
    ("eta", "sites", "n", "m", "twist"),
    [
        ("2/5", 2, 1, 1, 1),
        ("1/3", 4, 2, 2, 1),
        ("1/4", 4, 2, 3, "0.5+1j"),
        ("1/3", 5, 1, 2, 1),
        ({"r1": 1, "r2": 1, "L": 3}, 5, 1, 5, 1),
    ],
    ids=str,
)
def test_all_methods_overlap(eta, sites, n, m, twist):
    model = random_model(eta, sites)
    state = random_eigenstate(model, n, 1, twist)
    assert_methods_agree(refimpl.generating_function, METHODS, model, state, m, KAPPA, digits=30)


def test_three_roots():
    model = random_model("1/3", 6)
    methods = "lattice", "contour_poles", "form_factors"
    assert_methods_agree(
        refimpl.generating_function, methods, model, random_eigenstate(model, 3, 0), 2, KAPPA, digits=15
    )


@pytest.mark.parametrize("m", [0, 2, 3])
def test_the_homogeneous_chain(m):
    model = refimpl.Model("1/3", "0.75j", "0.2+0.3j", sites=4)
    assert_methods_agree(refimpl.generating_function, METHODS, model, {"ground": 1}, m, KAPPA, digits=30)


@pytest.mark.parametrize("second", ["0.25", "3.25", "0.2500000000000000000000000000000000000001"])
def test_poles_that_coincide_modulo_the_periods_or_nearly(second):
    model = refimpl.Model("1/3", "1j", "0.2+0.3j", xi=["0.25", second])
    state = random_eigenstate(model, 1, 0)
    assert_methods_agree(
        refimpl.generating_function, ("lattice", "contour_poles"), model, state, 2, KAPPA, digits=30
    )


@pytest.mark.parametrize(
    "kappa", [0, 1, -1, 1j, "1.0000000000000000000000000000000000000001", "1e-30", "1e30"], ids=str
)
def test_every_twist(kappa):
    model = random_model("1/4", 2)  # the contours pinch at κ = ±1
    assert_methods_agree(
        refimpl.generating_function, METHODS, model, random_eigenstate(model, 1, 0), 1, kappa, digits=30
    )


def test_an_incomplete_spectrum_is_never_summed():
    model = random_model("1/3", 6)
    state = random_eigenstate(model, 3, 0)
    with pytest.raises(refimpl.NotCertified, match="6 of the 60"), working_precision(128):
        contour_roots.generating_function(state, (1,), to_number(1))


def test_height_probabilities_are_the_coefficients(high_precision):
    model = random_model("1/3", 4)
    state = random_eigenstate(model, 2, 0)
    values = assert_methods_agree(
        refimpl.height_probabilities, METHODS[:2] + METHODS[3:], model, state, 3, digits=30
    )
    assert [value.zero for value in values] == [True, False, False, True]
    assert_agree(sum(value.acb() for value in values), 1, 28)
    assert_agree(
        sum(v.acb() * 2**k for k, v in enumerate(values)), refimpl.generating_function(model, state, 3, 2), 28
    )
    down = refimpl.form_factor(model, state, state, "E--", 1).acb() / refimpl.norm(model, state).acb()
    assert_agree(refimpl.height_probabilities(model, state, 1, method="contour_roots")[1], down, 29)


@pytest.mark.parametrize("sites", [(1, 2), (4, 2), (1, 5), (3, 3)])
def test_two_point(sites):
    model = random_model("1/3", 5)
    assert_methods_agree(refimpl.two_point, METHODS, model, random_eigenstate(model, 1, 0), sites, digits=30)


def test_a_circle_against_flints_integrator():
    model = random_model("2/5", 2)
    state, xi = random_eigenstate(model, 1, 0), model.xi[1]
    integrand = Integrand(state, (1, 2), Equations(Omega.labelled(model, 1, 1), to_number(KAPPA)))

    def along_the_circle(t, _):  # meromorphic, so there is no branch to watch
        offset = (2 * t).exp_pi_i() / 256
        try:
            return offset * integrand(bracket_for(model.periods), [xi.ball() + offset])
        except ArithmeticError:
            return acb("nan")

    with working_precision(140):
        expected = acb.integral(along_the_circle, 0, 1, rel_tol=1e-30)
    assert_agree(piece("pole_torus", model, state, kappa=KAPPA, omega=1, poles=["xi2"]), expected, 25)


@pytest.mark.parametrize("poles", [["u1", "u1"], ["xi1", "xi1"]])
def test_the_tori_that_are_left_out_give_zero(poles):
    model = random_model("1/3", 4)
    assert piece("pole_torus", model, random_eigenstate(model, 2, 0), kappa=KAPPA, omega=1, poles=poles).zero


@pytest.mark.parametrize("omega", [0, 1])
def test_the_pole_in_gamma_is_only_apparent(omega, high_precision):
    model = random_model("1/3", 4)
    state = random_eigenstate(model, 2, 0)
    total = sum(root.acb() for root in refimpl.bethe_roots(model, state, digits=90)).mid()
    near, nearer = (
        piece("master_integrand", model, state, kappa=KAPPA, omega=omega, z=[0.25, total - 0.25 + gamma])
        for gamma in (2.0**-60, 2.0**-120)
    )
    assert abs(near.acb() - nearer.acb()) < 1e-12


@pytest.mark.parametrize("method", METHODS[1:4])
def test_a_request_far_beyond_reach_is_refused_with_advice(method):
    model = refimpl.Model("1/3", "1j", "0.3j", sites=18)
    with pytest.raises(
        refimpl.LimitExceeded, match=r"would take about \d.*use the method `(lattice|residues)`"
    ):
        refimpl.generating_function(model, {"ground": 0}, 2, KAPPA, method=method)


def test_inhomogeneities_that_differ_by_one():
    model = refimpl.Model("2/5", "0.8j", "0.37+0.21j", xi=["0", "1", "0.3", "0.1j"])
    state = {"roots": [-1.4505738 - 0.4845946j, -1.3926389 + 0.1247083j], "omega": 0}
    assert_methods_agree(refimpl.generating_function, ("lattice", "residues"), model, state, 3, "0.5")
    with pytest.raises(refimpl.InvalidInput, match="does not apply"):
        refimpl.generating_function(model, state, 1, "0.5", method="contour_poles")


@pytest.mark.parametrize(
    ("quantity", "sites", "fields"),
    [
        ("pole_torus", 4, {"kappa": 1, "omega": 2, "poles": ["u1", "u2"]}),
        ("root_torus", 4, {"twisted": {"ground": 0}, "method": "quadrature"}),
        ("master_integrand", 2, {"kappa": "0.5", "omega": 1, "z": ["-1/2"]}),
    ],
)
def test_a_piece_at_a_pinch_or_a_pole_is_refused(quantity, sites, fields):
    with pytest.raises(refimpl.NotCertified, match="pinched"):
        piece(quantity, refimpl.Model("1/3", "0.8j", "0.37+0.21j", sites=sites), {"ground": 0}, **fields)
