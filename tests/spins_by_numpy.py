"""Spin chains in doubles, from Kronecker products. It shares nothing with refimpl's own diagonalisation."""

from functools import reduce

import numpy as np

PAULI = {"x": np.array([[0, 1], [1, 0]]), "y": np.array([[0, -1j], [1j, 0]]), "z": np.diag([1, -1])}


def spin(chain, axis, site):
    """The user's operator on a site that is counted from 1."""
    factors = [np.eye(2)] * chain.sites
    factors[(site - 1) % chain.sites] = PAULI[axis] / (1 if chain.pauli else 2)
    return reduce(np.kron, factors)


def hamiltonian(chain):
    N = chain.sites
    H = np.zeros((2**N, 2**N), complex)
    for axis in "xyz":
        spins = [spin(chain, axis, site) for site in range(1, N + 2)]
        H += float(getattr(chain, f"j{axis}")) * sum(spins[i] @ spins[i + 1] for i in range(chain.bonds))
        H += float(getattr(chain, f"h{axis}")) * sum(spins[:N])
    return H


def translation(N):
    return np.eye(2**N)[[(2 * c) % 2**N + (c >> (N - 1)) for c in range(2**N)]]


def momentum_projector(N, momentum):
    T = translation(N)
    return sum(np.exp(2j * np.pi * momentum * m / N) * np.linalg.matrix_power(T, m) for m in range(N)) / N


def spectrum(chain, sz=None, momentum=None):
    """The energies, and the eigenvectors as columns."""
    N = chain.sites
    projector = np.eye(2**N)
    if sz is not None:
        projector = np.diag([float(N / 2 - c.bit_count() == sz) for c in range(2**N)])
    if momentum is not None:
        projector = projector @ momentum_projector(N, momentum)
    weights, basis = np.linalg.eigh(projector)
    basis = basis[:, weights > 0.5]
    energies, vectors = np.linalg.eigh(basis.conj().T @ hamiltonian(chain) @ basis)
    return energies, basis @ vectors


def level(chain, state):
    """Its energy, and a basis of all its states."""
    energies, vectors = spectrum(chain, state.get("sz"))
    energy = energies[state.get("ground", 0)]
    return energy, vectors[:, abs(energies - energy) < 1e-11]


def extremes(states, operator):
    """The least and the greatest expectation in their span."""
    values = np.linalg.eigvalsh(states.conj().T @ operator @ states)
    return values[0], values[-1]


def thermal(chain, beta):
    N = chain.sites
    energies, vectors = spectrum(chain)
    weights = np.exp(-beta * (energies - energies[0]))
    total_sz = sum(spin(chain, "z", site) for site in range(1, N + 1))
    mean = weights @ energies / weights.sum()
    return {
        "free_energy": (energies[0] - np.log(weights.sum()) / beta) / N,
        "energy": mean / N,
        "specific_heat": beta**2 * weights @ (energies - mean) ** 2 / weights.sum() / N,
        "magnetisation": weights
        @ (vectors.conj().T @ total_sz @ vectors).diagonal().real
        / weights.sum()
        / N,
    }
