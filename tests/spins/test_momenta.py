"""The levels of one momentum on a ring of free fermions, however high they lie among the others."""

from fractions import Fraction
from itertools import combinations
from math import cos, pi

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import assert_agree

import refimpl
from refimpl import SpinChain, spin_levels
from refimpl.spins.fermions import momenta, states
from refimpl.spins.fermions.momenta import Flip, Goal, cheapest_sets

COUPLINGS = {
    "XX": {"jx": 1, "jy": 1, "jz": 0},
    "XX in a field": {"jx": -1, "jy": -1, "jz": 0, "hz": 0.375},
    "XY": {"jx": 1, "jy": 0.5, "jz": 0},
    "XY in a field": {"jx": 1, "jy": -0.25, "jz": 0, "hz": 0.5},
    "Ising": {"jx": 0, "jy": 0, "jz": "1/3"},
    "critical Ising": {"jx": 0, "jy": 0, "jz": -1, "hx": 0.5},
    "a field alone": {"jx": 0, "jy": 0, "jz": 0, "hz": 1},
}


@pytest.fixture
def only_tables(monkeypatch):
    """On a short ring, listing all the states would find most levels first."""

    def give_up(_):
        raise states._TooHigh
        yield

    monkeypatch.setattr(states._Sea, "states", give_up)


@pytest.mark.parametrize("sites", [2, 5, 6])
@pytest.mark.parametrize("name", COUPLINGS)
def test_every_momentum_against_the_lattice(only_tables, name, sites):
    chain = SpinChain(**COUPLINGS[name], sites=sites)
    has_sz = chain.conserves_sz and not COUPLINGS[name]["jz"]
    spins = [Fraction(sites, 2) - down for down in range(sites + 1)] if has_sz else []
    for momentum in range(sites):
        for sz in (None, *spins):
            filters = {"momentum": momentum, "sz": sz, "digits": 20}
            true = spin_levels(chain, method="lattice", **filters)
            for count in (2, None):
                levels = spin_levels(chain, count=count, method="fermions", **filters)
                assert len(levels) == len(true[:count])
                if len(levels):
                    assert_agree(levels, true[:count], 15, scale=sites)


def lowest_by_doubles(energies, wave_numbers, count):
    """Entry [n, K] has the least sums of n of these energies whose wave numbers add up to K, mod 2N."""
    N = len(energies)
    sums = np.full((N + 1, 2 * N, count), np.inf)
    sums[0, 0, 0] = 0
    for energy, wave_number in zip(energies, wave_numbers):
        with_it = np.roll(sums[:-1], wave_number, axis=1) + energy
        sums[1:] = np.sort(np.concatenate([sums[1:], with_it], axis=2))[:, :, :count]
    return sums


def test_the_xx_ring_of_128_sites_against_plain_fermions():
    """Each up spin adds cos k + h and the momentum k, with exp(ikN) = −1 for an even number and else 1."""
    N, field, count = 128, 0.25, 3
    by_number = np.empty((N + 1, 2 * N, count))
    for parity in (0, 1):
        wave_numbers = range(1 - parity, 2 * N, 2)
        energies = [cos(pi * q / N) + field for q in wave_numbers]
        by_number[parity::2] = lowest_by_doubles(energies, wave_numbers, count)[parity::2] - field * N / 2
    chain = SpinChain(1, 1, 0, N, hz=field)
    for momentum in (0, 1, 17, 32, 64, 101):
        for up in (None, 3, 40, 64, 65, 126):
            sz = None if up is None else up - N // 2
            true = np.sort(by_number[slice(None) if up is None else up, 2 * momentum], axis=None)[:count]
            levels = spin_levels(chain, count=count, momentum=momentum, sz=sz)
            assert np.allclose(list(map(complex, levels)), true, rtol=0, atol=1e-11)


def test_a_quarter_of_the_zone_on_a_long_xx_ring():
    """The lowest level lies sin(2πk/N) above the ground state, but for a term of the order 1/N."""
    for N in (128, 1024):
        chain = SpinChain(1, 1, 0, N)
        (level,) = spin_levels(chain, count=1, momentum=N // 4)
        assert abs(complex(level) - complex(refimpl.spin_energy(chain)) - 1) < 4 / N


def test_the_domain_walls_of_a_long_ising_ring():
    """Two walls have N(N − 1) configurations, so an odd momentum has N − 1 of their states."""
    N = 127
    levels = spin_levels(SpinChain(0, 0, -1, N, pauli=True), count=N + 1, momentum=41)
    assert [round(complex(level).real) for level in levels] == [4 - N] * (N - 1) + [8 - N] * 2


@given(st.data())
def test_the_search_lists_what_trying_every_set_does(data):
    sites = data.draw(st.integers(2, 7))
    parity = data.draw(st.integers(0, 1))
    costs = st.one_of(st.integers(0, 5), st.integers(2**70, 2**70 + 5), st.integers(0, 2**72))
    flips = [
        Flip(
            data.draw(costs),
            data.draw(st.sampled_from([1, -1])),
            2 * data.draw(st.integers(-9, 9)) + parity,
            mode,
        )
        for mode in range(sites)
    ]
    keeps_number = data.draw(st.booleans())
    charge = 0 if keeps_number else data.draw(st.integers(0, 1))
    goal = Goal(charge, data.draw(st.integers(0, 2 * sites - 1)), sites, keeps_number)
    ceiling = data.draw(costs) + data.draw(costs)

    def cost(modes):
        return sum(flips[mode].cost for mode in modes)

    def meets_the_goal(modes):
        excess = sum(flips[mode].charge for mode in modes) - charge
        momentum = sum(flips[mode].momentum for mode in modes) % (2 * sites)
        return momentum == goal.momentum and (excess if keeps_number else excess % 2) == 0

    every_set = (modes for size in range(sites + 1) for modes in combinations(range(sites), size))
    true = [modes for modes in every_set if meets_the_goal(modes) and cost(modes) <= ceiling]
    listed = [tuple(sorted(modes)) for modes in cheapest_sets(flips, goal, ceiling)]
    assert sorted(listed) == sorted(true)
    assert list(map(cost, listed)) == sorted(map(cost, true))


def test_a_table_that_is_too_large_is_refused(monkeypatch):
    monkeypatch.setattr(momenta, "MOST_ENTRIES", 1000)
    with pytest.raises(refimpl.LimitExceeded, match="takes a table of"):
        spin_levels(SpinChain(1, 1, 0, 128), count=1, momentum=32)


def test_too_many_nearly_equal_levels_are_refused(monkeypatch):
    monkeypatch.setattr(momenta, "_MOST_IDLE_STEPS", 1000)
    with pytest.raises(refimpl.LimitExceeded, match="nearly equal"):
        spin_levels(SpinChain(0, 0, 1, 128, hx=1e-15), count=200, momentum=41)


def test_a_field_alone_on_a_ring_too_long_for_its_table():
    levels = spin_levels(SpinChain(0, 0, 0, 1100, hz=1), count=2, momentum=300, sz=1)
    assert_agree(levels, [1, 1], 20)
