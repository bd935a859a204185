"""The height at the reference vertex."""

from collections.abc import Callable
from functools import partial

from flint import acb

from ...errors import InvalidInput
from ...formulas import derived, local_heights
from ...formulas.generating import checked_to_sum_to_one
from ...lattice import normalised, observables
from .. import height_costs, kinds, lattice_costs
from ..declaration import Compute, Plan, Subject, method
from ..families import BY_CONTRACTION, BY_INTERPOLATION, GROUND, TWO_GROUND_STATES, Average, MatrixElement
from ..state_forms import share_a_twist


class LocalHeightProbabilities(Average, name="local_height_probabilities"):
    """the weight of each height s0 + h, h = 0 … L − 1, at the reference vertex

    The reference vertex is the one before site 1. The weights sum to 1, and are complex in general.
    """

    subject = Subject.CORRELATIONS
    latex = (r"P_h = \frac{1}{L} ⟨u|(s_0+h) · |u⟩(s_0+h) / ⟨u|u⟩",)
    routes = (("cyclic", "lattice"), ("cyclic", "circle"))
    example = GROUND
    returns = "Row"
    cancels = True
    example_shows = "0.2622733554-0.01141478345j"

    def _by_formula(self, *, interpolated: bool) -> Plan:
        compute = partial(local_heights.probabilities, self.state, interpolated=interpolated)
        return height_costs.of_reduced_determinants(compute, self.model, self.state)

    @method("(3.13) at v = u, where its L determinants are of Gaudin's type")
    def cyclic(self) -> Plan:
        return self._by_formula(interpolated=False)

    @method(BY_CONTRACTION)
    def lattice(self) -> Plan:
        compute = partial(normalised.local_height_probabilities, self.state)
        return lattice_costs.of_pairing(compute, self.state, self.state)

    @method("(3.13) as a mean over a circle, divided by (3.20)", for_checking=True)
    def circle(self) -> Plan:
        return height_costs.of_probabilities_by_circle(
            lambda: checked_to_sum_to_one(local_heights.probabilities_by_projection(self.state)), self.state
        )

    @method(BY_INTERPOLATION, for_checking=True)
    def interpolation(self) -> Plan:
        return self._by_formula(interpolated=True)


class HeightMatrixElement(MatrixElement, name="height_matrix_element"):
    """⟨bra|a function of the height at the reference vertex|ket⟩, not normalised

    The reference vertex is the one before site 1. The bra u and the ket v are the vectors of `bethe_vector`.
    """

    subject = Subject.MATRIX_ELEMENTS
    latex = (r"⟨u|f|v⟩ = \frac{1}{L} \sum_{h=0}^{L-1} f(s_0+h) ⟨u|(s_0+h) · |v⟩(s_0+h)",)
    function = kinds.numbers("the values of f at s0, s0 + 1, …, s0 + L − 1")
    routes = (("cyclic", "lattice"), ("cyclic", "subsets"))
    example = TWO_GROUND_STATES | {"function": ["1", "0", "-1"]}
    example_shows = "28.06749336+62.44676508j"

    def check(self) -> None:
        super().check()
        if len(self.function) != self.model.cycle():
            raise InvalidInput(
                f"`function` needs its L = {self.model.cycle()} values, got {len(self.function)}"
            )

    def _weighted(self, projections: Callable[[], list[acb]]) -> Compute:
        return lambda: derived.function_of_height(self.function, projections())

    def _by_formula(self, *, cyclic: bool) -> Plan:
        projections = partial(local_heights.projections, self.eigenstate_bra(), self.ket, cyclic=cyclic)
        return height_costs.of_projections(self._weighted(projections), self.bra, self.ket, cyclic=cyclic)

    def _between_eigenstates(self, *, interpolated: bool) -> Plan:
        bra, ket = self.eigenstates()
        projections = partial(
            local_heights.projections_between_eigenstates, bra, ket, interpolated=interpolated
        )
        return height_costs.of_reduced_determinants(self._weighted(projections), self.model, bra, ket)

    @method("(3.13): L determinants serve all heights; between eigenstates they are of Gaudin's type")
    def cyclic(self) -> Plan:
        if share_a_twist(self.bra, self.ket):
            return self._between_eigenstates(interpolated=False)
        return self._by_formula(cyclic=True)

    @method("(3.10): 2n + 1 determinants")
    def subsets(self) -> Plan:
        return self._by_formula(cyclic=False)

    @method(BY_CONTRACTION)
    def lattice(self) -> Plan:
        projections = partial(observables.height_projections, self.bra, self.ket)
        return lattice_costs.of_pairing(self._weighted(projections), self.bra, self.ket)

    @method(BY_INTERPOLATION, for_checking=True)
    def interpolation(self) -> Plan:
        return self._between_eigenstates(interpolated=True)
