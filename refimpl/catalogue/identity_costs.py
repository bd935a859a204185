"""What the sides of the identities between brackets cost. Every constant is tuning."""

from collections.abc import Sequence

from ..balls.exact import Number
from ..model.model import Model
from ..model.state import State
from . import costs, losses
from .declaration import Compute, Plan


def of_frobenius_product(compute: Compute, model: Model, n: int) -> Plan:
    return Plan(compute, 2 * costs.table(model, n), fixed_seconds=2e-5 * n * n)


def of_frobenius_determinant(compute: Compute, model: Model, points: Sequence[Number]) -> Plan:
    n = len(points)
    lost_bits = 6 * n + losses.of_cauchy_matrix(model.periods, points) / 4
    return Plan(compute, 3 * costs.determinant(model, n, tables=2), stored=6 * n * n, lost_bits=lost_bits)


def of_kronecker_sum(compute: Compute, terms: int) -> Plan:
    return Plan(compute, 4 * costs.bracket() * terms)


def of_null_vector(compute: Compute, state: State) -> Plan:
    return Plan(compute, 2 * costs.bracket() * state.n**2, loss=losses.OF_NULL_VECTOR)


def of_elimination(compute: Compute, state: State) -> Plan:
    operations = 2 * costs.determinant(state.model, state.n)
    return Plan(compute, operations, stored=16 * state.n**2, loss=losses.OF_ELIMINATION)
