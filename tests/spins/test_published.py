"""Numbers that other programs assert in their own tests and tutorials, and closed forms."""

from fractions import Fraction

import pytest
from flint import arb, fmpq
from support import assert_agree, assert_near

import refimpl
from refimpl import SpinChain, spin_correlation, spin_energy, spin_energy_density, spin_levels, spin_thermal


def open_xxz(anisotropy, sites, **fields):
    return SpinChain(1, 1, anisotropy, sites, boundary="open", **fields)


def ising(field, sites=None, **fields):
    return SpinChain(0, 0, -1, sites, hx=-Fraction(field), pauli=True, **fields)


@pytest.mark.parametrize(
    ("chain", "expected", "digits"),
    [
        pytest.param(open_xxz(1, 20, pauli=True), "-34.72989333759587", 13, id="varbench, Heisenberg"),
        pytest.param(open_xxz(1, 4), "-1.6160254037844386467637231707529", 30, id="Uni20-dev/bethe, XXX"),
        pytest.param(open_xxz("1/2", 3), "-0.8430703308172535824813264335273", 30, id="Uni20-dev/bethe, XXZ"),
        pytest.param(ising(1, 10, boundary="open"), "-12.381489999654734", 13, id="varbench, open Ising"),
        pytest.param(ising(1, 10), "-12.784906442999322", 13, id="varbench, Ising ring"),
    ],
)
def test_lowest_energies(chain, expected, digits):
    assert_near(spin_energy(chain, digits=35), expected, digits)


def test_block2s_tutorial_is_a_variational_bound():
    request = {"quantity": "spin_energy", "spin_chain": open_xxz(1, 100)}
    assert refimpl.compare(-44.127739885005937, request, atol=1e-8, variational=True)
    assert not refimpl.compare(-44.127739885005937, request, atol=8e-9)


def test_first_excited_level_of_dmrgpy():
    assert_near(spin_levels(open_xxz(1, 4), 2)[1], "-0.9571067811865455", 13)
    assert_near(spin_energy(open_xxz(1, 4), {"ground": 1}), "-0.9571067811865455", 13)


@pytest.mark.parametrize(
    ("sites", "method"), [(7, "lattice"), (96, "fermions"), (100_000, "fermion_determinant")]
)
def test_critical_ising_chain_of_itensor(sites, method, high_precision):
    value = spin_energy(ising(1, sites, boundary="open"), digits=50, method=method)
    assert_agree(value, 1 - 1 / arb(fmpq(1, 4 * sites + 2)).sin_pi())


def test_three_levels_of_netket_and_yastn():
    for level, expected in zip(
        spin_levels(ising(1, 8), 3), ("-10.2516617910", "-10.0546789842", "-8.6909392148"), strict=True
    ):
        assert_near(level, expected, 11)


def test_infinite_ising_chain_of_tenpy():
    assert_near(spin_energy_density(ising("1.1")), "-1.342864022725017", 12)


def test_thermal_values_of_dsqss():
    assert_near(spin_thermal(SpinChain(1, 1, 1, 8), 3, "energy"), "-0.40354457121715115", 13)
    assert_near(spin_thermal(SpinChain(1, 1, 1, 8), 3, "specific_heat"), "0.33977936852850465", 13)


@pytest.mark.parametrize(
    ("anisotropy", "expected"),
    [
        (1, "-8.6824733343989656006688382157991222"),
        ("1/2", "-7.3336544308458958905811584548899794"),
        (2, "-11.969617605013193639500008204003267"),
    ],
)
def test_twenty_open_sites_from_the_product_equations_in_mpmath(anisotropy, expected):
    assert_near(spin_energy(open_xxz(anisotropy, 20), {"sz": 0}, digits=40), expected, 34)


def test_pfeutys_critical_point(high_precision):
    """⟨σ^x σ^x⟩ along the field is m² + 4/(π²(4r² − 1)), with m = 2/π."""
    pi = arb.pi()
    assert_agree(spin_energy_density(ising(1), digits=50), -4 / pi)
    assert_agree(refimpl.spin_magnetisation(ising(1), axis="x", digits=50), 2 / pi)
    assert_agree(spin_correlation(ising(1), component="zz", digits=50), 2 / pi)
    assert_agree(spin_correlation(ising(1), None, "xx", 7, digits=50), 4 / pi**2 * (1 + arb(1) / 195))


def test_pfeutys_order_parameter(high_precision):
    far = spin_correlation(ising("1/8"), None, "zz", 24, digits=50).acb()
    assert abs(far - arb(fmpq(63, 64)).root(4)) < 1e-44


def test_nearest_neighbours_of_the_infinite_xxz_chain(high_precision):
    """Hulthén's energy at Δ = 1; Razumov and Stroganov's −1/8 at Δ = 1/2; free fermions at Δ = 0."""
    for component in ("xx", "zz"):
        assert_agree(spin_correlation(SpinChain(1, 1, 1), None, component), (0.25 - arb(2).log()) / 3, 30)
    assert_agree(spin_correlation(SpinChain(1, 1, 0.5), None, "zz"), -0.125, 30)
    assert_agree(spin_correlation(SpinChain(-1, -1, 0.5), None, "yy"), fmpq(5, 32), 30)
    for method in ("derivative", "fermions"):
        assert_agree(spin_correlation(SpinChain(1, 1, 0), None, "zz", method=method), -1 / arb.pi() ** 2, 30)
