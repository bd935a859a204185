"""Each series is cut short, so that its tail, and not rounding, makes the radius."""

import pytest
from flint import acb, acb_series, arb, fmpq
from support import assert_encloses

import refimpl
from refimpl.elliptic import series, sine_series, theta, theta_tables
from refimpl.infinite import free_energy, heights
from refimpl.runtime.precision import precision, working_precision
from refimpl.spins import energy_density
from refimpl.spins.frame import Frame

pytestmark = pytest.mark.usefixtures("high_precision")

TAU = 0.125 + 0.5j
LATTICE = refimpl.Model("1/3", "4j", "0.25+6.125j")
PHASE = heights.Phase(1, 0)


def by_flint(z, derivative=0):
    with working_precision(precision(), series_length=4):
        return acb_series([z, 1]).modular_theta(acb(TAU))[0][derivative] * arb.fac_ui(derivative)


@pytest.mark.error_term("theta-series-tail")
@pytest.mark.parametrize("derivative", [0, 3])
def test_the_defining_series(monkeypatch, derivative):
    monkeypatch.setattr(series, "precision", lambda: 20)
    z = acb(0.3, 0.4)
    assert_encloses(series.theta1_series(z, acb(TAU), derivative), by_flint(z, derivative), 1e-5)


@pytest.mark.error_term("theta-table-tail")
@pytest.mark.parametrize("derivative", [0, 1])
def test_a_table(monkeypatch, derivative):
    monkeypatch.setattr(series, "precision", lambda: 20)
    z, w = [acb(0.3, 0.4), acb(0.1, -0.1)], [acb(0.05, 0.1), acb(-0.2, 0)]
    table = theta_tables.theta_table(z, w, acb(TAU), derivative, acb(1))
    assert_encloses(table, [[by_flint(a - b, derivative) for b in w] for a in z], 1e-5)


@pytest.mark.parametrize(
    "derivative",
    [
        pytest.param(0, marks=pytest.mark.error_term("sine-series-tail")),
        pytest.param(1, marks=pytest.mark.error_term("sine-series-derivative-tail")),
    ],
)
@pytest.mark.parametrize("z", [0.3 + 0.37j, 0.01], ids=["at the strip's edge", "on the axis"])
def test_the_stored_series(monkeypatch, derivative, z):
    monkeypatch.setattr(sine_series, "_terms_needed", lambda _: 4)
    value = sine_series.SineSeries(acb(TAU)).with_derivative(acb(z))[derivative]
    assert_encloses(2 * (acb(TAU) / 4).exp_pi_i() * value, by_flint(acb(z), derivative), 1e-5)


@pytest.mark.error_term("theta-slope-near-a-zero")
@pytest.mark.parametrize(("zero", "derivative"), [(0, 0), (0.5, 1)])
def test_theta_next_to_a_zero(zero, derivative):
    step = acb(1, 1) / 2**20
    value = theta._by_mean_slope(acb(zero), step, acb(TAU), derivative)
    assert_encloses(value, by_flint(zero + step, derivative), 1e-7)


@pytest.mark.parametrize(
    "couplings",
    [
        pytest.param((1, 1, 1), marks=pytest.mark.error_term("energy-density-integral-tail")),
        pytest.param((1, 1, 0.5), marks=pytest.mark.error_term("energy-density-integral-tail")),
        pytest.param((1, 0.75, 0.25), marks=pytest.mark.error_term("energy-density-series-tail")),
        pytest.param((1, 1, 1.01), marks=pytest.mark.error_term("energy-density-series-tail")),
    ],
)
def test_the_energy_density_by_modes(monkeypatch, couplings):
    chain = refimpl.SpinChain(*couplings)
    true = refimpl.spin_energy_density(chain, method="rapidities", digits=20)
    monkeypatch.setattr(energy_density, "_last_frequency", lambda: 14)
    assert_encloses(energy_density.energy_density(Frame.of(chain), by_modes=True), true, 1e-5)


@pytest.mark.error_term("free-energy-series-tail")
def test_baxters_series(monkeypatch):
    model = refimpl.Model("2/5", "1j")
    true = refimpl.free_energy(model, "-1/4", method="integral", digits=20)
    monkeypatch.setattr(free_energy, "terms_needed", lambda *_: 7)
    assert_encloses(free_energy.by_series(model.periods, fmpq(1, 4)), true, 1e-5)


@pytest.mark.error_term("height-class-tail")
def test_the_heights_of_the_infinite_lattice(monkeypatch):
    monkeypatch.setattr(heights, "reach", lambda _: 11)
    true = heights.probabilities_by_thetas(LATTICE, PHASE)
    assert_encloses(heights.probabilities_by_sum(LATTICE, PHASE), true, 1e-5)


@pytest.mark.parametrize(
    "power",
    [
        pytest.param(0, marks=pytest.mark.error_term("height-mass-tail")),
        pytest.param(1, marks=pytest.mark.error_term("height-moment-tail")),
    ],
)
def test_the_sums_behind_the_polarisation(monkeypatch, power):
    """In their quotient either tail would hide the loss of the other."""
    terms, tail = heights._weights(LATTICE, PHASE)
    true = sum(j**power * weight for _, j, weight in terms) + arb(0, tail.upper())
    monkeypatch.setattr(heights, "reach", lambda _: 11)
    assert_encloses(heights._mass_and_moment(LATTICE, PHASE)[power], true, 1e-5)
    polarisation = heights.polarisation_by_sum(LATTICE, PHASE)
    assert_encloses(polarisation, heights.polarisation_by_thetas(LATTICE, PHASE), 1e-5)
