"""Levels of one block that are closer than the first working precision can tell."""

from fractions import Fraction

import pytest
from flint import arb
from support import assert_agree, assert_methods_agree, assert_near

import refimpl
from refimpl import SpinChain, spin_correlation, spin_energy, spin_form_factor
from refimpl.lattice.spins.hamiltonian import Hamiltonian
from refimpl.lattice.spins.levels import Level
from refimpl.spins.solutions import OF_ONE_MOMENTUM

CROSSING = Fraction("1.5275322847190993470280611")  # on 12 sites, another level is 5e-28 from STATE's
STATE = {"quantum_numbers": [-3, 1, 3]}


@pytest.mark.parametrize("offset", [0, Fraction(-1, 10**25)], ids=["one side", "the other"])
def test_the_lattice_takes_the_level_that_was_named(offset):
    chain = SpinChain(1, 1, CROSSING + offset, 12)
    # The state is smooth in jz, and a little further on its level is alone.
    apart = spin_correlation(SpinChain(1, 1, CROSSING + Fraction(1, 10**5), 12), STATE, "xx", 2, digits=8)
    value = spin_correlation(chain, STATE, "xx", 2, digits=3)
    assert_near(value, apart, 3)
    assert_near(value, "-0.03328466", 3)
    assert_methods_agree(spin_correlation, ("derivative", "lattice"), chain, STATE, "xx", digits=3)
    assert_methods_agree(spin_form_factor, ("determinant", "lattice"), chain, {"sz": 3}, STATE, digits=3)
    assert_agree(spin_energy(chain, STATE, method="lattice", digits=3), spin_energy(chain, STATE), 3)


def test_at_an_exact_crossing_there_is_an_energy_and_no_vector():
    chain, state = SpinChain(1, 1, 2, 8), {"quantum_numbers": [1.5, 2.5]}  # like its mirror image, at P = π
    H = Hamiltonian(chain)
    assert len(Level.within(H, H.sectors(2, 4), spin_energy(chain, state).acb().real).members) > 1
    assert_methods_agree(spin_energy, ("bethe", "lattice"), chain, state, digits=30)
    assert_methods_agree(refimpl.spin_momentum, ("bethe", "lattice"), chain, state, digits=30)
    with pytest.raises(refimpl.NotCertified, match="degenerate"):
        spin_correlation(chain, state, "xx", 2)


def test_an_energy_that_is_no_level_is_a_fault(high_precision):
    H = Hamiltonian(SpinChain(1, 1, 1, 4))
    with pytest.raises(refimpl.NotCertified, match="no level of this energy"):
        Level.within(H, H.sectors(2, 0), arb(-2) + 1e-30 * arb(1))


@pytest.mark.parametrize(
    ("name", "chain", "which", "depends_on_the_state"),
    [
        ("spin_correlation", SpinChain(0, 0, 1, 3, boundary="open", hz=1), {"component": "xx"}, False),
        ("spin_magnetisation", SpinChain(1, 1, 1, 4, hz=1), {"axis": "x"}, True),
        ("spin_magnetisation", SpinChain(1, "1/4", 0, 4, hz="1/2"), {"axis": "x"}, True),
    ],
)
def test_a_refusal_at_a_crossing_names_the_method_that_answers(
    caplog, name, chain, which, depends_on_the_state
):
    function = getattr(refimpl, name)
    with pytest.raises(refimpl.NotCertified, match=r"degenerate.*the method `lattice`"):
        function(chain, **which)
    value = function(chain, **which, method="lattice", digits=30)
    assert value.overlaps(0) and abs(value) < 1e-30
    assert (OF_ONE_MOMENTUM in caplog.text) == depends_on_the_state


@pytest.mark.parametrize(("method", "distance"), [("residues", 2), ("dense", 1)])
def test_every_bethe_route_tells_a_crossing_from_a_field_next_to_it(method, distance):
    which = {"component": "zz", "distance": distance, "digits": 30}
    with pytest.raises(refimpl.NotCertified, match=r"degenerate.*the method `lattice`"):
        spin_correlation(SpinChain(1, 1, 1, 4, hz=1), **which, method=method)

    # The two sectors are then 1e-200 apart, and each has the state that it has in any other field.
    for side, sz in ((-1, 0), (1, -1)):
        near = SpinChain(1, 1, 1, 4, hz=1 + Fraction(side, 10**200))
        value = spin_correlation(near, **which, method=method)
        expected = spin_correlation(SpinChain(1, 1, 1, 4), {"sz": sz}, **which, method="lattice")
        assert value.overlaps(expected) and abs(value - expected) < 1e-29
