"""Exact diagonalisation with SciPy, standing in for your code. It does not import refimpl."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import eigsh

PAULI = {"x": [[0, 1], [1, 0]], "y": [[0, -1j], [1j, 0]], "z": [[1, 0], [0, -1]]}


def spin(chain, axis, site):
    """On a site that is counted from 1, and round the ring."""
    before = (site - 1) % chain.sites
    left, right = sparse.identity(2**before), sparse.identity(2 ** (chain.sites - before - 1))
    own = sparse.csr_array(PAULI[axis]) / (1 if chain.pauli else 2)
    return sparse.kron(sparse.kron(left, own), right, format="csr")


def pair(chain, axis, site, distance):
    return (spin(chain, axis, site) @ spin(chain, axis, site + distance)).real


def hamiltonian(chain):
    sites = range(1, chain.sites + 1)
    bonds = sites[:-1] if chain.boundary == "open" else sites
    couplings = {"x": chain.jx, "y": chain.jy, "z": chain.jz}
    fields = {"x": chain.hx, "y": chain.hy, "z": chain.hz}
    terms = [j * pair(chain, axis, site, 1) for axis, j in couplings.items() if j for site in bonds]
    terms += [h * spin(chain, axis, site) for axis, h in fields.items() if h for site in sites]
    return sum(terms)


def lowest_levels(chain):
    """The two lowest energies, and their vectors as columns."""
    start = np.random.default_rng(0).normal(size=2**chain.sites)
    energies, vectors = eigsh(hamiltonian(chain), k=2, which="SA", v0=start)
    return np.sort(energies), vectors[:, np.argsort(energies)]
