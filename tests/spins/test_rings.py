"""The Bethe Ansatz against H itself, in every regime, and long rings against outside truth."""

import math
import random
from dataclasses import replace
from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest
from flint import acb, arb, fmpq
from support import assert_agree, assert_methods_agree, assert_near

import refimpl
from refimpl import SpinChain, spin_correlation, spin_energy, spin_energy_density, spin_form_factor
from refimpl.bethe import float_counting, real_states
from refimpl.bethe.counting import Counting, consecutive
from refimpl.bethe.eigenstate import is_same_state
from refimpl.bethe.float_counting import FloatCounting
from refimpl.evaluation.answers import answer
from refimpl.model.spin_chain import Level
from refimpl.spins.frame import Frame
from refimpl.spins.levels import solution_of

E, HALF = Fraction(1, 10**30), Fraction(1, 2)
REGIMES = {
    "XYZ": (1, 0.75, 0.25), "XYZ, eta above 1/2": (1, 0.5, -0.25), "XY": (1, 0.5, 0), "XXX": (1, 1, 1),
    "XX": (1, 1, 0), "critical": (1, 1, 0.5), "attractive": (1, 1, -0.875), "gapped": (1, 1, 2),
    "Ising": (0, 0, 1), "ferromagnet": (1, 1, -2), "isotropic ferromagnet": (1, 1, -1), "nothing": (0, 0, 0),
    "near critical": (1, 1 - E, HALF), "near gapped": (1, HALF, HALF - E), "near XXX": (1, 1 - E, 1 - 2 * E),
    "above XXX": (1, 1, 1 + E), "below XXX": (1, 1, 1 - E), "near ferromagnet": (1, HALF, E - HALF),
    "near isotropic ferromagnet": (1, 1, E - 1), "near Ising": (1, E, E / 2), "XXZ near Ising": (E, E, 1),
}  # fmt: skip


def rotated(couplings, seed):
    """The same spectrum on an even ring, in a seeded order, with seeded signs, and scaled."""
    rng = random.Random(f"{couplings} {seed}")
    signs, scale = (
        rng.choice([(1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)]),
        Fraction(rng.randint(1, 40), 8),
    )
    return [Fraction(j) * sign * scale for j, sign in zip(rng.choice(list(permutations(couplings))), signs)]


@pytest.mark.parametrize("sites", [2, 4, 6])
@pytest.mark.parametrize("regime", REGIMES)
def test_energies_and_bonds_in_every_regime(regime, sites):
    chain = SpinChain(*rotated(REGIMES[regime], sites), sites=sites)
    for ground in range(1 + (len({abs(j) for j in REGIMES[regime]}) == 3)):
        assert_methods_agree(spin_energy, ("bethe", "lattice"), chain, {"ground": ground}, digits=30)
        for component in ("xx", "yy", "zz"):
            assert_methods_agree(
                spin_correlation, ("derivative", "lattice"), chain, {"ground": ground}, component, digits=30
            )


@pytest.mark.parametrize("seed", range(8))
def test_seeded_couplings(seed):
    rng = random.Random(seed)
    chain = SpinChain(*(rng.uniform(-1, 1) for _ in range(3)), sites=8)
    for ground in (0, 1):
        assert_methods_agree(spin_energy, ("bethe", "lattice", "dense"), chain, {"ground": ground}, digits=30)


def test_twelve_sites():
    assert_methods_agree(spin_energy, ("bethe", "lattice"), SpinChain(1, 1, 0.5, 12), {"sz": 0}, digits=30)


@pytest.mark.parametrize("sites", [5, 6, 7])
@pytest.mark.parametrize(
    ("jx", "jz"), [(1, 1), (1, 0), (1, -0.375), (1, 3), (-1, 0.5), (-1, -0.75), (-1, 1), (-2, 5)]
)
def test_the_lowest_level_of_each_sector(jx, jz, sites):
    chain = SpinChain(jx, jx, jz, sites)
    for state in (None, *({"sz": Fraction(sites, 2) - n} for n in range(sites // 2 + 2))):
        assert_methods_agree(spin_energy, ("bethe", "lattice"), chain, state, digits=30)
        assert_methods_agree(refimpl.spin_momentum, ("bethe", "lattice"), chain, state, digits=30)
        assert_methods_agree(spin_correlation, ("derivative", "lattice"), chain, state, "xx", digits=30)


@pytest.mark.parametrize(("jx", "jz"), [(1, -1), (-1, -1), (1, -2), (-1, -3), (0, 1), (0, -1), (1, -0.75)])
@pytest.mark.parametrize("sites", [5, 6])
def test_what_is_out_of_reach_is_an_error_and_never_another_level(jx, jz, sites):
    chain = SpinChain(jx, jx, jz, sites)
    for state in (None, *({"sz": Fraction(sites, 2) - n} for n in range(sites // 2 + 1))):
        expected = spin_energy(chain, state, method="lattice")
        assert_agree(spin_energy(chain, state), expected, 30, scale=1e-9)
        try:
            assert_agree(spin_energy(chain, state, method="bethe"), expected, 30, scale=1e-9)
        except refimpl.NotCertified as error:
            assert "`lattice`" in str(error)


@pytest.mark.parametrize(
    ("chain", "state", "error"),
    [
        ((1, 0.75, 0.25, 101), None, refimpl.NotCertified),
        ((1, 1, -2, 100), {"sz": 0}, refimpl.NotCertified),
        ((1, 1, 1, 100), {"quantum_numbers": [50]}, refimpl.NotCertified),
        ((1, 1, 0.5, 100), {"quantum_numbers": [40]}, refimpl.NotCertified),
        ((1, 1, 1, 8), {"quantum_numbers": [0, 1]}, refimpl.InvalidInput),
        ((1, 1, 1, 8), {"ground": 1}, refimpl.InvalidInput),
        ((1, 1, 1, 8), {"sz": "1/2"}, refimpl.InvalidInput),
        ((1, 0.5, 1, 8), {"sz": 0}, refimpl.InvalidInput),
    ],
)
def test_named_errors(chain, state, error):
    with pytest.raises(error):
        spin_energy(SpinChain(*chain), state)


# Guesses for all ten states with two roots at N = 5, Δ = 0.4: strings, and roots on either line.
COMPLETE_SET = """
    0.04-0.665j,-1.04-0.665j  0.04+0.665j,-1.04+0.665j  -0.5+0.534j,-0.5-0.534j  -0.5-0.502j,-0.5+0.026j
    -0.5+0.502j,-0.5-0.026j  0.855+0.293j,-0.5-0.582j  0.855-0.293j,-0.5+0.582j  -0.5+0.11j,0.855-0.165j
    -0.5-0.11j,0.855+0.165j  0.855+0.365j,0.855-0.365j"""


def test_the_weights_of_a_complete_set_satisfy_the_sum_rule(high_precision):
    chain = SpinChain(1, 1, "0.4", 5)
    states = [{"roots": pair.split(",")} for pair in COMPLETE_SET.split()]
    weights = [
        assert_methods_agree(spin_form_factor, ("determinant", "lattice"), chain, None, s, digits=30)
        for s in states
    ]
    assert_agree(sum(weight.acb() for weight in weights), "1/4", 30)
    for state in states[:4]:
        assert_methods_agree(
            spin_correlation, ("derivative", "residues", "lattice"), chain, state, "zz", digits=30
        )


@pytest.mark.parametrize(("jx", "jz"), [(1, 1), (1, 0), (1, 2), (-1, 0.5)])
def test_excited_states_and_further_neighbours(jx, jz):
    chain, state = SpinChain(jx, jx, jz, 8), {"quantum_numbers": [-1.5, 0.5]}
    assert_methods_agree(spin_energy, ("bethe", "lattice", "dense"), chain, state, digits=30)
    assert_methods_agree(refimpl.spin_roots, ("bethe", "interval_newton"), chain, state, digits=30)
    assert_methods_agree(spin_form_factor, ("determinant", "lattice"), chain, {"sz": 2}, state, digits=30)
    for distance in (2, 5):
        assert_methods_agree(
            spin_correlation, ("residues", "lattice"), chain, {"sz": 1}, "zz", distance, digits=25
        )


@pytest.mark.parametrize(
    ("couplings", "ground"), [((1, 0.75, 0.25), 0), ((1, 0.5, -0.25), 1), ((1, 1, 1), 0), ((1, 1, 2), 0)]
)
def test_fast_sums_against_a_dense_matrix(couplings, ground):
    chain, state = SpinChain(*couplings, sites=72), {"ground": ground}
    assert_methods_agree(spin_energy, ("bethe", "dense"), chain, state)
    assert_methods_agree(spin_correlation, ("derivative", "dense"), chain, state, "zz", digits=30)


def test_long_rings_against_outside_truth(high_precision):
    assert_near(spin_energy(SpinChain(1, 1, 1, 36)).acb() / 36, "-0.44378432839067", 13)  # xdiag, by Lanczos
    assert_agree(spin_energy(SpinChain(-1, -1, 0.5, 257), digits=50), Fraction(-3 * 257, 8))  # Stroganov
    # Free fermions, with momenta (2j + 1)π/N in the lowest level
    modes = (acb(fmpq(2 * j + 1, 200)).exp_pi_i() for j in range(200))
    expected = -sum(abs(z + 0.5 / z) for z in modes) / 4
    assert_agree(spin_energy(SpinChain(1, 0.5, 0, 200), digits=50), acb(expected))
    assert_agree(
        spin_correlation(SpinChain(1, 1, 0, 200), None, "zz"),
        acb(-1 / (200 * arb(fmpq(1, 200)).sin_pi()) ** 2),
        30,
    )
    # Razumov and Stroganov
    assert_agree(
        spin_correlation(SpinChain(-1, -1, 0.5, 101), None, "zz"),
        Fraction(-1, 8) + Fraction(3, 8 * 101**2),
        30,
    )


@pytest.mark.parametrize("regime", REGIMES)
def test_the_energy_density_in_every_regime(regime):
    couplings = rotated(REGIMES[regime], 0)
    methods = ("rapidities", "modes")[: 1 if "XXX" in regime and regime != "XXX" else 2]
    density = assert_methods_agree(spin_energy_density, methods, SpinChain(*couplings), digits=30)
    ring = complex(spin_energy(SpinChain(*couplings, sites=40), digits=10)) / 40
    assert np.isclose(complex(density), ring, rtol=2e-3)


def test_known_energy_densities(high_precision):
    assert_agree(spin_energy_density(SpinChain(1, 1, 1), digits=50), acb(0.25 - arb(2).log()))  # Hulthén
    assert_agree(spin_energy_density(SpinChain(1, 1, 0), digits=50), -1 / acb.pi())
    assert_agree(spin_energy_density(SpinChain(1, 1, 0.5), digits=50), "-3/8")
    gapped = SpinChain(1, 0.25, 0.125, 200)
    assert_near(
        spin_energy_density(SpinChain(1, 0.25, 0.125)), spin_energy(gapped, digits=40).acb() / 200, 30
    )


def test_a_degenerate_level_says_which_state_is_meant(cli):
    request = {"quantity": "spin_correlation", "spin_chain": SpinChain(-1, -1, -1, 8), "component": "zz"}
    assert (
        answer(request)["state"] == "the product state along z" and answer(request)["value"]["re"] == "0.25"
    )
    assert "state" not in answer(request | {"spin_chain": SpinChain(1, 1, 1, 8)})
    status, output, _ = cli(
        *["spin_energy", "--jx", "-1", "--jy", "-1", "--jz", "1/2", "--sites", "9", "--state", "sz=-1/2"]
    )
    assert status == 0 and output.startswith("-3.375 +/-")


@pytest.mark.parametrize("jz", ["-1/2", "-0.8", "-0.81", "-0.9", "-0.91"])
@pytest.mark.parametrize("down", [1, 2, 3])
def test_an_odd_ring_is_refused_only_where_a_root_is_not_real(jz, down):
    chain, state = SpinChain(1, 1, jz, 7), {"sz": Fraction(7, 2) - down}
    if Fraction(jz) > -math.cos(math.pi / (9 - 2 * down)) + 1e-12:
        assert_methods_agree(spin_energy, ("bethe", "lattice"), chain, state, digits=30)
        assert_methods_agree(refimpl.spin_momentum, ("bethe", "lattice"), chain, state, digits=30)
    else:
        with pytest.raises(refimpl.NotCertified, match=rf"cos\(π/{9 - 2 * down}\) or less.*not real"):
            spin_energy(chain, state, method="bethe")


def test_one_magnon_on_a_long_odd_ring(high_precision):
    expected = fmpq(-7, 10) * fmpq(97, 4) - arb(fmpq(1, 101)).cos_pi()  # jz·(N/4 − 1) + cos k
    assert_agree(spin_energy(SpinChain(1, 1, "-0.7", 101), {"sz": "99/2"}), acb(expected), 30)


@pytest.mark.parametrize("turns", [-1, 3])
def test_numbers_that_are_whole_turns_away(turns):
    chain = SpinChain(1, 1, "1.2", 12)
    moved = {"quantum_numbers": [number + 12 * turns for number in range(-2, 3)]}
    assert_agree(
        spin_energy(chain, moved, method="bethe"), spin_energy(chain, {"sz": 1}, method="lattice"), 30
    )


@pytest.mark.parametrize(("jz", "spacing"), [(1, 3), (1, 2), (0.5, 2), (-0.9, 2), (1.0001, 2), (2, 2)])
def test_hopeless_numbers_are_refused_before_any_search(jz, spacing, monkeypatch):
    monkeypatch.setattr(FloatCounting, "solve", lambda _: pytest.fail("it searched"))
    numbers = [spacing * (i - 1500) + 0.5 for i in range(3000)]
    with pytest.raises(refimpl.NotCertified, match="range of the counting function"):
        spin_energy(SpinChain(1, 1, jz, 8192), {"quantum_numbers": numbers})


def test_roots_that_would_coincide_are_refused_with_no_matrix(monkeypatch):
    monkeypatch.setattr(real_states, "_tested", lambda *_: pytest.fail("it took a matrix"))
    numbers = [i - 149.5 for i in range(299)] + [1024 - 300 - 149.5]
    with pytest.raises(refimpl.NotCertified):
        spin_energy(SpinChain(1, 1, 1.5, 1024), {"quantum_numbers": numbers})


def test_the_edge_of_the_range():
    chain = SpinChain(1, 1, 1, 10)
    assert_methods_agree(spin_energy, ("bethe", "lattice"), chain, {"quantum_numbers": [0.5, 3.5]}, digits=30)
    with pytest.raises(refimpl.NotCertified, match="range of the counting function"):
        spin_energy(chain, {"quantum_numbers": [0.5, 4.5]})


def test_a_root_far_out_leaves_the_search_on_a_small_grid():
    numbers = (*consecutive(600)[:-1], Fraction(1447, 2))
    floats = FloatCounting(Counting(Frame.of(SpinChain(1, 1, 1, 2048)).regime, 2048, numbers))
    y = floats.solve().y
    mismatch = 2048 * np.arctan(2 * y) - np.arctan(y[:, None] - y).sum(1) - np.pi * np.array(numbers, float)
    assert y[-1] > 100 and len(float_counting._grid(y, 1).points) < 100 and np.abs(mismatch).max() < 1e-9


@pytest.mark.parametrize("sites", [3, 5, 7])
def test_on_an_odd_ring_the_second_level_repeats_the_lowest(sites):
    chain = SpinChain(1, 0.75, 0.25, sites)
    assert_agree(spin_energy(chain, {"ground": 1}), spin_energy(chain), 30)
    assert_agree(spin_correlation(chain, {"ground": 1}, "xx"), spin_correlation(chain, None, "xx"), 30)


def test_a_box_with_a_pinned_root_identifies_no_other_state(high_precision):
    chain = SpinChain(1, 0.75, 0.25, 8)
    for ground in (0, 1):
        state = solution_of(chain, Level(ground=ground)).state
        twin = replace(state, depth=state.depth + 1)
        assert is_same_state(state, twin) == state.is_alone_in_its_box == (ground == 0)


def test_a_bound_state_is_refused_with_advice_that_works():
    chain = SpinChain(1, 1, -1, 5)
    with pytest.raises(refimpl.NotCertified, match=r"not real.*guess as `roots`"):
        spin_energy(chain, {"sz": "1/2"}, method="bethe")
    from_a_guess = spin_energy(chain, {"roots": ["0.3+1j", "-1.3+1j"]}, method="bethe")
    assert_agree(from_a_guess, spin_energy(chain, {"sz": "1/2"}, method="lattice"), 30)
