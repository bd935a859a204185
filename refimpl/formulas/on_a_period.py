"""The limit of the determinant formulas where γ = p + ε, for a period p = (m + kτ)/η and a ball ε around 0.

With e(z) = exp(−2πikηz), [z + γ]/[γ] = e(z)·[z + ε]/[ε]. A difference quotient is a mean of the derivative,
so [z + ε]/[ε] lies in [z]/[ε] + [z + E]'/[E]' for any ball E that holds 0 and ε. Hence Ω is a regular matrix
plus e(u_i)·b_j/[ε], which has rank one. The number y = e(1)·ω_v/ω_u is an L-th root of unity. If y = 1, then
b = 0. Otherwise the mean over the heights vanishes at ε = 0, and is divided by [ε] in the same way.

Where v_j − u_i is a ball around a period, the coefficient of 1/[v_j − u_i] vanishes there by the bra's
Bethe equation, and the same rule gives the quotient. Nothing here needs to know that ε is exactly 0.
"""

from __future__ import annotations

from dataclasses import dataclass

from flint import acb

from ..balls.error_terms import error_term
from ..balls.linear import Matrix, total
from ..balls.magnitude import Indeterminate, is_nonzero, near_integer
from ..elliptic.bracket import Argument, Bracket
from ..model.model import Model
from ..model.state import Omega, State
from .omega import OmegaColumns, Points


def has_periodic_heights(*states: State) -> bool:
    """Then each ω is a root of unity, which balls can tell from the others."""
    return all(state.model.has_heights and state.omega.label is not None for state in states)


@dataclass(frozen=True)
class Period:
    bracket: Bracket
    frequency: acb
    """kη"""
    epsilon: acb
    """E: it holds both 0 and ε."""
    constant: acb
    """[γ]/[ε]"""

    @staticmethod
    def at(bracket: Bracket, gamma: acb) -> Period | None:
        """None unless the ball holds exactly one period.

        A modified bracket is a constant times a plain one, whose η and τ these are.
        """
        eta, tau = bracket.periods.reduced().balls()
        if eta is None or tau is None or not gamma.is_finite():
            return None
        k = near_integer((eta * gamma).imag / tau.imag)
        m = near_integer((eta * gamma - k * tau).real)
        epsilon = gamma - (m + k * tau) / eta
        if not (epsilon.contains(0) and is_nonzero(bracket.with_derivative(epsilon)[1])):
            return None
        return Period(bracket, k * eta, epsilon, (m + k - k * k * tau - 2 * k * eta * epsilon).exp_pi_i())

    def e(self, z: Argument) -> acb:
        return acb(-2 * self.frequency * z).exp_pi_i()

    def slope(self) -> acb:
        return self.bracket.with_derivative(self.epsilon)[1]

    def height_mean_over_epsilon(self, bra: Omega, ket: Omega) -> acb:
        """For y ≠ 1."""
        bracket, phase = self.bracket, ket.logarithm() - bra.logarithm()
        heights = [bra.model.height(h).ball() for h in range(bra.model.cycle())]
        terms = (
            (phase * s).exp_pi_i() * self.e(s) * bracket.with_derivative(s + self.epsilon)[1] / bracket(s)
            for s in heights
        )
        return self.constant * total(terms) / (len(heights) * self.slope())


class OnShellColumns(OmegaColumns):
    """Ω for u on shell, also where some v_j is some u_i."""

    def __init__(
        self,
        bracket: Bracket,
        model: Model,
        u: Points,
        v: Points,
        gamma: Argument,
        *,
        at_inhomogeneity: bool = False,
    ) -> None:
        self._denominators, self._v = bracket.table(v, u), list(v)
        self._shared = {
            j: i for j, row in enumerate(self._denominators) for i, x in enumerate(row) if x.contains(0)
        }
        for j, i in self._shared.items():
            if at_inhomogeneity or (period := Period.at(bracket, v[j] - u[i])) is None:
                raise Indeterminate
            self._v[j] = v[j].union(v[j] - error_term("segment-to-a-shared-root", period.epsilon))
        self._inputs, self._limits = (bracket, model, u), dict[int, acb]()
        super().__init__(bracket, model, u, self._v, gamma, at_inhomogeneity=at_inhomogeneity)

    def _quotients(self, bracket: Bracket, u: Points, v: Points, numerators: Matrix) -> Matrix:
        for j, i in self._shared.items():
            self._limits[j] = numerators[j][i] / bracket.with_derivative(v[j] - u[i])[1]
            numerators[j][i], self._denominators[j][i] = acb(0), acb(1)
        return [[a / b for a, b in zip(*rows)] for rows in zip(numerators, self._denominators)]

    def columns(self, x: acb, twist: acb) -> Matrix:
        columns, (bracket, model, u) = super().columns(x, twist), self._inputs
        shared = [self._v[j] for j in self._shared]
        tables = ((bracket.derivative_table(shared, u, c), bracket.table(shared, u, c)) for c in (-1, 1))
        sums = ([total(a / b for a, b in zip(*rows)) for rows in zip(*pair)] for pair in tables)
        for (j, i), raised, lowered in zip(self._shared.items(), *sums):
            lowered += model.log_d_derivative(bracket, self._v[j])
            slope = self._raised.products[j] * raised + twist * self._lowered.products[j] * lowered
            columns[j][i] += self._limits[j] * slope
        return columns


class RegularColumns(OnShellColumns):
    """Given a `Period` for γ: Ω less its part of rank one."""

    def _over_gamma(self, bracket: Bracket, gamma: Period) -> acb:
        return -1 / gamma.slope()

    def _numerators(self, bracket: Bracket, u: Points, v: Points, gamma: Period, shift: int) -> Matrix:
        left, right = [gamma.e(shift - b) for b in v], list(map(gamma.e, u))
        slopes = bracket.derivative_table(v, u, -gamma.epsilon - shift)
        return [[a * b * slope for b, slope in zip(right, row)] for a, row in zip(left, slopes)]

    def singular_row(self, period: Period, y: acb, twist: acb) -> list[acb]:
        """The b_j."""
        factor, parts = (y - 1) * period.slope(), zip(self._v, self._raised.products, self._lowered.products)
        return [factor * period.e(-b) * (raised - twist * lowered / y) for b, raised, lowered in parts]
