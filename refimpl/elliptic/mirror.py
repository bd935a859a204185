"""The one place that uses the symmetry y → −y of a set of real roots. It halves the work on them."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import TypeAlias

from flint import acb, arb

from ..balls.differences import vandermonde
from ..balls.linear import product

WeightedSums: TypeAlias = Callable[[Sequence[arb], Sequence[arb] | None], list[acb]]
"""From points and their weights (None for all 1), the sums Σ_l w_l·f(y_l) for some functions f."""


class Layout(ABC):
    """What is promised about a list of increasing points, and about any weights that go with them."""

    @abstractmethod
    def independent(self, count: int) -> int:
        """At how many of the points, from the first, a function with a parity has to be evaluated."""

    @abstractmethod
    def completed(self, values: list[arb], count: int, *, is_odd: bool) -> list[arb]:
        """Its values at all `count` points, from those at the independent ones."""

    @abstractmethod
    def imposed(self, points: list[arb]) -> list[arb]:
        """Exact points that keep the promise, from exact points that nearly do."""

    @abstractmethod
    def sums(self, summed: WeightedSums, points: Sequence[arb], weights: Sequence[arb] | None) -> list[acb]:
        """summed(points, weights), for functions with f(0) = 1 whose value at −y is the conjugate."""

    @abstractmethod
    def vandermonde(self, points: Sequence[arb]) -> arb:
        """The modulus of the product of the differences."""


class _NoSymmetry(Layout):
    def independent(self, count: int) -> int:
        return count

    def completed(self, values: list[arb], count: int, *, is_odd: bool) -> list[arb]:
        return values

    def imposed(self, points: list[arb]) -> list[arb]:
        return points

    def sums(self, summed: WeightedSums, points: Sequence[arb], weights: Sequence[arb] | None) -> list[acb]:
        return summed(points, weights)

    def vandermonde(self, points: Sequence[arb]) -> arb:
        return vandermonde(points)


class _Mirror(Layout):
    """Reversal changes the signs of the points, and keeps the weights. An odd number of points holds 0."""

    def independent(self, count: int) -> int:
        return (count + 1) // 2

    def completed(self, values: list[arb], count: int, *, is_odd: bool) -> list[arb]:
        images = values[: count // 2][::-1]
        if is_odd:
            images = [value.neg(exact=True) for value in images]
        return values + images

    def imposed(self, points: list[arb]) -> list[arb]:
        up_to_the_middle = points[: len(points) // 2]
        if len(points) % 2:
            up_to_the_middle.append(arb(0))
        return self.completed(up_to_the_middle, len(points), is_odd=True)

    def sums(self, summed: WeightedSums, points: Sequence[arb], weights: Sequence[arb] | None) -> list[acb]:
        half = len(points) // 2
        weight_at_zero = arb(0)
        if len(points) % 2:
            weight_at_zero = arb(1) if weights is None else weights[half]
        of_one_half = summed(points[:half], None if weights is None else weights[:half])
        return [acb(2 * value.real + weight_at_zero) for value in of_one_half]

    def vandermonde(self, points: Sequence[arb]) -> arb:
        one_half = points[: len(points) // 2]
        # The four points ±a and ±b give (a² − b²)².
        between_pairs = vandermonde([a * a for a in one_half]) ** 2
        # The points ±a give 2a with each other, and a² with a point 0.
        power = 3 if len(points) % 2 else 1
        within_pairs = product(acb(2 * a**power) for a in one_half)
        return between_pairs * abs(within_pairs.real)


NO_SYMMETRY: Layout = _NoSymmetry()
MIRROR: Layout = _Mirror()
