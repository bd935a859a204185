"""The integrals of users' functions, over a torus and along a polygon: inputs, and the precision loop."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

from flint import arb

from .. import limits
from ..balls.exact import all_exact, to_integer, to_numbers
from ..balls.loop import ZERO_DEPTH, to_digits
from ..balls.magnitude import power_of_two
from ..balls.result import Ball
from ..errors import InvalidInput
from ..runtime.precision import one_turn, working_precision
from .contour import Contour, Polygon, Torus
from .expression import Expression
from .recording import record

# Tuning: how many bits past the requested ones a value must cancel to be marked as zero. Nodes are dear, and
# in several variables they grow with a power of the bits. docs/how-to/contours.md quotes these in digits.
_ZERO_DEPTH_ON_A_POLYGON = ZERO_DEPTH // 2
_ZERO_DEPTH_IN_SEVERAL_VARIABLES = 64

# Tuning: the precision of the first recording, at which the integrand makes constants such as arb.pi().
_RECORDING_BITS_PER_DIGIT = 4
_RECORDING_GUARD_BITS = 128


def zero_depth(variables: int) -> int:
    """How many bits past the requested ones an integral over a torus must cancel to be marked as zero."""
    return ZERO_DEPTH if variables == 1 else _ZERO_DEPTH_IN_SEVERAL_VARIABLES


@one_turn
def torus_integral(
    integrand: Callable[..., Any],
    centre: Any,
    radii: Any,
    *,
    digits: int = 30,
    max_seconds: int = limits.SECONDS,
) -> Ball:
    """(2πi)^-d ∮ integrand(z_1, …, z_d) dz over the circles |z_j − centre_j| = radii_j, counterclockwise.

    The arguments support + - * / **, `theta1`, `bracket`, `np.polyval`, and exp, log, sqrt, sin, cos, tan,
    sinh, cosh and tanh as methods or through NumPy. Constants may be any exact number or Arb ball. Raises
    NotCertified if a pole or a branch cut is on or very near the torus.

    >>> print(torus_integral(lambda z, w: (z * w).exp() / (z * w) ** 3, [0, 0], [1, 2], digits=10))
    0.5 +/- 1e-12
    """
    points = to_numbers(centre, "centre")
    lengths = to_numbers(radii, "radii")
    variables = len(points)
    are_positive = all(length.is_real and length.real > 0 for length in lengths)
    if variables == 0 or len(lengths) != variables or not are_positive:
        raise InvalidInput(
            "`centre` and `radii` need one entry for each variable, and each radius is positive"
        )
    seconds = to_integer(max_seconds, "max_seconds")
    make_torus = partial(Torus, centre=points, seconds=seconds, radii=lengths)
    return _integral(integrand, variables, make_torus, digits, zero_depth(variables))


@one_turn
def contour_integral(
    f: Callable[[Any], Any], path: Any, *, digits: int = 30, max_seconds: int = limits.SECONDS
) -> Ball:
    """∫ f(z) dz along the straight segments between the points of `path`. To close it, repeat the first.

    `f` is written as for `torus_integral`. Raises NotCertified if a pole or a branch cut is on the path.

    >>> print(contour_integral(lambda z: 1 / z, [1, 1j, -1, -1j, 1], digits=10))
    0 + 6.28318530718j +/- 1e-11
    """
    points = to_numbers(path, "path")
    seconds = to_integer(max_seconds, "max_seconds")
    if len(points) < 2:
        raise InvalidInput("`path` needs at least two points")
    make_polygon = partial(Polygon, points=points, seconds=seconds)
    return _integral(f, 1, make_polygon, digits, _ZERO_DEPTH_ON_A_POLYGON)


def _integral(
    integrand: Callable[..., Any],
    variables: int,
    make_contour: Callable[[Expression], Contour],
    digits: int,
    depth_of_a_zero: int,
) -> Ball:
    """Record the integrand, and raise the precision until its integral has so many digits."""
    digits = to_integer(digits, "digits")
    if digits < 1:
        raise InvalidInput("`digits` must be at least 1")
    limits.require_within("`digits`", digits, limits.DIGITS)
    with working_precision(_RECORDING_BITS_PER_DIGIT * digits + _RECORDING_GUARD_BITS):
        first_record = record(integrand, variables)
    contour_of = cache(make_contour)  # a contour keeps its samples and covers
    first_contour = contour_of(first_record)

    def current_contour() -> Contour:
        if first_record.is_exact:
            return first_contour
        # Constants such as arb.pi() narrow with the precision, so those are recorded anew.
        return contour_of(record(integrand, variables))

    def natural_size() -> arb:
        """The least sample, or 1 if that is less. A bound would not do, as it may be loose."""
        return power_of_two(int(min(0, *current_contour().sampled_sizes)))

    value: Ball = to_digits(
        lambda: current_contour().integral(),
        digits,
        exact_inputs=first_record.is_exact and all_exact(first_contour.points),
        scale=natural_size,
        extra_bits=first_contour.whole_bits,
        zero_depth=depth_of_a_zero,
    )
    return value
