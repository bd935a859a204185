"""What contracting the lattice costs. Every constant is tuning."""

from dataclasses import replace

from .. import limits
from ..model.model import Model
from ..model.state import State
from . import costs, losses
from .declaration import Compute, Plan

_ENTRIES_PER_FILLED_ONE = 10  # the others are exact zeros
_HOPELESS_RECONSTRUCTION = 1e10  # operations


def of_contraction(compute: Compute, operations: float, *states: State, heights: int = 1) -> Plan:
    """It holds the states' vectors at so many heights, and the steps between."""
    size = max((_longest_vector(state.model.sites, state.n) for state in states), default=0)
    return Plan(compute, operations, stored=1.3 * size * (2 * heights + 6), loss=losses.OF_CONTRACTION)


def _longest_vector(sites: int, n: int) -> float:
    """The most components of a vector with up to n down spins."""
    return costs.binomial(sites, min(n, sites // 2))


def of_vector(compute: Compute, state: State) -> Plan:
    return of_contraction(compute, costs.vector(state.model, state.n), state)


def of_pairing(compute: Compute, bra: State, ket: State, times: int = 1) -> Plan:
    """So many sums over all heights."""
    return of_contraction(compute, times * costs.pairing(bra, ket), bra, ket, heights=bra.model.cycle())


def of_term_of_average(compute: Compute, state: State, twisted: State, m: int) -> Plan:
    operations = (2 + m) * costs.pairing(state, twisted)
    return of_contraction(compute, operations, state, twisted, heights=2 * state.model.cycle())


def of_partial_scalar_product(compute: Compute, bra: State, ket: State) -> Plan:
    operations = costs.vector(bra.model, bra.n) + costs.vector(ket.model, ket.n)
    return of_contraction(compute, operations, bra, ket)


def of_partition_function(compute: Compute, model: Model) -> Plan:
    N = model.sites
    plan = of_contraction(compute, costs.vector(model, N))
    return replace(plan, stored=8 * _longest_vector(N, N))


def _in_the_f_basis(state: State) -> float:
    return 2 * state.model.sites * costs.vector(state.model, state.n)


def of_f_basis(compute: Compute, bra: State, ket: State) -> Plan:
    return of_contraction(compute, _in_the_f_basis(bra) * costs.confluence(bra.model.xi), bra, ket)


def of_g_function(compute: Compute, bra: State) -> Plan:
    return of_contraction(compute, _in_the_f_basis(bra), bra)


def of_matrix(compute: Compute, model: Model, n: int, heights: int) -> Plan:
    """Its columns have n down spins, at so many heights. Raises if it is too large."""
    N = model.sites
    size = costs.binomial(N, n)
    limits.require_within("the size of the matrix", round(heights * size), limits.MATRIX_SIZE)
    one_site = size + 4 * costs.bracket() * (1 + min(n, N - n))
    return of_contraction(compute, heights * size * N * one_site)


def by_faces(plan: Plan, model: Model, n: int) -> Plan:
    """The same work by face weights, which visit every configuration of the result."""
    slowdown = _longest_vector(model.sites, n + 1) / 4
    return replace(plan, operations=plan.operations * slowdown)


def entries_of_block(model: Model, down_in_a_column: int, down_in_a_row: int) -> float:
    return costs.binomial(model.sites, down_in_a_column) * costs.binomial(model.sites, down_in_a_row) / 3


def entries_of_transfer_matrix(model: Model, n: int) -> float:
    """Two blocks in each row are filled. An exact zero costs a tenth of another entry."""
    L = model.cycle()
    return costs.binomial(model.sites, n) ** 2 * L * (1 + L / 10)


def entries_of_monodromy_product(spins: str) -> float:
    return costs.binomial(len(spins), spins.count("-")) / _ENTRIES_PER_FILLED_ONE


def of_monodromy_product(compute: Compute, model: Model, spins: str, count: int) -> Plan:
    size = _ENTRIES_PER_FILLED_ONE * entries_of_monodromy_product(spins)
    one_site = size / 2 + 4 * costs.bracket() * model.sites
    return Plan(compute, 4 * size + count * model.sites * one_site, stored=size)


def is_hopeless(reconstruction: Plan) -> bool:
    """Whether the request will be refused anyway, so that a long check of its inputs is not worth making."""
    return reconstruction.operations >= _HOPELESS_RECONSTRUCTION
