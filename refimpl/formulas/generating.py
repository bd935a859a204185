"""From values of the generating function to its coefficients in κ, and on to the two-point function.

The steps are those of docs/proofs/master_equation.md, part 1.
"""

import cmath
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import TypeAlias

from flint import acb, acb_poly, fmpq

from ..balls.acceptance import acceptance_check
from ..balls.exact import Number
from ..balls.linear import solve, total
from ..balls.magnitude import Indeterminate
from ..bethe.eigenstate import Eigenstate
from ..errors import NotCertified

Window: TypeAlias = tuple[int, ...]
"""Adjacent sites, in order. They may run past site N to site 1."""

AtTwist: TypeAlias = Callable[[Eigenstate, Window, Number], acb]
"""⟨Q^κ⟩ at a generic κ. Raises Indeterminate or NotCertified at the others."""

Coefficients: TypeAlias = Callable[[Eigenstate, Window], list[acb]]
"""The coefficients of κ^0 … κ^m in ⟨Q^κ⟩, for a window of m sites."""

# Tuning, which cannot affect correctness: the twists for interpolation. Any distinct ones would do.
_SPARE_TWISTS = 3  # tried after the others, in case some of those fail
_FIRST_RADIUS = 0.6875  # inside |κ| = 1, on which the contours pinch
_RADIUS_STEP = 0.0625  # from one turn round the circle to the next
_ANGLE_OFFSET = 0.29  # in steps, to stay off the axes
_DENOMINATOR = 4096


def down_counts(sites: int, n: int, m: int) -> range:
    """How many down spins m of the sites can hold. The other coefficients are exactly zero (step 1.2)."""
    return range(max(0, m + n - sites), min(m, n) + 1)


def _generic_twists(count: int) -> Iterator[Number]:
    """Exact points: `count` around a circle, and a few to spare."""
    for k in range(count + _SPARE_TWISTS):
        radius = _FIRST_RADIUS + _RADIUS_STEP * (k // count)
        angle = 2 * cmath.pi * (k + _ANGLE_OFFSET) / count
        point = cmath.rect(radius, angle) * _DENOMINATOR
        yield Number(fmpq(round(point.real), _DENOMINATOR), fmpq(round(point.imag), _DENOMINATOR))


def by_interpolation(at_twist: AtTwist, state: Eigenstate, window: Window) -> list[acb]:
    """The coefficients of κ^0 … κ^m, from as many generic κ as there are unknown ones."""
    powers = down_counts(state.model.sites, state.n, len(window))
    coefficients = [acb(0)] * (len(window) + 1)
    if len(powers) == 1:  # the coefficients sum to 1
        coefficients[powers.start] = acb(1)
        return coefficients
    rows = []
    values = []
    failure: Exception = Indeterminate()
    for kappa in _generic_twists(len(powers)):
        try:
            values.append([at_twist(state, window, kappa)])
        except (Indeterminate, NotCertified) as error:
            failure = error
            continue
        rows.append([kappa.ball() ** k for k in powers])
        if len(rows) == len(powers):
            coefficients[powers.start : powers.stop] = [entry for (entry,) in solve(rows, values)]
            return coefficients
    raise failure


def checked_to_sum_to_one(coefficients: list[acb]) -> list[acb]:
    """The same coefficients. Q is the identity at κ = 1, and where there are several no method assumes so."""
    if not acceptance_check("height-probabilities-sum-to-one", total(coefficients).contains(1)):
        raise NotCertified("the height probabilities do not sum to 1, which is a fault; please report it")
    return coefficients


def polynomial_value(coefficients: Sequence[acb], kappa: Number) -> acb:
    """Σ coefficients_k·κ^k."""
    return acb_poly(list(coefficients))(kappa.ball())


def at_any_twist(at_twist: AtTwist, state: Eigenstate, window: Window, kappa: Number) -> acb:
    """⟨Q^κ⟩: directly if the method allows this κ, else from the polynomial."""
    is_constant = len(window) == 0 or state.n == 0
    if not is_constant and kappa.is_exact and not kappa.is_zero:
        with suppress(Indeterminate, NotCertified):
            return at_twist(state, window, kappa)
    return polynomial_value(by_interpolation(at_twist, state, window), kappa)


def window_between(sites: int, first: int, second: int) -> Window:
    """The sites on the shorter way round the ring, ends included."""
    if (second - first) % sites > sites // 2:
        first, second = second, first
    distance = (second - first) % sites
    return tuple((first - 1 + k) % sites + 1 for k in range(distance + 1))


def two_point(coefficients: Coefficients, state: Eigenstate, window: Window) -> acb:
    """⟨σ^z σ^z⟩ at the two ends of the window, as a second difference (step 1.3)."""

    def second_moment(part: Window) -> acb:
        """⟨(Σ σ^z)²⟩ over these sites."""
        if len(part) == 0:
            return acb(0)
        if len(part) == 1:
            return acb(1)
        return total(p * (len(part) - 2 * k) ** 2 for k, p in enumerate(coefficients(state, part)))

    if len(window) == 1:
        return acb(1)
    with_both = second_moment(window)
    with_neither = second_moment(window[1:-1])
    with_last = second_moment(window[1:])
    with_first = second_moment(window[:-1])
    return (with_both + with_neither - with_last - with_first) / 2
