import pytest
from flint import acb_mat, acb_poly, arb
from support import assert_agree, assert_methods_agree, assert_near

import refimpl
from refimpl import free_energy, infinite_height_probabilities, infinite_polarisation
from refimpl.elliptic.root_density import mean_over_roots


@pytest.mark.parametrize("tau", ["0.05j", "0.75j", "60j"])
@pytest.mark.parametrize("eta", ["1/3", "3/4", "2/7", "5/8", "1/2"])
def test_the_two_forms_agree(eta, tau, high_precision):
    model = refimpl.Model(eta, tau, "0.3+0.4j")
    for phase in ({"t": 0, "parity": 1}, {"t": model.periods.L - model.periods.r - 1, "parity": 0}):
        weights = assert_methods_agree(
            infinite_height_probabilities, ("thetas", "sum"), model, phase, digits=30
        )
        assert sum(weight.acb() for weight in weights).contains(1)
        assert_methods_agree(infinite_polarisation, ("thetas", "sum"), model, phase, 2, digits=30)


@pytest.mark.parametrize(
    ("eta", "tau", "u"), [("1/3", "0.05j", "-1/2"), ("5/8", "60j", "-0.7"), ("2/5", "0.5j", "-0.01")]
)
def test_the_two_forms_of_the_free_energy(eta, tau, u):
    assert_methods_agree(free_energy, ("series", "integral"), {"eta": eta, "tau": tau}, u, digits=25)


@pytest.mark.parametrize("u", ["-1/4", "-1/2", "-3/4"])
def test_a_long_chain_has_the_free_energy(u, high_precision):
    model = refimpl.Model("2/5", "0.25j", sites=96)
    assert_near(free_energy(model, u), abs(refimpl.eigenvalue(model, {"ground": 0}, u).acb()).log() / 96, 25)


@pytest.mark.parametrize(("eta", "sites"), [("2/3", 32), ("3/4", 40), ("1/2", 24), ("3/5", 28)])
def test_matrix_elements_between_ground_states_reach_the_pure_phases(eta, sites, high_precision):
    """The limits are the joint eigenvalues of the matrices ⟨a|O|b⟩/⟨a|a⟩, so also those of a combination."""
    model = refimpl.Model(eta, "0.125j", "0.3+0.13j", sites=sites)
    L, r = model.periods.L, model.periods.r
    states, function = (
        [refimpl.ground_state(model, i) for i in range(2 * (L - r))],
        [1, -0.5, 0.25j, 2, 0][:L],
    )

    def element(a, b):
        both = refimpl.height_matrix_element(model, a, b, function).acb()
        return (both + refimpl.form_factor(model, a, b, "sigma_z", 2).acb()) / refimpl.norm(model, a).acb()

    def limit(phase):
        weights = infinite_height_probabilities(model, phase)
        return (
            sum(f * p.acb() for f, p in zip(function, weights)) + infinite_polarisation(model, phase, 2).acb()
        )

    finite = acb_mat([[element(a, b) for b in states] for a in states]).charpoly()
    infinite = acb_poly.from_roots([limit({"t": t, "parity": e}) for t in range(L - r) for e in (0, 1)])
    assert all(abs(c) < arb("1e-25") for c in (finite - infinite).coeffs()) and abs(finite[0]) > 1e-4


def test_the_polarisation_alternates():
    model, phase = {"eta": "1/3", "tau": "0.75j", "s0": "0.25+1.125j"}, {"t": 0, "parity": 0}
    first, second = (infinite_polarisation(model, phase, site) for site in (1, 2))
    assert complex(first) == pytest.approx(0.25353449769936175) and complex(second) == -complex(first)
    assert_agree(first, infinite_polarisation(model, phase, 3), 30)


@pytest.mark.parametrize("tau", ["0.05j", "0.75j", "60j"])
def test_the_integrand_of_the_free_energy_keeps_to_its_bound(monkeypatch, tau):
    """The tail of the quadrature rests on that bound, and ln|[c + iy]| itself grows as y²."""
    calls = []

    def checked(even, strip, bound):
        calls.append(strip)
        for y in (0, 0.375, 7, 50, 1000):
            assert not abs(even(arb(y))) > bound
        return mean_over_roots(even, strip, bound)

    monkeypatch.setattr("refimpl.infinite.free_energy.mean_over_roots", checked)
    assert_methods_agree(free_energy, ("series", "integral"), refimpl.Model("2/5", tau), "-1/4", digits=20)
    assert calls
