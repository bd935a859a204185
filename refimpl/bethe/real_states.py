"""Eigenstates whose roots are −1/2 + iy with real y, from their quantum numbers.

docs/proofs/real_roots.md has both proofs: by a contraction with no matrix, and by Krawczyk's test.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from operator import sub
from typing import Any

from flint import acb, arb, fmpq

from ..balls.acceptance import acceptance_check
from ..balls.exact import Number, to_number
from ..balls.magnitude import Indeterminate, largest, log2_above, power_of_two
from ..elliptic.line import line_of, periodic_line_of
from ..elliptic.mirror import NO_SYMMETRY
from ..elliptic.regimes import Elliptic
from ..errors import NotCertified
from ..runtime.precision import AMPLE_BITS, one_turn, precision, working_precision
from .certify import PRECISIONS, certify_candidate
from .counting import Counting, CountingOnBalls
from .eigenstate import ROOT_GUARD_BITS, Eigenstate, require_memory_for_proof, without_roots
from .equations import Equations
from .float_counting import FloatCounting, Proposal
from .real_roots import RealRoots

# Part of the proofs.
_ABOVE_ROOT_OF_TWO = 1.5  # from the centre of a square to its corner, in half-widths
_BELOW_PI = 3

# Tuning.
_DEPTH_FOR_KRAWCZYK = 44  # a certificate's box is made this small, so that either proof accepts it
_BITS_OF_DOUBLES_TO_SPARE = 32
_MOST_LOST_BITS = 2**16


def _as_roots(counting: Counting, y: Sequence[arb]) -> list[acb]:
    """The v of these rapidities, and last that of a pinned root."""
    roots = [acb(-0.5, rapidity) for rapidity in y]
    if counting.pinned:
        roots.append(acb(-0.5, periodic_line_of(counting.regime).period / 2))
    return roots


def _are_distinct(counting: Counting, y: Sequence[arb]) -> bool:
    """Whether they increase within one period, and are not at a pinned root."""
    if not acceptance_check("real-roots-increase", all(a < b for a, b in pairwise(y))):
        return False
    if counting.pinned:
        half_period = periodic_line_of(counting.regime).period / 2
        return acceptance_check("real-roots-inside-the-pinned-one", all(abs(a) < half_period for a in y))
    span = y[-1] - y[0]
    return acceptance_check("real-roots-within-a-period", line_of(counting.regime).is_within_a_period(span))


@dataclass(frozen=True, repr=False)
class RealState(Eigenstate):
    """Proved by a contraction.

    With a pinned root, that proves less than the base class says: the solution is simple, and alone in its
    box, only among the symmetric ones that keep that root in place.
    """

    counting: Counting = field(kw_only=True, compare=False)

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        return real_state, (self.equations, self.counting)

    @cached_property
    def real_roots(self) -> RealRoots:
        proposal = FloatCounting(self.counting).solve()
        if proposal is None or (roots := distinct_real_roots(self.counting, proposal)) is None:
            raise NotCertified("these quantum numbers were not proved to give real roots")
        return roots

    @property
    def is_alone_in_its_box(self) -> bool:
        return not self.counting.pinned

    def balls(self) -> list[acb]:
        y = self.real_roots.narrowed(precision() - ROOT_GUARD_BITS)
        return [+root for root in _as_roots(self.counting, y)]

    @one_turn
    def recheck(self) -> None:
        """Run the proof again. Raises NotCertified if it fails."""
        with_no_proof_yet = replace(self)
        if not with_no_proof_yet.is_alone_in(self):
            raise NotCertified("the box was not proved to hold exactly these roots")

    def is_alone_in(self, box: Eigenstate) -> bool:
        """Whether that state's box holds these roots, and no other solution: step 2.6."""
        with working_precision(max(box.depth, 0) + AMPLE_BITS + ROOT_GUARD_BITS):
            half_width = power_of_two(-box.depth)
            centre = [number.ball() for number in box.centre]
            proved = self.real_roots.neighbourhood
            proved_centre = _as_roots(self.counting, proved.centre)
            if not acceptance_check("real-box-has-n-roots", len(centre) == len(proved_centre)):
                return False
            # |y − y⁰| ≤ |centre − y⁰| + √2·half_width on the box
            reach = largest(map(sub, centre, proved_centre)) + _ABOVE_ROOT_OF_TWO * half_width
            if not acceptance_check("real-box-in-the-polydisc", reach <= proved.radius):
                return False
            if not acceptance_check("real-box-has-one-branch", half_width <= proved.half_width):
                return False
            to_the_roots = largest(map(sub, centre, self.balls()))
            return acceptance_check("real-box-holds-the-roots", to_the_roots <= half_width)

    def first_enclosure(self) -> list[acb]:
        return _as_roots(self.counting, self.real_roots.enclosure)


def real_state(equations: Equations, counting: Counting) -> Eigenstate | None:
    """By a contraction, or else by Krawczyk's test. None if neither proves it."""
    if not counting.numbers:
        return by_krawczyk(equations, counting)
    proposal = FloatCounting(counting).solve()
    if proposal is None:
        return None
    return _contracted(equations, counting, proposal) or _tested(equations, counting, proposal.y.tolist())


def by_contraction(equations: Equations, counting: Counting) -> RealState | None:
    """For one root or more, besides a pinned one."""
    proposal = FloatCounting(counting).solve()
    return None if proposal is None else _contracted(equations, counting, proposal)


def by_krawczyk(equations: Equations, counting: Counting) -> Eigenstate | None:
    if not equations.omega.n:
        return without_roots(equations)
    if not counting.numbers:  # the only root is pinned
        return _tested(equations, counting, [])
    proposal = FloatCounting(counting).solve()
    return None if proposal is None else _tested(equations, counting, proposal.y.tolist())


def distinct_real_roots(counting: Counting, proposal: Proposal) -> RealRoots | None:
    try:
        roots = RealRoots(counting, proposal)
    except Indeterminate:
        return None
    with working_precision(AMPLE_BITS + counting.regime.lost_bits()):
        return roots if _are_distinct(counting, roots.enclosure) else None


def _contracted(equations: Equations, counting: Counting, proposal: Proposal) -> RealState | None:
    roots = distinct_real_roots(counting, proposal)
    if roots is None:
        return None
    proved = roots.neighbourhood
    centre = [Number(fmpq(-1, 2), to_number(y.mid()).real) for y in proved.centre]
    with working_precision(AMPLE_BITS):
        centre += [to_number(pinned.mid()) for pinned in _as_roots(counting, [])]
    # Step 2.6: the box may have any half-width from the error of the centre up to h.
    least_depth = 1 - log2_above(proved.half_width)
    greatest_depth = -3 - log2_above(largest(y.rad() for y in roots.enclosure))
    depth = int(max(least_depth, min(_DEPTH_FOR_KRAWCZYK, greatest_depth)))
    state = RealState(equations.omega, equations.kappa, tuple(centre), depth, counting=counting)
    vars(state)["real_roots"] = roots  # so that the proof is not run twice
    return state


def _lost_bits(counting: Counting) -> int:
    """Tuning, for Krawczyk's test."""
    bits = 2 * counting.regime.lost_bits()
    if counting.pinned and isinstance(counting.regime, Elliptic):
        # That root is far from the rest, and its equation is flat to within exp(−π Im τ).
        bits += int((10 * counting.regime.rough_tau().imag).ceil())
    return bits


def _tested(equations: Equations, counting: Counting, y: list[float]) -> Eigenstate | None:
    require_memory_for_proof(equations.omega.n)
    lost_bits = _lost_bits(counting)
    precisions = [bits + lost_bits for bits in PRECISIONS[:3]]
    state = certify_candidate(
        equations,
        lambda: _as_roots(counting, list(map(arb, y))),
        converged=lost_bits < _BITS_OF_DOUBLES_TO_SPARE,
        precisions=precisions if lost_bits < _MOST_LOST_BITS else (),
        project=lambda v: acb(-0.5, v.imag.mid()),
    )
    return state if state is not None and has_quantum_numbers(state, counting) else None


def has_quantum_numbers(state: Eigenstate, counting: Counting) -> bool:
    """True only if the state's roots are −1/2 + iy with real y, on this branch. Part 3 of the proof."""
    is_on_the_line = all(coordinate.real == fmpq(-1, 2) for coordinate in state.centre)
    if not acceptance_check("branch-box-is-on-the-line", is_on_the_line):
        return False
    with working_precision(AMPLE_BITS + state.depth + counting.regime.lost_bits()):
        y = [root.imag for root in state.first_enclosure()]
        # Neither a pinned root nor a symmetry is taken for granted here.
        as_a_plain_ring = replace(counting, pinned=False)
        equations = CountingOnBalls(as_a_plain_ring, NO_SYMMETRY)
        numbers = [arb(fmpq(number.numerator, number.denominator)) for number in counting.numbers]
        if counting.pinned:
            eta = equations.line.eta
            numbers = [number + 0.5 - eta for number in numbers]
            numbers.append(arb(len(y) + 1) / 2 - eta)
        if not _are_distinct(as_a_plain_ring, y):
            return False
        try:
            phases = equations.phases(y)
        except Indeterminate:
            return False
        residuals = (phase - arb.pi() * number for phase, number in zip(phases, numbers, strict=True))
        return acceptance_check("branch-has-the-numbers", largest(residuals) < _BELOW_PI)
