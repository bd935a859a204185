"""The result type, and nested lists of results. docs/proofs/rounding.md proves what its text promises."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import isfinite, log10
from typing import Any, TypeAlias

import flint

from ..runtime.precision import ceiling, one_turn, working_precision
from .exact import Enclosure, to_number
from .rounding import complex_text, round_ball, zero_text

_Part: TypeAlias = tuple[int, int, int, int]
"""A real ball: the mantissa and exponent of its midpoint, then of its radius. Pickles hold these tuples."""
_EXACT_ZERO = (0, 0, 0, 0)

_SPARE_BITS_OF_A_COMPARISON = 4096  # tuning: with too few, the answer is only less sharp


@dataclass(frozen=True, slots=True, repr=False)
class Ball(Enclosure):
    """A complex rectangle that is proved to contain a value.

    `==` compares the stored rectangles. To ask whether two results agree, use `overlaps`.
    """

    _real: _Part
    _imag: _Part
    digits: int
    """The radius is at most 10^-digits·|value|, unless `zero` is set or wide inputs leave this at 0."""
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

    def __complex__(self) -> complex:
        """The midpoint in double precision. Raises OverflowError rather than giving inf, or 0 for 1e-400."""
        value = complex(self.acb())
        overflows = not (isfinite(value.real) and isfinite(value.imag))
        underflows = value == 0 and not self.contains(0)
        if overflows or underflows:
            raise OverflowError("the value is outside the range of doubles; use .mpc() or .acb()")
        return value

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

    def __repr__(self) -> str:
        if self.limited_by_input:
            return f"Ball({self}, limited by input)"
        return f"Ball({self})"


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
