"""The waves of a ring in docs/proofs/fermions.md, as they are written there, on matrices of doubles."""

from functools import reduce
from itertools import product

import numpy as np
import pytest
import spins_by_numpy as by_numpy

from refimpl import SpinChain


@pytest.mark.parametrize("parity", [1, -1])
@pytest.mark.parametrize(("N", "a", "b", "h"), [(4, 1, 0.25, 0.375), (5, -0.5, 1, 0.125), (5, 1, 1, 0.25)])
def test_every_set_of_waves_has_the_stated_energy_parity_and_momentum(N, a, b, h, parity):
    chain = SpinChain(a, b, 0, N, hz=h)
    sites = range(1, N + 1)
    one = np.eye(2**N)
    x, y, z = ({j: 2 * by_numpy.spin(chain, axis, j) for j in sites} for axis in "xyz")
    strings = {j: reduce(np.matmul, [z[site] for site in range(1, j)], one) for j in sites}
    A = {j: x[j] @ strings[j] for j in sites}
    B = {j: y[j] @ strings[j] for j in sites}
    translation = np.moveaxis(one.reshape([2] * N + [-1]), N - 1, 0).reshape(2**N, -1)
    assert np.allclose(translation @ x[1], x[2] @ translation)

    def f_dagger(K):
        return sum(np.exp(1j * K * j) * (-1) ** (j - 1) * (A[j] + 1j * B[j]) / 2 for j in sites) / N**0.5

    waves = []
    vacuum = one[-1].astype(complex)
    for multiple in range(1 if parity == 1 else 0, 2 * N, 2):
        k = np.pi * multiple / N
        K = k + np.pi
        m = h - (a + b) / 2 * np.cos(k) + 1j * (a - b) / 2 * np.sin(k)
        energy, theta = (m.real, 0) if a == b or multiple % N == 0 else (abs(m), np.angle(m))
        d_dagger = sum(np.exp(1j * k * j) * (np.exp(1j * theta) * A[j] + 1j * B[j]) for j in sites) / (
            2 * N**0.5
        )
        cosine, sine = np.cos(theta / 2), np.sin(theta / 2)
        mixture = cosine * f_dagger(K) + 1j * sine * f_dagger(-K).conj().T
        assert np.allclose(d_dagger, -np.exp(0.5j * theta) * mixture)
        if 0 < multiple < N:
            vacuum = (cosine * one + 1j * sine * f_dagger(K) @ f_dagger(-K)) @ vacuum
        waves.append((K, energy, d_dagger))

    for occupations in product((0, 1), repeat=N):
        state, total_energy, momentum = vacuum, 0, 0
        for n, (K, energy, d_dagger) in zip(occupations, waves):
            state = d_dagger @ state if n else state
            total_energy += energy * (n - 0.5)
            momentum += n * K
        sign = (-1) ** (N - sum(occupations))
        assert np.isclose(np.linalg.norm(state), 1)
        assert np.allclose(strings[N] @ z[N] @ state, sign * state)
        if sign == parity:
            assert np.allclose(by_numpy.hamiltonian(chain) @ state, total_energy * state)
            assert np.allclose(translation @ state, np.exp(-1j * momentum) * state)
