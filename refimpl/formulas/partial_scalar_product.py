"""The partial scalar product S_n at one height, and the G^(k) that lead to it.

docs/proofs/partition_function.md, part 4, turns the paper's sums over subsets into these determinants.
"""

from collections.abc import Sequence

from flint import acb

from ..balls.acceptance import acceptance_check
from ..balls.exact import Number
from ..balls.linear import det, product, total
from ..balls.magnitude import Indeterminate
from ..bethe.eigenstate import Eigenstate
from ..elliptic.bracket import Argument, Bracket
from ..elliptic.removable import Move, analytic_value, analytic_values
from ..model.state import State
from .height_sums import Determinant, at_roots_of_unity, cyclic_sum, free_gamma, weighted_coefficients
from .omega import OmegaColumns, prefactor


def _subset_sum(bracket: Bracket, determinant: Determinant, s: Argument, gamma: acb, powers: range) -> acb:
    """Σ_k p_k·[γ + s − k]/[s − k], where the determinant is Σ_k p_k·x^k over these powers."""
    weights = [bracket(gamma + s - k) * bracket.inverse(s - k) for k in powers]
    return weighted_coefficients(determinant, powers.start, weights)


def partial_scalar_products(
    bra: Eigenstate, ket: State, heights: Sequence[int], *, cyclic: bool, gamma: Number | None = None
) -> list[acb]:
    """S_n at each height s0 + h, by (3.10), or by (3.13) if `cyclic`.

    The value does not depend on `gamma`. The true poles are the weights' and [s] … [s + n].
    """
    model = bra.model
    n = bra.n
    if n != ket.n:
        return [acb(0)] * len(heights)
    if n == 0:
        return [acb(1)] * len(heights)

    def formula(bracket: Bracket, move: Move) -> list[acb]:
        u = bra.balls()
        v = move(ket.balls())
        (s0,) = move([model.height(0).ball()], -1)
        free = free_gamma(model.periods) if gamma is None else gamma.ball()
        matrix = OmegaColumns(bracket, model, u, v, free)
        twist = bra.equations.twist()
        # Step 4.1: with x^(|S| − |S̃|) as a marker, the sum over both subsets is [γ]^n·det Ω at ω_v/ω_u = x.
        determinant = at_roots_of_unity(lambda x: det(matrix.matrix(x, twist)))
        common = prefactor(bracket, model, u, v)
        values = []
        for h in heights:
            s = s0 + h
            # The other true poles are divided by below.
            if not acceptance_check("partial-product-is-off-its-pole", bracket.are_nonzero([s + n])):
                raise Indeterminate
            if cyclic:
                value = cyclic_sum(bracket, determinant, s, free)
            else:
                value = _subset_sum(bracket, determinant, s, free, range(-n, n + 1))
            value *= bracket(s) * product(bracket(s - j) / bracket(s + j - 1) for j in range(1, n + 1))
            values.append(value * common * bracket.inverse(total(u) - sum(v) + free + s))
        return values

    return analytic_values(model.periods, formula, n)


def intermediate(bra: Eigenstate, parameters: Sequence[Number], down: Sequence[int], height: int) -> acb:
    """G^(k) of (C.1): k parameters v, and n − k down spins at these sites in the F-basis."""
    model = bra.model
    n = bra.n
    k = len(parameters)

    def formula(bracket: Bracket, move: Move) -> acb:
        u = bra.balls()
        v = move([parameter.ball() for parameter in parameters])
        (s,) = move([model.height(height).ball()], -1)
        gamma = free_gamma(model.periods)
        xi = [value.ball() for value in model.xi]
        xi_down = [xi[site - 1] for site in down]
        xi_up = [value for site, value in enumerate(xi, 1) if site not in down]
        true_poles = [s + j for j in range(-n, n + 1)]
        if not acceptance_check("g-function-is-off-its-poles", bracket.are_nonzero(true_poles)):
            raise Indeterminate
        at_v = OmegaColumns(bracket, model, u, v, gamma)
        at_xi = OmegaColumns(bracket, model, u, xi_down, gamma, at_inhomogeneity=True)

        @at_roots_of_unity
        def determinant(x: acb) -> acb:
            twist = bra.equations.twist()
            return det(at_v.columns(x, twist) + at_xi.columns(x, twist))

        # Step 4.3: only the k columns at v have a term in 1/x.
        value = _subset_sum(bracket, determinant, s, gamma, range(-k, n + 1)) * acb(bra.sign) ** (n - k)
        value *= bracket(s - k) * product(bracket(s - j) / bracket(s + j) for j in range(k))
        value *= product(bracket(a - b + 1) / bracket(a - b) for a in xi_down for b in xi_up)
        between = product(bracket.inverse(a - b) for a in xi_down for b in v)
        value *= between / bracket.vandermonde(xi_down[::-1])
        excess = total(u) - total(xi_down) - sum(v)
        return value * prefactor(bracket, model, u, v) * bracket.inverse(excess + gamma + s)

    return analytic_value(model.periods, formula, n)
