"""A request that is out of reach is told the reason that concerns it, and one in reach is answered."""

import mpmath
import pytest
from support import assert_agree, assert_near

import refimpl
from refimpl import LimitExceeded, Model, SpinChain

XYZ = SpinChain(1, "0.7", "0.3", 32)


def test_different_twists_are_named_before_the_cost_of_the_lattice():
    model = Model("1/5", "0.5j", "0.37+0.21j", sites=64)
    ground = refimpl.ground_state(model)
    twisted = {"roots": ground.roots, "omega": ground.omega, "kappa": "1.001"}
    for function in (refimpl.form_factor, refimpl.transition_weight):
        with pytest.raises(LimitExceeded, match=r"^the twists differ.*1\.001.*by `lattice` would take"):
            function(model, ground, twisted, "sigma_z", 1)
    with pytest.raises(LimitExceeded, match=r"^`ket` has free parameters"):
        refimpl.form_factor(model, ground, {"parameters": ground.roots, "omega": 0}, "sigma_z", 1)


@pytest.mark.parametrize(
    ("fields", "start"),
    [
        ({"quantity": "spin_levels", "count": 3}, "the Bethe Ansatz gives only the lowest two levels"),
        (
            {"quantity": "spin_levels", "count": 3, "spin_chain": XYZ.changed(sites=33)},
            "with three different",
        ),
        ({"quantity": "spin_thermal", "beta": 1, "observable": "energy"}, "the chain's length"),
        ({"quantity": "spin_energy", "spin_chain": XYZ.changed(hz=1)}, "the chain's length"),
        ({"quantity": "spin_energy", "spin_chain": XYZ.changed(hz=1, sites=20)}, "spin_energy by `lattice`"),
        ({"quantity": "spin_energy_density", "spin_chain": XYZ.changed(hz=1, sites=None)}, "no method gives"),
    ],
)
def test_a_method_for_other_chains_is_not_given_as_the_reason(fields, start):
    with pytest.raises(LimitExceeded, match=f"^{start}.*In reach") as refusal:
        refimpl.evaluate({"spin_chain": XYZ} | fields)
    assert "free fermions need" not in str(refusal.value)


def test_a_method_that_is_named_gives_its_own_reason():
    with pytest.raises(LimitExceeded, match=r"^free fermions need"):
        refimpl.spin_levels(XYZ, count=3, method="fermions")


def test_the_search_for_singular_states_is_in_the_estimate():
    model = Model("1/5", "0.5j", "0.37+0.21j", sites=6)
    with pytest.raises(LimitExceeded, match="would take about"):
        refimpl.spectrum(model, "1/4", max_seconds=3)
    assert refimpl.spectrum(model, "1/4", kappa="0.5", max_seconds=3).complete


@pytest.mark.parametrize("beta", [10**4, 10**9])
def test_the_specific_heat_of_a_cold_chain(beta):
    """Its levels are −9/8 twice, and −1/8 four times; the other two are far higher."""
    value = refimpl.spin_thermal(SpinChain(1, 1, "-3/2", sites=3), beta=beta, observable="specific_heat")
    with mpmath.workdps(60):
        ratio = value.mpc().real / (2 * beta**2 * mpmath.exp(-beta) / 3)
    assert value.digits == 30 and not value.zero
    assert_near(1, ratio, 30)


def test_a_cold_chain_with_an_irrational_lowest_level():
    chain = SpinChain(1, 1, "1/2", sites=4)
    lowest, second, third, fourth = refimpl.spin_levels(chain, count=4, digits=50)
    gap = second - lowest
    assert second.overlaps(third) and fourth - third > 0.1
    expected = 2 * (10**4 * gap) ** 2 * (-(10**4) * gap).exp() / 4
    assert_agree(refimpl.spin_thermal(chain, beta=10**4, observable="specific_heat"), expected, 30)


@pytest.mark.parametrize("beta", [10**4, 10**9])
def test_a_cold_infinite_chain_with_a_gap(beta):
    """The Ising chain has one mode of energy 1/2 for each site, so c = (x/cosh x)² at x = β/4."""
    value = refimpl.spin_thermal(SpinChain(1, 0, 0), beta=beta, observable="specific_heat")
    with mpmath.workdps(60):
        ratio = value.mpc().real / (beta / 4 * mpmath.sech(beta / 4)) ** 2
    assert value.digits == 30 and not value.zero
    assert_near(1, ratio, 30)


@pytest.mark.parametrize(
    "chain",
    [
        SpinChain(1, 1, 0, 4),
        SpinChain(1, 1, 0, 6, hz="1/4"),
        SpinChain(1, "1/2", 0, 5, boundary="open", hz=1),
    ],
    ids=repr,
)
def test_cold_fermions_have_the_specific_heat_of_the_lattice(chain):
    values = (
        refimpl.spin_thermal(chain, beta=10**4, observable="specific_heat", method=method)
        for method in ("fermions", "lattice")
    )
    assert_agree(*values, 30)
