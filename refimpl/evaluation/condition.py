"""An estimate of how many rounding errors a sound double-precision code may show.

It is a heuristic and not a bound: it sets the default tolerance of a comparison, and enters no certified
value. docs/reference/comparison.md defines it. It is computed from canonical text, so it is reproducible.
"""

from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from flint import acb, arb

from ..balls.magnitude import largest, power_of_two
from ..balls.result import leaves
from ..balls.rounding import round_ball, scientific_ball
from ..bethe.eigenstate import Eigenstate, log2_sensitivity
from ..errors import RefimplError
from ..runtime.precision import working_precision
from . import canonical
from .disturbances import STEP_BITS, disturbed, neighbours
from .norm_costs import cancellation_in_the_norm
from .request import Request, read_request
from .root_costs import LARGEST_MATRIX, Cause, Costs, root_costs

# Tuning: golden files store the estimates, so a change to any of these may change the files.
ROUNDINGS = 2.0**-45  # 256 units of roundoff
_DIGITS = 20  # a relative change of 2^-STEP_BITS, or 1e-12, shows in the last 8 of them
_BITS = 128  # for adding up the estimate
_HOPELESS_ROOTS = 1e12  # the most that one state's roots are charged
_WORTH_MEASURING = {Cause.ROUNDING: 1e6, Cause.SOLVING: 1e3}  # above these costs, the effect is measured


@dataclass(frozen=True)
class Estimate:
    """Two numbers, each as decimal text of two digits."""

    condition: str
    tolerance: str
    """Absolute, for each entry of the value."""


class _NearbyValue(NamedTuple):
    """The value when one field has changed in its last bits."""

    entries: list[acb]
    numbers_changed: int


def estimate(request: Request, scale: int, *, measured: bool = True, method: str | None = None) -> Estimate:
    """The request's condition, and the tolerance that follows from it. 10^scale is its natural size.

    Without `measured`, the roots are charged their bounds and the norms nothing, as in sets that were stored
    that way.
    """
    value = _entries(request, scale, method=method)
    nearby_values = _nearby_values(request, scale, method)
    states = {name: state for name, state in request.inputs.states.items() if isinstance(state, Eigenstate)}
    costs = [root_costs(state) for state in states.values()]
    has_norms = measured and request.quantity.has_norms
    of_norms = sum(map(cancellation_in_the_norm, request.inputs.states.values())) if has_norms else 0
    with working_precision(_BITS):
        natural_size = arb(10) ** scale
        size = largest(value) if largest(value) > 0 else natural_size
        condition = _charged_condition(request, costs, of_norms, size, natural_size)

        # A quantity with no determinant suffers only what it inherits from the roots, which can be measured.
        causes = _worth_measuring(costs)
        are_few_roots = all(state.n <= LARGEST_MATRIX for state in states.values())
        if measured and are_few_roots and causes and request.quantity.has_no_determinant:
            inherited = sum(_inherited(request, states, cause, scale) for cause in causes) / size
            condition = min(condition, 1 + _unmeasured_part(costs) + inherited)

        # Each field of k numbers adds √k·(relative change of the value)/(relative change of the field).
        for nearby in nearby_values:
            change = _largest_difference(nearby.entries, value)
            condition += change * 2**STEP_BITS * arb(nearby.numbers_changed).sqrt() / size

        tolerance = condition * size * ROUNDINGS
        return Estimate(_two_digits(condition), _two_digits(tolerance))


def _entries(request: Request, scale: int, digits: int = _DIGITS, method: str | None = None) -> list[acb]:
    """The entries of the value in reading order, read back from their canonical text as exact points."""
    method = method or replace(request, method=None).choose_method()
    render = partial(canonical.decimal, digits=digits, scale=scale)
    _, text = canonical.settle(partial(request.evaluate, method), digits, render)
    with working_precision(4 * digits + 48):  # Tuning: a digit is under 4 bits, and the rest is to spare.
        return [scientific_ball(entry).mid() for entry in leaves(text)]


def _nearby_values(request: Request, scale: int, method: str | None) -> list[_NearbyValue]:
    values = []
    for neighbour in neighbours(request):
        try:
            entries = _entries(read_request(neighbour.fields), scale, method=method)
        except RefimplError:
            continue  # the change made the request undefined, as when it splits two equal twists
        values.append(_NearbyValue(entries, neighbour.numbers_changed))
    return values


def _charged_condition(
    request: Request, costs: list[Costs], of_norms: float, size: arb, natural_size: arb
) -> arb:
    """The condition for exact input fields, with the roots charged their full costs."""
    # roundings = 1 + Σ_states min(_HOPELESS_ROOTS, rounding + solving) + the quantity's own
    roots = sum(min(_HOPELESS_ROOTS, sum(cost.values())) for cost in costs)
    by_a_formula = 1 + roots + request.inputs.own_condition()
    # A code that sums over the lattice meets the cancellation in the norms instead.
    roundings = max(by_a_formula, of_norms)
    if request.quantity.is_logarithm:
        # They are absolute errors of the logarithm, which is then rounded once more itself.
        return roundings * (1 / size) + 1
    if request.quantity.cancels:
        # They are relative to the terms that cancel, which have the natural size.
        return roundings * (size.max(natural_size) / size)
    return arb(roundings)


def _worth_measuring(costs: list[Costs]) -> list[Cause]:
    """The causes whose cost, for some state, is past its threshold or is nan."""
    return [
        cause
        for cause, threshold in _WORTH_MEASURING.items()
        if not all(cost[cause] <= threshold for cost in costs)
    ]


def _unmeasured_part(costs: list[Costs]) -> float:
    """The costs up to their thresholds. A measurement replaces only the excess."""
    return sum(min(threshold, cost[cause]) for cause, threshold in _WORTH_MEASURING.items() for cost in costs)


def _inherited(request: Request, states: dict[str, Eigenstate], cause: Cause, scale: int) -> arb:
    """How much the value changes for a unit error of this cause, in each of n roots. Infinite if unknown."""
    # An error of 2^-bits moves the roots by about 2^-STEP_BITS of the box that they are certified in.
    bits = STEP_BITS + max(state.depth + log2_sensitivity(state) for state in states.values())
    digits = _DIGITS + bits // 3  # a digit is over 3 bits, so the change shows in about the last _DIGITS
    disturbed_states = {name: disturbed(state, cause, bits) for name, state in states.items()}
    values = request.inputs.values | disturbed_states
    try:
        disturbed_request = replace(request, described=request.quantity(request.digits, values))
        before = _entries(request, scale, digits)
        after = _entries(disturbed_request, scale, digits)
    except RefimplError:
        return arb.pos_inf()
    n = max(state.n for state in states.values())
    return _largest_difference(before, after) * power_of_two(bits) * n


def _largest_difference(first: list[acb], second: list[acb]) -> arb:
    return largest(a - b for a, b in zip(first, second))


def _two_digits(x: arb) -> str:
    return round_ball(acb(x.mid()), digits=0).to_json()["re"]
