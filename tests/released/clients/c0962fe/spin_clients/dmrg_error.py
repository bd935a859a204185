"""DMRG's error against its bond dimension. With matplotlib too: python dmrg_error.py picture.png"""

import sys

from dmrg_ring import dmrg_energy
from matplotlib.figure import Figure

import refimpl

SITES, BOND_DIMENSIONS = 32, (8, 16, 32, 64, 128)

figure = Figure(figsize=(6, 4), layout="constrained")
axes = figure.subplots()
for couplings in ((1, 1, 1), (1, 1, 2), (1, 0.75, 0.25)):
    exact = complex(refimpl.spin_energy(refimpl.SpinChain(*couplings, SITES))).real
    errors = [(dmrg_energy(*couplings, SITES, bond) - exact) / -exact for bond in BOND_DIMENSIONS]
    print(couplings, *(f"{error:.1e}" for error in errors), flush=True)
    axes.loglog(BOND_DIMENSIONS, errors, "o-", label=f"(jx, jy, jz) = {couplings}")
axes.set(xlabel="bond dimension", ylabel="relative excess over the certified energy")
axes.set_xticks(BOND_DIMENSIONS, map(str, BOND_DIMENSIONS))
axes.set_xticks([], minor=True)
axes.set_title(f"TeNPy's DMRG on a ring of {SITES} sites")
axes.legend()
figure.savefig(sys.argv[1], dpi=100)
