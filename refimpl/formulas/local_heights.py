"""Functions of the height at the reference vertex."""

from operator import index, mul

from flint import acb

from ..balls.linear import product, total
from ..bethe.eigenstate import Eigenstate
from ..elliptic.bracket import bracket_for
from ..model.state import State
from ..runtime.progress import progress
from .height_sums import cyclic_weights, free_real_shift, root_of_unity
from .norm import gaudin, norm_factor
from .partial_scalar_product import partial_scalar_products
from .root_products import has_many_real_roots
from .two_eigenstates import gamma_matrix, height_kernels


def projections(bra: Eigenstate, ket: State, *, cyclic: bool) -> list[acb]:
    """⟨bra|the projector on s = s0 + h|ket⟩ for each h: the terms of (3.1)."""
    model = bra.model
    bracket = bracket_for(model.periods)
    L = model.cycle()
    values = []
    for h, partial in enumerate(partial_scalar_products(bra, ket, range(L), cyclic=cyclic)):
        s = model.height(h).ball()
        phi = product(bracket(s + j - 1) / bracket(s - j) for j in range(1, bra.n + 1))
        values.append(ket.exact_omega.power(s) * bra.exact_omega.power(-s) * phi * partial / L)
    return values


def projections_between_eigenstates(
    bra: Eigenstate, ket: Eigenstate, *, interpolated: bool = False
) -> list[acb]:
    """The same for two eigenstates of one transfer matrix, which may share roots or be the same."""
    if bra.n != ket.n or bra.n == 0:
        return projections(bra, ket, cyclic=True)
    factor = norm_factor(ket)
    return [factor * value for value in _over_norm_factor(bra, ket, interpolated)]


def _over_norm_factor(bra: Eigenstate, ket: Eigenstate, interpolated: bool) -> list[acb]:
    """The projections over `norm_factor`(ket), by claim B of docs/proofs/form_factors.md.

    For any β, with the weights w_ℓ(s) of (A.9) at γ = Σv − Σu − β, the projection on the height s is

        norm_factor(v) · x^-n · (ω_v^s/ω_u^s)/L · [s]/[s − β] · (−[β]/[0]') · Σ_ℓ w_ℓ(s)·det Γ(β, λ = q^-ℓ/x).
    """
    model = bra.model
    bracket = bracket_for(model.periods)
    L = model.cycle()
    beta = free_real_shift(model.periods)
    gamma = total(ket.balls()) - total(bra.balls()) - beta
    x = ket.exact_omega.ball() / bra.exact_omega.ball()
    determinants = _determinants(bra, ket, beta, interpolated)
    common = -bracket(beta) / bracket.slope * x**-ket.n / L
    values = []
    for h in range(L):
        s = model.height(h).ball()
        weighted_sum = total(map(mul, cyclic_weights(bracket, s, gamma, L), determinants))
        phase = ket.exact_omega.power(s) * bra.exact_omega.power(-s)
        values.append(common * phase * bracket(s) / bracket(s - beta) * weighted_sum)
    return values


def _determinants(bra: Eigenstate, ket: Eigenstate, beta: acb, interpolated: bool) -> list[acb]:
    """det Γ(β, λ) for ℓ = 0 … L − 1. With the labels k of the two ω, λ is exp(2πi(k_u − k_v − ℓr)/L)."""
    L = bra.model.cycle()
    # Between real roots, conjugating λ takes Γ to its adjoint: step 9 of the proof.
    has_adjoints = has_many_real_roots(bra) and has_many_real_roots(ket)
    needed = L // 2 + 1 if has_adjoints else L
    matrix = gamma_matrix(bra, ket, interpolated=interpolated)
    kernels = height_kernels(beta, [root_of_unity(j, L) for j in range(needed)])
    by_power = [matrix.det(kernel) for kernel in progress(kernels, needed, "determinants")]
    by_power += [by_power[L - j].conjugate() for j in range(needed, L)]
    label_difference = index(bra.exact_omega) - index(ket.exact_omega)
    r = bra.model.periods.r
    return [by_power[(label_difference - ell * r) % L] for ell in range(L)]


def probabilities(state: Eigenstate, *, interpolated: bool = False) -> list[acb]:
    """The projections of a state with itself, over their sum."""
    L = state.model.cycle()
    if state.n == 0:
        return [acb(1) / L] * L
    values = _over_norm_factor(state, state, interpolated)
    norm = total(values)
    return [value / norm for value in values]


def probabilities_by_projection(state: Eigenstate) -> list[acb]:
    """The same through the general mean over a circle, and normalised by (3.20)."""
    norm = gaudin(state)
    return [value / norm for value in projections(state, state, cyclic=True)]
