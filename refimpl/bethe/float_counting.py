"""Solving the counting equations in doubles. This proposes, and every constant here is tuning."""

from collections.abc import Callable
from math import ceil, isfinite
from typing import NamedTuple

import numpy as np
from flint import fmpq

from ..elliptic.float_line import FloatLine
from ..elliptic.floating import Array
from .counting import Counting

_PANEL_STRIPS = 4  # the width of a panel, in distances to the kernel's poles
_MOST_STEPS = 100
_CONVERGED = 1e-9  # the size of a step
_NEARLY_CONVERGED = 1e-5  # from here on, a step that gains nothing is at the level of rounding
_SHORT_PERIOD = 0.25  # below it the density of roots is constant, to within exp(−π/P)
_LONG_PERIOD = 30  # above it the density has no images that matter
_REACH_OF_THE_DENSITY = 12.0


class Proposal(NamedTuple):
    y: Array
    inverse_jacobian: Callable[[Array], Array]
    """Of the equations that were solved, near the roots."""
    shrinking: fmpq
    """The true F over those equations. It is 1 unless η is next to 1."""


class _Linearised(NamedTuple):
    residual: Array
    inverse_jacobian: Callable[[Array], Array]


class _Grid(NamedTuple):
    """Fewer points, on which the kernel is evaluated."""

    points: Array
    to_roots: Array
    """The matrix that interpolates from them."""


def grid_size(span: float, strip: float) -> int:
    """How many Chebyshev points hold a kernel that is analytic in this strip to double precision."""
    return int(min(1e9, 24 + 17 * span / strip))


def _short_runs(y: Array, width: float) -> list[Array]:
    """Increasing points, cut into runs that span less than this width."""
    cells = np.floor((y - y[0]) / width)
    return np.split(y, np.flatnonzero(np.diff(cells)) + 1)


def _points_for(runs: list[Array], strip: float) -> int:
    return sum(min(len(run), grid_size(run[-1] - run[0], strip)) for run in runs)


def _panel(y: Array, strip: float) -> _Grid:
    """Chebyshev points under some adjacent roots, with the weights of the barycentric formula."""
    size = _points_for([y], strip)
    if size == len(y):
        return _Grid(y, np.eye(size))
    angles = np.pi * (np.arange(size) + 0.5) / size
    points = (y[0] + y[-1]) / 2 + (y[-1] - y[0]) / 2 * np.cos(angles)
    gaps = y[:, None] - points
    gaps[gaps == 0] = 1e-100  # a root on a point takes all of its weight
    weights = (-1.0) ** np.arange(size) * np.sin(angles) / gaps
    return _Grid(points, weights / weights.sum(1)[:, None])


def _grid(y: Array, strip: float) -> _Grid | None:
    """None if it would have nearly as many points as there are roots."""
    whole = [y]
    runs = _short_runs(y, _PANEL_STRIPS * strip)
    if 2 * _points_for(runs, strip) > _points_for(whole, strip):
        runs = whole  # panels pay only where a few roots are far out
    if 3 * _points_for(runs, strip) > 2 * len(y):
        return None
    panels = [_panel(run, strip) for run in runs]
    points = np.concatenate([panel.points for panel in panels])
    to_roots = np.zeros((len(y), len(points)))
    row = column = 0
    for panel in panels:
        height, width = panel.to_roots.shape
        to_roots[row : row + height, column : column + width] = panel.to_roots
        row += height
        column += width
    return _Grid(points, to_roots)


class FloatCounting:
    def __init__(self, counting: Counting) -> None:
        self._sites = counting.sites
        self._own_terms = counting.own_terms
        self._numbers = np.array(list(map(float, counting.numbers)))
        # Next to η = 1 the equations cancel in doubles. Their roots converge, and F is proportional to 1 − η.
        stand_in = counting.regime.away_from_one()
        self._shrinking = min(fmpq(1), (1 - counting.regime.rough_eta) / (1 - stand_in.rough_eta))
        self._line = FloatLine(stand_in)

    def linearise(self, y: Array) -> _Linearised:
        """F, and the inverse of its Jacobian, which is a diagonal plus the kernel."""
        own = [term.in_doubles(self._line, y) for term in self._own_terms]
        own_phases = sum(term.value for term in own) - np.pi * self._numbers
        own_slopes = sum(term.slope for term in own)
        grid = _grid(y, self._line.strip)
        if grid is None:
            phases, kernel = self._line.phase(1.0, y[:, None] - y)
            inverse = np.linalg.inv(np.diag(own_slopes - kernel.sum(1)) + kernel)
            return _Linearised(own_phases - phases.sum(1), inverse.__matmul__)
        phases, kernel = self._line.phase(1.0, grid.points[:, None] - grid.points)
        roots_at_each_point = grid.to_roots.sum(0)
        diagonal = own_slopes - grid.to_roots @ (kernel @ roots_at_each_point)
        # Woodbury's identity
        scaled = grid.to_roots / diagonal[:, None]
        core = np.linalg.solve(np.eye(len(kernel)) + kernel @ (grid.to_roots.T @ scaled), kernel)
        return _Linearised(
            own_phases - grid.to_roots @ (phases @ roots_at_each_point),
            lambda right_side: right_side / diagonal - scaled @ (core @ (right_side @ scaled)),
        )

    def _start(self) -> Array:
        # Moving every root by the period adds N(1 − η) to every number.
        per_turn = self._sites * (1 - self._line.eta)
        mean = self._numbers.mean()
        if not (isfinite(self._line.period) and abs(mean) > max(1, per_turn / 2)):
            return self._quantiles(self._numbers)
        turns = round(mean / per_turn)
        return np.array(self._quantiles(self._numbers - turns * per_turn) + turns * self._line.period)

    def _quantiles(self, numbers: Array) -> Array:
        """Of the infinite chain's root density, a periodised 1/(2 cosh πy)."""
        period = self._line.period
        mean = numbers.mean()
        if abs(mean) < 1:  # the other roots give way, by the dressed charge
            numbers = numbers - mean + mean / max(2 - 2 * self._line.eta, 2 * abs(mean) + 1e-3)
        targets = numbers / max(self._sites, 4 * np.abs(numbers).max() + 0.5)
        if period < _SHORT_PERIOD:
            return np.array(2 * period * targets)
        half_span = min(period / 2, _REACH_OF_THE_DENSITY)
        y = np.linspace(-half_span, half_span, 4001)
        images = y[:, None]
        if period < _LONG_PERIOD:
            turns = ceil((_REACH_OF_THE_DENSITY + 1) / period)
            images = images + period * np.arange(-turns, turns + 1)
        share_below = np.arctan(np.tanh(np.pi / 2 * images)).sum(1) / np.pi
        return np.array(np.interp(targets, share_below, y))

    def solve(self) -> Proposal | None:
        """None unless the roots look distinct within one period."""
        start = self._start()
        with np.errstate(all="ignore"):
            try:
                proposal = self._newton(start)
            except np.linalg.LinAlgError:
                return None
        if proposal is None or np.ptp(proposal.y) > (1 - 1e-12) * self._line.period:
            return None
        return proposal

    def _newton(self, y: Array) -> Proposal | None:
        here = self.linearise(y)
        for _ in range(_MOST_STEPS):
            step = here.inverse_jacobian(here.residual)
            size = np.abs(step).max() / min(1.0, self._line.period)
            if not np.isfinite(size):
                return None
            if size <= _CONVERGED:
                return Proposal(y - step, here.inverse_jacobian, self._shrinking)
            is_near = size < _NEARLY_CONVERGED
            better = self._line_search(y, here, step, halvings=2 if is_near else 30)
            if better is None:
                return Proposal(y, here.inverse_jacobian, self._shrinking) if is_near else None
            y, here = better
        return None

    def _line_search(
        self, y: Array, here: _Linearised, step: Array, halvings: int
    ) -> tuple[Array, _Linearised] | None:
        """The first fraction of the step that keeps the order of the roots, and lowers the residual."""
        for halving in range(halvings):
            trial = y - step / 2**halving
            is_increasing = np.all(np.diff(trial) > 0)
            is_modest = np.abs(trial - y).max() < 1 + np.abs(y).max()
            if is_increasing and is_modest:
                there = self.linearise(trial)
                if np.linalg.norm(there.residual) < np.linalg.norm(here.residual):
                    return trial, there
        return None
