"""With refimpl and SciPy installed, run: pytest"""

import pytest
from sparse_chain import lowest_levels, pair

from refimpl import assert_close

KNOWN = ["open", "field", "pauli"]


@pytest.mark.refimpl("spin_energy", match="*/ground?", max_sites=16)
@pytest.mark.refimpl("spin_energy", match="*/ground?", max_sites=10, include=KNOWN)
def test_energy(case):
    energies, _ = lowest_levels(case.inputs.spin_chain)
    assert_close(energies[case.inputs.state.ground], case)


@pytest.mark.refimpl("spin_correlation", tags="unique-ground", max_sites=12, include=KNOWN)
def test_correlation(case):
    given = case.inputs
    vector = lowest_levels(given.spin_chain)[1][:, 0]
    operator = pair(given.spin_chain, given.component[0], given.site, given.distance)
    assert_close(vector.conj() @ operator @ vector, case)
