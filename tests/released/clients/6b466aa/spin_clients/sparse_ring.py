"""Exact diagonalisation with SciPy, standing in for your code. It does not import refimpl."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import eigsh

SPIN = {"x": [[0, 0.5], [0.5, 0]], "y": [[0, -0.5j], [0.5j, 0]], "z": [[0.5, 0], [0, -0.5]]}


def spin(axis, site, sites):
    left, right = sparse.identity(2**site), sparse.identity(2 ** (sites - site - 1))
    return sparse.kron(sparse.kron(left, sparse.csr_array(SPIN[axis])), right, format="csr")


def pairs(axis, distance, sites):
    return sum(spin(axis, i, sites) @ spin(axis, (i + distance) % sites, sites) for i in range(sites)).real


def lowest_levels(chain):
    """The two lowest energies, and their vectors as columns."""
    couplings = zip("xyz", (chain.jx, chain.jy, chain.jz))
    hamiltonian = sum(j * pairs(axis, 1, chain.sites) for axis, j in couplings)
    start = np.random.default_rng(0).normal(size=2**chain.sites)
    energies, vectors = eigsh(hamiltonian, k=2, which="SA", v0=start)
    return np.sort(energies), vectors[:, np.argsort(energies)]
