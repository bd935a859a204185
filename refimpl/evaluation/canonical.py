"""Values as text that depends on the true value alone, and not on the precision that was used."""

from collections.abc import Callable
from typing import Any

import gmpy2
from flint import arb

from ..balls.magnitude import log2_above
from ..balls.result import Ball, leaves, map_leaves
from ..balls.rounding import decade, round_ball
from ..errors import NotCertified
from ..runtime.precision import working_precision
from .request import Request

SPARE_DIGITS = (4, 24, 120)
_NEGLIGIBLE = 2.0**-80


def scale_decade(request: Request) -> int:
    """The exponent of the natural size, rounded up."""
    return int(decade(natural_size(request))[0]) + 1


def natural_size(request: Request) -> arb:
    for doubling in range(8):
        with working_precision((256 << doubling) + request.inputs.extra_bits()):
            try:
                size = request.inputs.scale()
            except ArithmeticError:
                continue
            if size.is_zero():
                return arb(1)
            if size > 0 and (decade(size)[1] or not request.is_exact):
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
    enclosure = ball.acb()
    if enclosure.is_zero():
        return {"re": "0", "im": "0", "rad": "0", "zero": True}
    if ball.zero:
        place = scale - digits - 70
        with working_precision(64):
            inside = enclosure.abs_upper() < arb(10) ** place
        return {"re": "0", "im": "0", "rad": f"1e{place}", "zero": True} if inside else None
    rounded = round_ball(enclosure, digits)
    return rounded.to_json() if rounded.canonical else None


def binary64(ball: Ball) -> dict[str, str] | None:
    """Each part of the true value rounded to nearest, in hex. A part under 2^-80 of the modulus is +0."""
    enclosure, parts = ball.acb(), {}
    with working_precision(4 * ball.digits + 64):
        threshold = abs(enclosure) * _NEGLIGIBLE
        for name, part in (("re", enclosure.real), ("im", enclosure.imag)):
            if ball.zero or abs(part) < threshold:
                parts[name] = (0.0).hex()
                continue
            if not abs(part) >= threshold:  # the balls overlap
                return None
            low, high = _nearest_double(part.lower()), _nearest_double(part.upper())
            if low != high:
                return None
            parts[name] = low.hex()
    return parts


def _nearest_double(exact: arb) -> float:
    mantissa, power = map(int, exact.man_exp())
    # Far outside the range of doubles only the side matters, and MPFR's exponents are bounded.
    size = int(log2_above(exact))
    power += max(-2000, min(2000, size)) - size
    rational = gmpy2.mpq(mantissa) * gmpy2.mpq(2) ** power
    with gmpy2.ieee(64):
        return float(gmpy2.mpfr(rational))
