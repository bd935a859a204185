"""Proving that a box holds exactly one zero of a holomorphic system, and narrowing it.

Let X be the box of half-width r around c, C any matrix, and θ ≥ ‖I − C·f'(x)‖ for all x in X, in the
maximum norm. X is convex, so g(x) = x − C·f(x) has |g(x) − g(y)| ≤ θ|x − y| on X. If θ < 1 then C and
f' are invertible and X holds at most one zero of f. If also |C·f(c)| + θr < r, then g maps the polydisc of
radius r around c into itself, and its fixed point is that zero x*. This is Krawczyk's test in norm form.
For any m in X the same inequality gives |g(m) − x*| ≤ θ|m − x*| ≤ θ/(1 − θ)·|C·f(m)|.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from math import isqrt
from typing import Protocol

from flint import acb, acb_mat, arb

from ..runtime.precision import precision, working_precision
from .error_terms import error_term
from .linear import Matrix, approximate_inverse, approximate_solve, centred_on_reals
from .magnitude import Indeterminate, largest, log2_above, square

_BITS_PER_CHEAP_STEP = 44  # what one step with a double-precision inverse gains
_MAX_STEPS = 60


class System(Protocol):
    """n holomorphic equations. A finite Jacobian over a box must imply holomorphy there."""

    def residual(self, point: Sequence[acb]) -> list[acb]: ...

    def jacobian(self, point: Sequence[acb]) -> Matrix: ...


def box_around(centre: Sequence[acb], radius: arb) -> list[acb]:
    """Holds the box of this half-width around an exact centre, with no rounding of the centre."""
    return [acb(arb(c.real, radius), arb(c.imag, radius)) for c in centre]


def column(entries: Sequence[acb]) -> acb_mat:
    return acb_mat(len(entries), 1, entries)


@dataclass(frozen=True)
class Isolation:
    """A box that passed the test, with what narrowing needs."""

    centre: list[acb]
    radius: arb
    preconditioner: acb_mat
    contraction: arb
    enclosure: list[acb]
    """Where in the box the zero is."""

    def holds(self, point: Sequence[acb]) -> bool:
        return largest(x - c for x, c in zip(point, self.centre)) <= self.radius


def isolate(system: System, centre: list[acb], radius: arb) -> Isolation | None:
    """Run the test at the working precision. None means only that it failed."""
    # Over the box the Jacobian is known only to about the radius, so it needs few bits beyond that.
    bits = int(log2_above(largest(centre) + 1) - log2_above(radius)) + 20
    try:
        with working_precision(min(precision(), max(64, bits))):
            box = box_around(centre, error_term("krawczyk-box-of-the-jacobian", radius))
            jacobian = centred_on_reals(acb_mat(system.jacobian(box)))
            preconditioner = approximate_inverse(jacobian)
            defect: Matrix = (preconditioner * jacobian - 1).tolist()
            contraction = largest(sum(map(abs, row), arb(0)) for row in defect)
        correction = (preconditioner * column(system.residual(centre))).entries()
    except Indeterminate:
        return None
    # |C·f(c)| + θr < r
    image_radius = largest(correction) + error_term("krawczyk-image-of-the-box", contraction * radius)
    if not (contraction < 0.5 and image_radius < radius):
        return None
    return Isolation(
        centre, radius, preconditioner, contraction, _enclose(centre, centre, correction, contraction)
    )


def _enclose(
    centre: Sequence[acb], point: Sequence[acb], correction: Sequence[acb], contraction: arb
) -> list[acb]:
    # |g(m) − x*| ≤ θ/(1 − θ)·|C·f(m)|
    error = square(error_term("krawczyk-root-error", largest(correction) * contraction / (1 - contraction)))
    balls = (x - step + error for x, step in zip(point, correction))
    return [acb(_recentred(x.real, c.real), _recentred(x.imag, c.imag)) for x, c in zip(balls, centre)]


def _recentred(part: arb, exact: arb) -> arb:
    """Keep a coordinate that may be exactly right, like Re v = −1/2: tables of such points are quicker."""
    if not part.contains(exact):
        return part
    return arb(exact, error_term("krawczyk-moved-centre", part - exact).abs_upper())


def accuracy(enclosure: Sequence[acb]) -> float:
    """Bits of absolute accuracy."""
    return -log2_above(largest(x.rad() for x in enclosure))


def narrow(system: System, isolation: Isolation, enclosure: list[acb], bits: int) -> list[acb]:
    """Shrink an enclosure of the zero to radius 2^-bits, or as far as the system's own balls allow."""
    base = 32 + max(0, int(log2_above(largest(enclosure) + 1)))
    guard, point = base, [x.mid() for x in enclosure]
    if quadratic := bits - accuracy(enclosure) > 6 * _BITS_PER_CHEAP_STEP:
        guard += isqrt(bits)  # a theta series has about so many terms, and each may lose a bit
        closer = _newton_ladder(system, point, accuracy(enclosure), bits, guard)
        with working_precision(bits + guard), suppress(Indeterminate):
            if closer and isolation.holds(closer):
                candidate, point = _step(system, isolation, closer, newton=False)
                enclosure = max(enclosure, candidate, key=accuracy)
    for _ in range(_MAX_STEPS):
        reached = accuracy(enclosure)
        if reached >= bits or guard > base + 4 * bits + 4096:
            break
        hoped = 2 * reached + 64 if quadratic else reached + 2 * _BITS_PER_CHEAP_STEP
        with working_precision(int(min(bits, max(hoped, 64))) + guard):
            if not isolation.holds(point):
                point = isolation.centre
            try:
                candidate, point = _step(system, isolation, point, quadratic)
            except Indeterminate:
                candidate = enclosure
        gained = accuracy(candidate) - reached
        if gained > 0:
            enclosure = candidate
        if gained < min(16, bits - reached):
            guard, quadratic = 2 * guard if quadratic else guard + 32, True
    return enclosure


def _newton_ladder(system: System, point: list[acb], known: float, bits: int, guard: int) -> list[acb] | None:
    """A point that may be good to `bits`. Each step doubles the bits, and needs the Jacobian to half."""
    if known >= bits:
        return point
    half = bits // 2 + 24
    start = _newton_ladder(system, point, known, half, guard) if half > 64 else point
    if start is None:
        return None
    try:
        with working_precision(bits + guard):
            residual = column(system.residual(start))
        with working_precision(half + guard):
            steps = approximate_solve(acb_mat(system.jacobian(start)), residual).entries()
    except Indeterminate:
        return None
    with working_precision(bits + guard):
        return [(x - step).mid() for x, step in zip(start, steps)]


def _step(
    system: System, isolation: Isolation, point: list[acb], newton: bool
) -> tuple[list[acb], list[acb]]:
    """An enclosure from the residual at `point`, and the point to try next."""
    residual = column(system.residual(point))
    correction = (isolation.preconditioner * residual).entries()
    if not largest(correction).is_finite():
        raise Indeterminate
    enclosure = _enclose(isolation.centre, point, correction, isolation.contraction)
    if newton and accuracy(enclosure) < precision() - 32:
        correction = approximate_solve(acb_mat(system.jacobian(point)), residual).entries()
        return enclosure, [(x - step).mid() for x, step in zip(point, correction)]
    return enclosure, [x.mid() for x in enclosure]
