"""Correlation functions at a cost polynomial in N: transfer matrices acting on the Bethe state.

docs/proofs/master_equation.md, part 6, derives the method.
Points are numbered with the n roots first, then the m arguments w.
"""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from flint import acb, acb_poly

from ..balls.exact import Number
from ..balls.linear import product
from ..bethe.eigenstate import Eigenstate
from ..elliptic.bracket import Argument, Bracket
from ..elliptic.removable import Move, analytic_values
from ..runtime.progress import progress
from .eigenvalue import of_state_at
from .generating import Window, checked_to_sum_to_one, down_counts
from .height_factors import height_factors
from .nearly_diagonal import Replacements, diagonal

Coefficient: TypeAlias = Any
"""A ball, or a polynomial in κ."""

Terms: TypeAlias = dict[tuple[tuple[int, ...], tuple[int, ...]], list[Coefficient]]
"""From (the roots removed, the w inserted), both increasing, to the function g at each height."""


class _Action:
    def __init__(self, bracket: Bracket, state: Eigenstate, w: Sequence[Argument], unmoved: bool) -> None:
        chain, u, n = state.chain, state.balls(), state.n
        self._n, points = n, [*u, *w]
        # step[y][x] = [y − x + 1]/[y − x], and its inverse where y or x is a root that may have to go.
        self._step = [[acb(1)] * len(points) for _ in points]
        self._unstep = [[acb(1)] * len(points) for _ in points]
        for y, (row, above) in enumerate(
            zip(bracket.table(points, points), bracket.table(points, points, 1))
        ):
            for x in (x for x in range(len(points)) if x != y):
                if max(x, y) < n:
                    self._step[y][x], self._unstep[y][x] = above[x] / row[x], row[x] / above[x]
                    continue
                self._step[y][x] = above[x] * bracket.inverse(points[y] - points[x])
                if min(x, y) < n:
                    self._unstep[y][x] = row[x] * bracket.inverse(points[y] - points[x] + 1)
        omega = state.omega.ball()
        back = state.sign * state.kappa.ball() / omega
        self._from_a = [omega * product(row[x] for row in self._step[:n]) for x in range(len(points))]
        vacuum = [acb(0) if unmoved and x >= n else chain.d(bracket, p) for x, p in enumerate(points)]
        self._from_d = [back * d * product(row[:n]) for d, row in zip(vacuum, self._step)]
        shifts = height_factors(chain).shifts(bracket)

        def exchange(x: Argument) -> list[acb]:
            common = bracket.one * bracket.inverse(x)
            return [shift * common for shift in shifts(x)]

        self._exchange = [[exchange(p - new) for p in points[: n + i]] for i, new in enumerate(w)]

    def _passing(self, x: int, removed: Sequence[int], inserted: Sequence[int]) -> tuple[acb, acb]:
        """What A and D at the point x pick up from all the other parameters of the state."""
        from_a, from_d = self._from_a[x], self._from_d[x]
        for a in removed:
            from_a, from_d = from_a * self._unstep[a][x], from_d * self._unstep[x][a]
        for t in inserted:
            from_a, from_d = from_a * self._step[self._n + t][x], from_d * self._step[x][self._n + t]
        return from_a, from_d

    def apply(self, terms: Terms, i: int, twist: Coefficient) -> Terms:
        """t(w_i) with this further twist."""
        n, result = self._n, Terms()

        def add(key: tuple[tuple[int, ...], tuple[int, ...]], values: list[Coefficient]) -> None:
            result[key] = [a + b for a, b in zip(result[key], values)] if key in result else values

        for (removed, inserted), g in progress(terms.items(), len(terms), f"transfer matrix {i + 1}"):
            neighbours = list(zip(g[1:] + g[:1], (twist * value for value in g[-1:] + g[:-1])))
            from_a, from_d = self._passing(n + i, removed, inserted)
            add((removed, inserted), [up * from_a + down * from_d for up, down in neighbours])
            for x in [*(a for a in range(n) if a not in removed), *(n + t for t in inserted)]:
                from_a, from_d = self._passing(x, removed, inserted)
                gone = tuple(sorted((*removed, x))) if x < n else removed
                add(
                    (gone, (*(t for t in inserted if n + t != x), i)),
                    [
                        (down * from_d - up * from_a) * c
                        for (up, down), c in zip(neighbours, self._exchange[i][x])
                    ],
                )
        return result


def _expectation(
    state: Eigenstate,
    window: Window,
    twists: Callable[[], list[Coefficient]],
    parts: Callable[[Coefficient], list[acb]],
) -> list[acb]:
    """`parts` of ⟨Π_i (E++ + twist_i·E--)⟩ over the window."""
    chain = state.chain
    inhomogeneities = [chain.xi[site - 1] for site in window]
    _ = diagonal(state).inverses  # if these lack precision, no circle can help

    def formula(bracket: Bracket, move: Move) -> list[acb]:
        points = [xi.ball() for xi in inhomogeneities]
        w = move(points)
        # At w = ξ itself d(w) = 0; by continuity in ξ, also on a chain where d has a pole there.
        unmoved = w[0] is points[0]
        bracket.inverse_vandermonde(w)  # coinciding ξ are found before any work is done
        action, replacements = _Action(bracket, state, w, unmoved), Replacements(bracket, state, w, unmoved)
        terms: Terms = {((), ()): [acb(1)] * chain.cycle()}
        for i, twist in enumerate(twists()):
            terms = action.apply(terms, i, twist)
        value: Coefficient = acb(0)
        for key, g in progress(terms.items(), len(terms), "partial scalar products"):
            value += sum(entry * weight for entry, weight in zip(g, replacements.weights(*key)))
        eigenvalues = product(of_state_at(state, xi) for xi in inhomogeneities)
        return [part / eigenvalues for part in parts(value)]

    return analytic_values(chain.regime, formula, len(window))


def generating_function(state: Eigenstate, window: Window, kappa: Number) -> acb:
    if not (window and state.n):
        return acb(1)
    return _expectation(state, window, lambda: [kappa.ball()] * len(window), lambda value: [value])[0]


def height_probabilities(state: Eigenstate, window: Window) -> list[acb]:
    powers = down_counts(state.chain.sites, state.n, len(window))
    coefficients = [acb(k in powers) for k in range(len(window) + 1)]
    if len(powers) > 1:
        coefficients[powers.start : powers.stop] = _expectation(
            state, window, lambda: [acb_poly([0, 1])] * len(window), lambda value: [value[k] for k in powers]
        )
    return checked_to_sum_to_one(coefficients)


def two_point(state: Eigenstate, window: Window) -> acb:
    """σ^z at the two ends of the window is a twist of −1 there."""
    if len(window) == 1 or not state.n:
        return acb(1)
    return _expectation(state, window, lambda: [-1, *[1] * (len(window) - 2), -1], lambda value: [value])[0]
