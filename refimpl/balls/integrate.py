"""The integral over a torus of any holomorphic expression, with the bound found by covering annuli."""

from collections.abc import Callable, Sequence
from functools import cache
from math import ceil, pi
from typing import Any, TypeAlias

from flint import acb, arb

from .. import limits
from ..errors import InvalidInput, LimitExceeded, NotCertified
from .context import precision, working_precision
from .exact import Number, to_integer, to_numbers
from .holomorphic import Holomorphic, enclosure
from .loop import to_digits
from .magnitude import Indeterminate, largest, log2_above
from .result import Ball
from .torus import Rule, excess_bits

_Patch: TypeAlias = list[tuple[float, float]]
"""Intervals: for each variable log2(|w|/radius), then arg w/π. Halving keeps their ends exact."""

_WIDTHS = (32, 8, 4, 2, 1, 0.5, 0.25, 0.125, 2**-4, 2**-6, 2**-8)  # log2 of the annuli's ratio
_ZERO_DEPTH = 64  # the nodes grow with a power of the bits, so a zero is not pursued far
_MAX_PATCHES = 6_000
_SECONDS_PER_NODE = 5e-5


def torus_integral(
    integrand: Callable[..., Any],
    centre: Any,
    radii: Any,
    *,
    digits: int = 30,
    max_seconds: int = limits.SECONDS,
) -> Ball:
    """(2πi)^-d ∮ integrand(z_1, …, z_d) dz over the circles |z_j − centre_j| = radii_j, counterclockwise.

    The arguments support + - * / ** and the methods exp, sin, cos, log and sqrt. Constants may be any exact
    number or Arb ball. Raises NotCertified if a pole or a branch cut is on or very near the torus.

    >>> print(torus_integral(lambda z, w: (z * w).exp() / (z * w) ** 3, [0, 0], [1, 2], digits=10))
    0.5 +/- 1e-12
    """
    points, lengths = to_numbers(centre, "centre"), to_numbers(radii, "radii")
    if not 0 < len(points) == len(lengths) or not all(r.is_real and r.real > 0 for r in lengths):
        raise InvalidInput(
            "`centre` and `radii` need one entry for each variable, and each radius is positive"
        )
    digits = to_integer(digits, "digits")
    if digits < 1:
        raise InvalidInput("`digits` must be at least 1")
    limits.require_within("`digits`", digits, limits.DIGITS)
    torus = _Torus(integrand, points, lengths, to_integer(max_seconds, "max_seconds"))
    # The integrand's constants may be balls, which only a radius that stops shrinking reveals.
    return to_digits(torus.integral, digits, exact_inputs=False, scale=torus.size, zero_depth=_ZERO_DEPTH)


class _Torus:
    def __init__(
        self, integrand: Callable[..., Any], centre: Sequence[Number], radii: Sequence[Number], seconds: int
    ) -> None:
        self._integrand, self._centre, self._radii, self._seconds = integrand, centre, radii, seconds
        self._bound = cache(self._cover)

    def _at(self, offsets: Sequence[acb]) -> acb:
        variables = (Holomorphic(w, offset=c) for w, c in zip(offsets, self._centre))
        return enclosure(self._integrand(*variables))[0]

    def size(self) -> arb:
        """A bound for the integral: the best one over all the annuli that could be covered."""
        bounds = [bound for width in _WIDTHS if (bound := self._bound(width)) is not None]
        if not bounds:
            raise NotCertified(
                "the integrand could not be proved holomorphic near the torus: a pole or a branch cut is on "
                "it or close to it. Move the circles."
            )
        return min(bounds)

    def integral(self) -> acb:
        goal = int(max(log2_above(self.size()), -(2**20))) - precision()
        nodes, width, bound = min(
            (max(2, ceil(excess_bits(bound, goal) / width)), width, bound)
            for width in _WIDTHS
            if (bound := self._bound(width)) is not None
        )
        if nodes ** len(self._radii) > self._seconds / (_SECONDS_PER_NODE * len(self._radii)):
            raise LimitExceeded(
                f"the torus needs {nodes} nodes in each of {len(self._radii)} variables, which is past the "
                f"limit of {self._seconds} seconds; move the circles away from singularities, or ask for "
                "fewer digits"
            )
        with working_precision(2 * precision()):
            radii = [arb(radius.real) for radius in self._radii]
        return Rule.on_annuli(bound, radii, arb(2) ** width, nodes, goal).integrate(self._at)

    def _cover(self, width: float) -> arb | None:
        """A bound for |f·Π w| on the annuli of ratio 2^width, if f is proved holomorphic there."""
        pending: list[_Patch] = [[(-width, width), (-1.0, 1.0)] * len(self._radii)]
        bound = arb(0)
        with working_precision(128):
            for _ in range(_MAX_PATCHES):
                if not pending:
                    return bound
                patch = pending.pop()
                try:
                    bound = largest((bound, self._bound_on(patch)))
                except Indeterminate:
                    extents = [(high - low) * (pi if k % 2 else 0.7) for k, (low, high) in enumerate(patch)]
                    if max(extents) < min(width, 1) / 64:
                        return None
                    k = extents.index(max(extents))
                    low, high = patch[k]
                    halves = (low, (low + high) / 2), ((low + high) / 2, high)
                    pending += [[*patch[:k], half, *patch[k + 1 :]] for half in halves]
        return None

    def _bound_on(self, patch: _Patch) -> arb:
        variables, weight = [], arb(1)
        for centre, radius, logs, angles in zip(self._centre, self._radii, patch[::2], patch[1::2]):
            low, high = (arb(2) ** end * radius.real for end in logs)
            ball = acb(arb(angles[0]).union(arb(angles[1]))).exp_pi_i() * low.union(high)
            variables.append(Holomorphic(ball, low, high, centre))
            weight *= high
        return enclosure(self._integrand(*variables))[1] * weight
