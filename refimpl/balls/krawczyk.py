"""Krawczyk's test: proving that a box holds exactly one zero of a holomorphic system, and narrowing it.

Let C be any matrix, and θ ≥ ‖1 − C·f'‖ on the box of half-width r around c, in the maximum norm. If θ < 1 and
|C·f(c)| + θr < r, the box holds exactly one zero x*. From any point m of the box, m − C·f(m) is within
θ/(1 − θ)·|C·f(m)| of it. The proof is docs/proofs/krawczyk.md.

The points and the precisions are chosen in newton.py, which proves nothing.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from flint import acb, acb_mat, arb

from ..runtime.precision import working_precision
from .acceptance import acceptance_check
from .error_terms import error_term
from .linear import Matrix, approximate_inverse, centred_on_reals
from .magnitude import Indeterminate, accuracy, largest, square
from .newton import MAX_STEPS, Schedule, bits_for_a_jacobian, midpoints, newton_ladder
from .system import System

# Tuning: below 1/2, each step of narrowing gains a bit or more. The proof's θ < 1 follows from θr < r.
_CONTRACTION_LIMIT = 0.5


@dataclass(frozen=True)
class Isolation:
    """A box that passed the test, with what narrowing needs."""

    centre: list[acb]
    """c. If it is not exact, every point of its balls serves."""
    radius: arb
    """r, which is exact."""
    preconditioner: acb_mat
    """C, which is exact."""
    contraction: arb
    """θ."""
    enclosure: list[acb]
    """Where in the box the zero is."""

    def holds(self, point: Sequence[acb]) -> bool:
        """True only if the point is in the polydisc |x − c| ≤ r, and so in the box."""
        return largest(x - c for x, c in zip(point, self.centre, strict=True)) <= self.radius


def box_around(centre: Sequence[acb], radius: arb) -> list[acb]:
    """Balls that hold the box of this half-width around an exact centre. The centre is not rounded."""
    return [acb(arb(c.real, radius), arb(c.imag, radius)) for c in centre]


def column(entries: Sequence[acb]) -> acb_mat:
    return acb_mat(len(entries), 1, entries)


def isolate(system: System, centre: list[acb], radius: arb) -> Isolation | None:
    """The proof that this box holds exactly one zero. None means only that the test failed."""
    radius = radius.abs_upper()  # so r ≥ 0, whatever was proposed
    try:
        with working_precision(bits_for_a_jacobian(centre, radius)):
            box = box_around(centre, error_term("krawczyk-box-of-the-jacobian", radius))
            jacobian = centred_on_reals(acb_mat(system.jacobian(box)))
            preconditioner = approximate_inverse(jacobian)
            # θ ≥ max_i Σ_j |(C·f' − 1)_ij| on the box  (krawczyk.md, step 1.1)
            defect: Matrix = (preconditioner * jacobian - 1).tolist()
            contraction = largest(sum(map(abs, row), arb(0)) for row in defect)
        correction = (preconditioner * column(system.residual(centre))).entries()
    except Indeterminate:
        return None
    if not contraction < _CONTRACTION_LIMIT:
        return None
    # |g(x) − c| ≤ |C·f(c)| + θr < r on the polydisc  (krawczyk.md, step 1.4)
    image_radius = largest(correction) + error_term("krawczyk-image-of-the-box", contraction * radius)
    if not acceptance_check("krawczyk-box-maps-into-itself", image_radius < radius):
        return None
    enclosure = _recentred(_after_a_step(centre, correction, contraction), centre)
    return Isolation(centre, radius, preconditioner, contraction, enclosure)


def _after_a_step(point: Sequence[acb], correction: Sequence[acb], contraction: arb) -> list[acb]:
    """An enclosure of the zero, from a point m of the box and its correction C·f(m)."""
    # |m − C·f(m) − x*| ≤ θ/(1 − θ)·|C·f(m)|  (krawczyk.md, step 2.3)
    distance = largest(correction) * contraction / (1 - contraction)
    error = square(error_term("krawczyk-root-error", distance))
    return [m - step + error for m, step in zip(point, correction)]


def _recentred(enclosure: Sequence[acb], centre: Sequence[acb]) -> list[acb]:
    """Balls that hold these, and keep each coordinate of the centre that may be exactly right.

    Re v = −1/2 is such a coordinate, and tables of points that share it are quicker.
    """
    return [
        acb(_recentred_part(x.real, c.real), _recentred_part(x.imag, c.imag))
        for x, c in zip(enclosure, centre)
    ]


def _recentred_part(part: arb, exact: arb) -> arb:
    if not part.contains(exact):
        return part
    # part ⊂ exact ± max |part − exact|  (krawczyk.md, step 3.3)
    return arb(exact, error_term("krawczyk-moved-centre", part - exact).abs_upper())


def _enclosure_from(isolation: Isolation, point: Sequence[acb], residual: Sequence[acb]) -> list[acb]:
    """An enclosure of the zero, from a point m that `isolation` holds and the residual f(m)."""
    correction = (isolation.preconditioner * column(residual)).entries()
    if not largest(correction).is_finite():
        raise Indeterminate
    return _recentred(_after_a_step(point, correction, isolation.contraction), isolation.centre)


def narrow(system: System, isolation: Isolation, enclosure: list[acb], bits: int) -> list[acb]:
    """An enclosure of the same zero with radius 2^-bits, or as narrow as the system's own balls allow.

    It is the one given, or else comes from a point that is proved to be in the box (krawczyk.md, part 3).
    """
    schedule = Schedule(enclosure, bits)
    point = midpoints(enclosure)
    if schedule.uses_newton:
        closer = newton_ladder(system, point, accuracy(enclosure), bits, schedule.guard_bits)
        with working_precision(bits + schedule.guard_bits), suppress(Indeterminate):
            if closer is not None and acceptance_check("krawczyk-newton-in-box", isolation.holds(closer)):
                candidate = _enclosure_from(isolation, closer, system.residual(closer))
                point = midpoints(candidate)
                enclosure = max(enclosure, candidate, key=accuracy)
    for _ in range(MAX_STEPS):
        reached = accuracy(enclosure)
        if reached >= bits or schedule.is_exhausted:
            break
        with working_precision(schedule.bits_for_a_step(reached)):
            if not acceptance_check("krawczyk-step-in-box", isolation.holds(point)):
                point = isolation.centre
            try:
                residual = system.residual(point)
                candidate = _enclosure_from(isolation, point, residual)
                point = schedule.next_point(system, point, residual, candidate)
            except Indeterminate:
                candidate = enclosure
        gained = accuracy(candidate) - reached
        if gained > 0:
            enclosure = candidate
        schedule.record_step(reached, gained)
    return enclosure
