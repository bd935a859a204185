"""Number text to exact rationals. The text is matched against a grammar, never evaluated."""

import re

from flint import fmpq, fmpz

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


def with_plain_minus(text: str) -> str:
    """Word processors and PDFs write a minus as one of several dashes."""
    return text.translate(_DASHES)


def parse_complex(text: str) -> tuple[fmpq, fmpq]:
    """The exact real and imaginary parts.

    >>> parse_complex("1/3-2/7i"), parse_complex("(1.0D-3, 2.5*^2)")
    ((1/3, -2/7), (1/1000, 250))
    """
    limits.require_within("the length of a number", len(text), limits.NUMBER_LENGTH)
    body = text.strip().lower().replace("\N{MINUS SIGN}", "-")
    if enclosed := _ENCLOSED.fullmatch(body):
        body = enclosed[enclosed.lastindex or 0]
        if body.count(",") == 1:
            (real, real_extra), (imag, imag_extra) = (_sum_of_terms(part, text) for part in body.split(","))
            if real_extra or imag_extra:
                raise InvalidInput(f"both halves of the pair {quoted(text)} must be real")
            return real, imag
        if re.fullmatch(r"\s*[0-9.]+\s*", body):
            raise InvalidInput(f"{quoted(text)} is ambiguous, since spreadsheets write negative numbers so")
    if "," in body:
        raise InvalidInput(
            f"the comma in {quoted(text)} is ambiguous: use a decimal point, or (re,im) for a complex number"
        )
    return _sum_of_terms(body, text)


def with_fortran_exponent(text: str, least_decimals: int = 0) -> str:
    """3.78-101 as 3.78e-101."""
    return _WITHOUT_E.sub(lambda m: f"{m[1]}e{m[3]}" if len(m[2]) >= least_decimals else m[0], text)


def _sum_of_terms(body: str, text: str) -> tuple[fmpq, fmpq]:
    body = with_fortran_exponent(body, least_decimals=2)  # 1.5-100 is more likely a forgotten j
    body = with_plain_minus(body)  # only now, as 0.25–100 with a dash is a range and not Fortran's
    parts: dict[bool, fmpq] = {}
    position = 0
    while position < len(body) or not parts:
        term = _TERM.match(body, position)
        imaginary = term is not None and (term["real"] is None or term["unit"] is not None)
        if term is None or imaginary in parts or (parts and not term["sign"]):
            raise InvalidInput(f"{quoted(text)} is not a finite number: {_EXAMPLES}")
        size = _real(term["real"] or term["factor"] or f"1{term['divisor'] or ''}", text)
        parts[imaginary] = -size if (term["sign"] == "-") != bool(term["second_sign"]) else size
        position = term.end()
    return parts.get(False, fmpq()), parts.get(True, fmpq())


def _real(token: str, text: str) -> fmpq:
    numerator, _, denominator = token.partition("/")
    value = _plain(numerator.strip(), text)
    if not denominator:
        return value
    divisor = _plain(denominator.lstrip("/").strip(), text)
    if not divisor:
        raise InvalidInput(f"{quoted(text)} divides by zero")
    return value / divisor


def _plain(token: str, text: str) -> fmpq:
    is_hex = token.startswith("0x")
    match = (_HEX_PARTS if is_hex else _DECIMAL_PARTS).fullmatch(token)
    assert match is not None, "the term grammar admits only these two shapes"
    whole, fraction, power_text = match.groups("0")
    power = fmpz(power_text.lstrip("+"))
    limit = limits.BINARY_EXPONENT if is_hex else limits.DECIMAL_EXPONENT
    if abs(power) > limit:
        raise LimitExceeded(f"the exponent of {quoted(text)} is past the limit of ±{limit:,}")
    if is_hex:
        return scaled(fmpz(int(whole + fraction, 16)), 2, int(power) - 4 * len(fraction))
    return scaled(fmpz(whole + fraction), 10, int(power) - len(fraction))


def scaled(mantissa: fmpz, base: int, power: int) -> fmpq:
    """mantissa · base^power."""
    factor = fmpz(base) ** abs(power)
    return fmpq(mantissa * factor) if power >= 0 else fmpq(mantissa, factor)
