"""Levels of spin chains that are not proved to be the lowest, to be simple, or to be the ones proposed."""

from fractions import Fraction

import pytest
import spins_by_numpy as by_numpy
from flint import acb, acb_mat, arb, fmpq
from support import assert_agree, assert_encloses

import refimpl
from refimpl import NotCertified, SpinChain
from refimpl.balls import eigenvalues
from refimpl.balls.magnitude import Indeterminate
from refimpl.balls.spectral_division import Eigensystem
from refimpl.lattice.spins import kronecker, levels, observables
from refimpl.lattice.spins.hamiltonian import Hamiltonian
from refimpl.lattice.spins.observables import Spin
from refimpl.model.spin_chain import Z
from refimpl.runtime.precision import working_precision
from refimpl.spins import bonds, open_levels, sector_search, solutions
from refimpl.spins.frame import Frame

pytestmark = pytest.mark.usefixtures("high_precision")


@pytest.mark.acceptance_check("gershgorin-discs-apart")
def test_a_disc_that_meets_another_may_hold_no_eigenvalue(monkeypatch):
    """The eigenvalues are 1/2 ± i·√15/2, and neither is within 1 of the proposed 0."""
    proposal = Eigensystem([acb(0), acb(1 / 8)], acb_mat(2, 2, 1))
    monkeypatch.setattr(eigenvalues, "proposed_eigensystem", lambda _: proposal)
    found = eigenvalues.eigenvalues([[acb(0), acb(1)], [acb(-4), acb(1)]])
    assert_encloses(found, [acb(0.5, sign * arb(15).sqrt() / 2) for sign in (1, -1)], widest=8)


@pytest.mark.acceptance_check("level-is-higher")
def test_a_level_that_doubles_cannot_tell_from_the_lowest_stays():
    H = Hamiltonian(SpinChain(0, 0, -1, 6, hx="1e-4"))  # its gap is near 1e-24
    assert len(levels._contenders(H, H.sectors(), 1)) == 2


@pytest.mark.acceptance_check("levels-differ")
def test_an_equal_eigenvalue_is_a_member_of_the_level():
    H = Hamiltonian(SpinChain(1, 1, -1, 4))
    assert levels.Level.of_rank(H, H.sectors(), 0).multiplicity == 5


@pytest.mark.acceptance_check("weight-is-between-simple-eigenvalues")
def test_a_weight_with_an_eigenvalue_that_is_double_in_its_block():
    H = Hamiltonian(SpinChain(1, 1, 2, 8))
    energy = refimpl.spin_energy(H.chain, {"quantum_numbers": [1.5, 2.5]}).acb().real
    first, *_ = levels.Level.within(H, H.sectors(2, 4), energy).members
    with pytest.raises(Indeterminate):
        observables.weight(first, first, Spin(Z, 1))


@pytest.mark.acceptance_check("kronecker-level-is-simple")
def test_the_slope_of_a_degenerate_level():
    with pytest.raises(Indeterminate):
        kronecker.expectation(SpinChain(1, 1, -2, 2), None, (Spin(Z, 1),))


CROSSING = SpinChain(1, 1, 1, 4, hz=-1)
"""The singlet of momentum 0 and a triplet's top of momentum π are both at −2."""


@pytest.mark.acceptance_check("level-has-one-momentum")
def test_the_momentum_at_a_crossing():
    with pytest.raises(NotCertified, match="degenerate"):
        refimpl.spin_momentum(CROSSING, method="lattice")


@pytest.mark.acceptance_check("level-has-one-state")
def test_a_form_factor_at_a_crossing():
    with pytest.raises(NotCertified, match="degenerate"):
        refimpl.spin_form_factor(CROSSING, method="lattice")


@pytest.mark.acceptance_check("one-sector-is-lowest")
def test_a_magnetisation_at_a_crossing():
    assert by_numpy.level(CROSSING, {"ground": 0})[1].shape[1] == 2
    with pytest.raises(NotCertified, match="degenerate"):
        refimpl.spin_magnetisation(CROSSING, axis="z", method="bethe")


@pytest.mark.acceptance_check("reversible-level-is-simple")
def test_the_magnetisation_of_a_doublet():
    with pytest.raises(NotCertified, match="degenerate"):
        refimpl.spin_magnetisation(SpinChain(1, 1, 1, 3, boundary="open"), axis="z", method="lattice")


@pytest.mark.acceptance_check("levels-share-no-spin")
def test_a_form_factor_within_one_sector():
    value = refimpl.spin_form_factor(SpinChain(1, 1, 1, 4), {"sz": 1}, {"sz": 1}, method="lattice")
    assert_agree(value, "1/16", 30)


def assert_thermal_energy(chain):
    value = refimpl.spin_thermal(chain, beta=1, observable="energy", method="lattice")
    assert float(value) == pytest.approx(by_numpy.thermal(chain, 1)["energy"], rel=1e-12)


@pytest.mark.acceptance_check("thermal-origin-is-this-eigenvalue")
def test_only_the_lowest_eigenvalue_is_at_the_origin():
    assert_thermal_energy(SpinChain(1, 1, 1, 4))


@pytest.mark.acceptance_check("thermal-origin-is-unshifted")
def test_a_field_moves_the_flipped_image_off_the_origin():
    assert_thermal_energy(SpinChain(1, 1, 1, 3, hz="1/4"))


def assert_the_sector_is_found_from(proposal, monkeypatch):
    """The lowest level of this ring has two spins against the field."""
    monkeypatch.setattr(sector_search, "_propose", lambda *_: proposal)
    chain = SpinChain(1, 1, 1, 6, hz="-17/16")
    sector_search.lowest_sectors.cache_clear()
    try:
        energy = refimpl.spin_energy(chain, method="bethe")
    finally:
        sector_search.lowest_sectors.cache_clear()
    assert_agree(energy, refimpl.spin_energy(chain, {"sz": 1}, method="lattice"), 30)


@pytest.mark.acceptance_check("sector-before-is-higher")
def test_a_proposed_sector_with_too_many_spins_down(monkeypatch):
    assert_the_sector_is_found_from(3, monkeypatch)


@pytest.mark.acceptance_check("sector-after-is-higher")
def test_a_proposed_sector_with_too_few_spins_down(monkeypatch):
    assert_the_sector_is_found_from(0, monkeypatch)


def assert_a_moved_rate_is_refused(shift, monkeypatch):
    magnon = open_levels.BoundMagnon(Frame.of(SpinChain(1, 1, -2, 6, boundary="open")), 1)
    rate = magnon._rate(fmpq(2))
    monkeypatch.setattr(open_levels, "_proposed_rate", lambda *_: ((rate + shift).mid(), arb(abs(shift) / 2)))
    with pytest.raises(Indeterminate):
        magnon.energy()


@pytest.mark.acceptance_check("magnon-rate-is-above-the-lower-end")
def test_a_rate_that_is_too_high(monkeypatch):
    assert_a_moved_rate_is_refused(1e-20, monkeypatch)


@pytest.mark.acceptance_check("magnon-rate-is-below-the-upper-end")
def test_a_rate_that_is_too_low(monkeypatch):
    assert_a_moved_rate_is_refused(-1e-20, monkeypatch)


@pytest.mark.acceptance_check("momentum-is-this-root-of-unity")
def test_the_next_root_of_unity(monkeypatch):
    nearest = solutions._nearest_root_of_unity
    monkeypatch.setattr(solutions, "_nearest_root_of_unity", lambda *given: nearest(*given) + 1)
    with pytest.raises(NotCertified):
        refimpl.spin_momentum(SpinChain(1, 1, Fraction(1, 2), 8), method="bethe")


@pytest.mark.acceptance_check("series-of-couplings-are-whole")
def test_series_that_another_thread_has_cut(monkeypatch):
    monkeypatch.setattr(bonds, "working_precision", lambda bits, series_length: working_precision(bits, 2))
    with pytest.raises(Indeterminate):
        bonds._couplings(Frame.of(SpinChain(3, 2, 1, 4)).regime)
