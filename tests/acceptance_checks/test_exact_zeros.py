"""The rules for zeros and the symmetries behind them, on states that miss one hypothesis.

The lattice shows that what a rule would claim is false. Some states miss by 1e-45, which balls of 128 bits
cannot see.
"""

from dataclasses import replace
from functools import cache

import pytest
from flint import acb, arb
from support import assert_agree

import refimpl
from refimpl.balls.exact import to_number
from refimpl.balls.magnitude import Indeterminate, is_nonzero, power_of_two, square
from refimpl.bethe.eigenstate import Eigenstate
from refimpl.elliptic.bracket import bracket_for
from refimpl.formulas import dual_roots, exact_kets, selection_rules, symmetries
from refimpl.formulas.exact_phases import is_period_cancelling, near_period_cancelling
from refimpl.formulas.expectation import expectations
from refimpl.formulas.omega_limits import scalar_product_by_limits
from refimpl.formulas.on_a_period import Period, mean_over_gamma
from refimpl.formulas.selection_rules import are_orthogonal, are_proportional, is_unpolarised, vanishing_at
from refimpl.formulas.symmetries import IDENTITY, is_image
from refimpl.lattice import observables
from refimpl.model.state import FreeState, Omega
from refimpl.runtime.precision import working_precision

NUDGE = to_number("1e-45")
GENERIC = (0.1, 0.2j, -0.15, 0.05j)
MIRRORED = (0.1, -0.1, 0.2j, -0.2j)

# Each is (η, the ξ, κ).
TWO_SITES = ("1/3", MIRRORED[:2], 1)
NEARLY_UNTWISTED = ("1/3", MIRRORED[:2], NUDGE + 1)
FOUR_SITES = ("1/3", GENERIC, 1)
FREE_FERMIONS = ("1/2", GENERIC, 0.5)
NEARLY_MIRRORED = (NUDGE + to_number(0.1), -0.1, to_number(0.2j) - NUDGE, -0.2j)

# Each is (the roots, the label of ω). The first four are on two sites, and the last two on four.
POLARISED = ((-0.5 - 0.31164j,), 0)
ITS_DUAL = ((-0.5 + 0.31164j,), 2)
SELF_DUAL = ((-0.5 + 1.125j,), 0)
ALSO_SELF_DUAL = ((1 + 1.125j,), 0)
SELF_DUAL_PAIR = ((-0.96323 - 0.49951j, -0.06177 - 0.50049j), 0)
OTHER_SELF_DUAL_PAIR = ((-0.51336 - 0.35887j, 0.98836 - 0.64113j), 0)


@pytest.fixture(autouse=True)
def low_precision():
    with working_precision(128):
        yield


@cache
def state(chain, guess):
    eta, xi, kappa = chain
    roots, label = guess
    return refimpl.eigenstate(refimpl.Model(eta, "0.75j", "0.375+0.21875j", xi=xi), roots, label, kappa)


def free_ket(bra, parameters, label):
    return FreeState(Omega.labelled(bra.model, bra.n, label), tuple(map(to_number, parameters)))


def assert_no_zero_product(bra, ket):
    assert not are_orthogonal(bra, ket)
    with working_precision(320):
        assert is_nonzero(observables.scalar_product(bra, ket))


def assert_no_zero_element(bra, ket):
    assert not vanishing_at(bra, ket, {bra.model.xi[0]})
    with working_precision(320):
        assert is_nonzero(*observables.form_factors(bra, ket, "E--", [1]))


# Periods


@pytest.mark.parametrize(
    "gamma",
    [
        pytest.param(acb(3.25), marks=pytest.mark.acceptance_check("period-is-in-the-ball")),
        pytest.param(acb(arb(3, 3)), marks=pytest.mark.acceptance_check("period-is-alone-in-the-ball")),
    ],
    ids=["none", "three"],
)
def test_a_ball_that_does_not_hold_one_period(gamma):
    bracket = bracket_for(state(TWO_SITES, POLARISED).model.periods)
    assert Period.at(bracket, acb(arb(3, 0.125))) is not None
    assert Period.at(bracket, gamma) is None


@pytest.mark.acceptance_check("period-cancels-the-phase")
def test_a_period_with_another_phase():
    """A real period has e_p = 1."""
    model = state(TWO_SITES, POLARISED).model
    assert near_period_cancelling(model, acb(3), acb(1), power=1) is not None
    assert near_period_cancelling(model, acb(3), acb(-1), power=1) is None


@pytest.mark.acceptance_check("period-is-no-fraction-of-one")
def test_a_ball_that_also_holds_a_fraction_of_a_period():
    """On two sites the premise allows 3 + 3/8."""
    model = state(TWO_SITES, POLARISED).model
    assert is_period_cancelling(model, acb(arb(3, 1e-20)), acb(1))
    assert not is_period_cancelling(model, acb(arb(3, 0.375)), acb(1))


@pytest.mark.acceptance_check("height-mean-has-no-pole")
def test_the_mean_over_the_heights_between_a_state_and_itself():
    """There the mean is 1, and [γ] is 0."""
    bra = state(TWO_SITES, POLARISED)
    assert mean_over_gamma(bra, bra) is None


@pytest.mark.acceptance_check("limit-has-chi-one")
def test_a_limit_where_chi_is_not_one():
    bra = state(FOUR_SITES, OTHER_SELF_DUAL_PAIR)
    ket = free_ket(bra, [0.25, 0], 1)
    with working_precision(400):
        last = to_number((sum(bra.balls()) - 0.25).mid())
    ket = replace(ket, parameters=(ket.parameters[0], last))
    assert_agree(scalar_product_by_limits(bra, ket), observables.scalar_product(bra, ket), 10)


@pytest.mark.acceptance_check("limit-has-another-chi")
def test_a_limit_where_balls_leave_chi_open(monkeypatch):
    bra = state(TWO_SITES, POLARISED)
    assert_agree(scalar_product_by_limits(bra, bra), observables.scalar_product(bra, bra), 10)
    monkeypatch.setattr(Period, "chi", lambda *_: acb(arb(1, 0.5)))
    with pytest.raises(Indeterminate):
        scalar_product_by_limits(bra, bra)


# Scalar products


@pytest.mark.parametrize(
    ("chain", "bra", "ket"),
    [
        pytest.param(
            ("1/4", MIRRORED[:2], 1),
            ((-0.5 - 0.21008j,), 0),
            ((-0.5 - 0.21008j,), 2),
            marks=pytest.mark.acceptance_check("proportional-states-are-alike"),
        ),
        pytest.param(
            FOUR_SITES,
            SELF_DUAL_PAIR,
            ((-0.51189 - 1.05939j, -0.51311 + 0.05939j), 0),
            marks=pytest.mark.acceptance_check("proportional-states-share-roots"),
        ),
    ],
    ids=["the same roots", "the same sum of roots"],
)
def test_states_that_are_not_proportional(chain, bra, ket):
    bra, ket = state(chain, bra), state(chain, ket)
    assert not are_proportional(bra, ket)
    assert observables.scalar_product(bra, ket).contains(0) and is_nonzero(
        observables.scalar_product(bra, bra)
    )


@pytest.mark.parametrize(
    "guess",
    [
        pytest.param(POLARISED, marks=pytest.mark.acceptance_check("orthogonal-states-differ")),
        pytest.param(SELF_DUAL, marks=pytest.mark.acceptance_check("unlike-chi-is-not-one")),
    ],
)
def test_a_state_is_not_orthogonal_to_itself(guess):
    assert_no_zero_product(state(TWO_SITES, guess), state(TWO_SITES, guess))


@pytest.mark.acceptance_check("unlike-gamma-is-no-period")
def test_a_period_that_is_not_found_may_still_be_there(monkeypatch):
    monkeypatch.setattr(Period, "at", lambda *_: None)
    assert_no_zero_product(state(TWO_SITES, POLARISED), state(TWO_SITES, POLARISED))


@pytest.mark.parametrize(
    ("chain", "bra", "parameters", "label"),
    [
        pytest.param(
            TWO_SITES,
            SELF_DUAL,
            [-0.5 + 1.125j],
            0,
            marks=pytest.mark.acceptance_check("orthogonal-states-are-unlike"),
        ),
        pytest.param(
            TWO_SITES,
            SELF_DUAL,
            [-0.5],
            0,
            marks=pytest.mark.acceptance_check("orthogonal-ket-is-like-the-dual"),
        ),
        pytest.param(
            ("1/4", NEARLY_MIRRORED, 1),
            ((-1.00036, 0.00036), 0),
            [0.25j, -1 - 0.25j],
            2,
            marks=pytest.mark.acceptance_check("orthogonal-bra-obeys-the-sum-rule"),
        ),
        pytest.param(
            ("1/4", MIRRORED, 1),
            ((-1.00036, 0.00036), 0),
            [0.25j, NUDGE - to_number(1 + 0.25j)],
            2,
            marks=pytest.mark.acceptance_check("orthogonal-ket-obeys-the-sum-rule"),
        ),
        pytest.param(
            ("1/3", (0,) * 5, 1),
            SELF_DUAL,
            [1],
            1,
            marks=pytest.mark.acceptance_check("parity-all-fixed-are-opposite"),
        ),
        pytest.param(
            ("1/3", (0,) * 5, 1),
            SELF_DUAL,
            [1],
            1,
            marks=pytest.mark.acceptance_check("parity-two-fixed-are-equal"),
        ),
        pytest.param(
            ("1/3", MIRRORED, 1),
            ((-1.09586 + 1.125j, 0.09586 + 1.125j), 0),
            [0.25j, -1 - 0.25j],
            0,
            marks=pytest.mark.acceptance_check("parity-terms-are-exchanged"),
        ),
    ],
)
def test_a_free_ket_that_misses_one_hypothesis(chain, bra, parameters, label):
    bra = state(chain, bra)
    assert_no_zero_product(bra, free_ket(bra, parameters, label))


@pytest.mark.acceptance_check("parity-reflection-fixes-the-bra")
def test_terms_that_are_exchanged_at_one_point_only(monkeypatch):
    """At a fixed point of the reflection their ratio does not depend on the bra."""
    bra = state(("1/3", MIRRORED, 1), ((-0.95865 - 0.5625j, -0.04135 - 0.5625j), 0))
    monkeypatch.setattr(exact_kets, "SOME_POINT", to_number(-0.5))
    assert_no_zero_product(bra, free_ket(bra, [0.25j, -1 - 0.25j], 2))


# Matrix elements


@pytest.mark.parametrize(
    ("chain", "bra", "ket"),
    [
        pytest.param(
            TWO_SITES, POLARISED, POLARISED, marks=pytest.mark.acceptance_check("zero-element-states-differ")
        ),
        pytest.param(
            TWO_SITES,
            SELF_DUAL,
            ALSO_SELF_DUAL,
            marks=pytest.mark.acceptance_check("zero-element-states-are-alike"),
        ),
        pytest.param(
            TWO_SITES,
            SELF_DUAL,
            ALSO_SELF_DUAL,
            marks=pytest.mark.acceptance_check("zero-element-ket-is-like-the-dual"),
        ),
        pytest.param(
            NEARLY_UNTWISTED,
            POLARISED,
            ITS_DUAL,
            marks=pytest.mark.acceptance_check("zero-element-ratio-is-forced"),
        ),
        pytest.param(
            ("1/3", (0, 0), 1),
            ((-0.5 - 0.32152j,), 0),
            SELF_DUAL,
            marks=pytest.mark.acceptance_check("zero-element-ratio-is-near-one"),
        ),
        pytest.param(
            ("1/3", (NUDGE + to_number(0.1), *MIRRORED[1:]), 0.5),
            ((-1.32951 - 1.10406j, -0.5099 + 0.60706j), 0),
            ((-1.46393 - 0.22483j, -0.37548 - 0.27218j), 0),
            marks=pytest.mark.acceptance_check("zero-element-states-are-related"),
        ),
        pytest.param(
            FREE_FERMIONS,
            ((-1.44523 - 0.19712j, -1.43989 + 0.32175j), 0),
            ((-1.44523 - 0.19712j, -0.58294 - 0.19717j), 0),
            marks=pytest.mark.acceptance_check("zero-element-has-two-new-roots"),
        ),
        pytest.param(
            FREE_FERMIONS,
            ((-1.44523 - 0.19712j, -1.43989 + 0.32175j), 0),
            ((-1.44523 - 0.19712j, -1.43989 + 0.32175j), 1),
            marks=pytest.mark.acceptance_check("zero-element-roots-are-mirrored"),
        ),
        pytest.param(
            FOUR_SITES,
            SELF_DUAL_PAIR,
            OTHER_SELF_DUAL_PAIR,
            marks=pytest.mark.acceptance_check("dual-image-is-the-self-dual-bra"),
        ),
    ],
)
def test_two_states_that_miss_one_hypothesis(chain, bra, ket):
    assert_no_zero_element(state(chain, bra), state(chain, ket))


@pytest.mark.parametrize(
    ("bra", "ket"),
    [
        pytest.param(
            POLARISED, SELF_DUAL, marks=pytest.mark.acceptance_check("zero-element-bra-obeys-the-sum-rule")
        ),
        pytest.param(
            SELF_DUAL, POLARISED, marks=pytest.mark.acceptance_check("zero-element-ket-obeys-the-sum-rule")
        ),
    ],
)
def test_states_that_only_seem_alike(monkeypatch, bra, ket):
    """Without the sum rule for both states, that test proves nothing."""
    monkeypatch.setattr(selection_rules, "_seem_alike", lambda *_: True)
    assert_no_zero_element(state(TWO_SITES, bra), state(TWO_SITES, ket))


@pytest.mark.acceptance_check("zero-element-has-no-new-root")
def test_a_new_root_that_balls_do_not_show(monkeypatch):
    chain = ("1/2", MIRRORED, 0.5)
    bra = state(chain, ((-1.42783 - 0.27402j, -0.57217 + 0.27402j), 0))
    ket = state(chain, ((-1.42783 - 0.27402j, -1.42783 + 0.27402j), 0))
    monkeypatch.setattr(selection_rules, "_new_roots", lambda *_: 0)
    assert_no_zero_element(bra, ket)


@pytest.mark.parametrize(
    "site",
    [
        pytest.param(1, marks=pytest.mark.acceptance_check("symmetry-relates-the-states")),
        pytest.param(2, marks=pytest.mark.acceptance_check("dual-image-bra-is-self-dual")),
    ],
)
def test_a_state_that_no_symmetry_fixes_is_polarised(site):
    polarised = state(TWO_SITES, POLARISED)
    assert not is_unpolarised(polarised, polarised.model.xi[site - 1])
    assert is_nonzero(*observables.form_factors(polarised, polarised, "sigma_z", [site]))


@pytest.mark.acceptance_check("zero-polarisation-is-forced")
def test_a_polarisation_too_small_to_see_is_not_zero():
    assert expectations(state(FOUR_SITES, SELF_DUAL_PAIR), (1, -1), [1])[0].is_zero()
    nudged = state(("1/3", GENERIC, NUDGE + 1), SELF_DUAL_PAIR)
    (value,) = expectations(nudged, (1, -1), [1])
    with working_precision(320):
        (element,) = observables.form_factors(nudged, nudged, "sigma_z", [1])
        assert value.contains(element / observables.scalar_product(nudged, nudged))


# Images of states


class NotAlone(Eigenstate):
    """As a state with a pinned root, whose box is not proved to hold only one solution."""

    is_alone_in_its_box = False


def not_alone(original):
    return NotAlone(original.exact_omega, original.kappa, original.centre, original.depth)


def change_the_image(monkeypatch, change):
    image = symmetries._image
    monkeypatch.setattr(
        symmetries, "_image", lambda *arguments: symmetries._Solution(*change(*image(*arguments)))
    )


@pytest.mark.acceptance_check("image-box-has-one-solution")
def test_an_image_in_a_box_that_may_hold_another_solution():
    bra = state(TWO_SITES, POLARISED)
    assert is_image(bra, bra, IDENTITY)
    assert not is_image(not_alone(bra), bra, IDENTITY)


@pytest.mark.acceptance_check("image-has-the-twist")
def test_an_image_with_another_twist(monkeypatch):
    """The first look at the sums of the roots is no part of the proof."""
    bra = state(TWO_SITES, POLARISED)
    monkeypatch.setattr(symmetries, "near_period_cancelling", lambda *_, power: True)
    assert is_image(bra, bra, IDENTITY)
    change_the_image(monkeypatch, lambda roots, twist: (roots, -twist))
    assert not is_image(bra, bra, IDENTITY)


@pytest.mark.acceptance_check("image-is-in-the-box")
def test_an_image_that_overlaps_the_roots_and_may_be_outside_their_box(monkeypatch):
    bra = state(TWO_SITES, POLARISED)
    blur = square(power_of_two(2 - bra.depth))
    change_the_image(monkeypatch, lambda roots, twist: ([root + blur for root in roots], twist))
    assert not is_image(bra, bra, IDENTITY)


@pytest.mark.acceptance_check("image-pairs-off-the-roots")
def test_one_wide_point_does_not_stand_for_two_roots():
    ground = refimpl.ground_state(refimpl.Model("1/3", "0.75j", sites=4))
    first, second = ground.balls()
    assert symmetries._periods_to_roots(ground, [second, first]) is not None
    assert symmetries._periods_to_roots(ground, [first.union(second), acb(1)]) is None


@pytest.mark.acceptance_check("self-dual-delta-is-the-period")
def test_a_ball_of_delta_that_holds_a_period_by_its_width(monkeypatch):
    """This state has the twist e_p of the period p = τ/η, and a δ that is no period."""
    polarised = state(TWO_SITES, POLARISED)
    bracket = bracket_for(polarised.model.periods)
    delta = dual_roots.delta(polarised)
    period = Period.at(bracket, acb(0, 2.25))
    assert is_nonzero(bracket(delta)) and period.e(1).overlaps(polarised.equations.twist())
    wide = replace(period, offset=period.offset.union(delta - acb(0, 2.25)))
    monkeypatch.setattr(dual_roots, "near_period_cancelling", lambda *_, power: wide)
    assert not dual_roots.is_self_dual(polarised)


def dual_pair():
    bra, ket = state(TWO_SITES, POLARISED), state(TWO_SITES, ITS_DUAL)
    assert symmetries._is_second_solution(bra, ket, IDENTITY)
    return bra, ket


@pytest.mark.acceptance_check("dual-root-disc-contracts")
def test_a_disc_next_to_a_dual_root():
    bra, ket = dual_pair()
    radius = power_of_two(-20)
    for offset, holds_it in ((0, True), (4 * radius, False)):
        centre = (ket.balls()[0] + offset).mid()
        assert (
            dual_roots.each_disc_holds_a_dual_root(bra, [centre], [centre + square(radius)], radius)
            == holds_it
        )


@pytest.mark.acceptance_check("dual-image-box-has-one-solution")
def test_dual_roots_in_a_box_that_may_hold_another_solution():
    bra, ket = dual_pair()
    assert not symmetries._is_second_solution(bra, not_alone(ket), IDENTITY)


@pytest.mark.acceptance_check("dual-image-has-the-twist")
def test_dual_roots_with_another_twist(monkeypatch):
    bra, ket = dual_pair()
    change_the_image(monkeypatch, lambda roots, twist: (roots, -twist))
    assert not symmetries._is_second_solution(bra, ket, IDENTITY)


@pytest.mark.acceptance_check("dual-image-is-in-the-box")
def test_discs_that_reach_out_of_the_box(monkeypatch):
    bra, ket = dual_pair()
    monkeypatch.setattr(symmetries, "_DISC_BITS_BELOW_BOX", -2)
    monkeypatch.setattr(symmetries, "_PRECISION_PER_DISC_BIT", 128)
    assert not symmetries._is_second_solution(bra, ket, IDENTITY)


@pytest.mark.acceptance_check("dual-image-discs-are-apart")
def test_two_discs_around_one_dual_root(monkeypatch):
    """Each holds a zero of T, but together they do not hold all its zeros."""
    bra = ket = state(FOUR_SITES, OTHER_SELF_DUAL_PAIR)
    monkeypatch.setattr(symmetries, "near_period_cancelling", lambda *_, power: True)
    assert symmetries._is_second_solution(bra, ket, IDENTITY)
    change_the_image(monkeypatch, lambda roots, twist: ([roots[0]] * 2, twist))
    assert not symmetries._is_second_solution(bra, ket, IDENTITY)
