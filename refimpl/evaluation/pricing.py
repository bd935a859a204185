"""What a method is expected to take in time and memory. benchmarks/estimates.py measures how well.

All of this is a heuristic. It chooses a method and refuses hopeless work, and cannot make a result wrong.
"""

from dataclasses import dataclass

from flint import fmpq

from .. import limits
from ..balls.exact import Number
from ..balls.loop import HOPELESS_BITS, last_bits, starting_bits
from ..balls.result import leaves
from ..balls.speed import multiplication_seconds
from ..catalogue import costs
from ..catalogue.declaration import Method, Plan, Quantity
from ..catalogue.state_forms import PendingState, needs_no_matrix, twist_of
from ..model.model import Model
from ..model.state import State
from ..runtime.precision import working_precision

# Tuning: the costs that no plan counts.
_ENTRY_SECONDS = 6e-5  # to round and print one ball, beyond its multiplications
_ENTRY_MULTIPLICATIONS = 10
_ENTRY_COPIES = 3  # each entry of the value is charged the memory of this many balls
_SETUP_BRACKETS = 8  # setting up the series costs about as much as this many brackets
_OVERSHOOT = 1.5  # the extra work of the precision loop, if all of its bits are found only on the way
_REPLAN_ABOVE = 1.1  # a plan is made anew if the precision grows by more than this factor

# Tuning: the ceiling on the precision.
_LEAST_HEADROOM = 32  # times the expected precision
_BITS_PER_INPUT_BIT = 8
_LONGEST_SECONDS = 10**12  # these two keep the quotient of the times finite
_SHORTEST_SECONDS = 1e-6


@dataclass(frozen=True)
class Price:
    seconds: float
    memory: float
    """In bytes."""
    bits: int
    """The working precision at which it is expected to end."""
    input_bits: int
    """Before the point, in the largest input. A phase may be taken at a multiple of this, which is cheap."""

    def ceiling(self, max_seconds: int) -> int:
        """The precision past which the work would have been refused, had it been foreseen."""
        allowed_seconds = min(max(max_seconds, limits.SECONDS), _LONGEST_SECONDS)
        slowdown = allowed_seconds / max(self.seconds, _SHORTEST_SECONDS)
        # The time is taken to grow as the square of the precision.
        headroom = max(_LEAST_HEADROOM, slowdown**0.5)
        return int(self.bits * headroom) + _BITS_PER_INPUT_BIT * self.input_bits


class _Eigenstates:
    """Those among the inputs, by how their roots are proved."""

    def __init__(self, inputs: Quantity) -> None:
        self.every: list[State] = [state for state in inputs.states.values() if twist_of(state) is not None]
        self.by_sums = [state for state in self.every if needs_no_matrix(state)]
        self.by_matrices = [state for state in self.every if not needs_no_matrix(state)]


def _input_bits(inputs: Quantity) -> int:
    """How many bits the largest argument of a bracket has before the point."""
    numbers = [Number(fmpq(inputs.values.get("height", 0)))]
    for name, value in inputs.values.items():
        if isinstance(value, Model):
            numbers += [value.periods.eta, value.periods.tau, *value.multiplicities]
        elif name not in ("kappa", "function"):  # these two are no arguments of brackets
            entries = leaves(getattr(value, "parameters", value))
            numbers += [entry for entry in entries if isinstance(entry, Number)]
    return max(number.whole_bits for number in numbers)


def _lost_bits(inputs: Quantity, plan: Plan, input_bits: int) -> int:
    """How far the precision loop is expected to go past its start."""
    model = inputs.values.get("model")
    reference_height = None if model is None else model.s0
    height = inputs.values.get("s", reference_height)
    return int(plan.lost_bits + inputs.bits_to_zero() + plan.loss.bits(model, height, input_bits))


def _operations(inputs: Quantity, plan: Plan, states: _Eigenstates) -> float:
    """The work of one round at the working precision, with narrowing the roots."""
    operations = plan.operations
    operations += sum(costs.roots(state.model, state.n) for state in states.by_matrices)
    operations += sum(costs.real_roots(state.model, state.n) for state in states.by_sums)
    if not inputs.extra_bits():
        operations += _SETUP_BRACKETS * costs.bracket()
    return operations


def _stored_balls(inputs: Quantity, plan: Plan, states: _Eigenstates) -> float:
    """The most balls that the work holds at once."""
    # A determinant whose plan does not count its storage is charged the matrices of every state.
    is_counted = plan.stored or inputs.has_no_determinant
    with_matrices = states.by_matrices if is_counted else states.every
    matrices = [costs.MATRICES_OF_A_PROOF * state.n**2 for state in with_matrices]
    balls = max([plan.stored, *matrices])
    return balls + sum(costs.stored_by_real_roots(state.model, state.n) for state in states.by_sums)


def price(inputs: Quantity, method: Method) -> Price:
    """What the method is expected to take for these inputs. Raises where it does not apply."""
    states = _Eigenstates(inputs)
    input_bits = _input_bits(inputs)
    entries = inputs.entries()

    first_bits = min(starting_bits(inputs.digits, inputs.extra_bits()), limits.PRECISION)
    with working_precision(first_bits):
        first_plan = method.plan(inputs)
        lost_bits = _lost_bits(inputs, first_plan, input_bits)
    giving_up_bits = last_bits(first_bits, lost_bits > HOPELESS_BITS)
    bits = min(first_bits + lost_bits, giving_up_bits, limits.PRECISION)

    with working_precision(bits):
        last_plan = method.plan(inputs) if bits > _REPLAN_ABOVE * first_bits else first_plan
        last_round_seconds = costs.seconds(_operations(inputs, last_plan, states))
        balls = _stored_balls(inputs, first_plan, states) + _ENTRY_COPIES * entries
        memory = balls * costs.entry_bytes()

    # The loop gets to its last precision in rounds, and overshoots.
    rounds = 1 + _OVERSHOOT * (bits - first_bits) / bits
    seconds = last_round_seconds * rounds + first_plan.fixed_seconds

    printed_bits = 4 * inputs.digits  # a digit is under 4 bits
    seconds += entries * (_ENTRY_SECONDS + _ENTRY_MULTIPLICATIONS * multiplication_seconds(printed_bits))

    unproved = [state for state in states.by_matrices if isinstance(state, PendingState)]
    seconds += sum(costs.proof_seconds(state.model, state.n) for state in unproved)
    return Price(seconds, memory, bits, input_bits)
