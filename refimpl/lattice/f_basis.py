"""B and C in the F-basis, (Btilde) and (Ctilde), where each flips one spin and is diagonal on the rest."""

from collections.abc import Sequence

from flint import acb

from ..balls.exact import Number
from ..balls.linear import product
from ..elliptic.bracket import Argument, Bracket, bracket_for
from ..elliptic.removable import Move, analytic_value
from ..model.state import State
from .weights import Vector, add_to, total_spin


class FBasis:
    def __init__(self, bracket: Bracket, xi: Sequence[Argument]) -> None:
        self._bracket, self._xi = bracket, xi
        self._ratios = [
            [acb(1) if i == j else bracket(a - b + 1) * bracket.inverse(a - b) for j, b in enumerate(xi)]
            for i, a in enumerate(xi)
        ]

    def _split(self, configuration: int) -> tuple[list[int], list[int]]:
        """The up sites and the down sites."""
        sites = range(len(self._xi))
        return [j for j in sites if not configuration >> j & 1], [j for j in sites if configuration >> j & 1]

    def b(self, u: acb, s: acb, vector: Vector) -> Vector:
        """The h in the prefactor of (Btilde) is read after the flip."""
        bracket, result = self._bracket, Vector()
        passing = [bracket(u - x) / bracket(u - x + 1) for x in self._xi]
        rest = s + total_spin(next(iter(vector)), (1 << len(self._xi)) - 1) - 1
        common = bracket(s - 1) * bracket.one / (bracket(rest - 1) * bracket(rest))
        flips = [common * bracket(rest + u - x) / bracket(u - x + 1) for x in self._xi]
        for configuration, value in vector.items():
            up, down = self._split(configuration)
            for i in up:
                factors = [*(passing[j] for j in up if j != i), *(self._ratios[j][i] for j in down)]
                add_to(result, {configuration | 1 << i: value}, flips[i] * product(factors))
        return result

    def c(self, u: acb, s: acb, vector: Vector) -> Vector:
        bracket, result = self._bracket, Vector()
        passing = [bracket(u - x) / bracket(u - x + 1) for x in self._xi]
        flips = [bracket.one * bracket(s - u + x) / (bracket(s) * bracket(u - x + 1)) for x in self._xi]
        for configuration, value in vector.items():
            up, down = self._split(configuration)
            for i in down:
                factor = flips[i] * product(passing[j] * self._ratios[i][j] for j in up)
                add_to(result, {configuration ^ 1 << i: value}, factor)
        return result

    def g_function(self, u: Sequence[acb], v: Sequence[acb], down: Sequence[int], s: acb) -> acb:
        """(Gfunction)."""
        vector = {sum(1 << site - 1 for site in down): acb(1)}
        for j in reversed(range(len(v))):
            vector = self.b(v[j], s - j, vector)
        for j, x in enumerate(u, 1):
            vector = self.c(x, s - j, vector)
        return vector.get(0, acb(0))


def intermediate(bra: State, parameters: Sequence[Number], down: Sequence[int], height: int) -> acb:
    model = bra.model
    basis = FBasis(bracket_for(model.periods), [x.ball() for x in model.xi])
    return basis.g_function(bra.balls(), [v.ball() for v in parameters], down, model.height(height).ball())


def partial_scalar_product(bra: State, ket: State, height: int) -> acb:
    """(Sntilde). The F-basis is singular where two ξ meet, and the partial scalar product is not."""
    model = bra.model
    if bra.n != ket.n:
        return acb(0)

    def formula(bracket: Bracket, move: Move) -> acb:
        basis = FBasis(bracket, move([x.ball() for x in model.xi]))
        return basis.g_function(bra.balls(), ket.balls(), (), model.height(height).ball())

    return analytic_value(model.periods, formula, model.sites)
