"""Number text to exact rationals. The text is matched against a grammar, never evaluated."""

import re
from collections.abc import Callable
from typing import NamedTuple, TypeVar

from flint import acb, arb, fmpq, fmpz

from .. import limits
from ..errors import InvalidInput, LimitExceeded, quoted

# Possessive quantifiers keep matching linear in the length of the text.
_DECIMAL = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:``?+[0-9.]*+)?+(?:(?:[edqf]|\*\^|\*10\^)[+-]?[0-9]++)?+"
_HEX = r"0x(?:[0-9a-f]++\.?+[0-9a-f]*+|\.[0-9a-f]++)(?:p[+-]?[0-9]++)?+"
_REAL = rf"(?:{_HEX}|{_DECIMAL})(?:\s*+//?+\s*+{_DECIMAL})?+"
_UNIT = r"(?:im|i|j)"
_TERM = re.compile(
    rf"\s*+(?P<sign>[+-]?+)\s*+(?P<second_sign>-?+)"
    rf"(?:(?P<real>{_REAL})(?P<unit>\s*+\*?+\s*+{_UNIT})?+|{_UNIT}(?:\s*+\*\s*+(?P<factor>{_REAL})|(?P<divisor>\s*+/\s*+{_DECIMAL}))?+)\s*+"
)
_DECIMAL_PARTS = re.compile(r"([0-9]*)\.?([0-9]*)(?:`[`0-9.]*)?(?:(?:[edqf]|\*\^|\*10\^)([+-]?[0-9]+))?")
_HEX_PARTS = re.compile(r"0x([0-9a-f]*)\.?([0-9a-f]*)(?:p([+-]?[0-9]+))?")
# Fortran drops the E from an exponent of three digits.
_WITHOUT_E = re.compile(r"(?<![\w.])([0-9]?\.([0-9]*+))([+-][1-9][0-9]{2})(?![\w.*/]|\s*+[*ij])")
_ENCLOSED = re.compile(r"(?:complex)?(?:\((.*)\)|\[(.*)\]|\{(.*)\})", re.DOTALL)
_DASHES = str.maketrans(dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212\ufe63\uff0d", "-"))
_EXAMPLES = "write it like 0.1, 2/5, 1e-30, 0.1+0.9j or 0x1.8p-3"
_LONGEST_EXPONENT_OF_A_BALL = 10**18

_Real = TypeVar("_Real", fmpq, arb)


class _Scientific(NamedTuple):
    """mantissa · base^(exponent − places), with the exponent as it is written in `text`."""

    mantissa: fmpz
    base: int
    exponent: fmpz
    places: int
    text: str

    def _require_exponent_within(self, limit: int) -> None:
        if abs(self.exponent) > limit:
            raise LimitExceeded(f"the exponent of {quoted(self.text)} is past the limit of ±{limit:,}")

    def exactly(self) -> fmpq:
        self._require_exponent_within(limits.BINARY_EXPONENT if self.base == 2 else limits.DECIMAL_EXPONENT)
        return scaled(self.mantissa, self.base, int(self.exponent) - self.places)

    def as_ball(self) -> arb:
        self._require_exponent_within(_LONGEST_EXPONENT_OF_A_BALL)
        return arb(self.mantissa) * arb(self.base) ** (self.exponent - self.places)


def with_plain_minus(text: str) -> str:
    """Word processors and PDFs write a minus as one of several dashes."""
    return text.translate(_DASHES)


def parse_complex(text: str) -> tuple[fmpq, fmpq]:
    """The exact real and imaginary parts.

    >>> parse_complex("1/3-2/7i"), parse_complex("(1.0D-3, 2.5*^2)")
    ((1/3, -2/7), (1/1000, 250))
    """
    return _parts(text, _Scientific.exactly)


def parse_as_ball(text: str) -> acb:
    """An enclosure at the working precision, also where an exponent is too large for exact numbers."""
    return acb(*_parts(text, _Scientific.as_ball))


def _parts(text: str, value_of: Callable[[_Scientific], _Real]) -> tuple[_Real, _Real]:
    limits.require_within("the length of a number", len(text), limits.NUMBER_LENGTH)
    body = text.strip().lower().replace("\N{MINUS SIGN}", "-")
    if enclosed := _ENCLOSED.fullmatch(body):
        body = enclosed[enclosed.lastindex or 0]
        if body.count(",") == 1:
            first_half, second_half = body.split(",")
            real, real_extra = _sum_of_terms(first_half, text, value_of)
            imag, imag_extra = _sum_of_terms(second_half, text, value_of)
            if real_extra != 0 or imag_extra != 0:
                raise InvalidInput(f"both halves of the pair {quoted(text)} must be real")
            return real, imag
        if re.fullmatch(r"\s*[0-9.]+\s*", body):
            raise InvalidInput(f"{quoted(text)} is ambiguous, since spreadsheets write negative numbers so")
    if "," in body:
        raise InvalidInput(
            f"the comma in {quoted(text)} is ambiguous: use a decimal point, or (re,im) for a complex number"
        )
    return _sum_of_terms(body, text, value_of)


def with_fortran_exponent(text: str, least_decimals: int = 0) -> str:
    """3.78-101 as 3.78e-101."""
    return _WITHOUT_E.sub(lambda m: f"{m[1]}e{m[3]}" if len(m[2]) >= least_decimals else m[0], text)


def _sum_of_terms(body: str, text: str, value_of: Callable[[_Scientific], _Real]) -> tuple[_Real, _Real]:
    body = with_fortran_exponent(body, least_decimals=2)  # 1.5-100 is more likely a forgotten j
    body = with_plain_minus(body)  # only now, as 0.25–100 with a dash is a range and not Fortran's
    parts: dict[bool, _Real] = {}
    position = 0
    while position < len(body) or not parts:
        term = _TERM.match(body, position)
        imaginary = term is not None and (term["real"] is None or term["unit"] is not None)
        if term is None or imaginary in parts or (parts and not term["sign"]):
            raise InvalidInput(f"{quoted(text)} is not a finite number: {_EXAMPLES}")
        size = _real(term["real"] or term["factor"] or f"1{term['divisor'] or ''}", text, value_of)
        parts[imaginary] = -size if (term["sign"] == "-") != bool(term["second_sign"]) else size
        position = term.end()
    zero = value_of(_scientific("0", text))
    return parts.get(False, zero), parts.get(True, zero)


def _real(token: str, text: str, value_of: Callable[[_Scientific], _Real]) -> _Real:
    numerator, _, denominator = token.partition("/")
    value = value_of(_scientific(numerator.strip(), text))
    if not denominator:
        return value
    divisor = value_of(_scientific(denominator.lstrip("/").strip(), text))
    if divisor == 0:
        raise InvalidInput(f"{quoted(text)} divides by zero")
    return value / divisor


def _scientific(token: str, text: str) -> _Scientific:
    is_hex = token.startswith("0x")
    match = (_HEX_PARTS if is_hex else _DECIMAL_PARTS).fullmatch(token)
    assert match is not None, "the term grammar admits only these two shapes"
    whole, fraction, exponent_text = match.groups("0")
    exponent = fmpz(exponent_text.lstrip("+"))
    if is_hex:
        return _Scientific(fmpz(int(whole + fraction, 16)), 2, exponent, 4 * len(fraction), text)
    return _Scientific(fmpz(whole + fraction), 10, exponent, len(fraction), text)


def scaled(mantissa: fmpz, base: int, power: int) -> fmpq:
    """mantissa · base^power."""
    factor = fmpz(base) ** abs(power)
    return fmpq(mantissa * factor) if power >= 0 else fmpq(mantissa, factor)
