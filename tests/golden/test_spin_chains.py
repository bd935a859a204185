"""The cases with ends, fields or Pauli units, against doubles at their default tolerances."""

from functools import cache

import numpy as np
from spins_by_numpy import spectrum, spin, thermal

from refimpl import SpinChain, assert_close, golden_cases
from refimpl.golden.kinds import CHAIN_TAGS, SPIN_FAMILIES

_spectrum = cache(spectrum)


def later_cases(family):
    """Those on up to 8 sites that have one of the kinds."""
    cases = golden_cases(family, include="all", min_sites=2, max_sites=8)
    later = [case for case in cases if {*case.tags, case.quantity} & {*CHAIN_TAGS, *SPIN_FAMILIES}]
    assert later
    return [(case, SpinChain(**vars(case.inputs.spin_chain))) for case in later]


def test_energies_and_their_tags():
    for case, chain in later_cases("spin_energy")[::3]:
        state = case.inputs.state
        energies = _spectrum(chain)[0]
        own = energies[state.ground] if state.sz is None else spectrum(chain, state.sz)[0][0]
        assert_close(own, case)
        is_lowest = own - energies[0] < 1e-9
        assert ("ground" in case.tags) == is_lowest != ("excited" in case.tags), case
        assert ("unique-ground" in case.tags) == (is_lowest and energies[1] - energies[0] > 1e-9), case


def test_levels():
    for case, chain in later_cases("spin_levels")[::2]:
        given = case.inputs
        assert_close(spectrum(chain, given.sz, given.momentum)[0][: given.count], case)


def test_operators():
    for case, chain in later_cases(["spin_correlation", "spin_magnetisation"]):
        given = case.inputs
        energies, vectors = _spectrum(chain)
        assert "unique-ground" in case.tags and energies[1] - energies[0] > 1e-9
        if case.quantity == "spin_magnetisation":
            operator = spin(chain, given.axis, given.site)
        else:
            axis = given.component[0]
            operator = spin(chain, axis, given.site) @ spin(chain, axis, given.site + given.distance)
        assert_close(np.vdot(vectors[:, 0], operator @ vectors[:, 0]), case)


def test_thermal_means():
    means = cache(thermal)
    for case, chain in later_cases("spin_thermal"):
        assert_close(means(chain, case.inputs.beta)[case.inputs.observable], case)
