"""What a wrong value has in common with the right one. These are hints, and decide no verdict."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import pi, sqrt
from typing import Any

from flint import acb, arb

from ..balls.magnitude import largest
from ..balls.result import leaves
from ..model.model import Model
from ..runtime.precision import working_precision
from .entries import Entry

_MATCH = 1e-6
_FACTORS = {"2": 2, "4": 4, "8": 8, "3": 3, "√2": sqrt(2), "π": pi, "2π": 2 * pi, "π²": pi**2}


def _matches(first: Sequence[acb], second: Sequence[acb]) -> bool:
    return bool(largest(a - b for a, b in zip(first, second)) < largest(second) * _MATCH)


def _factors(model: Model | None) -> dict[str, float]:
    if model is None or model.periods.L > 10**6:
        return _FACTORS
    L, N, eta = model.periods.L, model.sites, float(abs(model.periods.eta.ball()))
    return {f"L = {L}": L, f"L² = {L * L}": L * L, f"N = {N}": N, "η": eta, **_FACTORS}


def _factor_names(size: arb, model: Model | None) -> Iterator[str]:
    for name, factor in _factors(model).items():
        if factor > 0 and abs(size / factor - 1) < _MATCH:
            yield f"times {name}"
        elif factor > 0 and abs(size * factor - 1) < _MATCH:
            yield f"divided by {name}"


def _phase(ratio: acb) -> str:
    turn = float(ratio.mid().arg()) / pi
    simple = Fraction(turn).limit_denominator(60)
    if abs(turn - simple) > _MATCH:
        return f"times the phase exp({turn:.6g}·iπ)"
    return (
        ""
        if not simple
        else "with the opposite sign"
        if abs(simple) == 1
        else f"times the phase exp({simple}·iπ)"
    )


def _multiple(actual: list[acb], true: list[acb], model: Model | None) -> str | None:
    index = max(range(len(true)), key=lambda i: true[i].abs_upper())
    ratio = actual[index] / true[index]
    if not (ratio.is_finite() and _matches(actual, [ratio * value for value in true])):
        return None
    size, phase = abs(ratio), _phase(ratio)
    if abs(size - 1) < _MATCH:
        return phase or None
    names = " or ".join(_factor_names(size, model))
    if names and "." not in phase:
        return f"{names}, {phase}" if phase else names
    return "times one common factor" if sum(not value.contains(0) for value in true) > 1 else None


def diagnose(entries: Sequence[Entry], expected: Any, model: Model | None) -> str | None:
    """Ends the sentence "yours is the certified value …"."""
    with working_precision(96):
        actual, true = [e.actual_ball() for e in entries], [e.certified.acb() for e in entries]
        if not entries or _matches(actual, true):
            return None
        variants = {"conjugated": [value.conjugate() for value in true]}
        variants["conjugated, with the opposite sign"] = [-value for value in variants["conjugated"]]
        if (
            isinstance(expected, tuple)
            and isinstance(expected[0], tuple)
            and len(expected) == len(expected[0])
        ):
            variants["transposed"] = [ball.acb() for ball in leaves(list(zip(*expected)))]
            variants["transposed and conjugated"] = [value.conjugate() for value in variants["transposed"]]
        if _matches(actual, [-value for value in true]):
            return "with the opposite sign"
        found = (name for name, values in variants.items() if _matches(actual, values))
        return next(found, None) or _multiple(actual, true, model)
