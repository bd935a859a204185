"""From values of the generating function to its coefficients in κ, and on to the two-point function."""

import cmath
from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias

from flint import acb, acb_poly, fmpq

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

_SPARE_TWISTS = 3


def down_counts(sites: int, n: int, m: int) -> range:
    """How many down spins m of the sites can hold. The other coefficients are exactly zero."""
    return range(max(0, m + n - sites), min(m, n) + 1)


def _generic_twists(count: int) -> Iterator[Number]:
    """Exact points around circles inside |κ| = 1, on which the contours pinch, with a few to spare."""
    for k in range(count + _SPARE_TWISTS):
        point = cmath.rect(0.6875 + 0.0625 * (k // count), 2 * cmath.pi * (k + 0.29) / count)
        yield Number(fmpq(round(point.real * 4096), 4096), fmpq(round(point.imag * 4096), 4096))


def by_interpolation(at_twist: AtTwist, state: Eigenstate, window: Window) -> list[acb]:
    """The coefficients of κ^0 … κ^m, from as many generic κ as there are unknown ones."""
    powers = down_counts(state.model.sites, state.n, len(window))
    coefficients = [acb(k in powers) for k in range(len(window) + 1)]
    if len(powers) == 1:
        return coefficients
    rows, values = [], []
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
    """Q is the identity at κ = 1. No method assumes that, so it checks each of them."""
    if not total(coefficients).contains(1):
        raise NotCertified("the height probabilities do not sum to 1, which is a fault; please report it")
    return coefficients


def polynomial_value(coefficients: Sequence[acb], kappa: Number) -> acb:
    return acb_poly(list(coefficients))(kappa.ball())


def at_any_twist(at_twist: AtTwist, state: Eigenstate, window: Window, kappa: Number) -> acb:
    """Directly if the method allows this κ, else from the polynomial."""
    if window and state.n and kappa.is_exact and not kappa.is_zero:
        try:
            return at_twist(state, window, kappa)
        except (Indeterminate, NotCertified):
            pass
    return polynomial_value(by_interpolation(at_twist, state, window), kappa)


def window_between(sites: int, first: int, second: int) -> Window:
    """The shorter way round the ring, ends included."""
    if (second - first) % sites > sites // 2:
        first, second = second, first
    return tuple((first - 1 + k) % sites + 1 for k in range((second - first) % sites + 1))


def two_point(coefficients: Coefficients, state: Eigenstate, window: Window) -> acb:
    """σ^z at the two ends of the window, as a second difference of ⟨(Σ σ^z)²⟩."""

    def second_moment(part: Window) -> acb:
        if len(part) <= 1:
            return acb(len(part))
        return total(p * (len(part) - 2 * k) ** 2 for k, p in enumerate(coefficients(state, part)))

    if len(window) == 1:
        return acb(1)
    outer, inner = second_moment(window), second_moment(window[1:-1])
    return (outer + inner - second_moment(window[1:]) - second_moment(window[:-1])) / 2
