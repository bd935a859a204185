"""The Bethe Ansatz against H itself, in every regime, and long rings against outside truth."""

import random
from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest
from flint import acb, arb, fmpq
from support import assert_agree, assert_methods_agree, assert_near

import refimpl
from refimpl import SpinChain, spin_correlation, spin_energy, spin_energy_density, spin_form_factor
from refimpl.evaluation.answers import answer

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
