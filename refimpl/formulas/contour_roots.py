"""(6.12): a quadrature around each solution of the twisted Bethe equations.

docs/proofs/master_equation.md, part 3, proves that each torus gives that solution's term of (6.11).
"""

from dataclasses import dataclass
from functools import partial
from math import ceil
from typing import NamedTuple

from flint import acb, acb_mat, arb

from ..balls.acceptance import acceptance_check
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
from .form_factor_sum import SECONDS_PER_ENTRY, twisted_states
from .generating import Window
from .master_integrand import Integrand

# Tuning, which cannot affect correctness: the error is bounded for any nodes, and radii are checked in balls.
NODES = 3  # on each circle
_DEPTHS = (24, 48, 96)  # the numerator is bounded on a polydisc of radius 2^-depth
_MARGINS = (16, 48, 144)  # by how many bits the polydisc is smaller than a well-scaled Y would need
_LEAST_LOG2_DET = -(2**20)  # keeps the goal finite if det B rounds to zero


@dataclass(frozen=True)
class RootTorus:
    """The torus z = v + B·w, |w_j| = ϱ, on which Y_j is close to a multiple of w_j."""

    integrand: Integrand
    twisted: Eigenstate
    basis: acb_mat
    rule: Rule

    def integral(self) -> acb:
        """(2πi)^-n ∮ F dz, which is det B times the integral in w."""
        periods = self.twisted.model.periods

        def in_w(w: list[acb]) -> acb:
            z = (column(self.twisted.balls()) + self.basis * column(w)).entries()
            return self.integrand(bracket_for(periods), z)

        return self.rule.integrate(in_w) * det(self.basis.tolist())


class _Coordinates(NamedTuple):
    """Exact B and σ_j, proposed so that no entry of B is larger than 1 and ∂Y·B ≈ diag(σ)."""

    basis: acb_mat
    scales: list[arb]


def _propose_coordinates(twisted: Eigenstate) -> _Coordinates:
    """An approximate inverse of ∂Y, with each column scaled to below 1 by a power of two."""
    jacobian = acb_mat(twisted.equations.y_jacobian(twisted.balls()))
    identity = acb_mat(twisted.n, twisted.n, 1)
    inverse: Matrix = approximate_solve(jacobian, identity).tolist()
    sizes = [largest(entries) for entries in zip(*inverse)]
    if not all(size > 0 for size in sizes):
        raise Indeterminate
    scales = [power_of_two(-int(log2_above(size))) for size in sizes]
    basis = acb_mat([[(entry * scale).mid() for entry, scale in zip(row, scales)] for row in inverse])
    return _Coordinates(basis, scales)


def _box(twisted: Eigenstate, depth: int) -> list[acb]:
    """Balls that hold v + B·w whenever all |w_k| ≤ 2^-depth, if no entry of B is larger than 1."""
    # |(B·w)_j| ≤ n·2^-depth
    reach = square(error_term("reach-of-a-root-torus", twisted.n * power_of_two(-depth)))
    return [root + reach for root in twisted.balls()]


def _numerator_bound(integrand: Integrand, twisted: Eigenstate) -> tuple[int, arb]:
    """Hypothesis (a): a depth, and a bound for |F·Π Y_j| on its `_box`, where that is holomorphic."""
    steepness = twisted.model.periods.steepness(twisted.model.height(0))
    for further in _DEPTHS:
        depth = steepness + further
        try:
            value = integrand.numerator(bracket_for(twisted.model.periods), _box(twisted, depth))
        except Indeterminate:
            continue
        if value.is_finite():
            return depth, value.abs_upper()
    raise Indeterminate


def _defect(twisted: Eigenstate, coordinates: _Coordinates, depth: int) -> arb:
    """A bound for ‖σ^-1·∂Y·B − 1‖ on the `_box`: the largest sum of the moduli in a row."""
    jacobian = acb_mat(twisted.equations.y_jacobian(_box(twisted, depth)))
    rows: Matrix = (jacobian * coordinates.basis).tolist()
    row_sums = []
    for j, (row, scale) in enumerate(zip(rows, coordinates.scales)):
        differences = [entry / scale for entry in row]
        differences[j] -= 1
        row_sums.append(sum(map(abs, differences), arb(0)))
    return largest(row_sums)


def _bound_on_annuli(numerator_bound: arb, scales: list[arb]) -> arb:
    """Step 3.2: |F·Π w_j| ≤ numerator_bound·Π 2/|σ_j|, as |Y_j| ≥ |σ_j·w_j|/2 on the annuli."""
    bound = numerator_bound
    for scale in scales:
        bound = 2 * bound / abs(scale)
    return bound


def plan(state: Eigenstate, window: Window, twisted: Eigenstate) -> RootTorus:
    """A torus around this solution, and a rule for it with its proved error."""
    integrand = Integrand(state, window, twisted.equations)
    depth, numerator_bound = _numerator_bound(integrand, twisted)

    # Propose the ratio A = 2^width of the annuli, so that NODES nodes bring the error to about 2^goal.
    rough = _propose_coordinates(twisted)
    goal = -precision() - int(max(_LEAST_LOG2_DET, log2_above(det(rough.basis.tolist()))))
    width = ceil(excess_bits(_bound_on_annuli(numerator_bound, rough.scales), goal) / NODES)

    for margin in _MARGINS:
        # The polydisc has the radius ϱA = 2^-outer. It lies within that of hypothesis (a), as outer ≥ depth.
        outer = max(depth, 2 * width + margin)
        with working_precision(precision() + outer + margin):
            coordinates = _propose_coordinates(twisted)
            defect = _defect(twisted, coordinates, outer)
        # Both hypotheses are checked on a `_box`, which must hold the polydisc.
        if not acceptance_check("root-torus-is-in-its-box", largest(coordinates.basis.entries()) <= 1):
            continue
        # Hypothesis (b): defect < 1/(2A²).
        if acceptance_check("root-torus-is-nearly-linear", defect < power_of_two(-2 * width - 1)):
            radii = [power_of_two(-outer - width)] * state.n
            bound = _bound_on_annuli(numerator_bound, coordinates.scales)
            rule = Rule.on_annuli(bound, radii, power_of_two(width), NODES, goal)
            return RootTorus(integrand, twisted, coordinates.basis, rule)
    raise Indeterminate


def torus_integral(state: Eigenstate, window: Window, twisted: Eigenstate) -> acb:
    """(2πi)^-n ∮ F around this solution."""
    return plan(state, window, twisted).integral()


def generating_function(state: Eigenstate, window: Window, kappa: Number) -> acb:
    """⟨Q^κ⟩. Each solution stands for its n! orderings, which cancels the 1/n!."""
    states = twisted_states(state, kappa)
    for twisted in states:  # a pinched contour is found before any quadrature is spent
        _numerator_bound(Integrand(state, window, twisted.equations), twisted)
    seconds = SECONDS_PER_ENTRY * state.n**2 * NODES**state.n * len(states)
    return parallel_sum(partial(torus_integral, state, window), states, seconds, "tori")
