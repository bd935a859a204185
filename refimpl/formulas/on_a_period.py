"""Balls around a period, and the difference quotients that replace a 0/0 there.

A point of such a ball is p + ν, for the period p = (j + kτ)/η. Nothing here needs to know whether ν = 0.
Parts 1 and 2 of docs/proofs/scalar_products.md have the proofs.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from flint import acb

from ..balls.acceptance import acceptance_check
from ..balls.error_terms import error_term
from ..balls.linear import total
from ..balls.magnitude import Indeterminate, is_nonzero
from ..elliptic.bracket import Argument, Bracket, bracket_for
from ..model.state import Omega, State
from .omega import height_mean


def has_periodic_heights(*states: State) -> bool:
    """Whether each ω has a label. It is then a root of unity, which balls can tell from the others."""
    return all(state.exact_omega.label is not None for state in states)


@dataclass(frozen=True)
class Period:
    """A ball γ = p + ν that holds one period p. For every z, [z + γ] = `constant`·e(z)·[z + ν]."""

    bracket: Bracket
    frequency: acb
    """kη"""
    offset: acb
    """E: it holds both 0 and ν."""
    constant: acb
    """[γ]/[ν]"""

    @staticmethod
    def at(bracket: Bracket, gamma: acb) -> Period | None:
        """None unless the ball is proved to hold exactly one period."""
        if not gamma.is_finite():
            return None
        period = bracket.regime.nearest_period(gamma)
        offset = gamma - period.value
        if not acceptance_check("period-is-in-the-ball", offset.contains(0)):
            return None
        # If 0 is not in [E]', the bracket has no second zero in E: step 1.2.
        if not acceptance_check("period-is-alone-in-the-ball", is_nonzero(bracket.derivative(offset))):
            return None
        constant = (period.exponent - 2 * period.frequency * offset).exp_pi_i()
        return Period(bracket, period.frequency, offset, constant)

    def e(self, z: Argument) -> acb:
        """exp(−2πi·kη·z)"""
        return acb(-2 * self.frequency * z).exp_pi_i()

    def chi(self, bra: State, ket: State) -> acb:
        """χ = e(1)·ω_v/ω_u. With periodic heights it is an L-th root of unity."""
        return self.e(1) * ket.exact_omega.ball() / bra.exact_omega.ball()

    def slope(self) -> acb:
        """[E]', which holds [ν]/ν."""
        return self.bracket.derivative(self.offset)

    def height_mean_over_offset(self, bra: Omega, ket: Omega) -> acb:
        """m(γ)/[ν], for the mean m over the heights. It needs χ ≠ 1."""
        bracket = self.bracket
        log_x = ket.logarithm() - bra.logarithm()  # over iπ
        heights = [bra.model.height(h).ball() for h in range(bra.chain.cycle())]
        # Part 2: m(γ)/[ν] ∈ constant/(L·[E]') · Σ_s x^s·e(s)·[s + E]'/[s]
        terms = (
            (log_x * s).exp_pi_i() * self.e(s) * bracket.derivative(s + self.offset) / bracket(s)
            for s in heights
        )
        return self.constant * total(terms) / (len(heights) * self.slope())


def mean_over_gamma(bra: State, ket: State) -> acb | None:
    """The mean over the heights, divided by [γ]. None where it may have a pole, at a period with χ = 1."""
    bracket = bracket_for(bra.chain.regime)
    gamma = total(ket.balls()) - total(bra.balls())
    period = Period.at(bracket, gamma)
    if period is None:
        return height_mean(bracket, bra.exact_omega, ket.exact_omega, gamma) / bracket(gamma)
    if not acceptance_check("height-mean-has-no-pole", is_nonzero(period.chi(bra, ket) - 1)):
        return None
    return period.height_mean_over_offset(bra.exact_omega, ket.exact_omega) / period.constant


class Segment(NamedTuple):
    """From u + p to v = u + p + ν, for a period p."""

    points: acb
    """It holds the whole segment."""
    offset: acb
    """It holds 0 and ν."""


def segment_to_period(bracket: Bracket, v: acb, u: acb) -> Segment:
    """Raises Indeterminate unless v − u is a ball around one period."""
    period = Period.at(bracket, v - u)
    if period is None:
        raise Indeterminate
    # The other end is u + p = v − ν ∈ v − E, and a ball is convex.
    points = v.union(v - error_term("segment-to-a-shared-root", period.offset))
    return Segment(points, period.offset)
