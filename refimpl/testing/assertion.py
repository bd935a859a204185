"""The one assertion for users' tests."""

import json
import shlex
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from flint import arb

from .. import limits
from ..balls.magnitude import largest
from ..balls.result import Ball, leaves, map_leaves
from ..catalogue.quantities.spectrum import Spectrum
from ..errors import InvalidInput, NotCertified, quoted
from ..evaluation import canonical, condition
from ..evaluation.answers import with_deadline
from ..evaluation.normal_form import plain_request
from ..evaluation.request import read_request
from ..runtime.precision import one_turn, working_precision
from .golden_case import GoldenCase, default_bounds
from .verdicts import Comparison, Tolerance, judge

_REFINEMENTS = 3
_BARE_RTOL = 2.0**-40


@one_turn
def compare(
    actual: object, expected: object, *, rtol: object = None, atol: object = None, ulps: object = None
) -> Comparison:
    """Prove that |actual − true| ≤ atol + rtol·|true| + ulps·ulp(|true|) in every entry, or that it is not.

    `expected` is a GoldenCase; or a request, which is evaluated and refined until the verdict is clear; or a
    result of refimpl. With no tolerance given, it follows from the condition estimate. For an entry
    marked zero, the natural size stands in for |true|; in a bare result, the largest other entry does.

    >>> compare(0.9135791381561168, {"quantity": "theta1", "z": 0.5, "tau": 1j}, ulps=1).verdict
    'pass'
    """
    tolerance = Tolerance.read(rtol, atol, ulps)
    if isinstance(expected, GoldenCase):
        return compare_stored(actual, expected, tolerance)
    if isinstance(expected, Mapping):
        return _live(actual, expected, tolerance)
    value = expected.value if isinstance(expected, Spectrum) else expected
    if not all(isinstance(entry, Ball) for entry in leaves(value)):
        raise InvalidInput(
            f"`expected` must be a golden case, a request or a result of refimpl, got {quoted(expected)}; "
            "your own value comes first"
        )
    with working_precision(64):
        scale = largest(ball.acb() for ball in leaves(value) if not ball.zero)
    result = judge(
        actual, map_leaves(lambda ball: ball, value, tuple), tolerance or scale * _BARE_RTOL, scale
    )
    return replace(result, message=f"{result.verdict}\n{result.message}")


@one_turn
def compare_stored(
    actual: object, case: GoldenCase, tolerance: Tolerance | None, *, pairs: bool = False
) -> Comparison:
    default, scale = default_bounds(case)
    result = judge(actual, case.value, tolerance or default, scale, pairs=pairs)
    return _explained(result, f"{case.id}\ncatches:   {case.catches}", case.request)


@one_turn
def _description(fields: Mapping[str, Any], estimate: bool) -> tuple[dict[str, Any], int, str]:
    """The plain request, the decade of its natural size, and its default tolerance if that is asked for."""
    request = read_request(fields)
    request.choose_method()
    if estimate and not request.is_exact:
        raise InvalidInput("there is no default tolerance for inputs that are balls; give rtol, atol or ulps")
    decade = canonical.scale_decade(request)
    return plain_request(request), decade, condition.estimate(request, decade).tolerance if estimate else "0"


@one_turn
def _whole_value(fields: Mapping[str, Any], digits: int) -> Any:
    request = read_request(fields)
    value = request.evaluate(digits=digits)
    if missing := getattr(request.inputs.result(value), "missing", 0):
        raise NotCertified(f"{missing} states of this spectrum are missing, so it cannot be compared whole")
    return value


def _live(actual: object, fields: Mapping[str, Any], tolerance: Tolerance | None) -> Comparison:
    deadline, fields = with_deadline(fields)
    plain, decade, default = deadline.run(_description, fields, tolerance is None)
    digits = plain["digits"]
    for _ in range(1 + _REFINEMENTS):
        value = deadline.run(_whole_value, fields, digits)
        with working_precision(128):
            result = judge(actual, value, tolerance or arb(default), arb(10) ** decade)
        if result.verdict != "undecided":
            break
        digits = min(4 * digits, limits.DIGITS)
    return _explained(result, f"live {plain['quantity']}", plain)


def _explained(result: Comparison, title: str, request: Mapping[str, Any]) -> Comparison:
    inputs = json.dumps(
        {name: value for name, value in request.items() if name not in ("quantity", "digits")}
    )
    command = f"echo {shlex.quote(json.dumps(request))} | refimpl eval -"
    return replace(
        result,
        message=f"{result.verdict}: {title}\ninputs:    {inputs}\n{result.message}\nreproduce: {command}",
    )


def assert_close(
    actual: object, expected: object, *, rtol: object = None, atol: object = None, ulps: object = None
) -> None:
    """Raise AssertionError unless `compare` proves a pass. An undecided comparison does not pass."""
    __tracebackhide__ = True
    result = compare(actual, expected, rtol=rtol, atol=atol, ulps=ulps)
    if not result:
        raise AssertionError(result.message)
