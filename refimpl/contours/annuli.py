"""A bound for an expression on annuli around a torus, by covering them with patches."""

import heapq
from collections.abc import Iterator, Sequence
from math import pi
from typing import TypeAlias

from flint import acb, arb

from ..balls.exact import Number
from ..balls.magnitude import Indeterminate, log2_above
from ..runtime.precision import working_precision
from .expression import Expression
from .holomorphic import Holomorphic

_Patch: TypeAlias = list[tuple[float, float]]
"""Intervals: for each variable log2(|w|/radius), then arg w/π. Halving keeps their ends exact."""

_MAX_PATCHES = 6_000


def _extents(patch: _Patch) -> list[float]:
    return [(high - low) * (pi if k % 2 else 0.7) for k, (low, high) in enumerate(patch)]


def _halves(patch: _Patch) -> Iterator[_Patch]:
    extents = _extents(patch)
    k = extents.index(max(extents))
    low, high = patch[k]
    for half in ((low, (low + high) / 2), ((low + high) / 2, high)):
        yield [*patch[:k], half, *patch[k + 1 :]]


class Cover:
    """Of the annuli that reach a factor 2^width inwards and outwards from the circles."""

    def __init__(
        self, expression: Expression, centre: Sequence[Number], radii: Sequence[Number], width: float
    ) -> None:
        self._function = expression.function(Holomorphic.constant)
        self._centre, self._radii, self.width = centre, radii, width
        self._bits = 128 + max(number.whole_bits for number in (*centre, *expression.constants))
        self._patches: list[tuple[float, _Patch]] = []
        """A heap. Each patch comes with −e, where |f·Π w| < 2^e on it."""
        with working_precision(self._bits):
            self.is_holomorphic = self._add([(-width, width), (-1.0, 1.0)] * len(radii))
        """True if that is proved."""

    @property
    def log2_bound(self) -> float:
        """An integer e with |f·Π w| < 2^e on the annuli, or −inf."""
        return -self._patches[0][0]

    def refine(self, steps: int, enough: float) -> None:
        """Halve the patches with the largest bounds, until the bound is 2^enough."""
        with working_precision(self._bits):
            for _ in range(steps):
                if self.log2_bound <= enough:
                    return
                key, patch = self._patches[0]
                try:
                    halves = [(max(key, -self._log2_bound_on(half)), half) for half in _halves(patch)]
                except Indeterminate:
                    return
                heapq.heapreplace(self._patches, halves[0])
                heapq.heappush(self._patches, halves[1])

    def _add(self, whole: _Patch) -> bool:
        pending = [whole]
        for _ in range(_MAX_PATCHES):
            if not pending:
                return True
            patch = pending.pop()
            try:
                heapq.heappush(self._patches, (-self._log2_bound_on(patch), patch))
            except Indeterminate:
                if max(_extents(patch)) < min(self.width, 1) / 64:
                    return False
                pending += _halves(patch)
        return False

    def _log2_bound_on(self, patch: _Patch) -> float:
        variables, weight = [], arb(1)
        for centre, radius, logs, angles in zip(self._centre, self._radii, patch[::2], patch[1::2]):
            low, high = (arb(2) ** end * radius.real for end in logs)
            ball = acb(arb(angles[0]).union(arb(angles[1]))).exp_pi_i() * low.union(high)
            variables.append(Holomorphic(ball, low, high, centre))
            weight *= high
        return log2_above(self._function(variables).bound() * weight)
