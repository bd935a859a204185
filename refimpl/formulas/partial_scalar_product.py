"""The partial scalar product S_n at one height, and the G^(k) that lead to it."""

from collections.abc import Sequence

from flint import acb

from ..balls.exact import Number
from ..balls.linear import det, product, total
from ..bethe.eigenstate import Eigenstate
from ..elliptic.bracket import Argument, Bracket
from ..elliptic.removable import Move, analytic_value, analytic_values
from ..model.state import State
from .height_sums import Determinant, at_roots_of_unity, cyclic_sum, free_gamma, weighted_coefficients
from .omega import OmegaColumns, prefactor


def _subset_sum(bracket: Bracket, determinant: Determinant, s: Argument, gamma: acb, powers: range) -> acb:
    weights = [bracket(gamma + s - k) * bracket.inverse(s - k) for k in powers]
    return weighted_coefficients(determinant, powers.start, weights)


def partial_scalar_products(
    bra: Eigenstate, ket: State, heights: Sequence[int], *, cyclic: bool, gamma: Number | None = None
) -> list[acb]:
    """(result-sp), or (result-spL) if `cyclic`. The true poles are the weights' and [s] … [s + n].

    With x^(|S| − |S̃|) as a marker, the sum over both subsets is [γ]^n·det Ω at ω_v/ω_u = x.
    """
    model, n = bra.model, bra.n
    if n != ket.n or not n:
        return [acb(n == ket.n)] * len(heights)

    def formula(bracket: Bracket, move: Move) -> list[acb]:
        u, v, (s0,) = bra.balls(), move(ket.balls()), move([model.height(0).ball()], -1)
        free = free_gamma(model.periods) if gamma is None else gamma.ball()
        omega, twist = OmegaColumns(bracket, model, u, v, free), bra.equations.twist()
        determinant = at_roots_of_unity(lambda x: det(omega.matrix(x, twist)))
        common, values = prefactor(bracket, model, u, v), []
        for s in (s0 + h for h in heights):
            bracket.require_nonzero([s + n])
            if cyclic:
                value = cyclic_sum(bracket, determinant, s, free)
            else:
                value = _subset_sum(bracket, determinant, s, free, range(-n, n + 1))
            value *= bracket(s) * product(bracket(s - j) / bracket(s + j - 1) for j in range(1, n + 1))
            values.append(value * common * bracket.inverse(total(u) - sum(v) + free + s))
        return values

    return analytic_values(model.periods, formula, n)


def intermediate(bra: Eigenstate, parameters: Sequence[Number], down: Sequence[int], height: int) -> acb:
    """G^(k) of (rec-Gk): k parameters v, and n − k down spins at these sites in the F-basis."""
    model, n, k = bra.model, bra.n, len(parameters)

    def formula(bracket: Bracket, move: Move) -> acb:
        u, v = bra.balls(), move([x.ball() for x in parameters])
        (s,), gamma = move([model.height(height).ball()], -1), free_gamma(model.periods)
        xi = [x.ball() for x in model.xi]
        chosen = [xi[site - 1] for site in down]
        others = [x for site, x in enumerate(xi, 1) if site not in down]
        bracket.require_nonzero(s + j for j in range(-n, n + 1))
        parts = (
            OmegaColumns(bracket, model, u, v, gamma),
            OmegaColumns(bracket, model, u, chosen, gamma, at_inhomogeneity=True),
        )

        @at_roots_of_unity
        def determinant(x: acb) -> acb:
            return det([column for part in parts for column in part.columns(x, bra.equations.twist())])

        value = _subset_sum(bracket, determinant, s, gamma, range(-k, n + 1)) * acb(bra.sign) ** (n - k)
        value *= bracket(s - k) * product(bracket(s - j) / bracket(s + j) for j in range(k))
        value *= product(bracket(a - b + 1) / bracket(a - b) for a in chosen for b in others)
        value *= product(bracket.inverse(a - b) for a in chosen for b in v) / bracket.vandermonde(
            chosen[::-1]
        )
        excess = total(u) - total(chosen) - sum(v)
        return value * prefactor(bracket, model, u, v) * bracket.inverse(excess + gamma + s)

    return analytic_value(model.periods, formula, n)
