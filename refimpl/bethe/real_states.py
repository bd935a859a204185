"""Eigenstates whose roots are −1/2 + iy with real y, from their quantum numbers."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from operator import sub
from typing import Any, NamedTuple

from flint import acb, arb, fmpq

from ..balls.exact import Number, to_number
from ..balls.magnitude import Indeterminate, largest, log2_above, power_of_two
from ..elliptic.floating import Array
from ..elliptic.line import Line
from ..errors import NotCertified
from ..runtime.precision import one_turn, precision, working_precision
from .certify import PRECISIONS, certify_candidate
from .counting import Counting, FloatCounting
from .eigenstate import ROOT_GUARD_BITS, Eigenstate, require_memory_for_proof
from .equations import Equations
from .real_roots import RealRoots, phases

_HALF = fmpq(1, 2)


def _with_pinned(counting: Counting, y: Sequence[arb]) -> list[acb]:
    period = Line(counting.periods).period if counting.pinned else None
    return [acb(-0.5, x) for x in (*y, *([] if period is None else [period / 2]))]


def _are_distinct(counting: Counting, y: Sequence[arb]) -> bool:
    """Modulo the period too, and from a pinned root."""
    period = Line(counting.periods).period
    ends = [-period / 2, *y, period / 2] if counting.pinned and period is not None else y
    return all(a < b for a, b in pairwise(ends)) and (period is None or not y or bool(y[-1] - y[0] < period))


@dataclass(frozen=True, repr=False)
class RealState(Eigenstate):
    """Proved by real_roots.py.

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
        proposal = _proposal(self.counting)
        roots = None if proposal is None else _real_roots(self.counting, proposal)
        if roots is None:
            raise NotCertified("these quantum numbers were not proved to give real roots")
        return roots

    @property
    def is_alone_in_its_box(self) -> bool:
        return not self.counting.pinned

    def balls(self) -> list[acb]:
        bits = precision() - ROOT_GUARD_BITS
        return [+v for v in _with_pinned(self.counting, self.real_roots.narrowed(bits))]

    @one_turn
    def recheck(self) -> None:
        """Run the proof again. Raises NotCertified if it fails."""
        if not replace(self).is_alone_in(self):
            raise NotCertified("the box was not proved to hold exactly these roots")

    def is_alone_in(self, box: Eigenstate) -> bool:
        """Whether that state's box holds these roots, and lies in the disc where they are the only ones."""
        with working_precision(max(box.depth, 0) + 128 + ROOT_GUARD_BITS):
            half, centre, roots = power_of_two(-box.depth), [c.ball() for c in box.centre], self.real_roots
            ours = _with_pinned(self.counting, roots.centre)
            inside = largest(map(sub, centre, ours)) + 1.5 * half <= roots.radius and half <= roots.half_width
            return bool(inside and largest(map(sub, centre, self.balls())) <= half)

    def first_enclosure(self) -> list[acb]:
        return _with_pinned(self.counting, self.real_roots.enclosure)


class _Proposal(NamedTuple):
    """From doubles."""

    heights: Array
    inverse_jacobian: Callable[[Array], Array]
    shrinking: fmpq


def _proposal(counting: Counting) -> _Proposal | None:
    floats = FloatCounting(counting)
    solution = floats.solve()
    return None if solution is None else _Proposal(*solution, floats.shrinking)


def _real_roots(counting: Counting, proposal: _Proposal) -> RealRoots | None:
    with suppress(Indeterminate):
        roots = RealRoots(counting, *proposal)
        with working_precision(128 + counting.periods.lost_bits()):
            return roots if _are_distinct(counting, roots.enclosure) else None
    return None


def real_state(
    equations: Equations, counting: Counting, *, dense: bool = False, once: bool = False
) -> Eigenstate | None:
    """None if it is not proved. `dense` asks for Krawczyk's test, which unless `once` is the second try."""
    if not equations.omega.n:
        return Eigenstate(equations.omega, equations.kappa, (), 0)
    if not counting.numbers:  # the only root is pinned
        return None if once else _dense_state(equations, counting, [])
    if (proposal := _proposal(counting)) is None:
        return None
    if not dense and (roots := _real_roots(counting, proposal)):
        centre = [Number(-_HALF, to_number(y).real) for y in roots.centre]
        with working_precision(128):
            centre += [to_number(v.mid()) for v in _with_pinned(counting, [])]
        # This square holds the zero, and lies in the proof's disc. Krawczyk's test needs a small one.
        error = log2_above(largest(y.rad() for y in roots.enclosure))
        depth = int(max(1 - log2_above(roots.half_width), min(44, -3 - error)))
        state = RealState(equations.omega, equations.kappa, tuple(centre), depth, counting=counting)
        state.__dict__["real_roots"] = roots
        return state
    return None if once else _dense_state(equations, counting, proposal.heights.tolist())


def _dense_state(equations: Equations, counting: Counting, heights: list[float]) -> Eigenstate | None:
    require_memory_for_proof(equations.omega.n)
    # A pinned root is far from the rest, and its equation is flat to within exp(−π Im τ).
    flatness = (
        int((10 * counting.periods.tau.imag).ceil()) * counting.pinned + 2 * counting.periods.lost_bits()
    )
    state = certify_candidate(
        equations,
        lambda: _with_pinned(counting, list(map(arb, heights))),
        converged=flatness < 32,
        precisions=[bits + flatness for bits in PRECISIONS[:3]] if flatness < 2**16 else (),
        project=lambda v: acb(-0.5, v.imag.mid()),
    )
    return state if state is not None and has_quantum_numbers(state, counting) else None


def has_quantum_numbers(state: Eigenstate, counting: Counting) -> bool:
    """For a box centred on Re v = −1/2: whether its solution is on this branch (docs/certified.md)."""
    with working_precision(96 + state.depth + counting.periods.lost_bits()):
        y, line = [root.imag for root in state.first_enclosure()], Line(counting.periods)
        numbers = [arb(fmpq(x.numerator, x.denominator)) for x in counting.numbers]
        if counting.pinned:
            numbers = [x + 0.5 - line.eta for x in numbers] + [arb(len(y) + 1) / 2 - line.eta]
        # With no numbers, `phases` does not take these roots to be symmetric, which is not yet proved.
        unpinned = Counting(counting.periods, counting.sites, ())
        try:
            return _are_distinct(unpinned, y) and all(
                abs(phase - arb.pi() * number) < 3 for phase, number in zip(phases(unpinned, y), numbers)
            )
        except Indeterminate:
            return False
