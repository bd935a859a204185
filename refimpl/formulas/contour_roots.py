"""(master-eq): a quadrature around each solution of the twisted Bethe equations.

docs/correlations.md constructs the tori and proves what they enclose.
"""

from dataclasses import dataclass
from functools import partial
from math import ceil

from flint import acb, acb_mat, arb

from ..balls.error_terms import error_term
from ..balls.exact import Number
from ..balls.krawczyk import column
from ..balls.linear import Matrix, approximate_solve, det
from ..balls.magnitude import Indeterminate, largest, log2_above, power_of_two, square
from ..balls.parallel_sum import parallel_sum
from ..bethe.eigenstate import Eigenstate
from ..contours.torus import Rule, excess_bits
from ..elliptic.bracket import bracket_for
from ..runtime.precision import precision, working_precision
from .form_factor_sum import twisted_states
from .generating import Window
from .master_integrand import Integrand

NODES = 3
_DEPTHS = (24, 48, 96)


@dataclass(frozen=True)
class RootTorus:
    """The torus z = v + B·w, |w_j| = ρ, on which Y_j is close to a multiple of w_j."""

    integrand: Integrand
    twisted: Eigenstate
    basis: acb_mat
    rule: Rule

    def integral(self) -> acb:
        periods = self.twisted.model.periods

        def in_w(w: list[acb]) -> acb:
            z = (column(self.twisted.balls()) + self.basis * column(w)).entries()
            return self.integrand(bracket_for(periods), z)

        return self.rule.integrate(in_w) * det(self.basis.tolist())


def _box(twisted: Eigenstate, depth: int) -> list[acb]:
    """Holds v + B·w for |w_j| ≤ 2^-depth, as no entry of B is larger than 1."""
    reach = square(error_term("reach-of-a-root-torus", twisted.n * power_of_two(-depth)))
    return [root + reach for root in twisted.balls()]


def _basis(twisted: Eigenstate) -> tuple[acb_mat, list[arb]]:
    """B and the scales σ, with ∂Y·B ≈ diag(σ): the inverse Jacobian, its columns scaled to below 1."""
    n = twisted.n
    inverse: Matrix = approximate_solve(
        acb_mat(twisted.equations.y_jacobian(twisted.balls())), acb_mat(n, n, 1)
    ).tolist()
    sizes = [largest(entries) for entries in zip(*inverse)]
    if not all(size > 0 for size in sizes):
        raise Indeterminate
    scales = [power_of_two(-int(log2_above(size))) for size in sizes]
    return acb_mat([[(entry * scale).mid() for entry, scale in zip(row, scales)] for row in inverse]), scales


def _numerator_bound(integrand: Integrand, twisted: Eigenstate) -> tuple[int, arb]:
    """(depth, a bound over the polydisc), which being finite also shows that no other pole is inside."""
    steepness = twisted.model.periods.steepness(twisted.model.height(0))
    for depth in (steepness + depth for depth in _DEPTHS):
        try:
            value = integrand.numerator(bracket_for(twisted.model.periods), _box(twisted, depth))
        except Indeterminate:
            continue
        if value.is_finite():
            return depth, value.abs_upper()
    raise Indeterminate


def plan(state: Eigenstate, window: Window, twisted: Eigenstate) -> RootTorus:
    integrand, n = Integrand(state, window, twisted.equations), state.n
    depth, bound = _numerator_bound(integrand, twisted)
    basis, scales = _basis(twisted)
    goal = -precision() - int(max(-(2**20), log2_above(det(basis.tolist()))))
    width = ceil(excess_bits(_weighted(bound, scales), goal) / NODES)
    for margin in (16, 48, 144):
        outer = max(depth, 2 * width + margin)
        with working_precision(precision() + outer + margin):
            basis, scales = _basis(twisted)
            rows: Matrix = (acb_mat(twisted.equations.y_jacobian(_box(twisted, outer))) * basis).tolist()
            defect = largest(
                sum((abs(entry / scale - (j == k)) for k, entry in enumerate(row)), arb(0))
                for j, (row, scale) in enumerate(zip(rows, scales))
            )
        if defect < power_of_two(-2 * width - 1):
            radii = [power_of_two(-outer - width)] * n
            rule = Rule.on_annuli(_weighted(bound, scales), radii, power_of_two(width), NODES, goal)
            return RootTorus(integrand, twisted, basis, rule)
    raise Indeterminate


def _weighted(bound: arb, scales: list[arb]) -> arb:
    """The bound for |F·Π w_j|, as |Y_j| ≥ σ_j·|w_j|/2 on the annuli."""
    for scale in scales:
        bound = 2 * bound / scale
    return bound


def torus_integral(state: Eigenstate, window: Window, twisted: Eigenstate) -> acb:
    return plan(state, window, twisted).integral()


def generating_function(state: Eigenstate, window: Window, kappa: Number) -> acb:
    """Each solution stands for its n! orderings, which cancels the 1/n!."""
    states = twisted_states(state, kappa)
    for twisted in states:  # a pinched contour is found before any quadrature is spent
        _numerator_bound(Integrand(state, window, twisted.equations), twisted)
    seconds = 4e-4 * state.n**2 * NODES**state.n * len(states)
    return parallel_sum(partial(torus_integral, state, window), states, seconds, "tori")
