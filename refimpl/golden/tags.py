"""The tags that a case gets from its own numbers."""

from collections.abc import Iterator

from flint import acb, arb

from ..balls.exact import ZERO, Number
from ..balls.magnitude import log2_above
from ..balls.result import Ball, leaves
from ..bethe.eigenstate import Eigenstate
from ..evaluation import condition
from ..evaluation.request import Request
from ..model.model import Model
from ..model.spin_chain import SpinChain
from ..model.state import FreeState
from ..runtime.precision import working_precision

AUTOMATIC_TAGS = ("outside-binary64", "ill-conditioned", "inexact-input", "zero")
SINGULAR = "singular"
"""Given by a definition, and also added where the roots turn out to make a printed formula 0/0."""
UNIQUE_GROUND = "unique-ground"
"""Given by a definition: the lowest level of a spin ring, where that is not degenerate."""

_ILL_CONDITIONED = 10**8


def _meets_an_apparent_pole(request: Request) -> bool:
    with working_precision(192):
        return any(size.abs_lower() < 2.0**-60 for size in request.inputs.apparent_poles())


def automatic_tags(request: Request, balls: list[Ball], estimate: condition.Estimate) -> Iterator[str]:
    parts = [part for number in _input_numbers(request) for part in (number.real, number.imag) if part]
    with working_precision(64):
        sizes: list[acb | arb] = [*(ball.acb() for ball in balls if not ball.zero), *map(arb, parts)]
        if any(not -1022 < log2_above(size) < 1024 for size in sizes):
            yield "outside-binary64"
        if arb(estimate.condition) > _ILL_CONDITIONED:
            yield "ill-conditioned"
    with working_precision(24):
        if not all(arb(part).is_exact() and -126 < log2_above(arb(part)) < 128 for part in parts):
            yield "inexact-input"
    if all(ball.zero for ball in balls):
        yield "zero"
    if _meets_an_apparent_pole(request):
        yield SINGULAR


def _input_numbers(request: Request) -> Iterator[Number]:
    """Every number that a client must convert to floating point, but η, which it gets as integers."""
    for value in leaves(list(request.inputs.values.values())):
        if isinstance(value, Number):
            yield value
        elif isinstance(value, Model):
            yield from (value.periods.tau, value.s0 or ZERO, *value.multiplicities)
        elif isinstance(value, SpinChain):
            yield from map(Number, value.couplings)
        elif isinstance(value, FreeState):
            yield from value.parameters
        elif isinstance(value, Eigenstate):
            yield value.kappa
