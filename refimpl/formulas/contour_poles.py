"""The second form of the master equation: quadratures around ξ_1 … ξ_m and the roots u.

docs/correlations.md constructs the tori and proves what they enclose.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, product
from math import factorial, prod
from typing import TypeAlias

from flint import acb

from ..balls.exact import Number
from ..balls.linear import total
from ..balls.magnitude import Indeterminate, power_of_two
from ..bethe.eigenstate import Eigenstate
from ..bethe.equations import Equations
from ..contours.torus import Rule
from ..elliptic.bracket import bracket_for
from ..elliptic.moving import Moving, TorusBracket
from ..model.model import Model
from ..model.state import Omega
from ..runtime.precision import precision, working_precision
from ..runtime.progress import progress
from .generating import Window
from .master_integrand import Integrand

Centre: TypeAlias = tuple[str, int]
"""("u", j) for root j or ("xi", i) for site i, both counted from 1."""


def same_pole(model: Model, site: int, window: Window) -> list[int]:
    """The sites of the window whose ξ is exactly that of `site`, modulo the periods."""
    xi = model.xi[site - 1]
    return [other for other in window if other == site or model.periods.vanishes(xi - model.xi[other - 1])]


@dataclass(frozen=True)
class PoleTorus:
    """The product of small circles around `centres`, each a quarter as wide as the one before."""

    integrand: Integrand
    centres: Sequence[Centre]

    def _point(self, centre: Centre) -> acb:
        kind, index = centre
        state = self.integrand.state
        return state.balls()[index - 1] if kind == "u" else state.model.xi[index - 1].ball()

    def _own_poles(self, centre: Centre) -> list[Centre]:
        if centre[0] == "u":
            return [centre]
        return [
            ("xi", site) for site in same_pole(self.integrand.state.model, centre[1], self.integrand.window)
        ]

    def rule(self, spare_nodes: int = 1) -> Rule:
        """Raises Indeterminate if a zero of some Y, or another pole, cannot be kept out of the polydisc."""
        state, n = self.integrand.state, len(self.centres)
        poles = [*(("u", j) for j in range(1, n + 1)), *(("xi", site) for site in self.integrand.window)]
        own = [self._own_poles(centre) for centre in self.centres]
        integrand = replace(self.integrand, by_frobenius=False)
        steepness = state.model.periods.steepness(state.model.height(0))
        for depth in (steepness + (12 << k) for k in range(16) if 12 << k <= max(96, precision() // 2)):
            radii = [power_of_two(-depth - 2 * j) for j in range(n)]
            with working_precision(precision() + 2 * depth):
                bracket = TorusBracket(state.model.periods, radii)
                z = [
                    Moving(self._point(c), tuple(int(j == k) for k in range(n)))
                    for j, c in enumerate(self.centres)
                ]
                try:
                    for x, allowed in zip(z, own):
                        bracket.require_nonzero(
                            x - self._point(pole) for pole in poles if pole not in allowed
                        )
                    value = integrand(bracket, z)
                except Indeterminate:
                    continue
            if value.is_finite():
                return Rule.around_poles(
                    value.abs_upper(), radii, list(map(len, own)), -precision(), spare_nodes
                )
        raise Indeterminate

    def integral(self, rule: Rule) -> acb:
        def in_w(w: list[acb]) -> acb:
            z = [self._point(centre) + offset for centre, offset in zip(self.centres, w)]
            return self.integrand(bracket_for(self.integrand.state.model.periods), z)

        return rule.integrate(in_w)


def contributing_tori(model: Model, n: int, window: Window) -> Iterator[tuple[list[Centre], int]]:
    """One ordering of each choice of centres that can contribute, and the order of its symmetry group."""
    orders: dict[int, int] = {}
    for site in window:
        group = same_pole(model, site, window)
        orders[group[0]] = len(group)
    for counts in product(*(range(order + 1) for order in orders.values())):
        if sum(counts) <= n:
            at_xi = [("xi", site) for site, count in zip(orders, counts) for _ in range(count)]
            for roots in combinations(range(1, n + 1), n - sum(counts)):
                yield [*at_xi, *(("u", j) for j in roots)], prod(map(factorial, counts))


def generating_function(state: Eigenstate, window: Window, kappa: Number) -> acb:
    model, n = state.model, state.n
    plans = []
    for label in range(model.cycle()):
        integrand = Integrand(state, window, Equations(Omega.labelled(model, n, label), state.kappa * kappa))
        for centres, symmetry in contributing_tori(model, n, window):
            torus = PoleTorus(integrand, centres)
            plans.append((torus, torus.rule(), symmetry))
    integrals = (
        torus.integral(rule) / symmetry for torus, rule, symmetry in progress(plans, len(plans), "tori")
    )
    return total(integrals) * acb(-1) ** n
