"""B and C in the F-basis, (3.4) and (3.5), where each flips one spin and is diagonal on the rest."""

from collections.abc import Sequence
from itertools import permutations

from flint import acb

from ..balls.exact import Number
from ..balls.linear import product
from ..elliptic.bracket import Argument, Bracket, bracket_for
from ..elliptic.removable import Move, analytic_value
from ..model.state import State
from .weights import DOWN, UP, Vector, add_to, bits_of_sites, first_spaces, total_spin


class FBasis:
    """The operators of a chain with the inhomogeneities `xi`. Its sites count from 0, but in `g_function`."""

    def __init__(self, bracket: Bracket, xi: Sequence[Argument]) -> None:
        self._bracket = bracket
        self._xi = xi
        self._ratios = {
            (i, j): bracket(xi[i] - xi[j] + 1) * bracket.inverse(xi[i] - xi[j])
            for i, j in permutations(range(len(xi)), 2)
        }

    def _sites_with(self, spin: int, configuration: int) -> list[int]:
        return [j for j in range(len(self._xi)) if (configuration >> j) & 1 == spin]

    def _passing(self, u: acb) -> list[acb]:
        """For each site, the factor that it gives if its spin is up and stays so."""
        return [self._bracket(u - xi) / self._bracket(u - xi + 1) for xi in self._xi]

    def b(self, u: acb, s: acb, vector: Vector) -> Vector:
        """B(u; s) times a vector, all of whose configurations have the same number of down spins."""
        bracket = self._bracket
        passing = self._passing(u)
        spin_before = total_spin(next(iter(vector)), first_spaces(len(self._xi)))
        # s plus the spins of all sites but the flipped one. The h in the prefactor of (3.4) is read
        # after the flip, so there s + h is one less than this.
        height = s + spin_before - 1
        common = bracket(s - 1) * bracket.one / (bracket(height - 1) * bracket(height))
        flips = [common * bracket(height + u - xi) / bracket(u - xi + 1) for xi in self._xi]
        result: Vector = {}
        for configuration, value in vector.items():
            up = self._sites_with(UP, configuration)
            down = self._sites_with(DOWN, configuration)
            for i in up:
                from_up = [passing[j] for j in up if j != i]
                from_down = [self._ratios[j, i] for j in down]
                add_to(result, {configuration ^ (1 << i): value}, flips[i] * product(from_up + from_down))
        return result

    def c(self, u: acb, s: acb, vector: Vector) -> Vector:
        """C(u; s) times the vector."""
        bracket = self._bracket
        passing = self._passing(u)
        flips = [bracket.one * bracket(s - u + xi) / (bracket(s) * bracket(u - xi + 1)) for xi in self._xi]
        result: Vector = {}
        for configuration, value in vector.items():
            up = self._sites_with(UP, configuration)
            for i in self._sites_with(DOWN, configuration):
                factor = flips[i] * product(passing[j] * self._ratios[i, j] for j in up)
                add_to(result, {configuration ^ (1 << i): value}, factor)
        return result

    def g_function(self, u: Sequence[acb], v: Sequence[acb], down: Sequence[int], s: acb) -> acb:
        """(3.6): ⟨0|C(u_n) … C(u_1) B(v_1) … B(v_k)|down⟩, where the sites `down` count from 1."""
        vector = {bits_of_sites(down): acb(1)}
        for j in reversed(range(len(v))):
            vector = self.b(v[j], s - j, vector)
        for j, root in enumerate(u, 1):
            vector = self.c(root, s - j, vector)
        return vector.get(0, acb(0))


def intermediate(bra: State, parameters: Sequence[Number], down: Sequence[int], height: int) -> acb:
    """G^(k) at s0 + height, for k parameters v and n − k down spins at these sites."""
    model = bra.model
    basis = FBasis(bracket_for(model.periods), [xi.ball() for xi in model.xi])
    return basis.g_function(bra.balls(), [v.ball() for v in parameters], down, model.height(height).ball())


def partial_scalar_product(bra: State, ket: State, height: int) -> acb:
    """(3.3). The F-basis is singular where two ξ meet, and the partial scalar product is not."""
    model = bra.model
    if bra.n != ket.n:
        return acb(0)

    def formula(bracket: Bracket, move: Move) -> acb:
        basis = FBasis(bracket, move([xi.ball() for xi in model.xi]))
        return basis.g_function(bra.balls(), ket.balls(), (), model.height(height).ball())

    return analytic_value(model.periods, formula, model.sites)
