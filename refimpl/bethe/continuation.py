"""Following every solution from κ = 0 (sol-0) to the model asked for, in doubles. It proves nothing.

A path leaves κ = 0 on a chain with randomly displaced ξ, reaches a random κ, and from there goes straight
to the target in (log κ, ξ). Collisions lie on a set of real codimension 2, which such a path avoids unless
the target itself is on it. Another `attempt` takes another route.
"""

import random
from collections.abc import Sequence

import numpy as np

from ..elliptic.floating import Array, FloatBracket, float_bracket
from ..runtime.precision import working_precision
from .equations import Equations
from .floating import Linearised, linearise, log_twist, solve
from .strings import SMALLEST_DOUBLE_GAP, float_right_side

_MAX_STEPS = 1500
_SMALLEST_STEP = 1e-9


def follow(equations: Equations, subsets: Sequence[Sequence[int]], attempt: int) -> Array:
    """The ends of the paths that start at v = ξ_I − 1 for these subsets I, and arrive."""
    model, rng = equations.omega.model, random.Random(attempt)
    bracket, spread = float_bracket(model.periods), min(1.0, model.periods.shortest_period())
    with working_precision(64):
        target_xi = np.array([complex(xi) for xi in model.xi])
    turns = np.array(
        [(j + rng.uniform(0, 0.5)) / model.sites for j in rng.sample(range(model.sites), model.sites)]
    )
    xi = target_xi + spread * rng.uniform(0.25, 0.4) * np.exp(2j * np.pi * turns)
    detour = complex(rng.uniform(-1.5, -0.5), rng.uniform(-3, 3))
    target = log_twist(equations)
    midway = 1j * target.imag + detour
    with np.errstate(all="ignore"):
        # Next to its pole, ρ_j is a constant over v_j − ξ + 1; one value gives that constant, u_j(0).
        poles, probe = xi[np.array(subsets)] - 1, 1e-7 * spread
        log_offsets = linearise(bracket, poles + probe, xi).log_ratio + np.log(probe) + midway
        retreat = np.minimum(0, np.log(1e-3 * spread) - log_offsets.real.max(-1))
        v = poles + np.exp(log_offsets + retreat[:, None])
        v = _Leg(bracket, midway + retreat, np.full(len(v), midway), xi, xi).travel(v)
        return _Leg(bracket, np.full(len(v), midway), np.full(len(v), target), xi, target_xi).travel(v)


class _Leg:
    """A straight segment in (log twist, ξ), on which each path keeps its own position and step."""

    def __init__(
        self, bracket: FloatBracket, twist_from: Array, twist_to: Array, xi_from: Array, xi_to: Array
    ) -> None:
        self._bracket = bracket
        self._twist, self._twist_change = twist_from, twist_to - twist_from
        self._xi, self._xi_change = xi_from, xi_to - xi_from

    def _at(self, v: Array, t: Array) -> Linearised:
        return linearise(self._bracket, v, self._xi + t[:, None] * self._xi_change)

    def _tangent(self, here: Linearised, paths: Array) -> Array:
        return solve(here.jacobian, here.by_site @ self._xi_change - self._twist_change[paths, None])

    def _correct(
        self, v: Array, t: Array, paths: Array, rounds: int
    ) -> tuple[Array, Array, list[Array], Array]:
        """Newton steps: the point, its tangent, the sizes of the steps, and the last mismatch."""
        sizes, twist = [], (self._twist[paths] + t * self._twist_change[paths])[:, None]
        for _ in range(rounds):
            here = self._at(v, t)
            right_side, mismatch = float_right_side(here.log_ratio + twist, here.gaps)
            step = solve(here.jacobian, right_side)
            # Holding a gap open undoes that much of each prediction, which is no sign of a wrong path.
            held = 2 * SMALLEST_DOUBLE_GAP * (here.gaps.min((-1, -2)) < 2 * SMALLEST_DOUBLE_GAP)
            sizes.append(np.maximum(0, np.abs(step).max(-1) - held))
            v = v - step
        return v, self._tangent(here, paths), sizes, np.abs(mismatch).max(-1)

    def travel(self, start: Array) -> Array:
        everyone, t = np.arange(len(start)), np.zeros(len(start))
        v, tangent, _, _ = self._correct(start, t, everyone, 4)
        step = np.full(len(start), 0.02)
        for _ in range(_MAX_STEPS):
            paths = np.flatnonzero((t < 1) & (step > _SMALLEST_STEP))
            if not len(paths):
                break
            ahead = np.minimum(1.0, t[paths] + step[paths])
            h = (ahead - t[paths])[:, None]
            middle = self._at(v[paths] + h / 2 * tangent[paths], (t[paths] + ahead) / 2)
            move = h * self._tangent(middle, paths)
            new, new_tangent, (first, second), mismatch = self._correct(v[paths] + move, ahead, paths, 2)
            # A small correction that shrinks quickly means that we are still on the same path.
            length = np.abs(move).max(-1)
            good = (first < 0.05 * length + 1e-11) & (second < 0.05 * first + 1e-11) & (mismatch < 1e-2)
            moved = paths[good]
            v[moved], tangent[moved], t[moved] = new[good], new_tangent[good], ahead[good]
            easy = (first < 0.015 * length) & (mismatch < 1e-3)
            step[paths] *= np.where(good, np.where(easy, 1.6, 1.0), 0.5)
        arrived = np.flatnonzero(t >= 1)
        return self._correct(v[arrived], t[arrived], arrived, 3)[0] if len(arrived) else v[:0]
