"""The proof that the counting equations have exactly one zero near a point, with no matrix.

docs/proofs/real_roots.md has the steps that the comments name, in part 2. Nothing here proposes or iterates.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from operator import sub

from flint import arb

from ..balls.acceptance import acceptance_check
from ..balls.error_terms import error_term
from ..balls.magnitude import Indeterminate, largest, log2_above, power_of_two
from ..elliptic.line import SLOPE, Line
from .counting import Counting, CountingOnBalls


def length(vector: Sequence[arb]) -> arb:
    """An upper bound for the Euclidean norm."""
    return (largest(vector) * arb(len(vector)).sqrt()).upper()


@dataclass(frozen=True)
class Smoothness:
    """How fast the Jacobian can change, anywhere."""

    strip: arb
    """σ = min(σ_1, 1/2)"""
    stiffness: arb
    """λ: within R ≤ σ/4 of a real point, F' changes by at most λR."""

    @staticmethod
    def of(counting: Counting, line: Line) -> "Smoothness":
        strip = line.strip(1).min(arb(0.5))
        # Step 2: λ = 16(w + 4n + 2)/σ², for own terms whose weights add up to w.
        weight = sum(term.weight for term in counting.own_terms)
        return Smoothness(strip, stiffness=16 * (weight + 4 * len(counting.numbers) + 2) / strip**2)


@dataclass(frozen=True)
class Neighbourhood:
    """Around a real point, where F' stays invertible. It may hold no zero."""

    centre: list[arb]
    least_slope: arb
    """μ: F' has no eigenvalue below it at the centre, and no singular value below μ/2 on the polydisc."""
    radius: arb
    """R, of the polydisc."""
    half_width: arb
    """h: in squares this small no F_j changes by π, so they hold no solution of another branch."""

    @staticmethod
    def around(centre: list[arb], equations: CountingOnBalls, smoothness: Smoothness) -> "Neighbourhood":
        """Raises Indeterminate if the Jacobian is not proved to be positive."""
        n = len(centre)
        # Step 1: μ = min_j min(a_j, b_j)
        own_slopes = equations.own_slopes(centre)
        diagonal = list(map(sub, own_slopes, equations.kernel_sums(centre)))
        slopes = own_slopes + diagonal
        least_slope = min(slope.lower() if slope.is_finite() else arb.neg_inf() for slope in slopes)
        if not acceptance_check("contraction-jacobian-is-positive", least_slope > 0):
            raise Indeterminate
        radius = _radius_of_contraction(smoothness, least_slope)
        # Step 6: ‖F'‖ ≤ M = 3·max(a_j, b_j) + n·|φ_1'(0)|, and h = min(R/2, 1/(M·√n))
        norm = 3 * largest(slopes) + n * abs(equations.line.value(SLOPE, arb(0)))
        half_width = (radius / 2).min(1 / (norm * arb(n).sqrt())).lower()
        return Neighbourhood(list(centre), least_slope, radius, half_width)

    def holds_a_zero(self, residual_at_centre: Sequence[arb]) -> bool:
        """If so, it is the only one in the polydisc, and is real and simple."""
        # Step 4: 2|F(centre)|/μ ≤ h/4
        return bool(self.distance_to_zero(self.centre, residual_at_centre) <= self.half_width / 4)

    def distance_to_zero(self, point: Sequence[arb], residual: Sequence[arb]) -> arb:
        """An upper bound, once `holds_a_zero`. It is infinite for a point outside the polydisc."""
        offset = largest(y - middle for y, middle in zip(point, self.centre, strict=True))
        if not acceptance_check("contraction-point-in-the-polydisc", offset <= self.radius):
            return arb.pos_inf()
        return self.inverse_bound(residual)

    def inverse_bound(self, vector: Sequence[arb]) -> arb:
        """Step 5: |F'^-1·vector| ≤ 2|vector|/μ, for F' or any mean of it on the polydisc."""
        return (2 * length(vector) / self.least_slope).upper()


def _radius_of_contraction(smoothness: Smoothness, least_slope: arb) -> arb:
    """Step 3: the largest power of two R with R ≤ σ/4 and λR/μ ≤ 1/2, for μ > 0."""
    if not (smoothness.strip > 0 and smoothness.stiffness.is_finite()):  # or the loop would not end
        raise Indeterminate
    radius = power_of_two(int(log2_above(smoothness.strip)))
    while True:
        drift = error_term("real-roots-drift-of-the-jacobian", smoothness.stiffness * radius)
        is_in_the_strip = acceptance_check("contraction-within-the-strip", radius <= smoothness.strip / 4)
        contracts = acceptance_check("contraction-halves-distances", drift / least_slope <= 0.5)
        if is_in_the_strip and contracts:
            return radius
        radius /= 2
