"""What a method is expected to take in time and memory. benchmarks/estimates.py measures how well."""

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
from ..runtime.precision import working_precision

_ENTRY_SECONDS = 6e-5  # to round and print one ball, beyond a few multiplications


@dataclass(frozen=True)
class Price:
    seconds: float
    memory: float
    """In bytes."""
    bits: int
    """The working precision at which it is expected to end."""
    input_bits: int
    """Of the largest input. A phase may be taken at a multiple of this, which is cheap."""

    def ceiling(self, max_seconds: int) -> int:
        """The precision past which the work would have been refused, had it been foreseen."""
        slower = min(max(max_seconds, limits.SECONDS), 10**12) / max(self.seconds, 1e-6)
        return int(self.bits * max(32, slower**0.5)) + 8 * self.input_bits


def _input_bits(inputs: Quantity) -> int:
    """Before the point, in the largest argument of a bracket."""
    numbers = [Number(fmpq(inputs.values.get("height", 0)))]
    for name, value in inputs.values.items():
        if isinstance(value, Model):
            numbers += [value.periods.eta, value.periods.tau, *value.multiplicities]
        elif name not in ("kappa", "function"):
            numbers += (x for x in leaves(getattr(value, "parameters", value)) if isinstance(x, Number))
    return max(number.whole_bits for number in numbers)


def _lost_bits(inputs: Quantity, plan: Plan, size: int) -> int:
    model = inputs.values.get("model")
    height = inputs.values.get("s", model and model.s0)
    return int(plan.lost_bits + inputs.bits_to_zero() + plan.loss.bits(model, height, size))


def price(inputs: Quantity, method: Method) -> Price:
    """Raises where the method does not apply."""
    states = [state for state in inputs.states.values() if twist_of(state) is not None]
    long = [state for state in states if needs_no_matrix(state)]
    dense = [state for state in states if not needs_no_matrix(state)]
    size, entries = _input_bits(inputs), inputs.entries()
    start = min(starting_bits(inputs.digits, inputs.extra_bits()), limits.PRECISION)
    with working_precision(start):
        plan = method.plan(inputs)
        lost = _lost_bits(inputs, plan, size)
    bits = min(start + lost, last_bits(start, lost > HOPELESS_BITS), limits.PRECISION)
    with working_precision(bits):
        operations = (method.plan(inputs) if bits > 1.1 * start else plan).operations
        operations += sum(costs.roots(state.model, state.n) for state in dense)
        operations += sum(costs.real_roots(state.model, state.n) for state in long)
        operations += 8 * costs.bracket() * (not inputs.extra_bits())  # setting up the series
        # The loop gets there in rounds, and overshoots.
        seconds = costs.seconds(operations) * (1 + 1.5 * (bits - start) / bits) + plan.fixed_seconds
        with_matrices = dense if plan.stored or inputs.has_no_determinant else states
        balls = max([plan.stored, *(costs.MATRICES_OF_A_PROOF * state.n**2 for state in with_matrices)])
        balls += sum(costs.stored_by_real_roots(state.model, state.n) for state in long)
        memory = (balls + 3 * entries) * costs.entry_bytes()
    seconds += entries * (_ENTRY_SECONDS + 10 * multiplication_seconds(4 * inputs.digits))
    seconds += sum(costs.proof_seconds(s.model, s.n) for s in dense if isinstance(s, PendingState))
    return Price(seconds, memory, bits, size)
