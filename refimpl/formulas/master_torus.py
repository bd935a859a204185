"""The master equation's integrand over a torus of the user's choice, whatever lies inside it.

docs/proofs/master_equation.md, part 5, proves the bounds on boxes that contours/annuli.py asks for.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from itertools import product as tuples
from math import prod, sqrt
from typing import NamedTuple

from flint import acb, arb, fmpq

from ..balls.acceptance import acceptance_check
from ..balls.error_terms import error_term
from ..balls.exact import Number
from ..balls.linear import Matrix, product, total
from ..balls.magnitude import Indeterminate, is_nonzero, largest, log2_above, square
from ..balls.parallel_sum import parallel_sum
from ..bethe.equations import gaudin_matrix
from ..contours.annuli import Annuli
from ..contours.cover import Sector
from ..contours.torus import Rule
from ..contours.trapezoid import circle, grid_mean
from ..elliptic.bracket import Argument, EllipticBracket, bracket_for
from ..elliptic.periods import Periods
from ..errors import LimitExceeded, NotCertified
from ..runtime.precision import precision, working_precision
from .contour_poles import Centre, PoleTorus, same_pole
from .master_integrand import Integrand

# Part of the proof.
_RING_REACH = 5
_RING = [(x, y) for x in range(-4, 5, 2) for y in range(-4, 5, 2) if max(abs(x), abs(y)) == 4]
"""Step 5.3: the 16 squares of half-side 1 at these points cover the rim of the square of half-side 5."""

# Tuning, which cannot affect correctness.
_WIDTHS = (3, 2, 1.5, 1, 0.75, 0.5, 0.25, 0.125, 2**-4, 2**-6)  # log2 of the ratios of the annuli to try
_BOUND_BITS = 96  # the precision of the bounds on annuli
_POLYDISC_BITS = 128  # and of the search for the poles inside
_MAX_BOXES = 40_000  # a cover of the polydisc gives up after so many
_FINEST_CUT = 512  # or at a square that is smaller than its disc by this factor
_NARROW = 4  # a ball is inverted as it is, if it is this many radii away from zero
_SAMPLES = 12  # points of the torus from which the integrand's size is guessed
_SAMPLE_BITS = 192
_SAMPLE_SKEW = 0.382  # makes the variables turn at unrelated speeds


class _Moduli(EllipticBracket):
    """For bounds: it inverts any ball that excludes zero, however wide."""

    def inverse(self, u: Argument) -> acb:
        value = self(u)
        if not is_nonzero(value):
            raise Indeterminate
        if _NARROW * value.rad() < value.abs_lower():
            return 1 / value
        return square(1 / value.abs_lower())

    def inverse_table(self, x: Sequence[Argument], y: Sequence[Argument]) -> Matrix:
        return [[self.inverse(a - b) for b in y] for a in x]


@lru_cache(maxsize=4)
def _moduli(periods: Periods, _bits: int) -> _Moduli:
    return _Moduli(periods)


@dataclass(frozen=True)
class MasterTorus:
    """The circles |z_j − centres_j| = radii_j. Below, w is z less the centres."""

    integrand: Integrand
    centres: tuple[Number, ...]
    radii: tuple[fmpq, ...]

    @property
    def _periods(self) -> Periods:
        return self.integrand.state.model.periods

    def _points(self, offsets: Sequence[acb]) -> list[acb]:
        return [centre.ball() + w for centre, w in zip(self.centres, offsets)]

    def _value(self, z: Sequence[acb]) -> acb:
        return self.integrand(bracket_for(self._periods), z)

    def _least_y(self, z: Sequence[acb]) -> arb:
        """A positive lower bound for |Π Y| on the box z. It also proves that no weight has a pole there."""
        values = self.integrand.twisted.y(bracket_for(self._periods), z)
        if not acceptance_check("master-box-has-no-zero-of-y", all(map(is_nonzero, values))):
            return self._least_y_by_slopes(z)
        return prod((value.abs_lower() for value in values), start=arb(1))

    def _least_y_by_slopes(self, z: Sequence[acb]) -> arb:
        """The same bound by step 5.2, which is sharper where the two terms of a Y nearly cancel."""
        equations = self.integrand.twisted
        centre = [ball.mid() for ball in z]
        reaches = [(ball - middle).abs_upper() for ball, middle in zip(z, centre)]
        shifted = bracket_for(self._periods).table(z, z, 1)
        slopes = gaudin_matrix(equations.omega, z, shifted)
        gaps = equations.residual(centre)  # W_j − 1 at the centre
        least = arb(1)
        for gap, row, column in zip(gaps, slopes, zip(*shifted)):
            # |log W_j − log W_j(centre)| ≤ change = Σ_k |Φ_jk|·|z_k − centre_k|
            change = sum((slope.abs_upper() * reach for slope, reach in zip(row, reaches)), arb(0))
            # |W_j − W_j(centre)| ≤ |W_j(centre)|·(exp(change) − 1)
            drift = error_term("drift-of-y-over-a-box", abs(gap + 1) * change.expm1())
            distance = abs(gap) - drift
            if not acceptance_check("master-box-has-no-zero-by-slopes", distance > 0):
                raise Indeterminate
            # |Y_j| = |W_j − 1|·Π_l |[z_l − z_j + 1]|
            least *= prod((entry.abs_lower() for entry in column), start=distance.lower())
        return least

    def _size(self, z: Sequence[acb]) -> arb:
        """Step 5.1: a bound for |F| on a box that is clear of every pole, the apparent ones too."""
        numerator = self.integrand.numerator(_moduli(self._periods, precision()), z)
        return (numerator.abs_upper() / self._least_y(z)).abs_upper()

    def _require_no_true_pole(self, z: Sequence[acb]) -> None:
        """Raises Indeterminate unless F is proved holomorphic on the box (step 2.4)."""
        poles = [*self.integrand.state.balls(), *(xi.ball() for xi in set(self.integrand.inhomogeneities))]
        bracket = bracket_for(self._periods)
        are_apart = all(is_nonzero(bracket(variable - pole)) for variable in z for pole in poles)
        if not acceptance_check("master-box-has-no-root-or-xi", are_apart):
            raise Indeterminate
        self._least_y(z)

    def _check(self, sectors: list[Sector]) -> None:
        self._require_no_true_pole(self._points([sector.ball for sector in sectors]))

    def _bound(self, sectors: list[Sector]) -> arb:
        """A bound for |F| on the sectors. Raises Indeterminate unless F is proved holomorphic there."""
        z = self._points([sector.ball for sector in sectors])
        gamma = total(z) - total(self.integrand.state.balls())
        if is_nonzero(bracket_for(self._periods)(gamma)):
            return self._size(z)
        # Step 5.3: by the maximum principle in z_1, a bound on a ring of squares around it will do.
        # The ball of γ is at least as wide as that of z_1.
        half_side = gamma.real.rad().max(gamma.imag.rad())
        first, *others = z
        self._require_no_true_pole([first.mid() + square(_RING_REACH * half_side), *others])
        ring = (first.mid() + acb(x, y) * half_side + square(half_side) for x, y in _RING)
        return largest(self._size([piece, *others]) for piece in ring)

    @cached_property
    def _top(self) -> int:
        """About log2 of the largest |F·Π w|. It is a guess, which only sets the error to aim for."""
        with working_precision(_SAMPLE_BITS):
            samples = []
            for k in range(1, _SAMPLES + 1):
                w = [acb(k * sqrt(j + _SAMPLE_SKEW)).exp_pi_i() * r for j, r in enumerate(self.radii)]
                samples.append(self._value(self._points(w)) * product(w))
            size = largest(samples)
        if not is_nonzero(size):
            raise Indeterminate
        return int(log2_above(size))

    def rule(self, bits: int) -> Rule:
        """A rule whose proved error is about 2^-bits of the integrand's size."""
        rule = _annuli(self).rule(self._top, self._top - bits, staggered=True)
        if rule is None:
            raise NotCertified(
                "the integrand could not be proved holomorphic near this torus: a pole or a zero of some Y "
                "is on it or close to it. Move the circles."
            )
        return rule

    def _row(self, nodes: Sequence[int], index: int) -> acb:
        """The mean of F·Π w over the nodes of the other variables, with the first at its node `index`."""
        first_radius, *other_radii = (arb(radius) for radius in self.radii)
        first_count, *other_counts = nodes
        first = circle(first_radius, first_count, index)

        def weighted(others: list[acb]) -> list[acb]:
            return [self._value(self._points([first, *others])) * first * product(others)]

        (mean,) = grid_mean(weighted, other_radii, other_counts) if other_counts else weighted([])
        return mean

    def integral(self, bits: int, seconds_per_node: float, max_seconds: float) -> acb:
        """(2πi)^-n ∮ F by the trapezoid rule on this very torus."""
        rule = self.rule(bits)
        seconds = prod(rule.nodes) * seconds_per_node
        if seconds > max_seconds:
            raise LimitExceeded(
                f"this torus needs {' × '.join(map(str, rule.nodes))} nodes; move the circles away from the "
                "poles, or ask for fewer digits"
            )
        row_count = rule.nodes[0]
        rows = parallel_sum(partial(self._row, rule.nodes), range(row_count), seconds, "rows of nodes")
        return rule.enclosure(rows / row_count)

    def _holds_one_image_at_most(self, radius: fmpq) -> bool:
        """True if it is proved that no two points of a disc of this radius differ by a period."""
        eta, tau = self._periods.balls()
        # Step 5.4: a period other than 0 has a modulus of at least min(1, Im τ)/|η|.
        return acceptance_check("master-disc-holds-one-image", 2 * radius * abs(eta) < tau.imag.min(arb(1)))

    def _poles_inside(self, variable: int) -> Iterator[Centre]:
        """The roots and the ξ of the window that are inside this variable's circle.

        Raises NotCertified unless the others, and every image by a period, are proved to be outside.
        """
        state = self.integrand.state
        window = self.integrand.window
        centre = self.centres[variable].ball()
        radius = self.radii[variable]
        bracket = bracket_for(self._periods)

        def require_away_from(pole: acb, z: list[acb]) -> None:
            are_apart = bracket.are_nonzero(ball - pole for ball in z)
            if not acceptance_check("master-pole-is-outside-the-disc", are_apart):
                raise Indeterminate

        distinct_sites = sorted({same_pole(state.model, site, window)[0] for site in window})
        poles = {Centre("u", j): root for j, root in enumerate(state.balls(), 1)}
        poles |= {Centre("xi", site): state.model.xi[site - 1].ball() for site in distinct_sites}
        for name, pole in poles.items():
            is_inside = acceptance_check("master-pole-is-inside-the-disc", abs(pole - centre) < radius)
            if is_inside and self._holds_one_image_at_most(radius):
                yield name
            else:
                _on_polydisc(partial(require_away_from, pole), [centre], [radius])

    def by_small_tori(self) -> acb:
        """The same integral as a sum over the poles inside, which must be roots or ξ (step 5.4)."""
        with working_precision(_POLYDISC_BITS):
            inside = [list(self._poles_inside(j)) for j in range(len(self.radii))]
            _on_polydisc(self._least_y, [centre.ball() for centre in self.centres], self.radii)
        tori = (PoleTorus(self.integrand, centres) for centres in tuples(*inside))
        return total(torus.integral(torus.rule()) for torus in tori)


@lru_cache(maxsize=4)
def _annuli(torus: MasterTorus) -> Annuli:
    return Annuli(torus._bound, torus.radii, _BOUND_BITS, _WIDTHS, torus._check)


class _Square(NamedTuple):
    """Of offsets from the centre of a disc."""

    middle: acb
    half_side: arb


def _quarters(whole: _Square, radius: fmpq) -> Iterator[_Square]:
    """The four of them, but for those that are proved to miss the disc of this radius."""
    half_side = whole.half_side / 2
    for x, y in tuples((-1, 1), repeat=2):
        middle = whole.middle + acb(x, y) * half_side
        if not acceptance_check("master-square-misses-the-disc", abs(middle + square(half_side)) > radius):
            yield _Square(middle, half_side)


def _on_polydisc(check: Callable[[list[acb]], object], centres: Sequence[acb], radii: Sequence[fmpq]) -> None:
    """Cover the polydisc with boxes on which `check` does not raise Indeterminate, or raise NotCertified."""
    pending = [[_Square(acb(0), arb(radius).upper()) for radius in radii]]
    for _ in range(_MAX_BOXES):
        if acceptance_check("master-polydisc-is-covered", not pending):
            return
        box = pending.pop()
        try:
            check([centre + part.middle + square(part.half_side) for centre, part in zip(centres, box)])
        except Indeterminate:
            widest = max(range(len(box)), key=lambda j: box[j].half_side)
            if _FINEST_CUT * (box[widest].half_side / 2) < radii[widest]:
                break
            for quarter in _quarters(box[widest], radii[widest]):
                pending.append([*box[:widest], quarter, *box[widest + 1 :]])
    raise NotCertified(
        "this method needs circles whose only poles inside are roots and ξ of the window; use `trapezoid`"
    )
