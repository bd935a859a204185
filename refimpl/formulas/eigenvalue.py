"""The eigenvalue Λ of the twisted transfer matrix. See part 7 of docs/proofs/scalar_products.md."""

from collections.abc import Sequence
from functools import lru_cache
from operator import mul

from flint import acb, fmpq

from ..balls.exact import Number
from ..balls.linear import product, products_omitting_one, total
from ..bethe.eigenstate import Eigenstate
from ..elliptic.bracket import Argument, Bracket, bracket_for
from ..elliptic.removable import Move, analytic_value, analytic_values
from ..model.model import Model
from ..model.state import State
from ..runtime.precision import precision

SOME_POINT = Number(fmpq(5, 16), fmpq(3, 16))
"""Tuning: a spectral parameter at which nothing special is expected. It cannot affect correctness."""


def baxter_terms(bracket: Bracket, state: State, kappa: Number, u: Argument) -> tuple[acb, acb]:
    """The terms of (6.4) that come from A and from D, without their denominator Π [v_l − u]."""
    v = state.balls()
    omega = state.exact_omega.ball()
    from_a = omega * bracket.product([root - u + 1 for root in v])
    lowered = kappa.ball() / omega * bracket.product([root - u - 1 for root in v])
    from_d = state.sign * state.chain.d(bracket, u) * lowered
    return from_a, from_d


def eigenvalue(state: Eigenstate, u: Number, derivative: int = 0) -> acb:
    """Λ(u) by (6.4), or a derivative of it."""

    def formula(bracket: Bracket, move: Move) -> acb:
        (point,) = move([u.ball()])
        from_a, from_d = baxter_terms(bracket, state, state.kappa, point)
        # Step 7.1: by the Bethe equations, the poles at the roots are only apparent.
        return (from_a + from_d) * product(bracket.inverse(root - point) for root in state.balls())

    return analytic_value(state.chain.regime, formula, 1, derivative)


def at_inhomogeneity(bracket: Bracket, v: Sequence[Argument], omega: acb, xi: acb) -> acb:
    """(6.4) at u = ξ, where d vanishes."""
    return omega * product(bracket(root - xi + 1) * bracket.inverse(root - xi) for root in v)


def of_state_at(state: Eigenstate, xi: Number) -> acb:
    """Λ(ξ) at an inhomogeneity. Admissibility keeps it finite and away from zero."""
    return _cached_at(state, xi, precision())


@lru_cache(maxsize=4096)
def _cached_at(state: Eigenstate, xi: Number, _bits: int) -> acb:
    return at_inhomogeneity(
        bracket_for(state.chain.regime), state.balls(), state.exact_omega.ball(), xi.ball()
    )


def eigenvalue_ratio(bra: Eigenstate, ket: Eigenstate, xi: Number) -> acb:
    """ρ(ξ) = Λ_u(ξ)/Λ_v(ξ)"""
    return of_state_at(bra, xi) / of_state_at(ket, xi)


def by_interpolation(state: Eigenstate, u: Number, derivative: int = 0) -> acb:
    """The same as `eigenvalue`, from its values at N nodes z_j. That checks the Bethe equations at any size.

    By step 7.3, with C(u) = Π_k [u − ξ_k + 1] and X = Σz − Σξ + N − n,

        Λ(u) = Σ_j  Λ(z_j)·C(z_j)/Π_{k≠j} [z_j − z_k]  ·  [u − z_j + X]·Π_{k≠j} [u − z_k]/([X]·C(u)).
    """
    model = state.model
    nodes = _nodes(model, u)
    exact_x = sum(nodes, Number()) - sum(model.xi, Number()) + model.sites - state.n

    def second_factors(bracket: Bracket, move: Move) -> list[acb]:
        (point,) = move([u.ball()])
        X = exact_x.ball()
        offsets = [point - node.ball() for node in nodes]
        common = 1 / (bracket(X) * _clearing(bracket, model, point))
        omitting_one = products_omitting_one([bracket(offset) for offset in offsets])
        return [common * others * bracket(offset + X) for others, offset in zip(omitting_one, offsets)]

    second = analytic_values(model.periods, second_factors, 1, derivative)
    return total(map(mul, _first_factors(state, nodes), second))


def _nodes(model: Model, u: Number) -> list[Number]:
    """Tuning: N points spread over one real period, a little off the line through u. Any points would do."""
    N = model.sites
    period = model.periods.reduced().eta.reciprocal()
    return [u + period * Number(fmpq(8 * j + 3, 8 * N), fmpq(1, 37 * N)) for j in range(N)]


def _first_factors(state: Eigenstate, nodes: Sequence[Number]) -> list[acb]:
    """Λ(z_j)·C(z_j)/Π_{k≠j} [z_j − z_k]"""
    bracket = bracket_for(state.model.periods)
    points = [node.ball() for node in nodes]
    factors = []
    for j, row in enumerate(bracket.table(points, points)):
        entire = eigenvalue(state, nodes[j]) * _clearing(bracket, state.model, points[j])
        factors.append(entire / product(row[:j] + row[j + 1 :]))
    return factors


def _clearing(bracket: Bracket, model: Model, u: Argument) -> acb:
    """C(u), which clears the poles of Λ."""
    return product(bracket(u - xi.ball() + 1) ** count for xi, count in model.multiplicities.items())
