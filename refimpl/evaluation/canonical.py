"""Values as text that depends on the true value alone, and not on the precision that was used.

A function that renders a ball gives None unless the whole ball has one text. `settle` then asks for more
digits.
"""

from collections.abc import Callable
from typing import Any

import gmpy2
from flint import arb

from ..balls.acceptance import acceptance_check
from ..balls.magnitude import log2_above
from ..balls.result import Ball, leaves, map_leaves
from ..balls.rounding import decade, round_ball
from ..errors import NotCertified
from ..runtime.precision import working_precision
from .request import Request

# Tuning: these decide whether a text is found, and how soon, but not which.
SPARE_DIGITS = (4, 24, 120)  # beyond those of the text, in each attempt
_SIZE_BITS = 256  # in the first attempt at the natural size; each further one doubles them
_SIZE_ATTEMPTS = 8

# Part of the format of golden files: a change to either changes the stored text.
_NEGLIGIBLE = 2.0**-80  # a part that is smaller than this, relative to the modulus, is written as +0
_ZERO_PLACES = 70  # the radius of a zero lies this many places below the last digit of the natural size

_FAR_EXPONENT = 2000
"""A number of at least 2^1999 rounds to an infinite double, and one below 2^-2000 rounds to zero."""


def scale_decade(request: Request) -> int:
    """The exponent of the natural size, rounded up."""
    return int(decade(natural_size(request)).power) + 1


def natural_size(request: Request) -> arb:
    """The size of the value when nothing cancels, as a positive ball; 1 if that size is zero.

    With exact inputs, the ball lies within one decade.
    """
    for attempt in range(_SIZE_ATTEMPTS):
        with working_precision(_SIZE_BITS * 2**attempt + request.inputs.extra_bits()):
            try:
                size = request.inputs.scale()
            except ArithmeticError:
                continue
            if size.is_zero():
                return arb(1)
            # No precision narrows an inexact input.
            if size > 0 and (decade(size).is_settled or not request.is_exact):
                return size
    raise NotCertified("the natural size of this case could not be found")


def settle(
    evaluate: Callable[[int], Any],
    digits: int,
    render: Callable[[Ball], Any],
    spare_digits: tuple[int, ...] = SPARE_DIGITS,
) -> tuple[Any, Any]:
    """The value and its rendering, with more digits until `render` is sure of every entry."""
    for spare in spare_digits:
        value = evaluate(digits + spare)
        text = map_leaves(render, value)
        if None not in leaves(text):
            return value, text
    raise NotCertified("the value lies on a rounding boundary, so it has no canonical text; change `digits`")


def decimal(ball: Ball, digits: int, scale: int) -> dict[str, Any] | None:
    """The ball as JSON, rounded to `digits`; None if it is too wide. 10^scale is the natural size."""
    enclosure = ball.acb()
    if enclosure.is_zero():
        return {"re": "0", "im": "0", "rad": "0", "zero": True}
    if ball.zero:
        # The text claims |value| < 10^place.
        place = scale - digits - _ZERO_PLACES
        with working_precision(64):  # Tuning: at any precision, a comparison of balls is true only if proved.
            is_inside = enclosure.abs_upper() < arb(10) ** place
        if not acceptance_check("stored-zero-holds-the-ball", is_inside):
            return None
        return {"re": "0", "im": "0", "rad": f"1e{place}", "zero": True}
    rounded = round_ball(enclosure, digits)
    return rounded.to_json() if acceptance_check("stored-text-is-canonical", rounded.canonical) else None


def binary64(ball: Ball) -> dict[str, str] | None:
    """Each part of the true value rounded to the nearest double, in hex; None if the ball is too wide.

    A part under 2^-80 of the modulus is +0.
    """
    enclosure = ball.acb()
    parts = {}
    bits = 4 * ball.digits + 64  # Tuning: a digit is under 4 bits, and the rest is to spare.
    with working_precision(bits):
        threshold = abs(enclosure) * _NEGLIGIBLE
        for name, part in (("re", enclosure.real), ("im", enclosure.imag)):
            if ball.zero or acceptance_check("stored-part-is-negligible", abs(part) < threshold):
                parts[name] = (0.0).hex()
                continue
            if not acceptance_check("stored-part-is-not-negligible", abs(part) >= threshold):
                return None
            # Rounding is monotonic: if both ends give one double, so does every point between them.
            low = _nearest_double(part.lower())
            high = _nearest_double(part.upper())
            if not acceptance_check("stored-double-is-one", low == high):
                return None
            parts[name] = low.hex()
    return parts


def _nearest_double(exact: arb) -> float:
    """The double nearest to a finite, exact ball other than zero. Ties go to even."""
    mantissa, power = map(int, exact.man_exp())
    # Far outside the range of doubles only the side matters, and MPFR's exponents are bounded.
    exponent = int(log2_above(exact))
    clamped_exponent = max(-_FAR_EXPONENT, min(_FAR_EXPONENT, exponent))
    power += clamped_exponent - exponent
    rational = gmpy2.mpq(mantissa) * gmpy2.mpq(2) ** power
    with gmpy2.ieee(64):
        return float(gmpy2.mpfr(rational))
