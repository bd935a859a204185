"""The infinite lattice."""

from functools import partial

from flint import acb

from ...balls.exact import to_integer
from ...errors import InvalidInput, quoted
from ...infinite import free_energy, heights, translation
from ...model.model import Model, read_model
from ...text.named_fields import read_fields
from .. import infinite_costs, kinds
from ..declaration import Field, Plan, Quantity, Subject, method

_MODEL = {"eta": "1/3", "tau": "0.75j", "s0": "0.25+1.125j"}
_EXAMPLE = {"model": _MODEL, "phase": {"t": 0, "parity": 0}}


def _read_model(value: object, *_: object) -> Model:
    model = read_model(value)
    periods = model.periods
    is_cyclic = periods.r2 == 0 and 0 < periods.r < periods.L
    is_rectangular = periods.is_exact and periods.tau.real == 0
    is_uniform = model.is_homogeneous or not model.xi
    if not (is_cyclic and is_rectangular and is_uniform):
        raise InvalidInput(
            "the infinite lattice needs 0 < eta = r/L < 1, an exact imaginary tau, and no `xi`"
        )
    return model


def _read_phase(value: object, name: str, model: Model) -> heights.Phase:
    names = ("t", "parity")
    fields = read_fields(value, f"`{name}`", names, required=names)
    last = model.cycle() - model.periods.r - 1
    t = kinds.bounded(fields["t"], "t", 0, last)
    parity = kinds.bounded(fields["parity"], "parity", 0, 1)
    return heights.Phase(t, parity)


class _OfLattice(Quantity):
    model = Field("model", _read_model, "the model; it needs no `sites`")


class _OfPhase(_OfLattice):
    phase = Field("phase", _read_phase, "the pure phase: `t` from 0 to L − r − 1, and `parity` 0 or 1")
    routes = (("thetas", "sum"),)
    cancels = True

    def check(self) -> None:
        self.model.require_regular_cycle()


class InfiniteHeightProbabilities(_OfPhase, name="infinite_height_probabilities"):
    """the weight of each height s0 + h, h = 0 … L − 1, in one pure phase of the infinite lattice

    The sum is over the k ≡ h mod L for which k + t + parity is even, and the weights sum to 1. It needs 0 < η
    = r/L < 1. The formula's value is certified; that finite chains converge to it is tested, not proved.
    """

    subject = Subject.INFINITE_LATTICE
    latex = (
        r"P_h ∝ \sum_k θ_4(η(σ+k); τ) \exp(-π η (1-η) (σ + k - x/η)^2 / T)",
        r"τ = iT, \quad σ = s_0 - τ/(2η), \quad x = η (σ+t) / (1-η)",
    )
    example = _EXAMPLE
    returns = "Row"
    example_shows = "0.9370903884"

    def entries(self) -> float:
        return self.model.cycle()

    @method("the closed form in theta functions")
    def thetas(self) -> Plan:
        compute = partial(heights.probabilities_by_thetas, self.model, self.phase)
        return infinite_costs.of_thetas(compute, self.model)

    @method("Gaussian weights, summed over the unrolled line of heights")
    def sum(self) -> Plan:
        compute = partial(heights.probabilities_by_sum, self.model, self.phase)
        return infinite_costs.of_gaussian_sums(compute, self.model, sums=1)


def _read_site(value: object, name: str, _: object) -> int:
    site = to_integer(value, name)
    if site < 1:
        raise InvalidInput(f"sites count from 1, got {quoted(site)}")
    return site


class InfinitePolarisation(_OfPhase, name="infinite_polarisation"):
    """⟨σ^z⟩ at a site, in one pure phase of the infinite lattice

    Here m is the site and ε the parity. It needs 0 < η = r/L < 1. The formula's value is certified; that
    finite chains converge to it is tested, not proved.
    """

    subject = Subject.INFINITE_LATTICE
    latex = (
        r"⟨σ^z_m⟩ = (-1)^{ε+m-1} \frac{T}{πη} \frac{θ_1'(0; τ/η)}{θ_4(0; τ/η)} \frac{θ_1(x; "
        r"τ/(1-η))}{θ_4(x; τ/(1-η))}",
        r"τ = iT, \quad x = η (s_0 - τ/(2η) + t) / (1-η)",
    )
    site = Field("integer", _read_site, "the site; the sign alternates", default=1)
    example = _EXAMPLE
    example_shows = "0.2535344977"

    def _at_site(self) -> heights.Phase:
        return translation.seen_from(self.phase, self.site)

    @method("the closed form in theta functions")
    def thetas(self) -> Plan:
        return Plan(partial(heights.polarisation_by_thetas, self.model, self._at_site()))

    @method("the difference of two mean heights")
    def sum(self) -> Plan:
        compute = partial(heights.polarisation_by_sum, self.model, self._at_site())
        return infinite_costs.of_gaussian_sums(compute, self.model, sums=2)


class FreeEnergy(_OfLattice, name="free_energy"):
    """lim (1/N) ln|Λ(u)| for the largest eigenvalue Λ of the transfer matrix

    It needs 0 < η = r/L < 1. The formula's value is certified; that finite chains converge to it is tested,
    not proved. For the free energy of a spin chain, see `spin_thermal`.
    """

    subject = Subject.INFINITE_LATTICE
    latex = (
        r"a η (1-η) w + \sum_{k≥1} \frac{\sinh(a(1-η)k) \sinh(2aηwk)}{k \sinh(ak) \cosh(aηk)}",
        r"w = -u, \quad τ = iT, \quad a = π/T",
    )
    u = kinds.number("the spectral parameter, real and between −1 and 0")
    routes = (("series", "integral"),)
    example = {"model": {"eta": "2/5", "tau": "0.5j"}, "u": "-1/4"}
    example_shows = "0.3982967093"

    def check(self) -> None:
        if not (self.u.is_real and -1 < self.u.real < 0):
            raise InvalidInput("`u` must be an exact real number with −1 < u < 0")

    def own_condition(self) -> float:
        return 16  # tuning

    @method("Baxter's series")
    def series(self) -> Plan:
        periods = self.model.periods
        minus_u = -self.u.real
        return infinite_costs.of_series(
            lambda: acb(free_energy.by_series(periods, minus_u)), periods, minus_u
        )

    @method("an integral over the density of roots")
    def integral(self) -> Plan:
        return infinite_costs.of_integral(
            lambda: acb(free_energy.by_integral(self.model.periods, -self.u.real))
        )
