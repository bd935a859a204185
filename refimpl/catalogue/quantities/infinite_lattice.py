"""The infinite lattice."""

from dataclasses import replace

from flint import acb

from ...balls.exact import to_integer
from ...elliptic.root_density import nodes_for
from ...errors import InvalidInput, quoted
from ...infinite import free_energy, heights
from ...model.model import Model, read_model
from ...text.named_fields import read_fields
from .. import costs, kinds
from ..declaration import Field, Plan, Quantity, method

_MODEL = {"eta": "1/3", "tau": "0.75j", "s0": "0.25+1.125j"}
_EXAMPLE = {"model": _MODEL, "phase": {"t": 0, "parity": 0}}


def _read_model(value: object, *_: object) -> Model:
    p = (model := read_model(value)).periods
    if (
        p.r2
        or not 0 < p.r < p.L
        or p.tau.real
        or not p.is_exact
        or not (model.is_homogeneous or not model.xi)
    ):
        raise InvalidInput(
            "the infinite lattice needs 0 < eta = r/L < 1, an exact imaginary tau, and no `xi`"
        )
    return model


def _read_phase(value: object, name: str, model: Model) -> heights.Phase:
    fields, last = (
        read_fields(value, f"`{name}`", ("t", "parity"), ("t", "parity")),
        model.cycle() - model.periods.r - 1,
    )
    return heights.Phase(
        kinds.bounded(fields["t"], "t", 0, last), kinds.bounded(fields["parity"], "parity", 0, 1)
    )


class _OfLattice(Quantity):
    model = Field("model", _read_model, "the model; it needs no `sites`")


class _OfPhase(_OfLattice):
    phase = Field("phase", _read_phase, "the pure phase: `t` from 0 to L − r − 1, and `parity` 0 or 1")
    routes = (("thetas", "sum"),)
    cancels = True

    def check(self) -> None:
        self.model.require_regular_cycle()

    def of_sum(self) -> float:
        return costs.bracket() * (3 * self.model.cycle() + heights.reach(self.model))


class InfiniteHeightProbabilities(_OfPhase, name="infinite_height_probabilities"):
    """for h = 0 … L − 1, the weight of the height s0 + h in one pure phase of the infinite lattice"""

    example = _EXAMPLE
    returns = "Row"

    def entries(self) -> float:
        return self.model.cycle()

    @method("the closed form in theta functions")
    def thetas(self) -> Plan:
        operations = 8 * costs.bracket() * self.model.cycle()
        return Plan(lambda: heights.probabilities_by_thetas(self.model, self.phase), operations)

    @method("Gaussian weights, summed over the unrolled line of heights")
    def sum(self) -> Plan:
        return Plan(lambda: heights.probabilities_by_sum(self.model, self.phase), self.of_sum())


def _read_site(value: object, name: str, _: object) -> int:
    if (site := to_integer(value, name)) < 1:
        raise InvalidInput(f"sites count from 1, got {quoted(site)}")
    return site


class InfinitePolarisation(_OfPhase, name="infinite_polarisation"):
    """⟨σ^z⟩ at a site, in one pure phase of the infinite lattice"""

    site = Field("integer", _read_site, "the site; the sign alternates", 1)
    example = _EXAMPLE

    def _at_site(self) -> heights.Phase:
        return replace(self.phase, parity=(self.phase.parity + self.site - 1) % 2)

    @method("the closed form in theta functions")
    def thetas(self) -> Plan:
        return Plan(lambda: heights.polarisation_by_thetas(self.model, self._at_site()))

    @method("the difference of two mean heights")
    def sum(self) -> Plan:
        return Plan(lambda: heights.polarisation_by_sum(self.model, self._at_site()), 2 * self.of_sum())


class FreeEnergy(_OfLattice, name="free_energy"):
    """lim (1/N) ln|Λ(u)| for the largest eigenvalue Λ of the transfer matrix"""

    u = kinds.number("the spectral parameter, real and between −1 and 0")
    routes = (("series", "integral"),)
    example = {"model": {"eta": "2/5", "tau": "0.5j"}, "u": "-1/4"}

    def check(self) -> None:
        if not (self.u.is_real and -1 < self.u.real < 0):
            raise InvalidInput("`u` must be an exact real number with −1 < u < 0")

    def own_condition(self) -> float:
        return 16

    @method("Baxter's series")
    def series(self) -> Plan:
        arguments = self.model.periods, -self.u.real
        return Plan(
            lambda: acb(free_energy.by_series(*arguments)),
            costs.bracket() * free_energy.terms_needed(*arguments),
        )

    @method("an integral over the density of roots")
    def integral(self) -> Plan:
        operations = 10 * costs.bracket() * nodes_for(free_energy.STRIP)[1]
        return Plan(lambda: acb(free_energy.by_integral(self.model.periods, -self.u.real)), operations)
