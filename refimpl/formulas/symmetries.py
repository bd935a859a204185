"""Proofs that one state is the image of another. Each test is true only when proved.

docs/zeros.md has the arguments and the names Q, P, R and δ. Balls show that two sets of roots nearly agree;
they agree exactly because a state's box holds only one solution.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache, partial
from typing import NamedTuple

from flint import acb

from ..balls.exact import ONE, ZERO, Number
from ..balls.linear import product, total
from ..balls.magnitude import is_nonzero, largest, power_of_two, square
from ..bethe.eigenstate import Eigenstate
from ..elliptic.bracket import Bracket, bracket_for
from ..elliptic.coincidences import coincidences
from ..model.chain import Chain
from ..model.model import Model
from ..runtime.precision import precision
from .on_a_period import Period, has_periodic_heights


class Symmetry(NamedTuple):
    """The map ξ → sign·ξ + shift. With `dual` it also exchanges Q and P."""

    sign: int = 1
    shift: Number = ZERO
    dual: bool = False

    @property
    def inverts_twist(self) -> bool:
        """Then it also changes the sign of δ."""
        return (self.sign < 0) != self.dual

    def of_xi(self, xi: Number) -> Number:
        return (xi if self.sign > 0 else -xi) + self.shift

    def of_roots(self, state: Eigenstate) -> list[acb]:
        shift = self.shift.ball()
        return [root + shift if self.sign > 0 else shift - 1 - root for root in state.balls()]


@lru_cache(maxsize=16)
def symmetries_of(model: Model) -> tuple[Symmetry, ...]:
    """The maps that permute the ξ, up to periods."""
    in_cell, counts = model.periods.in_cell, Counter[Number]()
    for xi, count in model.multiplicities.items():
        counts[in_cell(xi)] += count
    first = in_cell(model.xi[0])
    maps = [Symmetry()]
    if all(xi.is_exact for xi in counts):
        candidates = (Symmetry(sign, xi - first * sign) for sign in (1, -1) for xi in counts)
        maps = [g for g in candidates if all(counts[in_cell(g.of_xi(xi))] == k for xi, k in counts.items())]
    return tuple(g._replace(dual=dual) for g in maps for dual in (False, True))


def relating(
    bra: Eigenstate, ket: Eigenstate, inverting: Iterable[bool] = (False, True)
) -> Iterator[Symmetry]:
    """The symmetries that take the ket to the bra, which share κ. `inverting` selects by `inverts_twist`."""
    kinds = {inverts for inverts in inverting if not inverts or is_root_of_unity(bra.kappa)}
    for g in symmetries_of(bra.model) if has_periodic_heights(bra, ket) else ():
        if g.inverts_twist not in kinds:
            continue
        if not g.dual:
            if is_image(bra, ket, g):
                yield g
        elif bra.model.sites == 2 * bra.n and (
            (_is_self_dual(bra) and is_image(bra, ket, g)) or _is_second_solution(bra, ket, g)
        ):
            yield g


def is_root_of_unity(x: Number) -> bool:
    return x * x * x * x == ONE


def is_one(chain: Chain, root_of_unity: acb) -> bool:
    """Its order divides 4L."""
    return bool(chain.cycle() * abs(root_of_unity - 1) < 1)


def period_with(chain: Chain, gap: acb, phase: acb, power: int) -> Period | None:
    """The period in `gap`, if it makes up for the phase, a 4L-th root of unity: phase·e(power) = 1."""
    period = Period.at(bracket_for(chain.regime), gap)
    return period if period and is_one(chain, phase * period.e(power)) else None


def delta(model: Model, roots: list[acb]) -> acb:
    return 2 * total(roots) + len(roots) - total(xi.ball() * k for xi, k in model.multiplicities.items())


def _image(state: Eigenstate, g: Symmetry) -> tuple[list[acb], acb]:
    """The mapped roots, and the twist for which they solve the Bethe equations."""
    roots, d = g.of_roots(state), partial(state.chain.d, bracket_for(state.chain.regime))
    return roots, (state.equations.twist() * d(state.balls()[0])) ** g.sign / d(roots[0])


def is_image(bra: Eigenstate, ket: Eigenstate, g: Symmetry) -> bool:
    """Whether the map takes the ket's roots to the bra's, up to order and periods.

    The two twists must be known to differ by a root of unity.
    """
    if not bra.is_alone_in_its_box:
        return False
    chain, bracket = bra.chain, bracket_for(bra.chain.regime)
    u, (w, twist) = bra.balls(), _image(ket, g)
    phase = twist / bra.equations.twist()
    if not period_with(chain, total(u) - total(w), phase, 2):
        return False
    partners = dict(coincidences(chain.regime, u, w))
    shifts = [shift for j, k in partners.items() if (shift := Period.at(bracket, u[j] - w[k]))]
    if len(shifts) < len(u) or sorted(partners.values()) != list(range(len(u))):
        return False
    offset = largest(root - shift.offset - c.ball() for root, shift, c in zip(u, shifts, bra.centre))
    return is_one(chain, phase * product(s.e(2) for s in shifts)) and offset <= power_of_two(-bra.depth)


def _residues(state: Eigenstate) -> list[acb]:
    """Those of R at the roots, but for a common factor."""
    bracket, u, counts = bracket_for(state.model.periods), state.balls(), state.model.multiplicities
    tables = bracket.table(u, [xi.ball() for xi in counts]), bracket.table(u, u), bracket.table(u, u, -1)
    return [
        product(map(pow, above, counts.values())) / (product(own[:j] + own[j + 1 :]) * product(below))
        for j, (above, own, below) in enumerate(zip(*tables))
    ]


def _is_self_dual(state: Eigenstate) -> bool:
    """Whether δ is a period that makes up for the twist. Were it only near one, this sum would be zero."""
    model, bracket, u = state.model, bracket_for(state.model.periods), state.balls()
    period = period_with(model, delta(model, u), 1 / state.equations.twist(), 1)
    if not (period and is_root_of_unity(state.kappa)):
        return False

    def kernel(x: acb) -> acb:
        return bracket.with_derivative(x + period.offset)[1] / bracket(x)

    offsets = (model.xi[0].ball() - root for root in u)
    terms = (r * period.e(x) * (kernel(x) - kernel(x - 1)) for r, x in zip(_residues(state), offsets))
    return is_nonzero(total(terms))


def _is_second_solution(bra: Eigenstate, ket: Eigenstate, g: Symmetry) -> bool:
    """Whether the map takes the ket's roots to the zeros of the bra's P."""
    model, bracket = bra.model, bracket_for(bra.model.periods)
    u, (w, twist) = bra.balls(), _image(ket, g)
    radius, shift = power_of_two(-max(ket.depth + 4, precision() // 3)), delta(model, u)
    centres = [root.mid() for root in w]
    discs = [centre + square(radius) for centre in centres]
    offset = largest(root - c.ball() for root, c in zip(ket.balls(), ket.centre))
    if not (
        ket.is_alone_in_its_box
        and period_with(model, total(discs) - total(u) + shift, 1 / (bra.equations.twist() * twist), 2)
        and offset + largest(a - b for a, b in zip(discs, w)) <= power_of_two(-ket.depth)
    ):
        return False
    nearest = [min(((root - a).abs_upper(), k) for k, a in enumerate(u))[1] for root in w]
    second = partial(_second_solution, bracket, u, _residues(bra), shift, nearest)
    # Then z − P(z)/mid P' maps each disc into itself.
    return is_nonzero(bracket.vandermonde(discs)) and all(
        abs(value) + radius * abs(slope - slope.mid()) < radius * abs(slope.mid())
        for (value, _), (_, slope) in zip(second(centres), second(discs))
    )


def _second_solution(
    bracket: Bracket, u: list[acb], residues: list[acb], shift: acb, nearest: list[int], z: list[acb]
) -> Iterator[tuple[acb, acb]]:
    """P over the factors [z_j − u_l] of all roots but the nearest, and its derivative, at each z_j."""
    tables = (table(z, u, c) for c in (shift, 0) for table in (bracket.table, bracket.derivative_table))
    for j, tops, top_slopes, bottoms, bottom_slopes in zip(nearest, *tables):
        others, slope = acb(0), acb(0)
        for k in (k for k in range(len(u)) if k != j):
            others += (weight := residues[k] / bottoms[k]) * tops[k]
            slope += weight * (top_slopes[k] - tops[k] * bottom_slopes[k] / bottoms[k])
        value = residues[j] * tops[j] + bottoms[j] * others
        yield value, residues[j] * top_slopes[j] + bottom_slopes[j] * others + bottoms[j] * slope
