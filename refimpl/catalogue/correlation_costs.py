"""What the routes to the generating function, and the master equation's pieces, cost.

Every constant is tuning.
"""

from ..balls.exact import Number
from ..balls.loop import starting_bits
from ..bethe.spectrum import search_seconds
from ..formulas import contour_poles, contour_roots, generating
from ..formulas.generating import Window
from ..model.model import Model
from ..model.state import State
from ..runtime.precision import precision
from . import costs, losses
from .declaration import Compute, Plan

SITES_LOOKED_AT = 64
"""So many sites of a window tell enough, since longer windows are out of reach."""
_HOPELESS_RESIDUES = 1e11  # operations
_FEWEST_BITS_OF_A_RULE = 53


def twists_for_coefficients(state: State, window: Window) -> int:
    """At how many κ the generating function is needed: one for each unknown coefficient."""
    return len(generating.down_counts(state.model.sites, state.n, len(window)))


def twists_for_value(state: State, window: Window, kappa: Number) -> int:
    """One, unless κ is likely to pinch a contour, so that the value comes from the coefficients."""
    is_on_the_unit_circle = kappa.real**2 + kappa.imag**2 == 1
    if kappa.is_zero or is_on_the_unit_circle:
        return twists_for_coefficients(state, window)
    return 1


def twists_for_two_point(state: State, window: Window) -> int:
    """The coefficients of the window, and of its parts."""
    windows = min(3, len(window) - 1)
    return twists_for_coefficients(state, window) * windows


def pole_order(model: Model, window: Window) -> int:
    """The most ξ of the window that coincide."""
    orders = (len(contour_poles.same_pole(model, site, window)) for site in window[:SITES_LOOKED_AT])
    return max(orders, default=1)


def _over_spectra(compute: Compute, state: State, twists: int, each: float, loss: losses.Loss) -> Plan:
    """Finding all the eigenstates at so many twists, and `each` operations for every one of them."""
    operations = twists * costs.dimension(state.model, state.n) * each
    return Plan(compute, operations, loss=loss, fixed_seconds=twists * search_seconds(state.model, state.n))


def _term_of_the_sum(state: State) -> float:
    return 4 * (costs.determinant(state.model, state.n) + costs.heights(state.model))


def of_form_factor_term(compute: Compute, state: State) -> Plan:
    return Plan(compute, _term_of_the_sum(state), stored=16 * state.n**2)


def of_form_factor_sum(compute: Compute, state: State, twists: int) -> Plan:
    return _over_spectra(compute, state, twists, _term_of_the_sum(state), losses.OF_DETERMINANTS)


def of_contour_roots(compute: Compute, state: State, window: Window, twists: int) -> Plan:
    nodes = costs.power(contour_roots.NODES, state.n) + 6
    one_torus = nodes * costs.master_integrand(state, len(window))
    return _over_spectra(compute, state, twists, one_torus, losses.OF_LARGE_TERMS)


def _nodes_around_poles(n: int, m: int, order: int) -> float:
    """On all the tori together. On each, k variables go round a ξ and the others round a root."""

    def with_so_many_xi(k: int) -> float:
        choices_of_xi = 1 if order == m else costs.binomial(m, k)
        tori = costs.binomial(n, k) * choices_of_xi
        return tori * (costs.power(2, n - k) * costs.power(order + 1, k) + 4)

    return sum(with_so_many_xi(k) for k in range(min(m, n) + 1))


def of_contour_poles(compute: Compute, state: State, window: Window, twists: int) -> Plan:
    m = len(window)
    order = pole_order(state.model, window)
    nodes = twists * state.model.cycle() * _nodes_around_poles(state.n, m, order)
    operations = nodes * costs.master_integrand(state, m) * (1 + order) / 2
    return Plan(compute, operations, loss=losses.OF_LARGE_TERMS)


def of_residues(compute: Compute, state: State, window: Window) -> Plan:
    model = state.model
    n = state.n
    m = len(window)
    L = model.cycle()
    repeats = m - len({model.xi[site - 1] for site in window})
    stored = (12 + 5 * L) * n * n + 2 * L * (L + m * costs.binomial(n + m, n))
    return Plan(compute, costs.residues(model, n, m, repeats), stored, loss=losses.OF_LARGE_TERMS)


def is_hopeless(residues: Plan) -> bool:
    """Whether the request will be refused anyway, so that a long check of its inputs is not worth making."""
    return residues.operations >= _HOPELESS_RESIDUES


def of_nodes(
    compute: Compute, state: State, m: int, *, per_variable: int, by_frobenius: bool = False
) -> Plan:
    """The master integrand on a torus with so many nodes for each variable."""
    n = state.n
    one_node = costs.master_integrand(state, m)
    if by_frobenius:
        one_node += 4 * costs.power(3, n) * n * n * costs.bracket(state.model)
    return Plan(compute, costs.power(per_variable, n) * one_node, stored=24 * n * n, loss=losses.OF_INTEGRAND)


def trapezoid_bits(digits: int) -> int:
    """The accuracy asked of the rule. Every bit costs nodes, so the guard bits are left to the rounding."""
    bits_of_the_digits = 10 * digits // 3
    bits_found_missing = precision() - starting_bits(digits)
    return max(_FEWEST_BITS_OF_A_RULE, bits_of_the_digits + bits_found_missing // 2 + 24)


def trapezoid_node(state: State, m: int) -> float:
    """The operations at one node of a torus that keeps clear of the poles."""
    return costs.master_integrand(state, m) / 2


def of_trapezoid(compute: Compute, state: State, m: int, digits: int) -> Plan:
    nodes_of_the_bound = 20 * costs.power(16, state.n)
    nodes_of_the_rule = costs.power(1.5 * trapezoid_bits(digits), state.n)
    return Plan(compute, (nodes_of_the_bound + nodes_of_the_rule) * trapezoid_node(state, m))
