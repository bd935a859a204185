"""The tags that a golden case gets from its own numbers. A tag is a label, not a proof."""

from collections.abc import Iterator

from flint import acb, arb, fmpq

from ..balls.exact import ZERO, Number
from ..balls.magnitude import log2_above
from ..balls.result import Ball, leaves
from ..bethe.eigenstate import Eigenstate
from ..evaluation import condition
from ..evaluation.request import Request
from ..model.model import Model
from ..model.spin_chain import SpinChain
from ..model.state import FreeState
from ..runtime.precision import AMPLE_BITS, ROUGH_BITS, working_precision

OUTSIDE_BINARY64 = "outside-binary64"
AUTOMATIC_TAGS = (OUTSIDE_BINARY64, "ill-conditioned", "inexact-input", "zero")
SINGULAR = "singular"
"""Given by a definition, and also added where the roots turn out to make a printed formula 0/0."""
UNIQUE_GROUND = "unique-ground"
"""Given by a definition: the lowest level of a spin ring, where that is not degenerate."""

# Facts of IEEE 754: a normal number has 2^least ≤ |x| < 2^overflow.
_DOUBLE_LEAST_EXPONENT = -1022
_DOUBLE_OVERFLOW_EXPONENT = 1024
_SINGLE_LEAST_EXPONENT = -126
_SINGLE_OVERFLOW_EXPONENT = 128
_SINGLE_BITS = 24

# Conventions.
_ILL_CONDITIONED = 10**8
_NEXT_TO_A_POLE = 2.0**-60


def automatic_tags(request: Request, balls: list[Ball], estimate: condition.Estimate) -> Iterator[str]:
    """The tags that follow from the inputs, the entries of the value and the condition estimate."""
    input_parts = [part for number in _input_numbers(request) for part in (number.real, number.imag) if part]
    with working_precision(ROUGH_BITS):
        numbers: list[acb | arb] = [ball.acb() for ball in balls if not ball.zero]
        numbers += [arb(part) for part in input_parts]
        is_outside_binary64 = not all(map(_is_in_the_range_of_doubles, numbers))
        is_ill_conditioned = arb(estimate.condition) > _ILL_CONDITIONED
    if is_outside_binary64:
        yield OUTSIDE_BINARY64
    if is_ill_conditioned:
        yield "ill-conditioned"
    if not all(map(_is_exact_in_binary32, input_parts)):
        yield "inexact-input"
    if all(ball.zero for ball in balls):
        yield "zero"
    if _meets_an_apparent_pole(request):
        yield SINGULAR


def _is_in_the_range_of_doubles(number: acb | arb) -> bool:
    """Whether its modulus is that of a normal double, below the top power of two."""
    return _DOUBLE_LEAST_EXPONENT < log2_above(number) < _DOUBLE_OVERFLOW_EXPONENT


def _is_exact_in_binary32(part: fmpq) -> bool:
    """Whether it is a normal float32, below the top power of two."""
    with working_precision(_SINGLE_BITS):
        rounded = arb(part)
        return rounded.is_exact() and _SINGLE_LEAST_EXPONENT < log2_above(rounded) < _SINGLE_OVERFLOW_EXPONENT


def _meets_an_apparent_pole(request: Request) -> bool:
    with working_precision(AMPLE_BITS + ROUGH_BITS):
        return any(size.abs_lower() < _NEXT_TO_A_POLE for size in request.inputs.apparent_poles())


def _input_numbers(request: Request) -> Iterator[Number]:
    """Every number that a client must convert to floating point, but η, which it gets as integers."""
    for value in leaves(list(request.inputs.values.values())):
        if isinstance(value, Number):
            yield value
        elif isinstance(value, Model):
            yield from (value.periods.tau, value.s0 or ZERO, *value.multiplicities)
        elif isinstance(value, SpinChain):
            yield from map(Number, (*value.couplings, *value.field))
        elif isinstance(value, FreeState):
            yield from value.parameters
        elif isinstance(value, Eigenstate):
            yield value.kappa
