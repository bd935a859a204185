"""The matrix Γ = diag(g) + kernel, to which Ω reduces between two eigenstates of one transfer matrix.

With the bra's roots u, the ket's roots v, x = ω_v/ω_u, and S_j(c) = Π_l [u_l − v_j + c]/[v_l − v_j + c],

    g_j = [0]' · Π_{l≠j} [v_l − v_j] / Π_l [u_l − v_j] · (x·S_j(−1) − S_j(1)/x).

For one state with itself, Γ is the Φ of (3.20). docs/proofs/form_factors.md has the reduction.
"""

from collections.abc import Sequence

from flint import acb

from ..bethe.counting import CountingOnBalls
from ..bethe.eigenstate import Eigenstate, is_same_state
from ..elliptic.bracket import bracket_for
from ..elliptic.convolutions import Convolution, Kronecker
from ..elliptic.gaudin_type import Combination, Dense, GaudinType, LowRank
from ..elliptic.line import line_of
from ..elliptic.mirror import NO_SYMMETRY
from .on_a_period import segment_to_period
from .root_products import has_many_real_roots, imaginary_parts, kernel_sums, ratios


def gamma_matrix(bra: Eigenstate, ket: Eigenstate, *, interpolated: bool = False) -> GaudinType:
    """Γ, to which a kernel is still to be added. `interpolated` is passed to `LowRank`."""
    is_diagonal = is_same_state(bra, ket)
    g = own_diagonal(ket) if is_diagonal else _diagonal(bra, ket)
    if not (has_many_real_roots(bra) and has_many_real_roots(ket)):
        return Dense(bracket_for(ket.chain.regime), ket.balls(), g)
    # Between real roots g is real: step 9 of the proof.
    return LowRank(
        line_of(ket.chain.regime),
        imaginary_parts(ket.balls()),
        [entry.real for entry in g],
        layout=ket.counting.layout if is_diagonal else NO_SYMMETRY,
        interpolated=interpolated,
    )


def height_kernels(beta: acb, markers: Sequence[acb]) -> list[Combination]:
    """For each λ, the kernel [0]'·(ψ_β(z + 1)/λ − λ·ψ_β(z − 1)), where ψ_β(z) = [z + β]/([z]·[β])."""
    above: Convolution = Kronecker(beta, shift=1)
    below: Convolution = Kronecker(beta, shift=-1)
    return [{above: 1 / marker, below: -marker} for marker in markers]


def own_diagonal(state: Eigenstate) -> list[acb]:
    """g for a state with itself: Φ less its kernel."""
    if has_many_real_roots(state):
        # Φ = 2F', for the Jacobian F' of the counting equations.
        halves = CountingOnBalls(state.counting).diagonal(imaginary_parts(state.balls()))
        return [acb(2 * half) for half in halves]
    return _own_diagonal_at(state, state.balls(), on_the_line=False)


def _own_diagonal_at(state: Eigenstate, points: Sequence[acb], *, on_the_line: bool) -> list[acb]:
    """G(z) = −(log d)'(z) + Σ_l K(z − u_l), whose values at the roots are the `own_diagonal`."""
    bracket = bracket_for(state.chain.regime)
    sums = kernel_sums(state, points, on_the_line=on_the_line)
    return [-state.chain.log_d_derivative(bracket, z) - of_pairs for z, of_pairs in zip(points, sums)]


def _diagonal(bra: Eigenstate, ket: Eigenstate) -> list[acb]:
    """g for two different states."""
    S = ratios(bra, ket)
    x = ket.exact_omega.ball() / bra.exact_omega.ball()
    differences = [x * lowered - raised / x for lowered, raised in zip(S.lowered, S.raised)]
    # At a shared root, `S.plain` lacks the factor [u_i − v_j], and the quotient has it instead.
    for j, quotient in _quotients_at_shared_roots(bra, ket, S.shared).items():
        differences[j] = S.raised[j] / x * quotient
    slope = bracket_for(bra.chain.regime).slope
    return [slope * difference / plain for difference, plain in zip(differences, S.plain)]


def _quotients_at_shared_roots(bra: Eigenstate, ket: Eigenstate, shared: dict[int, int]) -> dict[int, acb]:
    """For each shared v_j, (x²·S_j(−1)/S_j(1) − 1)/[u_i − v_j], which is 0/0 where v_j − u_i is a period."""
    if not shared:
        return {}
    bracket = bracket_for(bra.chain.regime)
    u = bra.balls()
    v = ket.balls()
    segments = [segment_to_period(bracket, v[j], u[i]) for j, i in shared.items()]
    on_the_line = has_many_real_roots(bra) and has_many_real_roots(ket)
    values_of_g = _own_diagonal_at(bra, [segment.points for segment in segments], on_the_line=on_the_line)
    quotients = {}
    for (j, i), segment, G in zip(shared.items(), segments, values_of_g):
        # Step 6: quotient ∈ G(Z)·exp(−E·G(Z))/[Z − u_i]', for the segment's points Z and its offset E.
        quotients[j] = G * (-segment.offset * G).exp() / bracket.derivative(segment.points - u[i])
    return quotients
