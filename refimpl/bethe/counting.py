"""The logarithmic Bethe equations of roots v = −1/2 + iy with real y, and their solution in doubles.

    F_j = N·φ_½(y_j) − Σ_l φ_1(y_j − y_l) − π·I_j = 0

The doubles propose and prove nothing.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import ceil

import numpy as np
from flint import arb, fmpq

from ..balls.exact import Number
from ..elliptic.floating import Array, FloatBracket
from ..elliptic.line import Line
from ..elliptic.periods import Periods
from ..runtime.precision import working_precision
from .floating import principal

_CLOSEST_TO_ONE = fmpq(1, 2**22)
_CHUNK = 2**18
_PANEL_STRIPS = 4  # tuning: the width of a panel, in distances to the kernel's poles


@dataclass(frozen=True)
class Counting:
    periods: Periods
    sites: int
    numbers: tuple[Fraction, ...]
    """The I_j, increasing."""
    pinned: bool = False
    """Whether there is one more root, at y = P/2. Its term of F_j is made odd, and the I_j are symmetric."""

    @cached_property
    def is_symmetric(self) -> bool:
        return bool(self.numbers) and all(a == -b for a, b in zip(self.numbers, reversed(self.numbers)))

    def __hash__(self) -> int:
        return hash((self.periods, self.sites, len(self.numbers), self.numbers[:1]))


def consecutive(count: int, shift: Fraction = Fraction(0)) -> tuple[Fraction, ...]:
    """So many numbers around `shift`."""
    first, step = 2 * shift.numerator + (1 - count) * shift.denominator, 2 * shift.denominator
    return tuple(Fraction(first + j * step, step) for j in range(count))


def is_within_range(counting: Counting) -> bool:
    """Whether balls show that the numbers lie among the values that an increasing counting function takes.

    With no period, φ_c tends to π(1/2 − ηc). So as one root goes to infinity its number tends to
    (N(1 − η) − (n − 1)(1 − 2η))/2. With a period, that number grows by N(1 − η) − n(1 − 2η) on each turn.
    This says where to search, and proves nothing about the roots.
    """
    N, numbers = counting.sites, counting.numbers
    lowest, highest = (fmpq(x.numerator, x.denominator) for x in (numbers[0], numbers[-1]))
    with working_precision(128 + 4 * counting.periods.input_bits()):
        line = Line(counting.periods)
        turn: arb = N * (1 - line.eta) - len(numbers) * (1 - 2 * line.eta)
        if line.period is not None:
            return bool(highest - lowest <= turn)
        return bool(2 * max(-lowest, highest) < turn + (1 - 2 * line.eta))


def grid_size(span: float, strip: float) -> int:
    """How many Chebyshev points hold a kernel that is analytic in this strip to double precision."""
    return int(min(1e9, 24 + 17 * span / strip))


def _short_runs(y: Array, width: float) -> list[Array]:
    """Increasing points, cut into runs that span less than this width."""
    cells = np.floor((y - y[0]) / width)
    return np.split(y, np.flatnonzero(np.diff(cells)) + 1)


class FloatCounting:
    def __init__(self, counting: Counting) -> None:
        self._counting, periods = counting, counting.periods
        # Next to η = 1 the equations cancel in doubles. Their roots converge, and F is proportional to 1 − η.
        gap, least = 1 - periods.eta.real, _CLOSEST_TO_ONE * min(fmpq(1), periods.tau.imag)
        self._shrinking = min(fmpq(1), gap / least)
        if gap < least:
            periods = Periods(Number(1 - least), periods.tau)
        self._bracket = FloatBracket(periods)
        with working_precision(128):
            line = Line(periods if gap < least else counting.periods)
            self._eta, self._strip = float(line.eta), float(line.strip(1))
            self._has_period = line.period is not None
            self._period = 1e300 if line.period is None else min(1e300, float(line.period))
        self._numbers = np.array(list(map(float, counting.numbers)))

    def _phase(self, c: float, y: Array) -> tuple[Array, Array]:
        """φ_c and its derivative."""
        if y.size > _CHUNK and len(y) > 1:
            halves = [self._phase(c, part) for part in np.array_split(y, 2)]
            return np.concatenate([half[0] for half in halves]), np.concatenate([half[1] for half in halves])
        turns = np.round(y / self._period)
        logarithm, slope = self._bracket.logarithm(c + 1j * (y - turns * self._period))
        angle = principal(logarithm - self._bracket.logarithm(np.array([c + 0j]))[0]).imag
        return angle + turns * np.pi * (1 - 2 * self._eta * c), slope.real

    def _grid(self, y: Array) -> tuple[Array, Array | None]:
        """Fewer points, and the matrix that interpolates from them; or the roots themselves."""
        whole = [y]
        runs = _short_runs(y, _PANEL_STRIPS * self._strip)
        if 2 * self._points_for(runs) > self._points_for(whole):
            runs = whole  # panels pay only where a few roots are far out
        if 3 * self._points_for(runs) > 2 * len(y):
            return y, None
        grids, blocks = zip(*map(self._panel, runs))
        spread = np.zeros((len(y), sum(map(len, grids))))
        row = column = 0
        for block in blocks:
            height, width = block.shape
            spread[row : row + height, column : column + width] = block
            row, column = row + height, column + width
        return np.concatenate(grids), spread

    def _points_for(self, runs: list[Array]) -> int:
        return sum(min(len(run), grid_size(run[-1] - run[0], self._strip)) for run in runs)

    def _panel(self, y: Array) -> tuple[Array, Array]:
        """Chebyshev points under some adjacent roots, with the weights of the barycentric formula."""
        size = self._points_for([y])
        if size == len(y):
            return y, np.eye(size)
        angles = np.pi * (np.arange(size) + 0.5) / size
        grid = (y[0] + y[-1]) / 2 + (y[-1] - y[0]) / 2 * np.cos(angles)
        gaps = y[:, None] - grid
        weights = (-1.0) ** np.arange(size) * np.sin(angles) / np.where(gaps == 0, 1e-100, gaps)
        return grid, weights / weights.sum(1)[:, None]

    def linearise(self, y: Array) -> tuple[Array, Callable[[Array], Array]]:
        """F, and the inverse of its Jacobian, which is a diagonal plus the kernel."""
        own, diagonal = (self._counting.sites * part for part in self._phase(0.5, y))
        for side in (-0.5, 0.5) if self._counting.pinned else ():
            phase, slope = self._phase(1.0, y + side * self._period)
            own, diagonal = own - phase / 2, diagonal - slope / 2
        grid, spread = self._grid(y)
        phases, kernel = self._phase(1.0, grid[:, None] - grid)
        own = own - np.pi * self._numbers
        if spread is None:
            inverse = np.linalg.inv(np.diag(diagonal - kernel.sum(1)) + kernel)
            return own - phases.sum(1), inverse.__matmul__
        counts = spread.sum(0)
        diagonal = diagonal - spread @ (kernel @ counts)
        scaled = spread / diagonal[:, None]
        core = np.linalg.solve(
            np.eye(len(grid)) + kernel @ (spread.T @ scaled), kernel
        )  # Woodbury's identity
        return own - spread @ (phases @ counts), lambda b: b / diagonal - scaled @ (core @ (b @ scaled))

    @property
    def shrinking(self) -> fmpq:
        """The true F over this one."""
        return self._shrinking

    def _start(self) -> Array:
        # Moving every root by the period adds N(1 − η) to every number.
        per_turn = self._counting.sites * (1 - self._eta)
        is_far = self._has_period and abs(self._numbers.mean()) > max(1, per_turn / 2)
        turns = round(self._numbers.mean() / per_turn) if is_far else 0
        return self._quantiles(self._numbers - turns * per_turn) + turns * self._period

    def _quantiles(self, numbers: Array) -> Array:
        """Of the infinite chain's root density, a periodised 1/(2 cosh πy)."""
        N, shift = self._counting.sites, numbers.mean()
        if abs(shift) < 1:  # the other roots give way, by the dressed charge
            numbers = numbers - shift + shift / max(2 - 2 * self._eta, 2 * abs(shift) + 1e-3)
        targets = numbers / max(N, 4 * np.abs(numbers).max() + 0.5)
        if self._period < 0.25:  # the density is constant to within exp(−π/period)
            return np.array(2 * self._period * targets)
        half, reach = min(self._period / 2, 12.0), ceil(13 / self._period) * (self._period < 30)
        y = np.linspace(-half, half, 4001)
        images = y[:, None] + self._period * np.arange(-reach, reach + 1)
        return np.array(np.interp(targets, np.arctan(np.tanh(np.pi / 2 * images)).sum(1) / np.pi, y))

    def solve(self) -> tuple[Array, Callable[[Array], Array]] | None:
        """The roots and the inverse Jacobian near them, if they look distinct within one period."""
        solution = self._newton()
        if solution is None or np.ptp(solution[0]) > (1 - 1e-12) * self._period:
            return None
        return solution

    def _newton(self) -> tuple[Array, Callable[[Array], Array]] | None:
        """With a line search."""
        y = self._start()
        with np.errstate(all="ignore"):
            try:
                mismatch, inverse = self.linearise(y)
                for _ in range(100):
                    step = inverse(mismatch)
                    size = np.abs(step).max() / min(1.0, self._period)
                    if not size > 1e-9:
                        return (y - step, inverse) if np.isfinite(size) else None
                    for halving in range(2 if size < 1e-5 else 30):
                        trial = y - step / 2**halving
                        if np.all(np.diff(trial) > 0) and np.abs(trial - y).max() < 1 + np.abs(y).max():
                            after = self.linearise(trial)
                            if np.linalg.norm(after[0]) < np.linalg.norm(mismatch):
                                break
                    else:
                        return (y, inverse) if size < 1e-5 else None
                    y, (mismatch, inverse) = trial, after
            except np.linalg.LinAlgError:
                pass
        return None
