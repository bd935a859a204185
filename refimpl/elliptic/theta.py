"""θ1(z; τ) and its z-derivatives for exact arguments: exact reduction, then FLINT.

Parts 4 and 5 of docs/proofs/theta.md have the identities, and the enclosure next to a zero.
"""

from flint import acb, acb_poly, acb_series, arb, fmpq

from ..balls.acceptance import acceptance_check
from ..balls.error_terms import error_term
from ..balls.exact import Number
from ..balls.magnitude import Indeterminate, power_of_two, square
from ..runtime.precision import precision, working_precision
from .modular import nearest_integer, quasi_period_factor, split_periods
from .series import theta1_series

_ORDINARY_TAU_BITS = 200  # Tuning: up to this |log2 Im τ| the precision loop needs no head start.


def theta1(z: Number, tau: Number, derivative: int = 0) -> acb:
    """The derivative of this order, by the modular algorithm."""
    if vanishes(z, tau, derivative):
        return acb(0)
    tau_shift = nearest_integer(tau.real)
    if tau_shift:
        tau = tau - tau_shift
    w, real_steps, tau_steps = split_periods(z, tau)

    value = _near_a_zero(w, tau, tau_steps, derivative)
    if value is None:
        value = _shifted_derivative(w.ball(), tau.ball(), tau_steps, derivative)
    if tau_steps:
        # Tuning: the factor's exponent is about m²τ, whose bits before the point are lost.
        with working_precision(precision() + 2 * tau_steps.bit_length()):
            value *= quasi_period_factor(w.ball(), tau_steps, tau.ball())
    # Step 4.1: θ1(z + j; τ + l) = exp(iπ(l + 4j)/4)·θ1(z; τ)
    if tau_shift % 8 != 0 or real_steps % 2 != 0:
        value *= acb(fmpq((tau_shift + 4 * real_steps) % 8, 4)).exp_pi_i()

    if z.is_exact and tau.is_exact:
        return value
    return _tighter(value, z, tau + tau_shift, derivative)


def _near_a_zero(w: Number, tau: Number, m: int, order: int) -> acb | None:
    """What `_shifted_derivative` gives, if w is extremely near one of its known zeros; else None.

    There FLINT would need as many more bits as w and the zero share.
    """
    if not w.is_exact:
        return None
    if w.height_bits < precision():  # so short a fraction is either at the zero or well away from it
        return None
    if m != 0 and order != 0:  # Leibniz' rule brings in lower derivatives, which do not vanish there
        return None
    anchor = Number(fmpq(nearest_integer(2 * w.real), 2))
    step = (w - anchor).ball()
    # Tuning: the enclosure holds for any step, but is tight only for so small a one.
    is_near = abs(step) < power_of_two(-precision())
    if is_near and acceptance_check("theta-anchor-is-a-zero", vanishes(anchor, tau, order)):
        return _by_mean_slope(anchor.ball(), step, tau.ball(), order)
    return None


def _by_mean_slope(zero: acb, step: acb, tau: acb, order: int) -> acb:
    """f(zero + step), where f is the derivative of θ1 of this order, and f(zero) = 0."""
    # Step 5.3: f(zero + step) ∈ step·f'(B), for a rectangle B that holds the segment between the two.
    around_segment = zero + square(error_term("theta-slope-near-a-zero", abs(step)))
    return step * _shifted_derivative(around_segment, tau, 0, order + 1)


def _tighter(by_flint: acb, z: Number, tau: Number, derivative: int) -> acb:
    """The narrower of two enclosures: on wide balls FLINT's is loose or not finite, but the series works."""
    try:
        by_series = theta1_series(z.ball(), tau.ball(), derivative)
    except Indeterminate:
        return by_flint
    if by_flint.is_finite() and by_flint.rad() < by_series.rad():
        return by_flint
    return by_series


def _shifted_derivative(w: acb, tau: acb, m: int, order: int) -> acb:
    """The derivative of θ1 at w + mτ, divided by `quasi_period_factor`."""
    if order == 0:
        value, *_ = acb.modular_theta(w, tau)
        return value
    with working_precision(precision(), series_length=order + 1):
        jet, *_ = acb_series([w, 1]).modular_theta(tau)
    # Another thread may have changed ctx.cap, and a missing coefficient would read as 0.
    if not acceptance_check("theta-taylor-series-is-whole", jet.prec > order):
        raise Indeterminate
    coefficients = acb_poly(jet.coeffs())
    if w.is_zero():  # FLINT's ball around θ1(0) = 0 would be multiplied by the highest power of m
        coefficients[0] = acb(0)

    # Step 4.3: p!·Σ_{k ≤ p} c_{p−k}·(−2πim)^k/k!, where c are the Taylor coefficients of θ1 at w.
    rate = -2j * acb.pi() * m
    weight = acb(arb.fac_ui(order))
    value = weight * coefficients[order]
    if m != 0:
        for k in range(1, order + 1):
            weight *= rate / k
            value += weight * coefficients[order - k]
    return value


def vanishes(z: Number, tau: Number, derivative: int = 0) -> bool:
    """Whether periodicity or parity makes the value exactly zero. False does not say that it is not."""
    if not z.is_exact:
        return False
    if not z.imag:
        # Step 5.1: even derivatives vanish at the integers, and odd ones halfway between them.
        doubled = 2 * z.real
        return doubled.q == 1 and (doubled.p + derivative) % 2 == 0
    # Step 5.2: θ1 itself vanishes at j + mτ.
    if derivative != 0 or not tau.is_exact:
        return False
    if (z.imag / tau.imag).q != 1:
        return False
    return split_periods(z, tau).remainder.is_zero


def bits_lost(tau: Number) -> int:
    """Heuristic: about how much precision an extreme τ will cost. It only chooses where the loop starts."""
    exponent = abs(tau.imag.p.bit_length() - tau.imag.q.bit_length())  # about |log2 Im τ|
    if exponent > _ORDINARY_TAU_BITS:
        return 2 * exponent
    return 0
