"""The Bethe equations in doubles, for many candidates at once. They propose and prove nothing."""

from dataclasses import dataclass

import numpy as np

from ..elliptic.floating import Array, FloatBracket, float_bracket, principal
from ..model.chain import Chain
from ..runtime.precision import working_precision
from .equations import Equations


def solve(matrices: Array, vectors: Array) -> Array:
    """Stacked linear systems. A singular one gives nan and spares the others."""
    try:
        return np.linalg.solve(matrices, vectors[..., None])[..., 0]
    except np.linalg.LinAlgError:
        if matrices.ndim == 2:
            return np.full_like(vectors, np.nan)
        return np.array([solve(matrix, vector) for matrix, vector in zip(matrices, vectors)])


def log_twist(equations: Equations) -> complex:
    """The log of the constant factor of ρ."""
    chain, n = equations.omega.chain, equations.omega.n
    with working_precision(64):
        factor = equations.twist() * chain.sector_sign(n) * (-1) ** (n + 1)
        return complex(float(abs(factor).log()), float(factor.mid().arg()))


@dataclass(frozen=True)
class Linearised:
    log_ratio: Array
    """log ρ_j without the twist, up to multiples of 2πi."""
    jacobian: Array
    """∂ log ρ_j / ∂v_k."""
    by_site: Array
    """−∂ log ρ_j / ∂ξ_i."""
    gaps: Array
    """Where it is small, the distance of v_j − v_l + 1 from a period."""


def linearise(bracket: FloatBracket, v: Array, xi: Array, counts: Array | int = 1) -> Linearised:
    """The last axis of v runs over the roots, and that of xi over sites that occur `counts` times."""
    x = v[..., :, None] - xi[..., None, :]
    (log_zero, slope_zero), (log_pole, slope_pole) = bracket.logarithm(x), bracket.logarithm(x + 1)
    log_pair, slope_pair = bracket.logarithm(v[..., :, None] - v[..., None, :] + 1)
    by_site = counts * (slope_zero - slope_pole)
    kernel = slope_pair + np.swapaxes(slope_pair, -1, -2)
    diagonal = by_site.sum(-1) + kernel.sum(-1)
    return Linearised(
        (counts * (log_zero - log_pole)).sum(-1) + log_pair.sum(-1) - log_pair.sum(-2),
        diagonal[..., None] * np.eye(v.shape[-1]) - kernel,
        by_site,
        1 / np.abs(slope_pair),
    )


class FloatEquations:
    def __init__(self, chain: Chain) -> None:
        self._bracket = float_bracket(chain.regime)
        with working_precision(64):
            self._xi = np.array([complex(xi) for xi in chain.multiplicities])
        self._counts = np.array(list(chain.multiplicities.values()))

    def at(self, v: Array) -> Linearised:
        return linearise(self._bracket, v, self._xi, self._counts)

    def newton(self, start: Array, twist: complex, reach: float, power: int) -> Array | None:
        """Newton's method on log ρ (power 0) or on ρ^±1 − 1, with steps of at most reach/2."""
        v, previous = start, np.inf
        for _ in range(40):
            here = self.at(v)
            mismatch = principal(here.log_ratio + twist)
            step = solve(here.jacobian, -power * np.expm1(-power * mismatch) if power else mismatch)
            size = np.abs(step).max()
            if not np.isfinite(size) or np.abs(v - start).max() > 2 * reach:
                return None
            v = v - step * min(1.0, reach / 2 / max(size, 1e-300))
            if np.abs(mismatch).max() < 1e-3 and (size < 1e-11 or previous / 2 < size < 1e-6):
                return v
            previous = size
        return None
