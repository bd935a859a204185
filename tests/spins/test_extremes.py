"""Sectors far from half filling, terms of very different sizes, and states that must be named."""

from fractions import Fraction

import pytest
from flint import acb_mat
from support import assert_agree, assert_methods_agree

import refimpl
from refimpl import SpinChain, spin_correlation, spin_energy, spin_form_factor, spin_levels, spin_thermal
from refimpl.balls import hermitian, hermitian_proposals
from refimpl.evaluation.answers import answer
from refimpl.evaluation.request import read_request
from refimpl.lattice.spins.hamiltonian import hamiltonian_of


@pytest.mark.parametrize("boundary", ["open", "periodic"])
@pytest.mark.parametrize("sz", [-3, -2, 0, 1, 3])
def test_all_the_fermion_levels_of_a_sector(sz, boundary):
    chain = SpinChain(1, 1, 0, 6, boundary=boundary, hz="0.3")
    assert_methods_agree(spin_levels, ("fermions", "lattice"), chain, sz=sz, digits=20)


@pytest.mark.parametrize("sz", [49, -49])
def test_the_band_of_one_magnon_on_a_long_ring(sz):
    levels = spin_levels(SpinChain(1, 1, 0, 100, hz=1), sz=sz)
    assert len(levels) == 100
    assert_agree(levels[0], sz - 1, 30)
    assert_agree(levels[-1], sz + 1, 30)


def test_a_long_polarised_ring_by_fermions():
    value = spin_correlation(SpinChain(1, 1, 0, 100), {"sz": 50}, component="zz", method="fermions")
    assert_agree(value, 0.25, 30)


@pytest.mark.parametrize("field", ["1e-9", "1e-25", "1e10"])
def test_a_band_of_modes_that_doubles_do_not_resolve(field):
    chain = SpinChain(0, 0, -1, 40, boundary="open", hx=field)
    assert_methods_agree(spin_energy, ("fermions", "fermion_determinant"), chain, digits=60)


def test_a_narrow_band_is_priced():
    def seconds(field):
        chain = SpinChain(0, 0, -1, 1000, boundary="open", hx=field)
        return read_request({"quantity": "spin_levels", "spin_chain": chain, "count": 2}).seconds("fermions")

    assert seconds("1e-9") > 20 * seconds("0.5")


def test_complex_levels_that_split_at_several_orders():
    chain = SpinChain(0, 0, 1, 4, boundary="open", hx="1e-10", hy="2e-10", hz="0.3")
    assert_methods_agree(spin_levels, ("lattice", "kronecker"), chain, digits=50)


def test_a_conserved_field_does_not_shrink_the_blocks():
    assert hamiltonian_of(SpinChain(1, 1, 1, 4, hz=10**12)).unit == 1


def test_the_lowest_levels_of_a_diagonal_block(monkeypatch):
    monkeypatch.setattr(hermitian_proposals, "_SMALL_MATRIX", 20)
    monkeypatch.setattr(hermitian_proposals, "_lowest", None)
    levels = spin_levels(SpinChain(0, 0, 3, 9, boundary="open", hz=1), count=2, sz="1/2")
    assert_agree(levels[0], Fraction(-11, 2), 30)
    assert_agree(levels[1], -4, 30)


def test_a_proposal_with_a_phase_gives_the_same_correlation(monkeypatch):
    def with_a_phase(doubles, cluster):
        values, vectors = hermitian_proposals.refined(doubles, cluster)
        return values, acb_mat(vectors * (1 + 0.001j)).mid()

    chain = SpinChain(0, 0, -1, 3, boundary="open", hx="0.4321")
    expected = spin_correlation(chain, component="zz", method="lattice")
    monkeypatch.setattr(hermitian, "refined", with_a_phase)
    assert_agree(spin_correlation(chain, component="zz", method="fermions"), expected, 30)


def test_a_weight_names_the_sign_of_the_spin_of_an_odd_ring():
    request = {"quantity": "spin_form_factor", "spin_chain": SpinChain(-1, -1, 3, 5), "bra": {"sz": "-1/2"}}
    assert "S^z > 0" in answer(request)["state"]


def test_roots_name_their_mirror_image():
    assert "mirror" in answer({"quantity": "spin_roots", "spin_chain": SpinChain(1, 1, 1, 5)})["state"]


def test_a_weight_at_a_crossing_is_refused_as_degenerate():
    with pytest.raises(refimpl.NotCertified, match="degenerate"):
        spin_form_factor(SpinChain(1, 1, 1, 4, hz=2), method="determinant")


def test_degenerate_levels_of_different_spin_have_no_weight():
    ring = SpinChain(0, 0, 1, 3)
    assert spin_form_factor(ring, bra={"sz": "1/2"}, ket={"sz": "-1/2"}, method="lattice").zero
    assert spin_form_factor(ring, bra={"sz": "-1/2"}, method="lattice").zero


def test_a_frustrated_ring_whose_sectors_are_not_convex_is_not_searched():
    ring = SpinChain(1, 1, "-0.95", 7, hz="1e-6")
    with pytest.raises(refimpl.NotCertified, match="odd ring"):
        spin_energy(ring, method="bethe")
    assert_agree(spin_energy(ring), Fraction(-7 * 95, 400) - Fraction(7, 2 * 10**6), 30)


def test_the_magnetisation_far_below_a_gap():
    chain = SpinChain(1, 1, 1, 4, boundary="open", hz="0.1")
    assert_methods_agree(
        spin_thermal, ("lattice", "kronecker"), chain, beta=10**7, observable="magnetisation", digits=30
    )
