"""The partition function with domain wall boundary conditions.

docs/proofs/partition_function.md derives the determinants, and their limits at repeated values.
"""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import combinations
from math import comb
from typing import Literal, NamedTuple

from flint import acb, acb_series

from ..balls.acceptance import acceptance_check
from ..balls.exact import Number
from ..balls.linear import Matrix, det, product, products_omitting_one, transposed
from ..balls.magnitude import Indeterminate, is_nonzero
from ..elliptic.bracket import Argument, Bracket, bracket_for
from ..elliptic.removable import Move, analytic_value, at_rest
from ..model.model import Model
from ..runtime.precision import precision, working_precision
from .height_sums import at_roots_of_unity, cyclic_sum, free_gamma, weighted_coefficients


class _Tables(NamedTuple):
    """The formula needs D(x) = factor·det(plain − x·shifted), of step 1.1."""

    plain: Matrix
    shifted: Matrix
    factor: acb


def _distinct(bracket: Bracket, u: Sequence[Argument], xi: Sequence[Argument], gamma: acb) -> _Tables:
    """Step 1.2: row α is multiplied by its share Π_ℓ [u_α − ξ_ℓ] of the prefactor, which clears its poles."""
    differences = bracket.table(u, xi)
    # [u_α − ξ_ℓ + γ]·Π_{m≠ℓ} [u_α − ξ_m]
    plain = []
    for numerators, factors in zip(bracket.table(u, xi, gamma), differences):
        plain.append([a * others for a, others in zip(numerators, products_omitting_one(factors))])
    # share·[u_α − ξ_ℓ + γ + 1]/[u_α − ξ_ℓ + 1], whose poles are true
    shifted = []
    shares = map(product, differences)
    for share, numerators, poles in zip(shares, bracket.table(u, xi, gamma + 1), bracket.table(u, xi, 1)):
        shifted.append([share * a / pole for a, pole in zip(numerators, poles)])
    factor = bracket.inverse_vandermonde(u) * bracket.inverse_vandermonde(xi[::-1])
    return _Tables(plain, shifted, factor)


def _laurent(bracket: Bracket, point: acb, gamma: acb, length: int, pole_order: int) -> dict[int, acb]:
    """The first `length` coefficients of [z + γ]/[z] around the point, by their powers.

    `pole_order` is 1 if the point is exactly a period. Otherwise it is 0.
    """
    with working_precision(precision(), series_length=length + pole_order):
        jet = bracket.jet(point, length + pole_order)
        if not is_nonzero(jet[pole_order]):
            raise Indeterminate
        denominator = acb_series(jet.coeffs()[pole_order:], prec=length)
        series = bracket.jet(point + gamma, length) / denominator
    # Another thread may have changed ctx.cap, and a missing coefficient would read as 0.
    if not acceptance_check("partition-laurent-series-is-whole", series.prec >= length):
        raise Indeterminate
    return {k - pole_order: series[k] for k in range(length)}


def _mixed_coefficient(laurent: dict[int, acb], j: int, k: int) -> acb:
    """Step 2.3: the coefficient of p^j·q^k in Σ_m laurent_m·(p − q)^m, for |q| < |p|."""
    m = j + k
    if m < 0:
        return laurent.get(m, acb(0))
    sign = -1 if k % 2 == 1 else 1
    return sign * comb(m, k) * laurent[m]


def _vandermonde_limit(bracket: Bracket, values: Counter[Number], sign: Literal[1, -1]) -> acb:
    """Step 2.5: what is left of Π_{j<k} [sign·(value_j − value_k)]. A factor that vanishes leaves ∓[0]'."""
    between_groups = product(
        bracket(sign * (a - b).ball()) ** (values[a] * values[b]) for a, b in combinations(values, 2)
    )
    pairs_within_groups = sum(comb(count, 2) for count in values.values())
    return between_groups * (-sign * bracket.slope) ** pairs_within_groups


def _confluent(bracket: Bracket, u: Counter[Number], xi: Counter[Number], gamma: acb) -> _Tables:
    """Part 2: the limit at repeated values. `u` and `xi` say how often each value a or b occurs."""
    pairs = [(a, b) for a in u for b in xi]
    meeting = {(a, b) for a, b in pairs if bracket.periods.vanishes(a - b)}

    # The columns of one ξ become Taylor coefficients (step 2.2), and so do the rows of one u. Those start
    # earlier in their Laurent series, by one term for each factor [u − ξ] that vanishes (step 2.4).
    columns = [(b, k) for b in xi for k in range(xi[b])]
    rows: list[tuple[Number, int]] = []
    for a in u:
        vanishing = sum(xi[b] for b in xi if (a, b) in meeting)
        rows += [(a, j - vanishing) for j in range(u[a])]

    def table(shift: int, poles: set[tuple[Number, Number]]) -> Matrix:
        laurent = {}
        for a, b in pairs:
            pole_order = 1 if (a, b) in poles else 0
            laurent[a, b] = _laurent(bracket, (a - b + shift).ball(), gamma, u[a] + xi[b] - 1, pole_order)
        return [[_mixed_coefficient(laurent[a, b], j, k) for b, k in columns] for a, j in rows]

    plain = table(0, poles=meeting)
    shifted = table(1, poles=set())

    # Step 2.4: a factor [u − ξ] of the prefactor leaves its value, or its slope if it vanishes.
    shares = []
    for a, b in pairs:
        value, slope = bracket.with_derivative((a - b).ball())
        leading = slope if (a, b) in meeting else value
        shares.append(leading ** (u[a] * xi[b]))
    denominator = _vandermonde_limit(bracket, u, 1) * _vandermonde_limit(bracket, xi, -1)
    if not is_nonzero(denominator):
        raise Indeterminate
    return _Tables(plain, shifted, product(shares) / denominator)


def partition_function(
    model: Model, parameters: Sequence[Number], height: Number, form: Literal["shift_u", "shift_xi", "cyclic"]
) -> acb:
    """Z_N by (B.5), which shifts rows of N_γ, by (B.7), which shifts columns, or as a sum of L terms.

    The true poles are [u − ξ + 1] and [s] … [s + N − 1] (part 3).
    """
    N = model.sites
    u_counts = Counter(parameters)
    xi_counts = Counter(model.xi)

    def formula(bracket: Bracket, move: Move, confluent: bool = False) -> acb:
        u = move([parameter.ball() for parameter in parameters])
        xi = move([value.ball() for value in model.xi], -1)
        (s,) = move([height.ball()])
        gamma = free_gamma(model.periods)
        true_poles = [s + j for j in range(N)]
        if not acceptance_check("partition-function-is-off-its-poles", bracket.are_nonzero(true_poles)):
            raise Indeterminate
        if confluent:
            plain, shifted, factor = _confluent(bracket, u_counts, xi_counts, gamma)
        else:
            plain, shifted, factor = _distinct(bracket, u, xi, gamma)
        if form == "shift_xi":
            plain = transposed(plain)
            shifted = transposed(shifted)

        @at_roots_of_unity
        def determinant(x: acb) -> acb:
            return det([[a - x * b for a, b in zip(first, second)] for first, second in zip(plain, shifted)])

        # Σ_k p_k·[s + N]·[γ + s + N − k]/[s + N − k], by step 1.4 or step 1.3.
        top = s + N
        if form == "cyclic":
            total = bracket(top) * cyclic_sum(bracket, determinant, top, gamma)
        else:
            weights = [bracket(gamma + top)]  # at k = 0, [s + N] cancels
            weights += [bracket(top) * bracket(gamma + top - k) / bracket(top - k) for k in range(1, N + 1)]
            total = weighted_coefficients(determinant, 0, weights)
        return total * factor * bracket.inverse(sum(u) - sum(xi) + gamma + top) / bracket(gamma) ** N

    has_repeats = len(u_counts) < N or len(xi_counts) < N
    if has_repeats:
        with suppress(Indeterminate):
            return formula(bracket_for(model.periods), at_rest, confluent=True)
    return analytic_value(model.periods, formula, N)
