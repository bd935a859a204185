"""Verdicts in words, with the correct digits. The verdicts themselves come from verdicts.py."""

import json
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from flint import acb, arb

from ..balls.magnitude import is_nonzero
from ..balls.rounding import complex_text, round_ball
from .entries import precision_beside
from .neighbour_search import Findings
from .verdicts import Comparison, Judgement, worst_verdict

# Tuning: a number is shown to a few digits past its first wrong one, and to no fewer than these.
_LEAST_SHOWN_OF_A_VALUE = 17
_LEAST_SHOWN_OF_A_RATIO = 6


def summarise(judgements: Sequence[Judgement]) -> Comparison:
    """The worst verdict, with a message about the least accurate of the entries that have it."""
    if not judgements:
        return Comparison("fail", 0.0, "there is nothing to compare: the expected value is empty")
    verdict = worst_verdict(judgement.verdict for judgement in judgements)
    digits = [_correct_digits(judgement) for judgement in judgements]
    with_that_verdict = [index for index, judgement in enumerate(judgements) if judgement.verdict == verdict]
    worst = min(with_that_verdict, key=lambda index: digits[index])
    message = _describe(judgements[worst], digits[worst])
    where = judgements[worst].entry.where
    if where and verdict != "pass":
        not_passing = [judgement for judgement in judgements if judgement.verdict != "pass"]
        heading = f"{len(not_passing)} of {len(judgements)} entries do not pass; the worst is {where}"
        message = f"{heading}\n{message}"
    return Comparison(verdict, min(digits), message)


def _correct_digits(judgement: Judgement) -> float:
    """An estimate of −log10 of the relative error, kept between 0 and the digits of the certified ball."""
    certified = judgement.entry.certified
    if judgement.error.is_zero():
        return certified.digits
    with precision_beside(certified):
        ratio = judgement.size.upper() / judgement.error.upper()
        if not ratio > 0:
            return 0
        digits = float(ratio.log() / arb.const_log10())
    return max(0.0, min(digits, certified.digits))


def _describe(judgement: Judgement, digits: float) -> str:
    """Both values, their ratio unless the entry passes, the error and the tolerance."""
    entry = judgement.entry
    with precision_beside(entry.certified):
        actual = entry.actual_ball()
        true = entry.certified.acb()
        lines = [
            f"actual:    {_text(actual, max(_LEAST_SHOWN_OF_A_VALUE, int(digits) + 4))}",
            f"certified: {entry.certified}",
        ]
        if judgement.verdict != "pass" and is_nonzero(true):
            ratio = _text(actual / true, max(_LEAST_SHOWN_OF_A_RATIO, int(digits) + 3))
            lines.append(f"actual/certified: {ratio}")
        error = judgement.error.upper().str(2, radius=False)
        allowed = judgement.allowed.upper().str(2, radius=False)
    lines.append(f"error {error}, tolerance {allowed}: {digits:.1f} correct digits")
    if judgement.reason:
        lines.append(judgement.reason)
    return "\n".join(lines)


def _text(ball: acb, digits: int) -> str:
    return complex_text(round_ball(ball, digits).to_json())


def with_hint(result: Comparison, hint: str) -> Comparison:
    return replace(result, message=f"{result.message}\nhint:      {hint}")


def with_mistakes(result: Comparison, pattern: str | None, findings: Findings) -> Comparison:
    """The result, with a hint for each neighbour that matches, and for the pattern if that says more."""
    opening = "yours equals"
    for match in findings.matches:
        mistakes = ", and ".join(match.mistakes)
        result = with_hint(result, f"{opening}, to {match.digits} digits, the value {mistakes}")
        opening = "it also equals"
    if pattern and not any(match.is_rescaling for match in findings.matches):
        result = with_hint(result, f"yours is the certified value {pattern}")
    if findings.matches and findings.ran_out_of_time:
        result = with_hint(result, "there was no time to try every neighbouring request; others may fit too")
    return result


def with_request(
    result: Comparison, title: str, request: Mapping[str, Any], notes: Sequence[str]
) -> Comparison:
    """The result, with the inputs above its message, and the notes and a command that recomputes it below."""
    inputs = {name: value for name, value in request.items() if name not in ("quantity", "digits")}
    lines = [f"{result.verdict}: {title}", f"inputs:    {json.dumps(inputs)}", result.message]
    lines += [f"note:      {note}" for note in notes]
    lines.append(f"reproduce: echo {shlex.quote(json.dumps(request))} | refimpl eval -")
    return replace(result, message="\n".join(lines))
