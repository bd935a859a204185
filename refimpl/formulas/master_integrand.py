"""The integrand F of (6.12), with the two different sums over heights in place of the printed square.

docs/proofs/master_equation.md, part 2, defines it and finds its poles.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product as tuples
from typing import NamedTuple

from flint import acb

from ..balls.acceptance import acceptance_check
from ..balls.exact import Number
from ..balls.linear import det, product, total
from ..balls.magnitude import Indeterminate
from ..bethe.eigenstate import Eigenstate
from ..bethe.equations import Equations
from ..elliptic.bracket import Argument, Bracket, bracket_for
from ..elliptic.removable import Move, analytic_value
from ..runtime.precision import precision
from .eigenvalue import at_inhomogeneity, of_state_at
from .generating import Window
from .identities import frobenius_product
from .omega import OmegaColumns, Points, height_mean


class _Share(NamedTuple):
    """One of three in a column of [γ]·Ω: `weight` times the column of (3.11) at `point`."""

    point: Argument
    weight: acb


@dataclass(frozen=True)
class Integrand:
    """F for one ω and twist, which `twisted` holds. It has every constant but 1/n! and (2πi)^-n."""

    state: Eigenstate
    window: Window
    twisted: Equations
    by_frobenius: bool = False
    """Expand the determinants into products: a second route, for points off every apparent pole."""

    def __call__(self, bracket: Bracket, z: Sequence[Argument]) -> acb:
        return self.numerator(bracket, z) / product(self.twisted.y(bracket, z))

    def numerator(self, bracket: Bracket, z: Sequence[Argument]) -> acb:
        """F times the product of the Y."""
        state = self.state
        twisted = self.twisted
        u = state.balls()
        gamma = sum(z) - total(u)
        omega_u = state.exact_omega.ball()
        omega_z = twisted.omega.ball()
        value = _constant(state, self.window, precision())
        value *= product(at_inhomogeneity(bracket, z, omega_z, xi.ball()) for xi in self.inhomogeneities)
        value *= height_mean(bracket, state.exact_omega, twisted.omega, gamma)
        value *= height_mean(bracket, twisted.omega, state.exact_omega, -gamma)
        value *= self._determinant(bracket, u, z, gamma, omega_z / omega_u, state.equations.twist())
        value *= self._determinant(bracket, z, u, -gamma, omega_u / omega_z, twisted.twist())
        return value

    @property
    def inhomogeneities(self) -> list[Number]:
        """The ξ of the window."""
        return [self.state.model.xi[site - 1] for site in self.window]

    def _determinant(
        self, bracket: Bracket, u: Points, v: Points, gamma: Argument, x: acb, twist: acb
    ) -> acb:
        """det Ω_γ(u; v) of (6.8), with x = ω_v/ω_u and the bra's twist t = κ/ω_u²."""
        if self.by_frobenius:
            return self._expanded(bracket, u, v, gamma, x, twist)
        return det(OmegaColumns(bracket, self.state.model, u, v, gamma).matrix(x, twist))

    def _expanded(self, bracket: Bracket, u: Points, v: Points, gamma: Argument, x: acb, twist: acb) -> acb:
        """The same determinant. It is linear in each column, so it is a sum of 3^n of (A.8)."""
        columns = []
        for point in v:
            from_a = self.state.sign * bracket.product([root - point + 1 for root in u])
            vacuum = self.state.model.d(bracket, point)
            from_d = twist * vacuum * bracket.product([root - point - 1 for root in u])
            unshifted = _Share(point, from_a + from_d)
            columns.append((unshifted, _Share(point - 1, -x * from_a), _Share(point + 1, -from_d / x)))
        value = acb(0)
        for shares in tuples(*columns):
            weight = product(share.weight for share in shares)
            value += weight * frobenius_product(bracket, u, [share.point for share in shares], gamma)
        return value / bracket(gamma) ** len(u)

    def at(self, points: Sequence[Number]) -> acb:
        """F at exact points, also where [γ] vanishes: that pole is apparent (step 2.3)."""

        def formula(bracket: Bracket, move: Move) -> acb:
            z = move([point.ball() for point in points])
            true_poles = [*self.state.balls(), *(xi.ball() for xi in self.inhomogeneities)]
            to_poles = [variable - pole for variable in z for pole in true_poles]
            if not acceptance_check("master-integrand-is-off-its-poles", bracket.are_nonzero(to_poles)):
                raise Indeterminate
            return self(bracket, z)

        return analytic_value(self.state.model.periods, formula, len(points))


@lru_cache(maxsize=16)
def _constant(state: Eigenstate, window: Window, _bits: int) -> acb:
    """The factor of F that does not depend on z: ([0]')^2n / (Π Λ_u(ξ_i)·det ∂Y(u))."""
    eigenvalues = product(of_state_at(state, state.model.xi[site - 1]) for site in window)
    jacobian = det(state.equations.y_jacobian(state.balls()))
    return bracket_for(state.model.periods).slope ** (2 * state.n) / (eigenvalues * jacobian)
