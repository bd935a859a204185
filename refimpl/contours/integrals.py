"""The integrals of users' functions, over a torus and along a polygon: inputs, and the precision loop."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, TypeVar

from flint import acb, arb

from .. import limits
from ..balls.exact import Number, all_exact, to_integer, to_number, to_numbers, to_timeout
from ..balls.loop import ZERO_DEPTH, to_digits
from ..balls.magnitude import Indeterminate, power_of_two
from ..balls.result import Ball
from ..errors import InvalidInput
from ..runtime.deadline import Deadline
from ..runtime.precision import one_turn, out_of_turn, precision, working_precision
from .contour import Contour, Polygon, Torus
from .expression import Expression
from .recording import record

R = TypeVar("R")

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
    timeout: float | None = None,
) -> Ball:
    """(2πi)^-d ∮ integrand(z_1, …, z_d) dz over a product of counterclockwise circles.

    Parameters
    ----------
    integrand : callable
        A function of d arguments. They support `+ - * / **`, `theta1`, `bracket`, `np.polyval`, and exp, log,
        sqrt, sin, cos, tan, sinh, cosh and tanh as methods or through NumPy. Constants may be any exact
        number or Arb ball.
    centre : sequence of numbers
        For each variable the centre of its circle.
    radii : sequence of numbers
        For each variable the radius of its circle.
    digits : int, default 30
        The significant digits to prove.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused.
    timeout : float, optional
        Work that still runs after so many seconds is stopped. The calls of your function do not count.

    Returns
    -------
    Ball
        A ball that is proved to contain the integral.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the function uses an operation that is not supported.
    NotCertified
        If a pole or a branch cut is on or very near the contour.
    LimitExceeded
        If the work is past `max_seconds` or `timeout`.

    Examples
    --------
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
    seconds = _or_default(max_seconds, "max_seconds", limits.SECONDS)
    make_torus = partial(Torus, centre=points, seconds=seconds, radii=lengths)
    return _integral(
        integrand, variables, make_torus, digits, zero_depth(variables), Deadline(to_timeout(timeout))
    )


@one_turn
def contour_integral(
    f: Callable[[Any], Any],
    path: Any,
    *,
    digits: int = 30,
    max_seconds: int = limits.SECONDS,
    timeout: float | None = None,
) -> Ball:
    """∫ f(z) dz along the straight segments between the points of a path, with no factor 1/(2πi).

    Parameters
    ----------
    f : callable
        A function of one argument, written as for `torus_integral`.
    path : sequence of numbers
        At least two points. To close the path, repeat the first.
    digits : int, default 30
        The significant digits to prove.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused.
    timeout : float, optional
        Work that still runs after so many seconds is stopped. The calls of your function do not count.

    Returns
    -------
    Ball
        A ball that is proved to contain the integral.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the function uses an operation that is not supported.
    NotCertified
        If a pole or a branch cut is on or very near the contour.
    LimitExceeded
        If the work is past `max_seconds` or `timeout`.

    Examples
    --------
    >>> print(contour_integral(lambda z: 1 / z, [1, 1j, -1, -1j, 1], digits=10))
    0 + 6.28318530718j +/- 1e-11
    """
    points = to_numbers(path, "path")
    seconds = _or_default(max_seconds, "max_seconds", limits.SECONDS)
    if len(points) < 2:
        raise InvalidInput("`path` needs at least two points")
    make_polygon = partial(Polygon, points=points, seconds=seconds)
    return _integral(f, 1, make_polygon, digits, _ZERO_DEPTH_ON_A_POLYGON, Deadline(to_timeout(timeout)))


def _portable_integral(contour: Contour) -> Number:
    """The integral's ball in a type that pickles. Raises Indeterminate if it is not finite."""
    value = contour.integral()
    if not value.is_finite():
        raise Indeterminate
    return to_number(value)


def _least_size(contour: Contour) -> int:
    """The binary exponent of the least sample, at most 0. A bound would not do, as it may be loose."""
    return int(min(0, *contour.sampled_sizes))


@one_turn
def _in_the_helper(
    job: Callable[[Contour], R],
    make_contour: Callable[[Expression], Contour],
    recorded: Expression,
    bits: int,
) -> R:
    with working_precision(bits):
        return job(make_contour(recorded))


def _integral(
    integrand: Callable[..., Any],
    variables: int,
    make_contour: Callable[[Expression], Contour],
    digits: int,
    depth_of_a_zero: int,
    deadline: Deadline,
) -> Ball:
    """Record the integrand, and raise the precision until its integral has so many digits."""
    digits = _or_default(digits, "digits", limits.DEFAULT_DIGITS)
    if digits < 1:
        raise InvalidInput("`digits` must be at least 1")
    limits.require_within("`digits`", digits, limits.DIGITS)
    with working_precision(_RECORDING_BITS_PER_DIGIT * digits + _RECORDING_GUARD_BITS):
        first_record = record(integrand, variables)
    contour_of = cache(make_contour)  # a contour keeps its samples and covers
    first_contour = contour_of(first_record)

    def current_record() -> Expression:
        # Constants such as arb.pi() narrow with the precision, so those are recorded anew.
        return first_record if first_record.is_exact else record(integrand, variables)

    def before_the_deadline(job: Callable[[Contour], R]) -> R:
        """The user's function need not pickle, so it is its record that goes to the helper process."""
        arguments = (job, make_contour, current_record(), precision())
        result: R = out_of_turn(partial(deadline.run, _in_the_helper, *arguments))
        return result

    def integral() -> acb:
        if deadline.needs_a_helper:
            return before_the_deadline(_portable_integral).ball()
        return contour_of(current_record()).integral()

    def natural_size() -> arb:
        if deadline.needs_a_helper:
            return power_of_two(before_the_deadline(_least_size))
        return power_of_two(_least_size(contour_of(current_record())))

    value: Ball = to_digits(
        integral,
        digits,
        exact_inputs=first_record.is_exact and all_exact(first_contour.points),
        scale=natural_size,
        extra_bits=first_contour.whole_bits,
        zero_depth=depth_of_a_zero,
    )
    return value


def _or_default(value: object, name: str, default: int) -> int:
    """An integer option, for which None means the default, as in a request."""
    return default if value is None else to_integer(value, name)
