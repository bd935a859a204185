"""With refimpl and TeNPy (physics-tenpy) installed, run: pytest"""

import pytest
from dmrg_open import heisenberg, ising

from refimpl import assert_close

ISING = ["open", "field", "pauli"]


@pytest.mark.refimpl("spin_energy", include="open", match="*/xxx-open/N20/ground0")
@pytest.mark.refimpl("spin_energy", include="open", match="*/xxz-2-open/N16/ground0")
def test_heisenberg_energy(case):
    chain = case.inputs.spin_chain
    energy, _ = heisenberg(chain.jx, chain.jz, chain.sites)
    assert_close(energy, case, rtol=1e-9, variational=True)


@pytest.mark.refimpl("spin_energy", include=ISING, match="*/ising-along-x-*-open/N16/ground0")
def test_ising_energy(case):
    chain = case.inputs.spin_chain
    energy, _ = ising(-chain.jx, -chain.hz, chain.sites)
    assert_close(energy, case, rtol=1e-9, variational=True)


@pytest.mark.refimpl("spin_magnetisation", include=ISING, match="*/ising-h1-pauli-open/N8/x-site4")
def test_ising_magnetisation(case):
    """The case has x and z the other way round, and counts sites from 1."""
    chain = case.inputs.spin_chain
    _, state = ising(-chain.jz, -chain.hx, chain.sites)
    assert_close(state.expectation_value("Sigmaz")[case.inputs.site - 1], case, rtol=1e-7)
