"""Rough counts of ball operations. They choose the default method and refuse hopeless requests."""

from math import exp, lgamma

from ...lattice.model import Model
from ...lattice.state import State

BRACKET = 20
_SECONDS_PER_OPERATION = 4e-7  # at 256 bits, on the machine of docs/performance.md


def seconds(operations: float, digits: int) -> float:
    return float(operations * _SECONDS_PER_OPERATION * max(1.0, (digits + 20) / 120) ** 1.5)


def binomial(n: int, k: int) -> float:
    """As a float, capped so that products of a few of them do not overflow."""
    return exp(min(200.0, lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1))) if 0 <= k <= n else 0.0


def power(base: float, exponent: int) -> float:
    return float(base ** min(exponent, 60))


def determinant(model: Model, n: int, tables: int = 8) -> float:
    """One determinant with its tables, and the roots behind it."""
    return n**3 / 4 + (tables + 6) * n * n * 8 + 12 * BRACKET * n * len(model.multiplicities) + 100


def vector(model: Model, n: int) -> float:
    """One Bethe vector at one height."""
    return model.sites * sum(4 * binomial(model.sites, k) + 4 * BRACKET * k for k in range(1, n + 1)) + 200


def pairing(bra: State, ket: State) -> float:
    model = bra.model
    return model.cycle() * (vector(model, bra.n) + vector(model, ket.n))
