"""θ1(z; τ) and its z-derivatives for exact arguments: exact reduction, then FLINT."""

from flint import acb, acb_poly, acb_series, arb, fmpq

from ..balls.error_terms import error_term
from ..balls.exact import Number
from ..balls.magnitude import Indeterminate, power_of_two, square
from ..runtime.precision import precision, working_precision
from .modular import nearest_integer, quasi_period_factor, split_periods
from .series import theta1_series


def theta1(z: Number, tau: Number, derivative: int = 0) -> acb:
    """The derivative of this order, by the modular algorithm."""
    if vanishes(z, tau, derivative):
        return acb(0)
    # θ1(z; τ + k) = exp(iπk/4)·θ1(z; τ)
    turns = nearest_integer(tau.real)
    tau = tau - turns if turns else tau
    w, n, m = split_periods(z, tau)
    value = _near_a_zero(w, tau, m, derivative)
    if value is None:
        value = _shifted_derivative(w.ball(), tau.ball(), m, derivative)
    if m:
        with working_precision(precision() + 2 * m.bit_length()):  # its exponent is about m²τ
            value *= quasi_period_factor(w.ball(), m, tau.ball())
    if turns % 8 or n % 2:
        value *= acb(fmpq((turns + 4 * n) % 8, 4)).exp_pi_i()
    if not (z.is_exact and tau.is_exact):
        return _tighter(value, z, tau + turns, derivative)
    return value


def _near_a_zero(w: Number, tau: Number, m: int, order: int) -> acb | None:
    """None unless w is extremely near a zero, where FLINT would need as many more bits as they share."""
    anchor = Number(fmpq(nearest_integer(2 * w.real), 2))
    if w.height_bits < precision() or (m and order) or not w.is_exact:
        return None
    step = (w - anchor).ball()
    if not (vanishes(anchor, tau, order) and abs(step) < power_of_two(-precision())):
        return None
    return _by_mean_slope(anchor.ball(), step, tau.ball(), order)


def _by_mean_slope(zero: acb, step: acb, tau: acb, order: int) -> acb:
    """If f(a) = 0, then f(a + δ)/δ is a mean of f' over the segment, which a ball around a holds."""
    segment = zero + square(error_term("theta-slope-near-a-zero", abs(step)))
    return step * _shifted_derivative(segment, tau, 0, order + 1)


def _tighter(value: acb, z: Number, tau: Number, derivative: int) -> acb:
    """FLINT's enclosure is loose or not finite on wide balls, where the defining series still works."""
    try:
        direct = theta1_series(z.ball(), tau.ball(), derivative)
    except Indeterminate:
        return value
    return value if value.is_finite() and value.rad() < direct.rad() else direct


def _shifted_derivative(w: acb, tau: acb, m: int, order: int) -> acb:
    """The derivative of exp(−2πimt)·θ1(w + t) at t = 0."""
    if not order:
        return acb.modular_theta(w, tau)[0]
    with working_precision(precision(), series_length=order + 1):
        jet = acb_series([w, 1]).modular_theta(tau)[0]
    if jet.prec <= order:  # another thread changed ctx.cap, and a missing coefficient would read as 0
        raise Indeterminate
    coefficients, rate = acb_poly(jet.coeffs()), -2j * acb.pi() * m
    if w.is_zero():  # FLINT's ball around θ1(0) would be multiplied by the highest power of m
        coefficients[0] = acb(0)
    value, weight = acb(0), acb(arb.fac_ui(order))
    for j in range(order + 1 if m else 1):  # Leibniz' rule
        value += weight * coefficients[order - j]
        weight *= rate / (j + 1)
    return value


def vanishes(z: Number, tau: Number, derivative: int = 0) -> bool:
    """Whether periodicity or parity makes the value exactly zero."""
    if not z.is_exact:
        return False
    if not z.imag:
        doubled = 2 * z.real
        return doubled.q == 1 and (doubled.p + derivative) % 2 == 0
    if derivative or not tau.is_exact or (z.imag / tau.imag).q != 1:
        return False
    return split_periods(z, tau)[0].is_zero


def bits_lost(tau: Number) -> int:
    """About how much precision an extreme τ will cost. It only chooses where the loop starts."""
    lost = abs(tau.imag.p.bit_length() - tau.imag.q.bit_length())
    return 2 * lost if lost > 200 else 0
