"""With refimpl and TeNPy (physics-tenpy) installed, run: pytest"""

import pytest
from dmrg_ring import dmrg_energy

from refimpl import assert_close


@pytest.mark.refimpl("spin_energy", match="*/xxx/N16/ground0")
@pytest.mark.refimpl("spin_energy", match="*/xxz-2/N16/ground0")
@pytest.mark.refimpl("spin_energy", match="*/xyz/N16/ground0")
def test_energy(case):
    chain = case.inputs.spin_chain
    assert_close(
        dmrg_energy(chain.jx, chain.jy, chain.jz, chain.sites, 64), case, rtol=1e-4, variational=True
    )
