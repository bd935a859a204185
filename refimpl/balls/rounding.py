"""Balls as decimal text, rounded at a place that depends on the value alone."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from flint import acb, arb, fmpz

from ..runtime.precision import working_precision
from .magnitude import exponent, is_nonzero, largest

# Decades change at 10^k·1024/1021 and not at 10^k, so that a value like exactly 1 is never on the border.
_DECADE_OFFSET = (1021, 1024)


@dataclass(frozen=True)
class Rounded:
    """(re + i·im)·10^place, with each part of the ball within rad·10^place of it."""

    re: fmpz
    im: fmpz
    rad: fmpz
    place: fmpz
    canonical: bool
    """Whether every point of the ball rounds to this same text."""

    def to_json(self) -> dict[str, str]:
        radius = decimal_text(self.rad, self.place)
        return {
            "re": decimal_text(self.re, self.place),
            "im": decimal_text(self.im, self.place),
            "rad": radius,
        }


def decade(size: arb) -> tuple[fmpz, bool]:
    """An e with 10^e ≤ size < 10^(e+2), and whether every point of the positive ball gives it."""
    with working_precision(96 + abs(exponent(size)).bit_length()):
        logarithm = (size * _DECADE_OFFSET[0] / _DECADE_OFFSET[1]).log() / arb.const_log10()
        return _floor(logarithm.lower()), logarithm.floor().unique_fmpz() is not None


def round_ball(ball: acb, digits: int) -> Rounded:
    """Round to the nearest multiple of 10^place, one or two places past `digits` significant digits."""
    if ball.is_zero():
        return Rounded(fmpz(), fmpz(), fmpz(), fmpz(), canonical=True)
    with working_precision(64):
        magnitude_bits = abs(exponent(ball.abs_upper())).bit_length()
    with working_precision(4 * digits + 128 + 2 * magnitude_bits):
        radius = largest((ball.real.rad(), ball.imag.rad()))
        separated = is_nonzero(ball) and abs(ball) > 0
        size, settled = decade(abs(ball) if separated else ball.abs_upper())
        place = size - (digits + 1 if separated else 0)
        if radius > 0:
            place = max(place, decade(radius)[0] - 1)  # digits below the radius would be noise
        scaled = ball * arb(10) ** -place
        nearest = [_floor(part.mid() + 0.5) for part in (scaled.real, scaled.imag)]
        error = largest((scaled.real - nearest[0], scaled.imag - nearest[1]))
        rad = max(fmpz(1), -_floor(-error))
        return Rounded(nearest[0], nearest[1], rad, place, separated and settled and error < 0.5)


def zero_text(ball: acb) -> dict[str, str]:
    """A ball around zero, its radius raised to a power of ten."""
    with working_precision(64):
        radius = "0" if ball.is_zero() else f"1e{decade(ball.abs_upper())[0] + 2}"
    return {"re": "0", "im": "0", "rad": radius}


def complex_text(text: Mapping[str, Any]) -> str:
    real, imag = text["re"], text["im"]
    return str(real) if imag == "0" else f"{real} {'-' if imag[0] == '-' else '+'} {imag.lstrip('-')}j"


def scientific_ball(text: Mapping[str, Any]) -> acb:
    """The ball of a JSON answer, at the working precision. FLINT reads exponents of any size."""
    radius = arb(0, arb(text["rad"]).abs_upper())
    return acb(arb(text["re"]) + radius, arb(text["im"]) + radius)


def _floor(x: arb) -> fmpz:
    mantissa, power = x.mid().man_exp()
    if power >= 0:
        return mantissa << int(power)
    return mantissa >> min(int(-power), mantissa.bit_length() + 1)


def decimal_text(units: fmpz, place: fmpz) -> str:
    """units·10^place, without trailing zeros."""
    if not units:
        return "0"
    sign, digits = "-" if units < 0 else "", str(abs(units))
    leading_place = place + len(digits) - 1
    digits = digits.rstrip("0")
    if -5 < leading_place < 16:
        point = int(leading_place) + 1
        whole = digits[:point].ljust(point, "0") if point > 0 else "0"
        fraction = digits[point:] if point > 0 else "0" * -point + digits
        return f"{sign}{whole}{'.' if fraction else ''}{fraction}"
    return f"{sign}{digits[0]}{'.' if digits[1:] else ''}{digits[1:]}e{leading_place}"
