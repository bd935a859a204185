"""The master equation's integrand over a torus of the user's choice, whatever lies inside it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from itertools import product as tuples
from math import prod, sqrt

from flint import acb, arb, fmpq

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

_WIDTHS = (3, 2, 1.5, 1, 0.75, 0.5, 0.25, 0.125, 2**-4, 2**-6)
_MAX_BOXES = 40_000
_RING = [(x, y) for x in range(-4, 5, 2) for y in range(-4, 5, 2) if 4 in (abs(x), abs(y))]


class _Moduli(EllipticBracket):
    """For bounds: it inverts any ball that excludes zero, however wide."""

    def inverse(self, u: Argument) -> acb:
        if not is_nonzero(value := self(u)):
            raise Indeterminate
        return 1 / value if 4 * value.rad() < value.abs_lower() else square(1 / value.abs_lower())

    def inverse_table(self, x: Sequence[Argument], y: Sequence[Argument]) -> Matrix:
        return [[self.inverse(a - b) for b in y] for a in x]


@lru_cache(maxsize=4)
def _moduli(periods: Periods, _bits: int) -> _Moduli:
    return _Moduli(periods)


@dataclass(frozen=True)
class MasterTorus:
    integrand: Integrand
    centres: tuple[Number, ...]
    radii: tuple[fmpq, ...]

    def _points(self, offsets: Sequence[acb]) -> list[acb]:
        return [centre.ball() + w for centre, w in zip(self.centres, offsets)]

    def _value(self, z: Sequence[acb]) -> acb:
        return self.integrand(bracket_for(self.integrand.state.model.periods), z)

    def _least_y(self, z: Sequence[acb]) -> arb:
        """A positive lower bound for |Π Y|. Y has the weights' poles, so it excludes those too."""
        values = self.integrand.twisted.y(bracket_for(self.integrand.state.model.periods), z)
        if not all(map(is_nonzero, values)):
            return self._least_y_by_slopes(z)
        return prod((value.abs_lower() for value in values), start=arb(1))

    def _least_y_by_slopes(self, z: Sequence[acb]) -> arb:
        """Where Y's two terms are alike: |Y_j| = Π_l |[z_l − z_j + 1]|·|ρ_j − 1|, and d log ρ = −Φ·dz."""
        equations, centre, least = self.integrand.twisted, [x.mid() for x in z], arb(1)
        shifted = bracket_for(self.integrand.state.model.periods).table(z, z, 1)
        slopes = gaudin_matrix(equations.omega, z, shifted)
        for gap, row, column in zip(equations.residual(centre), slopes, zip(*shifted)):
            change = sum(
                (slope.abs_upper() * (x - c).abs_upper() for slope, x, c in zip(row, z, centre)), arb(0)
            )
            # |ρ − ρ(centre)| ≤ |ρ(centre)|·(exp(change) − 1)
            drift = error_term("drift-of-y-over-a-box", abs(gap + 1) * change.expm1())
            if not (distance := abs(gap) - drift) > 0:
                raise Indeterminate
            least *= prod((entry.abs_lower() for entry in column), start=distance.lower())
        return least

    def _size(self, z: Sequence[acb]) -> arb:
        numerator = self.integrand.numerator(_moduli(self.integrand.state.model.periods, precision()), z)
        return (numerator.abs_upper() / self._least_y(z)).abs_upper()

    def _require_no_true_pole(self, z: Sequence[acb]) -> None:
        state = self.integrand.state
        poles = [*state.balls(), *(xi.ball() for xi in set(self.integrand.inhomogeneities))]
        _moduli(state.model.periods, precision()).inverse_table(z, poles)
        self._least_y(z)

    def _check(self, sectors: list[Sector]) -> None:
        self._require_no_true_pole(self._points([ball for ball, _, _ in sectors]))

    def _bound(self, sectors: list[Sector]) -> arb:
        """The pole at γ = 0 is apparent. Where it is near, the maximum principle in z_1 moves the bound to a
        ring of squares around it."""
        z = self._points([ball for ball, _, _ in sectors])
        gamma = total(z) - total(self.integrand.state.balls())
        if is_nonzero(bracket_for(self.integrand.state.model.periods)(gamma)):
            return self._size(z)
        side = gamma.real.rad().max(gamma.imag.rad())
        self._require_no_true_pole([z[0].mid() + square(5 * side), *z[1:]])
        return largest(self._size([z[0].mid() + acb(x, y) * side + square(side), *z[1:]]) for x, y in _RING)

    @cached_property
    def _top(self) -> int:
        """About log2 of the largest |F·Π w|."""
        with working_precision(192):
            turns = ([k * sqrt(j + 0.382) for j in range(len(self.radii))] for k in range(1, 13))
            points = ([acb(t).exp_pi_i() * r for t, r in zip(row, self.radii)] for row in turns)
            size = largest(self._value(self._points(w)) * product(w) for w in points)
        if not is_nonzero(size):
            raise Indeterminate
        return int(log2_above(size))

    def rule(self, bits: int) -> Rule:
        """With an error of about 2^-bits of the integrand's size."""
        if (rule := _annuli(self).rule(self._top, self._top - bits, staggered=True)) is None:
            raise NotCertified(
                "the integrand could not be proved holomorphic near this torus: a pole or a zero of some Y "
                "is on it or close to it. Move the circles."
            )
        return rule

    def _row(self, nodes: Sequence[int], index: int) -> acb:
        """The mean with the first variable at one node."""
        radii = [arb(radius) for radius in self.radii]
        first = circle(radii[0], nodes[0], index)

        def weighted(rest: list[acb]) -> list[acb]:
            return [self._value(self._points([first, *rest])) * first * product(rest)]

        return (grid_mean(weighted, radii[1:], nodes[1:]) if nodes[1:] else weighted([]))[0]

    def integral(self, bits: int, seconds_per_node: float, max_seconds: float) -> acb:
        rule = self.rule(bits)
        if (seconds := prod(rule.nodes) * seconds_per_node) > max_seconds:
            raise LimitExceeded(
                f"this torus needs {' × '.join(map(str, rule.nodes))} nodes; move the circles away from the "
                "poles, or ask for fewer digits"
            )
        rows = parallel_sum(partial(self._row, rule.nodes), range(rule.nodes[0]), seconds, "rows of nodes")
        return rule.enclosure(rows / rule.nodes[0])

    def _poles_inside(self, variable: int) -> Iterator[Centre]:
        """Raises unless every other pole of that kind, and every image by a period, is outside the disc."""
        state, window = self.integrand.state, self.integrand.window
        centre, radius = self.centres[variable].ball(), self.radii[variable]
        (eta, tau), bracket = state.model.periods.balls(), bracket_for(state.model.periods)

        def require_away_from(pole: acb, z: list[acb]) -> None:
            bracket.require_nonzero([z[0] - pole])

        sites = sorted({same_pole(state.model, site, window)[0] for site in window})
        poles = {("u", j): root for j, root in enumerate(state.balls(), 1)}
        poles |= {("xi", site): state.model.xi[site - 1].ball() for site in sites}
        for name, pole in poles.items():
            # Two images differ by at least min(1, Im τ)/|η|.
            if abs(pole - centre) < radius and tau and eta and 2 * radius * abs(eta) < tau.imag.min(arb(1)):
                yield name
            else:
                _on_polydisc(partial(require_away_from, pole), [centre], [radius])

    def by_small_tori(self) -> acb:
        """The sum over the poles inside, if those are only roots u and ξ of the window."""
        with working_precision(128):
            inside = [list(self._poles_inside(j)) for j in range(len(self.radii))]
            _on_polydisc(self._least_y, [centre.ball() for centre in self.centres], self.radii)
        tori = (PoleTorus(self.integrand, centres) for centres in tuples(*inside))
        return total(torus.integral(torus.rule()) for torus in tori)


@lru_cache(maxsize=4)
def _annuli(torus: MasterTorus) -> Annuli:
    return Annuli(torus._bound, torus.radii, 96, _WIDTHS, torus._check)


def _on_polydisc(check: Callable[[list[acb]], object], centres: Sequence[acb], radii: Sequence[fmpq]) -> None:
    """Cover it with boxes on which `check` does not raise Indeterminate."""
    pending = [[(acb(0), arb(radius).upper()) for radius in radii]]
    for _ in range(_MAX_BOXES):
        if not pending:
            return
        box = pending.pop()
        try:
            check([centre + middle + square(half) for centre, (middle, half) in zip(centres, box)])
        except Indeterminate:
            j = max(range(len(box)), key=lambda k: box[k][1])
            middle, half = box[j][0], box[j][1] / 2
            if 512 * half < radii[j]:
                break
            quarters = (middle + acb(x, y) * half for x in (-1, 1) for y in (-1, 1))
            pending += [
                [*box[:j], (c, half), *box[j + 1 :]] for c in quarters if not abs(c + square(half)) > radii[j]
            ]
    raise NotCertified(
        "this method needs circles whose only poles inside are roots and ξ of the window; use `trapezoid`"
    )
