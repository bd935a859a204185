"""The Bethe equations in doubles, for many candidates at once. They propose and prove nothing."""

from dataclasses import dataclass

import numpy as np

from ..elliptic.floating import Array, FloatBracket, float_bracket, principal
from ..model.chain import Chain
from ..runtime.precision import ROUGH_BITS, working_precision
from .equations import Equations

# Tuning: cannot affect correctness.
_MAX_STEPS = 40
_SOLVED = 1e-3  # the largest |log W_j| at which Newton's method may stop
_TINY_STEP = 1e-11
_STALLED_STEP = 1e-6  # below it, steps that no longer shrink are rounding
_NEARLY_ZERO = 1e-300  # stands for a step of 0 in a denominator


def solve(matrices: Array, vectors: Array) -> Array:
    """The solutions of stacked linear systems. A singular one gives nan and spares the others."""
    try:
        return np.linalg.solve(matrices, vectors[..., None])[..., 0]
    except np.linalg.LinAlgError:
        if matrices.ndim == 2:
            return np.full_like(vectors, np.nan)
        return np.array([solve(matrix, vector) for matrix, vector in zip(matrices, vectors)])


def log_twist(equations: Equations) -> complex:
    """The log of the constant factor of W, which may itself be beyond the range of doubles."""
    with working_precision(ROUGH_BITS):
        factor = equations.constant_factor()
        return complex(float(abs(factor).log()), float(factor.mid().arg()))


@dataclass(frozen=True)
class Linearised:
    log_ratio: Array
    """log W_j without its constant factor, up to multiples of 2πi."""
    jacobian: Array
    """∂ log W_j / ∂v_k."""
    by_site: Array
    """−∂ log W_j / ∂ξ_i."""
    gaps: Array
    """Where it is small, the distance of v_j − v_l + 1 from a period."""


def linearise(bracket: FloatBracket, v: Array, xi: Array, counts: Array | int = 1) -> Linearised:
    """The last axis of v runs over the roots, and that of xi over sites that occur `counts` times."""
    from_sites = v[..., :, None] - xi[..., None, :]
    above = bracket.logarithm(from_sites)  # [v_j − ξ_i], in the numerator of d
    below = bracket.logarithm(from_sites + 1)
    pairs = bracket.logarithm(v[..., :, None] - v[..., None, :] + 1)  # [v_j − v_l + 1]

    log_d = (counts * (above.value - below.value)).sum(-1)
    by_site = counts * (above.slope - below.slope)
    kernel = pairs.slope + np.swapaxes(pairs.slope, -1, -2)  # −K(v_j − v_l)
    diagonal = by_site.sum(-1) + kernel.sum(-1)
    return Linearised(
        log_ratio=log_d + pairs.value.sum(-1) - pairs.value.sum(-2),
        jacobian=diagonal[..., None] * np.eye(v.shape[-1]) - kernel,
        by_site=by_site,
        gaps=1 / np.abs(pairs.slope),
    )


class FloatEquations:
    """Those of one chain, for any twist."""

    def __init__(self, chain: Chain) -> None:
        self._bracket = float_bracket(chain.regime)
        with working_precision(ROUGH_BITS):
            self._xi = np.array([complex(xi) for xi in chain.multiplicities])
        self._counts = np.array(list(chain.multiplicities.values()))

    def at(self, v: Array) -> Linearised:
        return linearise(self._bracket, v, self._xi, self._counts)

    def newton(self, start: Array, twist: complex, reach: float, power: int) -> Array | None:
        """Where Newton's method ends, or None if it fails or strays twice `reach` from the start.

        It solves (W^power − 1)/power = 0, for a power of ±1, or log W = 0, which is the limit at power 0.
        `twist` is from `log_twist`. No step is longer than reach/2.
        """
        v = start
        previous_size = np.inf
        for _ in range(_MAX_STEPS):
            here = self.at(v)
            mismatch = principal(here.log_ratio + twist)
            # That function over its derivative in log W is (1 − W^-power)/power.
            right_side = mismatch if power == 0 else -power * np.expm1(-power * mismatch)
            step = solve(here.jacobian, right_side)
            size = np.abs(step).max()
            if not np.isfinite(size) or np.abs(v - start).max() > 2 * reach:
                return None
            damping = min(1.0, reach / 2 / max(size, _NEARLY_ZERO))
            v = v - step * damping
            has_stalled = previous_size / 2 < size < _STALLED_STEP
            if np.abs(mismatch).max() < _SOLVED and (size < _TINY_STEP or has_stalled):
                return v
            previous_size = size
        return None
