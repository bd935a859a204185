"""Sums of the shape Σ_k p_k·[γ + s − k]/[s − k], where p_k is the coefficient of x^k in a determinant.

The paper writes them as sums over subsets. A few values of the determinant give the same sum, as part 6 of
docs/proofs/scalar_products.md shows.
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


# Tuning, which cannot affect correctness: the formulas that take a free γ do not depend on it.
FREE_POINT = complex(0.3171, 0.093)
_THIN_CELL = 8  # below Im τ = 1/8, a γ of full size would make the terms differ by exp(γ/Im τ)


def _shrinking(periods: Periods) -> arb:
    """min(8·Im τ, 1), for a reduced τ."""
    return (_THIN_CELL * arb(periods.tau.imag)).min(arb(1))


def free_gamma(periods: Periods) -> acb:
    """An exact γ that is well inside the period cell."""
    reduced = periods.reduced()
    real = FREE_POINT.real * _shrinking(reduced)
    imag = FREE_POINT.imag * arb(reduced.tau.imag).min(arb(1))
    return (acb(real, imag) / reduced.eta.ball()).mid()


def free_real_shift(periods: Periods) -> acb:
    """A free β for which ηβ is real and irrational, so that no exact height s makes [s − β] vanish."""
    reduced = periods.reduced()
    # 0 < ηβ ≤ 1/π < 1/2, as the modes of Kronecker's kernel need.
    return _shrinking(reduced) / arb.pi() / reduced.eta.ball()


def root_of_unity(numerator: int, order: int) -> acb:
    """exp(2πi·numerator/order)"""
    return acb(fmpq(2 * numerator, order)).exp_pi_i()


def cyclic_markers(r: int, L: int) -> list[acb]:
    """The q^-ℓ of (3.14)."""
    return [root_of_unity(-ell * r, L) for ell in range(L)]


def at_roots_of_unity(determinant: Callable[[acb], acb]) -> Determinant:
    """The function of x as a `Determinant`. It remembers its values, which serve every height."""
    return cache(lambda numerator, order: determinant(root_of_unity(numerator, order)))


def weighted_coefficients(determinant: Determinant, lowest: int, weights: Sequence[acb]) -> acb:
    """Σ_j weights_j·p_(lowest + j), for a determinant with no other powers of x."""
    count = len(weights)
    roots = [root_of_unity(m, count) for m in range(count)]
    # Step 6.2: p_k = (1/count)·Σ_m determinant(root_m)·root_m^-k
    terms = []
    for m in range(count):
        transform = total(weight * roots[(-m * k) % count] for k, weight in enumerate(weights, lowest))
        terms.append(determinant(m, count) * transform)
    return total(terms) / count


def cyclic_weights(bracket: Bracket, s: Argument, gamma: acb, terms: int) -> list[acb]:
    """The terms w_ℓ(s) of (A.9) with L = `terms`, which add up to [s + γ][0]'/([s][γ]).

    That has degree 0 in the bracket, so a model with r2 ≠ 0 may use its reduction (A.15).
    """
    reduced = bracket.periods.reduced()
    long = bracket.related(Periods.plain(reduced.eta, reduced.tau * terms))  # [u]_L = θ1(ηu; Lτ)
    period = (reduced.tau * reduced.eta.reciprocal()).ball()
    # w_ℓ(s) = [0]'_L/[Ls]_L · exp(2πiηℓs) · [Ls + γ + ℓτ/η]_L/[γ + ℓτ/η]_L
    common = long.slope * long.inverse(terms * s)
    phase = 2 * reduced.eta.ball() * bracket.disc(s)
    return [
        common
        * (ell * phase).exp_pi_i()
        * long(terms * s + gamma + ell * period)
        / long(gamma + ell * period)
        for ell in range(terms)
    ]


def cyclic_sum(bracket: Bracket, determinant: Determinant, s: Argument, gamma: acb) -> acb:
    """Σ_k p_k·[γ + s − k]/[s − k] in a cyclic model, from L values of the determinant."""
    L = bracket.periods.L
    r = bracket.periods.r
    # Step 6.3: it is [γ]/[0]' · Σ_ℓ w_ℓ(s)·determinant(q^-ℓ), with q = exp(2πir/L).
    weights = cyclic_weights(bracket, s, gamma, L)
    weighted_sum = total(weight * determinant(-ell * r, L) for ell, weight in enumerate(weights))
    return bracket(gamma) / bracket.slope * weighted_sum
