"""Rough counts of ball operations at the working precision. They choose methods and refuse requests."""

from collections.abc import Sequence
from math import exp, lgamma, sqrt

from ..balls.exact import Number
from ..balls.speed import multiplication_seconds
from ..model.model import Model
from ..model.state import State
from ..runtime.precision import precision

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


def dimension(model: Model, n: int) -> float:
    return model.cycle() * binomial(model.sites, n)


def confluence(*lists: Sequence[Number]) -> float:
    """How much dearer a formula gets when parameters coincide: more nodes, at a higher precision."""
    repeats = sum(len(values) - len(set(values)) for values in lists)
    return CIRCLE + 0.05 * repeats**2.6 if repeats else 1


def master_integrand(state: State, m: int) -> float:
    """One node. It is evaluated at about three times the working precision."""
    n, model = state.n, state.model
    brackets = 14 * n * n + 6 * n * len(model.multiplicities) + 4 * model.cycle() + 2 * n * m
    return 2 * bracket() * brackets + 2 * n**3 + 1000


def entry_bytes() -> float:
    """A ball in a Python list."""
    return 130 + (precision() / 4 + 40) * (precision() > 128)
