"""Sums of the shape Σ_k p_k·[γ + s − k]/[s − k], where p_k is the coefficient of x^k in a determinant.

The paper writes them as sums over subsets. A determinant is linear in each row and column, so the subsets
of one size k add up to p_k, and a few values of the determinant give every p_k.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import TypeAlias

from flint import acb, arb, fmpq

from ..balls.linear import total
from ..elliptic.bracket import Argument, Bracket
from ..elliptic.periods import Periods

Determinant: TypeAlias = Callable[[int, int], acb]
"""Its value at x = exp(2πi·numerator/order)."""


def free_gamma(periods: Periods) -> acb:
    """A γ that is well inside the period cell. The formulas that use it do not depend on it."""
    reduced = periods.reduced()
    height = arb(reduced.tau.imag)  # on a thin cell, a larger γ would make the terms differ by exp(γ/Im τ)
    return (acb(0.3171 * (8 * height).min(arb(1)), 0.093 * height.min(arb(1))) / reduced.eta.ball()).mid()


def free_real_shift(periods: Periods) -> acb:
    """The same, but real. It is irrational, so that no exact height s makes [s − β] vanish."""
    reduced = periods.reduced()
    return (8 * arb(reduced.tau.imag)).min(arb(1)) / arb.pi() / reduced.eta.ball()


def root_of_unity(numerator: int, order: int) -> acb:
    return acb(fmpq(2 * numerator, order)).exp_pi_i()


def cyclic_markers(r: int, L: int) -> list[acb]:
    """The q^-ℓ of (def-OmegaL)."""
    return [root_of_unity(-ell * r, L) for ell in range(L)]


def at_roots_of_unity(determinant: Callable[[acb], acb]) -> Determinant:
    """Remembers its values, which serve every height."""
    return cache(lambda numerator, order: determinant(root_of_unity(numerator, order)))


def weighted_coefficients(determinant: Determinant, lowest: int, weights: Sequence[acb]) -> acb:
    """Σ_j weights_j·p_(lowest + j), for a determinant with no other powers of x. By Fourier's inversion."""
    count = len(weights)
    roots = [root_of_unity(m, count) for m in range(count)]
    return (
        total(
            determinant(m, count) * total(w * roots[-m * k % count] for k, w in enumerate(weights, lowest))
            for m in range(count)
        )
        / count
    )


def cyclic_weights(bracket: Bracket, s: Argument, gamma: acb, terms: int) -> list[acb]:
    """The terms of (sum-L), which add up to [s + γ][0]'/([s][γ]).

    The left side has degree 0 in the bracket, so a model with r2 ≠ 0 may use its reduction (m1-m2).
    """
    reduced = bracket.periods.reduced()
    long = bracket.related(Periods.plain(reduced.eta, reduced.tau * terms))
    eta, period = reduced.eta.ball(), (reduced.tau * reduced.eta.reciprocal()).ball()
    phase = 2 * eta * bracket.disc(s)
    common = long.slope * long.inverse(terms * s)
    return [
        common * (k * phase).exp_pi_i() * long(terms * s + gamma + k * period) / long(gamma + k * period)
        for k in range(terms)
    ]


def cyclic_sum(bracket: Bracket, determinant: Determinant, s: Argument, gamma: acb) -> acb:
    """The sum in L terms: by (sum-L), lowering s by k multiplies term ℓ by q^(−ℓk)."""
    L, r = bracket.periods.L, bracket.periods.r
    weights = enumerate(cyclic_weights(bracket, s, gamma, L))
    return bracket(gamma) / bracket.slope * total(w * determinant(-k * r, L) for k, w in weights)
