"""Quantities that fit in doubles on any chain. Only the first depends on how states are scaled."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from flint import acb, arb

from ...bethe.eigenstate import Eigenstate
from ...errors import InvalidInput
from ...formulas import expectation
from ...formulas.form_factor import Form, form_factors, transition_weights
from ...formulas.norm import gaudin
from ...lattice import observables
from ...lattice.observables import DIAGONAL_OPERATORS
from .. import costs, losses
from ..declaration import Plan, method
from ..families import BY_CONTRACTION, GROUND, AtSites, Average
from .determinants import FormFactor, Norm


class LogNorm(Norm, name="log_norm"):
    """ln of the modulus of the norm"""

    is_logarithm = True

    def scale(self) -> arb:
        return arb(1)

    def of_norm(self, norm: acb) -> acb:
        return acb(abs(norm).log())


class Expectation(AtSites, Average, name="expectation"):
    """⟨state|operator at site|state⟩/⟨state|state⟩"""

    routes = (("derivative", "lattice"), ("derivative", "translation"), ("derivative", "circle"))
    example = GROUND | {"operator": "E--", "site": 3}
    cancels = True

    def _plan(self, compute: Callable[[Sequence[int]], list[acb]], operations: float, matrices: int) -> Plan:
        is_zero = (
            self.model.is_homogeneous and self.operator == "sigma_z" and self.model.sites == 2 * self.state.n
        )
        lost = is_zero * losses.bits_to_zero(self.state, self.state)
        return Plan(lambda: self.at_sites(compute), operations, matrices * self.state.n**2, lost_bits=lost)

    @method("the derivative of the eigenvalue in the twist: one linear system, or 1/2 by symmetry")
    def derivative(self) -> Plan:
        state, operator = self.state, DIAGONAL_OPERATORS[self.operator]
        operations = (
            2 * costs.determinant(self.model, state.n, 1) + 4 * costs.bracket() * state.n * self.entries()
        )
        return self._plan(lambda sites: expectation.expectations(state, operator, sites), operations, 10)

    @method("the share n/N of down spins, where all ξ are equal")
    def translation(self) -> Plan:
        if len(self.model.multiplicities) > 1:
            raise InvalidInput("the method `translation` needs a chain whose ξ are all equal")
        operator = DIAGONAL_OPERATORS[self.operator]
        return Plan(
            lambda: self.at_sites(lambda at: [expectation.by_translation(self.state, operator)] * len(at))
        )

    @method(BY_CONTRACTION)
    def lattice(self) -> Plan:
        def compute(sites: Sequence[int]) -> list[acb]:
            norm = observables.scalar_product(self.state, self.state)
            return [x / norm for x in observables.form_factors(self.state, self.state, self.operator, sites)]

        return self.by_contraction(lambda: self.at_sites(compute))

    @method("(ff4) as a mean over a circle, divided by (gaudin)", for_checking=True)
    def circle(self) -> Plan:
        def compute(sites: Sequence[int]) -> list[acb]:
            state, norm = self.state, gaudin(self.state)
            return [
                x / norm
                for x in form_factors(state, state, DIAGONAL_OPERATORS[self.operator], sites, "circle")
            ]

        each = costs.determinant(self.model, self.state.n) + costs.heights(self.model)
        return self._plan(
            compute, costs.CIRCLE * each * min(self.entries(), len(self.model.multiplicities)), 40
        )


class TransitionWeight(FormFactor, name="transition_weight"):
    """⟨bra|O|ket⟩⟨ket|O|bra⟩/(⟨bra|bra⟩⟨ket|ket⟩), for O the operator at the site"""

    def scale(self) -> arb:
        return arb(1)

    def bits_to_zero(self) -> float:
        return super().bits_to_zero() / 2  # both factors vanish

    def by_formula(self, form: Form) -> Plan:
        plan = super().by_formula(form)
        return replace(plan, operations=2.5 * plan.operations)

    def of_formula(self, bra: Eigenstate, ket: Eigenstate, sites: Sequence[int], form: Form) -> list[acb]:
        return transition_weights(bra, ket, DIAGONAL_OPERATORS[self.operator], sites, form)

    def of_lattice(self, sites: Sequence[int]) -> list[acb]:
        bra, ket = self.bra, self.ket
        there = observables.form_factors(bra, ket, self.operator, sites)
        back = observables.form_factors(ket, bra, self.operator, sites)
        norms = observables.scalar_product(bra, bra) * observables.scalar_product(ket, ket)
        return [a * b / norms for a, b in zip(there, back)]
