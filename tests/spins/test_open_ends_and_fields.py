"""Open chains and fields in their corners, long chains, and what is refused."""

import logging
from fractions import Fraction
from itertools import pairwise

import pytest
from support import assert_agree, assert_methods_agree, assert_near

import refimpl
from refimpl import SpinChain, spin_correlation, spin_energy, spin_levels, spin_magnetisation, spin_thermal
from refimpl.balls import hermitian_proposals
from refimpl.balls.magnitude import Indeterminate
from refimpl.bethe.outer_iteration import RootsWithAnOuterOne
from refimpl.evaluation.answers import answer
from refimpl.lattice.spins.hamiltonian import hamiltonian_of
from refimpl.runtime.precision import working_precision
from refimpl.spins.frame import Frame

TINY = Fraction(1, 10**30)
# The anisotropy, to 80 places, at which the outer root of 4 sites is at half the period.
LEAVING_THE_AXIS = Fraction(
    "2.30448096686127865527580565495913009365834483596009035881744075220296467735003740"
)


def open_xxz(anisotropy, sites, **fields):
    return SpinChain(1, 1, anisotropy, sites, boundary="open", **fields)


@pytest.mark.parametrize(
    "anisotropy", [TINY - 1, "-0.95", 1 - TINY, 1 + TINY, "1.011", "1.3", "1.6", 2, 10**30]
)
def test_every_sector_of_an_open_chain(anisotropy):
    for sites, sz in ((8, 0), (8, -1), (7, "1/2"), (7, "5/2")):
        assert_methods_agree(
            spin_energy, ("bethe", "lattice"), open_xxz(anisotropy, sites), {"sz": sz}, digits=40
        )


@pytest.mark.parametrize("distance", ["-1e-6", "-1e-20", "-1e-75", "1e-75", "1e-20", "1e-6"])
def test_where_the_outer_root_leaves_the_real_axis(distance):
    anisotropy = LEAVING_THE_AXIS + Fraction(distance)
    assert_methods_agree(spin_energy, ("bethe", "lattice"), open_xxz(anisotropy, 4), digits=40)


def test_an_outer_root_that_may_equal_its_image_is_not_accepted():
    roots = RootsWithAnOuterOne(Frame.of(open_xxz(LEAVING_THE_AXIS, 4)).regime, 4)
    with working_precision(192), pytest.raises(Indeterminate):
        roots.magnon_energies()
    with working_precision(512):
        assert all(energy.rad() < 1e-100 for energy in roots.magnon_energies())


@pytest.mark.parametrize("exponent", [150, 400])
@pytest.mark.parametrize("sites", [6, 20])
def test_an_anisotropy_past_the_range_of_doubles(exponent, sites):
    """Flipping a pair of the Néel state costs Δ, or Δ/2 at an end. From 6 sites, the rest is O(1/Δ²)."""
    anisotropy = Fraction(10**exponent)
    energy = spin_energy(open_xxz(anisotropy, sites), method="bethe", digits=2 * exponent + 30)
    second_order = (energy + (sites - 1) * anisotropy / 4) * anisotropy
    assert abs(second_order + Fraction(sites + 1, 4)) < 1e-25


def test_four_sites_past_the_range_of_doubles():
    assert_methods_agree(spin_energy, ("bethe", "lattice"), open_xxz(10**150, 4), digits=330)


@pytest.mark.parametrize("anisotropy", [-1 - TINY, "-1.001", -3, -(10**30)])
def test_one_magnon_of_an_open_ferromagnet(anisotropy):
    assert_methods_agree(spin_energy, ("bethe", "lattice"), open_xxz(anisotropy, 9), {"sz": 3.5}, digits=50)


@pytest.mark.parametrize("anisotropy", ["-0.5", 1, "1.2", 3])
def test_the_counting_equations_against_the_products(anisotropy):
    assert_methods_agree(spin_energy, ("bethe", "dense"), open_xxz(anisotropy, 48), digits=40)


def test_a_long_open_xx_chain_by_both_solvers():
    assert_methods_agree(spin_energy, ("bethe", "fermion_determinant"), open_xxz(0, 601, hz="0.3"), digits=40)


@pytest.mark.parametrize("boundary", ["open", "periodic"])
@pytest.mark.parametrize(("jx", "jz"), [(1, "-0.4"), (-1, "-0.9"), (1, 1), (-1, 1), (1, 4)])
@pytest.mark.parametrize("sites", [13, 24])
def test_the_energies_of_the_sectors_are_convex(jx, jz, sites, boundary):
    chain = SpinChain(jx, jx, jz, sites, boundary=boundary)
    spins = [Fraction(sites, 2) - n for n in range(sites // 2 + 1)]
    energies = [complex(spin_energy(chain, {"sz": sz}, digits=15)).real for sz in spins]
    steps = [b - a for a, b in pairwise(energies)]
    assert all(a < b for a, b in pairwise(steps))
    field = -(steps[2] + steps[3]) / 2
    assert_near(spin_energy(chain.changed(hz=field)), energies[3] - field * float(spins[3]), 13)


def test_at_a_crossing_there_is_an_energy_and_no_magnetisation():
    for sites in (6, 64):
        saturating = SpinChain(1, 1, 1, sites, hz=2)
        assert_agree(spin_energy(saturating), Fraction(-3 * sites, 4), 30)
        with pytest.raises(refimpl.NotCertified, match="degenerate"):
            spin_magnetisation(saturating, axis="z")
        assert_agree(spin_magnetisation(saturating.changed(hz=2 + TINY), axis="z"), -0.5, 30)
        below = spin_magnetisation(saturating.changed(hz=2 - TINY), axis="z")
        assert_agree(below, Fraction(1, sites) - Fraction(1, 2), 30)


@pytest.mark.parametrize(
    ("chain", "axis"),
    [
        (open_xxz(1, 5), "z"),
        (open_xxz(1, 5), "x"),
        (SpinChain(1, 1, 0.5, 101), "z"),
        (SpinChain(-1, -1, -1, 40), "z"),
        (SpinChain(0, 0, -1, 6, boundary="open"), "z"),
        (SpinChain(1, 0.5, 0, 7, boundary="open"), "x"),
        (SpinChain(0, 0, -1, hx=0.25), "z"),
    ],
    ids=str,
)
def test_a_magnetisation_that_depends_on_the_state_is_refused(chain, axis):
    with pytest.raises(refimpl.RefimplError, match="degenerate"):
        spin_magnetisation(chain, axis=axis)


@pytest.mark.parametrize("sites", [4, 6, 8])
@pytest.mark.parametrize(
    "couplings", [(1, "0.75", "0.25"), (1, "0.5", "-0.25"), (1, "0.99", "0.98"), ("-0.98", 1, "0.99")]
)
def test_the_two_lowest_levels_of_an_xyz_ring_are_simple(couplings, sites):
    """The Bethe Ansatz assumes it of the second, and concludes that there is no magnetisation."""
    ring = SpinChain(*couplings, sites)
    lowest, second, third = spin_levels(ring, 3, method="lattice")
    assert lowest < second < third
    for axis in "xyz":
        for method in ("bethe", "lattice"):
            assert spin_magnetisation(ring, {"ground": 1}, axis, method=method).zero


def test_an_ordered_chain_whose_two_lowest_levels_differ_by_1e_minus_100():
    chain = SpinChain(0, 0, -1, 100, boundary="open", hx="-0.1", pauli=True)
    assert spin_magnetisation(chain, None, "z", 50).zero
    assert_near(spin_correlation(chain, None, "zz", 99, 1), "0.99", 29)  # 1 − h², between the ends
    lowest, second = spin_levels(chain, 2, digits=110)
    assert not lowest.overlaps(second)


def test_a_chosen_state_is_named_in_python_too(caplog):
    with caplog.at_level(logging.WARNING, "refimpl"):
        spin_correlation(SpinChain(1, 1, 1, 6), component="zz")
        assert not caplog.text
        spin_correlation(SpinChain(1, 1, 1, 7), component="zz")
    assert "degenerate" in caplog.text and "mirror images" in caplog.text


@pytest.mark.parametrize("chain", [SpinChain(1, 0.5, 0, hz=2), SpinChain(0, -1, 0, hx=0.1, hz=0.1)], ids=str)
def test_the_infinite_chain_is_the_limit_of_rings(chain):
    ring, both = chain.changed(sites=160), ("fermions", "trapezoid")
    for component in ("xx", "yy", "zz"):
        value = assert_methods_agree(spin_correlation, both, chain, None, component, 2, digits=20)
        assert_near(value, spin_correlation(ring, None, component, 2), 19)
    assert_near(spin_magnetisation(chain, axis="z"), spin_magnetisation(ring, axis="z"), 25)
    for observable in ("free_energy", "energy", "specific_heat", "magnetisation"):
        value = assert_methods_agree(spin_thermal, both, chain, 3, observable, digits=20)
        assert_near(value, spin_thermal(ring.changed(sites=400), 3, observable), 19)


@pytest.mark.parametrize(
    "chain",
    [
        SpinChain(1, 1, 0, hz=0.5),
        SpinChain(-1, -1, 0, hz=1),
        SpinChain(1, 0.5, 0, hz=-0.75),
        SpinChain(1, -1, 0),
    ],
    ids=str,
)
def test_critical_infinite_chains_against_a_long_ring(chain):
    ring = chain.changed(sites=1002)
    assert complex(refimpl.spin_energy_density(chain)) == pytest.approx(
        complex(spin_energy(ring)) / 1002, abs=1e-5
    )
    for component in ("xx", "yy", "zz"):
        off_a_crossing = ring.changed(hz=ring.hz * (1 + TINY))
        of_ring = complex(spin_correlation(off_a_crossing, None, component, 3, digits=10))
        assert complex(spin_correlation(chain, None, component, 3, digits=10)) == pytest.approx(
            of_ring, abs=1e-3
        )


@pytest.mark.parametrize("couplings", [(1, 0.25, -0.125), (8, -1, 1), (0, 0, 1), (1, 1, -2)], ids=str)
def test_the_bonds_of_a_gapped_infinite_chain(couplings):
    for component in ("xx", "zz"):
        value = spin_correlation(SpinChain(*couplings), None, component, digits=12)
        assert complex(value) == pytest.approx(
            complex(spin_correlation(SpinChain(*couplings, 128), None, component)), abs=1e-12
        )


@pytest.mark.parametrize(
    "chain",
    [
        SpinChain(1, 0.7, 0.3, 8, boundary="open", hx=0.2, hy=0.35, hz=0.45),
        SpinChain(1, 1, 1, 10),
        SpinChain(0, 0, 1, 9, boundary="open", hz=0.25),
    ],
    ids=["complex", "a ring", "degenerate"],
)
def test_a_few_levels_by_lanczos_against_all_of_them(chain, monkeypatch):
    every = spin_levels(chain, method="lattice", digits=20)
    hamiltonian_of.cache_clear()
    monkeypatch.setattr(hermitian_proposals, "_SMALL_MATRIX", 50)
    monkeypatch.setattr(hermitian_proposals, "_FEW_IN", 4)
    assert_agree(spin_levels(chain, 3, method="lattice", digits=20), every[:3], 20)


def test_levels_that_a_tiny_field_splits():
    levels = spin_levels(open_xxz(1, 6, hx=TINY), 4, digits=50)
    assert_agree(spin_levels(open_xxz(1, 6, hz=TINY), 4, digits=50), levels)
    weak = SpinChain(1, 1, 0, 6, boundary="open", hx=TINY, hz=TINY)
    for split, plain in zip(
        spin_levels(weak, 8, method="lattice", digits=40), spin_levels(open_xxz(0, 6), 8)
    ):
        assert_near(split, plain, 29)


def test_pauli_units_scale_the_observables_and_not_the_label():
    spins, pauli = SpinChain(4, 4, 2, 6, hz=1), SpinChain(1, 1, 0.5, 6, hz=0.5, pauli=True)
    assert_agree(spin_energy(spins, {"sz": 1}), spin_energy(pauli, {"sz": 1}), 30)
    assert_agree(spin_magnetisation(pauli, {"sz": 1}, "z"), Fraction(1, 3), 30)
    for method in ("determinant", "lattice"):
        assert_agree(
            refimpl.spin_form_factor(pauli, {"sz": -1}, {"sz": -1}, method=method), Fraction(1, 9), 30
        )
        assert refimpl.spin_form_factor(pauli, {"sz": 1}, {"sz": -1}, method=method).zero


def test_form_factors_and_momenta_of_any_short_chain():
    chain = SpinChain(1, 0.5, 0.25, 5, boundary="open", hx=0.25, hz=0.5)
    spin = complex(spin_magnetisation(chain, None, "z", 2))
    assert_near(refimpl.spin_form_factor(chain, site=2), spin**2, 14)
    assert_near(refimpl.spin_momentum(SpinChain(1, 0.5, 0.25, 6, hz=0.125)), "3.14159265358979323846", 20)


@pytest.mark.parametrize(
    "fields",
    [
        {"quantity": "spin_energy", "spin_chain": SpinChain(1, 0.5, 0.25, 40, boundary="open")},
        {
            "quantity": "spin_energy",
            "spin_chain": SpinChain(1, 1, 0.5, 18, hx=1, hy=1, hz=1, boundary="open"),
        },
        {"quantity": "spin_correlation", "spin_chain": open_xxz(1, 100), "component": "zz"},
        {"quantity": "spin_magnetisation", "spin_chain": SpinChain(1, 1, 1, hz=1), "axis": "z"},
        {"quantity": "spin_levels", "spin_chain": SpinChain(1, 1, 1, 40), "count": 3},
        {"quantity": "spin_thermal", "spin_chain": SpinChain(1, 1, 1, 40), "beta": 1, "observable": "energy"},
        {"quantity": "spin_energy_density", "spin_chain": SpinChain(1, 1, 1, hz=1)},
    ],
    ids=lambda fields: fields["quantity"],
)
def test_a_refusal_lists_what_is_in_reach(fields):
    error = answer(fields)["error"]
    assert error["kind"] == "limit" and "In reach: " in error["message"] and "Ising" in error["message"]


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"spin_chain": {"jx": 1, "jy": 1, "jz": 1, "sites": 4, "boundary": "obc"}}, "periodic, open"),
        ({"spin_chain": {"jx": 1, "jy": 1, "jz": 1, "sites": 4, "hz": "1j"}}, "`hz` must be an exact real"),
        ({"spin_chain": {"jx": 1, "jy": 1, "jz": 1, "sites": 4, "pauli": "maybe"}}, "`pauli`"),
        ({"spin_chain": SpinChain(1, 1, 1, 4, hx=1), "state": {"sz": 0}}, "not conserved"),
        ({"spin_chain": open_xxz(1, 4), "state": {"quantum_numbers": [1]}}, "names a level of a ring"),
        (
            {"quantity": "spin_correlation", "spin_chain": open_xxz(1, 4), "component": "zz", "site": 4},
            "past the end",
        ),
        ({"quantity": "spin_levels", "spin_chain": open_xxz(1, 4), "momentum": 0}, "needs a ring"),
        ({"quantity": "spin_levels", "spin_chain": SpinChain(1, 1, 0, 64)}, "give a `count`"),
        (
            {"quantity": "spin_thermal", "spin_chain": open_xxz(1, 4), "beta": -1, "observable": "energy"},
            "negative",
        ),
    ],
)
def test_bad_input_is_named(fields, message):
    assert message in answer({"quantity": "spin_energy"} | fields)["error"]["message"]


def test_none_is_an_arguments_default_as_null_is():
    absent = dict.fromkeys(("boundary", "hx", "hy", "hz", "pauli"))
    assert SpinChain(1, 1, 1, 4, **absent) == SpinChain(1, 1, 1, 4)
