"""The height at the reference vertex."""

from operator import mul

from flint import acb

from ...balls.linear import total
from ...errors import InvalidInput
from ...formulas import local_heights
from ...formulas.generating import checked_to_sum_to_one
from ...lattice import observables
from .. import costs, kinds, losses
from ..declaration import Plan, method
from ..families import BY_CONTRACTION, GROUND, TWO_GROUND_STATES, Average, MatrixElement


class LocalHeightProbabilities(Average, name="local_height_probabilities"):
    """for h = 0 … L − 1, the normalised weight of the height s0 + h at the reference vertex"""

    routes = (("cyclic", "lattice"), ("cyclic", "circle"))
    example = GROUND
    returns, cancels = "Row", True

    def _operations(self) -> float:
        L = self.model.cycle()
        return (L + 1) * costs.determinant(self.model, self.state.n, 0) / 2 + 4 * costs.bracket() * L * L

    @method("(result-spL) at v = u")
    def cyclic(self) -> Plan:
        state, L = self.state, self.model.cycle()
        stored = (8 + L) * state.n**2 + 2 * L * L
        return Plan(
            lambda: local_heights.probabilities(state), self._operations(), stored, losses.OF_HEIGHT_SUMS
        )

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

    @method("(result-spL): L determinants serve all heights")
    def cyclic(self) -> Plan:
        return self._by_formula(True, self.model.cycle(), 4 * costs.bracket())

    @method("(result-sp): 2n + 1 determinants")
    def subsets(self) -> Plan:
        return self._by_formula(False, self.bra.n + 1, 8 * (self.bra.n + costs.bracket()))

    @method(BY_CONTRACTION)
    def lattice(self) -> Plan:
        return self.by_contraction(lambda: self._weighted(observables.height_projections(self.bra, self.ket)))
