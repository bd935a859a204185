"""Rough counts of ball operations at the working precision. They choose methods and refuse requests."""

from math import exp, lgamma, sqrt

from ..balls.speed import multiplication_seconds
from ..model.model import Model
from ..model.state import State
from ..runtime.precision import precision
from .declaration import Inputs

MATRICES_OF_A_PROOF = 7.5
CIRCLE = 25
"""A mean over a circle, in direct evaluations of the same formula."""


def seconds(operations: float) -> float:
    return 0.6 * operations * multiplication_seconds(precision())


def bracket() -> float:
    return 1.3 * sqrt(precision())


def binomial(n: int, k: int) -> float:
    """As a float, capped so that products of a few of them do not overflow."""
    return exp(min(200.0, lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1))) if 0 <= k <= n else 0.0


def power(base: float, exponent: int) -> float:
    return float(base ** min(exponent, 60))


def table(model: Model, n: int) -> float:
    """n × n brackets. Large tables are a matrix product, unless Im τ is small."""
    quick = n >= 14 + precision() // 128 and 10 * model.periods.tau.imag > 1 and not model.periods.r2
    return n * n * bracket() * (0.3 if quick else 1)


def determinant(model: Model, n: int, tables: int = 8) -> float:
    """One determinant with its tables."""
    return n**3 / 4 + (tables + 1) * table(model, n) + 4 * bracket() * n * len(model.multiplicities) + 100


def roots(model: Model, n: int) -> float:
    """Narrowing the roots of an eigenstate, and the brackets' series at each precision on the way."""
    return 4 * table(model, n) + bracket() * (8 * n * len(model.multiplicities) + 20)


def proof_seconds(model: Model, n: int) -> float:
    """Finding an eigenstate and certifying it, which the digits do not affect."""
    each = 2e-5 if 10 * model.periods.tau.imag > 1 else 1e-4
    return each * n * (n + len(model.multiplicities)) + 2e-9 * n**3


def heights(model: Model) -> float:
    """One sum over the heights."""
    return 2.5 * bracket() * model.cycle()


def vector(model: Model, n: int) -> float:
    """One Bethe vector at one height."""
    per_site = sum(4 * binomial(model.sites, k) + 4 * bracket() * k for k in range(1, min(n, 200) + 1))
    return model.sites * per_site + 200


def pairing(bra: State, ket: State) -> float:
    model = bra.model
    return model.cycle() * (vector(model, bra.n) + vector(model, ket.n))


def matrices(a: Inputs, count: float) -> float:
    """The balls in so many matrices of the size of the request's states."""
    return count * max(state.n for state in vars(a).values() if isinstance(state, State)) ** 2


def vectors(a: Inputs) -> float:
    """The balls that a contraction holds: its results at each height, and the steps between."""
    sizes = [
        binomial(s.model.sites, min(s.n, s.model.sites // 2))
        for s in vars(a).values()
        if isinstance(s, State)
    ]
    at_one_height = hasattr(a, "height") or hasattr(a, "u")
    heights = 1 if at_one_height else a.model.cycle()
    return 1.3 * max(sizes, default=0) * (2 * heights + 6)


def entry_bytes() -> float:
    """A ball in a Python list."""
    return 130 + (precision() / 4 + 40) * (precision() > 128)
