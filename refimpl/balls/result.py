"""The result type."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import isfinite, log10
from typing import Any, TypeAlias

import flint

from ..runtime.precision import ceiling, one_turn, working_precision
from .exact import Enclosure, to_number
from .rounding import complex_text, round_ball, zero_text

_Part: TypeAlias = tuple[int, int, int, int]  # mantissa and exponent of the midpoint, then of the radius
_EXACT_ZERO = (0, 0, 0, 0)


@dataclass(frozen=True, slots=True, repr=False)
class Ball(Enclosure):
    """A complex rectangle that is proved to contain a value.

    `==` compares the stored rectangles. To ask whether two results agree, use `overlaps`.
    """

    _real: _Part
    _imag: _Part
    digits: int
    """The radius is at most 10^-digits·|value|, unless `zero` is set."""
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

        return mpmath.mp.make_mpc(tuple(mpmath.libmp.from_man_exp(*p[:2]) for p in (self._real, self._imag)))

    def __complex__(self) -> complex:
        """The midpoint in double precision. Raises OverflowError rather than giving inf, or 0 for 1e-400."""
        value = complex(self.acb())
        if not (isfinite(value.real) and isfinite(value.imag)) or (not value and not self.contains(0)):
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
        bits = sum(part[0].bit_length() for part in (self._real, self._imag))
        bits += 4 * self.digits + number.real.height_bits() + number.imag.height_bits() + 4096
        with working_precision(min(bits, ceiling())):
            return test(self.acb(), number.ball())

    def to_json(self) -> dict[str, Any]:
        """Decimal strings `re`, `im` and `rad`: each part of the value is within `rad` of what is printed."""
        if self._real == self._imag == _EXACT_ZERO and self.zero:  # most entries of a large matrix
            return {"re": "0", "im": "0", "rad": "0", "zero": True}
        return self._rounded()

    @one_turn
    def _rounded(self) -> dict[str, Any]:
        marks = {"zero": self.zero, "limited_by_input": self.limited_by_input}
        text = zero_text(self.acb()) if self.zero else round_ball(self.acb(), self.digits).to_json()
        return text | {k: True for k, on in marks.items() if on}

    def __str__(self) -> str:
        text = self.to_json()
        value = complex_text(text)
        return value if text["rad"] == "0" else f"{value} +/- {text['rad']}"

    def __repr__(self) -> str:
        return f"Ball({self}{', limited by input' if self.limited_by_input else ''})"


def _arb(part: _Part) -> flint.arb:
    return flint.arb(part[:2], part[2:])


def _part(x: flint.arb) -> _Part:
    (mantissa, power), (radius, radius_power) = x.mid().man_exp(), x.rad().man_exp()
    return int(mantissa), int(power), int(radius), int(radius_power)


def freeze(ball: flint.acb, digits: int, zero: bool = False) -> Ball:
    return Ball(_part(ball.real), _part(ball.imag), digits, zero)


def freeze_wide(ball: flint.acb, digits: int) -> Ball:
    """A finite ball that may have fewer than `digits` digits, labelled with what it has."""
    reached = max(0, int((ball.rel_accuracy_bits() - 2) * log10(2)) - 1) if not ball.contains(0) else 0
    return Ball(_part(ball.real), _part(ball.imag), min(digits, reached), limited_by_input=True)


def leaves(nested: Any) -> Iterator[Any]:
    """The entries of nested lists or tuples, in reading order."""
    if isinstance(nested, list | tuple):
        for item in nested:
            yield from leaves(item)
    else:
        yield nested


def map_leaves(function: Callable[[Any], Any], nested: Any, container: type = list) -> Any:
    if isinstance(nested, list | tuple):
        return container(map_leaves(function, item, container) for item in nested)
    return function(nested)
