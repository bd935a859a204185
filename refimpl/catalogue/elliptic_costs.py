"""What the routes to θ1, the bracket and the R-matrix cost. Every constant is tuning."""

from math import sqrt

from ..balls.exact import Number
from ..balls.speed import exponential_seconds
from ..elliptic import theta
from ..elliptic.periods import Periods
from ..elliptic.series import MAX_TERMS
from ..errors import LimitExceeded
from ..runtime.precision import precision
from . import costs, losses
from .declaration import Compute, Plan

_THETAS_OF_A_REDUCED_BRACKET = 3


def of_series(compute: Compute, z: Number, tau: Number, order: int, digits: int) -> Plan:
    """The defining series of θ1(z; τ). Raises where it is too long."""
    reach = abs(z.imag) + z.imag_radius
    falls_too_slowly = tau.imag * MAX_TERMS**2 < 4 * (digits + 1000)
    grows_too_long = 8 * reach > tau.imag * MAX_TERMS
    if falls_too_slowly or grows_too_long:
        raise LimitExceeded("the defining series needs too many terms here; use the method `modular`")
    thinness = losses.thinness(tau)
    growing_terms = 2 * float(reach / tau.imag)
    falling_terms = sqrt(precision() / 4 * max(thinness, 0.01))
    terms = growing_terms + falling_terms + sqrt(order)
    lost_bits = thinness / 2
    if z.is_exact and not z.is_zero:
        lost_bits += z.reciprocal().whole_bits  # the terms cancel down to the size of z
    return Plan(compute, 0.7 * costs.bracket() * terms, lost_bits=lost_bits)


def of_modular(compute: Compute, z: Number, tau: Number, order: int, thetas: int = 1) -> Plan:
    """So many values of θ1(z; τ) or its derivatives, by FLINT."""
    if theta.vanishes(z, tau, order):
        return of_exact_arguments(compute)
    terms = 0.3 * (1 + order) if theta.bits_lost(tau) else 1 + order / 2
    # A huge Im z gives a value whose exponent alone has that many bits.
    exponent_bits = 2 * Number(z.imag / tau.imag).whole_bits
    exponential = exponential_seconds(exponent_bits) / costs.seconds(1)
    operations = thetas * (terms * costs.bracket() + 5 * order**1.5 + exponential)
    return Plan(compute, operations, loss=losses.OF_EXACT_ARGUMENTS, lost_bits=order)


def of_bracket(compute: Compute, periods: Periods, u: Number, order: int) -> Plan:
    thetas = order + 1 if periods.r2 else 1  # the modified bracket takes Leibniz's rule
    return of_modular(compute, periods.eta * u, periods.tau, order, thetas)


def of_bracket_by_series(compute: Compute, periods: Periods, u: Number, order: int, digits: int) -> Plan:
    return of_series(compute, periods.eta * u, periods.tau, order, digits)


def of_reduced_bracket(compute: Compute, periods: Periods, u: Number, order: int) -> Plan:
    return of_modular(compute, periods.eta * u, periods.tau, order, _THETAS_OF_A_REDUCED_BRACKET)


def of_exact_arguments(compute: Compute) -> Plan:
    """A few brackets whose arguments are reduced exactly."""
    return Plan(compute, loss=losses.OF_EXACT_ARGUMENTS)
