"""What the formulas at a fixed height cost. Each is a sum of determinants. Every constant is tuning."""

from collections.abc import Sequence
from dataclasses import replace

from ..balls.exact import Number
from ..model.model import Model
from ..model.state import FreeState, State
from . import costs, determinant_costs, losses
from .declaration import Compute, Plan
from .state_forms import have_low_rank


def of_partition_function(compute: Compute, model: Model, u: Sequence[Number], *, terms: int) -> Plan:
    N = model.sites
    one_term = N**3 / 3 + 8 * N * N + 4 * costs.bracket()
    cancelling = max(losses.of_cauchy_matrix(model.periods, points) for points in (u, model.xi))
    return Plan(
        compute,
        operations=(terms + 1) * one_term + 5 * costs.table(model, N),
        stored=12 * N * N,
        loss=losses.OF_LARGE_TERMS,
        lost_bits=6 * N + 3 * cancelling,
    )


def of_partial_scalar_product(compute: Compute, bra: State, ket: State, *, terms: int) -> Plan:
    n = bra.n
    one_term = n**3 / 4 + 20 * n * n + 4 * costs.bracket()
    plan = determinant_costs.of_omega(compute, bra, ket, more=terms * one_term, loss=losses.OF_HEIGHT_SUMS)
    if isinstance(ket, FreeState):
        return replace(plan, operations=plan.operations * costs.confluence(ket.parameters))
    return plan


def of_g_function(compute: Compute, bra: State) -> Plan:
    n = bra.n
    operations = (n + 1) * costs.determinant(bra.model, n)
    return Plan(compute, operations, stored=16 * n * n, loss=losses.OF_HEIGHT_SUMS)


def _weights(model: Model) -> float:
    """L sums of L terms."""
    L = model.cycle()
    return 4 * costs.bracket() * L * L


def of_reduced_determinants(compute: Compute, model: Model, *states: State) -> Plan:
    """L complex determinants of Gaudin's type, and their weights at each height."""
    L = model.cycle()
    n = max(state.n for state in states)
    if have_low_rank(*states):
        plan = determinant_costs.of_low_rank(compute, model, n, sums=len(states), determinants=L)
    else:
        operations = costs.determinant(model, n, tables=10) + L * (n**3 / 4 + 8 * n * n)
        plan = Plan(compute, operations, stored=12 * n * n)
    return replace(plan, operations=plan.operations + _weights(model), loss=losses.OF_HEIGHT_SUMS)


def of_probabilities_by_circle(compute: Compute, state: State) -> Plan:
    model = state.model
    one_node = (model.cycle() + 1) * costs.determinant(model, state.n, tables=0) / 2 + _weights(model)
    return Plan(compute, costs.CIRCLE * one_node, stored=40 * state.n**2, loss=losses.OF_HEIGHT_SUMS)


def of_projections(compute: Compute, bra: State, ket: State, *, cyclic: bool) -> Plan:
    """All L of them, by (3.13) if `cyclic`, and else by (3.10)."""
    L = bra.model.cycle()
    if cyclic:
        terms = L
        at_each_height = 4 * costs.bracket()
    else:
        terms = bra.n + 1
        at_each_height = 8 * (bra.n + costs.bracket())
    one_term = costs.determinant(bra.model, bra.n, tables=2) + at_each_height * L
    return determinant_costs.of_omega(compute, bra, ket, more=terms * one_term, loss=losses.OF_HEIGHT_SUMS)
