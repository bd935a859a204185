"""What the routes to one eigenvalue, or to all those of a sector, cost. Every constant is tuning."""

from dataclasses import replace

from .. import limits
from ..bethe.spectrum import search_seconds
from ..model.model import Model
from ..model.state import State
from . import costs, lattice_costs, losses
from .declaration import Compute, Plan

_BITS_LOST_PER_ORDER = 30


def _with_nodes(plan: Plan, order: int, each: float) -> Plan:
    """Adds the work at each value of u. A derivative is a mean over a circle, at a higher precision."""
    nodes = 3 * costs.CIRCLE + order if order else 1
    return replace(plan, operations=plan.operations + nodes * each, lost_bits=_BITS_LOST_PER_ORDER * order)


def of_formula(compute: Compute, state: State, order: int) -> Plan:
    brackets = 3 * state.n + 2 * len(state.model.multiplicities)
    return _with_nodes(Plan(compute), order, each=costs.bracket() * brackets)


def of_lattice(compute: Compute, state: State, order: int) -> Plan:
    """The vector at three heights, and one more operator at each node."""
    vector = costs.vector(state.model, state.n)
    plan = lattice_costs.of_contraction(compute, 3 * vector, state)
    return _with_nodes(plan, order, each=vector / max(1, state.n))


def of_interpolation(compute: Compute, model: Model, order: int) -> Plan:
    size = model.sites**2
    plan = Plan(compute, 3 * costs.bracket() * size, stored=size, loss=losses.OF_INTERPOLATION)
    return _with_nodes(plan, order, each=2 * costs.bracket() * model.sites)


def entries_of_spectrum(model: Model, n: int) -> float:
    """Each state's eigenvalue, and its roots."""
    return costs.dimension(model, n) * (1 + n)


def of_bethe_states(compute: Compute, model: Model, n: int) -> Plan:
    operations = costs.dimension(model, n) * costs.roots(model, n)
    return Plan(compute, operations, fixed_seconds=search_seconds(model, n))


def of_bethe_vectors(compute: Compute, model: Model, n: int) -> Plan:
    plan = lattice_costs.of_contraction(compute, 4 * costs.dimension(model, n) * costs.vector(model, n))
    return replace(plan, fixed_seconds=search_seconds(model, n))


def of_diagonalisation(compute: Compute, model: Model, n: int, *, brackets_per_site: int) -> Plan:
    """Building the transfer matrix, and enclosing its eigenvalues. Raises if it is too large."""
    size = costs.dimension(model, n)
    limits.require_within("the size of the matrix", round(size), limits.MATRIX_SIZE)
    one_entry = brackets_per_site * model.sites * costs.bracket()
    operations = costs.eigenvalues(size) + size * size * one_entry / model.cycle()
    return Plan(compute, operations, stored=12 * size * size, loss=losses.OF_LARGE_TERMS)
