"""The one assertion for users' tests."""

import json
import shlex
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from flint import acb, arb

from .. import limits
from ..balls.containers import as_list
from ..balls.magnitude import largest
from ..balls.result import Ball, freeze, freeze_wide, leaves
from ..catalogue.quantities.spectrum import Spectrum
from ..errors import InvalidInput, NotCertified, RefimplError, quoted
from ..evaluation import canonical, condition
from ..evaluation.answers import with_deadline
from ..evaluation.normal_form import plain_request
from ..evaluation.request import read_request
from ..model.model import Model
from ..runtime.deadline import Deadline
from ..runtime.precision import one_turn, working_precision
from .diagnosis import diagnose
from .entries import Entry, side_by_side
from .equivalence import UNORDERED, best_pairing, likely_pairing
from .golden_case import GoldenCase, default_bounds, model_of
from .verdicts import Comparison, Tolerance, judge, verdict_on

_REFINEMENTS = 3
_BARE_RTOL = 2.0**-40
_BARE_DIGITS = 1_000
_LONGEST_HINTED = 4_096  # tuning: pairing costs the square of the length
_DIGITS_FOR_A_HINT = 6


@dataclass(frozen=True)
class Rules:
    tolerance: Tolerance | None
    equivalent: bool = False
    variational: bool = False
    from_file: bool = False


def compare(
    actual: object,
    expected: object,
    *,
    rtol: object = None,
    atol: object = None,
    ulps: object = None,
    equivalent: bool = False,
    variational: bool = False,
) -> Comparison:
    """Prove that |actual − true| ≤ atol + rtol·|true| + ulps·ulp(|true|) in every entry, or that it is not.

    `expected` is a GoldenCase; or a request, which is evaluated and refined until the verdict is clear; or a
    result of refimpl, or Arb balls. With no tolerance given, it follows from the condition estimate. For an
    entry marked zero, the natural size stands in for |true|; in a bare result, the largest other entry does.
    With `equivalent`, roots and spectra may be in any order, and roots may be moved by periods. With
    `variational`, the tolerance holds only above the true value: below it, just rounding is allowed.

    >>> compare(0.9135791381561168, {"quantity": "theta1", "z": 0.5, "tau": 1j}, ulps=1).verdict
    'pass'
    """
    rules = Rules(Tolerance.read(rtol, atol, ulps), equivalent, variational)
    if isinstance(expected, GoldenCase):
        return compare_stored(actual, expected, rules)
    if isinstance(expected, Mapping):
        return _live(actual, expected, rules)
    return _with_bare_balls(actual, expected, rules)


@one_turn
def _with_bare_balls(actual: object, expected: object, rules: Rules) -> Comparison:
    value = _as_balls(expected.value if isinstance(expected, Spectrum) else expected)
    with working_precision(64):
        scale = largest(ball.acb() for ball in leaves(value) if not ball.zero)
    result = _diagnosed(_entries(actual, value, rules), value, rules, scale * _BARE_RTOL, scale)
    return replace(result, message=f"{result.verdict}\n{result.message}")


def _as_balls(expected: Any) -> Any:
    if isinstance(expected, Ball):
        return expected
    if isinstance(expected, acb | arb) and expected.is_finite():
        ball = acb(expected)
        if ball.contains(0):
            return freeze(ball, _BARE_DIGITS, zero=True)
        return freeze_wide(ball, 30 + ball.bits() // 3)
    if (items := as_list(expected)) is not None:
        return tuple(map(_as_balls, items))
    raise InvalidInput(
        f"`expected` must be a golden case, a request, a result of refimpl or a finite Arb ball, got "
        f"{quoted(expected)}; your own value comes first"
    )


def _entries(actual: object, value: Any, rules: Rules) -> list[Entry] | Comparison:
    """Or the failure of an `actual` that cannot be set beside the value."""
    try:
        return list(side_by_side(actual, value, rules.from_file))
    except RefimplError as error:
        return Comparison("fail", 0.0, str(error))


def _diagnosed(
    entries: list[Entry] | Comparison,
    value: Any,
    rules: Rules,
    default: arb,
    scale: arb,
    quantity: str | None = None,
    model: Model | None = None,
) -> Comparison:
    if isinstance(entries, Comparison):
        return entries
    limits_of_error = rules.tolerance or default, scale, rules.variational
    result = judge(entries, *limits_of_error)
    if result:
        return result
    if (
        quantity in (None, *UNORDERED)
        and isinstance(value, tuple)
        and all(isinstance(x, Ball) for x in value)
    ):
        periods = model.periods if model and quantity == "bethe_roots" else None
        if rules.equivalent:
            paired = best_pairing(entries, periods, lambda entry: verdict_on(entry, *limits_of_error))
            return judge(paired, *limits_of_error)
        if len(entries) <= _LONGEST_HINTED and result.digits < _DIGITS_FOR_A_HINT:
            other = judge(likely_pairing(entries, periods), *limits_of_error)
            if other.digits >= _DIGITS_FOR_A_HINT:
                option = "--equivalent" if rules.from_file else "equivalent=True"
                change = "in another order, or moved by periods" if periods else "in another order"
                hint = f"to {other.digits:.1f} digits, yours are the certified ones {change}"
                return replace(result, message=f"{result.message}\nhint:      {hint}; {option} accepts that")
    pattern = diagnose(entries, value, model)
    return (
        replace(result, message=f"{result.message}\nhint:      yours is the certified value {pattern}")
        if pattern
        else result
    )


@one_turn
def _natural_size(fields: Mapping[str, Any]) -> Ball:
    return freeze(acb(canonical.natural_size(read_request(fields))), 0)


@one_turn
def compare_stored(actual: object, case: GoldenCase, rules: Rules) -> Comparison:
    default, decade = default_bounds(case)
    about = case.quantity, model_of(case)
    entries = _entries(actual, case.value, rules)
    with working_precision(64):  # the stored size is rounded up to a power of ten
        result = _diagnosed(entries, case.value, rules, default, (decade / 100).union(decade * 1.004), *about)
    if result.verdict == "undecided" and rules.tolerance and any(ball.zero for ball in leaves(case.value)):
        scale = Deadline().run(_natural_size, case.request).acb().real
        result = _diagnosed(entries, case.value, rules, default, scale, *about)
    note = f"the case was written to catch {case.catches!r}, which need not be your mistake"
    return _explained(result, case.id, case.request, [note] * (not result and case.catches != "not stated"))


@dataclass(frozen=True)
class _Description:
    plain: dict[str, Any]
    model: Model | None
    scale: Ball
    tolerance: str
    notes: list[str]


@one_turn
def _describe(fields: Mapping[str, Any], estimate: bool) -> _Description:
    request = read_request(fields)
    request.choose_method()
    if estimate and not request.is_exact:
        raise InvalidInput("there is no default tolerance for inputs that are balls; give rtol, atol or ulps")
    notes = [
        f"the roots given for `{name}` moved by {moved:.3g} when they were certified"
        for name, state in request.inputs.states.items()
        if (moved := getattr(state, "moved", 0))
    ]
    tolerance = condition.estimate(request, canonical.scale_decade(request)).tolerance if estimate else "0"
    scale = freeze(acb(canonical.natural_size(request)), 0)
    return _Description(plain_request(request), request.inputs.values.get("model"), scale, tolerance, notes)


@one_turn
def _whole_value(fields: Mapping[str, Any], digits: int) -> Any:
    request = read_request(fields)
    value = request.evaluate(digits=digits)
    if missing := getattr(request.inputs.result(value), "missing", 0):
        raise NotCertified(f"{missing} states of this spectrum are missing, so it cannot be compared whole")
    return value


@one_turn
def _live_verdict(
    entries: list[Entry] | Comparison, value: Any, rules: Rules, known: _Description
) -> Comparison:
    with working_precision(128):
        default, scale = arb(known.tolerance), known.scale.acb().real
        return _diagnosed(entries, value, rules, default, scale, known.plain["quantity"], known.model)


def _live(actual: object, fields: Mapping[str, Any], rules: Rules) -> Comparison:
    """All work on balls goes through the deadline, so that a `timeout` does not wait for other threads."""
    deadline, fields = with_deadline(fields)
    known = deadline.run(_describe, fields, rules.tolerance is None)
    quantity, digits = known.plain["quantity"], known.plain["digits"]
    for _ in range(1 + _REFINEMENTS):
        value = deadline.run(_whole_value, fields, digits)
        result = deadline.run(_live_verdict, _entries(actual, value, rules), value, rules, known)
        if result.verdict != "undecided" or (rules.tolerance is None and digits >= 30):
            break
        digits = min(4 * digits, limits.DIGITS)
    return _explained(result, f"live {quantity}", known.plain, [] if result else known.notes)


def _explained(result: Comparison, title: str, request: Mapping[str, Any], notes: list[str]) -> Comparison:
    inputs = json.dumps(
        {name: value for name, value in request.items() if name not in ("quantity", "digits")}
    )
    lines = [f"{result.verdict}: {title}", f"inputs:    {inputs}", result.message]
    lines += [f"note:      {note}" for note in notes]
    lines.append(f"reproduce: echo {shlex.quote(json.dumps(request))} | refimpl eval -")
    return replace(result, message="\n".join(lines))


def assert_close(
    actual: object,
    expected: object,
    *,
    rtol: object = None,
    atol: object = None,
    ulps: object = None,
    equivalent: bool = False,
    variational: bool = False,
) -> None:
    """Raise AssertionError unless `compare` proves a pass. An undecided comparison does not pass."""
    __tracebackhide__ = True
    result = compare(
        actual, expected, rtol=rtol, atol=atol, ulps=ulps, equivalent=equivalent, variational=variational
    )
    if not result:
        raise AssertionError(result.message)
