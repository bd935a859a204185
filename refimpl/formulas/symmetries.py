"""The symmetries of a chain, and proofs that one of them takes one eigenstate to another.

Each test is true only when proved. The symbols and the sections are those of docs/proofs/symmetries.md.
"""

from collections import Counter
from collections.abc import Collection, Iterator
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from flint import acb

from ..balls.acceptance import acceptance_check
from ..balls.exact import ZERO, Number
from ..balls.linear import product, total
from ..balls.magnitude import is_nonzero, largest, power_of_two, square
from ..bethe.eigenstate import Eigenstate
from ..elliptic.bracket import bracket_for
from ..elliptic.coincidences import coincidences
from ..model.model import Model
from ..runtime.precision import precision
from .dual_roots import delta, each_disc_holds_a_dual_root, is_self_dual
from .exact_phases import is_fourth_root_of_unity, is_one, near_period_cancelling
from .on_a_period import Period, has_periodic_heights

# Tuning, which cannot affect correctness: the radius of the discs in which dual roots are sought.
_DISC_BITS_BELOW_BOX = 4  # so that they fit into the ket's box
_PRECISION_PER_DISC_BIT = 3  # so that they are far wider than the balls of the roots, and still small


class Effect(Enum):
    """What a symmetry does to the twist, up to a root of unity. Inverting it also changes the sign of δ."""

    KEEPS_TWIST = auto()
    INVERTS_TWIST = auto()


class Symmetry(NamedTuple):
    """The map ξ → sign·ξ + shift. With `dual`, it is followed by passing to the dual roots."""

    sign: int
    shift: Number
    dual: bool = False

    @property
    def is_reflection(self) -> bool:
        return self.sign < 0

    @property
    def effect(self) -> Effect:
        """A reflection inverts the twist, and so does duality."""
        return Effect.KEEPS_TWIST if self.is_reflection == self.dual else Effect.INVERTS_TWIST

    def of_xi(self, xi: Number) -> Number:
        if self.is_reflection:
            return -xi + self.shift
        return xi + self.shift

    def of_roots(self, state: Eigenstate) -> list[acb]:
        """The image of the roots, before any duality (section 2)."""
        shift = self.shift.ball()
        if self.is_reflection:
            return [shift - 1 - root for root in state.balls()]
        return [root + shift for root in state.balls()]


IDENTITY = Symmetry(sign=1, shift=ZERO)


@lru_cache(maxsize=16)
def symmetries_of(model: Model) -> tuple[Symmetry, ...]:
    """The maps without duality that permute the ξ up to periods. Only the identity, if a ξ is a ball."""
    in_cell = model.periods.in_cell
    counts = Counter[Number]()
    for xi, count in model.multiplicities.items():
        counts[in_cell(xi)] += count
    if not all(xi.is_exact for xi in counts):
        return (IDENTITY,)

    def permutes(g: Symmetry) -> bool:
        return all(counts[in_cell(g.of_xi(xi))] == count for xi, count in counts.items())

    # A map is fixed by its sign and by the image of the first ξ.
    first = in_cell(model.xi[0])
    candidates = (Symmetry(sign, image - first * sign) for sign in (1, -1) for image in counts)
    return tuple(filter(permutes, candidates))


def reflections_of(model: Model) -> list[Symmetry]:
    return [g for g in symmetries_of(model) if g.is_reflection]


def relating(
    bra: Eigenstate, ket: Eigenstate, effects: Collection[Effect] = tuple(Effect)
) -> Iterator[Symmetry]:
    """The symmetries with one of these effects that are proved to take the ket to the bra (section 3).

    Premise: the states have the same κ.
    """
    if not has_periodic_heights(bra, ket):
        return
    usable = set(effects)
    if not is_fourth_root_of_unity(bra.kappa):
        # Then t and 1/t need not differ by a root of unity, so balls cannot prove two twists equal.
        usable.discard(Effect.INVERTS_TWIST)
    has_duality = bra.chain.sites == 2 * bra.n
    for g in symmetries_of(bra.model):
        if g.effect in usable and acceptance_check("symmetry-relates-the-states", is_image(bra, ket, g)):
            yield g
        with_duality = g._replace(dual=True)
        if has_duality and with_duality.effect in usable and _is_image_with_duality(bra, ket, g):
            yield with_duality


class _Solution(NamedTuple):
    roots: list[acb]
    twist: acb


def _image(state: Eigenstate, g: Symmetry) -> _Solution:
    """The mapped roots w, and the twist t_w for which they solve the Bethe equations."""
    chain = state.chain
    bracket = bracket_for(chain.regime)
    v = state.balls()
    w = g.of_roots(state)
    # t_w·d(w_j) = (t·d(v_j))^sign, for any j (section 2)
    twist = (state.equations.twist() * chain.d(bracket, v[0])) ** g.sign / chain.d(bracket, w[0])
    return _Solution(w, twist)


def is_image(bra: Eigenstate, ket: Eigenstate, g: Symmetry) -> bool:
    """Whether g takes the ket's roots to the bra's, up to order and periods (section 6).

    Premise: the image is a solution, and its twist over the bra's is a 4L-th root of unity.
    """
    if not acceptance_check("image-box-has-one-solution", bra.is_alone_in_its_box):
        return False
    chain = bra.chain
    u = bra.balls()
    image = _image(ket, g)
    twist_ratio = image.twist / bra.equations.twist()
    # No part of the proof: the sums alone turn most candidates away, at little cost.
    if near_period_cancelling(chain, total(u) - total(image.roots), twist_ratio, power=2) is None:
        return False
    periods = _periods_to_roots(bra, image.roots)
    if periods is None:
        return False
    # The points w_j + p_j have the bra's twist: (t_w/t_u)·Π e_(p_j)² = 1.
    moved_ratio = twist_ratio * product(period.e(2) for period in periods)
    if not acceptance_check("image-has-the-twist", is_one(chain, moved_ratio)):
        return False
    # They lie in its box: |w_j + p_j − centre_j| ≤ 2^-depth, where w_j + p_j is in u_j − E_j.
    moved = (root - period.offset for root, period in zip(u, periods))
    distance = largest(point - centre.ball() for point, centre in zip(moved, bra.centre))
    return acceptance_check("image-is-in-the-box", distance <= power_of_two(-bra.depth))


def _periods_to_roots(state: Eigenstate, w: list[acb]) -> list[Period] | None:
    """For some order of the w, the periods p_j that the u_j − w_j are near. None if no order is found."""
    regime = state.chain.regime
    u = state.balls()
    partner_of = dict(coincidences(regime, u, w))
    if not acceptance_check("image-pairs-off-the-roots", sorted(partner_of.values()) == list(range(state.n))):
        return None
    bracket = bracket_for(regime)
    periods = []
    for j, root in enumerate(u):
        period = Period.at(bracket, root - w[partner_of[j]])
        if period is None:
            return None
        periods.append(period)
    return periods


def _is_image_with_duality(bra: Eigenstate, ket: Eigenstate, g: Symmetry) -> bool:
    """Whether g takes the ket's roots to the bra's dual roots. Those of a self-dual bra are its own."""
    is_its_own_dual = acceptance_check("dual-image-bra-is-self-dual", is_self_dual(bra))
    if is_its_own_dual and acceptance_check("dual-image-is-the-self-dual-bra", is_image(bra, ket, g)):
        return True
    return _is_second_solution(bra, ket, g)


def _is_second_solution(bra: Eigenstate, ket: Eigenstate, g: Symmetry) -> bool:
    """Whether g takes the ket's roots to the zeros of the bra's T, by conditions (a) to (d) of section 8.

    Premises: N = 2n, and the image's twist times the bra's is a 4L-th root of unity.
    """
    if not acceptance_check("dual-image-box-has-one-solution", ket.is_alone_in_its_box):
        return False
    image = _image(ket, g)
    radius = power_of_two(-max(ket.depth + _DISC_BITS_BELOW_BOX, precision() // _PRECISION_PER_DISC_BIT))
    centres = [root.mid() for root in image.roots]
    discs = [centre + square(radius) for centre in centres]

    # (c) Σz − Σu + δ is near one period p for all z_j in the discs, and e_p²/(t_u·t_w) = 1.
    sum_of_periods = total(discs) - total(bra.balls()) + delta(bra)
    phase = 1 / (bra.equations.twist() * image.twist)
    period = near_period_cancelling(bra.chain, sum_of_periods, phase, power=2)
    if not acceptance_check("dual-image-has-the-twist", period is not None):
        return False

    # (d) g keeps distances, so |g^-1(z_j) − centre_j| ≤ |v_j − centre_j| + |z_j − w_j| ≤ 2^-depth.
    roots_from_centre = largest(root - centre.ball() for root, centre in zip(ket.balls(), ket.centre))
    discs_from_image = largest(disc - root for disc, root in zip(discs, image.roots))
    is_in_the_box = roots_from_centre + discs_from_image <= power_of_two(-ket.depth)
    if not acceptance_check("dual-image-is-in-the-box", is_in_the_box):
        return False

    # (b) Π_{j<k} [z_j − z_k] ≠ 0.
    between_discs = bracket_for(bra.chain.regime).vandermonde(discs)
    if not acceptance_check("dual-image-discs-are-apart", is_nonzero(between_discs)):
        return False

    return each_disc_holds_a_dual_root(bra, centres, discs, radius)
