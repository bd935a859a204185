"""Eigenvalues of the twisted transfer matrix."""

from collections.abc import Sequence
from functools import lru_cache
from operator import mul

from flint import acb, fmpq

from ..balls.exact import Number
from ..balls.linear import product, products_omitting_one, total
from ..bethe.eigenstate import Eigenstate
from ..elliptic.bracket import Argument, Bracket, bracket_for
from ..elliptic.removable import Move, analytic_value, analytic_values
from ..model.state import State
from ..runtime.precision import precision

SOME_POINT = Number(fmpq(5, 16), fmpq(3, 16))
"""A spectral parameter at which nothing special is expected."""


def baxter_terms(bracket: Bracket, state: State, kappa: Number, x: Argument) -> tuple[acb, acb]:
    """The two terms of (tau-kappa), without their common denominator."""
    v, omega = state.balls(), state.omega.ball()
    from_a = omega * bracket.product([root - x + 1 for root in v])
    from_d = kappa.ball() / omega * bracket.product([root - x - 1 for root in v])
    return from_a, state.sign * state.chain.d(bracket, x) * from_d


def eigenvalue(state: Eigenstate, u: Number, derivative: int = 0) -> acb:
    """(tau-kappa). The poles at u = v_l are apparent, by the Bethe equations."""

    def formula(bracket: Bracket, move: Move) -> acb:
        (x,) = move([u.ball()])
        from_a, from_d = baxter_terms(bracket, state, state.kappa, x)
        return (from_a + from_d) * product(bracket.inverse(root - x) for root in state.balls())

    return analytic_value(state.chain.regime, formula, 1, derivative)


def at_inhomogeneity(bracket: Bracket, v: Sequence[Argument], omega: acb, xi: acb) -> acb:
    """(tau-kappa) at u = ξ, where d vanishes."""
    return omega * product(bracket(root - xi + 1) * bracket.inverse(root - xi) for root in v)


def of_state_at(state: Eigenstate, xi: Number) -> acb:
    """The eigenvalue at an inhomogeneity. Admissibility keeps it finite and away from zero."""
    return _cached_at(state, xi, precision())


@lru_cache(maxsize=4096)
def _cached_at(state: Eigenstate, xi: Number, _bits: int) -> acb:
    return at_inhomogeneity(bracket_for(state.chain.regime), state.balls(), state.omega.ball(), xi.ball())


def eigenvalue_ratio(first: Eigenstate, second: Eigenstate, xi: Number) -> acb:
    return of_state_at(first, xi) / of_state_at(second, xi)


def by_interpolation(state: Eigenstate, u: Number, derivative: int = 0) -> acb:
    """The eigenvalue from N other values of it: a check of the Bethe equations at any size.

    F(u) = τ(u)·Π[u − ξ_k + 1] is entire only on shell. It is then a theta function of order N whose zeros
    add up to Σξ − N + n (theta-ordre-r), and N values determine it by Lagrange's formula.
    """
    model, N = state.model, state.model.sites
    period = model.periods.reduced().eta.reciprocal()
    nodes = [u + period * Number(fmpq(8 * j + 3, 8 * N), fmpq(1, 37 * N)) for j in range(N)]
    excess = sum(nodes, Number()) - sum(model.xi, Number()) + N - state.n

    def clearing(bracket: Bracket, x: Argument) -> acb:
        return product(bracket(x - xi.ball() + 1) ** count for xi, count in model.multiplicities.items())

    def basis(bracket: Bracket, move: Move) -> list[acb]:
        (x,), shift = move([u.ball()]), excess.ball()
        offsets = [x - node.ball() for node in nodes]
        common = 1 / (bracket(shift) * clearing(bracket, x))
        others = products_omitting_one(list(map(bracket, offsets)))
        return [common * other * bracket(offset + shift) for other, offset in zip(others, offsets)]

    bracket, points = bracket_for(model.periods), [node.ball() for node in nodes]
    weights = (
        eigenvalue(state, node) * clearing(bracket, point) / product(row[:j] + row[j + 1 :])
        for j, (node, point, row) in enumerate(zip(nodes, points, bracket.table(points, points)))
    )
    return total(map(mul, weights, analytic_values(model.periods, basis, 1, derivative)))
