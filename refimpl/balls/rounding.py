"""Balls as decimal text, rounded at a place that depends on the value alone.

The text always encloses the ball. That, and how wide it is, are proved in docs/proofs/rounding.md.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from flint import acb, arb, fmpz

from ..runtime.precision import working_precision
from .acceptance import acceptance_check
from .magnitude import exponent, is_nonzero, largest

# Decades change at 10^k·1024/1021 and not at 10^k, so that a value like exactly 1 is never on the border.
# The proof needs only a ratio between 1 and 2. The choice is part of the format of the golden files.
_BORDER_NUMERATOR = 1024
_BORDER_DENOMINATOR = 1021

# Numbers from 10^-4 to below 10^16 are written with no exponent, as Python writes floats.
_PLAIN_PLACES = range(-4, 16)

_ROUGH_BITS = 64  # tuning: the precision of an upper bound that is needed only for its size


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
        return {
            "re": decimal_text(self.re, self.place),
            "im": decimal_text(self.im, self.place),
            "rad": decimal_text(self.rad, self.place),
        }


class Decade(NamedTuple):
    power: fmpz
    """An e with 10^e ≤ size. If the ball is exact or `is_settled`, also size < 10^(e+2)."""
    is_settled: bool
    """Whether every point of the ball has this same e."""


def decade(size: arb) -> Decade:
    """The order of magnitude of a positive ball."""
    # The logarithm has about as many bits before the point as the exponent has, and gets 96 after it.
    with working_precision(96 + abs(exponent(size)).bit_length()):
        # e = ⌊lower end of log10(size·1021/1024)⌋  (rounding.md, part 1)
        logarithm = _shifted_log10(size)
        if not logarithm.is_finite():  # the ball is so near zero that rounding has made it touch
            return Decade(floor_of_midpoint(_shifted_log10(size.lower()).lower()), is_settled=False)
        return Decade(
            floor_of_midpoint(logarithm.lower()), is_settled=logarithm.floor().unique_fmpz() is not None
        )


def _shifted_log10(size: arb) -> arb:
    return (size * _BORDER_DENOMINATOR / _BORDER_NUMERATOR).log() / arb.const_log10()


def round_ball(ball: acb, digits: int) -> Rounded:
    """A finite ball at the nearest multiple of 10^place, one or two places past `digits` digits."""
    if ball.is_zero():
        return Rounded(fmpz(), fmpz(), fmpz(), fmpz(), canonical=True)
    with working_precision(_ROUGH_BITS):
        bits_of_exponent = abs(exponent(ball.abs_upper())).bit_length()
    # Scaling by 10^-place then errs by far less than a unit.  (rounding.md, step 3.3)
    with working_precision(4 * digits + 128 + 2 * bits_of_exponent):
        # 10^place ≤ max(10^-(digits + 1)·|value|, radius/10)  (rounding.md, step 3.2)
        is_separated_from_zero = is_nonzero(ball) and abs(ball) > 0
        if is_separated_from_zero:
            size = decade(abs(ball))
            place = size.power - (digits + 1)
        else:
            size = decade(ball.abs_upper())
            place = size.power
        radius = largest((ball.real.rad(), ball.imag.rad()))
        if radius > 0:
            place = max(place, decade(radius).power - 1)  # digits below the radius would be noise
        scaled = ball * arb(10) ** -place
        real = floor_of_midpoint(scaled.real.mid() + 0.5)
        imag = floor_of_midpoint(scaled.imag.mid() + 0.5)
        # rad ≥ |each part of the scaled ball − its integer|  (rounding.md, step 2.2)
        error = largest((scaled.real - real, scaled.imag - imag))
        rad = max(fmpz(1), _ceiling(error))
        # One place, and one nearest pair of integers, for the whole ball  (rounding.md, step 2.3)
        canonical = (
            acceptance_check("canonical-apart-from-zero", is_separated_from_zero)
            and acceptance_check("canonical-one-decade", size.is_settled)
            and acceptance_check("canonical-one-nearest-integer", error < 0.5)
        )
        return Rounded(real, imag, rad, place, canonical)


def zero_text(ball: acb) -> dict[str, str]:
    """The JSON of a ball around zero, its radius raised to a power of ten."""
    if ball.is_zero():
        return {"re": "0", "im": "0", "rad": "0"}
    with working_precision(_ROUGH_BITS):
        # |value| < 10^(e+2)  (rounding.md, step 2.4)
        power = decade(ball.abs_upper()).power + 2
    return {"re": "0", "im": "0", "rad": f"1e{power}"}


def complex_text(text: Mapping[str, Any]) -> str:
    """The centre of a JSON answer, like "0.5 - 2j"."""
    real = text["re"]
    imag = text["im"]
    if imag == "0":
        return str(real)
    if imag.startswith("-"):
        return f"{real} - {imag.removeprefix('-')}j"
    return f"{real} + {imag}j"


def scientific_ball(text: Mapping[str, Any]) -> acb:
    """The ball of a JSON answer, at the working precision. FLINT reads exponents of any size."""
    radius = arb(0, arb(text["rad"]).abs_upper())
    return acb(arb(text["re"]) + radius, arb(text["im"]) + radius)


def floor_of_midpoint(x: arb) -> fmpz:
    """The floor of the midpoint, exactly."""
    mantissa, power = x.mid().man_exp()
    if power >= 0:
        return mantissa << int(power)
    # Any shift past the mantissa's length gives 0 or −1, and the power may be too large for a shift.
    return mantissa >> min(int(-power), mantissa.bit_length() + 1)


def _ceiling(x: arb) -> fmpz:
    """The ceiling of an exact number that fits the working precision, so that its negation is exact."""
    return -floor_of_midpoint(-x)


def decimal_text(units: fmpz, place: fmpz) -> str:
    """units·10^place exactly, without trailing zeros."""
    if not units:
        return "0"
    sign = "-" if units < 0 else ""
    digits = str(abs(units))
    leading_place = int(place) + len(digits) - 1
    digits = digits.rstrip("0")
    if leading_place not in _PLAIN_PLACES:
        # Python refuses to print a very long int, and FLINT does not.
        return f"{sign}{_with_point(digits, 1)}e{fmpz(leading_place)}"
    if leading_place < 0:
        zeros = "0" * (-leading_place - 1)
        return f"{sign}0.{zeros}{digits}"
    return sign + _with_point(digits, leading_place + 1)


def _with_point(digits: str, before_the_point: int) -> str:
    if len(digits) <= before_the_point:
        return digits.ljust(before_the_point, "0")
    return f"{digits[:before_the_point]}.{digits[before_the_point:]}"
