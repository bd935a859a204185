"""Quantities that fit in doubles on any chain. Only the first depends on how states are scaled."""

from collections.abc import Sequence
from functools import partial

from flint import acb, arb

from ...bethe.eigenstate import Eigenstate
from ...errors import InvalidInput
from ...formulas import derived, expectation
from ...formulas.form_factor import Form, transition_weights
from ...lattice import normalised
from ...lattice.observables import DIAGONAL_OPERATORS
from .. import determinant_costs, lattice_costs
from ..declaration import Plan, Subject, method
from ..families import BY_CONTRACTION, GROUND, AtSites, Average
from .determinants import FormFactor, Norm


class LogNorm(Norm, name="log_norm"):
    """the logarithm of the modulus of a state's norm

    The norm is that of `norm`. Like it, this depends on the representatives of the roots.
    """

    subject = Subject.EIGENSTATES
    latex = (r"\ln |⟨v|v⟩|",)
    is_logarithm = True
    example_shows = "5.446308277"

    def scale(self) -> arb:
        return arb(1)

    def of_norm(self, norm: acb) -> acb:
        return derived.log_modulus(norm)


class Expectation(AtSites, Average, name="expectation"):
    """⟨state|operator at site|state⟩/⟨state|state⟩

    The operator O acts at the site m. Nothing is conjugated, and the value does not depend on how the
    eigenstate v is scaled.
    """

    subject = Subject.CORRELATIONS
    latex = (r"⟨v|O_m|v⟩ / ⟨v|v⟩",)
    routes = (("derivative", "lattice"), ("derivative", "translation"), ("derivative", "circle"))
    example = GROUND | {"operator": "E--", "site": 3}
    cancels = True
    example_shows = "0.5"

    @property
    def _diagonal(self) -> expectation.Diagonal:
        return DIAGONAL_OPERATORS[self.operator]

    @method("the derivative of the eigenvalue in the twist: one linear system, or 1/2 by symmetry")
    def derivative(self) -> Plan:
        compute = partial(self.at_sites, partial(expectation.expectations, self.state, self._diagonal))
        return determinant_costs.of_expectations(compute, self.state, self.operator, sites=self.entries())

    @method("the share n/N of down spins, where all ξ are equal")
    def translation(self) -> Plan:
        if len(self.model.multiplicities) > 1:
            raise InvalidInput("the method `translation` needs a chain whose ξ are all equal")

        def everywhere(sites: Sequence[int]) -> list[acb]:
            return [expectation.by_translation(self.state, self._diagonal)] * len(sites)

        return Plan(partial(self.at_sites, everywhere))

    @method(BY_CONTRACTION)
    def lattice(self) -> Plan:
        compute = partial(self.at_sites, partial(normalised.expectations, self.state, self.operator))
        return lattice_costs.of_pairing(compute, self.state, self.state)

    @method("(5.5) as a mean over a circle, divided by (3.20)", for_checking=True)
    def circle(self) -> Plan:
        compute = partial(self.at_sites, partial(derived.expectations_by_circle, self.state, self._diagonal))
        return determinant_costs.of_expectations_by_circle(
            compute, self.state, self.operator, sites=self.entries()
        )


class TransitionWeight(FormFactor, name="transition_weight"):
    """the normalised product of a form factor and its reverse

    The operator O acts at the site m. Nothing is conjugated, and the value does not depend on how the bra u
    and the ket v are scaled.
    """

    subject = Subject.MATRIX_ELEMENTS
    latex = (r"⟨u|O_m|v⟩ ⟨v|O_m|u⟩ / (⟨u|u⟩ ⟨v|v⟩)",)
    has_norms = True
    example_shows = "0.2501676181-0.4491871485j"

    def scale(self) -> arb:
        return arb(1)

    def bits_to_zero(self) -> float:
        return super().bits_to_zero() / 2  # both factors vanish

    def by_formula(self, form: Form) -> Plan:
        return determinant_costs.of_transition_weights(super().by_formula(form))

    def of_formula(self, bra: Eigenstate, ket: Eigenstate, sites: Sequence[int], form: Form) -> list[acb]:
        return transition_weights(bra, ket, DIAGONAL_OPERATORS[self.operator], sites, form)

    def of_lattice(self, sites: Sequence[int]) -> list[acb]:
        return normalised.transition_weights(self.bra, self.ket, self.operator, sites)
