"""Following every solution from κ = 0 (E.5) to the model asked for, in doubles. It proves nothing.

A path leaves κ = 0 on a chain with randomly displaced ξ, reaches a random κ, and from there goes straight
to the target in (log κ, ξ). Collisions lie on a set of real codimension 2, which such a path avoids unless
the target itself is on it. Another `attempt` takes another route.
"""

import random
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..elliptic.floating import Array, FloatBracket, float_bracket
from ..runtime.precision import ROUGH_BITS, working_precision
from .equations import Equations
from .floating import Linearised, linearise, log_twist, solve
from .strings import SMALLEST_DOUBLE_GAP, float_right_side

# Every constant here is tuning, and cannot affect correctness.

# The route. Lengths are in units of the shortest period, or of 1 if that is less.
_DISPLACEMENT = (0.25, 0.4)  # the range of the distance by which every ξ is moved
_LOG_MODULUS_MIDWAY = (-1.5, -0.5)  # the range of log |twist| between the two legs
_DETOUR_IN_PHASE = (-3, 3)  # the range of its argument, less the target's
_PROBE = 1e-7  # the distance from a pole at which its residue is read off
_FIRST_OFFSET = 1e-3  # the furthest that a root starts from its pole

# The steps along a leg, whose length is 1.
_MAX_STEPS = 1500
_FIRST_STEP = 0.02
_SMALLEST_STEP = 1e-9
_GROWTH = 1.6  # after an easy step
_SHRINKAGE = 0.5  # after one that is rejected

# Judging a step by the corrections that it needs.
_GOOD_RATIO = 0.05
_GOOD_MISMATCH = 1e-2
_EASY_RATIO = 0.015
_EASY_MISMATCH = 1e-3
_ROUNDING = 1e-11


def follow(equations: Equations, subsets: Sequence[Sequence[int]], attempt: int) -> Array:
    """The ends of the paths that start at v = ξ_I − 1 for these subsets I, and arrive. Each is a row."""
    model = equations.omega.model
    bracket = float_bracket(model.periods)
    unit = min(1.0, model.periods.shortest_period())
    with working_precision(ROUGH_BITS):
        target_xi = np.array([complex(xi) for xi in model.xi])
    target_twist = log_twist(equations)

    rng = random.Random(attempt)
    xi = _displaced(target_xi, unit, rng)
    detour = complex(rng.uniform(*_LOG_MODULUS_MIDWAY), rng.uniform(*_DETOUR_IN_PHASE))
    midway_twist = 1j * target_twist.imag + detour

    with np.errstate(all="ignore"):
        start = _next_to_poles(bracket, xi, subsets, midway_twist, unit)
        first_leg = _Leg(bracket, start.twists, np.full(len(subsets), midway_twist), xi, xi)
        v = first_leg.travel(start.roots)
        second_leg = _Leg(
            bracket, np.full(len(v), midway_twist), np.full(len(v), target_twist), xi, target_xi
        )
        return second_leg.travel(v)


def _displaced(xi: Array, unit: float, rng: random.Random) -> Array:
    """Each ξ moved by the same distance, in directions that are spread round the circle."""
    sites = len(xi)
    turns = np.array([(place + rng.uniform(0, 0.5)) / sites for place in rng.sample(range(sites), sites)])
    distance = unit * rng.uniform(*_DISPLACEMENT)
    moved: Array = xi + distance * np.exp(2j * np.pi * turns)
    return moved


class _Start(NamedTuple):
    roots: Array
    twists: Array
    """The log of the twist at which each row of `roots` is nearly a solution."""


def _next_to_poles(
    bracket: FloatBracket, xi: Array, subsets: Sequence[Sequence[int]], twist: complex, unit: float
) -> _Start:
    """(E.5) for each subset, with the twist made so small that its first order is good."""
    poles = xi[np.array(subsets)] - 1
    # Next to its pole, W_j is a constant over v_j − ξ + 1. That constant is the solution's offset.
    probe = _PROBE * unit
    log_offsets = linearise(bracket, poles + probe, xi).log_ratio + np.log(probe) + twist
    # The offsets are proportional to the twist.
    log_reduction = np.minimum(0, np.log(_FIRST_OFFSET * unit) - log_offsets.real.max(-1))
    return _Start(poles + np.exp(log_offsets + log_reduction[:, None]), twist + log_reduction)


class _Corrected(NamedTuple):
    """After some steps of Newton's method, with one row or entry for each path."""

    roots: Array
    tangent: Array
    corrections: list[Array]
    """The size of each step."""
    mismatch: Array
    """Before the last step."""


class _Leg:
    """A straight segment in (log twist, ξ), on which each path keeps its own position and step.

    Positions run from 0 to 1. `paths` are the indices of those that the other arguments belong to.
    """

    def __init__(
        self, bracket: FloatBracket, twist_from: Array, twist_to: Array, xi_from: Array, xi_to: Array
    ) -> None:
        self._bracket = bracket
        self._twist = twist_from
        self._twist_change = twist_to - twist_from
        self._xi = xi_from
        self._xi_change = xi_to - xi_from

    def _at(self, v: Array, position: Array) -> Linearised:
        return linearise(self._bracket, v, self._xi + position[:, None] * self._xi_change)

    def _tangent(self, here: Linearised, paths: Array) -> Array:
        """The derivative of the roots in the position, which keeps log W constant."""
        return solve(here.jacobian, here.by_site @ self._xi_change - self._twist_change[paths, None])

    def _predicted_move(self, v: Array, tangent: Array, start: Array, end: Array, paths: Array) -> Array:
        """Of the roots between two positions, by the midpoint rule."""
        length = (end - start)[:, None]
        halfway = self._at(v + length / 2 * tangent, (start + end) / 2)
        move: Array = length * self._tangent(halfway, paths)
        return move

    def _correct(self, v: Array, position: Array, paths: Array, rounds: int) -> _Corrected:
        twist = (self._twist[paths] + position * self._twist_change[paths])[:, None]
        corrections = []
        for _ in range(rounds):
            here = self._at(v, position)
            right_side = float_right_side(here.log_ratio + twist, here.gaps)
            step = solve(here.jacobian, right_side.values)
            # Holding a gap open undoes that much of each prediction, which is no sign of a wrong path.
            is_held_open = here.gaps.min((-1, -2)) < 2 * SMALLEST_DOUBLE_GAP
            excused = np.where(is_held_open, 2 * SMALLEST_DOUBLE_GAP, 0.0)
            corrections.append(np.maximum(0, np.abs(step).max(-1) - excused))
            v = v - step
        return _Corrected(v, self._tangent(here, paths), corrections, np.abs(right_side.mismatch).max(-1))

    def travel(self, start: Array) -> Array:
        """The roots at the end of the leg, of those paths that arrive."""
        position = np.zeros(len(start))
        step = np.full(len(start), _FIRST_STEP)
        at_the_start = self._correct(start, position, np.arange(len(start)), rounds=4)
        v = at_the_start.roots
        tangent = at_the_start.tangent
        for _ in range(_MAX_STEPS):
            paths = np.flatnonzero((position < 1) & (step > _SMALLEST_STEP))
            if not len(paths):
                break
            ahead = np.minimum(1.0, position[paths] + step[paths])
            move = self._predicted_move(v[paths], tangent[paths], position[paths], ahead, paths)
            corrected = self._correct(v[paths] + move, ahead, paths, rounds=2)

            is_good = _is_on_the_same_path(move, corrected)
            accepted = paths[is_good]
            v[accepted] = corrected.roots[is_good]
            tangent[accepted] = corrected.tangent[is_good]
            position[accepted] = ahead[is_good]
            step[paths[is_good & _was_easy(move, corrected)]] *= _GROWTH
            step[paths[~is_good]] *= _SHRINKAGE
        arrived = np.flatnonzero(position >= 1)
        if not len(arrived):
            return v[:0]
        return self._correct(v[arrived], position[arrived], arrived, rounds=3).roots


def _is_on_the_same_path(move: Array, corrected: _Corrected) -> Array:
    """For each path, whether its correction is small against the move, and shrinks quickly."""
    first, second = corrected.corrections
    is_small: Array = first < _GOOD_RATIO * np.abs(move).max(-1) + _ROUNDING
    shrinks = second < _GOOD_RATIO * first + _ROUNDING
    return is_small & shrinks & (corrected.mismatch < _GOOD_MISMATCH)


def _was_easy(move: Array, corrected: _Corrected) -> Array:
    """For each path, whether a longer step would probably have done."""
    first, _ = corrected.corrections
    is_tiny: Array = first < _EASY_RATIO * np.abs(move).max(-1)
    return is_tiny & (corrected.mismatch < _EASY_MISMATCH)
