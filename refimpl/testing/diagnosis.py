"""What a wrong value has in common with the right one. These are heuristic hints, and decide no verdict."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import pi, sqrt
from typing import NamedTuple

from flint import acb, arb

from ..balls.magnitude import largest
from ..balls.result import leaves
from ..elliptic.periods import Periods
from ..model.model import Model
from ..runtime.precision import AMPLE_BITS, working_precision
from .entries import CertifiedValue, Entry
from .equivalence import judge_likely_pairing
from .messages import summarise
from .verdicts import Criterion

# Tuning, all of it.
_MATCHING_DIGITS = 6  # a pattern is named if it explains the value to so many digits
_MATCH = 1e-6  # the same, as a relative error
_LONGEST_REORDERED = 4_096  # pairing costs the square of the length
_LARGEST_NAMED_L = 10**6
_LARGEST_DENOMINATOR_OF_A_PHASE = 60
_COMMON_FACTORS = {"2": 2, "4": 4, "8": 8, "3": 3, "√2": sqrt(2), "π": pi, "2π": 2 * pi, "π²": pi**2}

_OPPOSITE_SIGN = "with the opposite sign"


def diagnose_order(
    entries: Sequence[Entry], periods: Periods | None, criterion: Criterion, digits_as_given: float
) -> str | None:
    """A sentence, if the entries are wrong as they stand and about right in another order."""
    if len(entries) > _LONGEST_REORDERED or digits_as_given >= _MATCHING_DIGITS:
        return None
    reordered = summarise(judge_likely_pairing(entries, periods, criterion))
    if reordered.digits < _MATCHING_DIGITS:
        return None
    change = "in another order, or moved by periods" if periods else "in another order"
    return f"to {reordered.digits:.1f} digits, yours are the certified ones {change}"


def diagnose(entries: Sequence[Entry], expected: CertifiedValue, model: Model | None) -> str | None:
    """The end of the sentence "yours is the certified value …", or None if no pattern fits."""
    with working_precision(AMPLE_BITS):
        actual = [entry.actual_ball() for entry in entries]
        true = [entry.certified.acb() for entry in entries]
        if not entries or _matches(actual, true):
            return None
        for name, variant in _variants(true, expected).items():
            if _matches(actual, variant):
                return name
        return _describe_multiple(actual, true, model)


def _matches(first: Sequence[acb], second: Sequence[acb]) -> bool:
    return bool(largest(a - b for a, b in zip(first, second)) < largest(second) * _MATCH)


def _variants(true: list[acb], expected: CertifiedValue) -> dict[str, list[acb]]:
    """What common mistakes make of the true entries, by name and with the simplest first."""
    conjugated = [value.conjugate() for value in true]
    variants = {
        _OPPOSITE_SIGN: [-value for value in true],
        "conjugated": conjugated,
        f"conjugated, {_OPPOSITE_SIGN}": [-value for value in conjugated],
    }
    if _is_square_matrix(expected):
        assert isinstance(expected, tuple)
        transposed = [ball.acb() for ball in leaves(list(zip(*expected)))]
        variants["transposed"] = transposed
        variants["transposed and conjugated"] = [value.conjugate() for value in transposed]
    return variants


def _is_square_matrix(value: CertifiedValue) -> bool:
    return isinstance(value, tuple) and isinstance(value[0], tuple) and len(value) == len(value[0])


def _describe_multiple(actual: list[acb], true: list[acb], model: Model | None) -> str | None:
    """Words for the one factor that takes the true entries to the actual ones, if there is one."""
    largest_index = max(range(len(true)), key=lambda index: true[index].abs_upper())
    ratio = actual[largest_index] / true[largest_index]
    if not (ratio.is_finite() and _matches(actual, [ratio * value for value in true])):
        return None
    modulus = abs(ratio)
    phase = _phase(ratio)
    if abs(modulus - 1) < _MATCH:
        return phase.words
    names = " or ".join(_factor_names(modulus, model))
    if names and phase.is_simple:
        return f"{names}, {phase.words}" if phase.words else names
    # Any single number is a multiple of any other, so that says something only of two or more.
    nonzero = [value for value in true if not value.contains(0)]
    return "times one common factor" if len(nonzero) > 1 else None


class _Phase(NamedTuple):
    words: str | None
    """None for the phase 1."""
    is_simple: bool
    """Whether the angle is π times a fraction with a small denominator."""


def _phase(ratio: acb) -> _Phase:
    angle_over_pi = float(ratio.mid().arg()) / pi
    fraction = Fraction(angle_over_pi).limit_denominator(_LARGEST_DENOMINATOR_OF_A_PHASE)
    if abs(angle_over_pi - fraction) > _MATCH:
        return _Phase(f"times the phase exp({angle_over_pi:.6g}·iπ)", is_simple=False)
    if fraction == 0:
        return _Phase(None, is_simple=True)
    if abs(fraction) == 1:
        return _Phase(_OPPOSITE_SIGN, is_simple=True)
    return _Phase(f"times the phase exp({fraction}·iπ)", is_simple=True)


def _factor_names(modulus: arb, model: Model | None) -> Iterator[str]:
    for name, factor in _likely_factors(model).items():
        if factor <= 0:
            continue  # L is 0 at generic η
        if abs(modulus / factor - 1) < _MATCH:
            yield f"times {name}"
        elif abs(modulus * factor - 1) < _MATCH:
            yield f"divided by {name}"


def _likely_factors(model: Model | None) -> dict[str, float]:
    if model is None or model.periods.L > _LARGEST_NAMED_L:
        return _COMMON_FACTORS
    L = model.periods.L
    return {
        f"L = {L}": L,
        f"L² = {L * L}": L * L,
        f"N = {model.sites}": model.sites,
        "η": float(abs(model.periods.eta.ball())),
        **_COMMON_FACTORS,
    }
