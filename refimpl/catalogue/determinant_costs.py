"""What the formulas that are one determinant cost. Every constant is tuning."""

from dataclasses import replace

from ..formulas.form_factor import Form
from ..model.model import Model
from ..model.state import State
from . import costs, guesses, losses
from .declaration import Compute, Plan
from .state_forms import have_low_rank

_FORM_FACTORS_OF_A_WEIGHT = 2.5  # two of them, and the norms


def of_low_rank(compute: Compute, model: Model, n: int, *, sums: float, determinants: float) -> Plan:
    """For states of many real roots: so many sums over them, and so many small determinants."""
    operations = sums * costs.sums_over_real_roots(model, n)
    operations += determinants * costs.low_rank_determinant(model, n)
    return Plan(compute, operations, stored=costs.stored_by_low_rank(model, n))


def _of_regular_point(compute: Compute, bra: State, more: float, loss: losses.Loss) -> Plan:
    return Plan(compute, more + costs.determinant(bra.model, bra.n), stored=16 * bra.n**2, loss=loss)


def of_omega(
    compute: Compute, bra: State, ket: State, *, more: float, loss: losses.Loss = losses.OF_DETERMINANTS
) -> Plan:
    """One determinant such as Ω's, and `more` operations. At a 0/0 point, a mean of those over a circle."""
    plan = _of_regular_point(compute, bra, more, loss)
    if guesses.seem_to_share_roots(bra, ket):
        return replace(plan, operations=plan.operations * costs.CIRCLE, stored=40 * bra.n**2)
    return plan


def of_interval_newton(compute: Compute, state: State) -> Plan:
    return Plan(compute, 2 * costs.determinant(state.model, state.n), stored=14 * state.n**2)


def of_gaudin(compute: Compute, state: State) -> Plan:
    if have_low_rank(state):
        return of_low_rank(compute, state.model, state.n, sums=1, determinants=1)
    return Plan(compute, costs.determinant(state.model, state.n, tables=3))


def of_jacobian(compute: Compute, state: State) -> Plan:
    return Plan(compute, costs.determinant(state.model, state.n, tables=18), stored=10 * state.n**2)


def of_scalar_product(compute: Compute, bra: State, ket: State) -> Plan:
    """It needs no circle, and it proves the foreseen zeros, so it does not follow them."""
    plan = _of_regular_point(compute, bra, costs.heights(bra.model), losses.OF_DETERMINANTS)
    return replace(plan, lost_bits=-guesses.bits_to_zero_of_scalar_product(bra, ket))


def of_scalar_product_by_circle(compute: Compute, bra: State, ket: State) -> Plan:
    return of_omega(compute, bra, ket, more=costs.heights(bra.model))


def _distinct(model: Model, sites: int) -> int:
    """At most how many different ξ so many sites have."""
    return min(sites, len(model.multiplicities))


def of_form_factors(
    compute: Compute, bra: State, ket: State, form: Form, *, sites: int, bits_to_zero: float
) -> Plan:
    """At so many sites. `bits_to_zero` is what a form is spared if it proves the foreseen zeros."""
    model = bra.model
    n = ket.n
    distinct_sites = _distinct(model, sites)
    if form in ("circle", "rank_one"):
        determinants = 2 * distinct_sites if form == "rank_one" else distinct_sites
        more = determinants * costs.heights(model) + (determinants - 1) * costs.determinant(model, n)
        return of_omega(compute, bra, ket, more=more)

    if have_low_rank(bra, ket):
        plan = of_low_rank(compute, model, n, sums=2, determinants=1)
    else:
        plan = Plan(compute, costs.determinant(model, n, tables=6), stored=10 * n * n)
    plan = replace(plan, lost_bits=-bits_to_zero)
    if guesses.seem_the_same(bra, ket):
        return plan
    scalar_factors = costs.heights(model) + 4 * costs.bracket(model) * n * distinct_sites
    return replace(plan, operations=plan.operations + scalar_factors, loss=losses.OF_DETERMINANTS)


def of_transition_weights(form_factors: Plan) -> Plan:
    return replace(form_factors, operations=_FORM_FACTORS_OF_A_WEIGHT * form_factors.operations)


def of_expectations(compute: Compute, state: State, operator: str, *, sites: int) -> Plan:
    """One linear system, and a sum over the roots for each of so many sites."""
    n = state.n
    operations = 2 * costs.determinant(state.model, n, tables=1) + 4 * costs.bracket() * n * sites
    lost_bits = guesses.bits_to_zero_of_expectation(state, operator)
    return Plan(compute, operations, stored=10 * n**2, lost_bits=lost_bits)


def of_expectations_by_circle(compute: Compute, state: State, operator: str, *, sites: int) -> Plan:
    model = state.model
    one_node = costs.determinant(model, state.n) + costs.heights(model)
    operations = costs.CIRCLE * one_node * _distinct(model, sites)
    lost_bits = guesses.bits_to_zero_of_expectation(state, operator)
    return Plan(compute, operations, stored=40 * state.n**2, lost_bits=lost_bits)
