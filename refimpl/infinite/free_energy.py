"""lim (1/N)·ln|Λ(−w)| for 0 < w < 1, by two forms."""

from math import ceil, log

from flint import acb, arb, fmpq

from ..balls.error_terms import error_term
from ..elliptic.line import Kernel, PeriodicLine, periodic_line_of
from ..elliptic.periods import Periods
from ..elliptic.root_density import mean_over_roots
from ..runtime.precision import precision

STRIP = 0.203125


def terms_needed(periods: Periods, w: fmpq) -> int:
    decay = 2 * arb.pi() * periods.eta.real * (1 - w) / periods.tau.imag
    return ceil(precision() * log(2) / max(float(decay), 1e-30)) + 1


def by_series(periods: Periods, w: fmpq) -> arb:
    """Baxter's series. Term k is at most x^k/k with x = exp(−2aη(1 − w)), which bounds the tail."""
    a, eta, count = arb.pi() / periods.tau.imag, periods.eta.real, terms_needed(periods, w)
    value = a * eta * (1 - eta) * w
    for k in range(1, count):
        b = a * k
        value += (b * (1 - eta)).sinh() * (2 * b * eta * w).sinh() / (k * b.sinh() * (b * eta).cosh())
    exponent = -2 * a * eta * (1 - w)
    tail = (exponent * count).exp() / -exponent.expm1()  # x^count/(1 − x)
    return value + arb(0, error_term("free-energy-series-tail", tail).upper())


def _mean_logarithm(line: PeriodicLine, c: fmpq, shift: fmpq) -> arb:
    """∫ ρ(y − i·shift)·log[c + iy] dy, with ρ(y) = 1/(2 cosh πy) and |shift| ≤ 1/4.

    Less its linear part iπ(1 − 2ηc)y/P, the logarithm is a constant minus
    Σ_m (x^m·e_m + x'^m/e_m)/(m(1 − q^m)), with e_m = exp(∓2πimy/P), q = exp(−2π/(ηP)), and x, x' at most
    exp(−2π·strip/P). That bounds it on |Im y| ≤ s, where also
    |cosh πy/cosh π(y − i·shift)| ≤ 1/cos π(s + 1/4).
    """
    period, slope = line.period, arb.pi() * (1 - 2 * line.eta * c) / line.period

    def even_part(y: arb) -> arb:
        periodic = acb(line.value(Kernel(c, 0, False), y), line.value(Kernel(c, 0, True), y) - slope * y)
        return (periodic * (arb.pi() * y).cosh() / (acb(y, -shift) * arb.pi()).cosh()).real

    swing = 4 * (-(-2 * arb.pi() * (line.strip(c) - STRIP) / period).expm1()).log()
    swing /= (-2 * arb.pi() / (line.eta * period)).expm1()
    bound = (abs(line.value(Kernel(c, 0, False), arb(0))) + swing) / arb(STRIP + 0.25).cos_pi()
    return mean_over_roots(even_part, STRIP, bound) - slope * shift / 2


def by_integral(periods: Periods, w: fmpq) -> arb:
    """The mean of ln|[1/2 + w + iy]/[1/2 − w + iy]| over the roots, each term on a line clear of its zeros.

    Past w = 1/2 the eigenvalue's other term is the larger, which adds ln([w]/[1 − w]) to the value at 1 − w.
    """
    line = periodic_line_of(periods)
    if 2 * w > 1:
        return by_integral(periods, 1 - w) + abs(line.bracket(acb(w)) / line.bracket(acb(1 - w))).log()
    return _mean_logarithm(line, (1 + w) / 2, -w / 2) - _mean_logarithm(line, (1 - w) / 2, w / 2)
