"""TeNPy's DMRG on a ring. It does not import refimpl."""

import logging

from tenpy.algorithms import dmrg
from tenpy.models.spins import SpinModel
from tenpy.networks.mps import MPS

logging.getLogger("tenpy").setLevel(logging.ERROR)


def dmrg_energy(jx, jy, jz, sites, bond_dimension):
    """⟨H⟩ in the state found. DMRG's own figure comes before the last truncation, and can be lower."""
    geometry = {"L": sites, "bc_MPS": "finite", "bc_x": "periodic", "order": "folded"}
    model = SpinModel({"S": 0.5, "Jx": jx, "Jy": jy, "Jz": jz, "conserve": "best", **geometry})
    state = MPS.from_lat_product_state(model.lat, [["up"], ["down"]])
    options = {"mixer": True, "mixer_params": {"disable_after": 4}, "max_sweeps": 12, "max_trunc_err": None}
    dmrg.run(state, model, options | {"trunc_params": {"chi_max": bond_dimension, "svd_min": 1e-12}})
    state.canonical_form()
    return float(model.H_MPO.expectation_value(state).real)
