"""Ground states of the homogeneous chain: defined in docs/conventions.md, proved in docs/certified.md."""

from fractions import Fraction
from functools import lru_cache
from itertools import count, islice, pairwise
from math import ceil

import numpy as np
from flint import acb, arb, fmpq

from ..balls.exact import ONE
from ..balls.magnitude import log2_above
from ..elliptic.bracket import bracket_for
from ..elliptic.floating import Array, FloatBracket
from ..errors import InvalidInput, LimitExceeded, NotCertified, quoted
from ..model.model import Model
from ..model.state import Omega
from ..runtime.precision import working_precision
from .certify import PRECISIONS, certify_candidate
from .eigenstate import Eigenstate, require_memory_for_proof
from .equations import Equations
from .floating import principal, solve


def _halves(residue: int, L: int) -> list[int]:
    """The k with 2k ≡ residue mod L, in order."""
    return [twice // 2 for twice in (residue, residue + L) if twice % 2 == 0]


def quantum_numbers(model: Model, index: int) -> tuple[Fraction, int]:
    """(J, k) of ground state `index`."""
    model.require_chain()
    p = model.periods
    if (
        p.r2
        or not 0 < p.r < p.L
        or p.tau.real
        or not p.is_exact
        or not model.is_homogeneous
        or model.sites % 2
    ):
        raise InvalidInput(
            "`ground` needs 0 < eta = r/L < 1, an exact imaginary tau and a homogeneous chain of even N; "
            "elsewhere give `roots`, or list the states with `spectrum`"
        )
    L, r, n = p.L, p.r, model.sites // 2
    if L.bit_count() == 1 and (meant := p.fraction_meant()):
        raise LimitExceeded(
            f"eta is a float, whose ground states are not those of {meant}: pass the string '{meant}'"
        )
    if not 0 <= index < 2 * (L - r):
        raise InvalidInput(
            f"`ground` is {quoted(index)}, but the ground states are 0 to {quoted(2 * (L - r) - 1)}"
        )
    # 2k ≡ −(rn + LJ) mod L has one solution at odd L. At even L it has two for every other numerator LJ.
    # Four states further on, |LJ| has grown by 2, so all but the last few can be skipped.
    first, skipped = (0, 0) if index < 8 else (2 * (index // 4 - 1) + 1, 4 * (index // 4 - 1))
    skipped += len(_halves(-r * n % L, L)) * (first > 0)
    numerators = (x for size in count(first) for x in sorted({-size, size}) if x > r - L)
    pairs = ((x, k) for x in numerators for k in _halves(-(r * n + x) % L, L))
    numerator, k = next(islice(pairs, index - skipped, None))
    return Fraction(numerator, L), k


@lru_cache(maxsize=8)
def ground_state(model: Model, index: int) -> Eigenstate:
    J, label = quantum_numbers(model, index)
    n, eta = model.sites // 2, Fraction(model.periods.r, model.periods.L)
    require_memory_for_proof(n)
    equations = Equations(Omega.labelled(model, n, label), ONE)
    failure = NotCertified(f"ground state {index} was not certified here; give approximate `roots` instead")
    # Doubles propose the roots.
    if not (fmpq(1, 10**100) < model.periods.tau.imag < 10**100 and 1e-100 < eta < 1 - 1e-15):
        raise failure
    with np.errstate(all="ignore"):
        heights = _CountingEquations(model, J).solve()
    if not np.isfinite(heights).all():
        raise failure
    # At J = 1 − η the last root is far from the rest, and its equation is flat to within exp(−π Im τ).
    flatness = int((10 * model.periods.tau.imag).ceil()) if 1 - eta == J else 0
    state = certify_candidate(
        equations,
        lambda: [acb(-0.5, y) for y in heights.tolist()],
        converged=flatness < 32,
        precisions=[bits + flatness for bits in PRECISIONS[:3]] if flatness < 2**16 else (),
        project=lambda v: acb(-0.5, v.imag.mid()),
    )
    if state is None or not _has_quantum_numbers(state, J):
        raise failure
    return state


def _has_quantum_numbers(state: Eigenstate, J: Fraction) -> bool:
    """Whether the solution lies on the branch of the logarithmic equations that J names."""
    model, n = state.model, state.n
    with working_precision(64 + max(0, int(log2_above(model.periods.tau.ball())))):
        bracket, v = bracket_for(model.periods), state.first_enclosure()
        period = (model.periods.tau.ball() / model.periods.eta.ball()).imag
        y = [root.imag for root in v]
        if not (
            all(a < b for a, b in pairwise(y))
            and y[-1] - y[0] < period
            and abs(y[0]).max(abs(y[-1])) < period
        ):
            return False
        for j, row in enumerate(bracket.table(v, v, 1), 1):
            left = 2 * n * bracket(v[j - 1] + 1).arg() - sum(map(acb.arg, row), arb(0))
            right = arb.pi() * (fmpq(2 * j - n - 1, 2) + fmpq(J.numerator, J.denominator))
            if not abs(left - right) < 3:
                return False
    return True


class _CountingEquations:
    """The logarithmic equations in doubles, for y_j = Im v_j."""

    def __init__(self, model: Model, J: Fraction) -> None:
        self._bracket = FloatBracket(model.periods)
        self._n, self._eta = model.sites // 2, model.periods.r / model.periods.L
        self._period = float(arb(model.periods.tau.imag)) / self._eta
        self._J = float(J)
        self._marginal = 1 - Fraction(model.periods.r, model.periods.L) == J

    def _phase(self, c: float, y: Array) -> tuple[Array, Array]:
        """φ_c and its derivative in y."""
        turns = np.round(y / self._period)
        logarithm, slope = self._bracket.logarithm(c + 1j * (y - turns * self._period))
        angle = principal(logarithm - self._bracket.logarithm(np.array([c + 0j]))[0]).imag
        return angle + turns * np.pi * (1 - 2 * self._eta * c), slope.real

    def _linearise(self, y: Array) -> tuple[Array, Array]:
        n, upper = self._n, np.triu_indices(self._n, 1)
        own, own_slope = self._phase(0.5, y)
        pairs, kernel = np.zeros((n, n)), np.zeros((n, n))
        pairs[upper], kernel[upper] = self._phase(1.0, y[upper[0]] - y[upper[1]])
        pairs, kernel = pairs - pairs.T, kernel + kernel.T
        mismatch = 2 * n * own - pairs.sum(1) - np.pi * (np.arange(n) - (n - 1) / 2 + self._J)
        return mismatch, np.diag(2 * n * own_slope - kernel.sum(1)) + kernel

    def _start(self) -> Array:
        """Quantiles of the infinite chain's root density, a periodised 1/(2 cosh πy)."""
        n = self._n
        targets = (np.arange(n) - (n - 1) / 2 + self._J / (2 - 2 * self._eta)) / (2 * n)
        if self._period < 0.25:  # the density is constant to within exp(−π/period)
            return np.array(2 * self._period * targets)
        images = self._period * np.arange(-ceil(13 / self._period), ceil(13 / self._period) + 1)
        low, high = np.full(n, -min(self._period / 2, 12.0)), np.full(n, min(self._period / 2, 12.0))
        for _ in range(24):
            middle = (low + high) / 2
            count = np.arctan(np.tanh(np.pi / 2 * (middle[:, None] + images))).sum(1) / np.pi
            low, high = np.where(count < targets, middle, low), np.where(count < targets, high, middle)
        return np.array((low + high) / 2)

    def solve(self) -> Array:
        y = self._start()
        free = self._n - self._marginal
        if self._marginal:  # by symmetry
            y[-1] = self._period / 2
        mismatch, jacobian = self._linearise(y)
        for _ in range(100 if free else 0):
            step = np.zeros_like(y)
            step[:free] = solve(jacobian[:free, :free], mismatch[:free])
            if not np.abs(step).max() > 1e-9 * min(1.0, self._period):
                return y - step
            for halving in range(30):
                trial = y - step / 2**halving
                trial_mismatch, jacobian = self._linearise(trial)
                if np.all(np.diff(trial) > 0) and np.linalg.norm(trial_mismatch) < np.linalg.norm(mismatch):
                    break
            else:
                break
            y, mismatch = trial, trial_mismatch
        return y
