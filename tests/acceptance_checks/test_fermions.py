"""Levels of free fermions in which a spin's value depends on the state, and lists that are too short."""

import numpy as np
import pytest
import spins_by_numpy as by_numpy
from flint import acb, arb, fmpq
from support import assert_encloses

from refimpl import SpinChain
from refimpl.balls.magnitude import Indeterminate
from refimpl.model.spin_chain import Level, X, Z
from refimpl.spins.fermions import infinite, states
from refimpl.spins.fermions.chain import XYChain
from refimpl.spins.fermions.finite import FermionLevel, Spectrum
from refimpl.spins.fermions.modes import Diagonalised, Waves

pytestmark = pytest.mark.usefixtures("high_precision")


def assert_depends_on_the_state(chain, rank, operator):
    _, basis = by_numpy.level(chain, {"ground": rank})
    least, greatest = by_numpy.extremes(basis, operator)
    assert greatest - least > 0.1


@pytest.mark.acceptance_check("fermion-states-differ-in-symmetry")
def test_two_states_of_one_parity():
    """A particle and a hole have the same correlations, but a sum of the two has others."""
    chain = SpinChain(1, 1, 0, 4, boundary="open")
    assert_depends_on_the_state(chain, 1, by_numpy.spin(chain, "x", 1) @ by_numpy.spin(chain, "x", 3))
    FermionLevel.of(chain, Level(ground=0)).correlation(X, 1, 2)
    with pytest.raises(Indeterminate):
        FermionLevel.of(chain, Level(ground=1)).correlation(X, 1, 2)


@pytest.mark.parametrize(
    ("couplings", "axis"),
    [
        pytest.param((1, 1, 0), X, marks=pytest.mark.acceptance_check("fermion-level-has-one-parity")),
        pytest.param((1, 0.5, 0), Z, marks=pytest.mark.acceptance_check("fermion-level-is-simple")),
        pytest.param((1, 1, 0), Z, marks=pytest.mark.acceptance_check("fermion-state-is-of-another-level")),
    ],
)
def test_the_magnetisation_of_a_doublet(couplings, axis):
    chain = SpinChain(*couplings, 3, boundary="open")
    assert_depends_on_the_state(chain, 0, by_numpy.spin(chain, "xyz"[axis], 1))
    level = FermionLevel.of(chain, Level(ground=0))
    assert len(level.spectrum.ladder().level(0)) == 2
    with pytest.raises(Indeterminate):
        level.magnetisation(axis, 1)


@pytest.mark.acceptance_check("fermion-level-is-listed-whole")
def test_a_level_with_more_states_than_are_listed():
    chain = SpinChain(1, 0, 0, 7)
    _, basis = by_numpy.level(chain, {})
    assert basis.shape[1] == 14
    with pytest.raises(Indeterminate):
        Spectrum.of(chain, None).ladder().level(0)


@pytest.mark.acceptance_check("fermion-state-has-one-lone-wave")
def test_a_state_with_two_waves_that_lack_their_opposites():
    waves = Waves(XYChain.of(SpinChain(1, 0.5, 0, 6)), is_periodic=False)
    assert len(waves.covariances({0, 1, 4}, range(2))) == 2
    with pytest.raises(Indeterminate):
        waves.covariances({0, 1}, range(2))


@pytest.mark.acceptance_check("fermion-eigenspace-is-full-or-empty")
def test_one_fermion_in_two_modes_of_one_energy():
    """On a ring the modes ±k share an eigenspace, whose basis does not say which is which."""
    modes = Diagonalised(XYChain.of(SpinChain(1, 1, 0, 4)), closure=-1)
    assert modes.energies[0].overlaps(modes.energies[1])
    modes.covariances({0, 1}, range(2))
    with pytest.raises(Indeterminate):
        modes.covariances({0}, range(2))


@pytest.mark.acceptance_check("fermion-ceiling-is-high-enough")
def test_a_ceiling_below_the_levels_asked_for(monkeypatch):
    chain = SpinChain(1, 0.5, 0, 6, hz=0.25)
    monkeypatch.setattr(states, "PASSED_OVER_PER_SITE", -1)
    monkeypatch.setattr(states, "_FLIPS_UNDER_THE_FIRST_CEILING", 1)
    energies = Spectrum.of(chain, None, momentum=2).ladder().energies(5)
    true, _ = by_numpy.spectrum(chain, momentum=2)
    assert len(energies) == 5 and np.allclose(list(map(float, energies)), true[:5])


@pytest.mark.acceptance_check("fermion-logarithm-is-principal")
def test_a_logarithm_far_from_the_real_axis():
    """At x = 1/2 + 2πi, the continuation of ln(2 cosh x) is 2πi more than its principal value."""

    def free_energy(x):
        return infinite._of_one_mode("free_energy", fmpq(2), infinite._Symbol(acb(1), x, acb(0)))

    assert_encloses(free_energy(acb(arb(0.5, 1e-3))), -(2 * arb(0.5).cosh()).log() / 2, 0.1)
    on_a_ball = free_energy(acb(arb(0.5, 1e-3), 2 * arb.pi()))
    assert not on_a_ball.is_finite() or on_a_ball.contains(free_energy(acb(0.5005, 2 * arb.pi())))
