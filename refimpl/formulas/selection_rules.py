"""Symmetries that make matrix elements zero. Each test is true only when proved, as in docs/certified.md."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from flint import acb, fmpq

from ..balls.exact import ONE, Number
from ..balls.linear import product, total
from ..balls.magnitude import Indeterminate, is_nonzero, largest, power_of_two, square
from ..bethe.eigenstate import Eigenstate
from ..elliptic.bracket import Bracket, bracket_for
from ..runtime.precision import precision
from .eigenvalue import eigenvalue, eigenvalue_ratio
from .on_a_period import Period

_SOME_POINT = Number(fmpq(5, 16), fmpq(3, 16))


def _share_a_transfer_matrix(bra: Eigenstate, ket: Eigenstate) -> bool:
    """With no heights, ω is a part of the twist."""
    return bra.kappa == ket.kappa and bra.n == ket.n and (bra.model.has_heights or bra.omega == ket.omega)


def are_orthogonal(bra: Eigenstate, ket: Eigenstate) -> bool:
    """They are if their eigenvalues differ, or if Ω is regular: then it has the null vector of the paper's
    appendix "Orthogonality of two different Bethe eigenstates"."""
    if not _share_a_transfer_matrix(bra, ket) or bra == ket:
        return False
    with suppress(Indeterminate):
        if is_nonzero(eigenvalue(bra, _SOME_POINT) - eigenvalue(ket, _SOME_POINT)):
            return True
    bracket, u, v = bracket_for(bra.model.periods), bra.balls(), ket.balls()
    denominators = [[bracket(total(v) - total(u))], *bracket.table(u, v)]
    return bra.model.has_heights and all(is_nonzero(x) for row in denominators for x in row)


def have_one_momentum(bra: Eigenstate, ket: Eigenstate) -> bool:
    """With all ξ equal, t(ξ) is a translation. The product of the Bethe equations makes τ(ξ)^N equal to
    ±κ^n·ω^(N − 2n), which is the same for both states. So their ratio is an N-th root of unity."""
    model = bra.model
    if len(model.multiplicities) > 1 or not _share_a_transfer_matrix(bra, ket):
        return False
    return bool(model.sites * abs(eigenvalue_ratio(bra, ket, model.xi[0]) - 1) < 1)


def are_dual(bra: Eigenstate, ket: Eigenstate) -> bool:
    """Whether the ket's roots are the zeros of the second solution P of the bra's Baxter equation."""
    model, n = bra.model, bra.n
    if not (model.has_heights and model.sites == 2 * n and bra.kappa == ket.kappa == ONE and ket.n == n):
        return False
    bracket, u, v = bracket_for(model.periods), bra.balls(), ket.balls()
    xi = [x.ball() for x in model.xi]
    period = Period.at(bracket, total(u) + total(v) + n - total(xi))
    if period is None or None in (bra.omega.label, ket.omega.label):
        return False
    radius = power_of_two(-max(ket.depth + 4, precision() // 3))
    offset = largest(root.mid() - c.ball() for root, c in zip(v, ket.centre))
    if not (
        model.cycle() * abs(bra.omega.ball() * ket.omega.ball() * period.e(1) - 1) < 1
        and abs(period.epsilon) < radius
        and offset + radius <= power_of_two(-ket.depth)
        and n * radius < min(1.0, model.periods.shortest_period()) / 4
    ):
        return False
    tables = bracket.table(u, xi), bracket.table(u, u), bracket.table(u, u, -1)
    residues = [
        product(above) / (product(own[:j] + own[j + 1 :]) * product(below))
        for j, (above, own, below) in enumerate(zip(*tables))
    ]
    shift, centres = 2 * total(u) + n - total(xi), [root.mid() for root in v]
    nearest = [min(((root - a).abs_upper(), k) for k, a in enumerate(u))[1] for root in v]
    second = partial(_second_solution, bracket, u, residues, shift, nearest)
    discs = [centre + square(radius) for centre in centres]
    values, slopes = second(centres), second(discs)
    # Then z − P(z)/mid P' maps each disc into itself.
    return is_nonzero(bracket.vandermonde(discs)) and all(
        abs(value) + radius * abs(slope - slope.mid()) < radius * abs(slope.mid())
        for (value, _), (_, slope) in zip(values, slopes)
    )


def _second_solution(
    bracket: Bracket, u: list[acb], residues: list[acb], shift: acb, nearest: list[int], z: list[acb]
) -> Iterator[tuple[acb, acb]]:
    """P over the factors [z_j − u_l] of all roots but the nearest, and its derivative, at each z_j."""
    tables = (table(z, u, c) for c in (shift, 0) for table in (bracket.table, bracket.derivative_table))
    for j, tops, top_slopes, bottoms, bottom_slopes in zip(nearest, *tables):
        others, slope = acb(0), acb(0)
        for k in (k for k in range(len(u)) if k != j):
            others += (weight := residues[k] / bottoms[k]) * tops[k]
            slope += weight * (top_slopes[k] - tops[k] * bottom_slopes[k] / bottoms[k])
        value = residues[j] * tops[j] + bottoms[j] * others
        yield value, residues[j] * top_slopes[j] + bottom_slopes[j] * others + bottoms[j] * slope
