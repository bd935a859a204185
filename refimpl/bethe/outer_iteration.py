"""Finding the roots of an open chain whose outermost one may be bound. Every constant here is tuning.

It proposes points, and outer_root.py proves what is said about them.
"""

from math import inf

from flint import acb, arb

from ..balls.magnitude import Indeterminate, largest, log2_above, power_of_two
from ..elliptic.line import line_of
from ..elliptic.mirror import MIRROR
from ..elliptic.regimes import Hyperbolic
from ..errors import NotCertified
from ..runtime.precision import AMPLE_BITS, precision, working_precision
from .eigenstate import ROOT_GUARD_BITS
from .float_counting import FloatCounting, Proposal
from .open_chain import NOT_PROVED, OpenRoots, energies_of, waves_of
from .outer_root import OuterEquations, Point, enclose
from .real_iteration import Iteration, guard_bits

_NEXT_TO_THE_MIDDLE = 1e-9  # a share of the range of c, at which G is surely positive
_TIGHTLY_BOUND = 1e-11
_BITS_OF_A_DIFFERENCE = 60
_MOST_GAIN = 50  # bits in a step
_SURE_GAIN = 24
_MOST_STALLS = 4
_BITS_INSIDE_THE_INTERVAL = 24


class RootsWithAnOuterOne(OpenRoots):
    def __init__(self, regime: Hyperbolic, sites: int) -> None:
        self._regime = regime
        self._equations = OuterEquations(regime, sites)
        with working_precision(AMPLE_BITS):
            counting = self._equations.counting(arb(1))
            # G cancels to 1/Δ, and so does the argument of its arctangent.
            self._guard = guard_bits(counting, line_of(regime)) + 2 * int(log2_above(arb(regime.anisotropy)))
        with working_precision(AMPLE_BITS + self._guard):
            c = self._in_doubles()
            self._linear = Iteration(counting, self._proposal(c), self._guard)
            self._point = Point(c, self._linear.point)
            self._differentiate()
        self._good_bits = 30.0
        self._enclosures: dict[int, Point] = {}

    def _proposal(self, c: arb) -> Proposal:
        proposal = FloatCounting(self._equations.counting(c)).solve()
        if proposal is None:
            raise NotCertified(NOT_PROVED)
        return proposal

    def _in_doubles(self) -> arb:
        """c, which lies between −1 and Δ."""
        from scipy.optimize import brentq

        width = arb(self._regime.anisotropy + 1)

        def at_share(share: float) -> arb:
            return (share * width - 1).mid()

        def outer(share: float) -> float:
            c = at_share(share)
            y = list(map(arb, self._proposal(c).y.tolist()))
            return float(width * self._equations.outer(Point(c, y)))

        if outer(1.0) > -_TIGHTLY_BOUND:
            return at_share(1.0)
        return at_share(brentq(outer, _NEXT_TO_THE_MIDDLE, 1.0, xtol=1e-15))

    def _differentiate(self) -> None:
        """The tangent dy/dc of the curve y(c), and the slope of G along it."""
        here = self._point
        step = ((here.c + 1) * power_of_two(-_BITS_OF_A_DIFFERENCE)).mid()
        before, after = (self._equations.residual(Point(c, here.y)) for c in (here.c, (here.c + step).mid()))
        self._tangent = self._linear.solve_in_doubles([(a - b) / step for a, b in zip(before, after)])
        change = self._equations.outer(self._along_the_curve(here, step)) - self._equations.outer(here)
        self._slope = (change / step).mid()

    def _along_the_curve(self, point: Point, step: arb) -> Point:
        y = [(entry + step * slope).mid() for entry, slope in zip(point.y, self._tangent)]
        return Point((point.c + step).mid(), MIRROR.imposed(y))

    def _improve_to(self, bits: int) -> None:
        """Newton's method with the derivatives of the first point."""
        best_seen = -inf
        stalls = 0
        while self._good_bits < bits:
            hoped = self._good_bits + _MOST_GAIN
            with working_precision(int(hoped) + self._guard):
                corrections = self._linear.solve_in_doubles(self._equations.residual(self._point))
                y = [(entry - correction).mid() for entry, correction in zip(self._point.y, corrections)]
                on_the_curve = Point(self._point.c, y)
                step = (-self._equations.outer(on_the_curve) / self._slope).mid()
                size = largest(
                    [step / (on_the_curve.c + 1), *(correction.mid() for correction in corrections)]
                )
                seen = min(hoped, -log2_above(size))
                stalls = stalls + 1 if seen <= best_seen else 0
                if stalls > _MOST_STALLS or not size.is_finite():
                    raise NotCertified(NOT_PROVED)
                self._point = self._along_the_curve(on_the_curve, step)
            best_seen = max(best_seen, seen)
            self._good_bits = min(hoped, seen + _SURE_GAIN)

    def _enclosure(self) -> Point:
        bits = precision() - ROOT_GUARD_BITS
        if bits not in self._enclosures:
            self._improve_to(bits + _BITS_INSIDE_THE_INTERVAL)
            with working_precision(bits + _MOST_GAIN + self._guard):
                half_width = (self._point.c + 1) * power_of_two(-bits)
                lower, upper = (
                    self._along_the_curve(self._point, step) for step in (-half_width, half_width)
                )
                self._enclosures[bits] = enclose(self._equations, lower, self._point, upper)
        return self._enclosures[bits]

    def magnon_energies(self) -> list[arb]:
        solution = self._enclosure()
        anisotropy = self._regime.anisotropy
        # Δ + cos k = sinh²g/(Δ − cos 2gy), for every root
        of_the_outer = (anisotropy**2 - 1) / (anisotropy + solution.c)
        return [*energies_of(self._regime, solution.positive_half), of_the_outer]

    def waves(self) -> list[acb]:
        solution = self._enclosure()
        anisotropy = self._regime.anisotropy
        cosine = -(1 + anisotropy * solution.c) / (anisotropy + solution.c)
        if cosine < -1:
            outer = acb(1 / (cosine - (cosine * cosine - 1).sqrt()))
        elif cosine > -1:
            outer = acb(cosine, (1 - cosine * cosine).sqrt())
        else:
            raise Indeterminate
        return [*waves_of(self._regime, solution.positive_half), outer]
