"""Correlations and form factors of a spin chain."""

from dataclasses import replace
from typing import Any

from flint import acb

from ...errors import InvalidInput
from ...formulas.form_factor import Form
from ...spins import form_factor
from ...spins.solutions import BetheLevel, Solution
from .. import kinds, spin_costs, spin_fields, spin_lattice
from ..declaration import Plan, method
from ..spin_fields import BY_LATTICE, DEGENERATE, XXZ_RING, OfLevel, OfRing

_COMPONENTS = ("xx", "yy", "zz")


class SpinCorrelation(OfLevel, name="spin_correlation"):
    """⟨S^a_i S^a_(i+distance)⟩ in a level"""

    component = kinds.choice("the component", _COMPONENTS)
    distance = replace(kinds.up_to_sites(0, "how many sites apart"), default=1)
    routes = (
        ("derivative", "lattice"),
        ("residues", "lattice"),
        ("derivative", "residues"),
        ("derivative", "dense"),
    )
    example = {"spin_chain": XXZ_RING, "component": "zz", "distance": 1}
    cancels = True

    def extras(self) -> dict[str, Any]:
        return self.note_on_choice()

    @property
    def _axis(self) -> int:
        return _COMPONENTS.index(self.component)

    @property
    def _apart(self) -> int:
        """The shorter way round."""
        return min(self.distance, self.spin_chain.sites - self.distance)

    def _by_derivative(self, solution: Solution) -> Plan:
        def compute() -> acb:
            return acb(solution.correlation(self._axis, self._apart))

        if not self._apart:
            return Plan(compute)
        if self._apart > 1 and isinstance(solution, BetheLevel):
            solution.require_residues(self._axis)
            raise InvalidInput("the method `derivative` reaches only nearest neighbours; use `residues`")
        return spin_costs.of_derivative(compute, solution)

    @method("nearest neighbours: ∂E/∂j by implicit differentiation; on the edges, a closed form")
    def derivative(self) -> Plan:
        return self._by_derivative(self.solution(self.state))

    @method("along the axis of an XXZ ring: transfer matrices acting on the state")
    def residues(self) -> Plan:
        level = self.bethe_level(self.state)
        level.require_residues(self._axis)
        return spin_costs.of_residues(
            lambda: acb(level.correlation_by_residues(self._axis, self._apart)), level, self._apart
        )

    @method(BY_LATTICE, singular=DEGENERATE)
    def lattice(self) -> Plan:
        chain = self.spin_chain
        return spin_costs.of_hamiltonian(
            lambda: spin_lattice.correlation(chain, self.state, self._axis, self._apart), chain, self.state
        )

    @method("`derivative` with a matrix of balls, on roots from Krawczyk's test", for_checking=True)
    def dense(self) -> Plan:
        return self._by_derivative(self.bethe_level(self.state).with_a_matrix())


class SpinFormFactor(OfRing, name="spin_form_factor"):
    """|⟨bra|S^z_i|ket⟩|² between normalised levels; it needs jx = jy"""

    bra = spin_fields.level("a level; by default the lowest")
    ket = spin_fields.level("another, or the same")
    routes = (("determinant", "lattice"), ("determinant", "rank_one"))
    example = {"spin_chain": XXZ_RING, "bra": {"sz": "1"}, "ket": {"quantum_numbers": [-1, 0, 2]}}
    cancels = True

    def check(self) -> None:
        self.require_sz()

    def _in_the_form(self, form: Form) -> Plan:
        known = form_factor.closed_form(self.spin_chain, self.bra, self.ket)
        if known is not None:
            return Plan(lambda: acb(known))
        bra = self.bethe_level(self.bra)
        ket = self.bethe_level(self.ket)
        return spin_costs.of_form_factor(lambda: acb(form_factor.weight(bra, ket, form)), bra, ket, form)

    @method("(ff6) in the six-vertex limit, reduced to a bordered Gaudin determinant of low rank")
    def determinant(self) -> Plan:
        return self._in_the_form("bordered")

    @method(BY_LATTICE, singular=DEGENERATE)
    def lattice(self) -> Plan:
        chain = self.spin_chain
        return spin_costs.of_hamiltonian(
            lambda: spin_lattice.sz_weight(chain, self.bra, self.ket), chain, self.bra, self.ket
        )

    @method(
        "(ff-sigmaz) in that limit; not where the states share a root",
        for_checking=True,
        singular="the states share a root; use the default method",
    )
    def rank_one(self) -> Plan:
        return self._in_the_form("rank_one")
