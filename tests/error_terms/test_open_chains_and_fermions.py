"""Open chains, free fermions and the infinite chain, with coarse steps."""

import pytest
from flint import acb, arb, fmpq
from support import assert_encloses

import refimpl
from refimpl import SpinChain
from refimpl.bethe.outer_iteration import RootsWithAnOuterOne
from refimpl.bethe.outer_root import Point, enclose
from refimpl.contours import periodic
from refimpl.elliptic.mirror import MIRROR
from refimpl.elliptic.regimes import Hyperbolic
from refimpl.runtime.precision import working_precision
from refimpl.spins import infinite_bonds, open_levels
from refimpl.spins.fermions import determinant, states
from refimpl.spins.fermions.chain import XYChain
from refimpl.spins.fermions.finite import Spectrum
from refimpl.spins.frame import Frame

pytestmark = pytest.mark.usefixtures("high_precision")

CRITICAL_ISING = SpinChain(0, 0, -1, 6, boundary="open", hx=-1, pauli=True)


def its_energy():
    return 1 - 1 / arb(fmpq(1, 26)).sin_pi()


def outer_root_from(shift_of_c, shift_of_y):
    """The enclosure from points that are off by so much, and the tight one."""
    roots = RootsWithAnOuterOne(Hyperbolic(fmpq(2)), 8)
    true = roots._enclosure()
    near = roots._along_the_curve(roots._point, arb(shift_of_c))
    lower, upper = (roots._along_the_curve(near, arb(step)) for step in (-(2.0**-30), 2.0**-30))
    middle = Point(near.c, MIRROR.imposed([(y + shift_of_y).mid() for y in near.y]))
    return enclose(roots._equations, lower, middle, upper), true


@pytest.mark.error_term("outer-root-interval")
def test_an_outer_root_away_from_the_middle():
    rough, true = outer_root_from(2.0**-32, 0)
    assert_encloses(rough.c, true.c, 1e-8)


@pytest.mark.error_term("outer-root-others")
def test_the_other_roots_away_from_their_points():
    rough, true = outer_root_from(0, 2.0**-32)
    assert_encloses(rough.y, true.y, 1e-6)


@pytest.mark.error_term("rate-of-a-bound-magnon")
def test_a_bound_magnon_from_few_steps(monkeypatch):
    chain = SpinChain(1, 1, -2, 5, boundary="open")
    true = refimpl.spin_energy(chain, {"sz": 1.5}, method="lattice", digits=40)
    monkeypatch.setattr(open_levels, "precision", lambda: 52)
    assert_encloses(open_levels.BoundMagnon(Frame.of(chain), 1).energy(), true, 1e-5)


@pytest.mark.error_term("rounding-of-the-modes")
def test_modes_that_are_rounded_coarsely(monkeypatch):
    monkeypatch.setattr(states, "precision", lambda: 20)
    assert_encloses(Spectrum.of(CRITICAL_ISING, None).ladder().energies(1), its_energy(), 1e-4)


@pytest.mark.error_term("fermion-determinant-tails")
def test_a_short_range_of_the_determinant(monkeypatch):
    monkeypatch.setattr(determinant, "rule", lambda: (fmpq(1, 8), 120))
    assert_encloses(determinant.lowest_energy(XYChain.of(CRITICAL_ISING)), its_energy(), 1e-4)


@pytest.mark.error_term("fermion-determinant-aliasing")
def test_a_long_step_of_the_determinant(monkeypatch):
    monkeypatch.setattr(determinant, "rule", lambda: (fmpq(1), 80))
    assert_encloses(determinant.lowest_energy(XYChain.of(CRITICAL_ISING)), its_energy(), 1e-2)


@pytest.mark.error_term("periodic-mean-aliasing")
def test_a_periodic_mean_on_few_nodes(monkeypatch):
    monkeypatch.setattr(periodic, "_half_the_nodes", lambda *_: 12)
    assert_encloses(periodic.periodic_mean(lambda k: 1 / (2 - k.cos())), 1 / acb(3).sqrt(), 1e-4)


@pytest.mark.error_term("difference-of-a-concave-energy")
def test_a_long_step_in_a_coupling(monkeypatch):
    """At Δ = 1/2, ⟨zz⟩ is −1/8."""
    monkeypatch.setattr(infinite_bonds, "_SPARE_BITS", 90)
    with working_precision(96):
        rough = infinite_bonds.correlation(Frame.of(SpinChain(1, 1, 0.5)), 2, 1, by_modes=False)
    assert_encloses(rough, -0.125, 1e-2)
