"""Python's format specifications for balls. They are laid out as for a float or a complex.

A number is written alone only if it is within one unit of its last place of the true value
(docs/proofs/rounding.md, part 8). Neither `float` nor `Decimal` can do the writing: both bound the exponent.
"""

import locale
import re
from dataclasses import dataclass

from flint import acb, arb, fmpz

from .. import limits
from ..errors import InvalidInput, quoted
from .acceptance import acceptance_check
from .places import Digits, at_place, is_negligible, significant

_SPECIFICATION = re.compile(
    r"(?:(?P<fill>.)?(?P<align>[<>=^]))?(?P<sign>[-+ ])?(?P<z>z)?(?P<alternate>#)?(?P<zero>0)?"
    r"(?P<width>\d+)?(?P<separator>[,_])?(?:\.(?P<precision>\d+))?(?P<kind>[eEfFgGn%])?",
    re.DOTALL,
)

# Python's conventions.
_DEFAULT_PRECISION = 6
_LOWEST_PLAIN_PLACE = -4
_GROUP = 3
_PLACES_OF_A_PERCENTAGE = 2


@dataclass(frozen=True)
class Format:
    """A format specification, by the names in Python's description of it."""

    fill: str
    align: str
    plus: str
    """What stands before a number that is not negative."""
    has_negative_zero: bool
    is_alternate: bool
    width: int
    separator: str
    precision: int
    kind: str
    asks_for_digits: bool
    """False if it has neither a precision nor a type."""


def read_format(specification: str) -> Format:
    """Raises InvalidInput, which is a ValueError, for what is no format of a float."""
    match = _SPECIFICATION.fullmatch(specification)
    if match is None:
        raise InvalidInput(
            f"{quoted(specification)} is not a format for a Ball; use one for a float, like .10f"
        )
    precision = int(match["precision"] or _DEFAULT_PRECISION)
    limits.require_within("the precision of a format", precision, limits.NUMBER_LENGTH)
    return Format(
        fill=match["fill"] or match["zero"] or " ",
        align=match["align"] or ("=" if match["zero"] else ">"),
        plus=(match["sign"] or "").replace("-", ""),
        has_negative_zero=not match["z"],
        is_alternate=bool(match["alternate"]),
        width=int(match["width"] or 0),
        separator=match["separator"] or "",
        precision=precision,
        kind=match["kind"] or "",
        asks_for_digits=bool(match["precision"] or match["kind"]),
    )


def proved_text(ball: acb, form: Format) -> str | None:
    """The ball in this format, or None if it does not prove the digits that the format asks for."""
    if ball.imag.contains(0):
        return _real_text(ball, form)
    return _complex_text(ball, form)


def padded_text(text: str, form: Format) -> str:
    """Text with a radius, with the sign and the width of the format. Zeros would read as digits."""
    if not text.startswith("-"):
        text = form.plus + text
    fill = " " if form.fill == "0" else form.fill
    return format(text, f"{fill}{form.align.replace('=', '>')}{form.width or ''}")


def _real_text(ball: acb, form: Format) -> str | None:
    digits = _proved_digits(ball.real, form)
    if digits is None:
        return None
    # The imaginary part is left out only if it would not show.  (step 8.3)
    if not acceptance_check("format-imaginary-part-is-negligible", is_negligible(ball.imag, digits.place)):
        return None
    sign = _sign(ball.real, digits, form) or form.plus
    if form.align != "=":
        number = sign + _unsigned(digits, form, is_real=True)
        return format(number, f"{form.fill}{form.align}{form.width or ''}")
    room = form.width - len(sign)
    zeros_up_to = room if form.fill == "0" else 0
    return sign + _unsigned(digits, form, is_real=True, zeros_up_to=zeros_up_to).rjust(room, form.fill)


def _complex_text(ball: acb, form: Format) -> str | None:
    if form.kind == "%" or form.align == "=":
        raise InvalidInput(
            "a complex Ball, like a complex, cannot be formatted with '%', '=' or zero padding"
        )
    imag = _proved_digits(ball.imag, form)
    if imag is None:
        return None
    real = _proved_digits(ball.real, form)
    if real is None and ball.real.contains(0):
        # The real part is written as 0 only if it would not show.  (step 8.3)
        if not acceptance_check("format-real-part-is-negligible", is_negligible(ball.real, imag.place)):
            return None
        real = _proved_digits(arb(0), form)
    if real is None:
        return None
    real_text = (_sign(ball.real, real, form) or form.plus) + _unsigned(real, form, is_real=False)
    imag_text = (_sign(ball.imag, imag, form) or "+") + _unsigned(imag, form, is_real=False)
    text = f"{real_text}{imag_text}j"
    if not form.kind and real.units == 0:
        text = (_sign(ball.imag, imag, form) or form.plus) + _unsigned(imag, form, is_real=False) + "j"
    elif not form.kind:
        text = f"({text})"
    return format(text, f"{form.fill}{form.align}{form.width or ''}")


def _proved_digits(x: arb, form: Format) -> Digits | None:
    """The midpoint at the last place of the format, unless the radius reaches that place (step 8.2)."""
    if form.kind in ("f", "F", "%"):
        place = -form.precision
        if form.kind == "%":
            place -= _PLACES_OF_A_PERCENTAGE
        if not acceptance_check("format-decimals-are-proved", is_negligible(x.rad(), place)):
            return None
        return at_place(x, place)
    if not acceptance_check("format-has-a-first-digit", x.is_zero() or not x.contains(0)):
        return None
    digits = significant(x, _significant_digits(form))
    if not acceptance_check("format-digits-are-proved", is_negligible(x.rad(), digits.place)):
        return None
    return digits


def _significant_digits(form: Format) -> int:
    return form.precision + 1 if form.kind in ("e", "E") else max(1, form.precision)


def _sign(x: arb, digits: Digits, form: Format) -> str:
    """A minus or nothing. A zero has a minus only if the value is proved to be negative."""
    is_negative_zero = form.has_negative_zero and acceptance_check("format-zero-is-negative", x < 0)
    return "-" if digits.units < 0 or is_negative_zero else ""


def _unsigned(digits: Digits, form: Format, is_real: bool, zeros_up_to: int = 0) -> str:
    """The modulus as text, with leading zeros if it is shorter than `zeros_up_to`."""
    figures = str(abs(digits.units))
    leading_place = digits.place + len(figures) - 1 if digits.units else 0
    keeps_a_decimal = is_real and not form.kind

    suffix = ""
    decimals = -digits.place
    if form.kind == "%":
        suffix = "%"
        decimals = form.precision
    elif _has_exponent(leading_place, form, keeps_a_decimal):
        suffix = _exponent_text(leading_place, form)
        decimals = _significant_digits(form) - 1
        keeps_a_decimal = False

    figures = figures.rjust(decimals + 1, "0")
    whole = figures[: len(figures) - decimals]
    fraction = figures[len(whole) :]
    if form.kind in ("g", "G", "n", "") and not form.is_alternate:
        fraction = fraction.rstrip("0")
    if keeps_a_decimal:
        fraction = fraction or "0"
    point = "." if fraction or form.is_alternate else ""

    tail = point + fraction + suffix
    if form.kind == "n":
        return locale.localize(whole + tail, grouping=True)
    while len(_grouped(whole, form.separator) + tail) < zeros_up_to:
        whole = "0" + whole
    return _grouped(whole, form.separator) + tail


def _has_exponent(leading_place: int, form: Format, keeps_a_decimal: bool) -> bool:
    if form.kind in ("f", "F"):
        return False
    if form.kind in ("e", "E"):
        return True
    most_before_the_point = _significant_digits(form)
    if keeps_a_decimal:
        most_before_the_point -= 1
    return not _LOWEST_PLAIN_PLACE <= leading_place < most_before_the_point


def _exponent_text(power: int, form: Format) -> str:
    letter = "E" if form.kind.isupper() else "e"
    sign = "-" if power < 0 else "+"
    # Python refuses to print a very long int, and FLINT does not.
    return letter + sign + str(fmpz(abs(power))).rjust(2, "0")


def _grouped(whole: str, separator: str) -> str:
    ends = reversed(range(len(whole), 0, -_GROUP))
    return separator.join(whole[max(0, end - _GROUP) : end] for end in ends)
