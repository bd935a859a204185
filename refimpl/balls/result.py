"""The result type, and nested lists of results. docs/proofs/rounding.md proves what they promise."""

from __future__ import annotations

import numbers
import operator
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import inf, isfinite, log10
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeAlias, overload

import flint

from .. import limits
from ..errors import NotCertified
from ..runtime.precision import AMPLE_BITS, ceiling, one_turn, working_precision
from . import arithmetic
from .acceptance import acceptance_check
from .exact import Enclosure, to_number
from .formatting import padded_text, proved_text, read_format
from .magnitude import log2_above
from .operands import (
    FRACTIONS_ROUND_BEFORE_A_POWER,
    base_as_written,
    enclosure,
    is_operand,
    length_in_bits,
    require_a_base_in_range,
)
from .places import at_place, is_negligible
from .rounding import complex_text, decimal_text, round_ball, zero_text

_Part: TypeAlias = tuple[int, int, int, int]
"""A real ball: the mantissa and exponent of its midpoint, then of its radius. Pickles hold these tuples."""
_EXACT_ZERO = (0, 0, 0, 0)

_SPARE_BITS_OF_A_COMPARISON = 4096  # tuning: with too few, the answer is only less sharp

# Tuning: arithmetic can win back digits that a ball has lost, as in 1 + (a − b). It reports up to this many.
_DIGITS_AFTER_A_LOSS = 30

_OUT_OF_RANGE = "the value is outside the range of doubles; use format(), .mpc() or .acb()"

_Relation: TypeAlias = Callable[[flint.arb, flint.arb], bool]


@dataclass(frozen=True, slots=True, repr=False)
class Ball(Enclosure):
    """A complex rectangle that is proved to contain a value.

    `+`, `-`, `*`, `/`, `**` and `abs`, with other balls and exact numbers, give a Ball that is proved too,
    whatever `flint.ctx` is. A ball whose imaginary part holds zero counts as real: `float`, `round` and `<`
    take its real part, and raise TypeError for any other ball. `<` raises NotCertified if the answer is
    not proved. A format that asks for more digits than are proved shows the radius.

    `==` compares the stored rectangles. To ask whether two results agree, use `overlaps`.

    Examples
    --------
    >>> import refimpl
    >>> value = refimpl.theta1("1/2", "1j", digits=50)
    >>> float(value), f"{value / 7:.25f}", (value / 7).digits
    (0.9135791381561168, '0.1305113054508738316296061', 50)
    """

    _real: _Part
    _imag: _Part
    digits: int
    """The radius is at most 10^-digits·abs(value), unless `zero` is set or this is 0."""
    zero: bool = False
    """The value is exactly zero, or stayed inseparable from zero."""
    limited_by_input: bool = False
    """An input was a ball too wide for the digits asked; `digits` says what was reached."""

    def acb(self) -> flint.acb:
        """The enclosure, whatever the precision of `flint.ctx`."""
        return flint.acb(_arb(self._real), _arb(self._imag))

    def mpc(self) -> Any:
        """The midpoint as an `mpmath.mpc` with all its bits. The radius is dropped."""
        import mpmath

        real = mpmath.libmp.from_man_exp(*_midpoint(self._real))
        imag = mpmath.libmp.from_man_exp(*_midpoint(self._imag))
        return mpmath.mp.make_mpc((real, imag))

    def item(self) -> Ball:
        """The ball itself. `pytest.approx` calls this method of NumPy's scalars on a row's entries."""
        return self

    def __complex__(self) -> complex:
        """The midpoint in double precision. Raises OverflowError rather than giving inf, or 0 for 1e-400."""
        value = complex(self.acb())
        overflows = not (isfinite(value.real) and isfinite(value.imag))
        underflows = value == 0 and not self.contains(0)
        if overflows or underflows:
            raise OverflowError(_OUT_OF_RANGE)
        return value

    @one_turn
    def __float__(self) -> float:
        """The midpoint of a real value in double precision. Raises OverflowError as `complex` does."""
        real = arithmetic.real_value(self.acb())
        value = float(real)
        underflows = value == 0 and not real.contains(0)
        if underflows or not isfinite(value):
            raise OverflowError(_OUT_OF_RANGE)
        return value

    @overload
    def __round__(self, ndigits: None = None) -> int: ...

    @overload
    def __round__(self, ndigits: SupportsIndex) -> float: ...

    def __round__(self, ndigits: SupportsIndex | None = None) -> int | float:
        """A real value rounded in decimal: an int, or with `ndigits` the float nearest to that decimal."""
        if ndigits is None:
            return int(self._units_at(0))
        place = -operator.index(ndigits)
        units = self._units_at(place)
        value = float(decimal_text(units, flint.fmpz(place)))
        underflows = value == 0 and units != 0
        if underflows or not isfinite(value):
            raise OverflowError(_OUT_OF_RANGE)
        return value

    @one_turn
    def _units_at(self, place: int) -> flint.fmpz:
        real = arithmetic.real_value(self.acb())
        if not acceptance_check("rounding-is-proved", is_negligible(real.rad(), place)):
            raise arithmetic.Undecided(f"{self!r} is too wide to round at that place; ask for more `digits`")
        return at_place(real, place).units

    def __trunc__(self) -> int:
        return self._integer(arithmetic.towards_zero)

    __int__ = __trunc__

    def __floor__(self) -> int:
        return self._integer(flint.arb.floor)

    def __ceil__(self) -> int:
        return self._integer(flint.arb.ceil)

    @one_turn
    def _integer(self, rounding: Callable[[flint.arb], flint.arb]) -> int:
        with _precision_for([self]):
            bits = int(max(0, log2_above(self.acb())))
            limits.require_within("the size of an integer in bits", bits, limits.BINARY_EXPONENT)
            return arithmetic.proved_integer(self.acb(), rounding)

    def __lt__(self, other: object) -> bool:
        return _order(self, other, holds=operator.lt, fails=operator.ge)

    def __le__(self, other: object) -> bool:
        return _order(self, other, holds=operator.le, fails=operator.gt)

    def __gt__(self, other: object) -> bool:
        return _order(self, other, holds=operator.gt, fails=operator.le)

    def __ge__(self, other: object) -> bool:
        return _order(self, other, holds=operator.ge, fails=operator.lt)

    @property
    def real(self) -> Ball:
        """The real part, with an imaginary part that is exactly zero."""
        if self._imag == _EXACT_ZERO:
            return self
        return _calculate(lambda ball: flint.acb(ball.real), self)

    @property
    def imag(self) -> Ball:
        """The imaginary part, as a real ball."""
        return _calculate(lambda ball: flint.acb(ball.imag), self)

    def conjugate(self) -> Ball:
        """The complex conjugate, with nothing rounded."""
        return replace(self, _imag=_negated(self._imag))

    def sqrt(self) -> Ball:
        """The principal square root. Raises NotCertified if the ball lies across the branch cut."""
        return _calculate(arithmetic.square_root, self)

    def log(self) -> Ball:
        """The principal logarithm. Raises NotCertified if the ball lies across the branch cut."""
        return _calculate(arithmetic.logarithm, self)

    def exp(self) -> Ball:
        """The exponential."""
        return _calculate(flint.acb.exp, self)

    def __pos__(self) -> Ball:
        return self

    def __neg__(self) -> Ball:
        return replace(self, _real=_negated(self._real), _imag=_negated(self._imag))

    def __abs__(self) -> Ball:
        return _calculate(arithmetic.modulus, self)

    def __add__(self, other: object) -> Ball:
        return _binary(operator.add, self, other)

    def __radd__(self, other: object) -> Ball:
        return _binary(operator.add, other, self)

    def __sub__(self, other: object) -> Ball:
        return _binary(operator.sub, self, other)

    def __rsub__(self, other: object) -> Ball:
        return _binary(operator.sub, other, self)

    def __mul__(self, other: object) -> Ball:
        return _binary(arithmetic.product, self, other)

    def __rmul__(self, other: object) -> Ball:
        return _binary(arithmetic.product, other, self)

    def __truediv__(self, other: object) -> Ball:
        return _binary(arithmetic.quotient, self, other)

    def __rtruediv__(self, other: object) -> Ball:
        return _binary(arithmetic.quotient, other, self)

    def __pow__(self, exponent: object) -> Ball:
        return _binary(arithmetic.power, self, exponent)

    def __rpow__(self, base: object) -> Ball:
        return _binary(arithmetic.power, base_as_written(base, sys._getframe().f_back), self)

    if FRACTIONS_ROUND_BEFORE_A_POWER and not TYPE_CHECKING:

        @property
        def __class__(self):
            """Such a Fraction asks for the exponent's class, and for nothing else, before it overflows."""
            require_a_base_in_range(sys._getframe().f_back)
            return type(self)

    def contains(self, value: object) -> bool:
        """Whether an exact number, or a whole ball, lies inside."""
        return self._compare(value, flint.acb.contains)

    def overlaps(self, value: object) -> bool:
        """Whether there is a point in common. False proves that the two values differ."""
        return self._compare(value, flint.acb.overlaps)

    @one_turn
    def _compare(self, value: object, test: Callable[[flint.acb, flint.acb], bool]) -> bool:
        if isinstance(value, Ball):
            return test(self.acb(), value.acb())
        if isinstance(value, flint.acb | flint.arb) and value.is_finite():
            return test(self.acb(), flint.acb(value))
        number = to_number(value)
        # The number is compared as a ball that holds it, so a proof stays a proof at any precision.
        own_bits = _mantissa_bits(self._real) + _mantissa_bits(self._imag) + 4 * self.digits
        its_bits = number.real.height_bits() + number.imag.height_bits()
        bits = own_bits + its_bits + _SPARE_BITS_OF_A_COMPARISON
        with working_precision(min(bits, ceiling())):
            return test(self.acb(), number.ball())

    def to_json(self) -> dict[str, Any]:
        """Decimal strings `re`, `im` and `rad`: each part of the value is within `rad` of what is printed."""
        if self._real == self._imag == _EXACT_ZERO and self.zero:  # most entries of a large matrix
            return {"re": "0", "im": "0", "rad": "0", "zero": True}
        return self._rounded()

    @one_turn
    def _rounded(self) -> dict[str, Any]:
        decimals = zero_text(self.acb()) if self.zero else round_ball(self.acb(), self.digits).to_json()
        text: dict[str, Any] = dict(decimals)
        if self.zero:
            text["zero"] = True
        if self.limited_by_input:
            text["limited_by_input"] = True
        return text

    def __str__(self) -> str:
        text = self.to_json()
        value = complex_text(text)
        return value if text["rad"] == "0" else f"{value} +/- {text['rad']}"

    @one_turn
    def __format__(self, specification: str) -> str:
        """As for a float or a complex if the ball proves those digits, and otherwise with the radius."""
        form = read_format(specification)
        text = proved_text(self.acb(), form) if form.asks_for_digits else None
        return text or padded_text(str(self), form)

    def __repr__(self) -> str:
        if self.limited_by_input:
            return f"Ball({self}, limited by input)"
        return f"Ball({self})"


# This is how pytest.approx, among others, tells a number. `==` still compares rectangles.
numbers.Complex.register(Ball)


def _binary(operation: Callable[[flint.acb, flint.acb], flint.acb], left: object, right: object) -> Ball:
    """The operation's result, or NotImplemented, which lets the other operand try."""
    if not (is_operand(left) and is_operand(right)):
        return NotImplemented  # type: ignore[no-any-return]
    return _calculate(operation, left, right)


@one_turn
def _calculate(operation: Callable[..., flint.acb], *operands: object) -> Ball:
    """The operation's enclosure, labelled with the digits that it is proved to have (rounding.md, part 7)."""
    with _precision_for(operands):
        ball = operation(*map(_enclosure, operands))
        if not ball.is_finite():
            raise NotCertified(
                "this operation has no finite enclosure: an operand is too wide or an exponent too large; "
                "ask for more `digits`"
            )
        most_digits = _most_digits(operands)
        if ball.is_zero() or (ball.contains(0) and _vanishes_with_the_marked(operation, operands)):
            return freeze(ball, most_digits, zero=True)
        digits = min(most_digits, _digits_of(ball))  # (step 7.4)
        is_limited = _is_limited(operands, has_lost_digits=digits < most_digits)
        return replace(freeze(ball, digits), limited_by_input=is_limited)


@one_turn
def _order(ball: Ball, other: object, holds: _Relation, fails: _Relation) -> bool:
    """Whether the relation holds, or NotImplemented, which lets the other operand try."""
    if not is_operand(other):
        return NotImplemented  # type: ignore[no-any-return]
    if isinstance(other, float) and abs(other) == inf:
        return arithmetic.proved_order(ball.acb(), flint.acb(other), holds, fails)
    with _precision_for([ball, other]):
        return arithmetic.proved_order(_enclosure(ball), _enclosure(other), holds, fails)


def _precision_for(operands: Sequence[object]) -> working_precision:
    """Tuning: a precision that rounds no midpoint, and does not grow along a chain of operations."""
    for_the_digits = 4 * _most_digits(operands) + AMPLE_BITS  # a digit is under 4 bits
    bits = for_the_digits
    for operand in operands:
        if isinstance(operand, Ball):
            bits = max(bits, _mantissa_bits(operand._real), _mantissa_bits(operand._imag))
        else:
            bits = max(bits, for_the_digits + length_in_bits(operand))
    return working_precision(min(bits, ceiling()))


def _most_digits(operands: Sequence[object]) -> int:
    """The digits that a result of these operands reports, if its radius allows."""
    most = 0
    for operand in operands:
        if isinstance(operand, Ball):
            most = max(most, operand.digits)
            has_none_to_spare = not operand.zero and operand.digits >= _digits_of(operand.acb())
            if has_none_to_spare:
                most = max(most, _DIGITS_AFTER_A_LOSS)
    return most


def _vanishes_with_the_marked(operation: Callable[..., flint.acb], operands: Sequence[object]) -> bool:
    """Whether the result is exactly zero if the operands that are marked zero are (step 7.4)."""
    balls = [flint.acb(0) if isinstance(x, Ball) and x.zero else _enclosure(x) for x in operands]
    return operation(*balls).is_zero()


def _is_limited(operands: Sequence[object], has_lost_digits: bool) -> bool:
    """Whether an operand was limited by a user's ball, or is such a ball and has cost digits."""
    if any(isinstance(x, Ball) and x.limited_by_input for x in operands):
        return True
    return has_lost_digits and any(
        isinstance(x, flint.acb | flint.arb) and not x.is_exact() for x in operands
    )


def _enclosure(operand: object) -> flint.acb:
    """The operand as a ball at the working precision (step 7.1)."""
    if not isinstance(operand, Ball):
        return enclosure(operand)
    ball = operand.acb()
    # FLINT rounds the radius up as it reads it, which would push the lower end of a modulus below zero.
    mantissa, power, radius_mantissa, radius_power = operand._real
    if flint.arb((mantissa, power)) >= flint.arb((radius_mantissa, radius_power)):
        return flint.acb(ball.real.nonnegative_part(), ball.imag)
    return ball


def _negated(part: _Part) -> _Part:
    mantissa, power, radius_mantissa, radius_power = part
    return -mantissa, power, radius_mantissa, radius_power


def _arb(part: _Part) -> flint.arb:
    mantissa, power, radius_mantissa, radius_power = part
    return flint.arb((mantissa, power), (radius_mantissa, radius_power))


def _part(x: flint.arb) -> _Part:
    mantissa, power = x.mid().man_exp()
    radius_mantissa, radius_power = x.rad().man_exp()
    return int(mantissa), int(power), int(radius_mantissa), int(radius_power)


def _midpoint(part: _Part) -> tuple[int, int]:
    """Its mantissa and exponent."""
    mantissa, power, _, _ = part
    return mantissa, power


def _mantissa_bits(part: _Part) -> int:
    mantissa, _ = _midpoint(part)
    return mantissa.bit_length()


def freeze(ball: flint.acb, digits: int, zero: bool = False) -> Ball:
    """A finite ball as a result, with nothing rounded. The caller vouches for `digits` and `zero`."""
    return Ball(_part(ball.real), _part(ball.imag), digits, zero)


def freeze_wide(ball: flint.acb, digits: int) -> Ball:
    """A finite ball that may have fewer than `digits` digits, labelled with what it has."""
    return Ball(_part(ball.real), _part(ball.imag), min(digits, _digits_of(ball)), limited_by_input=True)


def _digits_of(ball: flint.acb) -> int:
    """How many digits a ball is proved to have, or 0."""
    if ball.contains(0):
        return 0
    # 2^-accuracy ≤ 10^-(digits + 1)/4  (rounding.md, step 4.2)
    return max(0, int((ball.rel_accuracy_bits() - 2) * log10(2)) - 1)


def leaves(nested: Any) -> Iterator[Any]:
    """The entries of nested lists or tuples, in reading order."""
    if isinstance(nested, list | tuple):
        for item in nested:
            yield from leaves(item)
    else:
        yield nested


def map_leaves(function: Callable[[Any], Any], nested: Any, container: type = list) -> Any:
    """The function's value at each entry, nested in the same way, with `container` at every level."""
    if isinstance(nested, list | tuple):
        return container(map_leaves(function, item, container) for item in nested)
    return function(nested)
