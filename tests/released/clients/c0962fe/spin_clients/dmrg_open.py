"""TeNPy's DMRG on open chains, with its own two models for them. It does not import refimpl."""

import logging

from tenpy.algorithms import dmrg
from tenpy.models.tf_ising import TFIChain
from tenpy.models.xxz_chain import XXZChain
from tenpy.networks.mps import MPS

logging.getLogger("tenpy").setLevel(logging.ERROR)


def heisenberg(jxx, jz, sites):
    """H = Σ jxx (S^x S^x + S^y S^y) + jz S^z S^z, at S^z = 0. The energy and the state."""
    model = XXZChain({"L": sites, "Jxx": jxx, "Jz": jz, "hz": 0, "bc_MPS": "finite"})
    return ground_state(model, [["up"], ["down"]])


def ising(j, g, sites):
    """H = −j Σ σ^x σ^x − g Σ σ^z, at even parity. The energy and the state."""
    model = TFIChain({"L": sites, "J": j, "g": g, "bc_MPS": "finite", "conserve": "parity"})
    return ground_state(model, [["up"]])


def ground_state(model, start):
    state = MPS.from_lat_product_state(model.lat, start)
    dmrg.run(state, model, {"max_E_err": 1e-10, "trunc_params": {"chi_max": 64, "svd_min": 1e-10}})
    return float(model.H_MPO.expectation_value(state).real), state
