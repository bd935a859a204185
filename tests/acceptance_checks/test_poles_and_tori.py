"""Formulas at their true poles, and tori that hold more than they may."""

from dataclasses import replace
from functools import cache

import pytest
from flint import acb, acb_mat, arb, fmpq
from support import KAPPA, assert_agree

import refimpl
from refimpl.balls.exact import to_number
from refimpl.balls.magnitude import Indeterminate, power_of_two, square
from refimpl.bethe.equations import Equations
from refimpl.bethe.spectrum import find_states
from refimpl.formulas import contour_roots, form_factor_sum, generating, master_torus
from refimpl.formulas.contour_poles import Centre, PoleTorus
from refimpl.formulas.identities import kronecker_sum
from refimpl.formulas.master_integrand import Integrand
from refimpl.formulas.master_torus import MasterTorus
from refimpl.formulas.partial_scalar_product import intermediate, partial_scalar_products
from refimpl.formulas.partition_function import partition_function
from refimpl.model.state import FreeState, Omega
from refimpl.runtime.precision import working_precision

MODEL = refimpl.Model("1/3", "0.75j", "0.375+0.21875j", sites=2)
ZERO = to_number(0)


@pytest.fixture(autouse=True)
def low_precision():
    with working_precision(128):
        yield


@cache
def integrand(model=MODEL, window=(1,)):
    state = refimpl.eigenstate(model, refimpl.ground_state(MODEL).roots, refimpl.ground_state(MODEL).omega)
    return Integrand(state, window, Equations(Omega.labelled(model, 1, 1), to_number(KAPPA)))


@cache
def twisted_state():
    """A zero of the Y of `integrand`."""
    return next(state for state in refimpl.spectrum(MODEL, 0.3, KAPPA).states if int(state.omega) == 1)


def assert_refused_at_a_pole(formula):
    """The formula grows like 1/ε next to 0, so no mean over a circle is its value there."""
    near, nearer = (formula(to_number(2.0**-bits)) for bits in (20, 30))
    assert abs(nearer) > 1000 * abs(near)
    with pytest.raises(Indeterminate):
        formula(ZERO)


@pytest.mark.acceptance_check("kronecker-sum-is-off-its-pole")
def test_the_pole_of_kroneckers_function():
    assert_refused_at_a_pole(lambda u: kronecker_sum(MODEL.periods, u, to_number(0.25), 3))


@pytest.mark.acceptance_check("master-integrand-is-off-its-poles")
def test_a_pole_of_the_master_integrand():
    assert_refused_at_a_pole(lambda z: integrand().at([z]))


@pytest.mark.acceptance_check("partition-function-is-off-its-poles")
def test_a_pole_of_the_partition_function():
    parameters = [to_number(0.25), to_number(0.5j)]
    model = refimpl.Model("1/3", "0.75j", xi=[0.125, -0.25j])
    assert_refused_at_a_pole(lambda s: partition_function(model, parameters, s, "cyclic"))


def state_at_the_height(s0):
    return integrand(refimpl.Model("1/3", "0.75j", s0, sites=2)).state


@pytest.mark.acceptance_check("partial-product-is-off-its-pole")
def test_a_pole_of_the_partial_scalar_product():
    def at_the_height_below(s):
        bra = state_at_the_height(s - 1)
        ket = FreeState(bra.exact_omega, (to_number(0.25),))
        (value,) = partial_scalar_products(bra, ket, [0], cyclic=False)
        return value

    at_the_height_below(to_number(0.25))
    with pytest.raises(Indeterminate):
        at_the_height_below(ZERO)


@pytest.mark.acceptance_check("g-function-is-off-its-poles")
def test_a_pole_of_the_g_function():
    def at_the_height_below(s):
        return intermediate(state_at_the_height(s - 1), [to_number(0.25)], [], 0)

    at_the_height_below(to_number(0.25))
    with pytest.raises(Indeterminate):
        at_the_height_below(ZERO)


@pytest.mark.acceptance_check("pole-torus-holds-no-other-pole")
def test_a_small_circle_leaves_out_a_pole_next_to_its_own():
    """The residues at two poles that are 2^-20 apart are large, and nearly cancel."""
    model = refimpl.Model("1/3", "0.75j", "0.375+0.21875j", xi=[0, 2**-20])
    torus = PoleTorus(integrand(model, (1, 2)), [Centre("xi", 1)])
    step = to_number(2.0**-60)
    residue = step.ball() * torus.integrand.at([step])
    assert abs(torus.integral(torus.rule()) / residue - 1) < 1e-9
    with pytest.raises(Indeterminate):
        torus._on_torus([power_of_two(-12)], [torus.centres])


def root_torus_from(monkeypatch, change):
    propose = contour_roots._propose_coordinates
    monkeypatch.setattr(contour_roots, "_propose_coordinates", lambda twisted: change(*propose(twisted)))
    return contour_roots.torus_integral(integrand().state, (1,), twisted_state())


@pytest.mark.acceptance_check("root-torus-is-nearly-linear")
def test_scales_that_overstate_y(monkeypatch):
    """The bound for the integrand would be 2^40 times too small."""
    with pytest.raises(Indeterminate):
        root_torus_from(monkeypatch, lambda B, scales: contour_roots._Coordinates(B, [scales[0] * 2**40]))


@pytest.mark.acceptance_check("root-torus-is-in-its-box")
def test_a_basis_that_takes_the_torus_out_of_its_box(monkeypatch):
    def stretched(basis, scales):
        return contour_roots._Coordinates(basis * power_of_two(200), [scales[0] * power_of_two(200)])

    with pytest.raises(Indeterminate):
        root_torus_from(monkeypatch, stretched)


def test_a_negative_scale_gives_the_same_integral(monkeypatch):
    def turned(basis, scales):
        return contour_roots._Coordinates(acb_mat(-basis), [-scales[0]])

    true = form_factor_sum.term(integrand().state, (1,), twisted_state())
    assert_agree(root_torus_from(monkeypatch, turned), true, 15)


@pytest.mark.acceptance_check("twisted-spectrum-is-complete")
def test_a_sum_over_a_spectrum_that_lacks_a_state(monkeypatch):
    sector = find_states(MODEL, to_number(KAPPA), 1)
    monkeypatch.setattr(form_factor_sum, "find_states", lambda *_: replace(sector, states=sector.states[1:]))
    with pytest.raises(refimpl.NotCertified, match="1 of the 6"):
        form_factor_sum.generating_function(integrand().state, (1,), to_number(KAPPA))


@pytest.mark.acceptance_check("height-probabilities-sum-to-one")
def test_probabilities_that_do_not_sum_to_one():
    generating.checked_to_sum_to_one([acb(0.25), acb(0.75)])
    with pytest.raises(refimpl.NotCertified):
        generating.checked_to_sum_to_one([acb(0.25), acb(0.5)])


def circle(centre, radius):
    return MasterTorus(integrand(), (to_number(centre),), (fmpq(*radius.as_integer_ratio()),))


@pytest.mark.parametrize(
    "pole",
    [
        pytest.param("xi", marks=pytest.mark.acceptance_check("master-box-has-no-root-or-xi")),
        pytest.param("twisted root", marks=pytest.mark.acceptance_check("master-box-has-no-zero-of-y")),
        pytest.param("twisted root", marks=pytest.mark.acceptance_check("master-box-has-no-zero-by-slopes")),
    ],
)
def test_a_box_around_a_pole(pole):
    (point,) = [acb(0)] if pole == "xi" else twisted_state().balls()
    torus = circle(0, 0.25)
    torus._require_no_true_pole([point + 0.0625 + square(power_of_two(-10))])
    with pytest.raises(Indeterminate):
        torus._require_no_true_pole([point + 2**-11 + square(power_of_two(-10))])


@pytest.mark.acceptance_check("master-pole-is-inside-the-disc")
def test_a_pole_outside_a_circle_is_not_counted():
    assert list(circle(0, 0.25)._poles_inside(0)) == [Centre("xi", 1)]


@pytest.mark.parametrize(
    "centre",
    [
        pytest.param(3, marks=pytest.mark.acceptance_check("master-pole-is-outside-the-disc")),
        pytest.param(3.125, marks=pytest.mark.acceptance_check("master-square-misses-the-disc")),
        pytest.param(2.875, marks=pytest.mark.acceptance_check("master-polydisc-is-covered")),
    ],
)
def test_a_circle_round_an_image_of_a_pole(centre):
    """The period is 3, and ξ is 0."""
    with pytest.raises(refimpl.NotCertified):
        list(circle(centre, 0.25)._poles_inside(0))


@pytest.mark.acceptance_check("master-disc-holds-one-image")
def test_a_circle_round_a_pole_and_its_images():
    """It holds 0 and the periods ±2.25i."""
    with pytest.raises(refimpl.NotCertified):
        list(circle(0, 2.5)._poles_inside(0))


def test_the_ring_around_an_apparent_pole_must_hold_no_true_one(monkeypatch):
    """Where [γ] may vanish, the maximum principle needs the whole square inside the ring."""
    (root,) = integrand().state.balls()
    sector = master_torus.Sector(root + square(power_of_two(-12)), arb(0), arb(1))
    monkeypatch.setattr(MasterTorus, "_size", lambda *_: arb(1))
    with pytest.raises(Indeterminate):
        circle(0, 0.25)._bound([sector])
