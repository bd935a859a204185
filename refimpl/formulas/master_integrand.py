"""The integrand F of (master-eq), with the two different sums over heights in place of the printed square."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product as tuples

from flint import acb

from ..balls.exact import Number
from ..balls.linear import det, product, total
from ..bethe.eigenstate import Eigenstate
from ..bethe.equations import Equations
from ..elliptic.bracket import Argument, Bracket, bracket_for
from ..elliptic.removable import Move, analytic_value
from ..runtime.precision import precision
from .eigenvalue import at_inhomogeneity, of_state_at
from .generating import Window
from .identities import frobenius_product
from .omega import OmegaColumns, height_mean


@dataclass(frozen=True)
class Integrand:
    """For one ω and twist, which `twisted` holds. It has every constant but 1/n! and (2πi)^-n."""

    state: Eigenstate
    window: Window
    twisted: Equations
    by_frobenius: bool = False
    """Expand the determinants into products: a second route, for points off every apparent pole."""

    def __call__(self, bracket: Bracket, z: Sequence[Argument]) -> acb:
        return self.numerator(bracket, z) / product(self.twisted.y(bracket, z))

    def numerator(self, bracket: Bracket, z: Sequence[Argument]) -> acb:
        """F times the product of the Y."""
        state, twisted, u = self.state, self.twisted, self.state.balls()
        gamma, omega = sum(z) - total(u), twisted.omega.ball()
        value = _constant(state, self.window, precision())
        value *= product(at_inhomogeneity(bracket, z, omega, xi.ball()) for xi in self.inhomogeneities)
        value *= height_mean(bracket, state.omega, twisted.omega, gamma)
        value *= height_mean(bracket, twisted.omega, state.omega, -gamma)
        value *= self._determinant(bracket, u, z, gamma, omega / state.omega.ball(), state.equations.twist())
        return value * self._determinant(bracket, z, u, -gamma, state.omega.ball() / omega, twisted.twist())

    @property
    def inhomogeneities(self) -> list[Number]:
        return [self.state.model.xi[site - 1] for site in self.window]

    def _determinant(
        self,
        bracket: Bracket,
        u: Sequence[Argument],
        v: Sequence[Argument],
        gamma: Argument,
        x: acb,
        twist: acb,
    ) -> acb:
        model = self.state.model
        if not self.by_frobenius:
            return det(OmegaColumns(bracket, model, u, v, gamma).matrix(x, twist))
        choices = []
        for point in v:
            above = self.state.sign * bracket.product([a - point + 1 for a in u])
            below = twist * model.d(bracket, point) * bracket.product([a - point - 1 for a in u])
            choices.append(((point, above + below), (point - 1, -x * above), (point + 1, -below / x)))
        terms = (
            product(weight for _, weight in choice)
            * frobenius_product(bracket, u, [y for y, _ in choice], gamma)
            for choice in tuples(*choices)
        )
        return total(terms) / bracket(gamma) ** len(u)

    def at(self, points: Sequence[Number]) -> acb:
        """The value at exact points. Only the pole in γ is apparent (docs/correlations.md)."""

        def formula(bracket: Bracket, move: Move) -> acb:
            z = move([point.ball() for point in points])
            poles = [*self.state.balls(), *(xi.ball() for xi in self.inhomogeneities)]
            bracket.require_nonzero(x - pole for x in z for pole in poles)
            return self(bracket, z)

        return analytic_value(self.state.model.periods, formula, len(points))


@lru_cache(maxsize=16)
def _constant(state: Eigenstate, window: Window, _bits: int) -> acb:
    eigenvalues = product(of_state_at(state, state.model.xi[site - 1]) for site in window)
    jacobian = det(state.equations.y_jacobian(state.balls()))
    return bracket_for(state.model.periods).slope ** (2 * state.n) / (eigenvalues * jacobian)
