"""The limit of the scalar product where γ = p + ε, for a period p = (m + kτ)/η and a ball ε around 0.

With e(z) = exp(−2πikηz), [z + γ]/[γ] = e(z)·[z + ε]/[ε]. A difference quotient is a mean of the derivative,
so [z + ε]/[ε] lies in [z]/[ε] + [z + E]'/[E]' for any ball E that holds 0 and ε. Hence Ω is a regular matrix
plus e(u_i)·b_j/[ε], which has rank one. The number y = e(1)·ω_v/ω_u is an L-th root of unity. If y = 1, then
b = 0. Otherwise the mean over the heights vanishes at ε = 0, and is divided by [ε] in the same way.

Where v_j − u_i is a ball around a period, the coefficient of 1/[v_j − u_i] vanishes there by the bra's
Bethe equation, and the same rule gives the quotient. Nothing here needs to know that ε is exactly 0.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from flint import acb

from ..balls.error_terms import error_term
from ..balls.linear import Matrix, det, total, transposed
from ..balls.magnitude import Indeterminate, is_nonzero
from ..bethe.eigenstate import Eigenstate
from ..elliptic.bracket import Argument, Bracket, bracket_for
from ..model.chain import Chain
from ..model.state import Omega, State
from .omega import OmegaColumns, Points, excess, height_mean, prefactor


def has_periodic_heights(*states: State) -> bool:
    """Then each ω is a root of unity, which balls can tell from the others."""
    return all(state.omega.label is not None for state in states)


@dataclass(frozen=True)
class Period:
    bracket: Bracket
    frequency: acb
    """kη"""
    offset: acb
    """E: it holds both 0 and ε."""
    constant: acb
    """[γ]/[ε]"""

    @staticmethod
    def at(bracket: Bracket, gamma: acb) -> Period | None:
        """None unless the ball holds exactly one period."""
        if not gamma.is_finite():
            return None
        period = bracket.regime.nearest_period(gamma)
        offset = gamma - period.value
        if not (offset.contains(0) and is_nonzero(bracket.derivative(offset))):
            return None
        constant = (period.exponent - 2 * period.frequency * offset).exp_pi_i()
        return Period(bracket, period.frequency, offset, constant)

    def e(self, z: Argument) -> acb:
        return acb(-2 * self.frequency * z).exp_pi_i()

    def chi(self, bra: State, ket: State) -> acb:
        return self.e(1) * ket.omega.ball() / bra.omega.ball()

    def slope(self) -> acb:
        return self.bracket.with_derivative(self.offset)[1]

    def height_mean_over_epsilon(self, bra: Omega, ket: Omega) -> acb:
        """For y ≠ 1."""
        bracket, phase = self.bracket, ket.logarithm() - bra.logarithm()
        heights = [bra.model.height(h).ball() for h in range(bra.chain.cycle())]
        terms = (
            (phase * s).exp_pi_i() * self.e(s) * bracket.with_derivative(s + self.offset)[1] / bracket(s)
            for s in heights
        )
        return self.constant * total(terms) / (len(heights) * self.slope())


class Segment(NamedTuple):
    """From u + p to v = u + p + ε, for a period p."""

    points: acb
    """It holds the whole segment."""
    offset: acb
    """It holds 0 and ε."""


def segment_to_period(bracket: Bracket, v: acb, u: acb) -> Segment:
    period = Period.at(bracket, v - u)
    if period is None:
        raise Indeterminate
    return Segment(v.union(v - error_term("segment-to-a-shared-root", period.offset)), period.offset)


class OnShellColumns(OmegaColumns):
    """Ω for u on shell, also where some v_j is some u_i."""

    def __init__(self, bracket: Bracket, chain: Chain, u: Points, v: Points, gamma: Argument) -> None:
        self._denominators, self._v = bracket.table(v, u), list(v)
        self._shared = {
            j: i for j, row in enumerate(self._denominators) for i, x in enumerate(row) if x.contains(0)
        }
        for j, i in self._shared.items():
            self._v[j] = segment_to_period(bracket, v[j], u[i]).points
        self._inputs, self._limits = (bracket, chain, u), dict[int, acb]()
        super().__init__(bracket, chain, u, self._v, gamma)

    def _quotients(self, bracket: Bracket, u: Points, v: Points, numerators: Matrix) -> Matrix:
        for j, i in self._shared.items():
            self._limits[j] = numerators[j][i] / bracket.with_derivative(v[j] - u[i])[1]
            numerators[j][i], self._denominators[j][i] = acb(0), acb(1)
        return [[a / b for a, b in zip(*rows)] for rows in zip(numerators, self._denominators)]

    def columns(self, x: acb, twist: acb) -> Matrix:
        columns, (bracket, chain, u) = super().columns(x, twist), self._inputs
        shared = [self._v[j] for j in self._shared]
        tables = ((bracket.derivative_table(shared, u, c), bracket.table(shared, u, c)) for c in (-1, 1))
        sums = ([total(a / b for a, b in zip(*rows)) for rows in zip(*pair)] for pair in tables)
        for (j, i), raised, lowered in zip(self._shared.items(), *sums):
            lowered += chain.log_d_derivative(bracket, self._v[j])
            slope = self._raised.products[j] * raised + twist * self._lowered.products[j] * lowered
            columns[j][i] += self._limits[j] * slope
        return columns


class RegularColumns(OnShellColumns):
    """Given a `Period` for γ: Ω less its part of rank one."""

    def _over_gamma(self, bracket: Bracket, gamma: Period) -> acb:
        return -1 / gamma.slope()

    def _numerators(self, bracket: Bracket, u: Points, v: Points, gamma: Period, shift: int) -> Matrix:
        left, right = [gamma.e(shift - b) for b in v], list(map(gamma.e, u))
        slopes = bracket.derivative_table(v, u, -gamma.offset - shift)
        return [[a * b * slope for b, slope in zip(right, row)] for a, row in zip(left, slopes)]

    def singular_row(self, period: Period, y: acb, twist: acb) -> list[acb]:
        """The b_j."""
        factor, parts = (y - 1) * period.slope(), zip(self._v, self._raised.products, self._lowered.products)
        return [factor * period.e(-b) * (raised - twist * lowered / y) for b, raised, lowered in parts]


def mean_over_gamma(bra: State, ket: State) -> acb | None:
    """The mean over the heights, divided by [γ]. None where it may have a pole, at a period with y = 1."""
    bracket = bracket_for(bra.chain.regime)
    gamma = total(ket.balls()) - total(bra.balls())
    period = Period.at(bracket, gamma)
    if period is None:
        return height_mean(bracket, bra.omega, ket.omega, gamma) / bracket(gamma)
    if not is_nonzero(period.chi(bra, ket) - 1):
        return None
    return period.height_mean_over_epsilon(bra.omega, ket.omega) / period.constant


def scalar_product_by_limits(bra: Eigenstate, ket: State) -> acb:
    """(scal-prod) with its limits in closed form, for states with periodic heights."""
    chain, bracket = bra.chain, bracket_for(bra.chain.regime)
    u, v = bra.balls(), ket.balls()
    gamma = excess(chain, u, v)
    x = ket.omega.ball() / bra.omega.ball()
    twist = bra.equations.twist()
    period = Period.at(bracket, gamma)
    if period is None:
        omega = OnShellColumns(bracket, chain, u, v, gamma).matrix(x, twist)
        return (
            height_mean(bracket, bra.omega, ket.omega, gamma) * prefactor(bracket, chain, u, v) * det(omega)
        )
    regular = RegularColumns(bracket, chain, u, v, period)
    columns = regular.columns(x, twist)
    y = period.chi(bra, ket)
    if chain.cycle() * abs(y - 1) < 1:  # no other L-th root of unity is so near 1
        mean = height_mean(bracket, bra.omega, ket.omega, gamma)
    elif is_nonzero(y - 1):
        # [ε]·det(R + a·b/[ε]) is the determinant of R with the border a, −b and the corner [ε].
        columns = [[*column, -b] for column, b in zip(columns, regular.singular_row(period, y, twist))]
        columns.append([*map(period.e, u), bracket(period.offset)])
        mean = period.height_mean_over_epsilon(bra.omega, ket.omega)
    else:
        raise Indeterminate
    return mean * prefactor(bracket, chain, u, v) * det(transposed(columns))
