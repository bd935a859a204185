"""The matrix Γ = diag(g) + kernel, to which Ω reduces between two eigenstates of one transfer matrix.

With the bra's roots u, the ket's roots v, x = ω_v/ω_u, and S_j(c) = Π_l [u_l − v_j + c]/[v_l − v_j + c],

    g_j = [0]' · Π_{l≠j} [v_l − v_j] / Π_l [u_l − v_j] · (x·S_j(−1) − S_j(1)/x).

For one state with itself, Γ is the Φ of (gaudin). docs/proofs/form_factors.md has the reduction.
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
    """`interpolated` is passed to `LowRank`."""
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
        halves = CountingOnBalls(state.counting).diagonal(imaginary_parts(state.balls()))
        return [acb(2 * half) for half in halves]
    return _own_diagonal_at(state, state.balls(), on_the_line=False)


def _own_diagonal_at(state: Eigenstate, points: Sequence[acb], *, on_the_line: bool) -> list[acb]:
    """G(z) = −(log d)'(z) + Σ_l K(z − u_l), whose values at the roots are the `own_diagonal`."""
    bracket = bracket_for(state.chain.regime)
    sums = kernel_sums(state, points, on_the_line=on_the_line)
    return [-state.chain.log_d_derivative(bracket, z) - of_pairs for z, of_pairs in zip(points, sums)]


def _diagonal(bra: Eigenstate, ket: Eigenstate) -> list[acb]:
    S = ratios(bra, ket)
    x = ket.omega.ball() / bra.omega.ball()
    differences = [x * lowered - raised / x for lowered, raised in zip(S.lowered, S.raised)]
    for j, quotient in _quotients_at_shared_roots(bra, ket, S.shared).items():
        differences[j] = S.raised[j] / x * quotient
    slope = bracket_for(bra.chain.regime).slope
    return [slope * difference / plain for difference, plain in zip(differences, S.plain)]


def _quotients_at_shared_roots(bra: Eigenstate, ket: Eigenstate, shared: dict[int, int]) -> dict[int, acb]:
    """(x²·S_j(−1)/S_j(1) − 1)/[u_i − v_j], which is 0/0 where v_j − u_i is a period.

    Let v_j − u_i be a period plus ε. The numerator is exp(−∫G) − 1, over the segment of length ε that ends at
    v_j, because the bra's Bethe equation makes it vanish at the other end. A difference quotient is a mean of
    the derivative. So the whole lies in G·exp(−εG)/[z − u_i]', for balls z and ε that hold their segments.
    """
    if not shared:
        return {}
    bracket, u, v = bracket_for(bra.chain.regime), bra.balls(), ket.balls()
    segments = [segment_to_period(bracket, v[j], u[i]) for j, i in shared.items()]
    points = [segment.points for segment in segments]
    slopes = _own_diagonal_at(bra, points, on_the_line=has_many_real_roots(bra) and has_many_real_roots(ket))
    quotients = {}
    for (j, i), segment, G in zip(shared.items(), segments, slopes):
        _, bracket_slope = bracket.with_derivative(segment.points - u[i])
        quotients[j] = G * (-segment.offset * G).exp() / bracket_slope
    return quotients
