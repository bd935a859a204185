"""Number text to exact rationals. The text is matched against a grammar, never evaluated."""

import re
from collections.abc import Callable
from typing import NamedTuple, TypeVar

from flint import acb, arb, fmpq, fmpz

from .. import limits
from ..errors import InvalidInput, LimitExceeded, quoted

# The grammar, for text in lower case. Possessive quantifiers keep matching linear in the length of the text.
_EXPONENT_MARK = r"(?:[edqf]|\*\^|\*10\^)"  # 1e3, Fortran's 1d3 and 1q3, Julia's 1f3, Mathematica's 1*^3
_DECIMAL = (
    r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)"  # 1, 1., 1.5 or .5
    r"(?:``?+[0-9.]*+)?+"  # Mathematica's mark of precision, as in 1.5`20, which is ignored
    rf"(?:{_EXPONENT_MARK}[+-]?[0-9]++)?+"
)
_HEX = r"0x(?:[0-9a-f]++\.?+[0-9a-f]*+|\.[0-9a-f]++)(?:p[+-]?[0-9]++)?+"
_REAL = rf"(?:{_HEX}|{_DECIMAL})(?:\s*+//?+\s*+{_DECIMAL})?+"  # perhaps a fraction: 1/3, or Julia's 1//3
_UNIT = r"(?:im|i|j)"
_NUMBER_FIRST = rf"(?P<real>{_REAL})(?P<unit>\s*+\*?+\s*+{_UNIT})?+"  # 2, 2j or 2*i
_UNIT_FIRST = rf"{_UNIT}(?:\s*+\*\s*+(?P<factor>{_REAL})|(?P<divisor>\s*+/\s*+{_DECIMAL}))?+"  # i, i*2 or i/2
_SIGNS = r"(?P<sign>[+-]?+)\s*+(?P<second_sign>-?+)"  # two, as in 1 + -2j
_TERM = re.compile(rf"\s*+{_SIGNS}(?:{_NUMBER_FIRST}|{_UNIT_FIRST})\s*+")

# These take apart what the grammar has accepted, into the whole part, the fraction and the exponent.
_DECIMAL_PARTS = re.compile(rf"([0-9]*)\.?([0-9]*)(?:`[`0-9.]*)?(?:{_EXPONENT_MARK}([+-]?[0-9]+))?")
_HEX_PARTS = re.compile(r"0x([0-9a-f]*)\.?([0-9a-f]*)(?:p([+-]?[0-9]+))?")
_BITS_PER_HEX_DIGIT = 4

# Fortran drops the E from an exponent of three digits.
_WITHOUT_E = re.compile(
    r"(?<![\w.])"  # not the end of a longer number
    r"(?P<mantissa>[0-9]?\.(?P<decimals>[0-9]*+))"
    r"(?P<exponent>[+-][1-9][0-9]{2})"
    r"(?![\w.*/]|\s*+[*ij])"  # not the start of a longer number, or of an imaginary part
)
_ENCLOSED = re.compile(r"(?:complex)?(\(.*\)|\[.*\]|\{.*\})", re.DOTALL)
_UNSIGNED_DIGITS = re.compile(r"\s*[0-9.]+\s*")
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
        limit = limits.BINARY_EXPONENT if self.base == 2 else limits.DECIMAL_EXPONENT
        self._require_exponent_within(limit)
        return scaled(self.mantissa, self.base, int(self.exponent) - self.places)

    def as_ball(self) -> arb:
        self._require_exponent_within(_LONGEST_EXPONENT_OF_A_BALL)
        return arb(self.mantissa) * arb(self.base) ** (self.exponent - self.places)


def with_plain_minus(text: str) -> str:
    """The text with "-" for each of the dashes that word processors and PDFs write for a minus."""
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
    """The real and imaginary parts, in the arithmetic of `value_of`."""
    limits.require_within("the length of a number", len(text), limits.NUMBER_LENGTH)
    body = text.strip().lower().replace("\N{MINUS SIGN}", "-")
    enclosed = _ENCLOSED.fullmatch(body)
    if enclosed:
        with_brackets = enclosed.group(1)
        body = with_brackets[1:-1]
        if body.count(",") == 1:
            first_half, second_half = body.split(",")
            real, real_extra = _sum_of_terms(first_half, text, value_of)
            imag, imag_extra = _sum_of_terms(second_half, text, value_of)
            if real_extra != 0 or imag_extra != 0:
                raise InvalidInput(f"both halves of the pair {quoted(text)} must be real")
            return real, imag
        if _UNSIGNED_DIGITS.fullmatch(body):
            raise InvalidInput(f"{quoted(text)} is ambiguous, since spreadsheets write negative numbers so")
    if "," in body:
        raise InvalidInput(
            f"the comma in {quoted(text)} is ambiguous: use a decimal point, or (re,im) for a complex number"
        )
    return _sum_of_terms(body, text, value_of)


def with_fortran_exponent(text: str, least_decimals: int = 0) -> str:
    """The text with 3.78-101 as 3.78e-101, where the mantissa has at least this many decimals."""

    def with_e(number: re.Match[str]) -> str:
        if len(number["decimals"]) < least_decimals:
            return number.group()
        return f"{number['mantissa']}e{number['exponent']}"

    return _WITHOUT_E.sub(with_e, text)


def _sum_of_terms(body: str, text: str, value_of: Callable[[_Scientific], _Real]) -> tuple[_Real, _Real]:
    """The real and imaginary parts of `body`: one term, or one of each kind in either order.

    `text` is the whole number as the user wrote it, for messages.
    """
    body = with_fortran_exponent(body, least_decimals=2)  # 1.5-100 is more likely a forgotten j
    body = with_plain_minus(body)  # only now, as 0.25–100 with a dash is a range and not Fortran's
    parts: dict[str, _Real] = {}
    position = 0
    while position < len(body) or not parts:
        term = _TERM.match(body, position)
        if term is None:
            raise _not_a_number(text)
        has_a_unit = term["real"] is None or term["unit"] is not None
        kind = "imaginary" if has_a_unit else "real"
        lacks_its_sign = bool(parts) and not term["sign"]  # only the first term may go without
        if kind in parts or lacks_its_sign:
            raise _not_a_number(text)
        size = _real(_coefficient(term), text, value_of)
        minus_signs = (term["sign"] + term["second_sign"]).count("-")
        parts[kind] = -size if minus_signs == 1 else size
        position = term.end()
    zero = value_of(_scientific("0", text))
    return parts.get("real", zero), parts.get("imaginary", zero)


def _not_a_number(text: str) -> InvalidInput:
    return InvalidInput(f"{quoted(text)} is not a finite number: {_EXAMPLES}")


def _coefficient(term: re.Match[str]) -> str:
    """The term without its signs and its imaginary unit."""
    if term["real"]:  # 2 or 2j
        return term["real"]
    if term["factor"]:  # i*2
        return term["factor"]
    if term["divisor"]:  # i/2
        return "1" + term["divisor"]
    return "1"


def _real(token: str, text: str, value_of: Callable[[_Scientific], _Real]) -> _Real:
    """The value of a token that matches _REAL."""
    numerator, _, denominator = token.partition("/")
    value = value_of(_scientific(numerator.strip(), text))
    if not denominator:
        return value
    divisor = value_of(_scientific(denominator.lstrip("/").strip(), text))
    if divisor == 0:
        raise InvalidInput(f"{quoted(text)} divides by zero")
    return value / divisor


def _scientific(token: str, text: str) -> _Scientific:
    """A token that matches _DECIMAL or _HEX, taken apart."""
    is_hex = token.startswith("0x")
    pattern = _HEX_PARTS if is_hex else _DECIMAL_PARTS
    match = pattern.fullmatch(token)
    assert match is not None, "the term grammar admits only these two shapes"
    whole, fraction, exponent_text = match.groups(default="0")
    exponent = fmpz(exponent_text.lstrip("+"))
    if is_hex:
        mantissa = fmpz(int(whole + fraction, 16))
        places = _BITS_PER_HEX_DIGIT * len(fraction)
        return _Scientific(mantissa, base=2, exponent=exponent, places=places, text=text)
    return _Scientific(fmpz(whole + fraction), base=10, exponent=exponent, places=len(fraction), text=text)


def scaled(mantissa: fmpz, base: int, power: int) -> fmpq:
    """mantissa · base^power."""
    factor = fmpz(base) ** abs(power)
    return fmpq(mantissa * factor) if power >= 0 else fmpq(mantissa, factor)
