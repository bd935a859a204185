"""With refimpl and SciPy installed, run: pytest"""

import pytest
from sparse_ring import lowest_levels, pairs

from refimpl import assert_close


@pytest.mark.refimpl("spin_energy", match="*/ground?", max_sites=16)
def test_energy(case):
    energies, _ = lowest_levels(case.inputs.spin_chain)
    assert_close(energies[case.inputs.state.ground], case)


@pytest.mark.refimpl("spin_correlation", max_sites=12, exclude_tags="edge")  # the edges are degenerate
def test_correlation(case):
    given, sites = case.inputs, case.inputs.spin_chain.sites
    vector = lowest_levels(given.spin_chain)[1][:, 0]
    assert_close(vector @ pairs(given.component[0], given.distance, sites) @ vector / sites, case)
