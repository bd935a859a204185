"""The energy of a Bethe state, and its derivatives in the couplings.

    E = (c/4)·[1]/[0]'·(N·ζ(1) + 2 Σ_j (ζ(v_j) − ζ(v_j + 1))),     ζ(u) = [u]'/[u]

By Hellmann and Feynman, ∂E/∂j_a = N·⟨S^a_i S^a_(i+1)⟩. A variation of the bracket's parameters adds some h(u)
to log[u], and the roots follow by the implicit function theorem: Φ·δv = δ log ρ, with Φ the Gaudin matrix.
The variation of η is taken at fixed η(v + 1/2), and that of τ by the heat equation. In the two levels of the
XYZ chain the free roots are symmetric and E is even in them, so the twist and the pinned root, which shift
them evenly, do not enter.
"""

from collections.abc import Sequence
from typing import Literal, TypeAlias

from flint import acb, acb_series, arb

from ..balls.linear import solve, total
from ..balls.magnitude import Indeterminate
from ..bethe.eigenstate import Eigenstate
from ..bethe.equations import gaudin_matrix
from ..bethe.real_states import RealState
from ..elliptic.bracket import Bracket, bracket_for
from ..elliptic.line import Kernel, Line
from ..elliptic.pair_sums import pair_sums
from ..runtime.precision import precision, working_precision
from .frame import Frame

_Variation: TypeAlias = Literal["eta", "tau", "curvature"]
"""The last leaves [u] = u for sin(γu)/γ, and is the derivative in γ²."""

_DENSE = 24  # up to this many roots a matrix of balls is quicker


def _bracket_sum(bracket: Bracket, sites: int, roots: Sequence[acb]) -> acb:
    zeta = bracket.log_derivative
    return sites * zeta(1) + 2 * total(zeta(v) - zeta(v + 1) for v in roots)


def energy(frame: Frame, state: Eigenstate) -> arb:
    """It is an eigenvalue of a Hermitian matrix, so the imaginary part is dropped."""
    bracket = bracket_for(frame.periods)
    return (
        frame.factor()
        * (bracket.one / bracket.slope * _bracket_sum(bracket, state.model.sites, state.balls())).real
        / 4
    )


def _change(bracket: Bracket, variation: _Variation, u: acb, offset: float) -> tuple[acb, acb, acb]:
    """h(u), h'(u) and ζ'(u). `offset` is the part of u that is not a multiple of some v + 1/2."""
    jet = bracket.jet(u, 4)
    zeta, second, third = (jet[k] * factorial / jet[0] for k, factorial in ((1, 1), (2, 2), (3, 6)))
    slope = second - zeta * zeta
    if variation == "eta":
        return offset * zeta, offset * slope, slope
    return (second, third - second * zeta, slope) if variation == "tau" else (-u * u / 6, -u / 3, slope)


def _pair_changes(state: Eigenstate, variation: _Variation) -> list[acb]:
    """Σ_l h(1 + v_j − v_l) − h(1 + v_l − v_j)."""
    v, periods = state.balls(), state.model.periods
    if variation == "curvature":
        excess = total(v)
        return [-2 * (len(v) * root - excess) / 3 for root in v]
    if not isinstance(state, RealState):
        rows = [[_change(bracket_for(periods), variation, 1 + a - b, 1)[0] for b in v] for a in v]
        return [total(row) - total(column) for row, column in zip(rows, zip(*rows))]
    # On the line, ζ = −i·g'/g and [u]''/[u] = −g''/g.
    line, kernel = Line(periods), Kernel(1, 1, False) if variation == "eta" else Kernel(1, 2, True)
    y, free = [root.imag for root in v], len(state.counting.numbers)
    sums = pair_sums(line, kernel, y[:free], mirrored=state.counting.is_symmetric)
    sums = [sum((line.value(kernel, a - b) for b in y[free:]), x) for a, x in zip(y, sums)]
    return [acb(0, -2 * x) for x in sums]


def _response(state: Eigenstate, gradient: list[acb]) -> list[acb]:
    """Φ^-1·gradient. For a real state the gradient is imaginary, and Φ is twice the J of real_roots.py."""
    if isinstance(state, RealState) and (state.n > _DENSE or state.counting.pinned):
        free = gradient[: len(state.counting.numbers)]
        return [acb(0, x / 2) for x in state.real_roots.solve([entry.imag for entry in free])]
    v = state.balls()
    gaudin = gaudin_matrix(state.omega, v, bracket_for(state.model.periods).table(v, v, 1))
    return [entry for (entry,) in solve(gaudin, [[entry] for entry in gradient])]


def _energy_changes(state: Eigenstate, variations: Sequence[_Variation]) -> list[arb]:
    """Of E/c."""
    bracket, v, N = bracket_for(state.model.periods), state.balls(), state.model.sites
    whole, changes, response = _bracket_sum(bracket, N, v), [], None
    for variation in variations:
        at_one, origin = _change(bracket, variation, acb(1), 1), bracket.jet(acb(0), 4)
        pairs = [(_change(bracket, variation, x, -0.5), _change(bracket, variation, x + 1, 0.5)) for x in v]
        if response is None:
            response = _response(state, [2 * (low[2] - high[2]) for low, high in pairs])
        forces = (
            N * (low[0] - high[0]) + x for (low, high), x in zip(pairs, _pair_changes(state, variation))
        )
        of_slope = 6 * origin[3] / origin[1] if variation == "tau" else 0
        change = (
            (at_one[0] - of_slope) * whole
            + N * at_one[1]
            + 2 * total(low[1] - high[1] for low, high in pairs)
        )
        change += total(a * b for a, b in zip(response, forces))
        changes.append((bracket.one / bracket.slope * change).real / 4)
    return changes


def _coupling_changes(eta: acb, tau: acb) -> list[list[acb]]:
    """j_a/c = θ_a(η)/θ_a(0) for a = 4, 3, 2, and its two variations."""
    with working_precision(precision(), series_length=3):
        jets = [acb_series([z, eta], prec=3).modular_theta(tau)[:0:-1] for z in (eta, acb(0))]
    if any(jet.prec < 3 for jet in jets[0] + jets[1]):
        raise Indeterminate
    columns = [(a[0] / b[0], a[1] / b[0], 2 * (a[2] - a[0] * b[2] / b[0]) / b[0]) for a, b in zip(*jets)]
    return [list(row) for row in zip(*columns)]


def bond_correlations(frame: Frame, state: Eigenstate) -> list[arb]:
    """⟨S^a_i S^a_(i+1)⟩ for the frame's three axes."""
    N, (eta, tau), per_site = (
        state.model.sites,
        frame.periods.balls(),
        energy(frame, state) / state.model.sites,
    )
    if eta is not None and tau is not None:
        sides = [
            per_site / frame.factor(),
            *(change / N for change in _energy_changes(state, ("eta", "tau"))),
        ]
        return [
            entry.real for (entry,) in solve(_coupling_changes(eta, tau), [[acb(side)] for side in sides])
        ]
    bracket = bracket_for(frame.periods)  # Δ = [1]'/[0]'
    of_delta = arb(-0.5) if eta is None else (2 * bracket.jet(acb(1), 3)[2] / bracket.slope).real
    zz = _energy_changes(state, ("curvature" if eta is None else "eta",))[0] / (N * of_delta)
    jx, _, jz = frame.couplings
    return [*[(per_site - zz * jz) / (2 * jx)] * 2, zz]
