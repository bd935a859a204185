"""What the routes to one eigenvalue, or to all those of a sector, cost. Every constant is tuning."""

from dataclasses import replace

from .. import limits
from ..balls.exact import Number
from ..balls.magnitude import log2_above
from ..bethe.spectrum import search_seconds, seconds_on_singular_states
from ..model.model import Model
from ..model.state import State
from ..runtime.precision import precision
from . import costs, lattice_costs, losses
from .declaration import Compute, Plan

_BITS_LOST_PER_ORDER = 30
_BITS_THAT_DOUBLES_RESOLVE = 40
_PASSES_OF_SPECTRAL_DIVISION = 8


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


def _seconds_to_search(model: Model, kappa: Number, n: int) -> float:
    return search_seconds(model, n) + seconds_on_singular_states(model, kappa, n)


def of_bethe_states(compute: Compute, model: Model, kappa: Number, n: int) -> Plan:
    operations = costs.dimension(model, n) * costs.roots(model, n)
    return Plan(compute, operations, fixed_seconds=_seconds_to_search(model, kappa, n))


def of_bethe_vectors(compute: Compute, model: Model, kappa: Number, n: int) -> Plan:
    plan = lattice_costs.of_contraction(compute, 4 * costs.dimension(model, n) * costs.vector(model, n))
    return replace(plan, fixed_seconds=_seconds_to_search(model, kappa, n))


def _bits_lost_to_jordan_blocks(model: Model, kappa: Number, n: int) -> float:
    """With repeated ξ the matrix has blocks of size up to n(N − n) + 1 at κ = 0, and at κ = ∞."""
    if len(model.multiplicities) == model.sites:
        return 0
    bits_from_one = abs(log2_above(kappa.ball()))
    return min(bits_from_one, n * (model.sites - n) * precision() / 2)


def of_diagonalisation(
    compute: Compute, model: Model, kappa: Number, n: int, *, brackets_per_site: int
) -> Plan:
    """Building the transfer matrix, and enclosing its eigenvalues. Raises if it is too large."""
    size = costs.dimension(model, n)
    limits.require_within("the size of the matrix", round(size), limits.MATRIX_SIZE)
    one_entry = brackets_per_site * model.sites * costs.bracket()
    plan = Plan(compute, size * size * one_entry / model.cycle(), 12 * size * size, losses.OF_LARGE_TERMS)
    lost_bits = _bits_lost_to_jordan_blocks(model, kappa, n)
    if lost_bits < _BITS_THAT_DOUBLES_RESOLVE:
        return replace(plan, operations=plan.operations + costs.eigenvalues(size))
    operations = plan.operations + _PASSES_OF_SPECTRAL_DIVISION * costs.eigenvalues(size)
    return replace(plan, operations=operations, lost_bits=lost_bits)
