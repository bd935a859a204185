"""A trapezoid rule for a given torus: choosing an annulus, and a number of nodes, for each variable.

A wider annulus needs fewer nodes, unless it meets a singularity or the integrand is much larger on it. The
choice is a heuristic, and cannot affect correctness: cover.py proves the error of whatever is chosen.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from math import ceil

from flint import arb, fmpq

from ..balls.acceptance import acceptance_check
from ..runtime.precision import precision, working_precision
from .cover import Bound, Check, Cover
from .torus import Rule

# Tuning.
WIDTHS = (32, 8, 4, 2, 1, 0.75, 0.5, 0.25, 0.125, 2**-4, 2**-6, 2**-8)  # log2 of an annulus' ratio
_LEAST_NODES = 2
_WORTHWHILE_GAIN = 1.5  # a cover is refined only if that might divide the nodes by so much
_TOLERATED_LOOSENESS = 8  # and only until a loose bound costs one node in so many
_NODES_PER_REFINEMENT = 50  # of the whole grid
_MOST_REFINEMENTS = 400


class Annuli:
    """The annuli around the circles of one torus. Their covers are kept from one precision to the next.

    `widths` are those to try, widest first, and `bits` is the precision of the bounds.
    """

    def __init__(
        self,
        bound: Bound,
        radii: Sequence[fmpq],
        bits: int,
        widths: Sequence[float],
        check: Check | None = None,
    ) -> None:
        self._radii = radii
        self._widths = widths
        self._cover = cache(lambda variable, width: Cover(bound, check, radii, variable, width, bits))

    def rule(self, top: int, goal: int, *, staggered: bool = False) -> Rule | None:
        """A rule for |f·Π w| about 2^top and an error near 2^goal. None if no annulus is free of poles.

        With `staggered`, neighbouring counts differ by an odd number, so that their nodes are never opposite.
        """
        nodes: list[int] = []
        error = arb(0)
        for variable in range(len(self._radii)):
            cover = self._best_as_it_stands(variable, top, goal)
            if cover is None:
                return None
            cover = self._best_after_refining(cover, variable, top, goal)
            count = _nodes_needed(cover, goal)
            if staggered and count % 2 != variable % 2:
                count += 1
            nodes.append(count)
            # Step 3.1 of docs/proofs/quadrature.md: the errors of the variables add up.
            error += cover.error(count)
        with working_precision(2 * precision()):  # the rule raises the precision for its nodes
            return Rule([arb(radius) for radius in self._radii], nodes, error, goal)

    def _proved_cover(self, variable: int, width: float) -> Cover | None:
        """The cover of this annulus, or None unless it proves the integrand holomorphic there."""
        cover = self._cover(variable, width)
        return cover if acceptance_check("annulus-has-a-cover", cover.is_holomorphic) else None

    def _best_as_it_stands(self, variable: int, top: int, goal: int) -> Cover | None:
        """The cover that needs the fewest nodes, with no work on its bound. None if none is holomorphic."""
        best: Cover | None = None
        for width in self._widths:
            # Even with a perfect bound, this annulus and the thinner ones would need more nodes.
            if best is not None and (top - goal) / width >= _nodes_needed(best, goal):
                break
            cover = self._proved_cover(variable, width)
            if cover is None:
                continue
            if best is None or _nodes_needed(cover, goal) < _nodes_needed(best, goal):
                best = cover
        return best

    def _best_after_refining(self, best: Cover, variable: int, top: int, goal: int) -> Cover:
        """The cover that needs the fewest nodes, once those that might gain much have tighter bounds."""
        steps = self._affordable_refinements(_nodes_needed(best, goal))
        tight_enough = top + (top - goal) // _TOLERATED_LOOSENESS
        for width in self._widths:
            if _WORTHWHILE_GAIN * (top - goal) / width >= _nodes_needed(best, goal):
                break
            cover = self._proved_cover(variable, width)
            if cover is None:
                continue
            cover.refine(steps, enough=tight_enough)
            if _nodes_needed(cover, goal) < _nodes_needed(best, goal):
                best = cover
        return best

    def _affordable_refinements(self, nodes: int) -> int:
        """How often a cover may be refined, in proportion to a grid with so many nodes on every circle."""
        # The two caps only keep the power within the range of a double.
        grid: int = min(nodes, 10**6) ** min(len(self._radii), 4)
        return int(min(_MOST_REFINEMENTS, grid / _NODES_PER_REFINEMENT))


def _nodes_needed(cover: Cover, goal: int) -> int:
    """For an error near 2^goal: each node takes `width` bits off the cover's bound."""
    excess = int(max(cover.log2_bound, goal) - goal)  # it can be too large for a double
    return max(_LEAST_NODES, ceil(excess / Fraction(cover.width)))
