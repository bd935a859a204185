"""What the routes to the infinite lattice's quantities cost. Every constant is tuning."""

from flint import fmpq

from ..elliptic.periods import Periods
from ..elliptic.root_density import nodes_for
from ..infinite import free_energy, heights
from ..model.model import Model
from . import costs
from .declaration import Compute, Plan


def of_thetas(compute: Compute, model: Model) -> Plan:
    return Plan(compute, 8 * costs.bracket() * model.cycle())


def of_gaussian_sums(compute: Compute, model: Model, *, sums: int) -> Plan:
    one_sum = costs.bracket() * (3 * model.cycle() + heights.reach(model))
    return Plan(compute, sums * one_sum)


def of_series(compute: Compute, periods: Periods, minus_u: fmpq) -> Plan:
    return Plan(compute, costs.bracket() * free_energy.terms_needed(periods, minus_u))


def of_integral(compute: Compute) -> Plan:
    return Plan(compute, 10 * costs.bracket() * nodes_for(free_energy.STRIP).each_side)
