"""The second solution of Baxter's equation at N = 2n, whose zeros are a state's dual roots.

Each test is true only when proved. The symbols and the sections are those of docs/proofs/symmetries.md.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flint import acb, arb

from ..balls.acceptance import acceptance_check
from ..balls.linear import product, total
from ..balls.magnitude import is_nonzero
from ..bethe.eigenstate import Eigenstate
from ..elliptic.bracket import bracket_for
from ..model.state import State
from .exact_phases import is_fourth_root_of_unity, near_period_cancelling


def delta(state: State) -> acb:
    """δ = 2Σv + n − Σξ."""
    sum_of_xi = total(xi.ball() * count for xi, count in state.chain.multiplicities.items())
    return 2 * total(state.balls()) + state.n - sum_of_xi


def _residues(state: Eigenstate) -> list[acb]:
    """The R_j of section 1, but for a common factor, which no test here depends on."""
    bracket = bracket_for(state.chain.regime)
    u = state.balls()
    counts = state.chain.multiplicities
    with_sites = bracket.table(u, [xi.ball() for xi in counts])
    with_roots = bracket.table(u, u)
    with_shifted_roots = bracket.table(u, u, -1)
    residues = []
    for j in range(state.n):
        # R_j ∝ Π_k [u_j − ξ_k] / (Π_{l≠j} [u_j − u_l] · Π_l [u_j − u_l − 1])
        numerator = product(factor**count for factor, count in zip(with_sites[j], counts.values()))
        with_other_roots = with_roots[j][:j] + with_roots[j][j + 1 :]
        residues.append(numerator / (product(with_other_roots) * product(with_shifted_roots[j])))
    return residues


def is_self_dual(state: Eigenstate) -> bool:
    """Whether δ is exactly a period, with e_δ = t (section 7). Premise: N = 2n."""
    if not is_fourth_root_of_unity(state.kappa):
        return False
    period = near_period_cancelling(state.chain, delta(state), 1 / state.equations.twist(), power=1)
    if period is None:
        return False
    bracket = bracket_for(state.chain.regime)

    def quotient(z: acb) -> acb:
        return bracket.derivative(z + period.offset) / bracket(z)

    # Were δ only near the period p, this ball would hold zero, with z_j = ξ_1 − u_j:
    #     Σ_j R_j·e_p^(z_j)·([z_j + E]'/[z_j] − [z_j − 1 + E]'/[z_j − 1])
    xi = state.chain.xi[0].ball()
    terms = []
    for residue, root in zip(_residues(state), state.balls()):
        z = xi - root
        terms.append(residue * period.e(z) * (quotient(z) - quotient(z - 1)))
    return acceptance_check("self-dual-delta-is-the-period", is_nonzero(total(terms)))


def each_disc_holds_a_dual_root(
    state: Eigenstate, centres: Sequence[acb], discs: Sequence[acb], radius: arb
) -> bool:
    """Whether T has a simple zero in each disc of this radius: condition (a) of section 8.

    The centres are exact, and each of the balls `discs` holds the whole disc around its centre.
    """
    u = state.balls()
    residues = _residues(state)
    # Any choice is sound. This one keeps T_j free of poles where a dual root is next to a root.
    kept = [_index_of_nearest(centre, u) for centre in centres]
    at_centres = _dual_function(state, residues, kept, centres)
    on_discs = _dual_function(state, residues, kept, discs)
    for at_centre, on_disc in zip(at_centres, on_discs):
        # |T_j(c_j)| + ϱ·sup |T_j' − μ| < ϱ·|μ|, so z − T_j(z)/μ contracts the disc into itself (step 1).
        # A slope that is finite also proves that T_j is analytic there.
        mu = on_disc.slope.mid()
        is_contraction = abs(at_centre.value) + radius * abs(on_disc.slope - mu) < radius * abs(mu)
        if not acceptance_check("dual-root-disc-contracts", is_contraction):
            return False
    return True


def _index_of_nearest(point: acb, roots: Sequence[acb]) -> int:
    return min(range(len(roots)), key=lambda k: (point - roots[k]).abs_upper())


class _ValueAndSlope(NamedTuple):
    value: acb
    slope: acb


def _dual_function(
    state: Eigenstate, residues: Sequence[acb], kept: Sequence[int], points: Sequence[acb]
) -> Iterator[_ValueAndSlope]:
    """At each point z, T(z)/Π_{l≠m} [z − u_l] and its derivative, where m is that point's entry of `kept`.

    That is R_m·[z − u_m + δ] + [z − u_m]·rest, with rest = Σ_{k≠m} R_k·[z − u_k + δ]/[z − u_k].
    """
    bracket = bracket_for(state.chain.regime)
    u = state.balls()
    shift = delta(state)
    rows = zip(
        kept,
        bracket.table(points, u, shift),
        bracket.derivative_table(points, u, shift),
        bracket.table(points, u),
        bracket.derivative_table(points, u),
    )
    for m, shifted, shifted_slopes, plain, plain_slopes in rows:
        rest = acb(0)
        rest_slope = acb(0)
        for k in range(state.n):
            if k != m:
                weight = residues[k] / plain[k]
                rest += weight * shifted[k]
                rest_slope += weight * (shifted_slopes[k] - shifted[k] * plain_slopes[k] / plain[k])
        yield _ValueAndSlope(
            value=residues[m] * shifted[m] + plain[m] * rest,
            slope=residues[m] * shifted_slopes[m] + plain_slopes[m] * rest + plain[m] * rest_slope,
        )
