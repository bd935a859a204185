"""The second form of the master equation: quadratures around ξ_1 … ξ_m and the roots u.

docs/proofs/master_equation.md, part 4, proves the orders of the poles and that the tori left out give zero.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, product
from math import factorial, prod
from typing import Literal, NamedTuple

from flint import acb, arb

from ..balls.acceptance import acceptance_check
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

# Tuning, which cannot affect correctness: the radii that are tried. Each choice is checked in balls.
_FIRST_DEPTH = 12  # the first circle has the radius 2^-depth, and the depth doubles from here
_LEAST_LAST_DEPTH = 96  # up to this, or to half the precision if that is more
_MAX_DOUBLINGS = 16
_DEPTH_STEP = 2  # each circle is a quarter as wide as the one before, so that γ is not 0 on a torus around u


class Centre(NamedTuple):
    """A pole of the integrand in one variable: a root of the state, or the ξ of a site."""

    kind: Literal["u", "xi"]
    number: int
    """Of the root or the site, from 1."""

    @staticmethod
    def named(name: str) -> Centre:
        """From a name such as "u2" or "xi1"."""
        kind: Literal["u", "xi"] = "u" if name.startswith("u") else "xi"
        return Centre(kind, int(name.removeprefix(kind)))


def same_pole(model: Model, site: int, window: Window) -> list[int]:
    """The sites of the window whose ξ is exactly that of `site`, modulo the periods."""
    xi = model.xi[site - 1]
    return [other for other in window if other == site or model.periods.vanishes(xi - model.xi[other - 1])]


def _depths() -> list[int]:
    last = max(_LEAST_LAST_DEPTH, precision() // 2)
    doubled = (_FIRST_DEPTH * 2**k for k in range(_MAX_DOUBLINGS))
    return [depth for depth in doubled if depth <= last]


@dataclass(frozen=True)
class PoleTorus:
    """A product of small circles, one around each of the `centres`."""

    integrand: Integrand
    centres: Sequence[Centre]

    def _point(self, centre: Centre) -> acb:
        state = self.integrand.state
        if centre.kind == "u":
            return state.balls()[centre.number - 1]
        return state.model.xi[centre.number - 1].ball()

    def _own_poles(self, centre: Centre) -> list[Centre]:
        """The poles that lie exactly at this centre. There are μ of them, the order in step 2.4."""
        if centre.kind == "u":
            return [centre]
        sites = same_pole(self.integrand.state.model, centre.number, self.integrand.window)
        return [Centre("xi", site) for site in sites]

    def _on_torus(self, radii: Sequence[arb], own_poles: Sequence[list[Centre]]) -> acb:
        """Step 4.1: a ball that holds every value of F on the torus of these radii.

        Raises Indeterminate unless F·Π (z_j − p_j)^μ_j is proved holomorphic on the polydisc.
        """
        n = len(self.centres)
        poles = [Centre("u", j) for j in range(1, n + 1)]
        poles += [Centre("xi", site) for site in self.integrand.window]
        bracket = TorusBracket(self.integrand.state.model.periods, radii)
        z = []
        for j, (centre, own) in enumerate(zip(self.centres, own_poles)):
            slopes = tuple(1 if k == j else 0 for k in range(n))
            variable = Moving(self._point(centre), slopes)  # z_j = p_j + w_j
            to_other_poles = [variable - self._point(pole) for pole in poles if pole not in own]
            if not acceptance_check("pole-torus-holds-no-other-pole", bracket.are_nonzero(to_other_poles)):
                raise Indeterminate
            z.append(variable)
        # F divides by the Y_j and by the weights' denominators over the whole polydisc.
        value = replace(self.integrand, by_frobenius=False)(bracket, z)
        if not value.is_finite():
            raise Indeterminate
        return value

    def rule(self, spare_nodes: int = 1) -> Rule:
        """A rule for this torus, with its proved error.

        Raises Indeterminate if a zero of some Y, or another pole, cannot be kept out of the polydisc.
        """
        model = self.integrand.state.model
        own_poles = [self._own_poles(centre) for centre in self.centres]
        orders = [len(own) for own in own_poles]
        steepness = model.periods.steepness(model.height(0))
        for further in _depths():
            depth = steepness + further
            radii = [power_of_two(-depth - _DEPTH_STEP * j) for j in range(len(self.centres))]
            try:
                with working_precision(precision() + 2 * depth):
                    values = self._on_torus(radii, own_poles)
            except Indeterminate:
                continue
            return Rule.around_poles(values.abs_upper(), radii, orders, -precision(), spare_nodes)
        raise Indeterminate

    def integral(self, rule: Rule) -> acb:
        """(2πi)^-n ∮ F over this torus."""

        def in_w(w: list[acb]) -> acb:
            z = [self._point(centre) + offset for centre, offset in zip(self.centres, w)]
            return self.integrand(bracket_for(self.integrand.state.model.periods), z)

        return rule.integrate(in_w)


def contributing_tori(model: Model, n: int, window: Window) -> Iterator[tuple[list[Centre], int]]:
    """One ordering of each choice of centres that can contribute, and the order of its symmetry group."""
    orders: dict[int, int] = {}  # μ for each distinct ξ, by the first site that has it
    for site in window:
        first, *others = same_pole(model, site, window)
        orders[first] = 1 + len(others)
    # Step 4.3: at most μ variables go round a ξ, and at most one round a root.
    for counts in product(*(range(order + 1) for order in orders.values())):
        at_xi = [Centre("xi", site) for site, count in zip(orders, counts) for _ in range(count)]
        if len(at_xi) > n:
            continue
        # Step 4.5: this ordering stands for n!/Π count! of them.
        symmetry = prod(map(factorial, counts))
        for roots in combinations(range(1, n + 1), n - len(at_xi)):
            yield at_xi + [Centre("u", j) for j in roots], symmetry


def generating_function(state: Eigenstate, window: Window, kappa: Number) -> acb:
    """⟨Q^κ⟩. Raises Indeterminate at a κ that pinches a contour, before any quadrature is spent."""
    model = state.model
    n = state.n
    plans = []
    for label in range(model.cycle()):
        twisted = Equations(Omega.labelled(model, n, label), state.kappa * kappa)
        integrand = Integrand(state, window, twisted)
        for centres, symmetry in contributing_tori(model, n, window):
            torus = PoleTorus(integrand, centres)
            plans.append((torus, torus.rule(), symmetry))
    integrals = (
        torus.integral(rule) / symmetry for torus, rule, symmetry in progress(plans, len(plans), "tori")
    )
    return total(integrals) * acb(-1) ** n
