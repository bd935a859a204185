"""The height at the reference vertex."""

from collections.abc import Callable
from dataclasses import replace
from operator import mul
from typing import Any

from flint import acb

from ...balls.linear import total
from ...errors import InvalidInput
from ...formulas import local_heights
from ...formulas.generating import checked_to_sum_to_one
from ...lattice import observables
from .. import costs, kinds, losses
from ..declaration import Plan, method
from ..families import (
    BY_CONTRACTION,
    BY_INTERPOLATION,
    GROUND,
    TWO_GROUND_STATES,
    Average,
    MatrixElement,
    OfChain,
)
from ..state_forms import have_low_rank


def _by_reduced_determinants(quantity: OfChain, compute: Callable[[], Any]) -> Plan:
    """L complex determinants of Gaudin's type, and L sums of L terms."""
    model, states = quantity.model, quantity.states.values()
    L, n = model.cycle(), max(state.n for state in states)
    if have_low_rank(*states):
        plan = quantity.by_low_rank(compute, n, sums=len(states), determinants=L)
    else:
        plan = Plan(compute, costs.determinant(model, n, 10) + L * (n**3 / 4 + 8 * n * n), 12 * n * n)
    weights = 4 * costs.bracket() * L * L
    return replace(plan, operations=plan.operations + weights, loss=losses.OF_HEIGHT_SUMS)


class LocalHeightProbabilities(Average, name="local_height_probabilities"):
    """for h = 0 … L − 1, the normalised weight of the height s0 + h at the reference vertex"""

    routes = (("cyclic", "lattice"), ("cyclic", "circle"))
    example = GROUND
    returns, cancels = "Row", True

    def _operations(self) -> float:
        L = self.model.cycle()
        return (L + 1) * costs.determinant(self.model, self.state.n, 0) / 2 + 4 * costs.bracket() * L * L

    def _by_formula(self, interpolated: bool) -> Plan:
        return _by_reduced_determinants(
            self, lambda: local_heights.probabilities(self.state, interpolated=interpolated)
        )

    @method("(result-spL) at v = u, where its L determinants are of Gaudin's type")
    def cyclic(self) -> Plan:
        return self._by_formula(interpolated=False)

    @method(BY_CONTRACTION)
    def lattice(self) -> Plan:
        def compute() -> list[acb]:
            values = observables.height_projections(self.state, self.state)
            norm = total(values)
            return [value / norm for value in values]

        return self.by_contraction(compute)

    @method("(result-spL) as a mean over a circle, divided by (gaudin)", for_checking=True)
    def circle(self) -> Plan:
        return Plan(
            lambda: checked_to_sum_to_one(local_heights.probabilities_by_projection(self.state)),
            costs.CIRCLE * self._operations(),
            40 * self.state.n**2,
            losses.OF_HEIGHT_SUMS,
        )

    @method(BY_INTERPOLATION, for_checking=True)
    def interpolation(self) -> Plan:
        return self._by_formula(interpolated=True)


class HeightMatrixElement(MatrixElement, name="height_matrix_element"):
    """⟨bra|a function of the height at the reference vertex|ket⟩, not normalised"""

    function = kinds.numbers("its values at s0, s0 + 1, …, s0 + L − 1")
    routes = (("cyclic", "lattice"), ("cyclic", "subsets"))
    example = TWO_GROUND_STATES | {"function": ["1", "0", "-1"]}

    def check(self) -> None:
        super().check()
        if len(self.function) != self.model.cycle():
            raise InvalidInput(
                f"`function` needs its L = {self.model.cycle()} values, got {len(self.function)}"
            )

    def _weighted(self, projections: list[acb]) -> acb:
        return total(map(mul, (value.ball() for value in self.function), projections))

    def _by_formula(self, cyclic: bool, terms: int, each: float) -> Plan:
        return self.by_determinants(
            lambda bra: self._weighted(local_heights.projections(bra, self.ket, cyclic=cyclic)),
            terms * (costs.determinant(self.model, self.bra.n, 2) + each * self.model.cycle()),
            losses.OF_HEIGHT_SUMS,
        )

    def _between_eigenstates(self, interpolated: bool) -> Plan:
        bra, ket = self.eigenstates()

        def compute() -> acb:
            return self._weighted(
                local_heights.projections_between_eigenstates(bra, ket, interpolated=interpolated)
            )

        return _by_reduced_determinants(self, compute)

    @method("(result-spL): L determinants serve all heights; between eigenstates they are of Gaudin's type")
    def cyclic(self) -> Plan:
        if self.share_a_twist():
            return self._between_eigenstates(interpolated=False)
        return self._by_formula(True, self.model.cycle(), 4 * costs.bracket())

    @method("(result-sp): 2n + 1 determinants")
    def subsets(self) -> Plan:
        return self._by_formula(False, self.bra.n + 1, 8 * (self.bra.n + costs.bracket()))

    @method(BY_CONTRACTION)
    def lattice(self) -> Plan:
        return self.by_contraction(lambda: self._weighted(observables.height_projections(self.bra, self.ket)))

    @method(BY_INTERPOLATION, for_checking=True)
    def interpolation(self) -> Plan:
        return self._between_eigenstates(interpolated=True)
