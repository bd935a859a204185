"""The one assertion for users' tests, against a bare result, a golden case or a live request.

This file finds the certified value and the criterion. verdicts.py and equivalence.py prove the verdict.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from math import inf
from typing import Any, NamedTuple

from flint import acb, arb

from .. import limits
from ..balls.containers import as_list
from ..balls.magnitude import largest
from ..balls.result import Ball, freeze, freeze_wide, leaves
from ..catalogue.quantities.spectrum import Spectrum
from ..elliptic.periods import Periods
from ..errors import InvalidInput, NotCertified, RefimplError, quoted
from ..evaluation import canonical, condition
from ..evaluation.answers import with_deadline
from ..evaluation.normal_form import plain_request
from ..evaluation.request import read_request, timeout_of, with_limits
from ..golden.record import NOT_STATED
from ..model.model import Model
from ..runtime.deadline import Deadline
from ..runtime.precision import AMPLE_BITS, ROUGH_BITS, one_turn, working_precision
from . import neighbour_search, neighbours
from .diagnosis import diagnose, diagnose_order
from .entries import CertifiedValue, Entry, side_by_side
from .equivalence import UNORDERED, judge_best_pairing
from .golden_case import GoldenCase, model_of, stored_scale, stored_tolerance
from .messages import summarise, with_hint, with_mistakes, with_request
from .neighbour_search import Findings
from .verdicts import Comparison, Criterion, DefaultTolerance, Tolerance, judge_entry

# A convention: the default tolerance of a bare result, relative to its largest entry.
_BARE_RTOL = 2.0**-40

# Tuning: these can turn "undecided" into a verdict, and never one verdict into the other.
_DIGITS_OF_A_BARE_ZERO = 1_000
_REFINEMENTS = 3
_DIGITS_GROWTH = 4
_ENOUGH_DIGITS_FOR_THE_DEFAULT = 30

_SHARE_OF_A_TIMEOUT = 0.5  # Tuning: the most of it that the search for a hint plans to use.


@dataclass(frozen=True)
class Rules:
    """How the user wants values to be compared; see `compare`."""

    tolerance: Tolerance | None
    """None asks for the default."""
    equivalent: bool = False
    variational: bool = False
    from_file: bool = False
    """Whether the values come from `refimpl check`, which has more ways to write a number."""


def compare(
    actual: object,
    expected: object,
    *,
    rtol: object = None,
    atol: object = None,
    ulps: object = None,
    equivalent: bool = False,
    variational: bool = False,
    max_seconds: int | None = None,
    timeout: float | None = None,
) -> Comparison:
    """Prove that every entry of a value is within a tolerance of the true one, or that one is not.

    An entry passes if `|actual − true| ≤ atol + rtol·|true| + ulps·ulp(|true|)`. For an entry marked zero,
    the natural size stands in for `|true|`; in a bare result, the largest other entry does.

    Parameters
    ----------
    actual : number, or nested sequences or an array of numbers
        Your code's value.
    expected : GoldenCase, mapping, Ball or nested sequences of Ball
        A stored case; or a request, which is evaluated and refined until the verdict is clear; or a result
        of refimpl, or Arb balls.
    rtol, atol, ulps : number, optional
        The tolerance: relative, absolute, and in units in the last place of a double. With none given, it
        follows from the condition estimate.
    equivalent : bool, default False
        Roots and spectra may be in any order, and roots may be moved by periods.
    variational : bool, default False
        The tolerance holds only above the true value: below it, just rounding is allowed.
    max_seconds : int, optional
        If `expected` is a request, it replaces the request's own limit on the estimated time.
    timeout : float, optional
        If `expected` is a request, it replaces the request's own deadline in seconds.

    Returns
    -------
    Comparison
        The verdict, "pass", "fail" or "undecided", with its explanation.

    Raises
    ------
    RefimplError
        If an argument is malformed, or a request cannot be evaluated.

    Examples
    --------
    >>> compare(0.9135791381561168, {"quantity": "theta1", "z": 0.5, "tau": 1j}, ulps=1).verdict
    'pass'
    """
    rules = Rules(Tolerance.read(rtol, atol, ulps), equivalent, variational)
    if isinstance(expected, GoldenCase):
        return compare_stored(actual, expected, rules, neighbour_search.SECONDS)
    if isinstance(expected, Mapping):
        return _compare_live(actual, with_limits(expected, max_seconds, timeout), rules)
    return _compare_bare(actual, expected, rules)


def assert_close(
    actual: object,
    expected: object,
    *,
    rtol: object = None,
    atol: object = None,
    ulps: object = None,
    equivalent: bool = False,
    variational: bool = False,
    max_seconds: int | None = None,
    timeout: float | None = None,
) -> None:
    """Raise AssertionError unless `compare` proves a pass. An undecided comparison does not pass.

    Parameters
    ----------
    actual : number, or nested sequences or an array of numbers
        Your code's value.
    expected : GoldenCase, mapping, Ball or nested sequences of Ball
        A stored case; or a request, which is evaluated and refined until the verdict is clear; or a result
        of refimpl, or Arb balls.
    rtol, atol, ulps : number, optional
        The tolerance: relative, absolute, and in units in the last place of a double. With none given, it
        follows from the condition estimate.
    equivalent : bool, default False
        Roots and spectra may be in any order, and roots may be moved by periods.
    variational : bool, default False
        The tolerance holds only above the true value: below it, just rounding is allowed.
    max_seconds : int, optional
        If `expected` is a request, it replaces the request's own limit on the estimated time.
    timeout : float, optional
        If `expected` is a request, it replaces the request's own deadline in seconds.

    Raises
    ------
    AssertionError
        If the value is not proved to be within the tolerance. The message says how it differs.
    RefimplError
        If an argument is malformed, or a request cannot be evaluated.

    Examples
    --------
    >>> ring = {"jx": 1, "jy": 1, "jz": 1, "sites": 4}
    >>> assert_close(-2.0, {"quantity": "spin_energy", "spin_chain": ring}, rtol=1e-12)
    """
    __tracebackhide__ = True
    result = compare(
        actual,
        expected,
        rtol=rtol,
        atol=atol,
        ulps=ulps,
        equivalent=equivalent,
        variational=variational,
        max_seconds=max_seconds,
        timeout=timeout,
    )
    if not result:
        raise AssertionError(result.message)


# What the three kinds of `expected` share.


@dataclass(frozen=True)
class _Reference:
    """The certified value and what is known about it. A bare result has no quantity and no model."""

    value: CertifiedValue
    default_tolerance: arb
    natural_size: arb
    quantity: str | None = None
    model: Model | None = None

    def criterion(self, rules: Rules) -> Criterion:
        tolerance = rules.tolerance or DefaultTolerance(self.default_tolerance)
        return Criterion(tolerance, self.natural_size, rules.variational)

    @property
    def may_be_reordered(self) -> bool:
        """Whether it is a flat list whose order is a convention. Of a bare list, only the user can know."""
        if self.quantity is not None and self.quantity not in UNORDERED:
            return False
        return isinstance(self.value, tuple) and all(isinstance(item, Ball) for item in self.value)

    @property
    def periods(self) -> Periods | None:
        """The periods by which an entry may be moved, if it may."""
        if self.model is not None and self.quantity == "bethe_roots":
            return self.model.periods
        return None


class _Outcome(NamedTuple):
    result: Comparison
    pattern: str | None = None
    """What `diagnose` found. It is not yet in the message."""


def _compare_entries(entries: Sequence[Entry], reference: _Reference, rules: Rules) -> _Outcome:
    """The verdict, and what the wrong entries have in common with the right ones."""
    criterion = reference.criterion(rules)
    result = summarise([judge_entry(entry, criterion) for entry in entries])
    if result.verdict == "pass":
        return _Outcome(result)
    if reference.may_be_reordered and rules.equivalent:
        return _Outcome(summarise(judge_best_pairing(entries, reference.periods, criterion)))

    # The verdict is final. What follows only adds to the message.
    if reference.may_be_reordered:
        reordering = diagnose_order(entries, reference.periods, criterion, result.digits)
        if reordering:
            option = "--equivalent" if rules.from_file else "equivalent=True"
            return _Outcome(with_hint(result, f"{reordering}; {option} accepts that"))
    return _Outcome(result, diagnose(entries, reference.value, reference.model))


def _explained(
    outcome: _Outcome,
    entries: Sequence[Entry],
    request: Mapping[str, Any],
    seconds: float,
    deadline: Deadline | None = None,
) -> Comparison:
    """The outcome with its hints. A spin quantity that fails gets so many seconds to try its neighbours."""
    findings = Findings()
    if outcome.result.verdict == "fail" and request["quantity"] in neighbours.QUANTITIES:
        if deadline is None:
            findings = neighbour_search.search(entries, request, seconds)
        else:
            with suppress(RefimplError):  # the verdict stands even if the `timeout` ends the search
                findings = deadline.run(neighbour_search.search, entries, request, seconds)
    return with_mistakes(outcome.result, outcome.pattern, findings)


def _unreadable(error: RefimplError) -> Comparison:
    """The failure of a value that has the wrong shape, or an entry that is not a finite number."""
    return Comparison("fail", 0.0, str(error))


# A bare result.


@one_turn
def _compare_bare(actual: object, expected: object, rules: Rules) -> Comparison:
    value = _as_balls(expected.value if isinstance(expected, Spectrum) else expected)
    with working_precision(ROUGH_BITS):
        largest_entry = largest(ball.acb() for ball in leaves(value) if not ball.zero)
    reference = _Reference(value, default_tolerance=largest_entry * _BARE_RTOL, natural_size=largest_entry)
    try:
        entries = list(side_by_side(actual, value, rules.from_file))
    except RefimplError as error:
        result = _unreadable(error)
    else:
        outcome = _compare_entries(entries, reference, rules)
        result = with_mistakes(outcome.result, outcome.pattern, Findings())
    return replace(result, message=f"{result.verdict}\n{result.message}")


def _as_balls(expected: object) -> CertifiedValue:
    """The same enclosures as Balls. An Arb ball that contains zero is marked zero."""
    if isinstance(expected, Ball):
        return expected
    if isinstance(expected, acb | arb) and expected.is_finite():
        ball = acb(expected)
        if ball.contains(0):
            return freeze(ball, _DIGITS_OF_A_BARE_ZERO, zero=True)
        # Tuning: more digits than its midpoint has. `freeze_wide` lowers that to what the radius allows.
        return freeze_wide(ball, 30 + ball.bits() // 3)
    items = as_list(expected)
    if items is None:
        raise InvalidInput(
            f"`expected` must be a golden case, a request, a result of refimpl or a finite Arb ball, got "
            f"{quoted(expected)}; your own value comes first"
        )
    return tuple(map(_as_balls, items))


# A golden case.


@one_turn
def compare_stored(actual: object, case: GoldenCase, rules: Rules, seconds_for_hints: float) -> Comparison:
    """`compare` against a golden case, whose value is not recomputed."""
    scale = stored_scale(case)
    with working_precision(ROUGH_BITS):
        # Step 1.6 of docs/proofs/verdicts.md: scale/100 ≤ natural size ≤ 1.004·scale.
        natural_size = (scale / 100).union(scale * 1.004)
    reference = _Reference(case.value, stored_tolerance(case), natural_size, case.quantity, model_of(case))
    try:
        entries = list(side_by_side(actual, case.value, rules.from_file))
    except RefimplError as error:
        return _with_case(_unreadable(error), case)
    outcome = _compare_entries(entries, reference, rules)

    is_undecided = outcome.result.verdict == "undecided"
    if is_undecided and rules.tolerance and any(ball.zero for ball in leaves(case.value)):
        # That wide ball for the natural size may be the cause, so compute a narrow one.
        natural_size = Deadline().run(_natural_size, case.request).acb().real
        outcome = _compare_entries(entries, replace(reference, natural_size=natural_size), rules)
    return _with_case(_explained(outcome, entries, case.request, seconds_for_hints), case)


@one_turn
def _natural_size(fields: Mapping[str, Any]) -> Ball:
    return freeze(acb(canonical.natural_size(read_request(fields))), 0)


def _with_case(result: Comparison, case: GoldenCase) -> Comparison:
    notes = []
    if result.verdict != "pass" and case.catches != NOT_STATED:
        notes.append(f"the case was written to catch {case.catches!r}, which need not be your mistake")
    return with_request(result, case.id, case.request, notes)


# A live request.


@dataclass(frozen=True)
class _Description:
    """What a comparison needs of a request besides its value, in types that can pass between processes."""

    plain_request: dict[str, Any]
    model: Model | None
    natural_size: Ball
    default_tolerance: str
    """A decimal. It is "0", and unused, if the user gave a tolerance."""
    notes: list[str]


def _compare_live(actual: object, fields: Mapping[str, Any], rules: Rules) -> Comparison:
    """All work on balls goes through the deadline, so that a `timeout` does not wait for other threads."""
    deadline, fields = with_deadline(fields)
    uses_default_tolerance = rules.tolerance is None
    description = deadline.run(_describe, fields, uses_default_tolerance)
    request = description.plain_request
    digits = request["digits"]
    seconds_for_hints = min(neighbour_search.SECONDS, _SHARE_OF_A_TIMEOUT * (timeout_of(fields) or inf))
    for _ in range(1 + _REFINEMENTS):
        value = deadline.run(_whole_value, fields, digits)
        try:
            entries = list(side_by_side(actual, value, rules.from_file))
        except RefimplError as error:
            result = _unreadable(error)
            break
        outcome = deadline.run(_live_verdict, entries, value, rules, description)
        result = _explained(outcome, entries, request, seconds_for_hints, deadline)
        if result.verdict != "undecided":
            break
        if uses_default_tolerance and digits >= _ENOUGH_DIGITS_FOR_THE_DEFAULT:
            break  # our ball is far narrower than that tolerance, so it is not the cause
        digits = min(_DIGITS_GROWTH * digits, limits.DIGITS)
    notes = [] if result.verdict == "pass" else description.notes
    return with_request(result, f"live {request['quantity']}", request, notes)


@one_turn
def _describe(fields: Mapping[str, Any], uses_default_tolerance: bool) -> _Description:
    request = read_request(fields)
    request.choose_method()  # raises before any work if no method is in reach
    if uses_default_tolerance and not request.is_exact:
        raise InvalidInput("there is no default tolerance for inputs that are balls; give rtol, atol or ulps")
    notes = []
    for name, state in request.inputs.states.items():
        moved = getattr(state, "moved", 0)
        if moved:
            notes.append(f"the roots given for `{name}` moved by {moved:.3g} when they were certified")
    tolerance = "0"
    if uses_default_tolerance:
        tolerance = condition.estimate(request, canonical.scale_decade(request)).tolerance
    natural_size = freeze(acb(canonical.natural_size(request)), 0)
    model = request.inputs.values.get("model")
    return _Description(plain_request(request), model, natural_size, tolerance, notes)


@one_turn
def _whole_value(fields: Mapping[str, Any], digits: int) -> CertifiedValue:
    """The request's value. Raises for a spectrum with missing states."""
    request = read_request(fields)
    value: CertifiedValue = request.evaluate(digits=digits)
    missing = getattr(request.inputs.result(value), "missing", 0)
    if missing:
        raise NotCertified(f"{missing} states of this spectrum are missing, so it cannot be compared whole")
    return value


@one_turn
def _live_verdict(
    entries: list[Entry], value: CertifiedValue, rules: Rules, description: _Description
) -> _Outcome:
    with working_precision(AMPLE_BITS):
        reference = _Reference(
            value,
            default_tolerance=arb(description.default_tolerance),
            natural_size=description.natural_size.acb().real,
            quantity=description.plain_request["quantity"],
            model=description.model,
        )
        return _compare_entries(entries, reference, rules)
